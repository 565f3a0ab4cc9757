use crate::{Error, ErrorKind, Reader, Result, Writer};

/// A way to write an unsigned integer in fewer bytes when it is small.
///
/// Implement it if a [`Format`](super::Format) of yours has varints of its own.
pub trait VarintScheme {
    /// Pairs of a value and the size of all values up to it, ascending and ending at `u128::MAX`.
    const SIZES: &'static [(u128, usize)];

    /// Values below this are written as the one byte that they are, without a call to the scheme.
    const LITERAL_BELOW: u8 = 0;

    /// Writes `value`.
    fn write<W: Writer>(value: u128, writer: &mut W) -> Result<()>;

    /// Reads a value for an integer of `bits` bits; the caller refuses a wider one. If `canonical`,
    /// only its shortest form may be accepted.
    fn read<'de, R: Reader<'de>>(bits: u32, canonical: bool, reader: &mut R) -> Result<u128>;

    /// What a big-endian format calls in place of [`write`](Self::write).
    #[inline(always)]
    fn write_big_endian<W: Writer>(value: u128, writer: &mut W) -> Result<()> {
        Self::write(value, writer)
    }

    /// What a big-endian format calls in place of [`read`](Self::read).
    #[inline(always)]
    fn read_big_endian<'de, R: Reader<'de>>(
        bits: u32,
        canonical: bool,
        reader: &mut R,
    ) -> Result<u128> {
        Self::read(bits, canonical, reader)
    }
}

/// How many bytes `value` takes in scheme `V`.
pub(super) const fn size_of_varint<V: VarintScheme>(value: u128) -> usize {
    let mut index = 0;
    while V::SIZES[index].0 < value {
        index += 1;
    }
    V::SIZES[index].1
}

#[cold]
#[inline(never)]
pub(crate) fn too_wide(bits: u32, offset: usize) -> Error {
    Error::figures(ErrorKind::InvalidValue, "the integer does not fit in {} bits", bits.into(), 0)
        .at(offset)
}

#[cold]
pub(super) fn not_shortest(offset: usize) -> Error {
    Error::new(ErrorKind::NonCanonical, "the varint is not in its shortest form").at(offset)
}
