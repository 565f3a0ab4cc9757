//! How time and memory grow with the size of one value, key, record or document.
//!
//! It is a program of its own, so that counting allocations does not slow the comparisons with peers.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::hint::black_box;

use codec::ecc::ReedSolomon;
use codec::key::{self, OwnedKey};
use codec::{Decode, DecodeOwned, Encode, Key, pot};
use formats::{logs, saves};
use harness::{Race, Rng, at_most, targets};
use test_support::{CountingAllocator, measure};

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

#[derive(Key)]
#[key(prefix = 1, prefix_bits = 4)]
struct Shifted(Vec<u8>);

#[derive(Encode, Decode)]
struct Protected(#[codec(ecc)] Vec<u8>);

#[derive(Encode, Decode)]
struct Spread(#[codec(ecc = ReedSolomon<10>)] Vec<u8>);

/// Compares `work` on values of about `size` parts with values of ten times that.
fn compare<T, R>(name: &str, size: f64, mut make: impl FnMut(usize) -> T, work: impl Fn(&T) -> R) {
    // Vectors grow by doubling, so each figure is a sum over sizes that span one doubling.
    let sizes = (0..16).map(|step| (size * (f64::from(step) / 16.0).exp2()) as usize);
    // Ten small values for each large one, so that the caches hold as much of either.
    let small = Vec::from_iter(sizes.clone().flat_map(|size| [size; 10]).map(&mut make));
    let large = Vec::from_iter(sizes.map(|size| make(10 * size)));

    let run = |value: &T| drop(black_box(work(value)));
    let times = Race::new()
        .add("small", || small.iter().for_each(run))
        .add("large", || large.iter().for_each(run))
        .run();
    at_most(&format!("time: {name}"), 10.0 * times.ratio("large", "small"), 13.0);
    let peak =
        |values: &[T]| values.iter().map(|value| measure(|| run(value)).1.peak as f64).sum::<f64>();
    at_most(&format!("peak memory: {name}"), 10.0 * peak(&large) / peak(&small), 11.0);
}

fn as_value<T: Encode + DecodeOwned>(value: &T) -> T {
    codec::decode(&codec::encode(value).unwrap()).unwrap()
}

fn as_key<K: OwnedKey>(key: &K) -> K {
    key::decode(&key::encode(key).unwrap()).unwrap()
}

/// A bit is flipped in every `step` bytes.
fn with_damage<T: Encode + DecodeOwned>(value: &T, step: usize) -> T {
    let mut bytes = codec::encode(value).unwrap();
    bytes.iter_mut().step_by(step).for_each(|byte| *byte ^= 1);
    codec::decode(&bytes).unwrap()
}

fn noise(rng: &mut Rng, len: usize) -> Vec<u8> {
    (0..len).map(|_| rng.u8(..)).collect()
}

fn main() {
    harness::keep_freed_memory();
    let rng = &mut harness::rng();
    targets("Ten times the size, encoded and decoded");
    compare("value, log records", 200.0, logs::generate, as_value);
    compare("value, game saves", 10.0, saves::generate, as_value);
    compare(
        "value, a hash map",
        300.0,
        |len| (0..len).map(|_| (rng.u64(..), rng.u32(..))).collect::<HashMap<_, _>>(),
        as_value,
    );

    compare(
        "key, text",
        1e3,
        |len| (0..len).map(|_| rng.alphanumeric()).collect::<String>(),
        as_key,
    );
    compare(
        "key, descending bytes that all need escapes",
        1e3,
        |len| Reverse(vec![0u8; len]),
        as_key,
    );
    compare("key, bytes after a 4-bit prefix", 1e3, |len| Shifted(noise(rng, len)), as_key);
    compare(
        "key, a list of numbers",
        1e3,
        |len| (0..len).map(|_| rng.u32(..1 << 24)).collect::<Vec<_>>(),
        as_key,
    );

    compare(
        "SEC-DED, with flips",
        2e4,
        |len| Protected(noise(rng, len)),
        |value| with_damage(value, 1000),
    );
    compare(
        "Reed-Solomon, with lost blocks",
        5e4,
        |len| Spread(noise(rng, len)),
        |value| with_damage(value, 20_000),
    );

    let as_pot =
        |logs: &Vec<_>| pot::from_slice::<Vec<logs::Log>>(&pot::to_vec(logs).unwrap()).unwrap();
    compare("Pot, log records", 200.0, logs::generate, as_pot);
    compare("Pot, as an untyped value", 200.0, logs::generate, |logs| {
        pot::Value::from_typed(logs).unwrap()
    });
}
