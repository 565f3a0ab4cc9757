//! The writer that fills a slice, and counts what does not fit.
//!
//! A [`Buffer`](super::Buffer) is faster, but to tell the size that is needed, it takes a second
//! encoder for every type.

use super::writer::swapped_size;
use super::{Scope, Sink};
use crate::error::attempt;
use crate::raw::Words;
use crate::{Error, Result};

pub(crate) struct SliceWriter<'a> {
    slice: &'a mut [u8],
    len: usize,
    /// Where the first write that did not fit starts, or else where the last one ends.
    filled: usize,
    scope: Scope<'a>,
}

impl<'a> SliceWriter<'a> {
    #[inline]
    pub(crate) fn new(slice: &'a mut [u8], scope: Scope<'a>) -> Self {
        Self { slice, len: 0, filled: 0, scope }
    }

    /// The length of the output, given how writing it ended.
    #[inline]
    pub(crate) fn finish(&self, result: Result<()>) -> Result<usize> {
        match result {
            Ok(()) if self.filled == self.len => Ok(self.len),
            Ok(()) => Err(Error::buffer_too_small(self.len, self.slice.len()).at(self.filled)),
            Err(error) => Err(error.at(self.len)),
        }
    }

    /// Moves past `len` bytes, which `max_bytes` must allow, and returns them if they fit.
    #[inline]
    fn allot(&mut self, len: usize) -> Option<&mut [u8]> {
        let start = self.len;
        self.len += len;
        let target = self.slice.get_mut(start..)?.get_mut(..len)?;
        self.filled = self.len;
        Some(target)
    }
}

impl Sink for SliceWriter<'_> {
    #[inline]
    fn scope(&self) -> &Scope<'_> {
        &self.scope
    }

    #[inline]
    fn written(&self) -> usize {
        self.len
    }

    #[inline]
    fn output_from(&mut self, start: usize) -> Result<Option<&mut [u8]>> {
        Ok(self.slice.get_mut(..self.len).map(|all| &mut all[start..]))
    }

    #[cfg_attr(for_size, inline(never))]
    #[cfg_attr(not(for_size), inline)]
    fn put_bytes(&mut self, bytes: &[u8]) -> Result<()> {
        attempt!(self.scope.allow_output(self.len, bytes.len()));
        if let Some(target) = self.allot(bytes.len()) {
            target.copy_from_slice(bytes);
        }
        Ok(())
    }

    #[inline]
    fn put_words(&mut self, bytes: &[u8], words: Words) -> Result<()> {
        let Some(size) = swapped_size(words) else { return self.put_bytes(bytes) };
        let start = self.len;
        self.put_bytes(bytes)?;
        let copy = self.output_from(start)?.unwrap_or_default();
        copy.chunks_exact_mut(size).for_each(<[u8]>::reverse);
        Ok(())
    }

    #[inline]
    fn put_zeros(&mut self, len: usize) -> Result<()> {
        self.scope.allow_output(self.len, len)?;
        self.allot(len).unwrap_or_default().fill(0);
        Ok(())
    }
}
