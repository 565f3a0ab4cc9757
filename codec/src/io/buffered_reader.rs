//! The reader over `std::io::BufRead`: a slice reader over the stream's own buffer.

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ptr::NonNull;
use std::io::{BufRead, ErrorKind as IoKind};

use super::{Fence, ReadState, SliceReader, Source};
use crate::{Error, Result, raw};

/// Invariant: `chunk` is empty or is what `stream` last lent, and `window` lies within it. Both
/// are emptied before the stream is used again, and neither is lent for longer than `self` is.
pub(crate) struct BufferedReader<'a> {
    window: SliceReader<'a, 'a>,
    chunk: &'a [u8],
    /// The position of the chunk's first byte.
    start: usize,
    /// A pointer, since moving a `&mut` would end the loan of the chunk.
    stream: NonNull<dyn BufRead + 'a>,
    /// For a run of bytes that spans chunks.
    scratch: Vec<u8>,
    state: &'a ReadState<'a>,
    borrow: PhantomData<&'a mut dyn BufRead>,
}

impl<'a> BufferedReader<'a> {
    #[inline]
    pub(crate) fn new(stream: &'a mut dyn BufRead, state: &'a ReadState<'a>) -> Self {
        Self {
            window: SliceReader::new(&[], 0, state),
            chunk: &[],
            start: 0,
            stream: stream.into(),
            scratch: Vec::new(),
            state,
            borrow: PhantomData,
        }
    }

    /// Gives the chunk back, with what has been read of it consumed.
    #[inline]
    fn release(&mut self) {
        let position = self.window.consumed();
        let used = position - core::mem::replace(&mut self.start, position);
        (self.chunk, self.window) = (&[], SliceReader::new(&[], position, self.state));
        if used > 0 {
            // SAFETY: the stream is borrowed for `'a`, and nothing that it has lent is left.
            unsafe { self.stream.as_mut() }.consume(used);
        }
    }

    /// Takes the next chunk, and says whether the input goes on.
    #[inline]
    pub(crate) fn fill(&mut self) -> Result<bool> {
        self.release();
        self.chunk = loop {
            // SAFETY: as in `release`. By the type's invariant the loan ends before the next use.
            match unsafe { self.stream.as_mut() }.fill_buf() {
                Ok(chunk) => break chunk,
                Err(error) if error.kind() == IoKind::Interrupted => {}
                Err(error) => return Err(Error::from(error).at(self.start)),
            }
        };
        self.fit_window();
        Ok(!self.chunk.is_empty())
    }

    /// Makes the window the rest of the chunk, up to the fence that is now in force.
    #[inline]
    fn fit_window(&mut self) {
        let position = self.window.consumed();
        self.window = SliceReader::new(&self.chunk[position - self.start..], position, self.state);
    }

    /// Reads `len` bytes that are not all in the window. Memory grows only as they arrive.
    #[inline(never)]
    fn gather(&mut self, len: usize) -> Result<&[u8]> {
        self.claim(len)?;
        let start = self.window.consumed();
        self.scratch.clear();
        while self.scratch.len() < len {
            if self.window.window().is_empty() && !self.fill()? {
                return Err(self.state.overrun(start, len, self.scratch.len()));
            }
            let step = self.window.window().len().min(len - self.scratch.len());
            if step == len {
                return self.window.take_window(len);
            }
            self.scratch.try_reserve(step).map_err(|_| raw::out_of_memory())?;
            self.scratch.extend_from_slice(&self.window.take_window(step)?[..step]);
        }
        Ok(&self.scratch)
    }
}

impl Drop for BufferedReader<'_> {
    #[inline]
    fn drop(&mut self) {
        self.release();
    }
}

impl Source<'_> for BufferedReader<'_> {
    const IS_STREAM: bool = true;
    const IS_TRACED: bool = false;

    #[inline(always)]
    fn state(&self) -> &ReadState<'_> {
        self.state
    }

    #[inline(always)]
    fn consumed(&self) -> usize {
        self.window.consumed()
    }

    #[inline(always)]
    fn window(&self) -> &[u8] {
        self.window.window()
    }

    #[inline(always)]
    fn advance(&mut self, len: usize) {
        self.window.advance(len);
    }

    #[inline(always)]
    fn take_chunk<const N: usize>(&mut self) -> Result<&[u8; N]> {
        if N <= self.window.left() {
            return self.window.take_chunk();
        }
        Ok(self.gather(N)?.first_chunk().expect("a window holds what was asked for"))
    }

    #[inline(always)]
    fn take_window(&mut self, len: usize) -> Result<&[u8]> {
        if len <= self.window.left() { self.window.take_window(len) } else { self.gather(len) }
    }

    fn fenced<T>(&mut self, fence: Fence, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let result = self.state.within(fence, || {
            self.fit_window();
            read(self)
        });
        self.fit_window();
        result
    }
}
