//! Record marking (RFC 5531, section 11): how XDR messages are told apart in a stream.
//!
//! A record is one or more fragments. Each follows a four-byte mark that holds its length and, in
//! the top bit, whether it is the last.

use alloc::vec::Vec;

use crate::limits::{Settings, saturate};
use crate::{Error, ErrorKind, Result, raw};

const MARK: usize = 4;
const LAST: u32 = 1 << 31;
const MAX_FRAGMENT: usize = saturate(LAST as u64 - 1);

/// Empty fragments add nothing to a record, so its limit alone would let one go on for ever.
const MAX_EMPTY_FRAGMENTS: usize = 1 << 16;

#[derive(Clone, Copy, Debug)]
struct Fragment {
    len: usize,
    is_last: bool,
}

impl Fragment {
    fn from_mark(mark: [u8; MARK]) -> Self {
        let word = u32::from_be_bytes(mark);
        Self { len: saturate((word & !LAST).into()), is_last: word & LAST != 0 }
    }

    fn mark(self) -> [u8; MARK] {
        (self.len as u32 | if self.is_last { LAST } else { 0 }).to_be_bytes()
    }
}

#[cold]
fn too_long(len: usize, max_bytes: usize) -> Error {
    let template = "a record of at least {} bytes is over max_bytes = {}";
    Error::figures(ErrorKind::MaxBytes, template, len as u64, max_bytes as u64)
}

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
    pub fn read<'a, 'i: 'a>(&'a mut self, input: &mut &'i [u8]) -> Result<Option<&'a [u8]>> {
        if self.position == 0
            && let Some((&mark, rest)) = input.split_first_chunk()
            && let Fragment { len, is_last: true } = Fragment::from_mark(mark)
            && len <= self.max_bytes
            && let Some((record, rest)) = rest.split_at_checked(len)
        {
            *input = rest;
            return Ok(Some(record));
        }
        Ok(self.gather(input)?.then_some(&self.record))
    }

    /// Reads one record from `reader`, and nothing past it. `None` is the end of the stream.
    ///
    /// If `reader` fails, say by a timeout, what it gave before is kept for the next call.
    #[cfg(feature = "std")]
    pub fn read_from(&mut self, mut reader: impl std::io::Read) -> Result<Option<&[u8]>> {
        let mut buffer = [0; 16 << 10];
        // With no input, this only repeats an earlier refusal.
        let mut is_whole = self.gather(&mut &[][..])?;
        while !is_whole {
            let wanted = self.needed().min(buffer.len());
            match reader.read(&mut buffer[..wanted]) {
                Ok(0) => return self.finish().map(|()| None),
                Ok(len) => is_whole = self.gather(&mut &buffer[..len])?,
                Err(error) if error.kind() == std::io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error.into()),
            }
        }
        Ok(Some(&self.record))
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
    fn gather(&mut self, input: &mut &[u8]) -> Result<bool> {
        if self.position == 0 {
            self.record.clear();
            self.empty_fragments = 0;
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
                    self.record.try_reserve(arrived).map_err(|_| raw::out_of_memory())?;
                    let bytes = self.take(input, arrived);
                    self.record.extend_from_slice(bytes);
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

    fn admit(&mut self, fragment: Fragment) -> Result<Fragment> {
        let (len, offset) = (self.record.len().saturating_add(fragment.len), self.position - MARK);
        if len > self.max_bytes {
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
        Ok(fragment)
    }
}

impl Default for RecordReader {
    fn default() -> Self {
        Self::new()
    }
}

/// Puts marks on records.
///
/// ```
/// use codec::{Codec, format::Xdr, xdr::RecordWriter};
///
/// let mut bytes = Vec::new();
/// RecordWriter::new().max_fragment(3).append(b"hello", &mut bytes)?;
/// assert_eq!(bytes, b"\0\0\0\x03hel\x80\0\0\x02lo");
///
/// bytes.clear();
/// RecordWriter::new().append_with(&mut bytes, |bytes| Codec::<Xdr>::new().append(&7, bytes))?;
/// assert_eq!(bytes, b"\x80\0\0\x04\0\0\0\x07");
/// # Ok::<(), codec::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct RecordWriter {
    max_bytes: usize,
    max_fragment: usize,
}

impl RecordWriter {
    /// A writer of records of up to 1 GiB, each in as few fragments as it can have.
    pub const fn new() -> Self {
        Self { max_bytes: Settings::DEFAULT.max_bytes, max_fragment: MAX_FRAGMENT }
    }

    /// Sets the most bytes that a record may have, without its marks.
    #[must_use]
    pub const fn max_bytes(mut self, bytes: usize) -> Self {
        self.max_bytes = bytes;
        self
    }

    /// Sets the most bytes of a fragment, which is kept between 1 and 2^31 - 1.
    #[must_use]
    pub const fn max_fragment(mut self, bytes: usize) -> Self {
        self.max_fragment = match bytes {
            0 => 1,
            1..=MAX_FRAGMENT => bytes,
            _ => MAX_FRAGMENT,
        };
        self
    }

    /// Appends `record`, with its marks, to `bytes`.
    pub fn append(&self, record: &[u8], bytes: &mut Vec<u8>) -> Result<()> {
        self.check(record.len())?;
        self.append_with(bytes, |bytes| {
            bytes.extend_from_slice(record);
            Ok(())
        })
    }

    /// Makes a record of what `append` appends to `bytes`, which an error leaves as they were.
    ///
    /// # Panics
    ///
    /// If `append` makes `bytes` shorter.
    pub fn append_with<T, E: From<Error>>(
        &self,
        bytes: &mut Vec<u8>,
        append: impl FnOnce(&mut Vec<u8>) -> Result<T, E>,
    ) -> Result<T, E> {
        let start = bytes.len();
        bytes.extend_from_slice(&[0; MARK]);
        append(bytes)
            .and_then(|value| Ok(self.mark(bytes, start).map(|()| value)?))
            .inspect_err(|_| bytes.truncate(start))
    }

    /// Makes a record of all that follows the four bytes of room at `start`.
    pub(crate) fn mark(&self, bytes: &mut Vec<u8>, start: usize) -> Result<()> {
        let body = start + MARK;
        let len = bytes[body..].len();
        self.check(len)?;
        let last = len.saturating_sub(1) / self.max_fragment;
        bytes.resize(bytes.len() + last * MARK, 0);
        // From the back, so that each fragment moves once and over nothing that is still needed.
        for index in (0..=last).rev() {
            let from = body + index * self.max_fragment;
            let (to, len) = (from + index * MARK, self.max_fragment.min(body + len - from));
            if index > 0 {
                bytes.copy_within(from..from + len, to);
            }
            bytes[to - MARK..to].copy_from_slice(&Fragment { len, is_last: index == last }.mark());
        }
        Ok(())
    }

    fn check(&self, len: usize) -> Result<()> {
        if len > self.max_bytes { Err(too_long(len, self.max_bytes).at(0)) } else { Ok(()) }
    }
}

impl Default for RecordWriter {
    fn default() -> Self {
        Self::new()
    }
}
