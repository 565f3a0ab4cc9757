//! The reader over `std::io::Read`. It never reads past the value.

use alloc::vec::Vec;
use std::io::{ErrorKind as IoKind, Read};

use super::{Fence, ReadState, Source};
use crate::error::attempt;
use crate::{Error, Result};

/// How far the scratch buffer may run ahead of the bytes that have arrived.
const FIRST_STEP: usize = 8 << 10;

/// The longest run of bytes that needs no allocation.
const SMALL: usize = 256;

pub(crate) struct StreamReader<'a, R> {
    stream: &'a mut R,
    position: usize,
    /// The position up to which the stream is sure to have bytes.
    sure_end: usize,
    state: &'a ReadState<'a>,
    scratch: Vec<u8>,
    small: [u8; SMALL],
}

/// How many bytes `stream` is sure to have: those in a slice or in a `BufReader`'s buffer, say.
///
/// Such readers have a fast `read_exact`. It suits only bytes that are sure to be there, since it
/// does not tell how many were.
#[inline(always)]
#[allow(clippy::unbuffered_bytes, reason = "it reads none")]
fn bytes_at_hand(stream: &mut impl Read) -> usize {
    stream.bytes().size_hint().0
}

/// Fills `buffer` with the part after the first `done` bytes of an item at `position`.
#[inline(never)]
fn fill(
    stream: &mut dyn Read,
    mut buffer: &mut [u8],
    Item { position, len, mut done }: Item,
    state: &ReadState<'_>,
) -> Result<()> {
    while !buffer.is_empty() {
        match stream.read(buffer) {
            Ok(0) => return Err(state.overrun(position, len, done)),
            Ok(count) if count >= buffer.len() => break,
            Ok(count) => {
                buffer = &mut buffer[count..];
                done += count;
            }
            Err(error) if error.kind() == IoKind::Interrupted => {}
            Err(error) => return Err(io_error(error, position + done)),
        }
    }
    Ok(())
}

/// A run of `len` bytes, of which `done` have been read.
struct Item {
    position: usize,
    len: usize,
    done: usize,
}

#[cold]
#[inline(never)]
pub(crate) fn io_error(error: std::io::Error, position: usize) -> Error {
    Error::from(error).at(position)
}

impl<'a, R: Read> StreamReader<'a, R> {
    #[inline]
    pub(crate) fn new(stream: &'a mut R, state: &'a ReadState<'a>) -> Self {
        Self { stream, position: 0, sure_end: 0, state, scratch: Vec::new(), small: [0; SMALL] }
    }

    #[cfg_attr(not(for_size), inline(always))]
    fn take_small(&mut self, len: usize) -> Result<&[u8]> {
        attempt!(self.claim(len));
        let (buffer, position) = (&mut self.small[..len], self.position);
        // It does not overflow, since it is within the fence.
        let end = position + len;
        if end > self.sure_end {
            self.sure_end = position.saturating_add(bytes_at_hand(self.stream));
        }
        if end <= self.sure_end {
            if let Err(error) = self.stream.read_exact(buffer) {
                return Err(io_error(error, position));
            }
        } else {
            attempt!(fill(self.stream, buffer, Item { position, len, done: 0 }, self.state));
        }
        self.position = end;
        Ok(&self.small)
    }

    /// Memory grows only as the bytes arrive.
    #[inline(never)]
    fn take_long(&mut self, len: usize) -> Result<&[u8]> {
        self.claim(len)?;
        let (scratch, position) = (&mut self.scratch, self.position);
        let mut done = 0;
        while done < len {
            let end = done + (len - done).min(done.max(FIRST_STEP));
            if scratch.len() < end {
                scratch.reserve_exact(end - scratch.len());
                scratch.resize(end, 0);
            }
            fill(self.stream, &mut scratch[done..end], Item { position, len, done }, self.state)?;
            done = end;
        }
        self.position += len;
        Ok(scratch)
    }
}

impl<R: Read> Source<'_> for StreamReader<'_, R> {
    const IS_STREAM: bool = true;
    const IS_TRACED: bool = false;
    const HAS_WINDOW: bool = false;

    #[inline(always)]
    fn state(&self) -> &ReadState<'_> {
        self.state
    }

    #[inline(always)]
    fn consumed(&self) -> usize {
        self.position
    }

    #[cfg_attr(for_speed, inline(always))]
    fn take_chunk<const N: usize>(&mut self) -> Result<&[u8; N]> {
        let bytes = if N <= SMALL { self.take_small(N) } else { self.take_long(N) };
        Ok(attempt!(bytes).first_chunk().expect("a window holds what was asked for"))
    }

    #[inline]
    fn take_window(&mut self, len: usize) -> Result<&[u8]> {
        if len <= SMALL { self.take_small(len) } else { self.take_long(len) }
    }

    fn fenced<T>(&mut self, fence: Fence, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.state.within(fence, || read(self))
    }
}
