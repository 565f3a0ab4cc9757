//! How time and memory grow with the size of one key.
//!
//! It is a program of its own, so that counting allocations does not slow the comparison with peers.

use std::cmp::Reverse;

use codec::Key;
use codec::key::{self, OwnedKey};
use harness::{Race, at_most, targets};
use test_support::{CountingAllocator, measure};

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

#[derive(Key)]
#[key(prefix = 1, prefix_bits = 4)]
struct Shifted(Vec<u8>);

/// Vectors grow by doubling, so each figure is summed over sizes that span one doubling.
const SIZES: [usize; 4] = [4_000, 4_750, 5_650, 6_700];

fn compare<K: OwnedKey>(name: &str, mut make: impl FnMut(usize) -> K) {
    let [small, large] = [1, 10].map(|factor| SIZES.map(|size| make(size * factor)));
    let round_trip = |key: &K| key::decode::<K>(&key::encode(key).unwrap()).unwrap();
    let times = Race::new()
        .add("small", || small.each_ref().map(round_trip))
        .add("large", || large.each_ref().map(round_trip))
        .run();
    at_most(&format!("time: {name}"), times.ratio("large", "small"), 13.0);
    let peak = |keys: &[K]| keys.iter().map(|key| measure(|| round_trip(key)).1.peak as f64).sum::<f64>();
    at_most(&format!("peak memory: {name}"), peak(&large) / peak(&small), 11.0);
}

fn main() {
    let rng = &mut harness::rng();
    targets("A key 10 times the size, encoded and decoded");
    compare("text", |len| (0..len).map(|_| rng.alphanumeric()).collect::<String>());
    compare("descending bytes that all need escapes", |len| Reverse(vec![0u8; len]));
    compare("bytes after a 4-bit prefix", |len| Shifted((0..len).map(|_| rng.u8(..)).collect()));
    compare("a list of numbers", |len| (0..len).map(|_| rng.u32(..1 << 24)).collect::<Vec<_>>());
}
