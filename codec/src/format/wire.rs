//! Lengths, padding, flags and byte strings: the pieces that impls are built from.

pub(crate) use super::padding::{read_padding, read_zeros, write_padding};
use super::scalar::{LengthPrefix, Role, Scalar, Wire};
use super::{Format, IntLayout};
use crate::error::attempt;
use crate::io::{Scope, trace, write_to_slice};
use crate::limits::{LenBounds, Settings, Unit, saturate};
use crate::raw::SHORT;
use crate::{Error, ErrorKind, Reader, Result, Size, Writer};

/// Writes the count in front of a collection, or fails if format `F` cannot hold it.
#[inline(always)]
pub fn write_len<F: Format, W: Writer>(len: usize, writer: &mut W) -> Result<()> {
    let max = const { F::LENGTH.mask() };
    if len as u64 > max {
        let template = "a length of {} is over the format's maximum of {}";
        return Err(Error::figures(ErrorKind::InvalidLength, template, len as u64, max));
    }
    Wire::<LengthPrefix, F>::write(len as u64, writer)
}

/// Reads the count in front of a collection.
///
/// It is only a claim: [`charge`](Reader::charge) for the elements before you reserve or read them.
#[inline(always)]
pub fn read_len<'de, F: Format, R: Reader<'de>>(reader: &mut R) -> Result<usize> {
    let start = reader.position();
    let len = saturate(attempt!(Wire::<LengthPrefix, F>::read(reader)));
    trace!(reader, start, "length {len}");
    Ok(len)
}

#[inline(always)]
pub(crate) fn read_len_within<'de, F: Format, R: Reader<'de>>(
    bounds: LenBounds,
    unit: Unit,
    reader: &mut R,
) -> Result<usize> {
    let start = reader.position();
    let len = attempt!(read_len::<F, R>(reader));
    attempt!(bounds.check(len, unit, start));
    Ok(len)
}

/// The size of anything that starts with a count.
pub(crate) const fn counted_size<F: Format>() -> Size {
    Size::at_least(Wire::<LengthPrefix, F>::SIZE.min())
}

pub(crate) const fn len_size<F: Format>(len: usize) -> usize {
    Wire::<LengthPrefix, F>::size_of(len as u64)
}

/// The size of `len` bytes with their count and padding.
pub(crate) const fn byte_string_size<F: Format>(len: usize) -> usize {
    len_size::<F>(len) + len.next_multiple_of(F::ALIGN)
}

/// Writes a count, `bytes` and their padding.
#[inline(always)]
pub(crate) fn write_byte_string<F: Format, W: Writer>(bytes: &[u8], writer: &mut W) -> Result<()> {
    write_counted_bytes::<F, W>(bytes.len(), bytes, writer)
}

/// Writes `count`, the `bytes` of that many elements, and their padding.
#[inline(always)]
pub(crate) fn write_counted_bytes<F: Format, W: Writer>(
    count: usize,
    bytes: &[u8],
    writer: &mut W,
) -> Result<()> {
    #[inline(never)]
    fn write_long<F: Format, W: Writer>(count: usize, bytes: &[u8], writer: &mut W) -> Result<()> {
        write_len::<F, W>(count, writer)?;
        writer.put_bytes(bytes)
    }

    if cfg!(not(shortcuts)) {
        attempt!(write_len::<F, W>(count, writer));
        attempt!(writer.put_bytes(bytes));
        return write_padding::<F, W>(bytes.len(), writer);
    }
    let is_written = Wire::<LengthPrefix, F>::SMALL_WIDTH.is_some_and(|width| {
        let head = match F::BYTE_ORDER.is_big() {
            true => ((count as u64) << (64 - 8 * width)).to_be_bytes(),
            false => (count as u64).to_le_bytes(),
        };
        writer.put_short(&head[..width], bytes)
    });
    if !is_written {
        writer.with_local(|writer| write_long::<F, W>(count, bytes, writer))?;
    }
    write_padding::<F, W>(bytes.len(), writer)
}

/// The count at the start of `window`, right if it is at most [`SHORT`], and as many bytes after it.
#[inline(always)]
pub(crate) fn peek_short<F: Format>(window: &[u8]) -> Option<(usize, &[u8; SHORT])> {
    if cfg!(not(shortcuts)) {
        return None;
    }
    let width = Wire::<LengthPrefix, F>::SMALL_WIDTH?;
    let (head, bytes) = window.get(..width + SHORT)?.split_last_chunk()?;
    let mut word = [0; 8];
    word[..width].copy_from_slice(head);
    let count = match F::BYTE_ORDER.is_big() {
        true => u64::from_be_bytes(word) >> (64 - 8 * width),
        false => u64::from_le_bytes(word),
    };
    Some((saturate(count), bytes))
}

