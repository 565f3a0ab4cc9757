use core::marker::PhantomData;

use super::{Constant, DecodeWith, EncodeWith, MaxSizeWith, Plain};
use crate::format::Format;
use crate::format::wire::read_zeros;
use crate::{Reader, Result, Size, Writer};

/// Follows what `A` writes with zeros, up to a multiple of `N` bytes counted from its start.
pub struct Pad<N, A = Plain>(PhantomData<(N, A)>);

impl<N: Constant, A> Pad<N, A> {
    const MULTIPLE: usize = {
        assert!(N::VALUE > 0, "`pad` must be at least 1");
        N::VALUE
    };

    #[inline(always)]
    fn after(len: usize) -> usize {
        (Self::MULTIPLE - len % Self::MULTIPLE) % Self::MULTIPLE
    }

    #[inline]
    fn read<'de, T, R: Reader<'de>>(
        reader: &mut R,
        read: impl FnOnce(&mut R) -> Result<T>,
    ) -> Result<T> {
        let start = reader.position();
        let value = read(reader)?;
        read_zeros(Self::after(reader.position() - start), reader)?;
        Ok(value)
    }
}

impl<N: Constant, A: EncodeWith<T, F>, T: ?Sized, F: Format> EncodeWith<T, F> for Pad<N, A> {
    #[inline]
    fn encode<W: Writer>(value: &T, writer: &mut W) -> Result<()> {
        let start = writer.position();
        A::encode(value, writer)?;
        writer.write_zeros(Self::after(writer.position() - start))
    }
}

impl<'de, N: Constant, A: DecodeWith<'de, T, F>, T, F: Format> DecodeWith<'de, T, F> for Pad<N, A> {
    const SIZE: Size = A::SIZE.padded(Self::MULTIPLE);

    #[inline]
    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<T> {
        Self::read(reader, A::decode)
    }

    #[inline]
    fn decode_into<R: Reader<'de>>(value: &mut T, reader: &mut R) -> Result<()> {
        Self::read(reader, |reader| A::decode_into(value, reader))
    }
}

impl<N: Constant, A: MaxSizeWith<T, F>, T: ?Sized, F: Format> MaxSizeWith<T, F> for Pad<N, A> {
    const MAX_SIZE: usize = A::MAX_SIZE.next_multiple_of(Self::MULTIPLE);
}
