use super::VarintScheme;
use super::varint::{not_shortest, size_of_varint, too_wide};
use crate::{Reader, Result, Writer};

/// bincode's varints: one byte up to 250, or else a marker from 251 to 254 and a `u16`,
/// `u32`, `u64` or `u128` in the format's byte order.
#[derive(Clone, Copy, Debug)]
pub struct BincodeVarint;

impl VarintScheme for BincodeVarint {
    const SIZES: &'static [(u128, usize)] = &[
        (250, 1),
        (u16::MAX as u128, 3),
        (u32::MAX as u128, 5),
        (u64::MAX as u128, 9),
        (u128::MAX, 17),
    ];

    const LITERAL_BELOW: u8 = 251;

    #[inline(always)]
    fn write<W: Writer>(value: u128, writer: &mut W) -> Result<()> {
        write::<false, W>(value, writer)
    }

    #[inline(always)]
    fn read<'de, R: Reader<'de>>(bits: u32, canonical: bool, reader: &mut R) -> Result<u128> {
        read::<false, R>(bits, canonical, reader)
    }

    #[inline(always)]
    fn write_big_endian<W: Writer>(value: u128, writer: &mut W) -> Result<()> {
        write::<true, W>(value, writer)
    }

    #[inline(always)]
    fn read_big_endian<'de, R: Reader<'de>>(
        bits: u32,
        canonical: bool,
        reader: &mut R,
    ) -> Result<u128> {
        read::<true, R>(bits, canonical, reader)
    }
}

/// Turns a number into the one with its little-endian bytes on the wire, and back.
macro_rules! ordered {
    ($number:expr) => {
        if BIG { $number.swap_bytes() } else { $number }
    };
}

#[inline(always)]
fn write<const BIG: bool, W: Writer>(value: u128, writer: &mut W) -> Result<()> {
    if let Ok(value) = u32::try_from(value) {
        let (word, len) = match value {
            ..=250 => (u64::from(value), 1),
            251..=0xffff => (u64::from(ordered!(value as u16)) << 8 | 251, 3),
            _ => (u64::from(ordered!(value)) << 8 | 252, 5),
        };
        writer.put_prefix(word.to_le_bytes(), len)
    } else if let Ok(value) = u64::try_from(value) {
        writer.write_array([253])?;
        writer.write_array(ordered!(value).to_le_bytes())
    } else {
        writer.write_array([254])?;
        writer.write_array(ordered!(value).to_le_bytes())
    }
}

#[inline(always)]
fn read<'de, const BIG: bool, R: Reader<'de>>(
    bits: u32,
    canonical: bool,
    reader: &mut R,
) -> Result<u128> {
    macro_rules! number {
        ($int:ident) => {
            u128::from(ordered!($int::from_le_bytes(reader.read_array()?)))
        };
    }

    let start = reader.position();
    let value = match reader.read_array()? {
        [value @ ..=250] => value.into(),
        [251] => number!(u16),
        [252] if bits >= 32 => number!(u32),
        [253] if bits >= 64 => number!(u64),
        [254] if bits >= 128 => number!(u128),
        [marker] if bits < 64 => {
            let value = reader.with_local(|reader| read_widened::<BIG, R>(marker, bits, reader))?;
            // It fits already, but the mask lets the caller's own check be compiled away.
            u128::from(value & ((1 << bits) - 1))
        }
        _ => return Err(too_wide(bits, start)),
    };
    if canonical && size_of_varint::<BincodeVarint>(value) != reader.position() - start {
        return Err(not_shortest(start));
    }
    Ok(value)
}

/// bincode 1 accepts a small number in a form that is wider than its type.
#[cold]
#[inline(never)]
fn read_widened<'de, const BIG: bool, R: Reader<'de>>(
    marker: u8,
    bits: u32,
    reader: &mut R,
) -> Result<u64> {
    let start = reader.position() - 1;
    let value = match marker {
        252 => ordered!(u32::from_le_bytes(reader.read_array()?)).into(),
        253 => ordered!(u64::from_le_bytes(reader.read_array()?)),
        _ => u64::MAX,
    };
    if value >> bits != 0 { Err(too_wide(bits, start)) } else { Ok(value) }
}
