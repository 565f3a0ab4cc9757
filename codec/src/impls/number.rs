//! Integers, floats and `bool`.

use core::num::NonZero;

use super::converted;
use crate::adapter::{DecodeWith, EncodeWith, MaxSizeWith, Varint};
use crate::error::attempt;
use crate::format::Format;
use crate::format::scalar::{Fixed, Wire, narrow};
use crate::format::wire::read_flag;
use crate::io::{Failure, park, trace};
use crate::raw::{In, Out, Raw, Words};
use crate::{Decode, Encode, Error, ErrorKind, MaxSize, Reader, Result, Size, Writer};

/// How the memory of a number of `size` bytes relates to an encoding of size `wire`.
const fn words<F: Format>(size: usize, wire: Size) -> Option<Words> {
    match (wire.fixed(), size) {
        (Some(wire), _) if wire != size => None,
        (None, _) => None,
        (_, 1) => Some(Words::Same),
        _ if F::BYTE_ORDER.is_native() => Some(Words::Same),
        (_, 2) => Some(Words::Swapped2),
        (_, 4) => Some(Words::Swapped4),
        (_, 8) => Some(Words::Swapped8),
        _ => None,
    }
}

macro_rules! integers {
    ($($int:ident)*) => {$(
        integers!($int, words::<F>(size_of::<$int>(), Wire::<$int, F>::SIZE), false);
    )*};
    ($int:ident, $words:expr, $is_byte:expr) => {
        impl<F: Format> Encode<F> for $int {
            const RAW: Raw<Self, Out> = Raw::number($words);
            const OUTPUT_SIZE: Size = <Self as Decode<F>>::SIZE;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
                let layout = Wire::<$int, F>::LAYOUT;
                // Only a `usize` can be wider than its layout.
                if const { Wire::<$int, F>::LAYOUT.bits < $int::BITS } && *self as u64 > layout.mask() {
                    return Err(crate::format::varint::too_wide(layout.bits, writer.position()));
                }
                Wire::<$int, F>::write(*self as u64, writer)
            }

            #[inline(always)]
            fn encode_parked<W: Writer>(value: &Self, writer: &mut W) -> Result<(), Failure> {
                if const { Wire::<$int, F>::LAYOUT.bits < $int::BITS } {
                    return park(Encode::<F>::encode(value, writer), writer.scope());
                }
                Wire::<$int, F>::write_parked(*value as u64, writer)
            }
        }

        impl<'de, F: Format> Decode<'de, F> for $int {
            const SIZE: Size = Wire::<$int, F>::SIZE;
            const RAW: Raw<Self, In> = Raw::number($words);

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn decode<R: Reader<'de>>(reader: &mut R) -> Result<Self> {
                let start = reader.position();
                let value = narrow!(attempt!(Wire::<$int, F>::read(reader)), $int, start);
                trace!(reader, start, "{value}");
                Ok(value)
            }

            #[inline(always)]
            fn decode_parked<R: Reader<'de>>(reader: &mut R) -> Result<Self, Failure> {
                if const { R::IS_TRACED || Wire::<$int, F>::LAYOUT.bits > $int::BITS } {
                    return park(<Self as Decode<F>>::decode(reader), &reader.state().scope);
                }
                Ok(attempt!(Wire::<$int, F>::read_parked(reader)) as $int)
            }
        }

        impl<F: Format> MaxSize<F> for $int {
            const MAX_SIZE: usize = Wire::<$int, F>::MAX_SIZE;
            const IS_BYTE: bool = $is_byte;
        }
    };
}
integers!(u8, Some(Words::Byte), true);
integers!(u16 u32 u64 i8 i16 i32 i64);
// A widened `usize` may fill its own size and still have a smaller range.
integers!(
    usize,
    if F::USIZE.bits == usize::BITS {
        words::<F>(size_of::<usize>(), Wire::<usize, F>::SIZE)
    } else {
        None
    },
    false
);
integers!(isize);

