//! The four data sets, with every peer's derives.

/// Defines types that we and all peers can encode and decode.
macro_rules! shared_types {
    ($($item:item)*) => {$(
        #[derive(Clone, Debug, PartialEq)]
        #[derive(codec::Encode, codec::Decode, serde::Serialize, serde::Deserialize)]
        #[derive(bincode2::Encode, bincode2::Decode, bitcode::Encode, bitcode::Decode)]
        #[derive(borsh::BorshSerialize, borsh::BorshDeserialize, speedy::Writable, speedy::Readable)]
        #[derive(rkyv::Archive, rkyv::Serialize, rkyv::Deserialize, wincode::SchemaWrite, wincode::SchemaRead)]
        #[bincode(crate = "bincode2")]
        $item
    )*};
}

pub mod logs;
pub mod mesh;
pub mod saves;
pub mod updates;

use harness::Rng;

fn pick(rng: &mut Rng, words: &[&str]) -> String {
    words[rng.usize(..words.len())].to_owned()
}

fn list<T>(
    rng: &mut Rng,
    len: std::ops::RangeInclusive<usize>,
    mut make: impl FnMut(&mut Rng) -> T,
) -> Vec<T> {
    (0..rng.usize(len)).map(|_| make(rng)).collect()
}

fn sometimes<T>(rng: &mut Rng, chance: f32, make: impl FnOnce(&mut Rng) -> T) -> Option<T> {
    (rng.f32() < chance).then(|| make(rng))
}
