//! The Reed-Solomon record: blocks of data, then blocks of parity.
//!
//! Every block repeats the record's header and has a CRC of its own. So damage is an erasure at a
//! known place, and any sound block gives the record's length.

use alloc::vec::Vec;

use reed_solomon_simd::{ReedSolomonDecoder, ReedSolomonEncoder};

use super::{Repairs, crc, damaged};
use crate::limits::saturate;
use crate::{Error, ErrorKind, Reader, Result};

const BLOCK: usize = 512;
/// The version, the payload's length, the parity blocks per stripe, and the payload's CRC.
const LABEL: usize = 12;
const SHARD: usize = BLOCK - LABEL - 4;
const VERSION: u8 = 1;
/// The most data blocks, and the most parity blocks, that are coded together.
const STRIPE: usize = 16_384;

type Block = [u8; BLOCK];
type Label = [u8; LABEL];

#[derive(Clone, Copy)]
pub struct Redundancy {
    percent: usize,
    least_parity: usize,
}

impl Redundancy {
    pub(super) const fn new(percent: usize, burst: usize) -> Self {
        assert!(percent <= 100, "the redundancy of `ReedSolomon` is at most 100 percent");
        assert!(burst <= 4 << 20, "the burst of `ReedSolomon` is at most 4 MiB");
        // A burst that does not start with a block reaches into one more.
        Self { percent, least_parity: burst.div_ceil(BLOCK) + 1 }
    }

    pub(super) const fn shape(self, payload: usize) -> Shape {
        let shape = Shape { payload, parity: 0 };
        let parity = (shape.data().div_ceil(shape.stripes()) * self.percent).div_ceil(100);
        Shape { payload, parity: crate::impls::larger(parity, self.least_parity) }
    }
}

/// Block `i` of a record belongs to stripe `i % stripes`, so a burst falls on all stripes alike.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Shape {
    payload: usize,
    /// The parity blocks of each stripe.
    parity: usize,
}

impl Shape {
    const fn data(self) -> usize {
        crate::impls::larger(self.payload.div_ceil(SHARD), 1)
    }

    const fn stripes(self) -> usize {
        self.data().div_ceil(STRIPE)
    }

    pub(super) const fn size(self) -> usize {
        (self.data() + self.stripes() * self.parity).saturating_mul(BLOCK)
    }

    /// The places of a stripe's data blocks and of its parity blocks.
    fn places(self, stripe: usize) -> [impl ExactSizeIterator<Item = usize>; 2] {
        let (data, stripes) = (self.data(), self.stripes());
        let first_parity = data + (stripe + stripes - data % stripes) % stripes;
        [stripe..data, first_parity..self.size() / BLOCK].map(|places| places.step_by(stripes))
    }

    fn label(self, crc: u32) -> Label {
        let mut label = [VERSION; LABEL];
        label[1..6].copy_from_slice(&(self.payload as u64).to_le_bytes()[..5]);
        label[6..8].copy_from_slice(&(self.parity as u16).to_le_bytes());
        label[8..].copy_from_slice(&crc.to_le_bytes());
        label
    }

    fn of(label: &Label) -> Option<Self> {
        let [version, a, b, c, d, e, low, high, ..] = *label;
        let payload = saturate(u64::from_le_bytes([a, b, c, d, e, 0, 0, 0]));
        let parity = u16::from_le_bytes([low, high]).into();
        (version == VERSION && (1..=STRIPE).contains(&parity)).then_some(Self { payload, parity })
    }

    /// Completes a record that holds nothing but the payload, which starts at byte `start`.
    pub(super) fn protect(self, record: &mut [u8], start: usize) -> Result<()> {
        let label = self.label(crc::of(&record[start..][..self.payload]));
        // Last first, since each piece moves further back than it was.
        for place in (0..self.data()).rev() {
            let (from, to) = (start + place * SHARD, place * BLOCK + LABEL);
            record.copy_within(from..from + SHARD, to);
        }
        let blocks = record.as_chunks_mut().0;
        for stripe in 0..self.stripes() {
            let [mut data, parity] = self.places(stripe);
            let mut encoder =
                ReedSolomonEncoder::new(data.len(), parity.len(), SHARD).map_err(refused)?;
            data.try_for_each(|place| encoder.add_original_shard(shard(&blocks[place])))
                .map_err(refused)?;
            for (place, shard) in parity.zip(encoder.encode().map_err(refused)?.recovery_iter()) {
                blocks[place][LABEL..][..SHARD].copy_from_slice(shard);
            }
        }
        for (place, block) in blocks.iter_mut().enumerate() {
            block[..LABEL].copy_from_slice(&label);
            let crc = block_crc(block, place);
            block[LABEL + SHARD..].copy_from_slice(&crc);
        }
        Ok(())
    }

