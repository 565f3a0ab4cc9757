//! Integers in as few bytes as they need, which still sort like their values.
//!
//! The first byte says how many more follow, from 0 to 15.

use core::fmt;

use super::adapter::{DecodeKeyWith, KeyWith, Varint};
use super::{DecodeKey, Decoder, Describer, Key, KeyWriter, Serial, lookup_by_self};
use crate::format::Format;
use crate::format::wire::{read_padding, write_padding};
use crate::{Decode, Encode, Error, ErrorKind, MaxSize, Reader, Result, Size, Writer};

/// An integer whose key is an ordered varint, as with `#[key(varint)]`.
///
/// The bytes are those of the `ordered-varint` crate. They depend on the value and on whether `T` is
/// signed, never on its width. `Encode` and `Decode` use the same bytes, padded as the format asks.
///
/// ```
/// use codec::key::{self, VarInt};
///
/// assert_eq!(key::encode(&VarInt(15u64))?, [0x0f]);
/// assert_eq!(key::encode(&VarInt(4095u64))?, [0x1f, 0xff]);
/// assert_eq!(key::encode(&VarInt(-9i32))?, [0x77, 0xf7]);
/// # Ok::<(), codec::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VarInt<T>(pub T);

/// An ordered varint from 0 to 2<sup>124</sup> - 1. A larger one is an error to encode.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Unsigned(pub u128);

/// An ordered varint from -2<sup>123</sup> to 2<sup>123</sup> - 1. Others are errors to encode.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Signed(pub i128);

/// One of the two layouts, named by its widest type.
trait Layout: Copy + fmt::Display {
    /// The bits of the first byte that belong to the value.
    const VALUE_BITS: u32;

    /// The bits that the value needs, apart from its sign.
    fn width(self) -> u32;

    /// The first byte's other bits, for a value with `more` further bytes.
    fn header(self, more: u32) -> u8;

    /// How many bytes follow `first`.
    fn more_after(first: u8) -> u32;

    /// What the value's bits in `first` stand for.
    fn from_first(first: u8) -> Self;

    fn then(self, byte: u8) -> Self;

    fn low_bits(self) -> u128;

    #[inline]
    fn more(self) -> u32 {
        self.width().saturating_sub(Self::VALUE_BITS).div_ceil(8)
    }
}

impl Layout for u128 {
    const VALUE_BITS: u32 = 4;

    #[inline]
    fn width(self) -> u32 {
        128 - self.leading_zeros()
    }

    #[inline]
    fn header(self, more: u32) -> u8 {
        (more << 4) as u8
    }

    #[inline]
    fn more_after(first: u8) -> u32 {
        u32::from(first >> 4)
    }

    #[inline]
    fn from_first(first: u8) -> Self {
        (first & 0x0f).into()
    }

    #[inline]
    fn then(self, byte: u8) -> Self {
        self << 8 | Self::from(byte)
    }

    #[inline]
    fn low_bits(self) -> u128 {
        self
    }
}

impl Layout for i128 {
    const VALUE_BITS: u32 = 3;

    #[inline]
    fn width(self) -> u32 {
        128 - (self ^ self >> 127).leading_zeros()
    }

    #[inline]
    fn header(self, more: u32) -> u8 {
        ((if self < 0 { 15 - more } else { 16 + more }) << 3) as u8
    }

    #[inline]
    fn more_after(first: u8) -> u32 {
        u32::from(if first < 0x80 { 15 - (first >> 3) } else { (first >> 3) - 16 })
    }

    #[inline]
    fn from_first(first: u8) -> Self {
        Self::from(first & 7) - if first < 0x80 { 8 } else { 0 }
    }

    #[inline]
    fn then(self, byte: u8) -> Self {
        self << 8 | Self::from(byte)
    }

    #[inline]
    fn low_bits(self) -> u128 {
        self.cast_unsigned()
    }
}

/// Returns the length.
#[inline]
fn write<L: Layout, W: Writer>(value: L, writer: &mut W) -> Result<usize> {
    let more = value.more();
    if more > 15 {
        let message = "the number needs over 16 bytes as a varint";
        return Err(Error::new(ErrorKind::InvalidValue, message).at(writer.position()));
    }
    let mut bytes = (value.low_bits() << (8 * (15 - more))).to_be_bytes();
    bytes[0] = bytes[0] & ((1 << L::VALUE_BITS) - 1) | value.header(more);
    let len = 1 + more as usize;
    writer.put_prefix(bytes, len).map(|()| len)
}

