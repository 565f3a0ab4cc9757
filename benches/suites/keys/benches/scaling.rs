//! How time and memory grow with the size of one key.
//!
//! It is a program of its own, so that counting allocations does not slow the comparison with peers.

use std::cmp::Reverse;
use std::hint::black_box;

use codec::Key;
use codec::key::{self, OwnedKey};
use harness::{Race, at_most, targets};
use test_support::{CountingAllocator, measure};

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

#[derive(Key)]
#[key(prefix = 1, prefix_bits = 4)]
struct Shifted(Vec<u8>);

fn compare<K: OwnedKey>(name: &str, mut make: impl FnMut(usize) -> K) {
    // Vectors grow by doubling, so each figure is a sum over sizes that span one doubling.
    let sizes = (0..16).map(|step| (1000.0 * (f64::from(step) / 16.0).exp2()) as usize);
    // Ten small keys for each large one, so that the caches hold as much of either.
    let small = Vec::from_iter(sizes.clone().flat_map(|size| [size; 10]).map(&mut make));
    let large = Vec::from_iter(sizes.map(|size| make(10 * size)));

    let round_trip =
        |key: &K| drop(black_box(key::decode::<K>(&key::encode(key).unwrap()).unwrap()));
    let times = Race::new()
        .add("small", || small.iter().for_each(round_trip))
        .add("large", || large.iter().for_each(round_trip))
        .run();
    at_most(&format!("time: {name}"), 10.0 * times.ratio("large", "small"), 13.0);
    let peak =
        |keys: &[K]| keys.iter().map(|key| measure(|| round_trip(key)).1.peak as f64).sum::<f64>();
    at_most(&format!("peak memory: {name}"), 10.0 * peak(&large) / peak(&small), 11.0);
}

fn main() {
    let rng = &mut harness::rng();
    targets("A key 10 times the size, encoded and decoded");
    compare("text", |len| (0..len).map(|_| rng.alphanumeric()).collect::<String>());
    compare("descending bytes that all need escapes", |len| Reverse(vec![0u8; len]));
    compare("bytes after a 4-bit prefix", |len| Shifted((0..len).map(|_| rng.u8(..)).collect()));
    compare("a list of numbers", |len| (0..len).map(|_| rng.u32(..1 << 24)).collect::<Vec<_>>());
}
