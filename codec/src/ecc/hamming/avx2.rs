//! Whole blocks with AVX2: each nibble of 32 words is looked up by one byte shuffle.

use core::arch::x86_64::{
    __m256i, _mm256_and_si256, _mm256_set1_epi8, _mm256_setzero_si256, _mm256_shuffle_epi8,
    _mm256_srli_epi16, _mm256_xor_si256,
};
use core::mem::transmute;

use super::{BLOCK, BY_NIBBLE, Row};
use crate::raw::Vectors;

#[target_feature(enable = "avx2")]
#[inline]
fn block_checks(block: &[u8; BLOCK]) -> Row {
    // SAFETY: both types are 32 bytes, any of which are valid.
    let vector = |row: Row| unsafe { transmute::<Row, __m256i>(row) };
    // SAFETY: as above. Each half of a vector is shuffled apart, so each needs the table.
    let table = |half: [u8; 16]| unsafe { transmute::<[[u8; 16]; 2], __m256i>([half; 2]) };
    let (mut checks, nibble) = (_mm256_setzero_si256(), _mm256_set1_epi8(15));
    for (&row, [by_low, by_high]) in block.as_chunks().0.iter().zip(BY_NIBBLE) {
        let low = _mm256_and_si256(vector(row), nibble);
        let high = _mm256_and_si256(_mm256_srli_epi16(vector(row), 4), nibble);
        checks = _mm256_xor_si256(checks, _mm256_shuffle_epi8(table(by_low), low));
        checks = _mm256_xor_si256(checks, _mm256_shuffle_epi8(table(by_high), high));
    }
    // SAFETY: as above.
    unsafe { transmute::<__m256i, Row>(checks) }
}

/// Shows `visit` the index and the checks of each block until it says no. Returns how many it took.
#[inline]
pub(super) fn check_while(blocks: &[[u8; BLOCK]], visit: impl FnMut(usize, Row) -> bool) -> usize {
    #[target_feature(enable = "avx2")]
    fn run(blocks: &[[u8; BLOCK]], mut visit: impl FnMut(usize, Row) -> bool) -> usize {
        for (index, block) in blocks.iter().enumerate() {
            if !visit(index, block_checks(block)) {
                return index;
            }
        }
        blocks.len()
    }

    // SAFETY: it runs only if the processor has AVX2.
    if !blocks.is_empty() && Vectors::Avx2.are_on() { unsafe { run(blocks, visit) } } else { 0 }
}
