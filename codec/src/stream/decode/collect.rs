//! Decoders of many items.

use core::mem::take;

use super::Place;
use crate::stream::{Decoder, NOTHING};
use crate::{Error, ErrorKind, Result, Size};

/// The input bounds every other item. These are bounded only by a count, which may be a lie.
const MAX_EMPTY_ITEMS: usize = 1024;

#[derive(Clone, Debug, Default)]
struct Progress<C> {
    items: C,
    count: usize,
    empty_items: usize,
    place: Place,
}

impl<C> Progress<C> {
    /// Says whether it has added an item.
    #[inline]
    fn feed<D: Decoder>(&mut self, decoder: &mut D, input: &mut &[u8], eos: bool) -> Result<bool>
    where
        C: Extend<D::Item>,
    {
        // The count of bytes stops at `usize::MAX`, but `max_bytes` has ended the item by then.
        let (start, was_idle) = (self.place.part_start, decoder.is_idle());
        let fed = self.place.feed(decoder, input, eos);
        let Some(item) = fed.map_err(|error| error.in_element(self.count))? else {
            return Ok(false);
        };
        self.items.extend([item]);
        self.count += 1;
        self.empty_items += usize::from(was_idle && self.place.used == start);
        Ok(true)
    }

    #[cold]
    fn no_headway(&self, message: &'static str) -> Error {
        Error::new(ErrorKind::InvalidLength, message).at(self.place.used).in_element(self.count - 1)
    }
}

/// The decoder of [`Decoder::collect`].
#[derive(Clone, Debug)]
pub struct Collect<D, C> {
    inner: D,
    progress: Progress<C>,
}

impl<D, C: Default> Collect<D, C> {
    pub(super) fn new(inner: D) -> Self {
        Self { inner, progress: Progress::default() }
    }
}

impl<D: Decoder, C: Default + Extend<D::Item>> Decoder for Collect<D, C> {
    type Item = C;

    #[inline]
    fn feed(&mut self, input: &mut &[u8], eos: bool) -> Result<Option<C>> {
        let mut progress = take(&mut self.progress);
        loop {
            if input.is_empty() && self.inner.is_idle() {
                if eos {
                    return Ok(Some(progress.items));
                }
                break;
            }
            if !progress.feed(&mut self.inner, input, eos)? {
                break;
            }
            if progress.empty_items > 0 {
                return Err(progress.no_headway("an item takes no bytes, so `collect` cannot end"));
            }
        }
        self.progress = progress;
        Ok(None)
    }

    fn needed(&self) -> Size {
        if self.inner.is_idle() { Size::UNKNOWN } else { self.inner.needed().then(Size::UNKNOWN) }
    }

    fn committed(&self) -> usize {
        if self.inner.is_idle() { 0 } else { self.inner.committed() }
    }

    fn is_idle(&self) -> bool {
        self.progress.place.used == 0 && self.inner.is_idle()
    }

    fn reset(&mut self) {
        self.progress = Progress::default();
        self.inner.reset();
    }
}

/// The decoder of [`Decoder::collectn`].
#[derive(Clone, Debug)]
pub struct CollectN<D, C> {
    inner: D,
    count: usize,
    progress: Progress<C>,
}

impl<D, C: Default> CollectN<D, C> {
    pub(super) fn new(inner: D, count: usize) -> Self {
        Self { inner, count, progress: Progress::default() }
    }
}

impl<D: Decoder, C: Default + Extend<D::Item>> Decoder for CollectN<D, C> {
    type Item = C;

    #[inline]
    fn feed(&mut self, input: &mut &[u8], eos: bool) -> Result<Option<C>> {
        let mut progress = take(&mut self.progress);
        while progress.count < self.count {
            if !progress.feed(&mut self.inner, input, eos)? {
                self.progress = progress;
                return Ok(None);
            }
            if progress.empty_items > MAX_EMPTY_ITEMS {
                return Err(progress.no_headway("more than 1024 items take no bytes"));
            }
        }
        Ok(Some(progress.items))
    }

    fn needed(&self) -> Size {
        match self.count - self.progress.count {
            0 => NOTHING,
            1 => self.inner.needed(),
            _ => self.inner.needed().then(Size::UNKNOWN),
        }
    }

    fn committed(&self) -> usize {
        if self.count == 0 { 0 } else { self.inner.committed() }
    }

    fn is_idle(&self) -> bool {
        self.progress.place.used == 0 && self.inner.is_idle()
    }

    fn reset(&mut self) {
        self.progress = Progress::default();
        self.inner.reset();
    }
}
