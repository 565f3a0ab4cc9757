//! The reader that keeps a copy of what it takes from a stream.

use alloc::vec::Vec;

use super::{Fence, ReadState, Source};
use crate::{Result, raw};

/// A reader with its type hidden, or a recursive value would nest recorders without end.
trait Stream<'de> {
    fn read_state(&self) -> &ReadState<'_>;
    fn take(&mut self, len: usize) -> Result<&[u8]>;
}

impl<'de, R: Source<'de>> Stream<'de> for R {
    fn read_state(&self) -> &ReadState<'_> {
        self.state()
    }

    fn take(&mut self, len: usize) -> Result<&[u8]> {
        Ok(&self.take_window(len)?[..len])
    }
}

pub(crate) struct Recorder<'a, 'de> {
    stream: &'a mut dyn Stream<'de>,
    start: usize,
    pub(crate) bytes: Vec<u8>,
}

impl<'a, 'de> Recorder<'a, 'de> {
    pub(crate) fn new(stream: &'a mut impl Source<'de>) -> Self {
        Self { start: stream.consumed(), stream, bytes: Vec::new() }
    }
}

impl<'de> Source<'de> for Recorder<'_, 'de> {
    const IS_STREAM: bool = true;
    const IS_TRACED: bool = false;
    const HAS_WINDOW: bool = false;

    fn state(&self) -> &ReadState<'_> {
        self.stream.read_state()
    }

    fn consumed(&self) -> usize {
        self.start + self.bytes.len()
    }

    #[cfg_attr(on_demand, inline)]
    fn take_window(&mut self, len: usize) -> Result<&[u8]> {
        self.claim(len)?;
        let taken = self.stream.take(len)?;
        self.bytes.try_reserve(len).map_err(|_| raw::out_of_memory())?;
        self.bytes.extend_from_slice(taken);
        Ok(taken)
    }

    fn fenced<T>(&mut self, fence: Fence, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let outer = self.state().raise(fence);
        let result = read(self);
        self.state().fence.set(outer);
        result
    }
}
