//! The writer onto a vector that outlives a call, for a caller that drives the writing itself.

use alloc::vec::Vec;

use super::{Scope, Sink};
use crate::{Result, raw};

pub struct VecWriter<'a> {
    vec: &'a mut Vec<u8>,
    start: usize,
    pub(crate) scope: Scope<'a>,
}

impl<'a> VecWriter<'a> {
    pub(crate) fn new(vec: &'a mut Vec<u8>, scope: Scope<'a>) -> Self {
        Self { start: vec.len(), vec, scope }
    }

    #[inline]
    fn reserve(&mut self, len: usize) -> Result<()> {
        self.scope.allow_output(self.written(), len)?;
        self.vec.try_reserve(len).map_err(|_| raw::out_of_memory())
    }
}

impl Sink for VecWriter<'_> {
    #[inline]
    fn scope(&self) -> &Scope<'_> {
        &self.scope
    }

    #[inline]
    fn written(&self) -> usize {
        self.vec.len() - self.start
    }

    fn output_from(&mut self, start: usize) -> Result<Option<&mut [u8]>> {
        Ok(Some(&mut self.vec[self.start..][start..]))
    }

    #[inline]
    fn put_bytes(&mut self, bytes: &[u8]) -> Result<()> {
        self.reserve(bytes.len()).map(|()| self.vec.extend_from_slice(bytes))
    }

    #[inline]
    fn put_zeros(&mut self, len: usize) -> Result<()> {
        self.reserve(len).map(|()| self.vec.resize(self.vec.len() + len, 0))
    }
}
