//! Writing straight into the memory of a `BufMut`.

use bytes::BufMut;

use crate::Result;
use crate::io::{Buffer, Scope, write_to_uninit};

/// Appends what `write` writes, if it fits the buffer's next chunk, and returns its length.
#[inline]
pub(super) fn write_to_chunk(
    buffer: &mut (impl BufMut + ?Sized),
    scope: Scope<'_>,
    write: impl FnOnce(&mut Buffer<'_, false>) -> Result<()>,
) -> Result<usize> {
    // SAFETY: the chunk must not be read before it is written, nor be given uninitialised bytes.
    // `write_to_uninit` does neither.
    let chunk = unsafe { buffer.chunk_mut().as_uninit_slice_mut() };
    let len = write_to_uninit(chunk, scope, write)?.len();
    // SAFETY: the first `len` bytes of the chunk have just been initialised.
    unsafe { buffer.advance_mut(len) };
    Ok(len)
}
