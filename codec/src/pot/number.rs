//! Numbers, which take the fewest bytes that hold their value.

use core::fmt;

use super::atom::Kind;
use crate::{Error, ErrorKind, Reader, Result, Writer};

/// An integer of a [`Value`](super::Value). It keeps its kind, and compares by value.
#[derive(Clone, Copy, Debug, Eq)]
pub enum Integer {
    /// From a signed type, whatever its sign.
    Signed(i128),
    /// From an unsigned type.
    Unsigned(u128),
}

impl Integer {
    /// The value as a `T`, if it is in range.
    #[inline]
    pub fn get<T: TryFrom<i128> + TryFrom<u128>>(self) -> Option<T> {
        match self {
            Self::Signed(value) => value.try_into().ok(),
            Self::Unsigned(value) => value.try_into().ok(),
        }
    }

    /// Reads the bytes after a header.
    pub(super) fn read<'de, R: Reader<'de>>(
        kind: Kind,
        argument: u64,
        reader: &mut R,
    ) -> Result<Self> {
        if !matches!(argument, 0..=3 | 5 | 7 | 15) {
            return Err(bad_width("an integer cannot have {} bytes", argument));
        }
        let (mut bytes, len) = ([0; 16], argument as usize + 1);
        bytes[16 - len..].copy_from_slice(reader.read_bytes(len)?);
        let unused = 128 - 8 * len;
        Ok(match kind {
            Kind::Signed => Self::Signed(i128::from_le_bytes(bytes) >> unused),
            _ => Self::Unsigned(u128::from_le_bytes(bytes) >> unused),
        })
    }
}

impl PartialEq for Integer {
    fn eq(&self, other: &Self) -> bool {
        match *self {
            Self::Signed(value) => other.get() == Some(value),
            Self::Unsigned(value) => other.get() == Some(value),
        }
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Signed(value) => value.fmt(f),
            Self::Unsigned(value) => value.fmt(f),
        }
    }
}

/// Writes the low bytes of `value` that hold `bits` bits, which are at most 64.
#[inline(always)]
pub(super) fn write_integer<W: Writer>(
    kind: Kind,
    value: u64,
    bits: u32,
    writer: &mut W,
) -> Result<()> {
    let len = [1, 1, 2, 3, 4, 6, 6, 8, 8][bits.div_ceil(8) as usize];
    writer.write_array([kind.with(len - 1)])?;
    writer.put_prefix(value.to_le_bytes(), len.into())
}

#[cold]
fn bad_width(template: &'static str, argument: u64) -> Error {
    Error::figures(ErrorKind::InvalidValue, template, argument.saturating_add(1), 0)
}

/// A float of a [`Value`](super::Value). It compares by value.
#[derive(Clone, Copy, Debug)]
pub enum Float {
    /// Of single precision, or half.
    F32(f32),
    /// Of double precision.
    F64(f64),
}

impl Float {
    /// The value.
    #[inline]
    pub fn to_f64(self) -> f64 {
        match self {
            Self::F32(value) => value.into(),
            Self::F64(value) => value,
        }
    }

    /// The value, if an `f32` holds it exactly. None holds a NaN of double precision.
    #[inline]
    pub fn to_f32(self) -> Option<f32> {
        match self {
            Self::F32(value) => Some(value),
            Self::F64(value) => Some(value as f32).filter(|&narrow| f64::from(narrow) == value),
        }
    }

    #[inline]
    pub(super) fn write<W: Writer>(self, writer: &mut W) -> Result<()> {
        fn atom<const N: usize, W: Writer>(bytes: [u8; N], writer: &mut W) -> Result<()> {
            writer.write_array([Kind::Float.with(N as u8 - 1)])?;
            writer.write_array(bytes)
        }

        match self.to_f32().map(|single| (single, to_half(single))) {
            Some((_, Some(half))) => atom(half.to_le_bytes(), writer),
            Some((single, None)) => atom(single.to_le_bytes(), writer),
            None => atom(self.to_f64().to_le_bytes(), writer),
        }
    }

    /// Reads the bytes after a header.
    #[inline]
    pub(super) fn read<'de, R: Reader<'de>>(argument: u64, reader: &mut R) -> Result<Self> {
        match argument {
            1 => Ok(Self::F32(from_half(u16::from_le_bytes(reader.read_array()?)))),
            3 => Ok(Self::F32(f32::from_le_bytes(reader.read_array()?))),
            7 => Ok(Self::F64(f64::from_le_bytes(reader.read_array()?))),
            _ => Err(bad_width("a float cannot have {} bytes", argument)),
        }
    }
}

impl PartialEq for Float {
    fn eq(&self, other: &Self) -> bool {
        self.to_f64() == other.to_f64()
    }
}

impl fmt::Display for Float {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::F32(value) => value.fmt(f),
            Self::F64(value) => value.fmt(f),
        }
    }
}

/// The exponent of half precision when it stands for infinity or NaN.
const HALF_TOP: u16 = 0x7c00;
/// The difference between the biases of the two exponents.
const REBIAS: u32 = 127 - 15;
/// The smallest half, 2^-24, of which the subnormal ones are multiples.
const HALF_STEP: f32 = 1.0 / (1 << 24) as f32;

#[inline]
fn from_half(half: u16) -> f32 {
    let (sign, rest) = (u32::from(half & 0x8000) << 16, half & 0x7fff);
    let magnitude = match half & HALF_TOP {
        0 => (f32::from(rest) * HALF_STEP).to_bits(),
        HALF_TOP => u32::from(rest) << 13 | f32::INFINITY.to_bits(),
        _ => (u32::from(rest) << 13) + (REBIAS << 23),
    };
    f32::from_bits(sign | magnitude)
}

/// The half that is exactly `value`, if there is one. A NaN keeps its own width.
#[inline]
fn to_half(value: f32) -> Option<u16> {
    let (bits, magnitude) = (value.to_bits(), value.abs());
    if bits & 0x1fff != 0 || value.is_nan() {
        return None;
    }
    let rest = match magnitude {
        f32::INFINITY => HALF_TOP,
        _ if magnitude < 1024.0 * HALF_STEP => (magnitude / HALF_STEP) as u16,
        _ => ((magnitude.to_bits() - (REBIAS << 23)) >> 13) as u16 & 0x7fff,
    };
    let half = (bits >> 16) as u16 & 0x8000 | rest;
    (from_half(half).to_bits() == bits).then_some(half)
}
