//! Ready-made decoders, and the types that the combinators of [`Decoder`] return.

mod bound;
#[cfg(feature = "alloc")]
mod bytes;
mod collect;
mod convert;
pub(super) mod decoder;
mod fixed;
#[cfg(feature = "alloc")]
mod framed;
mod optional;
mod series;
#[cfg(feature = "alloc")]
mod value;

pub use bound::{Length, MaxBytes, Slice};
#[cfg(feature = "alloc")]
pub use bytes::{Bytes, Utf8, bytes, utf8};
pub use collect::{Collect, CollectN};
pub use convert::{Map, MapErr, TryMap};
pub use fixed::{Array, Be, Le, array, be, le, u8};
#[cfg(feature = "alloc")]
pub use framed::{Framed, Frames, framed, frames};
pub use optional::{MaybeEos, Omit, Peekable};
pub use series::{AndThen, Chain, Tuple, tuple};
#[cfg(feature = "alloc")]
pub use value::{Value, value};

use super::Decoder;
use crate::{Error, Result};

/// Methods of a `Decoder` impl that are those of the field `inner`.
macro_rules! like_inner {
    ($($method:ident),+) => { $($crate::stream::decode::like_inner!(@$method);)+ };
    (@needed) => {
        #[inline]
        fn needed(&self) -> $crate::Size {
            self.inner.needed()
        }

        #[inline]
        fn committed(&self) -> usize {
            self.inner.committed()
        }
    };
    (@is_idle) => {
        #[inline]
        fn is_idle(&self) -> bool {
            self.inner.is_idle()
        }
    };
    (@reset) => {
        #[inline]
        fn reset(&mut self) {
            self.inner.reset();
        }
    };
}
use like_inner;

/// The place in an item made of parts, so that a part's error can count from the item's start.
#[derive(Clone, Copy, Debug, Default)]
struct Place {
    used: usize,
    part_start: usize,
}

impl Place {
    #[inline]
    fn feed<D: Decoder>(
        &mut self,
        part: &mut D,
        input: &mut &[u8],
        eos: bool,
    ) -> Result<Option<D::Item>> {
        let before = input.len();
        let item = part.feed(input, eos).map_err(|error| error.in_part_at(self.part_start))?;
        self.used = self.used.saturating_add(before - input.len());
        if item.is_some() {
            self.part_start = self.used;
        }
        Ok(item)
    }
}

/// Feeds at most `limit` bytes of `input`, and says how many were used.
#[inline]
fn feed_up_to<D: Decoder>(
    decoder: &mut D,
    input: &mut &[u8],
    limit: usize,
    eos: bool,
) -> (usize, Result<Option<D::Item>>) {
    let offered = input.len().min(limit);
    let mut window = &input[..offered];
    let result = decoder.feed(&mut window, eos);
    let used = offered - window.len();
    *input = &input[used..];
    (used, result)
}

#[cold]
#[cfg_attr(on_demand, inline)]
pub(super) fn cut_short(needed: usize, available: usize) -> Error {
    Error::unexpected_end(needed, available).at(0)
}
