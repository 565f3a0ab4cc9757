use core::marker::PhantomData;

use super::{DecodeKeyWith, KeyWith, LookupWith, Plain};
use crate::Result;
use crate::adapter::Length;
use crate::key::{Decoder, Describer, KeyWriter};
use crate::limits::{LenBounds, Unit};

/// Allows at most `N` elements, or bytes of text before escaping, and leaves the bytes to `A`.
pub struct MaxLen<const N: usize, A = Plain>(PhantomData<A>);

#[inline]
fn check<T: Length + ?Sized>(value: &T, max: usize, offset: usize) -> Result<()> {
    let unit = if T::IS_TEXT { Unit::Bytes } else { Unit::Elements };
    value.length().map_or(Ok(()), |len| LenBounds { min: 0, max }.check(len, unit, offset))
}

impl<const N: usize, A: KeyWith<T>, T: Length + ?Sized> KeyWith<T> for MaxLen<N, A> {
    const FIXED_LEN: Option<usize> = A::FIXED_LEN;
    const IS_DESCENDING: bool = A::IS_DESCENDING;

    #[inline]
    fn encode<W: KeyWriter>(value: &T, writer: &mut W) -> Result<()> {
        check(value, N, writer.position())?;
        A::encode(value, writer)
    }

    fn describe(describer: &mut Describer<'_>) {
        A::describe(describer);
    }
}

impl<'de, const N: usize, A: DecodeKeyWith<'de, T>, T: Length> DecodeKeyWith<'de, T>
    for MaxLen<N, A>
{
    #[inline]
    fn decode(decoder: &mut Decoder<'de>) -> Result<T> {
        let (start, value) = (decoder.position(), A::decode(decoder)?);
        check(&value, N, start).map(|()| value)
    }
}

impl<const N: usize, A: LookupWith<T, Q>, T, Q: Length + ?Sized> LookupWith<T, Q> for MaxLen<N, A> {
    #[inline]
    fn encode_lookup<W: KeyWriter>(lookup: &Q, writer: &mut W) -> Result<()> {
        check(lookup, N, writer.position())?;
        A::encode_lookup(lookup, writer)
    }
}
