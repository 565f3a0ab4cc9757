//! CRC-32C, by the processor's instructions where `std` can detect them, or else by table.

/// The CRC of any bytes that are followed by their own CRC, little-endian.
pub(super) const RESIDUE: u32 = 0x4867_4bc7;

#[inline]
pub(super) fn of(bytes: &[u8]) -> u32 {
    extend(0, bytes)
}

/// The CRC of the bytes whose CRC is `crc`, followed by `bytes`.
#[cfg(feature = "std")]
#[inline]
pub(super) fn extend(crc: u32, bytes: &[u8]) -> u32 {
    crc32c::crc32c_append(crc, bytes)
}

#[cfg(not(feature = "std"))]
pub(super) use by_table as extend;

#[cfg(any(test, not(feature = "std")))]
pub(super) fn by_table(crc: u32, bytes: &[u8]) -> u32 {
    static CASTAGNOLI: ::crc::Crc<u32> = ::crc::Crc::<u32>::new(&::crc::CRC_32_ISCSI);

    let mut digest = CASTAGNOLI.digest_with_initial((!crc).reverse_bits());
    digest.update(bytes);
    digest.finalize()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The example of RFC 3720, appendix B.4.
    #[test]
    fn both_ways_give_the_rfcs_value_for_ascending_bytes() {
        let bytes: [u8; 32] = core::array::from_fn(|index| index as u8);
        for extend in [extend, by_table] {
            let crc = extend(extend(0, &bytes[..5]), &bytes[5..]);
            assert_eq!(crc.to_le_bytes(), [0x4e, 0x79, 0xdd, 0x46]);
            assert_eq!(extend(crc, &crc.to_le_bytes()), RESIDUE);
        }
    }
}
