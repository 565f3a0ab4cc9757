//! A (72, 64) Hsiao code: one check byte for a word of eight data bytes.
//!
//! Data is cut into blocks of 256 bytes, the last of which may be shorter. A block of `n` bytes has
//! `w = ceil(n / 8)` words, and its byte `i` is byte `i / w` of word `i % w`. So a vector holds the
//! same byte of 32 words, and neighbouring bytes are repaired apart.

#[cfg(all(target_arch = "x86_64", feature = "std"))]
#[allow(unsafe_code)]
mod avx2;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
#[allow(unsafe_code)]
mod neon;

pub(super) const BLOCK: usize = 256;
pub(super) const WORDS_PER_BLOCK: usize = BLOCK / 8;

/// One byte of each word of a block, or each word's check byte.
type Row = [u8; WORDS_PER_BLOCK];

/// What each of a word's 64 bits adds to its check byte: the bytes with three bits set, ascending,
/// then the first eight with five. All differ and have an odd weight, so one flip can be told from
/// any other, and from any two.
const COLUMNS: [u8; 64] = {
    let (mut columns, mut count, mut candidate) = ([0; 64], 0, 0u8);
    while count < 64 {
        if candidate.count_ones() == if count < 56 { 3 } else { 5 } {
            columns[count] = candidate;
            count += 1;
            if count == 56 {
                candidate = 0;
            }
        }
        candidate += 1;
    }
    columns
};

/// What each value of each of a word's bytes adds to its check byte.
static BY_BYTE: [[u8; 256]; 8] = {
    let (mut table, mut index) = ([[0; 256]; 8], 0usize);
    while index < 8 * 256 {
        let (byte, value) = (index / 256, index % 256);
        if value > 0 {
            let lowest = COLUMNS[8 * byte + value.trailing_zeros() as usize];
            table[byte][value] = table[byte][value & (value - 1)] ^ lowest;
        }
        index += 1;
    }
    table
};

/// What each value of the low and the high nibble of each of a word's bytes adds.
#[allow(dead_code, reason = "only the vector paths use it")]
const BY_NIBBLE: [[[u8; 16]; 2]; 8] = {
    let (mut tables, mut index) = ([[[0; 16]; 2]; 8], 0);
    while index < 8 * 16 {
        let (byte, nibble) = (index / 16, index % 16);
        tables[byte][0][nibble] = BY_BYTE[byte][nibble];
        tables[byte][1][nibble] = BY_BYTE[byte][nibble * 16];
        index += 1;
    }
    tables
};

/// Shows `visit` the index and the checks of each whole block until it says no, if this processor
/// has a vector path. Returns how many it took.
#[inline]
#[allow(unreachable_code, unused_variables, reason = "it depends on the target")]
fn by_vectors(data: &[u8], visit: impl FnMut(usize, Row) -> bool) -> usize {
    #[cfg(all(target_arch = "x86_64", feature = "std"))]
    return avx2::check_while(data.as_chunks().0, visit);
    #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
    return neon::check_while(data.as_chunks().0, visit);
    0
}

/// How many check bytes `len` bytes have.
pub(super) const fn check_len(len: usize) -> usize {
    len.div_ceil(8)
}

/// The check bytes of one block, followed by zeros.
#[inline]
fn block_checks(block: &[u8]) -> Row {
    let mut checks = [0; WORDS_PER_BLOCK];
    for (row, table) in block.chunks(check_len(block.len()).max(1)).zip(&BY_BYTE) {
        for (check, &byte) in checks.iter_mut().zip(row) {
            *check ^= table[usize::from(byte)];
        }
    }
    checks
}

/// Sets `checks` to those of `data`.
#[cfg_attr(on_demand, inline)]
pub(super) fn compute(data: &[u8], checks: &mut [u8]) {
    let rows = checks.as_chunks_mut().0;
    let done = by_vectors(data, move |index, found| {
        rows[index] = found;
        true
    });
    compute_portably(&data[done * BLOCK..], &mut checks[done * WORDS_PER_BLOCK..]);
}

#[cfg_attr(on_demand, inline)]
fn compute_portably(data: &[u8], checks: &mut [u8]) {
    for (block, checks) in data.chunks(BLOCK).zip(checks.chunks_mut(WORDS_PER_BLOCK)) {
        checks.copy_from_slice(&block_checks(block)[..checks.len()]);
    }
}

/// How many blocks at the start of `data` agree with their `checks`.
#[cfg_attr(on_demand, inline)]
pub(super) fn sound_blocks(data: &[u8], checks: &[u8]) -> usize {
    let rows = checks.as_chunks().0;
    let done = by_vectors(data, move |index, found| rows.get(index) == Some(&found));
    let rest = data.chunks(BLOCK).zip(checks.chunks(WORDS_PER_BLOCK)).skip(done);
    done + rest.take_while(|(block, checks)| block_checks(block).starts_with(checks)).count()
}

/// Repairs one block and returns how many bits of it and of `checks` were flipped.
///
/// If a word is beyond repair it returns `None`, and `block` is of no use.
#[cfg_attr(on_demand, inline)]
pub(super) fn repair_block(block: &mut [u8], checks: &[u8]) -> Option<usize> {
    let (actual, mut flips) = (block_checks(block), 0);
    for (word, syndrome) in actual.iter().zip(checks).map(|(a, b)| a ^ b).enumerate() {
        flips += usize::from(syndrome != 0);
        if syndrome.count_ones() > 1 {
            let bit = COLUMNS.iter().position(|&column| column == syndrome)?;
            *block.get_mut(bit / 8 * checks.len() + word)? ^= 1 << (bit % 8);
        }
    }
    Some(flips)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::raw::Vectors;

    /// Or else the next test would compare the portable path with itself.
    #[test]
    fn a_processor_with_vectors_uses_them() {
        let has_path = cfg!(target_arch = "aarch64") || Vectors::Avx2.are_on();
        assert_eq!(by_vectors(&[0; 3 * BLOCK + 1], |_, _| true), if has_path { 3 } else { 0 });
    }

    #[test]
    fn the_fastest_path_of_this_processor_agrees_with_the_portable_one() {
        let data: [u8; 5000] =
            core::array::from_fn(|index| ((index * index) >> 3) as u8 ^ index as u8);
        for len in (0..600).chain([4096, 5000]) {
            let (mut fast, mut portable) = ([0; 625], [0; 625]);
            compute(&data[..len], &mut fast[..check_len(len)]);
            compute_portably(&data[..len], &mut portable[..check_len(len)]);
            assert_eq!(fast, portable, "{len} bytes");
            assert_eq!(sound_blocks(&data[..len], &fast[..check_len(len)]), len.div_ceil(BLOCK));
        }
        let mut checks = [0; 625];
        compute_portably(&data, &mut checks);
        for at in 0..checks.len() {
            let mut damaged = checks;
            damaged[at] ^= 1 << (at % 8);
            assert_eq!(sound_blocks(&data, &damaged), at / WORDS_PER_BLOCK);
        }
    }
}
