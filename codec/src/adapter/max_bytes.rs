use core::marker::PhantomData;

use super::limit::{known, required};
use super::{Constant, DecodeWith, EncodeWith, Limit, MaxSizeWith, Plain};
use crate::format::Format;
use crate::io::Fence;
use crate::{Reader, Result, Size, Writer};

/// Allows what `A` writes to take at most `Max` bytes, on encode and on decode.
pub struct MaxBytes<Max, A = Plain>(PhantomData<(Max, A)>);

impl<Max: Limit, A: EncodeWith<T, F>, T: ?Sized, F: Format> EncodeWith<T, F> for MaxBytes<Max, A> {
    #[inline]
    fn encode<W: Writer>(value: &T, writer: &mut W) -> Result<()> {
        let start = writer.position();
        let fence = Fence::max_bytes(start, known::<Max>(writer.scope()).unwrap_or(usize::MAX));
        A::encode(value, writer)?;
        if writer.position() > fence.end() {
            return Err(fence.crossed(writer.position()).at(start));
        }
        Ok(())
    }
}

#[inline]
fn fence<'de, Max: Limit, R: Reader<'de>>(reader: &R) -> Result<Fence> {
    let start = reader.position();
    Ok(Fence::max_bytes(start, required::<Max>(&reader.state().scope, start)?))
}

impl<'de, Max: Limit, A: DecodeWith<'de, T, F>, T, F: Format> DecodeWith<'de, T, F>
    for MaxBytes<Max, A>
{
    const SIZE: Size = A::SIZE;

    #[inline]
    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<T> {
        reader.fenced(fence::<Max, R>(reader)?, A::decode)
    }

    #[inline]
    fn decode_into<R: Reader<'de>>(value: &mut T, reader: &mut R) -> Result<()> {
        reader.fenced(fence::<Max, R>(reader)?, |reader| A::decode_into(value, reader))
    }
}

impl<Max: Constant, A, T: ?Sized, F: Format> MaxSizeWith<T, F> for MaxBytes<Max, A> {
    const MAX_SIZE: usize = Max::VALUE;
}
