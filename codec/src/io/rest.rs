//! All that is left of the enclosing frame, or else of the input.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::Reader;
#[cfg(feature = "alloc")]
use super::{Fence, HeldReader};
#[cfg(feature = "alloc")]
use crate::Result;

/// How many bytes that is. A stream does not know, outside a frame.
#[inline]
pub(crate) fn bytes_left<'de, R: Reader<'de>>(reader: &R) -> Option<usize> {
    let (fence, position) = (reader.state().fence.get(), reader.position());
    match fence.content_end() {
        Some(end) => Some(end.saturating_sub(position)),
        None if R::IS_STREAM => None,
        None => Some(reader.window().len()),
    }
}

/// Reads a stream to its end, and runs `read` on what it had, with the number of those bytes.
#[cfg(feature = "alloc")]
pub(crate) fn with_all_held<'de, R: Reader<'de>, T>(
    reader: &mut R,
    read: impl FnOnce(&mut HeldReader<'_>, usize) -> Result<T>,
) -> Result<T> {
    let start = reader.position();
    // A value may fill its `max_bytes`, and only a look past them tells whether it ends there.
    let fence = reader.state().fence.replace(Fence::max_bytes(0, usize::MAX));
    let held = read_to_end(reader, fence);
    let state = reader.state();
    state.fence.set(fence.with_content_end(reader.position()));
    let result = held.and_then(|held| read(&mut HeldReader::new(&held, start, state), held.len()));
    state.fence.set(fence);
    result
}

#[cfg(feature = "alloc")]
fn read_to_end<'de, R: Reader<'de>>(reader: &mut R, fence: Fence) -> Result<Vec<u8>> {
    let (start, mut held) = (reader.position(), Vec::new());
    loop {
        match reader.take_array() {
            Ok([byte]) => held.push(byte),
            Err(error) if error.kind() == crate::ErrorKind::UnexpectedEnd => return Ok(held),
            Err(error) => return Err(error),
        }
        held.extend_from_slice(reader.window());
        reader.advance(reader.window().len());
        if reader.position() > fence.end() {
            return Err(fence.crossed(reader.position()).at(start));
        }
        reader.state().allow_scratch(held.len(), start)?;
    }
}
