//! The reader over a `Buf`, whose bytes may lie in many chunks.

use alloc::vec::Vec;

use bytes::{Buf, Bytes};

use crate::io::{Fence, ReadState, Source};
use crate::{Result, raw};

pub(super) struct BufReader<'a, B: ?Sized> {
    buffer: &'a mut B,
    /// Bytes of the current chunk that have been read. Advancing later keeps them borrowable.
    ahead: usize,
    position: usize,
    len: usize,
    /// The nearer of `len` and the state's fence.
    end: usize,
    /// For a run of bytes that spans chunks.
    scratch: Vec<u8>,
    state: &'a ReadState<'a>,
}

impl<'a, B: Buf + ?Sized> BufReader<'a, B> {
    pub(super) fn new(buffer: &'a mut B, state: &'a ReadState<'a>) -> Self {
        let len = buffer.remaining();
        let end = len.min(state.fence.get().end());
        Self { buffer, ahead: 0, position: 0, len, end, scratch: Vec::new(), state }
    }

    /// Advances the buffer past all that has been read.
    #[inline]
    pub(super) fn catch_up(&mut self) {
        self.buffer.advance(core::mem::take(&mut self.ahead));
    }

    #[inline(never)]
    fn gather(&mut self, len: usize) -> Result<&[u8]> {
        self.claim(len)?;
        self.catch_up();
        self.scratch.clear();
        self.scratch.try_reserve(len).map_err(|_| raw::out_of_memory())?;
        while self.scratch.len() < len {
            let chunk = self.buffer.chunk();
            let step = chunk.len().min(len - self.scratch.len());
            if step == 0 {
                return Err(self.state.overrun(self.position, len, self.scratch.len()));
            }
            self.scratch.extend_from_slice(&chunk[..step]);
            self.buffer.advance(step);
        }
        self.position += len;
        Ok(&self.scratch)
    }
}

impl<B: Buf + ?Sized> Source<'_> for BufReader<'_, B> {
    const IS_STREAM: bool = true;
    const IS_TRACED: bool = false;

    #[inline]
    fn state(&self) -> &ReadState<'_> {
        self.state
    }

    #[inline]
    fn consumed(&self) -> usize {
        self.position
    }

    #[inline]
    fn window(&self) -> &[u8] {
        let rest = &self.buffer.chunk()[self.ahead..];
        &rest[..rest.len().min(self.end - self.position)]
    }

    #[inline]
    fn advance(&mut self, len: usize) {
        self.ahead += len;
        self.position += len;
    }

    #[inline]
    fn take_window(&mut self, len: usize) -> Result<&[u8]> {
        if len > self.window().len() {
            return self.gather(len);
        }
        self.advance(len);
        Ok(&self.buffer.chunk()[self.ahead - len..])
    }

    fn take_shared(&mut self, len: usize) -> Result<Bytes> {
        self.claim(len)?;
        self.state.charge(len, self.position)?;
        self.catch_up();
        self.position += len;
        Ok(self.buffer.copy_to_bytes(len))
    }

    #[inline]
    fn claim(&self, len: usize) -> Result<()> {
        if len > self.end - self.position {
            return Err(self.state.overrun(self.position, len, self.len - self.position));
        }
        Ok(())
    }

    fn fenced<T>(&mut self, fence: Fence, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let outer = self.end;
        self.end = outer.min(fence.end());
        let result = self.state.within(fence, || read(self));
        self.end = outer;
        result
    }
}
