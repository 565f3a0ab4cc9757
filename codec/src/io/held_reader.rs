//! The reader over bytes that were taken from a stream. It cannot lend them.

use super::{Fence, ReadState, SliceReader, Source};
use crate::Result;

#[derive(Clone)]
pub(crate) struct HeldReader<'a>(SliceReader<'a, 'a>);

impl<'a> HeldReader<'a> {
    /// A reader whose first byte has `position`.
    #[inline]
    pub(crate) fn new(bytes: &'a [u8], position: usize, state: &'a ReadState<'a>) -> Self {
        Self(SliceReader::new(bytes, position, state))
    }

    /// The same for all of a value, which is known to end before the fence.
    #[cfg(feature = "std")]
    #[inline(always)]
    pub(crate) fn unfenced(bytes: &'a [u8], state: &'a ReadState<'a>) -> Self {
        Self(SliceReader::unfenced(bytes, 0, state))
    }
}

impl Source<'_> for HeldReader<'_> {
    const IS_STREAM: bool = true;
    const IS_TRACED: bool = false;

    #[inline(always)]
    fn state(&self) -> &ReadState<'_> {
        self.0.state()
    }

    #[inline(always)]
    fn consumed(&self) -> usize {
        self.0.consumed()
    }

    #[inline(always)]
    fn window(&self) -> &[u8] {
        self.0.window()
    }

    #[inline(always)]
    fn advance(&mut self, len: usize) {
        self.0.advance(len);
    }

    #[inline(always)]
    fn take_chunk<const N: usize>(&mut self) -> Result<&[u8; N]> {
        self.0.take_chunk()
    }

    #[inline(always)]
    fn take_window(&mut self, len: usize) -> Result<&[u8]> {
        self.0.take_window(len)
    }

    #[inline(always)]
    fn claim(&self, len: usize) -> Result<()> {
        self.0.claim(len)
    }

    fn fenced<T>(&mut self, fence: Fence, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.0.fenced(fence, |inner| {
            let mut held = Self(inner.clone());
            let result = read(&mut held);
            *inner = held.0;
            result
        })
    }
}
