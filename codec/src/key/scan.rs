//! Finds the bytes that end or interrupt text, many at a time.

const ONES: u64 = u64::from_le_bytes([0x01; 8]);
const HIGH_BITS: u64 = u64::from_le_bytes([0x80; 8]);

/// Zero if no byte of `word` is below `LIMIT`. Otherwise its lowest set bit is in the first one.
#[inline(always)]
fn below<const LIMIT: u8>(word: u64) -> u64 {
    word.wrapping_sub(ONES * u64::from(LIMIT)) & !word & HIGH_BITS
}

/// Whether any byte is below `LIMIT`. Short text is covered by words that overlap, with no loop.
#[inline(always)]
pub(super) fn any_below<const LIMIT: u8>(bytes: &[u8]) -> bool {
    let word = |word: &[u8; 8]| below::<LIMIT>(u64::from_le_bytes(*word));
    if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        if bytes.len() <= 16 {
            return word(first) | word(last) != 0;
        }
        if let (..=32, Some(first), Some(last)) =
            (bytes.len(), bytes.first_chunk::<16>(), bytes.last_chunk::<16>())
        {
            return block_has::<LIMIT, 16>(first, 0) | block_has::<LIMIT, 16>(last, 0);
        }
        return least_of_long(bytes) < LIMIT;
    }
    if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let halves = [first, last].map(|half| u64::from(u32::from_le_bytes(half)));
        return below::<LIMIT>(halves[0] | halves[1] << 32) != 0;
    }
    match bytes {
        [] => false,
        [first, ..] => *first.min(&bytes[bytes.len() / 2]).min(&bytes[bytes.len() - 1]) < LIMIT,
    }
}

/// The least of 32 bytes or more. The last block overlaps, so that no tail is left to loop over.
#[inline(never)]
fn least_of_long(bytes: &[u8]) -> u8 {
    let mut least = bytes.last_chunk().copied().unwrap_or([0; 32]);
    for block in bytes.as_chunks::<32>().0 {
        least = core::array::from_fn(|lane| least[lane].min(block[lane]));
    }
    least.into_iter().fold(u8::MAX, u8::min)
}

/// The index of the first byte that is below `LIMIT` once `mask` is applied.
#[inline(always)]
pub(super) fn find_below<const LIMIT: u8>(bytes: &[u8], mask: u8) -> Option<usize> {
    const NEAR: usize = 32;
    match bytes.split_at_checked(NEAR) {
        Some((near, far)) => find_near::<LIMIT>(near, mask)
            .or_else(|| find_far::<LIMIT>(far, mask).map(|index| NEAR + index)),
        None => find_near::<LIMIT>(bytes, mask),
    }
}

#[inline(always)]
fn find_near<const LIMIT: u8>(bytes: &[u8], mask: u8) -> Option<usize> {
    let first_in = |word: &[u8; 8]| {
        let found = below::<LIMIT>(u64::from_le_bytes(*word) ^ (ONES * u64::from(mask)));
        (found != 0).then(|| found.trailing_zeros() as usize / 8)
    };
    let Some(last) = bytes.last_chunk() else {
        return bytes.iter().position(|byte| byte ^ mask < LIMIT);
    };
    for (index, word) in bytes.as_chunks().0.iter().enumerate() {
        if let Some(within) = first_in(word) {
            return Some(index * 8 + within);
        }
    }
    first_in(last).map(|within| bytes.len() - 8 + within)
}

#[inline(never)]
fn find_far<const LIMIT: u8>(bytes: &[u8], mask: u8) -> Option<usize> {
    let blocks = bytes.as_chunks::<32>().0.iter();
    let clean = 32 * blocks.take_while(|block| !block_has::<LIMIT, 32>(block, mask)).count();
    find_near::<LIMIT>(&bytes[clean..], mask).map(|index| clean + index)
}

/// It has no early exit, so the compiler makes vector instructions of it.
#[inline(always)]
fn block_has<const LIMIT: u8, const N: usize>(block: &[u8; N], mask: u8) -> bool {
    block.iter().fold(false, |found, byte| found | (byte ^ mask < LIMIT))
}
