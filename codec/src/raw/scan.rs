//! Tells that short text is UTF-8, from a fixed number of loads.
//!
//! These tests only accept. What they do not accept goes to the library.

pub(super) use processor::starts_with_ascii;
pub(crate) use processor::two_byte_text;

/// Whether `bytes` are at most 256, and ASCII. It has the branches of the copy that comes next,
/// where the standard library's test has one for every few bytes.
#[inline]
pub(super) fn is_short_ascii(bytes: &[u8]) -> bool {
    /// # Safety
    ///
    /// There must be from `N` to `4 * N` bytes, and `N` is 4 or a multiple of 8.
    #[inline]
    unsafe fn in_four<const N: usize>(bytes: &[u8]) -> bool {
        let (step, last) = (bytes.len() / (2 * N) * N, bytes.len() - N);
        let bits = |start: usize| {
            // SAFETY: `step` is at most `last`, so each run lies within `bytes`.
            let (words, rest) = unsafe { bytes.get_unchecked(start..start + N) }.as_chunks();
            let half = rest.first_chunk().map_or(0, |&half| u32::from_ne_bytes(half));
            words.iter().fold(u64::from(half), |bits, &word| bits | u64::from_ne_bytes(word))
        };
        let bits = bits(0) | bits(step) | bits(last - step) | bits(last);
        bits & u64::from_ne_bytes([0x80; 8]) == 0
    }

    // SAFETY: each arm has the lengths that it needs.
    unsafe {
        match bytes.len() {
            4..=16 => in_four::<4>(bytes),
            17..=64 => in_four::<16>(bytes),
            65..=256 => in_four::<64>(bytes),
            len @ 1..4 => (bytes[0] | bytes[len / 2] | bytes[len - 1]).is_ascii(),
            len => len == 0,
        }
    }
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(codec_without_sse2)))]
mod processor {
    use core::arch::x86_64::{
        __m128i, _mm_add_epi8, _mm_cmpgt_epi8, _mm_loadu_si128, _mm_movemask_epi8, _mm_or_si128,
        _mm_set1_epi8,
    };

    use crate::raw::SHORT;

    /// Whether `bytes` has `len` bytes at its start that are ASCII.
    #[inline(always)]
    pub fn starts_with_ascii(bytes: &[u8; SHORT], len: usize) -> bool {
        // SAFETY: SSE2 is enabled, and each unaligned load ends within `bytes`.
        unsafe {
            let start = bytes.as_ptr();
            let (first, second) = (start.cast(), start.add(16).cast());
            let (first, second) = (_mm_loadu_si128(first), _mm_loadu_si128(second));
            if len <= 32 {
                let high_bits = _mm_movemask_epi8(first) | _mm_movemask_epi8(second) << 16;
                return len as u32 <= high_bits.trailing_zeros();
            }
            len <= SHORT && {
                let (third, last) = (start.add(len - 32).cast(), start.add(len - 16).cast());
                let end = _mm_or_si128(_mm_loadu_si128(third), _mm_loadu_si128(last));
                _mm_movemask_epi8(_mm_or_si128(_mm_or_si128(first, second), end)) == 0
            }
        }
    }

    /// The first `len` bytes, if they are at most 32 and each character has one or two of them, as
    /// in Latin, Greek, Cyrillic, Hebrew and Arabic. The library would need a padded copy.
    #[inline]
    pub fn two_byte_text(bytes: &[u8; SHORT], len: usize) -> Option<&str> {
        let text = bytes[..32].get(..len)?;
        // SAFETY: SSE2 is enabled, and the two unaligned loads cover the first 32 of `bytes`.
        let [high, leads, tails] = unsafe {
            let halves = [0, 16].map(|offset| _mm_loadu_si128(bytes[offset..].as_ptr().cast()));
            let places = |[low, high]: [__m128i; 2]| {
                (_mm_movemask_epi8(low) as u64 | (_mm_movemask_epi8(high) as u64) << 16)
                    & ((1 << len) - 1)
            };
            // Adding moves the last of the range to 127, so that one signed comparison finds it.
            let within = |first: u8, last: u8| {
                let shift = _mm_set1_epi8(127u8.wrapping_sub(last).cast_signed());
                let below = _mm_set1_epi8((126 - (last - first)).cast_signed());
                places(halves.map(|half| _mm_cmpgt_epi8(_mm_add_epi8(half, shift), below)))
            };
            [places(halves), within(0xc2, 0xdf), within(0x80, 0xbf)]
        };
        // SAFETY: each byte is ASCII or in a pair of a lead and a tail, and all such pairs are UTF-8.
        (high == leads | tails && leads << 1 == tails)
            .then(|| unsafe { str::from_utf8_unchecked(text) })
    }
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(codec_without_sse2))))]
mod processor {
    use crate::raw::SHORT;

    /// Whether `bytes` has `len` bytes at its start that are ASCII.
    #[inline(always)]
    pub fn starts_with_ascii(bytes: &[u8; SHORT], len: usize) -> bool {
        let mut ascii = 0;
        for &word in bytes.as_chunks().0 {
            match u64::from_le_bytes(word) & u64::from_le_bytes([0x80; 8]) {
                0 => ascii += 8,
                high_bits => return len <= ascii + high_bits.trailing_zeros() as usize / 8,
            }
        }
        len <= ascii
    }

    #[inline]
    pub fn two_byte_text(_: &[u8; SHORT], _: usize) -> Option<&str> {
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::raw::SHORT;

    #[test]
    fn one_high_bit_counts_only_within_the_text() {
        for place in 0..=SHORT {
            let bytes = core::array::from_fn(|index| if index == place { 0x80 } else { 0x7f });
            for len in (0..2 * SHORT).chain([256, 1 << 31, usize::MAX]) {
                assert_eq!(starts_with_ascii(&bytes, len), len <= place, "{len}, {place}");
            }
        }
    }

    #[test]
    fn no_byte_of_short_text_is_passed_over() {
        for len in 0..=256 {
            let mut bytes = [0x7f; 257];
            for place in 0..=len {
                bytes[place] = 0x80;
                assert_eq!(is_short_ascii(&bytes[..len]), place == len, "{len}, {place}");
                bytes[place] = 0x7f;
            }
        }
    }

    #[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(codec_without_sse2)))]
    #[test]
    fn every_pair_of_bytes_is_judged_as_by_the_standard_library() {
        for (place, len) in [(0, 2), (15, 20), (31, 32)] {
            let mut bytes = [b'a'; SHORT];
            for pair in 0..=u16::MAX {
                bytes[place..][..2].copy_from_slice(&pair.to_be_bytes());
                assert_eq!(two_byte_text(&bytes, len), str::from_utf8(&bytes[..len]).ok());
            }
        }
        assert_eq!(two_byte_text(&[b'a'; SHORT], 33), None);
    }
}
