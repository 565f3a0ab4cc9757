//! Compares sixteen pairs of bytes at once.

/// One bit for each place where the bytes differ. The first place has the lowest bit.
#[inline(always)]
pub(crate) fn differences(left: &[u8; 16], right: &[u8; 16]) -> u16 {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(codec_without_sse2)))]
    // SAFETY: the target has SSE2, and each load reads the sixteen bytes of its array.
    return unsafe {
        use core::arch::x86_64::{_mm_cmpeq_epi8, _mm_loadu_si128, _mm_movemask_epi8};

        let [left, right] = [left, right].map(|bytes| _mm_loadu_si128(bytes.as_ptr().cast()));
        !_mm_movemask_epi8(_mm_cmpeq_epi8(left, right)) as u16
    };
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(codec_without_sse2))))]
    differences_by_word(left, right)
}

#[cfg(any(
    test,
    not(all(target_arch = "x86_64", target_feature = "sse2", not(codec_without_sse2)))
))]
#[inline(always)]
fn differences_by_word(left: &[u8; 16], right: &[u8; 16]) -> u16 {
    const LOW_BITS: u64 = u64::from_le_bytes([0x7f; 8]);
    /// Moves the high bit of each byte into the top byte.
    const GATHER: u64 = 0x0002_0408_1020_4081;

    let changed = u128::from_le_bytes(*left) ^ u128::from_le_bytes(*right);
    u16::from_le_bytes([changed as u64, (changed >> 64) as u64].map(|half| {
        let nonzero = (((half & LOW_BITS) + LOW_BITS) | half) & !LOW_BITS;
        (nonzero.wrapping_mul(GATHER) >> 56) as u8
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_paths_find_every_set_of_places() {
        let left: [u8; 16] = core::array::from_fn(|index| index as u8 * 17);
        for (places, change) in (0..=u16::MAX).zip((1..=u8::MAX).cycle()) {
            let right =
                core::array::from_fn(|index| left[index] ^ (change * (places >> index & 1) as u8));
            assert_eq!(differences(&left, &right), places);
            assert_eq!(differences_by_word(&left, &right), places);
        }
    }
}
