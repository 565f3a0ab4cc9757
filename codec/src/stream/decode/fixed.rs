//! Decoders of a fixed number of bytes.

use super::cut_short;
use crate::stream::{Decoder, Number};
use crate::{Result, Size};

/// Decodes one byte.
pub fn u8() -> Be<u8> {
    be()
}

/// Decodes a big-endian number.
pub fn be<T: Number>() -> Be<T> {
    Be(Gather { bytes: T::Bytes::default(), filled: 0 })
}

/// Decodes a little-endian number.
pub fn le<T: Number>() -> Le<T> {
    Le(Gather { bytes: T::Bytes::default(), filled: 0 })
}

/// Decodes `N` bytes.
pub fn array<const N: usize>() -> Array<N> {
    Array(Gather { bytes: [0; N], filled: 0 })
}

/// The decoder of [`be`].
#[derive(Clone, Debug)]
pub struct Be<T: Number>(Gather<T::Bytes>);

/// The decoder of [`le`].
#[derive(Clone, Debug)]
pub struct Le<T: Number>(Gather<T::Bytes>);

/// The decoder of [`array`](fn@array).
#[derive(Clone, Debug)]
pub struct Array<const N: usize>(Gather<[u8; N]>);

#[derive(Clone, Debug)]
struct Gather<B> {
    bytes: B,
    filled: usize,
}

impl<B: AsMut<[u8]> + Copy> Gather<B> {
    #[inline]
    fn feed(&mut self, input: &mut &[u8], eos: bool) -> Result<Option<B>> {
        if self.filled == 0
            && let Some(whole) = input.split_off(..size_of::<B>())
        {
            let mut bytes = self.bytes;
            bytes.as_mut().copy_from_slice(whole);
            return Ok(Some(bytes));
        }
        Ok(gather(self.bytes.as_mut(), &mut self.filled, input, eos)?.then_some(self.bytes))
    }
}

/// Adds to the first `filled` of `bytes`, and says whether all are there.
#[cfg_attr(on_demand, inline)]
fn gather(bytes: &mut [u8], filled: &mut usize, input: &mut &[u8], eos: bool) -> Result<bool> {
    let start = core::mem::take(filled);
    let (piece, rest) = input.split_at(input.len().min(bytes.len() - start));
    let end = start + piece.len();
    bytes[start..end].copy_from_slice(piece);
    *input = rest;
    if end == bytes.len() {
        return Ok(true);
    }
    if eos {
        return Err(cut_short(bytes.len(), end));
    }
    *filled = end;
    Ok(false)
}

macro_rules! decoder {
    ([$($generics:tt)*] $decoder:ty, $item:ty, $from_bytes:expr) => {
        impl<$($generics)*> Decoder for $decoder {
            type Item = $item;

            #[inline]
            fn feed(&mut self, input: &mut &[u8], eos: bool) -> Result<Option<$item>> {
                Ok(self.0.feed(input, eos)?.map($from_bytes))
            }

            #[inline]
            fn needed(&self) -> Size {
                Size::exactly(size_of::<$item>() - self.0.filled)
            }

            #[inline]
            fn is_idle(&self) -> bool {
                self.0.filled == 0
            }

            #[inline]
            fn reset(&mut self) {
                self.0.filled = 0;
            }
        }
    };
}
decoder!([T: Number] Be<T>, T, |bytes| T::from_bytes(bytes, true));
decoder!([T: Number] Le<T>, T, |bytes| T::from_bytes(bytes, false));
decoder!([const N: usize] Array<N>, [u8; N], core::convert::identity);
