//! Reading bytes that outlive the decode.

use alloc::vec::Vec;

use super::Source;
use crate::{Reader, Result, raw};

/// Copies the next `len` bytes, at the cost of the `max_alloc` budget.
pub(crate) fn read_to_keep<'de, R: Source<'de>>(reader: &mut R, len: usize) -> Result<Vec<u8>> {
    reader.paying(len, len, |reader| {
        let bytes = reader.read_bytes(len)?;
        let mut kept = raw::with_capacity(len)?;
        kept.extend_from_slice(bytes);
        Ok(kept)
    })
}
