use alloc::vec::Vec;

use super::{Fragment, MARK, MAX_FRAGMENT, too_long};
use crate::limits::Settings;
use crate::{Error, Result};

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
    #[cfg_attr(on_demand, inline)]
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
    #[cfg_attr(on_demand, inline)]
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

    #[cfg_attr(on_demand, inline)]
    fn check(&self, len: usize) -> Result<()> {
        if len > self.max_bytes { Err(too_long(len, self.max_bytes).at(0)) } else { Ok(()) }
    }
}

impl Default for RecordWriter {
    fn default() -> Self {
        Self::new()
    }
}
