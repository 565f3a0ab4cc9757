use core::marker::PhantomData;

use super::{Constant, MaxSizeWith, Plain, around};
use crate::format::Format;
use crate::format::wire::read_zeros;
use crate::{Reader, Result, Writer};

/// Follows what `A` writes with zeros, up to a multiple of `N` bytes counted from its start.
pub struct Pad<N, A = Plain>(PhantomData<(N, A)>);

#[allow(clippy::extra_unused_type_parameters, reason = "`around!` passes the format to all")]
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
    pub(crate) fn write_around<F, W: Writer>(
        writer: &mut W,
        write: impl FnOnce(&mut W) -> Result<()>,
    ) -> Result<()> {
        let start = writer.position();
        write(writer)?;
        writer.write_zeros(Self::after(writer.position() - start))
    }

    #[inline]
    pub(crate) fn read_around<'de, T, F, R: Reader<'de>>(
        reader: &mut R,
        read: impl FnOnce(&mut R) -> Result<T>,
    ) -> Result<T> {
        let start = reader.position();
        let value = read(reader)?;
        let count = Self::after(reader.position() - start);
        if count > 0 {
            reader.with_local(|reader| read_zeros(count, reader))?;
        }
        Ok(value)
    }
}

around!(Pad<N: Constant>, A::SIZE.padded(Self::MULTIPLE));

impl<N: Constant, A: MaxSizeWith<T, F>, T: ?Sized, F: Format> MaxSizeWith<T, F> for Pad<N, A> {
    const MAX_SIZE: usize = A::MAX_SIZE.next_multiple_of(Self::MULTIPLE);
}
