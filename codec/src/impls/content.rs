//! Text and lists without their count: what their impls of the hidden `content` items share.

use super::sequence::write_run;
use crate::adapter::{DecodeWith, EncodeWith};
use crate::format::Format;
use crate::io::trace;
use crate::limits::{LenBounds, Unit, levels_of};
use crate::traits::{Content, End, Extent};
use crate::{Error, ErrorKind, Reader, Result, Writer};

/// The content of a list whose elements are packed bytes or not.
pub(crate) const fn of_list(is_byte: bool) -> Content {
    if is_byte { Content::Bytes } else { Content::Elements }
}

#[inline(always)]
pub(crate) fn write_bytes<W: Writer>(bytes: &[u8], end: End, writer: &mut W) -> Result<()> {
    if let End::Terminator(terminator) = end
        && let Some(index) = bytes.iter().position(|&byte| byte == terminator)
    {
        let template = "byte {} is the terminator, so the value would end there";
        let error = Error::figures(ErrorKind::InvalidValue, template, index as u64, 0);
        return Err(error.at(writer.position() + index));
    }
    writer.write_bytes(bytes)
}

#[inline]
pub(crate) fn write_items<A: EncodeWith<T, F>, T, F: Format, W: Writer>(
    items: &[T],
    end: End,
    writer: &mut W,
) -> Result<()> {
    let start = writer.position();
    match A::RAW.verbatim(items) {
        Some(bytes) if const { A::RAW.is_byte() } => return write_bytes(bytes, end, writer),
        _ if items.is_empty() => return Ok(()),
        _ => writer.descend(const { levels_of::<T>() }, |writer| {
            write_run::<A, T, F, W>(items, 0, writer)
        })?,
    }
    if end == End::Size && writer.position() - start < items.len() {
        let message = "the elements have no bytes, so their number would be lost";
        return Err(Error::new(ErrorKind::InvalidLength, message).at(start));
    }
    Ok(())
}

/// The number of bytes up to the end of `extent`, which a slice can tell without reading them.
#[inline(always)]
fn measure<'de, R: Reader<'de>>(
    reader: &R,
    extent: Extent,
    bounds: LenBounds,
    unit: Unit,
) -> Result<usize> {
    let len = match extent {
        Extent::Count(len) | Extent::Size(len) => len,
        Extent::Until(terminator) => {
            let window = reader.window();
            let searched = &window[..window.len().min(bounds.max.saturating_add(1))];
            match searched.iter().position(|&byte| byte == terminator) {
                Some(len) => len,
                None if searched.len() > bounds.max => searched.len(),
                None => {
                    return Err(no_terminator(reader.claim(searched.len() + 1), reader.position()));
                }
            }
        }
    };
    bounds.check(len, unit, reader.position())?;
    Ok(len)
}

/// Restates the failure to read one more byte of the value at `start`.
#[cold]
fn no_terminator<T>(failure: Result<T>, start: usize) -> Error {
    let error = match failure.map_err(|error| (error.needed(), error)) {
        Err((Some(needed), _)) => {
            let template =
                "no terminator: the value needs at least {} bytes, but the input ends after {}";
            Error::figures(ErrorKind::UnexpectedEnd, template, needed as u64, needed as u64 - 1)
        }
        Err((_, error)) if error.kind() != ErrorKind::InvalidLength => error,
        _ => Error::new(ErrorKind::InvalidLength, "no terminator within the stated length"),
    };
    error.at(start)
}

#[inline(always)]
fn pass_terminator<'de, R: Reader<'de>>(reader: &mut R, extent: Extent) -> Result<()> {
    if let Extent::Until(_) = extent {
        reader.take_array::<1>()?;
        trace!(reader, reader.position() - 1, "terminator");
    }
    Ok(())
}

#[inline(always)]
fn note<'de, R: Reader<'de>>(reader: &R, bytes: &[u8], unit: Unit) {
    match unit {
        _ if !R::IS_TRACED => {}
        Unit::Bytes => trace!(
            reader,
            reader.position() - bytes.len(),
            "{:?}",
            str::from_utf8(bytes).unwrap_or("not UTF-8")
        ),
        _ => trace!(reader, reader.position() - bytes.len(), "{} bytes", bytes.len()),
    }
}

