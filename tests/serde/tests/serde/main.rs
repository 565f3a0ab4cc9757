//! The serde bridge, Pot and the types of other crates, from a user's side.

#![forbid(unsafe_code)]

mod bridge;
mod driven;
mod field_types;
mod foreign;
mod pot;
mod pot_vectors;

#[global_allocator]
static ALLOCATOR: test_support::CountingAllocator = test_support::CountingAllocator;

use std::collections::BTreeMap;
use std::fmt::Debug;

use codec::format::{BincodeLegacy, BincodeStandard, Postcard};
use codec::serde::Compat;
use codec::{DecodeOwned, Encode};
use proptest::prelude::*;
use proptest_derive::Arbitrary;
use serde::{Deserialize, Serialize};
use test_support::assert_bytes;

/// Every part of serde's data model.
#[derive(Serialize, Deserialize, Arbitrary, Clone, Debug, PartialEq)]
struct Model {
    unsigned: (u8, u16, u32, u128),
    signed: (i8, i16, i32, i128),
    #[proptest(
        strategy = "(any::<i64>(), 0..64u8).prop_map(|(n, shift)| (n >> shift, n as u64 >> shift))"
    )]
    of_every_width: (i64, u64),
    floats: (f32, f64),
    #[proptest(
        strategy = "(any::<i16>(), -40..20).prop_map(|(n, power)| f64::from(n >> 4) * 2f64.powi(power))"
    )]
    near_half_precision: f64,
    text: (bool, char, String),
    #[serde(with = "serde_bytes")]
    bytes: Vec<u8>,
    empty: ((), Unit, [u8; 0]),
    wrapped: Option<Newtype>,
    #[proptest(strategy = "prop::collection::vec(any::<Choice>(), 0..20)")]
    choices: Vec<Choice>,
    #[proptest(strategy = "prop::collection::btree_map(any::<i16>(), any::<Pair>(), 0..4)")]
    map: BTreeMap<i16, Pair>,
}

#[derive(Serialize, Deserialize, Arbitrary, Clone, Debug, PartialEq)]
struct Unit;

#[derive(Serialize, Deserialize, Arbitrary, Clone, Debug, PartialEq)]
struct Newtype(u32);

#[derive(Serialize, Deserialize, Arbitrary, Clone, Debug, PartialEq)]
struct Pair(u8, String);

#[derive(Serialize, Deserialize, Arbitrary, Clone, Debug, PartialEq)]
enum Choice {
    Unit,
    Newtype(i64),
    Tuple(u8, bool),
    Struct { left: Option<u16>, right: [i8; 2] },
}

#[derive(Serialize, Deserialize, Debug, PartialEq)]
struct User<'a> {
    id: u64,
    name: &'a str,
}

/// Recursion by each of serde's ways.
#[derive(Serialize, Deserialize, Debug)]
enum Tree {
    Leaf,
    Boxed(Box<Tree>),
    List(Vec<Tree>),
    Named { next: Option<Box<Tree>> },
}

/// Asserts that `ours` has the bytes that bincode 1, bincode 2 and postcard write for `theirs`.
#[track_caller]
fn assert_like_libraries<T>(ours: &T, theirs: &impl Serialize)
where
    T: PartialEq + Debug,
    T: Encode<BincodeLegacy> + Encode<BincodeStandard> + Encode<Postcard>,
    T: DecodeOwned<BincodeLegacy> + DecodeOwned<BincodeStandard> + DecodeOwned<Postcard>,
{
    let standard = bincode2::serde::encode_to_vec(theirs, bincode2::config::standard());
    assert_bytes::<BincodeLegacy, _>(ours, &bincode1::serialize(theirs).unwrap());
    assert_bytes::<BincodeStandard, _>(ours, &standard.unwrap());
    assert_bytes::<Postcard, _>(ours, &postcard::to_stdvec(theirs).unwrap());
}

#[test]
fn the_bridge_writes_what_the_libraries_write() {
    test_support::for_all(200, any::<Model>(), |model| {
        assert_like_libraries(&Compat(model.clone()), &model);
    });
}
