use alloc::vec::Vec;

use super::{Fragment, MARK, too_long};
use crate::limits::Settings;
use crate::{Error, ErrorKind, Result, raw};

/// Empty fragments add nothing to a record, so its limit alone would let one go on for ever.
const MAX_EMPTY_FRAGMENTS: usize = 1 << 16;

/// How much is kept of a record that is passed over: an RPC message's xid and type.
const HEAD: usize = 8;

/// Puts records together from bytes that arrive in pieces of any size.
///
/// Memory grows with the bytes that have arrived, never on the word of a mark. The offset of an
/// error counts from the record's first mark.
///
/// ```
/// use codec::xdr::RecordReader;
///
/// let mut records = RecordReader::new().max_bytes(1 << 20);
/// assert_eq!(records.read(&mut &b"\0\0\0\x02he\x80\0"[..])?, None);
///
/// let mut input = &b"\0\x03llo and more"[..];
/// assert_eq!(records.read(&mut input)?, Some(&b"hello"[..]));
/// assert_eq!(input, b" and more");
/// # Ok::<(), codec::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct RecordReader {
    max_bytes: usize,
    record: Vec<u8>,
    next: Next,
    /// The bytes of this record that have been read, marks included.
    position: usize,
    empty_fragments: usize,
    /// The length of this record by the marks so far.
    len: usize,
    /// A record over `max_bytes` is cut down to its head, unless it is over this too.
    max_passed_over: usize,
}

#[derive(Clone, Copy, Debug)]
enum Next {
    /// A mark, of which this many bytes are here. One that was refused stays, whole.
    Mark([u8; MARK], usize),
    /// What is left of a fragment.
    Body(Fragment),
}

impl Next {
    const MARK: Self = Self::Mark([0; MARK], 0);
}

impl RecordReader {
    /// A reader of records of up to 1 GiB.
    pub const fn new() -> Self {
        Self {
            max_bytes: Settings::DEFAULT.max_bytes,
            record: Vec::new(),
            next: Next::MARK,
            position: 0,
            empty_fragments: 0,
            len: 0,
            max_passed_over: 0,
        }
    }

    /// Sets the most bytes that a record may have, without its marks.
    #[must_use]
    pub const fn max_bytes(mut self, bytes: usize) -> Self {
        self.max_bytes = bytes;
        self
    }

    /// Takes bytes from the front of `input` up to the end of a record, and returns that record.
    ///
    /// `None` means that all of `input` is taken and more is needed. A record that lies in `input`
    /// as one fragment is not copied. After an error, every call fails alike.
    #[cfg_attr(on_demand, inline)]
    pub fn read<'a, 'i: 'a>(&'a mut self, input: &mut &'i [u8]) -> Result<Option<&'a [u8]>> {
        if self.position == 0
            && let Some((&mark, rest)) = input.split_first_chunk()
            && let Fragment { len, is_last: true } = Fragment::from_mark(mark)
            && len <= self.max_bytes
            && let Some((record, rest)) = rest.split_at_checked(len)
        {
            (*input, self.len) = (rest, len);
            return Ok(Some(record));
        }
        Ok(self.gather(input)?.then_some(&self.record))
    }

