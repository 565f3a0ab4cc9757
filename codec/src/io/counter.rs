//! The writer that only counts.

use super::{Scope, Sink};
use crate::Result;
use crate::raw::Words;

/// If `IS_AHEAD`, it measures a value that is about to be written.
pub(crate) struct Counter<'s, const IS_AHEAD: bool = false> {
    len: usize,
    scope: &'s Scope<'s>,
}

impl<'s> Counter<'s> {
    #[inline]
    pub(crate) fn new(scope: &'s Scope<'s>) -> Self {
        Self { len: 0, scope }
    }

    #[inline]
    pub(crate) fn ahead(scope: &'s Scope<'s>) -> Counter<'s, true> {
        Counter { len: 0, scope }
    }
}

impl<const IS_AHEAD: bool> Sink for Counter<'_, IS_AHEAD> {
    const IS_AHEAD: bool = IS_AHEAD;

    #[inline]
    fn scope(&self) -> &Scope<'_> {
        self.scope
    }

    #[inline]
    fn written(&self) -> usize {
        self.len
    }

    #[inline]
    fn output_from(&mut self, _: usize) -> Result<Option<&mut [u8]>> {
        Ok(None)
    }

    #[inline]
    fn put_prefix<const N: usize>(&mut self, _: [u8; N], len: usize) -> Result<()> {
        self.put_zeros(len)
    }

    #[inline]
    fn put_bytes(&mut self, bytes: &[u8]) -> Result<()> {
        self.put_zeros(bytes.len())
    }

    #[inline]
    fn put_words(&mut self, bytes: &[u8], _: Words) -> Result<()> {
        self.put_zeros(bytes.len())
    }

    #[inline]
    fn put_zeros(&mut self, len: usize) -> Result<()> {
        self.scope.allow_output(self.len, len)?;
        self.len += len;
        Ok(())
    }
}
