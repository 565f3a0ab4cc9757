use core::marker::PhantomData;

use super::{DecodeKeyWith, KeyWith, LookupWith, Plain};
use crate::Result;
use crate::key::writer::descending;
use crate::key::{Decoder, Describer, KeyWriter};

/// Sorts in reverse, by inverting every byte that `A` writes.
pub struct Desc<A = Plain>(PhantomData<A>);

impl<A: KeyWith<T>, T: ?Sized> KeyWith<T> for Desc<A> {
    const FIXED_LEN: Option<usize> = A::FIXED_LEN;
    const IS_DESCENDING: bool = !A::IS_DESCENDING;

    #[inline]
    fn encode<W: KeyWriter>(value: &T, writer: &mut W) -> Result<()> {
        descending(writer, |writer| A::encode(value, writer))
    }

    fn describe(describer: &mut Describer<'_>) {
        A::describe(describer.write("desc "));
    }
}

impl<'de, A: DecodeKeyWith<'de, T>, T> DecodeKeyWith<'de, T> for Desc<A> {
    #[inline]
    fn decode(decoder: &mut Decoder<'de>) -> Result<T> {
        decoder.descending(A::decode)
    }
}

impl<A: LookupWith<T, Q>, T, Q: ?Sized> LookupWith<T, Q> for Desc<A> {
    #[inline]
    fn encode_lookup<W: KeyWriter>(lookup: &Q, writer: &mut W) -> Result<()> {
        descending(writer, |writer| A::encode_lookup(lookup, writer))
    }
}
