//! Ready-made encoders, and the types that the combinators of [`Encoder`] return.

mod bound;
#[cfg(feature = "alloc")]
mod buffered;
mod convert;
pub(super) mod encoder;
mod plain;
mod series;

pub use bound::{Length, MaxBytes, Slice};
#[cfg(feature = "alloc")]
pub use buffered::{Frames, PreEncode, Value, framed, frames, value};
pub use convert::{Last, MapErr, MapFrom, Optional, TryMapFrom};
pub use plain::{Be, Bytes, Le, Utf8, be, bytes, le, u8, utf8};
pub use series::{Chain, Repeat, Tuple, WithPrefix, tuple};

use super::Encoder;
use crate::{Error, ErrorKind, Result};

/// Methods of an `Encoder` impl that are those of the field `inner`.
macro_rules! like_inner {
    ($($method:ident),+) => { $($crate::stream::encode::like_inner!(@$method);)+ };
    (@fill) => {
        #[inline]
        fn fill(&mut self, buffer: &mut [u8]) -> $crate::Result<usize> {
            self.inner.fill(buffer)
        }
    };
    (@remaining) => {
        #[inline]
        fn remaining(&self) -> $crate::Size {
            self.inner.remaining()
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

#[inline]
fn check_idle(encoder: &impl Encoder) -> Result<()> {
    if encoder.is_idle() { Ok(()) } else { Err(busy()) }
}

#[cold]
#[cfg_attr(on_demand, inline)]
fn busy() -> Error {
    Error::new(ErrorKind::Unsupported, "the encoder has not finished the item before this one")
}

/// Copies what fits of `bytes` from `done` on, and counts it.
#[inline]
fn copy_out(bytes: &[u8], done: &mut usize, buffer: &mut [u8]) -> usize {
    let rest = bytes.get(*done..).unwrap_or_default();
    let len = rest.len().min(buffer.len());
    buffer[..len].copy_from_slice(&rest[..len]);
    *done += len;
    len
}
