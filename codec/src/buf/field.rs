//! `Bytes` and `BytesMut` as fields. They have the encoding of a `Vec<u8>`.

use alloc::vec::Vec;

use bytes::{Bytes, BytesMut};

use crate::adapter::{Length, MaxSizeByLen, Plain, decode_afresh};
use crate::format::Format;
use crate::format::wire::{counted_size, read_len_within, read_padding, write_byte_string};
use crate::io::{ReadState, read_to_keep, trace};
use crate::limits::{LenBounds, Unit};
use crate::traits::{Content, Extent};
use crate::{Decode, Encode, Reader, Result, Size, Writer};

impl<'c> ReadState<'c> {
    #[inline]
    pub(crate) fn sharing(mut self, input: &'c Bytes) -> Self {
        self.shared_input = Some(input);
        self
    }
}

macro_rules! byte_string {
    ($type:ty, |$reader:ident, $len:ident| $read:expr) => {
        impl<F: Format> Encode<F> for $type {
            #[inline]
            fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
                write_byte_string::<F, W>(self, writer)
            }

            crate::adapter::encode_content_as!(Self, [u8]: Encode<F>);
        }

        impl<'de, F: Format> Decode<'de, F> for $type {
            const SIZE: Size = counted_size::<F>();

            decode_afresh!();
            crate::adapter::decode_content_afresh!(Self, Content::Bytes, |$reader, extent, bounds| {
                let (Extent::Count($len) | Extent::Size($len)) = extent else {
                    return <Vec<u8> as Decode<F>>::decode_content($reader, extent, bounds).map(|bytes| Bytes::from(bytes).into());
                };
                bounds.check($len, Unit::Elements, $reader.position())?;
                let bytes = $read;
                trace!($reader, $reader.position() - $len, "{} bytes", $len);
                Ok(bytes)
            });

            #[inline]
            fn decode_within<R: Reader<'de>>($reader: &mut R, bounds: LenBounds) -> Result<Self> {
                let $len = read_len_within::<F, R>(bounds, Unit::Elements, $reader)?;
                let bytes = $read;
                trace!($reader, $reader.position() - $len, "{} bytes", $len);
                read_padding::<F, R>($len, $reader)?;
                Ok(bytes)
            }
        }

        impl Length for $type {
            #[inline]
            fn length(&self) -> Option<usize> {
                Some(self.len())
            }
        }

        impl<F: Format> MaxSizeByLen<$type, F> for Plain {
            const ELEMENT: Option<usize> = None;
        }
    };
}

byte_string!(Bytes, |reader, len| reader.take_shared(len)?);
byte_string!(BytesMut, |reader, len| Bytes::from(read_to_keep(reader, len)?).into());
