//! Temporary memory of a size that is known only at run time, with or without an allocator.

use crate::{Error, ErrorKind, Result};

/// The most that goes on the stack where there is a heap.
#[cfg(feature = "alloc")]
const STACK_LIMIT: usize = 1024;

/// Runs `work` on `len` zero bytes, which serve to decode a `T`.
///
/// Without an allocator they lie on the stack, and may not be far more than a `T` itself takes.
#[inline]
pub(crate) fn with_scratch<T>(len: usize, work: impl FnOnce(&mut [u8]) -> Result<T>) -> Result<T> {
    #[cfg(feature = "alloc")]
    if len > STACK_LIMIT {
        let mut bytes = crate::raw::with_capacity(len)?;
        bytes.resize(len, 0);
        return work(&mut bytes);
    }
    let (mut work, mut result) = (Some(work), None);
    if len <= size_of::<T>().saturating_mul(16).saturating_add(1024) {
        on_stack(len, &mut |bytes| result = work.take().map(|work| work(bytes)));
    }
    result.unwrap_or_else(|| {
        let template = "{} bytes are too many for the stack; turn on the feature `alloc`";
        Err(Error::figures(ErrorKind::MaxAlloc, template, len as u64, 0))
    })
}

/// Takes a frame of at most twice `len`, or does nothing if none is large enough.
fn on_stack(len: usize, work: &mut dyn FnMut(&mut [u8])) {
    #[inline(never)]
    fn frame<const SIZE: usize>(len: usize, work: &mut dyn FnMut(&mut [u8])) {
        work(&mut [0; SIZE][..len]);
    }

    macro_rules! frames {
        ($($power:literal)*) => {$(
            if len <= 1 << $power {
                return frame::<{ 1 << $power }>(len, work);
            }
        )*};
    }
    frames!(6 7 8 9 10);
    #[cfg(not(feature = "alloc"))]
    frames!(11 12 13 14);
    #[cfg(not(any(feature = "alloc", target_pointer_width = "16")))]
    frames!(15 16 17 18 19 20);
}