    /// Reads one record from `reader`, and nothing past it. `None` is the end of the stream.
    ///
    /// If `reader` fails, say by a timeout, what it gave before is kept for the next call.
    #[cfg(feature = "std")]
    pub fn read_from(&mut self, mut reader: impl std::io::Read) -> Result<Option<&[u8]>> {
        let mut buffer = [0; 2 << 10];
        // With no input, this only repeats an earlier refusal.
        let mut is_whole = self.gather(&mut &[][..])?;
        while !is_whole {
            let wanted = self.needed().min(buffer.len());
            let read = match self.room_in_record() {
                room if room > buffer.len() => self.read_into_record(&mut reader, room)?,
                _ => reader.read(&mut buffer[..wanted]).map(|len| (len > 0).then_some(len)),
            };
            match read {
                Ok(None) => return self.finish().map(|()| None),
                Ok(Some(len)) => is_whole = self.gather(&mut &buffer[..len])?,
                Err(error) if error.kind() == std::io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error.into()),
            }
        }
        Ok(Some(&self.record))
    }

    /// How much of the fragment may be read straight into the record, by what has arrived before.
    #[cfg(feature = "std")]
    fn room_in_record(&self) -> usize {
        match self.next {
            Next::Body(Fragment { len, .. }) if self.len <= self.max_bytes => {
                let (used, capacity) = (self.record.len(), self.record.capacity());
                len.min(used.max(capacity - used)).min(128 << 10)
            }
            _ => 0,
        }
    }

    /// Adds `room` bytes to the record. It gives `Some(0)`, as nothing is left to gather, or `None`
    /// at the end of the stream.
    #[cfg(feature = "std")]
    fn read_into_record(
        &mut self,
        reader: &mut impl std::io::Read,
        room: usize,
    ) -> Result<std::io::Result<Option<usize>>> {
        self.record.try_reserve(room).map_err(|_| raw::out_of_memory())?;
        let (start, mut filled) = (self.record.len(), 0);
        self.record.resize(start + room, 0);
        let result = loop {
            match reader.read(&mut self.record[start + filled..]) {
                Ok(0) => break Ok(None),
                Ok(len) => filled += len,
                Err(error) => break Err(error),
            }
            if filled == room {
                break Ok(Some(0));
            }
        };
        self.record.truncate(start + filled);
        self.position = self.position.saturating_add(filled);
        if let Next::Body(fragment) = &mut self.next {
            fragment.len -= filled;
        }
        Ok(result)
    }

    /// How many more bytes the current record, or else the next, is sure to have.
    pub fn needed(&self) -> usize {
        match self.next {
            Next::Mark(_, filled) => MARK - filled,
            Next::Body(Fragment { len, is_last: true }) => len,
            Next::Body(Fragment { len, is_last: false }) => len.saturating_add(MARK),
        }
    }

    /// Says that the stream has ended, which is an error inside a record.
    #[cfg_attr(on_demand, inline)]
    pub fn finish(&self) -> Result<()> {
        if self.position == 0 {
            return Ok(());
        }
        let template = "the record needs at least {} bytes, but the input ends after {}";
        let (needed, read) = (self.position.saturating_add(self.needed()), self.position);
        Err(Error::figures(ErrorKind::UnexpectedEnd, template, needed as u64, read as u64).at(read))
    }

    /// Whether it is between records.
    pub(crate) fn is_idle(&self) -> bool {
        self.position == 0
    }

    /// Gives up the memory of the record that it has just put together.
    pub(crate) fn take_record(&mut self) -> Vec<u8> {
        core::mem::take(&mut self.record)
    }

    /// Copies from `input` into the record, and tells whether that is now whole.
    #[cfg_attr(on_demand, inline)]
    fn gather(&mut self, input: &mut &[u8]) -> Result<bool> {
        if self.position == 0 {
            self.record.clear();
            (self.empty_fragments, self.len) = (0, 0);
        }
        loop {
            self.next = match self.next {
                Next::Mark(mark, MARK) => Next::Body(self.admit(Fragment::from_mark(mark))?),
                Next::Body(Fragment { len: 0, is_last: false }) => Next::MARK,
                Next::Body(Fragment { len: 0, is_last: true }) => {
                    (self.next, self.position) = (Next::MARK, 0);
                    return Ok(true);
                }
                _ if input.is_empty() => return Ok(false),
                Next::Mark(mut mark, filled) => {
                    let bytes = self.take(input, MARK - filled);
                    mark[filled..][..bytes.len()].copy_from_slice(bytes);
                    Next::Mark(mark, filled + bytes.len())
                }
                Next::Body(Fragment { len, is_last }) => {
                    let arrived = len.min(input.len());
                    let kept = match self.len <= self.max_bytes {
                        true => arrived,
                        false => arrived.min(HEAD.saturating_sub(self.record.len())),
                    };
                    self.record.try_reserve(kept).map_err(|_| raw::out_of_memory())?;
                    let bytes = self.take(input, arrived);
                    self.record.extend_from_slice(&bytes[..kept]);
                    Next::Body(Fragment { len: len - arrived, is_last })
                }
            };
        }
    }

    fn take<'i>(&mut self, input: &mut &'i [u8], at_most: usize) -> &'i [u8] {
        let (taken, rest) = input.split_at(at_most.min(input.len()));
        *input = rest;
        self.position = self.position.saturating_add(taken.len());
        taken
    }

    #[cfg_attr(on_demand, inline)]
    fn admit(&mut self, fragment: Fragment) -> Result<Fragment> {
        let (len, offset) = (self.len.saturating_add(fragment.len), self.position - MARK);
        if len > self.max_bytes.max(self.max_passed_over) {
            return Err(too_long(len, self.max_bytes).at(offset));
        }
        if fragment.len == 0 && !fragment.is_last {
            if self.empty_fragments == MAX_EMPTY_FRAGMENTS {
                let (template, max) = ("a record has over {} empty fragments", MAX_EMPTY_FRAGMENTS);
                let error = Error::figures(ErrorKind::InvalidLength, template, max as u64, 0);
                return Err(error.at(offset));
            }
            self.empty_fragments += 1;
        }
        self.len = len;
        Ok(fragment)
    }
}

/// For RPC, where one long message must not cost the connection.
#[cfg(all(feature = "std", feature = "derive"))]
impl RecordReader {
    /// Has a record over `max_bytes` cut down to its first two words, rather than refused.
    pub(in crate::xdr) const fn passing_over(mut self) -> Self {
        // A longer one is more likely the text of another protocol.
        self.max_passed_over = 64 << 20;
        self
    }

    /// The record that has just been put together, and an error if it has been cut down.
    #[cfg_attr(on_demand, inline)]
    pub(in crate::xdr) fn last(&self) -> (&[u8], Result<()>) {
        let is_whole = self.len <= self.max_bytes;
        (&self.record, if is_whole { Ok(()) } else { Err(too_long(self.len, self.max_bytes)) })
    }

    /// The length of the record that `input` starts with, if it is next, allowed and in one fragment.
    #[cfg(feature = "tokio")]
    pub(in crate::xdr) fn plain_len(&self, input: &[u8]) -> Option<usize> {
        let Fragment { len, is_last } = Fragment::from_mark(*input.first_chunk()?);
        (self.is_idle() && is_last && len <= self.max_bytes).then_some(len)
    }
}

impl Default for RecordReader {
    fn default() -> Self {
        Self::new()
    }
}
