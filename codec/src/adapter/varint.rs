use super::{DecodeWith, EncodeWith, MaxSizeWith};
use crate::format::Format;
use crate::format::scalar::{Variable, Wire, narrow, read_varint, varint_size, write_varint};
use crate::io::trace;
use crate::{Reader, Result, Size, Writer};

/// Writes an integer in the format's [`Varint`](Format::Varint) scheme, zigzagged if it is signed.
#[derive(Clone, Copy, Debug)]
pub struct Varint;

macro_rules! up_to_64_bits {
    ($($int:ident)*) => {$(
        impl<F: Format> EncodeWith<$int, F> for Varint {
            #[inline]
            fn encode<W: Writer>(value: &$int, writer: &mut W) -> Result<()> {
                Wire::<Variable<$int>, F>::write(*value as u64, writer)
            }
        }

        impl<'de, F: Format> DecodeWith<'de, $int, F> for Varint {
            const SIZE: Size = Wire::<Variable<$int>, F>::SIZE;

            #[inline]
            fn decode<R: Reader<'de>>(reader: &mut R) -> Result<$int> {
                let start = reader.position();
                let value = narrow!(Wire::<Variable<$int>, F>::read(reader)?, $int, start);
                trace!(reader, start, "{value}");
                Ok(value)
            }
        }

        impl<F: Format> MaxSizeWith<$int, F> for Varint {
            const MAX_SIZE: usize = Wire::<Variable<$int>, F>::MAX_SIZE;
        }
    )*};
}
up_to_64_bits!(u8 u16 u32 u64 usize i8 i16 i32 i64 isize);

macro_rules! of_128_bits {
    ($int:ident, $to_wire:expr, $from_wire:expr) => {
        impl<F: Format> EncodeWith<$int, F> for Varint {
            #[inline]
            fn encode<W: Writer>(value: &$int, writer: &mut W) -> Result<()> {
                write_varint::<F, W>($to_wire(*value), writer)
            }
        }

        impl<'de, F: Format> DecodeWith<'de, $int, F> for Varint {
            const SIZE: Size = Size::at_least(varint_size::<F>(0));

            #[inline]
            fn decode<R: Reader<'de>>(reader: &mut R) -> Result<$int> {
                let start = reader.position();
                let value = $from_wire(read_varint::<F, R>(128, reader)?);
                trace!(reader, start, "{value}");
                Ok(value)
            }
        }

        impl<F: Format> MaxSizeWith<$int, F> for Varint {
            const MAX_SIZE: usize = varint_size::<F>(u128::MAX);
        }
    };
}
of_128_bits!(u128, core::convert::identity, core::convert::identity);
of_128_bits!(i128, zigzag, unzigzag);

fn zigzag(value: i128) -> u128 {
    (value << 1 ^ value >> 127).cast_unsigned()
}

fn unzigzag(value: u128) -> i128 {
    (value >> 1 ^ (value & 1).wrapping_neg()).cast_signed()
}
