use core::marker::PhantomData;

use super::{DecodeWith, EncodeWith, MaxSizeWith, Plain};
use crate::format::Format;
use crate::format::wire::{byte_string_size, counted_size, read_delimited, write_delimited};
use crate::{Reader, Result, Size, Writer};

/// Puts the length of what `A` writes in front of it, so that it has the bytes of a `Vec<u8>`.
pub struct Delimited<A = Plain>(PhantomData<A>);

impl<A: EncodeWith<T, F>, T: ?Sized, F: Format> EncodeWith<T, F> for Delimited<A> {
    #[inline]
    fn encode<W: Writer>(value: &T, writer: &mut W) -> Result<()> {
        write_delimited::<F, W>(writer, |writer| A::encode(value, writer))
    }
}

impl<'de, A: DecodeWith<'de, T, F>, T, F: Format> DecodeWith<'de, T, F> for Delimited<A> {
    const SIZE: Size = counted_size::<F>();

    #[inline]
    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<T> {
        read_delimited::<F, R, T>(reader, A::decode)
    }

    #[inline]
    fn decode_into<R: Reader<'de>>(value: &mut T, reader: &mut R) -> Result<()> {
        read_delimited::<F, R, ()>(reader, |reader| A::decode_into(value, reader))
    }
}

impl<A: MaxSizeWith<T, F>, T: ?Sized, F: Format> MaxSizeWith<T, F> for Delimited<A> {
    const MAX_SIZE: usize = byte_string_size::<F>(A::MAX_SIZE);
}
