//! Whole blocks with AVX2: each nibble of 32 words is looked up by one byte shuffle.

use core::arch::x86_64::{
    __m256i, _mm256_and_si256, _mm256_set1_epi8, _mm256_setzero_si256, _mm256_shuffle_epi8,
    _mm256_srli_epi16, _mm256_xor_si256,
};
use core::mem::transmute;

use super::{BLOCK, BY_BYTE, WORDS_PER_BLOCK};

type Row = [u8; WORDS_PER_BLOCK];

/// For each byte of a word, what its low and its high nibble add, once for each half of a vector.
const BY_NIBBLE: [[Row; 2]; 8] = {
    let (mut tables, mut index) = ([[[0; 32]; 2]; 8], 0);
    while index < 8 * 32 {
        let (byte, lane) = (index / 32, index % 32);
        tables[byte][0][lane] = BY_BYTE[byte][lane % 16];
        tables[byte][1][lane] = BY_BYTE[byte][lane % 16 * 16];
        index += 1;
    }
    tables
};

#[target_feature(enable = "avx2")]
#[inline]
fn block_checks(block: &[u8; BLOCK]) -> Row {
    // SAFETY: both types are 32 bytes, any of which are valid.
    let vector = |row: Row| unsafe { transmute::<Row, __m256i>(row) };
    let (mut checks, nibble) = (_mm256_setzero_si256(), _mm256_set1_epi8(15));
    for (&row, [by_low, by_high]) in block.as_chunks().0.iter().zip(BY_NIBBLE) {
        let low = _mm256_and_si256(vector(row), nibble);
        let high = _mm256_and_si256(_mm256_srli_epi16(vector(row), 4), nibble);
        checks = _mm256_xor_si256(checks, _mm256_shuffle_epi8(vector(by_low), low));
        checks = _mm256_xor_si256(checks, _mm256_shuffle_epi8(vector(by_high), high));
    }
    // SAFETY: as above.
    unsafe { transmute::<__m256i, Row>(checks) }
}

/// Sets the checks of the whole blocks and returns their number, if the processor can.
#[inline]
pub(super) fn compute(data: &[u8], checks: &mut [u8]) -> Option<usize> {
    #[target_feature(enable = "avx2")]
    fn run(blocks: &[[u8; BLOCK]], checks: &mut [Row]) -> usize {
        for (block, checks) in blocks.iter().zip(checks) {
            *checks = block_checks(block);
        }
        blocks.len()
    }

    // SAFETY: it runs only if the processor has AVX2.
    is_worthwhile(data).then(|| unsafe { run(data.as_chunks().0, checks.as_chunks_mut().0) })
}

/// How many whole blocks at the start agree with their checks, if the processor can tell.
#[inline]
pub(super) fn sound_blocks(data: &[u8], checks: &[u8]) -> Option<usize> {
    #[target_feature(enable = "avx2")]
    fn run(blocks: &[[u8; BLOCK]], checks: &[Row]) -> usize {
        for (index, (block, checks)) in blocks.iter().zip(checks).enumerate() {
            if block_checks(block) != *checks {
                return index;
            }
        }
        blocks.len()
    }

    // SAFETY: it runs only if the processor has AVX2.
    is_worthwhile(data).then(|| unsafe { run(data.as_chunks().0, checks.as_chunks().0) })
}

#[inline]
fn is_worthwhile(data: &[u8]) -> bool {
    data.len() >= BLOCK && std::is_x86_feature_detected!("avx2")
}
