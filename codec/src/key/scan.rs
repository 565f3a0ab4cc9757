//! Finds the bytes that end or interrupt text, many at a time.

const ONES: u64 = u64::from_le_bytes([0x01; 8]);
const HIGH_BITS: u64 = u64::from_le_bytes([0x80; 8]);

/// Whether any byte is below `LIMIT`. Short text is covered by words that overlap, with no loop.
#[inline(always)]
pub(super) fn any_below<const LIMIT: u8>(bytes: &[u8]) -> bool {
    let wanted = Below::<LIMIT> { mask: 0 };
    if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        if bytes.len() <= 16 {
            return wanted.in_word(first) | wanted.in_word(last) != 0;
        }
        if let (..=32, Some(first), Some(last)) =
            (bytes.len(), bytes.first_chunk::<16>(), bytes.last_chunk::<16>())
        {
            return wanted.is_in_block(first) | wanted.is_in_block(last);
        }
        return least_of_long(bytes) < LIMIT;
    }
    if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let halves = [first, last].map(|half| u64::from(u32::from_le_bytes(half)));
        return wanted.in_word((halves[0] | halves[1] << 32).to_le_bytes()) != 0;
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
    Below::<LIMIT> { mask }.find(bytes)
}

/// What comes before the first byte that is below `LIMIT` or is not ASCII.
///
/// So one pass both finds the end of most text and shows that it is UTF-8.
#[allow(unsafe_code)]
#[inline(always)]
pub(super) fn ascii_run<const LIMIT: u8>(bytes: &[u8]) -> &str {
    let len = BelowOrHigh::<LIMIT>.find(bytes).unwrap_or(bytes.len());
    debug_assert!(bytes[..len].is_ascii());
    // SAFETY: `find` passes over no byte whose high bit is set, so these are all ASCII.
    unsafe { str::from_utf8_unchecked(&bytes[..len]) }
}

/// A class of bytes to search for.
trait Class: Copy {
    fn has(self, byte: u8) -> bool;

    /// Zero if no byte of `word` is in the class. Otherwise its lowest set bit is in the first one.
    fn in_word(self, word: [u8; 8]) -> u64;

    /// It has no early exit, so the compiler makes vector instructions of it.
    #[inline(always)]
    fn is_in_block<const N: usize>(self, block: &[u8; N]) -> bool {
        block.iter().fold(false, |found, &byte| found | self.has(byte))
    }

    #[inline(always)]
    fn find(self, bytes: &[u8]) -> Option<usize> {
        const NEAR: usize = 64;
        match bytes.split_at_checked(NEAR) {
            Some((near, far)) => self
                .find_by_word(near)
                .or_else(|| self.find_by_block(far).map(|index| NEAR + index)),
            None => self.find_by_word(bytes),
        }
    }

    #[inline(always)]
    fn find_by_word(self, bytes: &[u8]) -> Option<usize> {
        let first_in = |word: &[u8; 8]| {
            let found = self.in_word(*word);
            (found != 0).then(|| found.trailing_zeros() as usize / 8)
        };
        let Some(last) = bytes.last_chunk() else {
            return bytes.iter().position(|&byte| self.has(byte));
        };
        for (index, word) in bytes.as_chunks().0.iter().enumerate() {
            if let Some(within) = first_in(word) {
                return Some(index * 8 + within);
            }
        }
        first_in(last).map(|within| bytes.len() - 8 + within)
    }

    #[inline(never)]
    fn find_by_block(self, bytes: &[u8]) -> Option<usize> {
        let blocks = bytes.as_chunks::<32>().0.iter();
        let clean = 32 * blocks.take_while(|block| !self.is_in_block(block)).count();
        self.find_by_word(&bytes[clean..]).map(|index| clean + index)
    }
}

#[derive(Clone, Copy)]
struct Below<const LIMIT: u8> {
    mask: u8,
}

impl<const LIMIT: u8> Class for Below<LIMIT> {
    #[inline(always)]
    fn has(self, byte: u8) -> bool {
        byte ^ self.mask < LIMIT
    }

    #[inline(always)]
    fn in_word(self, word: [u8; 8]) -> u64 {
        let word = u64::from_le_bytes(word) ^ (ONES * u64::from(self.mask));
        word.wrapping_sub(ONES * u64::from(LIMIT)) & !word & HIGH_BITS
    }
}

#[derive(Clone, Copy)]
struct BelowOrHigh<const LIMIT: u8>;

impl<const LIMIT: u8> Class for BelowOrHigh<LIMIT> {
    #[inline(always)]
    fn has(self, byte: u8) -> bool {
        !(LIMIT..0x80).contains(&byte)
    }

    #[inline(always)]
    fn in_word(self, word: [u8; 8]) -> u64 {
        let word = u64::from_le_bytes(word);
        (word.wrapping_sub(ONES * u64::from(LIMIT)) | word) & HIGH_BITS
    }
}
