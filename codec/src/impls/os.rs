//! C strings, written as bytes without their terminator, and paths, written as text.

use alloc::ffi::CString;
use alloc::vec::Vec;
use core::ffi::CStr;

use super::text::text_length;
use crate::adapter::{Length, MaxSizeByLen, Plain, decode_afresh};
use crate::format::Format;
use crate::format::wire::{counted_size, write_byte_string};
use crate::limits::LenBounds;
use crate::{Decode, Encode, Error, ErrorKind, Reader, Result, Size, Writer};

impl<F: Format> Encode<F> for CStr {
    fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
        write_byte_string::<F, W>(self.to_bytes(), writer)
    }
}

impl<F: Format> Encode<F> for CString {
    fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
        write_byte_string::<F, W>(self.to_bytes(), writer)
    }
}

impl<'de, F: Format> Decode<'de, F> for CString {
    const SIZE: Size = counted_size::<F>();

    decode_afresh!();

    fn decode_within<R: Reader<'de>>(reader: &mut R, bounds: LenBounds) -> Result<Self> {
        let start = reader.position();
        Self::new(<Vec<u8> as Decode<F>>::decode_within(reader, bounds)?).map_err(|_| {
            Error::new(ErrorKind::InvalidValue, "a C string holds a zero byte").at(start)
        })
    }
}

text_length!(CStr, CStr::count_bytes);
text_length!(CString, |text| text.count_bytes());

#[cfg(feature = "std")]
mod path {
    use alloc::string::String;
    use std::path::{Path, PathBuf};

    use super::*;

    impl<F: Format> Encode<F> for Path {
        fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
            let text = self
                .to_str()
                .ok_or_else(|| Error::new(ErrorKind::InvalidUtf8, "the path is not UTF-8"))?;
            Encode::<F>::encode(text, writer)
        }
    }

    impl<F: Format> Encode<F> for PathBuf {
        fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
            Encode::<F>::encode(self.as_path(), writer)
        }
    }

    impl<'de: 'a, 'a, F: Format> Decode<'de, F> for &'a Path {
        const SIZE: Size = counted_size::<F>();

        decode_afresh!();

        fn decode_within<R: Reader<'de>>(reader: &mut R, bounds: LenBounds) -> Result<Self> {
            <&str as Decode<F>>::decode_within(reader, bounds).map(Path::new)
        }
    }

    impl<'de, F: Format> Decode<'de, F> for PathBuf {
        const SIZE: Size = counted_size::<F>();

        decode_afresh!();

        fn decode_within<R: Reader<'de>>(reader: &mut R, bounds: LenBounds) -> Result<Self> {
            <String as Decode<F>>::decode_within(reader, bounds).map(Self::from)
        }
    }

    text_length!(Path, |path| path.as_os_str().len());
    text_length!(PathBuf, |path| path.as_os_str().len());
}