/// Returns the value and its length.
#[inline]
fn read<L: Layout, T: TryFrom<L>>(
    start: usize,
    mut next_byte: impl FnMut() -> Result<u8>,
) -> Result<(T, usize)> {
    let first = next_byte()?;
    let more = L::more_after(first);
    let mut value = L::from_first(first);
    for _ in 0..more {
        value = value.then(next_byte()?);
    }
    if value.more() != more {
        return Err(Error::new(
            ErrorKind::NonCanonical,
            "the varint is longer than it needs to be",
        )
        .at(start));
    }
    match T::try_from(value) {
        Ok(value) => Ok((value, 1 + more as usize)),
        Err(_) => Err(out_of_range::<T>(value).at(start)),
    }
}

#[cold]
pub(super) fn out_of_range<T>(value: impl fmt::Display) -> Error {
    let message = format_args!("{value} does not fit in {}", core::any::type_name::<T>());
    Error::formatted(ErrorKind::InvalidValue, message)
}

/// Implements everything for `$wrapper`, which holds an `$int` in the layout of `$wide`.
macro_rules! wrapper {
    ($wrapper:ty, $int:ident as $wide:ident) => {
        impl Key for $wrapper {
            #[inline]
            fn encode_key<W: KeyWriter>(&self, writer: &mut W) -> Result<()> {
                <Varint as KeyWith<$int>>::encode(&self.0, writer)
            }

            fn describe_key(describer: &mut Describer<'_>) {
                <Varint as KeyWith<$int>>::describe(describer);
            }
        }

        impl DecodeKey<'_> for $wrapper {
            #[inline]
            fn decode_key(decoder: &mut Decoder<'_>) -> Result<Self> {
                decoder.read_with::<Varint, $int>().map(Self)
            }
        }

        lookup_by_self!([] $wrapper);

        impl Serial for $wrapper {
            fn first_value() -> Self {
                Self(0)
            }

            #[cfg_attr(on_demand, inline)]
            fn next_value(&self) -> Result<Self> {
                let next = self.0.next_value()?;
                if (next as $wide).more() > 15 { Err(super::serial::exhausted()) } else { Ok(Self(next)) }
            }
        }

        impl<F: Format> Encode<F> for $wrapper {
            #[inline]
            fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
                write_padding::<F, W>(write(self.0 as $wide, writer)?, writer)
            }
        }

        impl<'de, F: Format> Decode<'de, F> for $wrapper {
            const SIZE: Size = Size::at_least(1);

            #[inline]
            fn decode<R: Reader<'de>>(reader: &mut R) -> Result<Self> {
                let start = reader.position();
                let (value, len) = read::<$wide, $int>(start, || reader.read_array().map(|[byte]| byte))?;
                read_padding::<F, R>(len, reader).map(|()| Self(value))
            }
        }

        impl<F: Format> MaxSize<F> for $wrapper {
            const MAX_SIZE: usize = match size_of::<$int>() {
                16 => 16,
                size => size + 1,
            }
            .next_multiple_of(F::ALIGN);
        }

        impl fmt::Display for $wrapper {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.fmt(f)
            }
        }
    };
}

macro_rules! layout {
    ($any:ident($wide:ident): $($int:ident $name:literal),*) => {
        wrapper!($any, $wide as $wide);
        $(
            impl KeyWith<$int> for Varint {
                #[inline]
                fn encode<W: KeyWriter>(value: &$int, writer: &mut W) -> Result<()> {
                    write(*value as $wide, writer).map(drop)
                }

                fn describe(describer: &mut Describer<'_>) {
                    describer.write(concat!("varint ", $name));
                }
            }

            impl DecodeKeyWith<'_, $int> for Varint {
                #[inline]
                fn decode(decoder: &mut Decoder<'_>) -> Result<$int> {
                    read::<$wide, $int>(decoder.position(), || decoder.take_byte()).map(|read| read.0)
                }
            }

            wrapper!(VarInt<$int>, $int as $wide);

            impl From<$int> for $any {
                fn from(value: $int) -> Self {
                    Self(value as $wide)
                }
            }

            impl TryFrom<$any> for $int {
                type Error = Error;

                #[allow(clippy::useless_conversion, reason = "the widest type is one of many")]
                #[cfg_attr(on_demand, inline)]
                fn try_from(value: $any) -> Result<Self> {
                    value.0.try_into().map_err(|_| out_of_range::<Self>(value))
                }
            }
        )*
    };
}

layout!(Unsigned(u128): u8 "u8", u16 "u16", u32 "u32", u64 "u64", u128 "u128", usize "u64");
layout!(Signed(i128): i8 "i8", i16 "i16", i32 "i32", i64 "i64", i128 "i128", isize "i64");

impl<T> From<T> for VarInt<T> {
    fn from(value: T) -> Self {
        Self(value)
    }
}

/// The length of `value` as a [`Signed`], or `None` if it is out of range.
pub(super) const fn signed_len(value: i128) -> Option<usize> {
    match (128 - (value ^ value >> 127).leading_zeros()).saturating_sub(3).div_ceil(8) {
        more @ ..=15 => Some(1 + more as usize),
        _ => None,
    }
}
