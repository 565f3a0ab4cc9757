//! The reader over `std::io::Read`. It never reads past the value.

use alloc::vec::Vec;
use std::io::{ErrorKind as IoKind, Read};

use super::{Fence, ReadState, Source};
use crate::{Error, Result};

/// How far the scratch buffer may run ahead of the bytes that have arrived.
const FIRST_STEP: usize = 8 << 10;

pub(crate) struct StreamReader<'a> {
    stream: &'a mut dyn Read,
    position: usize,
    scratch: Vec<u8>,
    state: &'a ReadState<'a>,
}

impl<'a> StreamReader<'a> {
    pub(crate) fn new(stream: &'a mut dyn Read, state: &'a ReadState<'a>) -> Self {
        Self { stream, position: 0, scratch: Vec::new(), state }
    }

    /// Fills `buffer` with the part after the first `done` bytes of an item of `wanted` bytes.
    fn fill(&mut self, mut buffer: &mut [u8], mut done: usize, wanted: usize) -> Result<()> {
        while !buffer.is_empty() {
            match self.stream.read(buffer) {
                Ok(0) => return Err(self.state.overrun(self.position, wanted, done)),
                Ok(count) => {
                    buffer = buffer.get_mut(count..).unwrap_or_default();
                    done += count;
                }
                Err(error) if error.kind() == IoKind::Interrupted => {}
                Err(error) => return Err(Error::from(error).at(self.position + done)),
            }
        }
        Ok(())
    }
}

impl Source<'_> for StreamReader<'_> {
    const IS_STREAM: bool = true;
    const IS_TRACED: bool = false;
    const HAS_WINDOW: bool = false;

    #[inline]
    fn state(&self) -> &ReadState<'_> {
        self.state
    }

    #[inline]
    fn consumed(&self) -> usize {
        self.position
    }

    fn take_array<const N: usize>(&mut self) -> Result<[u8; N]> {
        self.claim(N)?;
        let mut bytes = [0; N];
        self.fill(&mut bytes, 0, N)?;
        self.position += N;
        Ok(bytes)
    }

    fn take_window(&mut self, len: usize) -> Result<&[u8]> {
        self.claim(len)?;
        let mut scratch = core::mem::take(&mut self.scratch);
        scratch.clear();
        while scratch.len() < len {
            let done = scratch.len();
            let step = (len - done).min(done.max(FIRST_STEP));
            scratch.reserve_exact(step);
            scratch.resize(done + step, 0);
            self.fill(&mut scratch[done..], done, len)?;
        }
        self.scratch = scratch;
        self.position += len;
        Ok(&self.scratch)
    }

    fn fenced<T>(&mut self, fence: Fence, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.state.within(fence, || read(self))
    }
}