    /// The payload of a whole record, and how many of its blocks are damaged.
    fn recover(self, record: &[u8]) -> Result<(Vec<u8>, Repairs)> {
        let blocks = record.as_chunks().0;
        let labels: Vec<_> =
            blocks.iter().enumerate().map(|(place, block)| sound_label(block, place)).collect();
        // A torn write leaves sound blocks of the record that was there before.
        let label = majority(labels.iter().flatten().copied())
            .filter(|label| Self::of(label) == Some(self));
        let label =
            label.ok_or_else(|| damaged("the record's blocks belong to different records"))?;
        let is_sound = |place: usize| labels[place] == Some(label);

        let mut payload: Vec<_> = blocks[..self.data()].iter().map(|block| *shard(block)).collect();
        for stripe in (0..self.stripes())
            .filter(|&stripe| !self.places(stripe).into_iter().take(1).flatten().all(is_sound))
        {
            let [data, parity] = self.places(stripe);
            let mut decoder =
                ReedSolomonDecoder::new(data.len(), parity.len(), SHARD).map_err(refused)?;
            for (index, place) in data.enumerate().filter(|&(_, place)| is_sound(place)) {
                decoder.add_original_shard(index, shard(&blocks[place])).map_err(refused)?;
            }
            for (index, place) in parity.enumerate().filter(|&(_, place)| is_sound(place)) {
                decoder.add_recovery_shard(index, shard(&blocks[place])).map_err(refused)?;
            }
            let restored = decoder
                .decode()
                .map_err(|_| damaged("the record has more damaged blocks than parity blocks"))?;
            for (index, shard) in restored.restored_original_iter() {
                payload[stripe + index * self.stripes()].copy_from_slice(shard);
            }
        }
        let mut payload = payload.into_flattened();
        payload.truncate(self.payload);
        if self.label(crc::of(&payload)) != *label {
            return Err(damaged(
                "the record is damaged beyond repair: its checksum does not match",
            ));
        }
        Ok((
            payload,
            Repairs {
                bits: 0,
                blocks: (0..blocks.len()).filter(|&place| !is_sound(place)).count(),
            },
        ))
    }
}

/// The record for `payload`, with a redundancy that is known only at run time.
#[cfg(feature = "schema")]
pub(crate) fn record(percent: usize, burst: usize, payload: &[u8]) -> Result<Vec<u8>> {
    let shape = Redundancy::new(percent, burst).shape(payload.len());
    let mut record = payload.to_vec();
    record.resize(shape.size(), 0);
    shape.protect(&mut record, 0).map(|()| record)
}

fn shard(block: &Block) -> &[u8; SHARD] {
    block[LABEL..].first_chunk().expect("a block has a shard after its label")
}

/// It covers the block's place, so a block in the wrong place is damaged too.
fn block_crc(block: &Block, place: usize) -> [u8; 4] {
    crc::extend(crc::of(&block[..LABEL + SHARD]), &(place as u32).to_le_bytes()).to_le_bytes()
}

fn sound_label(block: &Block, place: usize) -> Option<&Label> {
    block.first_chunk().filter(|_| block.ends_with(&block_crc(block, place)))
}

/// The label that more than half have, if there is one. Otherwise it is any of them.
fn majority<'a>(labels: impl Iterator<Item = &'a Label>) -> Option<&'a Label> {
    let vote = |(leader, lead), label| match lead {
        0usize => (Some(label), 1),
        _ if leader == Some(label) => (leader, lead + 1),
        _ => (leader, lead - 1),
    };
    labels.fold((None, 0), vote).0
}

/// The shape that the first sound block gives.
fn find_shape(bytes: &[u8], first_place: usize) -> Option<Shape> {
    let mut blocks = bytes.as_chunks().0.iter().enumerate().skip(first_place);
    blocks.find_map(|(place, block)| {
        Shape::of(sound_label(block, place)?).filter(|shape| place * BLOCK < shape.size())
    })
}

#[cold]
fn refused(error: reed_solomon_simd::Error) -> Error {
    Error::formatted(ErrorKind::Unsupported, error)
}

#[cold]
fn no_sound_block() -> Error {
    damaged("no block of the record is sound")
}

/// Reads a record, and returns its payload.
pub(super) fn read<'de, R: Reader<'de>>(reader: &mut R) -> Result<(Vec<u8>, Repairs)> {
    reader.claim(2 * BLOCK)?;
    if !R::IS_STREAM {
        let shape = find_shape(reader.window(), 0).ok_or_else(|| {
            let next_block = (reader.window().len() + 1).next_multiple_of(BLOCK);
            reader.state().may_mend_at(reader.position() + next_block);
            no_sound_block()
        })?;
        let record = reader.borrow_bytes(shape.size())?;
        reader.charge(shape.payload)?;
        return shape.recover(record);
    }
    let hold = |reader: &mut R, len, record: &mut Vec<u8>| {
        reader.paying(len, len, |reader| {
            reader.read_bytes(len).map(|bytes| record.extend_from_slice(bytes))
        })
    };
    let mut record = Vec::new();
    let shape = loop {
        let place = record.len() / BLOCK;
        match hold(reader, BLOCK, &mut record) {
            Err(error) if place >= 2 && error.kind() != ErrorKind::Io => {
                return Err(no_sound_block());
            }
            held => held?,
        }
        if let Some(shape) = find_shape(&record, place) {
            break shape;
        }
    };
    hold(reader, shape.size() - record.len(), &mut record)?;
    reader.charge(shape.payload)?;
    shape.recover(&record)
}

/// Repairs the record at the start of `bytes` and gives its length, if any of its blocks is sound.
pub(super) fn scrub(bytes: &mut [u8]) -> Option<Result<(usize, Repairs)>> {
    let (shape, available) = (find_shape(bytes, 0)?, bytes.len());
    let record =
        bytes.get_mut(..shape.size()).ok_or_else(|| Error::unexpected_end(shape.size(), available));
    Some(record.and_then(|record| {
        let (payload, repairs) = shape.recover(record)?;
        if !repairs.is_empty() {
            record.fill(0);
            record[..payload.len()].copy_from_slice(&payload);
            shape.protect(record, 0)?;
        }
        Ok((shape.size(), repairs))
    }))
}
