//! Runs of elements: what arrays, slices and collections share.
//!
//! A run of `u8` is packed and then padded. Any other run is its elements, one after another.

use crate::adapter::{DecodeWith, EncodeWith, MaxSizeWith};
use crate::format::wire::{read_padding, write_padding};
use crate::format::{Format, write_len};
use crate::io::trace;
use crate::limits::levels_of;
use crate::raw::{self, Filled, Slot};
use crate::{Reader, Result, Writer};

/// The [`MaxSizeByLen::ELEMENT`](crate::adapter::MaxSizeByLen::ELEMENT) of a run.
pub(crate) const fn element_size<A: MaxSizeWith<T, F>, T, F: Format>() -> Option<usize> {
    if A::IS_BYTE { None } else { Some(A::MAX_SIZE) }
}

/// Writes `items`, the first of which has index `first`, without count or padding.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn write_run<A: EncodeWith<T, F>, T, F: Format, W: Writer>(
    items: &[T],
    first: usize,
    writer: &mut W,
) -> Result<()> {
    if const { A::RAW.is_plain() }
        && let Some((bytes, words)) = A::RAW.view(items)
    {
        return writer.put_words(bytes, words);
    }
    writer.with_local(|writer| {
        for (index, item) in items.iter().enumerate() {
            if let Err(error) = A::encode(item, writer) {
                return Err(error.in_element(first + index));
            }
        }
        Ok(())
    })
}

/// Writes the count and padding of a collection of `len` elements around what `write` writes.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn write_counted<A: EncodeWith<T, F>, T, F: Format, W: Writer>(
    len: usize,
    writer: &mut W,
    write: impl FnOnce(&mut W) -> Result<()>,
) -> Result<()> {
    write_len::<F, W>(len, writer)?;
    if const { A::RAW.is_byte() } {
        write(writer)?;
        write_padding::<F, W>(len, writer)
    } else if len == 0 {
        Ok(())
    } else {
        writer.descend(const { levels_of::<T>() }, write)
    }
}

/// Writes a collection that is not one slice.
#[cfg(feature = "alloc")]
pub(crate) fn write_each<'a, A: EncodeWith<T, F>, T: 'a, F: Format, W: Writer>(
    items: impl ExactSizeIterator<Item = &'a T>,
    writer: &mut W,
) -> Result<()> {
    write_counted::<A, T, F, W>(items.len(), writer, |writer| {
        let mut items = items.enumerate();
        items.try_for_each(|(index, item)| {
            write_run::<A, T, F, W>(core::slice::from_ref(item), index, writer)
        })
    })
}

/// Reads `len` packed bytes and their padding, and hands the bytes to `keep`.
#[inline(always)]
pub(crate) fn read_packed<'de, F: Format, R: Reader<'de>, T>(
    len: usize,
    reader: &mut R,
    keep: impl FnOnce(&[u8]) -> T,
) -> Result<T> {
    let start = reader.position();
    let value = keep(reader.read_bytes(len)?);
    trace!(reader, start, "{len} bytes");
    read_padding::<F, R>(len, reader)?;
    Ok(value)
}

/// Reads a plain value with one check and one copy, unless its parts must speak for themselves.
#[inline(always)]
pub fn read_plain<'de, T, R: Reader<'de>>(
    proof: raw::Raw<T, raw::In>,
    reader: &mut R,
) -> Option<T> {
    let value = proof.accept(reader.window(), 1).filter(|_| !R::IS_TRACED)?.into_value();
    reader.advance(size_of::<T>());
    Some(value)
}

/// Copies one plain value if all its bytes are at hand and acceptable. Otherwise it reads nothing
/// and gives the slot back, so that the slow path can say where the fault is.
#[inline(always)]
pub(crate) fn copy_plain<'de, 's, T, R: Reader<'de>>(
    proof: raw::Raw<T, raw::In>,
    slot: Slot<'s, T>,
    reader: &mut R,
) -> Result<Filled<'s, T>, Slot<'s, T>> {
    match proof.accept(reader.window(), 1) {
        Some(value) if !R::IS_TRACED => {
            let filled = value.fill(slot);
            reader.advance(size_of::<T>());
            Ok(filled)
        }
        _ => Err(slot),
    }
}

/// Reads one element into its place. A small one is faster by value.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn read_into_slot<'de, 's, A: DecodeWith<'de, T, F>, T, F: Format, R: Reader<'de>>(
    slot: Slot<'s, T>,
    reader: &mut R,
) -> Result<Filled<'s, T>> {
    if const { size_of::<T>() > if cfg!(shortcuts) { 128 } else { 1024 } } {
        A::decode_in_place(slot, reader)
    } else {
        read_small::<A, T, F, R>(slot, reader)
    }
}

/// A function of its own, so that an unoptimised build has no room for a large `T` in the caller.
#[cfg_attr(not(debug_assertions), inline(always))]
fn read_small<'de, 's, A: DecodeWith<'de, T, F>, T, F: Format, R: Reader<'de>>(
    slot: Slot<'s, T>,
    reader: &mut R,
) -> Result<Filled<'s, T>> {
    match A::decode(reader) {
        Ok(value) => Ok(slot.write(value)),
        Err(error) => Err(error),
    }
}
