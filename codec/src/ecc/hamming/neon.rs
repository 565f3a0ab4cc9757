//! Whole blocks with NEON: each nibble of 16 words is looked up by one table instruction.

use core::arch::aarch64::{uint8x16_t, vandq_u8, vdupq_n_u8, veorq_u8, vqtbl1q_u8, vshrq_n_u8};
use core::mem::transmute;

use super::{BLOCK, BY_NIBBLE, Row, WORDS_PER_BLOCK};
use crate::raw::Vectors;

#[target_feature(enable = "neon")]
#[inline]
fn block_checks(block: &[u8; BLOCK]) -> Row {
    // SAFETY: both types are 16 bytes, any of which are valid.
    let vector = |bytes: [u8; 16]| unsafe { transmute::<[u8; 16], uint8x16_t>(bytes) };
    let mut halves = [vdupq_n_u8(0); 2];
    for (row, [by_low, by_high]) in block.as_chunks::<WORDS_PER_BLOCK>().0.iter().zip(BY_NIBBLE) {
        for (checks, &bytes) in halves.iter_mut().zip(row.as_chunks().0) {
            let low = vqtbl1q_u8(vector(by_low), vandq_u8(vector(bytes), vdupq_n_u8(15)));
            let high = vqtbl1q_u8(vector(by_high), vshrq_n_u8::<4>(vector(bytes)));
            *checks = veorq_u8(*checks, veorq_u8(low, high));
        }
    }
    // SAFETY: both types are 32 bytes, any of which are valid.
    unsafe { transmute::<[uint8x16_t; 2], Row>(halves) }
}

/// Shows `visit` the index and the checks of each block until it says no. Returns how many it took.
#[inline]
pub(super) fn check_while(
    blocks: &[[u8; BLOCK]],
    mut visit: impl FnMut(usize, Row) -> bool,
) -> usize {
    if !Vectors::Neon.are_on() {
        return 0;
    }
    // SAFETY: this module is built only for targets that have NEON.
    let checks = blocks.iter().map(|block| unsafe { block_checks(block) });
    checks.enumerate().take_while(|&(index, checks)| visit(index, checks)).count()
}
