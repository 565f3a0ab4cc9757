//! Error correction, checksums and dialects, from a user's side.

#![forbid(unsafe_code)]

mod checksum;
mod dialect;
mod golden;
mod reed_solomon;
mod sec_ded;
mod words;

#[global_allocator]
static ALLOCATOR: test_support::CountingAllocator = test_support::CountingAllocator;

use codec::{Codec, Decode, Encode};
use fastrand::Rng;

const COMPACT: Codec = Codec::new();

#[derive(Encode, Decode, Debug, PartialEq)]
#[codec(ecc)]
struct Protected(Vec<u8>);

fn rng() -> Rng {
    Rng::with_seed(0xc0dec)
}

fn noise(rng: &mut Rng, len: usize) -> Vec<u8> {
    let mut bytes = vec![0; len];
    rng.fill(&mut bytes);
    bytes
}

fn flipped(bytes: &[u8], bits: impl IntoIterator<Item = usize>) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    bits.into_iter().for_each(|bit| bytes[bit / 8] ^= 1 << (bit % 8));
    bytes
}

fn rows(json: &serde_json::Value) -> &[serde_json::Value] {
    json.as_array().unwrap()
}

fn text(json: &serde_json::Value) -> &str {
    json.as_str().unwrap()
}