/// Lends the bytes up to the end of `extent`.
#[inline(always)]
pub(crate) fn borrow_bytes<'de, R: Reader<'de>>(
    reader: &mut R,
    extent: Extent,
    bounds: LenBounds,
    unit: Unit,
) -> Result<&'de [u8]> {
    let len = if R::IS_STREAM { 0 } else { measure(reader, extent, bounds, unit)? };
    let bytes = reader.borrow_bytes(len)?;
    note(reader, bytes, unit);
    pass_terminator(reader, extent)?;
    Ok(bytes)
}

/// Hands the bytes up to the end of `extent` to `keep`. If `ALLOCATES`, they are charged.
#[cfg_attr(not(feature = "alloc"), allow(dead_code, reason = "only inline types use it then"))]
#[inline(always)]
pub(crate) fn read_bytes<'de, const ALLOCATES: bool, R: Reader<'de>, T>(
    reader: &mut R,
    extent: Extent,
    bounds: LenBounds,
    unit: Unit,
    keep: impl FnOnce(&[u8]) -> Result<T>,
) -> Result<T> {
    #[cfg(feature = "alloc")]
    if const { R::IS_STREAM }
        && let Extent::Until(terminator) = extent
    {
        let start = reader.position();
        let bytes = gather(reader, terminator, bounds, unit)?;
        reader.state().charge(if ALLOCATES { bytes.len() } else { 0 }, start)?;
        return keep(&bytes);
    }
    let len = measure(reader, extent, bounds, unit)?;
    let value = reader.paying(len, if ALLOCATES { len } else { 0 }, |reader| {
        if !R::IS_TRACED {
            return keep(reader.read_bytes(len)?);
        }
        let bytes = reader.borrow_bytes(len)?;
        note(reader, bytes, unit);
        keep(bytes)
    })?;
    pass_terminator(reader, extent)?;
    Ok(value)
}

/// Reads a stream up to `terminator`, and nothing past it.
#[cfg(feature = "alloc")]
fn gather<'de, R: Reader<'de>>(
    reader: &mut R,
    terminator: u8,
    bounds: LenBounds,
    unit: Unit,
) -> Result<alloc::vec::Vec<u8>> {
    let (start, mut bytes) = (reader.position(), alloc::vec::Vec::new());
    while bytes.len() <= bounds.max {
        match reader.take_array() {
            Ok([byte]) if byte == terminator => break,
            Ok([byte]) => bytes.push(byte),
            failure => return Err(no_terminator(failure, start)),
        }
        reader.state().allow_scratch(bytes.len(), start)?;
    }
    bounds.check(bytes.len(), unit, start)?;
    Ok(bytes)
}

/// The number of elements in `extent`, if it is known before they are read.
#[cfg_attr(not(feature = "alloc"), allow(dead_code, reason = "only inline types use it then"))]
#[inline(always)]
pub(crate) fn known_count<'de, A: DecodeWith<'de, T, F>, T, F: Format>(
    extent: Extent,
) -> Option<usize> {
    match (extent, const { A::SIZE.fixed() }) {
        (Extent::Count(count), _) => Some(count),
        (Extent::Size(0), _) => Some(0),
        (Extent::Size(size), Some(each @ 1..)) if size.is_multiple_of(each) => Some(size / each),
        _ => None,
    }
}

/// Reads elements one by one up to the end of `extent`, and hands each to `keep`.
#[cfg_attr(not(feature = "alloc"), allow(dead_code, reason = "only inline types use it then"))]
pub(crate) fn read_each<'de, A: DecodeWith<'de, T, F>, T, F: Format, R: Reader<'de>>(
    reader: &mut R,
    extent: Extent,
    bounds: LenBounds,
    mut keep: impl FnMut(T, &mut R) -> Result<()>,
) -> Result<()> {
    let (start, known) = (reader.position(), known_count::<A, T, F>(extent));
    let end = if let Extent::Size(size) = extent { start.saturating_add(size) } else { start };
    known.map_or(Ok(()), |count| bounds.check(count, Unit::Elements, start))?;
    let mut count = 0;
    while known.map_or(reader.position() < end, |known| count < known) {
        if count == bounds.max {
            return bounds.check(count + 1, Unit::Elements, start);
        }
        let before = reader.position();
        let item = reader
            .descend(const { levels_of::<T>() }, |reader| reader.element(count, A::decode))?;
        if known.is_none() && reader.position() == before {
            let message = "the element has no bytes, so the list would never end";
            return Err(Error::new(ErrorKind::InvalidLength, message).at(before).in_element(count));
        }
        keep(item, reader)?;
        count += 1;
    }
    bounds.check(count, Unit::Elements, start)
}
