//! An integer on the wire, with all that the format decides about it.

use alloc::vec::Vec;
use core::fmt;

use crate::format::varint::too_wide;
use crate::format::wire::read_zeros;
use crate::format::{
    BigEndian, BincodeStandard, BincodeVarint, Compact, Leb128, Postcard, VarintScheme,
};
use crate::key::{Signed, Unsigned};
use crate::schema::int::range_of;
use crate::{Codec, Decode, Reader, Result};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// So many bytes, which may be more than its bits need.
    Fixed {
        bytes: usize,
        is_big: bool,
    },
    Leb128,
    Bincode {
        is_big: bool,
    },
    Ordered,
}

/// Values travel as `u128`, sign-extended if they are signed.
#[derive(Clone, Copy)]
pub struct Number {
    pub form: Form,
    pub bits: u32,
    pub is_signed: bool,
    pub is_canonical: bool,
    /// What a varint is padded to.
    pub align: usize,
}

impl Number {
    pub fn range(self) -> (i128, i128) {
        range_of(self.bits, self.is_signed)
    }

    /// `value` as an `i128`, or the nearest one.
    pub fn widen(self, value: u128) -> i128 {
        if self.is_signed { value.cast_signed() } else { value.try_into().unwrap_or(i128::MAX) }
    }

    /// Whether the values that both can hold have the same bytes in both.
    pub fn agrees_with(self, other: Self) -> bool {
        let is_fixed = matches!(self.form, Form::Fixed { .. });
        self.form == other.form
            && (is_fixed || (self.is_signed, self.align) == (other.is_signed, other.align))
    }

    #[inline]
    pub fn read<'de, R: Reader<'de>>(self, reader: &mut R) -> Result<u128> {
        let start = reader.position();
        let value = match self.form {
            Form::Fixed { bytes, is_big } => {
                macro_rules! read {
                    ($int:ident) => {{
                        let bytes = reader.read_array()?;
                        u128::from(if is_big {
                            $int::from_be_bytes(bytes)
                        } else {
                            $int::from_le_bytes(bytes)
                        })
                    }};
                }
                let value = match bytes {
                    1 => read!(u8),
                    2 => read!(u16),
                    4 => read!(u32),
                    8 => read!(u64),
                    _ => read!(u128),
                };
                if self.is_signed { extend(value, 8 * bytes as u32, true) } else { value }
            }
            _ => self.read_varint(reader)?,
        };
        if extend(value, self.bits, self.is_signed) != value {
            return Err(too_wide(self.bits, start));
        }
        Ok(value)
    }

    fn read_varint<'de, R: Reader<'de>>(self, reader: &mut R) -> Result<u128> {
        let (Self { bits, is_canonical, .. }, start) = (self, reader.position());
        let value = match self.form {
            Form::Bincode { is_big: true } => {
                BincodeVarint::read_big_endian(bits, is_canonical, reader)?
            }
            Form::Bincode { .. } => BincodeVarint::read(bits, is_canonical, reader)?,
            Form::Ordered if self.is_signed => {
                <Signed as Decode>::decode(reader)?.0.cast_unsigned()
            }
            Form::Ordered => <Unsigned as Decode>::decode(reader)?.0,
            _ => Leb128::read(bits, is_canonical, reader)?,
        };
        read_padding(reader.position() - start, self.align, reader)?;
        Ok(if self.is_zigzagged() { value >> 1 ^ (value & 1).wrapping_neg() } else { value })
    }

    fn is_zigzagged(self) -> bool {
        self.is_signed && self.form != Form::Ordered
    }

    /// Writes `value`, which must be in range.
    #[inline]
    pub fn write(self, value: u128, output: &mut Vec<u8>) -> Result<()> {
        match self.form {
            Form::Fixed { bytes: 4, is_big: true } => output.extend((value as u32).to_be_bytes()),
            Form::Fixed { bytes, is_big: true } => {
                output.extend(&value.to_be_bytes()[16 - bytes..])
            }
            Form::Fixed { bytes, .. } => output.extend(&value.to_le_bytes()[..bytes]),
            _ => return self.write_varint(value, output),
        }
        Ok(())
    }

    fn write_varint(self, value: u128, output: &mut Vec<u8>) -> Result<()> {
        let (start, signed) = (output.len(), value.cast_signed());
        let value =
            if self.is_zigzagged() { (signed << 1 ^ signed >> 127).cast_unsigned() } else { value };
        match self.form {
            Form::Bincode { is_big: true } => {
                Codec::<BigEndian<BincodeStandard>>::new().append(&value, output)
            }
            Form::Bincode { .. } => Codec::<BincodeStandard>::new().append(&value, output),
            Form::Ordered if self.is_signed => {
                Codec::<Compact>::new().append(&Signed(signed), output)
            }
            Form::Ordered => Codec::<Compact>::new().append(&Unsigned(value), output),
            _ => Codec::<Postcard>::new().append(&value, output),
        }?;
        write_padding(start, self.align, output);
        Ok(())
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.is_signed { 'i' } else { 'u' }, self.bits)?;
        let order = |is_big| if is_big { "big-endian" } else { "little-endian" };
        match self.form {
            Form::Fixed { bytes: 1, .. } => f.write_str(" in 1 byte"),
            Form::Fixed { bytes, is_big } => write!(f, " in {bytes} bytes, {}", order(is_big)),
            Form::Leb128 => f.write_str(" in LEB128"),
            Form::Bincode { is_big } => write!(f, " as bincode's varint, {}", order(is_big)),
            Form::Ordered => f.write_str(" as an ordered varint"),
        }
    }
}

/// The low `bits` of `value`, and above them zeros or its sign.
#[inline]
pub fn extend(value: u128, bits: u32, is_signed: bool) -> u128 {
    let unused = 128 - bits;
    match is_signed {
        true => ((value << unused).cast_signed() >> unused).cast_unsigned(),
        false => value << unused >> unused,
    }
}

/// How many zeros bring `len` bytes up to a multiple of `align`.
#[inline]
pub fn padding(len: usize, align: usize) -> usize {
    match align.is_power_of_two() {
        true => len.wrapping_neg() & (align - 1),
        false => (align - len % align) % align,
    }
}

#[inline]
pub fn read_padding<'de, R: Reader<'de>>(len: usize, align: usize, reader: &mut R) -> Result<()> {
    match padding(len, align) {
        0 => Ok(()),
        count => read_zeros(count, reader),
    }
}

/// Pads what has been written from `start` on.
#[inline]
pub fn write_padding(start: usize, align: usize, output: &mut Vec<u8>) {
    output.resize(output.len() + padding(output.len() - start, align), 0);
}
