use super::VarintScheme;
use super::varint::{not_shortest, size_of_varint, too_wide};
use crate::{Reader, Result, Writer};

/// bincode's varints: one byte up to 250, or else a marker from 251 to 254 and a little-endian
/// `u16`, `u32`, `u64` or `u128`.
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
        if let Ok(value) = u32::try_from(value) {
            let value = u64::from(value);
            let (word, len) = match value {
                ..=250 => (value, 1),
                251..=0xffff => (value << 8 | 251, 3),
                _ => (value << 8 | 252, 5),
            };
            writer.put_prefix(word.to_le_bytes(), len)
        } else if let Ok(value) = u64::try_from(value) {
            writer.write_array([253])?;
            writer.write_array(value.to_le_bytes())
        } else {
            writer.write_array([254])?;
            writer.write_array(value.to_le_bytes())
        }
    }

    #[inline(always)]
    fn read<'de, R: Reader<'de>>(bits: u32, canonical: bool, reader: &mut R) -> Result<u128> {
        let start = reader.position();
        let value = match reader.read_array()? {
            [value @ ..=250] => value.into(),
            [251] => u16::from_le_bytes(reader.read_array()?).into(),
            [252] if bits >= 32 => u32::from_le_bytes(reader.read_array()?).into(),
            [253] if bits >= 64 => u64::from_le_bytes(reader.read_array()?).into(),
            [254] if bits >= 128 => u128::from_le_bytes(reader.read_array()?),
            _ => return Err(too_wide(bits, start)),
        };
        if canonical && size_of_varint::<Self>(value) != reader.position() - start {
            return Err(not_shortest(start));
        }
        Ok(value)
    }
}
