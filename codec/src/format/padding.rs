//! The zeros that fill an item up to the format's alignment.

use super::Format;
use crate::io::trace;
use crate::{Error, ErrorKind, Reader, Result, Writer};

/// Writes the zeros that follow `len` bytes.
#[inline(always)]
pub(crate) fn write_padding<F: Format, W: Writer>(len: usize, writer: &mut W) -> Result<()> {
    if const { F::ALIGN == 1 } {
        Ok(())
    } else {
        writer.put_prefix([0; 8], len.wrapping_neg() % F::ALIGN)
    }
}

/// Reads the zeros that follow `len` bytes.
#[inline(always)]
pub(crate) fn read_padding<'de, F: Format, R: Reader<'de>>(
    len: usize,
    reader: &mut R,
) -> Result<()> {
    if const { F::ALIGN == 1 } {
        return Ok(());
    }
    let count = len.wrapping_neg() % F::ALIGN;
    // One load and a mask, so that nothing branches on the count.
    if const { cfg!(shortcuts) && !R::IS_TRACED }
        && let Some(&bytes) = reader.window().first_chunk()
        && u64::from_le_bytes(bytes) & ((1 << (8 * count)) - 1) == 0
    {
        reader.advance(count);
        return Ok(());
    }
    reader.with_local(|reader| read_zeros(count, reader))
}

/// Reads `count` bytes of padding, which must be zero unless the codec is lenient.
#[inline(never)]
pub(crate) fn read_zeros<'de, R: Reader<'de>>(count: usize, reader: &mut R) -> Result<()> {
    let (start, is_lenient) = (reader.position(), reader.state().scope.settings.lenient_padding);
    let padding = reader.read_bytes(count)?;
    if !is_lenient && let Some(index) = padding.iter().position(|&byte| byte != 0) {
        let template = "a padding byte is {}, not 0; lenient_padding accepts that";
        return Err(Error::figures(ErrorKind::InvalidPadding, template, padding[index].into(), 0)
            .at(start + index));
    }
    trace!(reader, start, "padding");
    Ok(())
}