/// Passes over the count that [`peek_short`] saw, `len` bytes and their padding.
#[inline(always)]
pub(crate) fn pass_short<'de, F: Format, R: Reader<'de>>(len: usize, reader: &mut R) -> Result<()> {
    reader.advance(const { len_size::<F>(0) } + len);
    read_padding::<F, R>(len, reader)
}

/// Writes what `write` writes as a byte string. That takes one pass, or two on a stream that
/// cannot hold it.
pub(crate) fn write_delimited<F: Format, W: Writer>(
    writer: &mut W,
    mut write: impl FnMut(&mut W) -> Result<()>,
) -> Result<()> {
    let mut len = 0;
    let is_written = writer.try_holding(|writer| {
        let start = writer.position();
        write_len::<F, W>(0, writer)?;
        let body = writer.position();
        write(writer)?;
        len = writer.position() - body;
        set_count::<F, W>(start, len, writer)
    })?;
    if const { W::IS_STREAM } && !is_written {
        write_len::<F, W>(len, writer)?;
        let body = writer.position();
        write(writer)?;
        same_again(len, body, writer)?;
    }
    write_padding::<F, W>(len, writer)
}

/// Fails unless the second pass over a part, from position `start`, has the first one's length.
pub(crate) fn same_again<W: Writer>(len: usize, start: usize, writer: &W) -> Result<()> {
    let again = writer.position() - start;
    if again != len {
        let template = "the value took {} bytes when it was measured, and {} when it was written";
        return Err(
            Error::figures(ErrorKind::InvalidLength, template, len as u64, again as u64).at(start)
        );
    }
    Ok(())
}

/// Replaces the count of 0 at `start`, and moves what follows it if need be.
pub(crate) fn set_count<F: Format, W: Writer>(
    start: usize,
    count: usize,
    writer: &mut W,
) -> Result<()> {
    let reserved = const { len_size::<F>(0) };
    let len = writer.position() - start - reserved;
    let mut head = [0; 32];
    let head = write_to_slice(&mut head, Scope::new(Settings::DEFAULT, None), |head| {
        write_len::<F, _>(count, head).map_err(|error| error.at(start))
    })?;
    writer.write_zeros(head.len() - reserved)?;
    writer.patch(start, |bytes| {
        if head.len() > reserved {
            bytes.copy_within(reserved..reserved + len, head.len());
        }
        bytes[..head.len()].copy_from_slice(head);
        Ok(())
    })
}

/// Runs `read` on exactly the content of a byte string.
#[inline]
pub(crate) fn read_delimited<'de, F: Format, R: Reader<'de>, T>(
    reader: &mut R,
    read: impl FnOnce(&mut R) -> Result<T>,
) -> Result<T> {
    let len = read_len::<F, R>(reader)?;
    let value = reader.framed(len, read)?;
    read_padding::<F, R>(len, reader)?;
    Ok(value)
}

/// Reads a `bool`, or with [`ErrorKind::InvalidTag`] the flag of an `Option`.
#[cfg_attr(not(for_size), inline(always))]
pub(crate) fn read_flag<'de, F: Format, R: Reader<'de>>(
    kind: ErrorKind,
    reader: &mut R,
) -> Result<bool> {
    match attempt!(Wire::<Flag<F>, F>::read(reader)) {
        flag @ (0 | 1) => Ok(flag == 1),
        other => Err(not_a_flag(kind, other, reader.position() - F::ALIGN)),
    }
}

/// As wide as a widened `u8`, so that a flag is checked only once.
struct Flag<F>(core::marker::PhantomData<F>);

impl<F: Format> Scalar for Flag<F> {
    const ROLE: Role = Role::Exactly(IntLayout::fixed(F::ALIGN as u32 * 8));
}

#[cold]
#[inline(never)]
fn not_a_flag(kind: ErrorKind, found: u64, offset: usize) -> Error {
    let template = match kind {
        ErrorKind::InvalidTag => "the flag of an Option is {}, not 0 or 1",
        _ => "a bool is {}, not 0 or 1",
    };
    Error::figures(kind, template, found, 0).at(offset)
}
