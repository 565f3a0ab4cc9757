//! Numbers: big-endian, with bits flipped so that unsigned comparison gives their order.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::num::NonZero;

use super::converted;
#[cfg(feature = "alloc")]
use crate::key::text::{ESCAPED, ReadText};
use crate::key::varint::out_of_range;
use crate::key::{DecodeKey, Decoder, Describer, KeyWriter, Lookup, lookup_by_self};
use crate::{Error, ErrorKind, Key, Result};

impl Key for u8 {
    const FIXED_LEN: Option<usize> = Some(1);

    #[inline(always)]
    fn encode_key<W: KeyWriter>(&self, writer: &mut W) -> Result<()> {
        writer.write_array([*self])
    }

    fn describe_key(describer: &mut Describer<'_>) {
        describer.write("u8");
    }

    #[inline]
    fn keys_in_memory(bytes: &[u8]) -> Option<&[u8]> {
        Some(bytes)
    }
}

impl DecodeKey<'_> for u8 {
    #[inline(always)]
    fn decode_key(decoder: &mut Decoder<'_>) -> Result<Self> {
        decoder.take_byte()
    }

    #[inline]
    fn decode_key_array<const N: usize>(decoder: &mut Decoder<'_>) -> Result<[u8; N]> {
        let mut bytes = decoder.take_masked()?;
        if decoder.mask != 0 {
            bytes.iter_mut().for_each(|byte| *byte = !*byte);
        }
        Ok(bytes)
    }

    #[cfg(feature = "alloc")]
    #[inline]
    fn decode_key_list(decoder: &mut Decoder<'_>) -> Result<Vec<u8>> {
        ReadText::read::<ESCAPED>(decoder)
    }
}

impl Lookup<u8> for u8 {
    #[inline(always)]
    fn encode_lookup<W: KeyWriter>(&self, writer: &mut W) -> Result<()> {
        self.encode_key(writer)
    }

    #[inline]
    fn lookups_in_memory(bytes: &[u8]) -> Option<&[u8]> {
        Some(bytes)
    }
}

/// `MIN` is the sign bit of a signed type, and zero for an unsigned one.
macro_rules! integers {
    ($($int:ident)*) => {$(
        impl Key for $int {
            const FIXED_LEN: Option<usize> = Some(size_of::<Self>());

            #[inline(always)]
            fn encode_key<W: KeyWriter>(&self, writer: &mut W) -> Result<()> {
                writer.write_array((self ^ Self::MIN).to_be_bytes())
            }

            fn describe_key(describer: &mut Describer<'_>) {
                describer.write(stringify!($int));
            }
        }

        impl DecodeKey<'_> for $int {
            #[inline(always)]
            fn decode_key(decoder: &mut Decoder<'_>) -> Result<Self> {
                let mask = decoder.mask.cast_signed() as Self;
                Ok(Self::from_be_bytes(decoder.take_masked()?) ^ mask ^ Self::MIN)
            }
        }

        lookup_by_self!([] $int);
    )*};
}

integers!(u16 u32 u64 u128 i8 i16 i32 i64 i128);

converted!(usize as u64, "u64", |n| n as u64, |n| n
    .try_into()
    .map_err(|_| out_of_range::<Self>(n)));
converted!(isize as i64, "i64", |n| n as i64, |n| n
    .try_into()
    .map_err(|_| out_of_range::<Self>(n)));

macro_rules! non_zero {
    ($($int:ident $name:literal),*) => {$(
        converted!(NonZero<$int> as $int, concat!("nonzero ", $name), Self::get, |n| {
            Self::new(n).ok_or_else(|| Error::new(ErrorKind::InvalidValue, "a `NonZero` is zero"))
        });
    )*};
}

non_zero!(u8 "u8", u16 "u16", u32 "u32", u64 "u64", u128 "u128", usize "u64");
non_zero!(i8 "i8", i16 "i16", i32 "i32", i64 "i64", i128 "i128", isize "i64");

/// Flipping all but the sign of a negative float gives an integer in the order of `total_cmp`.
macro_rules! floats {
    ($($float:ident $int:ident),*) => {$(
        converted!(
            $float as $int,
            stringify!($float),
            |float| match float.to_bits().cast_signed() {
                bits @ 0.. => bits,
                bits => bits ^ $int::MAX,
            },
            |int| Ok(Self::from_bits(if int < 0 { int ^ $int::MAX } else { int }.cast_unsigned()))
        );
    )*};
}

floats!(f32 i32, f64 i64);

converted!(bool as u8, "bool", u8::from, |byte| match byte {
    0 | 1 => Ok(byte == 1),
    _ => Err(Error::figures(ErrorKind::InvalidValue, "a bool is 0 or 1, not {}", byte.into(), 0)),
});

converted!(char as u32, "char", u32::from, |code| {
    let template = "{} is not a Unicode scalar value";
    Self::from_u32(code)
        .ok_or_else(|| Error::figures(ErrorKind::InvalidValue, template, code.into(), 0))
});
