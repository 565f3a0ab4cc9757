use alloc::collections::VecDeque;
use core::fmt;

use super::{past_the_end, unaligned};
use crate::Result;

/// A growable run of bits, kept in chunks of `N` bytes. `N` is at least 1.
///
/// ```
/// use codec::bitmap::BitMap;
///
/// let mut bits = BitMap::<2>::new();
/// bits.push_byte(0x0f)?;
/// bits.push(true);
/// bits.set(0, false)?;
/// assert_eq!((bits.get(1), bits.get(9)), (Some(true), None));
/// assert_eq!(bits.last_chunk(), Some((&[0x0e, 0x01], 9)));
/// # Ok::<(), codec::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct BitMap<const N: usize> {
    /// As few as hold `len` bits. Unused bits are zero.
    pub(super) chunks: VecDeque<[u8; N]>,
    pub(super) len: u64,
}

impl<const N: usize> BitMap<N> {
    /// The number of bits in a chunk.
    pub const CHUNK_BITS: u64 = {
        assert!(N > 0, "a chunk has at least one byte");
        8 * N as u64
    };

    /// The number of the chunk that holds `bit`.
    pub const fn chunk_index(bit: u64) -> u64 {
        bit / Self::CHUNK_BITS
    }

    /// The byte that holds `bit`, counted from the start of its chunk.
    pub const fn byte_index(bit: u64) -> usize {
        (bit % Self::CHUNK_BITS / 8) as usize
    }

    /// The mask of `bit` in its byte.
    pub const fn bit_mask(bit: u64) -> u8 {
        1 << (bit % 8)
    }

    /// A bitmap with no bits.
    pub const fn new() -> Self {
        Self { chunks: VecDeque::new(), len: 0 }
    }

    /// The number of bits.
    pub fn len(&self) -> u64 {
        self.len
    }

    /// Whether there are no bits.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The number of chunks, the last of which may be partly used.
    pub fn chunk_count(&self) -> u64 {
        self.chunks.len() as u64
    }

    /// The value of `bit`, if there is one.
    pub fn get(&self, bit: u64) -> Option<bool> {
        self.chunk_containing(bit)
            .map(|chunk| chunk[Self::byte_index(bit)] & Self::bit_mask(bit) != 0)
    }

    /// Changes `bit`, or fails if it is past the end.
    pub fn set(&mut self, bit: u64, value: bool) -> Result<()> {
        if bit >= self.len {
            return Err(past_the_end(bit, self.len));
        }
        self.write(bit, value);
        Ok(())
    }

    /// Appends a bit.
    pub fn push(&mut self, value: bool) {
        let bit = self.grow(1);
        self.write(bit, value);
    }

    /// Appends eight bits, lowest first, or fails if the length is not a multiple of 8.
    pub fn push_byte(&mut self, byte: u8) -> Result<()> {
        if !self.len.is_multiple_of(8) {
            return Err(unaligned(self.len, 8));
        }
        let bit = self.grow(8);
        *self.byte_mut(bit) = byte;
        Ok(())
    }

    /// Appends a whole chunk, or fails if the last one is partly used.
    pub fn push_chunk(&mut self, chunk: [u8; N]) -> Result<()> {
        if !self.ends_with_chunk() {
            return Err(unaligned(self.len, Self::CHUNK_BITS));
        }
        self.chunks.push_back(chunk);
        self.len += Self::CHUNK_BITS;
        Ok(())
    }

    /// Removes the last bit, if there is one.
    pub fn pop(&mut self) -> Option<bool> {
        let bit = self.len.checked_sub(1)?;
        let value = self.get(bit);
        self.write(bit, false);
        self.len = bit;
        if self.ends_with_chunk() {
            self.chunks.pop_back();
        }
        value
    }

    /// Removes the last chunk, if there is one and all its bits are used.
    pub fn pop_chunk(&mut self) -> Option<[u8; N]> {
        if !self.ends_with_chunk() {
            return None;
        }
        let chunk = self.chunks.pop_back()?;
        self.len -= Self::CHUNK_BITS;
        Some(chunk)
    }

    /// The chunk with number `index`, if there is one.
    pub fn chunk(&self, index: u64) -> Option<&[u8; N]> {
        self.chunks.get(usize::try_from(index).ok()?)
    }

    /// The chunk that holds `bit`, if there is such a bit.
    pub fn chunk_containing(&self, bit: u64) -> Option<&[u8; N]> {
        self.chunk(Self::chunk_index(bit)).filter(|_| bit < self.len)
    }

    /// The last chunk, if there is one, and how many of its bits are used.
    pub fn last_chunk(&self) -> Option<(&[u8; N], u64)> {
        Some((self.chunks.back()?, (self.len - 1) % Self::CHUNK_BITS + 1))
    }

    /// The bits, from bit 0 on.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = bool> + Clone {
        (0..self.len).map(|bit| self.get(bit) == Some(true))
    }

    /// The number of bits that are set.
    pub fn count_ones(&self) -> u64 {
        self.chunks.iter().flatten().map(|byte| u64::from(byte.count_ones())).sum()
    }

    fn ends_with_chunk(&self) -> bool {
        self.len.is_multiple_of(Self::CHUNK_BITS)
    }

    /// Appends `count` zeros, which must lie in one chunk, and returns the number of the first.
    fn grow(&mut self, count: u64) -> u64 {
        if self.ends_with_chunk() {
            self.chunks.push_back([0; N]);
        }
        self.len += count;
        self.len - count
    }

    fn byte_mut(&mut self, bit: u64) -> &mut u8 {
        &mut self.chunks[Self::chunk_index(bit) as usize][Self::byte_index(bit)]
    }

    fn write(&mut self, bit: u64, value: bool) {
        let (byte, mask) = (self.byte_mut(bit), Self::bit_mask(bit));
        *byte = if value { *byte | mask } else { *byte & !mask };
    }
}

impl<const N: usize> Default for BitMap<N> {
    fn default() -> Self {
        Self::new()
    }
}

impl<const N: usize> Extend<bool> for BitMap<N> {
    fn extend<I: IntoIterator<Item = bool>>(&mut self, bits: I) {
        bits.into_iter().for_each(|bit| self.push(bit));
    }
}

impl<const N: usize> FromIterator<bool> for BitMap<N> {
    fn from_iter<I: IntoIterator<Item = bool>>(bits: I) -> Self {
        let mut map = Self::new();
        map.extend(bits);
        map
    }
}

/// Shows bit 0 first.
impl<const N: usize> fmt::Debug for BitMap<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("BitMap(")?;
        self.iter().try_for_each(|bit| f.write_str(if bit { "1" } else { "0" }))?;
        f.write_str(")")
    }
}
