//! Reading bytes that outlive the decode.

use alloc::vec::Vec;

use super::Source;
use crate::{Reader, Result, raw};

/// Copies the next `len` bytes, at the cost of the `max_alloc` budget.
pub(crate) fn read_to_keep<'de, R: Source<'de>>(reader: &mut R, len: usize) -> Result<Vec<u8>> {
    // A stream's default budget grows only as its bytes arrive.
    let is_early = !R::IS_STREAM || reader.state().scope.settings.max_alloc.is_some();
    reader.claim(len)?;
    reader.charge(if is_early { len } else { 0 })?;
    let bytes = reader.read_bytes(len)?;
    let mut kept = raw::with_capacity(len)?;
    kept.extend_from_slice(bytes);
    reader.charge(if is_early { 0 } else { len })?;
    Ok(kept)
}
