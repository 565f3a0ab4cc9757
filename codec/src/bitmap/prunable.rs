use super::{BitMap, past_the_end, too_long, unaligned};
use crate::{Error, ErrorKind, Result};

/// A [`BitMap`] whose oldest chunks can be dropped.
///
/// Bit numbers, chunk numbers and the length all go on counting what was dropped, so the index
/// helpers of [`BitMap`] apply. It may start near the highest bit number, so appending can fail.
///
/// ```
/// use codec::bitmap::Prunable;
///
/// let mut bits = Prunable::<1>::with_pruned_chunks(100)?;
/// bits.push_chunk([0xff])?;
/// bits.push(true)?;
/// bits.prune_to(808)?;
/// assert_eq!((bits.len(), bits.pruned_chunks()), (809, 101));
/// assert_eq!((bits.get(807), bits.get(808)), (None, Some(true)));
/// # Ok::<(), codec::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Prunable<const N: usize> {
    /// Their bits and the kept ones together fit a `u64`.
    pub(super) pruned_chunks: u64,
    pub(super) kept: BitMap<N>,
}

impl<const N: usize> Prunable<N> {
    /// The number of bits in a chunk.
    pub const CHUNK_BITS: u64 = BitMap::<N>::CHUNK_BITS;

    /// A bitmap with no bits.
    pub const fn new() -> Self {
        Self { pruned_chunks: 0, kept: BitMap::new() }
    }

    /// A bitmap that has dropped `count` chunks and keeps none. It fails if that is too many bits.
    pub fn with_pruned_chunks(count: u64) -> Result<Self> {
        count.checked_mul(Self::CHUNK_BITS).ok_or_else(too_long)?;
        Ok(Self { pruned_chunks: count, kept: BitMap::new() })
    }

    /// The number of bits, dropped ones included.
    pub fn len(&self) -> u64 {
        self.pruned_bits() + self.kept.len()
    }

    /// Whether there are no bits, not even dropped ones.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The number of chunks, dropped ones included.
    pub fn chunk_count(&self) -> u64 {
        self.pruned_chunks + self.kept.chunk_count()
    }

    /// The number of chunks that were dropped.
    pub fn pruned_chunks(&self) -> u64 {
        self.pruned_chunks
    }

    /// The number of bits that were dropped, which is also the number of the first that is kept.
    pub fn pruned_bits(&self) -> u64 {
        self.pruned_chunks * Self::CHUNK_BITS
    }

    /// The bits that are kept, numbered from 0.
    pub fn kept(&self) -> &BitMap<N> {
        &self.kept
    }

    /// Drops the chunks before the one that `bit` is in. It fails if `bit` is over the length.
    pub fn prune_to(&mut self, bit: u64) -> Result<()> {
        if bit > self.len() {
            return Err(past_the_end(bit, self.len()));
        }
        let count = BitMap::<N>::chunk_index(bit).saturating_sub(self.pruned_chunks);
        self.kept.chunks.drain(..count as usize);
        self.kept.len -= count * Self::CHUNK_BITS;
        self.pruned_chunks += count;
        // Gives memory back only once most is unused, so that steady pruning never reallocates.
        if self.kept.chunks.len() < self.kept.chunks.capacity() / 4 {
            self.kept.chunks.shrink_to(2 * self.kept.chunks.len().max(4));
        }
        Ok(())
    }

    /// The value of `bit`, if it is kept.
    pub fn get(&self, bit: u64) -> Option<bool> {
        self.kept.get(bit.checked_sub(self.pruned_bits())?)
    }

    /// Changes `bit`, or fails if it was dropped or is past the end.
    pub fn set(&mut self, bit: u64, value: bool) -> Result<()> {
        let Some(kept) = bit.checked_sub(self.pruned_bits()) else {
            let template = "bit {} was pruned; the first that is kept is {}";
            return Err(Error::figures(
                ErrorKind::InvalidLength,
                template,
                bit,
                self.pruned_bits(),
            ));
        };
        self.kept.set(kept, value).map_err(|_| past_the_end(bit, self.len()))
    }

    /// Appends a bit.
    pub fn push(&mut self, value: bool) -> Result<()> {
        self.check_push(1)?;
        self.kept.push(value);
        Ok(())
    }

    /// Appends eight bits, lowest first, or fails if the length is not a multiple of 8.
    pub fn push_byte(&mut self, byte: u8) -> Result<()> {
        self.check_push(8)?;
        self.kept.push_byte(byte)
    }

    /// Appends a whole chunk, or fails if the last one is partly used.
    pub fn push_chunk(&mut self, chunk: [u8; N]) -> Result<()> {
        self.check_push(Self::CHUNK_BITS)?;
        self.kept.push_chunk(chunk)
    }

    /// Removes the last bit, if any is kept.
    pub fn pop(&mut self) -> Option<bool> {
        self.kept.pop()
    }

    /// Removes the last chunk, if it is kept and all its bits are used.
    pub fn pop_chunk(&mut self) -> Option<[u8; N]> {
        self.kept.pop_chunk()
    }

    /// The chunk with number `index`, if it is kept.
    pub fn chunk(&self, index: u64) -> Option<&[u8; N]> {
        self.kept.chunk(index.checked_sub(self.pruned_chunks)?)
    }

    /// The chunk that holds `bit`, if that is kept.
    pub fn chunk_containing(&self, bit: u64) -> Option<&[u8; N]> {
        self.kept.chunk_containing(bit.checked_sub(self.pruned_bits())?)
    }

    /// The last chunk, if it is kept, and how many of its bits are used.
    pub fn last_chunk(&self) -> Option<(&[u8; N], u64)> {
        self.kept.last_chunk()
    }

    fn check_push(&self, bits: u64) -> Result<()> {
        if !self.len().is_multiple_of(bits) {
            return Err(unaligned(self.len(), bits));
        }
        self.len().checked_add(bits).map(drop).ok_or_else(too_long)
    }
}

impl<const N: usize> From<BitMap<N>> for Prunable<N> {
    fn from(kept: BitMap<N>) -> Self {
        Self { pruned_chunks: 0, kept }
    }
}