macro_rules! wide_integers {
    ($($int:ident)*) => {$(
        impl<F: Format> Encode<F> for $int {
            const RAW: Raw<Self, Out> = Raw::number(words::<F>(16, <Self as Decode<F>>::SIZE));
            const OUTPUT_SIZE: Size = <Self as Decode<F>>::SIZE;

            #[inline]
            fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
                if F::VARINT_INTEGERS {
                    return <Varint as EncodeWith<Self, F>>::encode(self, writer);
                }
                writer.write_array(if F::BYTE_ORDER.is_big() { self.to_be_bytes() } else { self.to_le_bytes() })
            }
        }

        impl<'de, F: Format> Decode<'de, F> for $int {
            const SIZE: Size = if F::VARINT_INTEGERS { <Varint as DecodeWith<Self, F>>::SIZE } else { Size::exactly(16) };
            const RAW: Raw<Self, In> = Raw::number(words::<F>(16, <Self as Decode<F>>::SIZE));

            #[inline]
            fn decode<R: Reader<'de>>(reader: &mut R) -> Result<Self> {
                if F::VARINT_INTEGERS {
                    return <Varint as DecodeWith<Self, F>>::decode(reader);
                }
                let bytes = reader.read_array()?;
                let value = if F::BYTE_ORDER.is_big() { Self::from_be_bytes(bytes) } else { Self::from_le_bytes(bytes) };
                trace!(reader, reader.position() - 16, "{value}");
                Ok(value)
            }
        }

        impl<F: Format> MaxSize<F> for $int {
            const MAX_SIZE: usize = if F::VARINT_INTEGERS { <Varint as MaxSizeWith<Self, F>>::MAX_SIZE } else { 16 };
        }
    )*};
}
wide_integers!(u128 i128);

const fn float_words<F: Format>(size: usize, wire: Size, checked: Words) -> Option<Words> {
    match words::<F>(size, wire) {
        words if F::ALLOWS_NAN => words,
        Some(Words::Same) => Some(checked),
        _ => None,
    }
}

#[cold]
#[inline(never)]
fn refuse_nan(offset: usize) -> Error {
    Error::new(ErrorKind::InvalidValue, "the format does not allow NaN").at(offset)
}

macro_rules! floats {
    ($($float:ident $bits:literal $checked:ident),*) => {$(
        impl<F: Format> Encode<F> for $float {
            const RAW: Raw<Self, Out> = Raw::number(float_words::<F>($bits / 8, <Self as Decode<F>>::SIZE, Words::$checked));
            const OUTPUT_SIZE: Size = <Self as Decode<F>>::SIZE;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
                if !F::ALLOWS_NAN && self.is_nan() {
                    return Err(refuse_nan(writer.position()));
                }
                Wire::<Fixed<$bits>, F>::write(self.to_bits().into(), writer)
            }
        }

        impl<'de, F: Format> Decode<'de, F> for $float {
            const SIZE: Size = Wire::<Fixed<$bits>, F>::SIZE;
            const RAW: Raw<Self, In> = Raw::number(float_words::<F>($bits / 8, <Self as Decode<F>>::SIZE, Words::$checked));

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn decode<R: Reader<'de>>(reader: &mut R) -> Result<Self> {
                let start = reader.position();
                let value = Self::from_bits(attempt!(Wire::<Fixed<$bits>, F>::read(reader)) as _);
                if !F::ALLOWS_NAN && value.is_nan() {
                    return Err(refuse_nan(start));
                }
                trace!(reader, start, "{value:?}");
                Ok(value)
            }
        }

        impl<F: Format> MaxSize<F> for $float {
            const MAX_SIZE: usize = Wire::<Fixed<$bits>, F>::MAX_SIZE;
        }
    )*};
}
floats!(f32 32 NumbersF32, f64 64 NumbersF64);

impl<F: Format> Encode<F> for bool {
    const RAW: Raw<Self, Out> = Raw::flag(F::ALIGN);
    const OUTPUT_SIZE: Size = <Self as Decode<F>>::SIZE;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
        Wire::<u8, F>::write((*self).into(), writer)
    }
}

impl<'de, F: Format> Decode<'de, F> for bool {
    const SIZE: Size = Size::exactly(F::ALIGN);
    const RAW: Raw<Self, In> = Raw::flag(F::ALIGN);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<Self> {
        let value = attempt!(read_flag::<F, R>(ErrorKind::InvalidValue, reader));
        trace!(reader, reader.position() - F::ALIGN, "{value}");
        Ok(value)
    }
}

impl<F: Format> MaxSize<F> for bool {
    const MAX_SIZE: usize = F::ALIGN;
}

macro_rules! non_zero {
    ($($int:ident)*) => {$(
        converted!(NonZero<$int> as $int, |value| value.get(), |value| Self::new(value).ok_or("a NonZero is 0"));
    )*};
}
non_zero!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

macro_rules! atomics {
    ($($width:literal: $($atomic:ident $value:ident),*;)*) => {$($(
        #[cfg(target_has_atomic = $width)]
        converted!(
            core::sync::atomic::$atomic as $value,
            |atomic| atomic.load(core::sync::atomic::Ordering::Relaxed),
            |value| Ok(Self::new(value))
        );
    )*)*};
}
atomics! {
    "8": AtomicBool bool, AtomicU8 u8, AtomicI8 i8;
    "16": AtomicU16 u16, AtomicI16 i16;
    "32": AtomicU32 u32, AtomicI32 i32;
    "64": AtomicU64 u64, AtomicI64 i64;
    "ptr": AtomicUsize usize, AtomicIsize isize;
}
