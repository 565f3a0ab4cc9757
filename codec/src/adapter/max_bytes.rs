use core::marker::PhantomData;

use super::limit::{known, required};
use super::{Constant, Limit, MaxSizeWith, Plain, around};
use crate::format::Format;
use crate::io::Fence;
use crate::{Reader, Result, Writer};

/// Allows what `A` writes to take at most `Max` bytes, on encode and on decode.
pub struct MaxBytes<Max, A = Plain>(PhantomData<(Max, A)>);

#[allow(clippy::extra_unused_type_parameters, reason = "`around!` passes the format to all")]
impl<Max: Limit, A> MaxBytes<Max, A> {
    #[inline]
    pub(crate) fn write_around<F, W: Writer>(
        writer: &mut W,
        write: impl FnOnce(&mut W) -> Result<()>,
    ) -> Result<()> {
        let start = writer.position();
        let fence = Fence::max_bytes(start, known::<Max>(writer.scope()).unwrap_or(usize::MAX));
        write(writer)?;
        if writer.position() > fence.end() {
            return Err(fence.crossed(writer.position()).at(start));
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn read_around<'de, T, F, R: Reader<'de>>(
        reader: &mut R,
        read: impl FnOnce(&mut R) -> Result<T>,
    ) -> Result<T> {
        let start = reader.position();
        reader.fenced(Fence::max_bytes(start, required::<Max>(&reader.state().scope, start)?), read)
    }
}

around!(MaxBytes<Max: Limit>, A::SIZE);

impl<Max: Constant, A, T: ?Sized, F: Format> MaxSizeWith<T, F> for MaxBytes<Max, A> {
    const MAX_SIZE: usize = Max::VALUE;
}
