//! `str`, `String` and `char`.

#[cfg(feature = "alloc")]
use alloc::string::String;
use core::fmt;
use core::hint::cold_path;

use super::content;
use crate::adapter::{Length, MaxSizeByLen, Plain, decode_afresh, decode_content_afresh};
use crate::format::scalar::Wire;
use crate::format::wire::{
    byte_string_size, counted_size, pass_short, peek_short, read_len_within, read_padding,
    write_byte_string, write_delimited, write_padding,
};
use crate::format::{CharLayout, Format};
use crate::io::trace;
use crate::limits::{LenBounds, Unit};
use crate::raw::ShortText;
use crate::traits::{Content, End};
use crate::{Decode, Encode, Error, ErrorKind, MaxSize, Reader, Result, Size, Writer, raw};

/// `bytes`, which start at position `start`, as text.
#[inline(always)]
fn validate(bytes: &[u8], start: usize) -> Result<&str> {
    raw::as_str(bytes, bytes.len()).map_err(|valid| invalid_utf8(start + valid))
}

#[cold]
#[inline(never)]
pub(crate) fn invalid_utf8(offset: usize) -> Error {
    Error::new(ErrorKind::InvalidUtf8, "the text is not UTF-8").at(offset)
}

/// The text at the start of `window` and the size of its count, if it is short, ASCII and within
/// `bounds`. Most is, so all else is read out of line.
#[inline(always)]
pub(crate) fn peek_text<'a, 'de, F: Format, R: Reader<'de>>(
    window: &'a [u8],
    bounds: LenBounds,
) -> Option<ShortText<'a>> {
    let (len, bytes) = peek_short::<F>(window)?;
    ShortText::new(len, bytes).filter(|_| !R::IS_TRACED && bounds.allow(len))
}

/// Reads text and hands it to `keep`. If `ALLOCATES`, its length is charged.
#[inline(always)]
pub(crate) fn read_text<'de, const ALLOCATES: bool, F: Format, R: Reader<'de>, T>(
    reader: &mut R,
    bounds: LenBounds,
    keep: impl FnOnce(&str) -> Result<T>,
) -> Result<T> {
    let len = read_len_within::<F, R>(bounds, Unit::Bytes, reader)?;
    let start = reader.position();
    let value = reader.paying(len, if ALLOCATES { len } else { 0 }, |reader| {
        if !R::IS_TRACED {
            return keep(validate(reader.read_bytes(len)?, start)?);
        }
        let text = validate(reader.borrow_bytes(len)?, start)?;
        trace!(reader, start, "{text:?}");
        keep(text)
    })?;
    read_padding::<F, R>(len, reader)?;
    Ok(value)
}

/// [`read_text`] for text without its count.
#[cfg_attr(not(feature = "alloc"), allow(dead_code, reason = "only inline types use it then"))]
#[inline(always)]
pub(crate) fn read_text_content<'de, const ALLOCATES: bool, R: Reader<'de>, T>(
    reader: &mut R,
    extent: crate::traits::Extent,
    bounds: LenBounds,
    keep: impl FnOnce(&str) -> Result<T>,
) -> Result<T> {
    let start = reader.position();
    content::read_bytes::<ALLOCATES, R, T>(reader, extent, bounds, Unit::Bytes, |bytes| {
        keep(validate(bytes, start)?)
    })
}

impl<F: Format> Encode<F> for str {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
        write_byte_string::<F, W>(self.as_bytes(), writer)
    }

    const CONTENT: Content = Content::Bytes;

    #[inline]
    fn encode_content<W: Writer>(text: &Self, end: End, writer: &mut W) -> Result<()> {
        content::write_bytes(text.as_bytes(), end, writer)
    }
}

/// It is written as it is formatted, with no allocation.
impl<F: Format> Encode<F> for fmt::Arguments<'_> {
    fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
        struct Pieces<'w, W>(&'w mut W, Result<()>);

        impl<W: Writer> fmt::Write for Pieces<'_, W> {
            fn write_str(&mut self, piece: &str) -> fmt::Result {
                if self.1.is_ok() {
                    self.1 = self.0.write_bytes(piece.as_bytes());
                }
                self.1.as_ref().copied().map_err(|_| fmt::Error)
            }
        }

        write_delimited::<F, W>(writer, |writer| {
            let mut pieces = Pieces(writer, Ok(()));
            let formatted = fmt::write(&mut pieces, *self);
            pieces.1?;
            formatted.map_err(|_| Error::new(ErrorKind::Custom, "a Display impl failed"))
        })
    }
}

impl<'de: 'a, 'a, F: Format> Decode<'de, F> for &'a str {
    const SIZE: Size = counted_size::<F>();

    decode_afresh!();
    decode_content_afresh!(Self, Content::Bytes, |reader, extent, bounds| {
        let start = reader.position();
        validate(content::borrow_bytes(reader, extent, bounds, Unit::Bytes)?, start)
    });

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_within<R: Reader<'de>>(reader: &mut R, bounds: LenBounds) -> Result<Self> {
        match peek_text::<F, R>(reader.lendable(), bounds).map(|text| text.as_str()) {
            Some(text) => pass_short::<F, R>(text.len(), reader).map(|()| text),
            None => {
                cold_path();
                reader.with_local(|reader| borrow_text::<F, R>(reader, bounds))
            }
        }
    }
}

