//! Atoms, of which a document is made: a kind, an argument, and for some kinds more bytes.
//!
//! The first byte holds the kind in its top three bits, then a bit that says that more follows, then
//! the argument's lowest four bits. The rest of the argument follows in LEB128.

use crate::format::{Leb128, VarintScheme};
use crate::{Reader, Result, Writer};

/// What a document starts with, before the byte that gives its mode.
pub(super) const MAGIC: [u8; 3] = *b"Pot";

const HAS_MORE: u8 = 0x10;

// The special atoms, which are one byte each.
pub(super) const NONE: u8 = 0;
pub(super) const UNIT: u8 = 1;
pub(super) const FALSE: u8 = 2;
pub(super) const TRUE: u8 = 3;
/// A variant's name follows.
pub(super) const NAMED: u8 = 4;
/// Pairs follow, up to an [`END`].
pub(super) const OPEN_MAP: u8 = 5;
pub(super) const END: u8 = 6;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Special,
    /// The argument of a number is one less than its count of bytes.
    Signed,
    Unsigned,
    Float,
    Sequence,
    Map,
    /// The argument is twice the length of a new name, or twice the id of a known one plus 1.
    Symbol,
    Bytes,
}

impl Kind {
    #[inline(always)]
    pub(super) fn of(first: u8) -> Self {
        match first >> 5 {
            0 => Self::Special,
            1 => Self::Signed,
            2 => Self::Unsigned,
            3 => Self::Float,
            4 => Self::Sequence,
            5 => Self::Map,
            6 => Self::Symbol,
            _ => Self::Bytes,
        }
    }

    /// The whole header of an atom whose argument is below 16.
    #[inline(always)]
    pub(super) const fn with(self, argument: u8) -> u8 {
        (self as u8) << 5 | argument
    }
}

/// The header's first two bytes and how many of them count. The argument must be below 2,048.
#[inline(always)]
fn short_header(kind: Kind, argument: u64) -> ([u8; 2], usize) {
    let has_more = argument >= 16;
    let first = kind.with(argument as u8 & 15) | (u8::from(has_more) * HAS_MORE);
    ([first, (argument >> 4) as u8], 1 + usize::from(has_more))
}

#[inline(always)]
pub(super) fn write_header<W: Writer>(kind: Kind, argument: u64, writer: &mut W) -> Result<()> {
    #[inline(never)]
    fn write_long<W: Writer>(kind: Kind, argument: u64, writer: &mut W) -> Result<()> {
        writer.write_array([kind.with(argument as u8 & 15) | HAS_MORE])?;
        Leb128::write((argument >> 4).into(), writer)
    }

    if argument >= 2048 {
        return write_long(kind, argument, writer);
    }
    let (bytes, len) = short_header(kind, argument);
    writer.put_prefix(bytes, len)
}

/// Reads the argument of the atom whose `first` byte has been read.
#[inline(always)]
pub(super) fn read_argument<'de, R: Reader<'de>>(first: u8, reader: &mut R) -> Result<u64> {
    #[inline(never)]
    fn read_rest<'de, R: Reader<'de>>(reader: &mut R) -> Result<u64> {
        let start = reader.position();
        let rest = Leb128::read(64, false, reader)?;
        if rest >> 60 != 0 || reader.position() - start > 9 {
            return Err(crate::format::varint::too_wide(64, start - 1));
        }
        Ok(rest as u64)
    }

    let (low, more) = (u64::from(first & 15), first >> 4 & 1);
    // Lengths of text fall on both sides of 16, so nothing branches on that.
    if let Some(&next) = reader.window().first()
        && (next & more.wrapping_neg()) < 0x80
    {
        reader.advance(more.into());
        return Ok(low | u64::from(next & more.wrapping_neg()) << 4);
    }
    if more == 0 { Ok(low) } else { Ok(low | read_rest(reader)? << 4) }
}
