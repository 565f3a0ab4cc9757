//! The bitmaps' bytes.

use alloc::vec::Vec;

use super::{BitMap, Prunable, too_long};
use crate::adapter::Length;
use crate::adapter::decode_afresh;
use crate::format::Format;
use crate::format::wire::{read_padding, write_padding};
use crate::io::trace;
use crate::limits::{LenBounds, Unit, saturate};
use crate::{Decode, Encode, Error, ErrorKind, Reader, Result, Size, Writer, raw};

/// How many bytes are reserved at first on the word of a stream.
const FIRST_STEP: usize = 4096;

impl<F: Format, const N: usize> Encode<F> for BitMap<N> {
    fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
        Encode::<F>::encode(&self.len, writer)?;
        let (front, back) = self.chunks.as_slices();
        writer.write_bytes(front.as_flattened())?;
        writer.write_bytes(back.as_flattened())?;
        write_padding::<F, W>(self.chunks.len() * N, writer)
    }
}

impl<F: Format, const N: usize> Encode<F> for Prunable<N> {
    fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
        Encode::<F>::encode(&self.pruned_chunks, writer)?;
        Encode::<F>::encode(&self.kept, writer)
    }
}

impl<'de, F: Format, const N: usize> Decode<'de, F> for BitMap<N> {
    const SIZE: Size = Size::at_least(<u64 as Decode<F>>::SIZE.min());

    decode_afresh!();

    fn decode_within<R: Reader<'de>>(reader: &mut R, bounds: LenBounds) -> Result<Self> {
        read_bits::<F, R, N>(reader, bounds, 0)
    }
}

impl<'de, F: Format, const N: usize> Decode<'de, F> for Prunable<N> {
    const SIZE: Size = <BitMap<N> as Decode<F>>::SIZE.times(2);

    decode_afresh!();

    fn decode_within<R: Reader<'de>>(reader: &mut R, bounds: LenBounds) -> Result<Self> {
        let start = reader.position();
        let pruned = Self::with_pruned_chunks(<u64 as Decode<F>>::decode(reader)?)
            .map_err(|error| error.at(start))?;
        Ok(Self { kept: read_bits::<F, R, N>(reader, bounds, pruned.len())?, ..pruned })
    }
}

/// Reads the bits that follow `pruned` dropped ones.
fn read_bits<'de, F: Format, R: Reader<'de>, const N: usize>(
    reader: &mut R,
    bounds: LenBounds,
    pruned: u64,
) -> Result<BitMap<N>> {
    let start = reader.position();
    let len = <u64 as Decode<F>>::decode(reader)?;
    bounds.check(saturate(len), Unit::Elements, start)?;
    pruned.checked_add(len).ok_or_else(|| too_long().at(start))?;

    let (start, count) = (reader.position(), saturate(len.div_ceil(BitMap::<N>::CHUNK_BITS)));
    let chunks = read_chunks::<R, N>(reader, count)?;
    let (bytes, used) = (chunks.as_flattened(), (len / 8) as usize);
    let unused = |index: usize| bytes[index] >> if index == used { len % 8 } else { 0 };
    if let Some(index) = (used..bytes.len()).find(|&index| unused(index) != 0) {
        let template = "a bit past the end of {} bits is set";
        return Err(Error::figures(ErrorKind::InvalidValue, template, len, 0).at(start + index));
    }
    trace!(reader, start, "{len} bits");
    read_padding::<F, R>(bytes.len(), reader)?;
    Ok(BitMap { chunks: chunks.into(), len })
}

fn read_chunks<'de, R: Reader<'de>, const N: usize>(
    reader: &mut R,
    count: usize,
) -> Result<Vec<[u8; N]>> {
    reader.claim(count.saturating_mul(N))?;
    let mut chunks = Vec::new();
    while chunks.len() < count {
        let allowed = if R::IS_STREAM { chunks.len().max(FIRST_STEP.div_ceil(N)) } else { count };
        let step = allowed.min(count - chunks.len());
        reader.charge(step * N)?;
        chunks.try_reserve_exact(step).map_err(|_| raw::out_of_memory())?;
        chunks.extend_from_slice(reader.read_bytes(step * N)?.as_chunks().0);
    }
    Ok(chunks)
}

impl<const N: usize> Length for BitMap<N> {
    fn length(&self) -> Option<usize> {
        Some(saturate(self.len))
    }
}

/// Counts the bits that are kept.
impl<const N: usize> Length for Prunable<N> {
    fn length(&self) -> Option<usize> {
        self.kept.length()
    }
}
