//! Decoders that bound how many bytes another may read.

use core::mem::take;

use super::{cut_short, feed_up_to, like_inner};
use crate::stream::{Decoder, over_max_bytes};
use crate::{Error, Result, Size};

/// The decoder of [`Decoder::length`].
#[derive(Clone, Debug)]
pub struct Length<D> {
    inner: D,
    len: usize,
    used: usize,
    /// Waits for the rest of the bytes to pass.
    fault: Option<Error>,
}

impl<D> Length<D> {
    pub(super) fn new(inner: D, len: usize) -> Self {
        Self { inner, len, used: 0, fault: None }
    }
}

impl<D: Decoder> Length<D> {
    /// Passes over the bytes that are left after `fault`.
    #[cold]
    fn skip(&mut self, fault: Error, input: &mut &[u8], eos: bool) -> Result<()> {
        let skipped = input.len().min(self.len - self.used);
        *input = &input[skipped..];
        self.used += skipped;
        if self.used == self.len || eos {
            self.used = 0;
            return Err(fault);
        }
        self.fault = Some(fault);
        Ok(())
    }
}

impl<D: Decoder> Decoder for Length<D> {
    type Item = D::Item;

    #[inline]
    fn feed(&mut self, input: &mut &[u8], eos: bool) -> Result<Option<D::Item>> {
        if let Some(fault) = self.fault.take() {
            return self.skip(fault, input, eos).map(|()| None);
        }
        let left = self.len - self.used;
        let is_complete = input.len() >= left;
        let (used, result) = feed_up_to(&mut self.inner, input, left, is_complete);
        self.used += used;
        let fault = match result {
            Ok(Some(item)) if used == left => {
                self.used = 0;
                return Ok(Some(item));
            }
            Ok(None) if eos && !is_complete && input.is_empty() => {
                self.inner.reset();
                return Err(cut_short(self.len, take(&mut self.used)));
            }
            Ok(None) => return Ok(None),
            Ok(Some(_)) => Error::trailing_bytes(left - used).at(self.used),
            Err(error) => {
                self.inner.reset();
                error.in_frame_of(self.len)
            }
        };
        self.skip(fault, input, eos).map(|()| None)
    }

    #[inline]
    fn needed(&self) -> Size {
        Size::exactly(self.len - self.used)
    }

    #[inline]
    fn is_idle(&self) -> bool {
        self.used == 0 && self.inner.is_idle()
    }

    fn reset(&mut self) {
        (self.used, self.fault) = (0, None);
        self.inner.reset();
    }
}

/// The decoder of [`Decoder::max_bytes`].
#[derive(Clone, Debug)]
pub struct MaxBytes<D> {
    inner: D,
    limit: usize,
    used: usize,
}

impl<D> MaxBytes<D> {
    pub(super) fn new(inner: D, limit: usize) -> Self {
        Self { inner, limit, used: 0 }
    }

    /// Replaces the limit.
    #[must_use]
    pub fn max_bytes(self, limit: usize) -> Self {
        Self { limit, ..self }
    }
}

impl<D: Decoder> Decoder for MaxBytes<D> {
    type Item = D::Item;

    #[inline]
    fn feed(&mut self, input: &mut &[u8], eos: bool) -> Result<Option<D::Item>> {
        // The end of the stream is told last: input that breaks the limit does so however it ends.
        let before = take(&mut self.used);
        let left = self.limit.saturating_sub(before);
        let (used, result) = feed_up_to(&mut self.inner, input, left, false);
        if let Some(item) = result? {
            return Ok(Some(item));
        }
        let is_turned_away = used == left && !input.is_empty();
        let reach =
            (before + used).saturating_add(self.inner.committed().max(is_turned_away.into()));
        if reach > self.limit {
            self.inner.reset();
            return Err(over_max_bytes(reach, self.limit));
        }
        if eos
            && input.is_empty()
            && let Some(item) = self.inner.feed(input, true)?
        {
            return Ok(Some(item));
        }
        self.used = before + used;
        Ok(None)
    }

    fn reset(&mut self) {
        self.used = 0;
        self.inner.reset();
    }

    like_inner!(needed, is_idle);
}

/// The decoder of [`Decoder::slice`].
#[derive(Clone, Debug)]
pub struct Slice<D> {
    inner: D,
    granted: usize,
}

impl<D> Slice<D> {
    pub(super) fn new(inner: D) -> Self {
        Self { inner, granted: 0 }
    }

    /// Lets it read `bytes` more. What one item leaves of them goes to the next.
    pub fn grant(&mut self, bytes: usize) {
        self.granted = self.granted.saturating_add(bytes);
    }

    /// How many bytes it may still read.
    pub fn granted(&self) -> usize {
        self.granted
    }
}

impl<D: Decoder> Decoder for Slice<D> {
    type Item = D::Item;

    #[inline]
    fn feed(&mut self, input: &mut &[u8], eos: bool) -> Result<Option<D::Item>> {
        let eos = eos && input.len() <= self.granted;
        let (used, result) = feed_up_to(&mut self.inner, input, self.granted, eos);
        self.granted -= used;
        result
    }

    like_inner!(needed, is_idle, reset);
}
