use core::ops::{BitOrAssign, Shl};

use super::VarintScheme;
use super::varint::{not_shortest, too_wide};
use crate::error::attempt;
use crate::{Reader, Result, Writer};

/// Seven bits to a byte, lowest first, with the top bit set on all bytes but the last.
#[derive(Clone, Copy, Debug)]
pub struct Leb128;

const TOP_BITS: u64 = 0x8080_8080_8080_8080;

impl VarintScheme for Leb128 {
    const SIZES: &'static [(u128, usize)] = &{
        let mut sizes = [(u128::MAX, 19); 19];
        let mut bytes = 1;
        while bytes < 19 {
            sizes[bytes - 1] = ((1 << (7 * bytes)) - 1, bytes);
            bytes += 1;
        }
        sizes
    };

    const LITERAL_BELOW: u8 = 0x80;

    /// Up to eight bytes are built in one word, so that nothing branches on their number.
    #[inline(always)]
    fn write<W: Writer>(value: u128, writer: &mut W) -> Result<()> {
        if cfg!(not(shortcuts)) {
            return write_bytewise(value, writer);
        }
        if value >> 56 != 0 {
            return writer.with_local(|writer| write_long(value, writer));
        }
        let groups = spread(value as u64);
        let last = (groups | 1).ilog2() / 8;
        let word = groups | TOP_BITS & ((1 << (8 * last)) - 1);
        writer.put_prefix(word.to_le_bytes(), last as usize + 1)
    }

    #[inline(always)]
    fn read<'de, R: Reader<'de>>(bits: u32, canonical: bool, reader: &mut R) -> Result<u128> {
        if cfg!(shortcuts)
            && let Some(&bytes) = reader.window().first_chunk()
        {
            let word = u64::from_le_bytes(bytes);
            let ends = !word & TOP_BITS;
            let len = ends.trailing_zeros() / 8 + 1;
            let value = gather(word & (ends ^ ends.wrapping_sub(1)));
            if len <= bits.div_ceil(7).min(8) && (!canonical || value >> (7 * (len - 1)) != 0) {
                reader.advance(len as usize);
                return Ok(value.into());
            }
        }
        reader.with_local(|reader| match bits {
            ..=64 => read_bytewise::<u64, R>(bits, canonical, reader).map(u128::from),
            _ => read_bytewise(bits, canonical, reader),
        })
    }
}

/// Moves each group of seven bits of a 56-bit number into a byte of its own.
#[inline(always)]
fn spread(value: u64) -> u64 {
    let value = value & 0x0fff_ffff | (value & 0x00ff_ffff_f000_0000) << 4;
    let value = value & 0x0000_3fff_0000_3fff | (value & 0x0fff_c000_0fff_c000) << 2;
    value & 0x007f_007f_007f_007f | (value & 0x3f80_3f80_3f80_3f80) << 1
}

/// The inverse of [`spread`]. It ignores the top bit of each byte.
#[inline(always)]
fn gather(word: u64) -> u64 {
    let word = word & 0x007f_007f_007f_007f | (word & 0x7f00_7f00_7f00_7f00) >> 1;
    let word = word & 0x0000_3fff_0000_3fff | (word & 0x3fff_0000_3fff_0000) >> 2;
    word & 0x0fff_ffff | (word & 0x0fff_ffff_0000_0000) >> 4
}

#[inline(never)]
fn write_long<W: Writer>(mut value: u128, writer: &mut W) -> Result<()> {
    while value >> 56 != 0 {
        attempt!(writer.write_array((spread(value as u64) | TOP_BITS).to_le_bytes()));
        value >>= 56;
    }
    let mut value = value as u64;
    while value >= 0x80 {
        attempt!(writer.write_array([value as u8 | 0x80]));
        value >>= 7;
    }
    writer.write_array([value as u8])
}

/// The least code that makes the same writes, and so runs out of room at the same place.
fn write_bytewise<W: Writer>(mut value: u128, writer: &mut W) -> Result<()> {
    let (mut bytes, mut len, mut step) = ([0; 8], 0, 8);
    loop {
        let is_last = value < 0x80;
        bytes[len % 8] = value as u8 | if is_last { 0 } else { 0x80 };
        (value, len) = (value >> 7, len + 1);
        if is_last || len == step {
            let result = writer.put_prefix(bytes, len);
            if is_last || result.is_err() {
                return result;
            }
            (len, step) = (0, if value >> 56 != 0 { 8 } else { 1 });
        }
    }
}

/// The path for streams, the end of the input, long values and errors.
#[cfg_attr(not(for_size), inline(never))]
fn read_bytewise<'de, N, R: Reader<'de>>(bits: u32, canonical: bool, reader: &mut R) -> Result<N>
where
    N: From<u8> + Shl<u32, Output = N> + BitOrAssign,
{
    let start = reader.position();
    let (mut value, mut shift) = (N::from(0), 0);
    loop {
        let [byte] = attempt!(reader.read_array());
        if bits - shift <= 7 && byte >> (bits - shift) != 0 {
            return Err(too_wide(bits, start));
        }
        value |= N::from(byte & 0x7f) << shift;
        match byte {
            0 if canonical && shift > 0 => return Err(not_shortest(start)),
            ..0x80 => return Ok(value),
            _ => shift += 7,
        }
    }
}
