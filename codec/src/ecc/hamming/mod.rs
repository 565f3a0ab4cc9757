//! A (72, 64) Hsiao code: one check byte for a word of eight data bytes.
//!
//! Data is cut into blocks of 256 bytes, the last of which may be shorter. A block of `n` bytes has
//! `w = ceil(n / 8)` words, and its byte `i` is byte `i / w` of word `i % w`. So a vector holds the
//! same byte of 32 words, and neighbouring bytes are repaired apart.

#[cfg(all(target_arch = "x86_64", feature = "std"))]
#[allow(unsafe_code)]
mod avx2;

pub(super) const BLOCK: usize = 256;
pub(super) const WORDS_PER_BLOCK: usize = BLOCK / 8;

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

/// How many check bytes `len` bytes have.
pub(super) const fn check_len(len: usize) -> usize {
    len.div_ceil(8)
}

/// The check bytes of one block, followed by zeros.
#[inline]
fn block_checks(block: &[u8]) -> [u8; WORDS_PER_BLOCK] {
    let mut checks = [0; WORDS_PER_BLOCK];
    for (row, table) in block.chunks(check_len(block.len()).max(1)).zip(&BY_BYTE) {
        for (check, &byte) in checks.iter_mut().zip(row) {
            *check ^= table[usize::from(byte)];
        }
    }
    checks
}

/// Sets `checks` to those of `data`.
pub(super) fn compute(data: &[u8], checks: &mut [u8]) {
    let done = 0;
    #[cfg(all(target_arch = "x86_64", feature = "std"))]
    let done = avx2::compute(data, checks).unwrap_or(done);
    compute_portably(&data[done * BLOCK..], &mut checks[done * WORDS_PER_BLOCK..]);
}

fn compute_portably(data: &[u8], checks: &mut [u8]) {
    for (block, checks) in data.chunks(BLOCK).zip(checks.chunks_mut(WORDS_PER_BLOCK)) {
        checks.copy_from_slice(&block_checks(block)[..checks.len()]);
    }
}

/// How many blocks at the start of `data` agree with their `checks`.
pub(super) fn sound_blocks(data: &[u8], checks: &[u8]) -> usize {
    let done = 0;
    #[cfg(all(target_arch = "x86_64", feature = "std"))]
    let done = avx2::sound_blocks(data, checks).unwrap_or(done);
    let rest = data.chunks(BLOCK).zip(checks.chunks(WORDS_PER_BLOCK)).skip(done);
    done + rest.take_while(|(block, checks)| block_checks(block).starts_with(checks)).count()
}

/// Repairs one block and returns how many bits of it and of `checks` were flipped.
///
/// If a word is beyond repair it returns `None`, and `block` is of no use.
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
