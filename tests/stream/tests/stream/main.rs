//! Streams, `bytes`, tokio, `Lazy`, sequences and bitmaps, from a user's side.

#![forbid(unsafe_code)]

mod bare;
mod bitmaps;
mod buffers;
mod commonware;
mod decoders;
mod encoders;
mod frames;
mod golden;
mod io;
mod lazy;
mod postcard;
mod sequences;
mod splits;
mod tokio;

#[global_allocator]
static ALLOCATOR: test_support::CountingAllocator = test_support::CountingAllocator;

use std::collections::BTreeMap;

use bytes::Bytes;
use codec::stream::{Decoder, Framing};
use codec::{Codec, Decode, Encode, Lazy, Result};
use fastrand::Rng;

const COMPACT: Codec = Codec::new();

const FRAMINGS: [Framing; 9] = {
    use Framing::*;
    [U8, U16Be, U16Le, U32Be, U32Le, U64Be, U64Le, Varint, XdrRecord]
};

/// A type with a part of every sort that reads differently.
#[derive(Encode, Decode, Clone, Debug, PartialEq)]
struct Message {
    id: u32,
    #[codec(max_len = 40)]
    name: String,
    samples: Vec<u16>,
    flags: Vec<bool>,
    labels: BTreeMap<u8, String>,
    blob: Bytes,
    later: Lazy<String>,
    extra: Option<Box<Extra>>,
}

#[derive(Encode, Decode, Clone, Debug, PartialEq)]
#[codec(extensible)]
struct Extra(#[codec(varint)] u64, Vec<String>);

impl Message {
    fn random(rng: &mut Rng) -> Self {
        let text = |rng: &mut Rng| list(rng, |rng| ['a', 'é', '語'][rng.usize(..3)]);
        Self {
            id: rng.u32(..),
            name: text(rng),
            samples: list(rng, |rng| rng.u16(..)),
            flags: list(rng, Rng::bool),
            labels: list(rng, |rng| (rng.u8(..), text(rng))),
            blob: list(rng, |rng| rng.u8(..)),
            later: Lazy::new(text(rng)),
            extra: rng.bool().then(|| Box::new(Extra(rng.u64(..), list(rng, text)))),
        }
    }
}

/// Fields that may be read from a copy of the input.
#[derive(Encode, Decode, Debug, PartialEq)]
struct Guarded(#[codec(ecc)] Bytes, #[codec(checksum)] Lazy<Vec<u16>>);

impl Guarded {
    fn random(rng: &mut Rng) -> Self {
        Self(list(rng, |rng| rng.u8(..)), Lazy::new(list(rng, |rng| rng.u16(..))))
    }
}

fn list<T, C: FromIterator<T>>(rng: &mut Rng, mut item: impl FnMut(&mut Rng) -> T) -> C {
    (0..rng.usize(..4)).map(|_| item(rng)).collect()
}

/// Damages or cuts about half of the inputs.
fn mutate(rng: &mut Rng, bytes: &mut Vec<u8>) {
    let Some(index) = rng.choice(0..bytes.len()) else { return };
    match rng.u8(..6) {
        0 => bytes.truncate(index),
        1 => bytes[index] = rng.u8(..),
        2 => bytes[index] ^= 1 << rng.u8(..8),
        _ => {}
    }
}

/// Feeds all of `bytes` in pieces of `size` until there is an item, and never ends the stream.
fn in_pieces<D: Decoder>(decoder: &mut D, bytes: &[u8], size: usize) -> Result<Option<D::Item>> {
    let mut items = bytes.chunks(size).map(|mut piece| decoder.feed(&mut piece, false));
    items.find(|item| !matches!(item, Ok(None))).unwrap_or(Ok(None))
}
