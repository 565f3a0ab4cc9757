//! Decoders whose item may be absent, or held back.

use super::like_inner;
use crate::stream::{Decoder, NOTHING};
use crate::{Result, Size};

/// The decoder of [`Decoder::omit`].
#[derive(Clone, Debug)]
pub struct Omit<D> {
    inner: D,
    is_omitted: bool,
}

impl<D> Omit<D> {
    pub(super) fn new(inner: D, is_omitted: bool) -> Self {
        Self { inner, is_omitted }
    }
}

impl<D: Decoder> Decoder for Omit<D> {
    type Item = Option<D::Item>;

    #[inline]
    fn feed(&mut self, input: &mut &[u8], eos: bool) -> Result<Option<Self::Item>> {
        if self.is_omitted { Ok(Some(None)) } else { Ok(self.inner.feed(input, eos)?.map(Some)) }
    }

    fn needed(&self) -> Size {
        if self.is_omitted { NOTHING } else { self.inner.needed() }
    }

    fn committed(&self) -> usize {
        if self.is_omitted { 0 } else { self.inner.committed() }
    }

    like_inner!(is_idle, reset);
}

/// The decoder of [`Decoder::maybe_eos`].
#[derive(Clone, Debug)]
pub struct MaybeEos<D> {
    inner: D,
}

impl<D> MaybeEos<D> {
    pub(super) fn new(inner: D) -> Self {
        Self { inner }
    }
}

impl<D: Decoder> Decoder for MaybeEos<D> {
    type Item = Option<D::Item>;

    #[inline]
    fn feed(&mut self, input: &mut &[u8], eos: bool) -> Result<Option<Self::Item>> {
        if input.is_empty() && self.inner.is_idle() {
            return Ok(eos.then_some(None));
        }
        Ok(self.inner.feed(input, eos)?.map(Some))
    }

    fn needed(&self) -> Size {
        if self.inner.is_idle() { Size::UNKNOWN } else { self.inner.needed() }
    }

    fn committed(&self) -> usize {
        if self.inner.is_idle() { 0 } else { self.inner.committed() }
    }

    like_inner!(is_idle, reset);
}

/// The decoder of [`Decoder::peekable`].
#[derive(Clone, Debug)]
pub struct Peekable<D: Decoder> {
    inner: D,
    held: Option<D::Item>,
}

impl<D: Decoder> Peekable<D> {
    pub(super) fn new(inner: D) -> Self {
        Self { inner, held: None }
    }

    /// Like [`feed`](Decoder::feed), but keeps the item for the next call of either.
    pub fn peek(&mut self, input: &mut &[u8], eos: bool) -> Result<Option<&D::Item>> {
        if self.held.is_none() {
            self.held = self.inner.feed(input, eos)?;
        }
        Ok(self.peeked())
    }

    /// The item that [`peek`](Self::peek) has kept.
    pub fn peeked(&self) -> Option<&D::Item> {
        self.held.as_ref()
    }
}

impl<D: Decoder> Decoder for Peekable<D> {
    type Item = D::Item;

    #[inline]
    fn feed(&mut self, input: &mut &[u8], eos: bool) -> Result<Option<D::Item>> {
        match self.held.take() {
            None => self.inner.feed(input, eos),
            held => Ok(held),
        }
    }

    fn needed(&self) -> Size {
        if self.held.is_some() { NOTHING } else { self.inner.needed() }
    }

    fn committed(&self) -> usize {
        if self.held.is_some() { 0 } else { self.inner.committed() }
    }

    fn is_idle(&self) -> bool {
        self.held.is_none() && self.inner.is_idle()
    }

    fn reset(&mut self) {
        self.held = None;
        self.inner.reset();
    }
}