#[inline(never)]
fn borrow_text<'de, F: Format, R: Reader<'de>>(
    reader: &mut R,
    bounds: LenBounds,
) -> Result<&'de str> {
    if let Some((len, bytes)) = peek_short::<F>(reader.lendable())
        && let Some(text) = raw::two_byte_text(bytes, len)
        && !R::IS_TRACED
        && bounds.allow(len)
    {
        return pass_short::<F, R>(len, reader).map(|()| text);
    }
    let len = read_len_within::<F, R>(bounds, Unit::Bytes, reader)?;
    let start = reader.position();
    let text = validate(reader.borrow_bytes(len)?, start)?;
    trace!(reader, start, "{text:?}");
    read_padding::<F, R>(len, reader)?;
    Ok(text)
}

#[cfg(feature = "alloc")]
impl<F: Format> Encode<F> for String {
    crate::adapter::encode_content_as!(Self, str: Encode<F>);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
        write_byte_string::<F, W>(self.as_bytes(), writer)
    }
}

#[cfg(feature = "alloc")]
impl<'de, F: Format> Decode<'de, F> for String {
    const SIZE: Size = counted_size::<F>();

    crate::adapter::unbounded_by_default!();
    decode_content_afresh!(Self, Content::Bytes, |reader, extent, bounds| {
        read_text_content::<true, R, _>(reader, extent, bounds, raw::new_string)
    });

    #[inline]
    fn decode_content_into<R: Reader<'de>>(
        string: &mut Self,
        reader: &mut R,
        extent: crate::traits::Extent,
        bounds: LenBounds,
    ) -> Result<()> {
        read_text_content::<true, R, _>(reader, extent, bounds, |text| {
            raw::set_string(string, text)
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_within<R: Reader<'de>>(reader: &mut R, bounds: LenBounds) -> Result<Self> {
        if let Some(text) = peek_text::<F, R>(reader.window(), bounds)
            && reader.state().try_charge(text.as_str().len())
        {
            let string = text.to_owned()?;
            pass_short::<F, R>(string.len(), reader)?;
            return Ok(string);
        }
        cold_path();
        let mut string = String::new();
        reader.with_local(|reader| read_string::<F, R>(&mut string, reader, bounds))?;
        Ok(string)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_into_within<R: Reader<'de>>(
        string: &mut Self,
        reader: &mut R,
        bounds: LenBounds,
    ) -> Result<()> {
        if let Some(text) = peek_text::<F, R>(reader.window(), bounds)
            && reader.state().try_charge(text.as_str().len())
        {
            let len = text.as_str().len();
            text.assign(string)?;
            return pass_short::<F, R>(len, reader);
        }
        cold_path();
        reader.with_local(|reader| read_string::<F, R>(string, reader, bounds))
    }
}

#[cfg(feature = "alloc")]
#[inline(never)]
fn read_string<'de, F: Format, R: Reader<'de>>(
    string: &mut String,
    reader: &mut R,
    bounds: LenBounds,
) -> Result<()> {
    read_text::<true, F, R, _>(reader, bounds, |text| raw::set_string(string, text))
}

/// `Length` and `MaxSizeByLen` for a type that is written as a byte string.
macro_rules! text_length {
    ($type:ty, $len:expr) => {
        impl Length for $type {
            const IS_TEXT: bool = true;

            #[inline(always)]
            fn length(&self) -> Option<usize> {
                let len: fn(&Self) -> usize = $len;
                Some(len(self))
            }
        }

        impl<F: Format> MaxSizeByLen<$type, F> for Plain {
            const ELEMENT: Option<usize> = None;
        }
    };
}
#[cfg(feature = "alloc")]
pub(crate) use text_length;

text_length!(str, str::len);
#[cfg(feature = "alloc")]
text_length!(String, String::len);

impl<F: Format> Encode<F> for char {
    #[inline]
    fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
        let mut buffer = [0; 4];
        match F::CHAR {
            CharLayout::U32 => Wire::<u32, F>::write((*self).into(), writer),
            CharLayout::Text => {
                write_byte_string::<F, W>(self.encode_utf8(&mut buffer).as_bytes(), writer)
            }
            CharLayout::Utf8 => {
                writer.write_bytes(self.encode_utf8(&mut buffer).as_bytes())?;
                write_padding::<F, W>(self.len_utf8(), writer)
            }
        }
    }
}

impl<'de, F: Format> Decode<'de, F> for char {
    const SIZE: Size = match F::CHAR {
        CharLayout::U32 => Wire::<u32, F>::SIZE,
        CharLayout::Text | CharLayout::Utf8 => Size::at_least(1),
    };

    #[inline]
    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<Self> {
        let start = reader.position();
        let value = match F::CHAR {
            CharLayout::U32 => char::from_u32(Wire::<u32, F>::read(reader)? as u32),
            CharLayout::Text => {
                read_text::<false, F, R, _>(reader, LenBounds::ANY, |text| Ok(text.parse().ok()))?
            }
            CharLayout::Utf8 => {
                let mut bytes = [0; 4];
                [bytes[0]] = reader.read_array()?;
                let len = match bytes[0].leading_ones() {
                    len @ 2..=4 => len as usize,
                    _ => 1,
                };
                bytes[1..len].copy_from_slice(reader.read_bytes(len - 1)?);
                read_padding::<F, R>(len, reader)?;
                str::from_utf8(&bytes[..len]).map_err(|_| invalid_utf8(start))?.chars().next()
            }
        };
        let value = value.ok_or_else(|| {
            Error::new(ErrorKind::InvalidValue, "this is not one character").at(start)
        })?;
        if F::CHAR != CharLayout::Text {
            trace!(reader, start, "{value:?}");
        }
        Ok(value)
    }
}

impl<F: Format> MaxSize<F> for char {
    const MAX_SIZE: usize = match F::CHAR {
        CharLayout::U32 => Wire::<u32, F>::size_of(char::MAX as u64),
        CharLayout::Text => byte_string_size::<F>(4),
        CharLayout::Utf8 => 4usize.next_multiple_of(F::ALIGN),
    };
}
