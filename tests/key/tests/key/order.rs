//! The promise: keys sort like their values, decode to them, and are the only bytes that do.

use std::cmp::{Ordering, Reverse};
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::fmt::Debug;
use std::net::IpAddr;
use std::num::NonZero;
use std::time::{Duration, SystemTime};

use codec::Key;
use codec::key::adapter::{Desc, Varint};
use codec::key::time::{SECONDS, Timestamp};
use codec::key::{self, OwnedKey, Signed, Unsigned, VarInt};

use crate::sample::{Float, Rng, Sample, rng, rules, sample, samples};

fn keeps_the_promise<K: OwnedKey + Sample + Ord + Debug>() {
    keeps_the_promise_by::<K>(K::cmp);
}

fn keeps_the_promise_by<K: OwnedKey + Sample + Debug>(compare: fn(&K, &K) -> Ordering) {
    let rng = &mut rng();
    let mut values = samples::<K>(rng, 400);
    values.sort_by(compare);
    let keys: Vec<_> = values.iter().map(|value| key::encode(value).unwrap()).collect();
    // Neighbours are enough: order is transitive, and a key sorts directly before its extensions.
    for (pair, keys) in values.windows(2).zip(keys.windows(2)) {
        assert_eq!(keys[0].cmp(&keys[1]), compare(&pair[0], &pair[1]), "{pair:?}");
        assert!(keys[0] == keys[1] || !keys[1].starts_with(&keys[0]), "{pair:?}");
    }
    for (value, bytes) in values.iter().zip(&keys) {
        assert!(compare(&key::decode(bytes).unwrap(), value).is_eq(), "{value:?}");
        assert!(K::FIXED_LEN.is_none_or(|len| len == bytes.len()));
        assert_eq!(&key::encode_as::<K>(value).unwrap(), bytes);
        for _ in 0..8 {
            let damaged = damage(bytes, rng);
            match key::decode::<K>(&damaged) {
                Ok(other) => assert_eq!(key::encode(&other).unwrap(), damaged, "{other:?}"),
                Err(error) => assert!(error.offset() <= damaged.len(), "{error}"),
            }
        }
    }
}

fn damage(key: &[u8], rng: &mut Rng) -> Vec<u8> {
    let (mut bytes, place) = (key.to_vec(), rng.usize(..=key.len()));
    match rng.u8(..5) {
        _ if place == key.len() => bytes.push(sample(rng)),
        0 => bytes.insert(place, sample(rng)),
        1 => drop(bytes.remove(place)),
        2 => bytes.truncate(place),
        3 => bytes[place] ^= 1 << rng.u8(..8),
        _ => bytes[place] = sample(rng),
    }
    bytes
}

macro_rules! keep_the_promise {
    ($($key:ty),* $(,)?) => {{ $(keeps_the_promise::<$key>();)* }};
}

#[test]
fn scalars() {
    keep_the_promise!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);
    keep_the_promise!(NonZero<u8>, NonZero<i64>, bool, char, Float, Duration, SystemTime, IpAddr);
    keep_the_promise!(Signed, Unsigned, VarInt<u8>, VarInt<i16>, VarInt<u64>, VarInt<i64>);
}

#[test]
fn text_and_lists() {
    keep_the_promise!(String, Vec<u8>, (String, u8), (Vec<u8>, Vec<u8>), Vec<String>, Vec<Vec<u8>>);
    keep_the_promise!(Vec<()>, Vec<Vec<()>>, Vec<bool>, (Vec<u16>, u8), VecDeque<u8>, [String; 2]);
    keep_the_promise!(BTreeSet<String>, BTreeMap<i8, Option<String>>, [u8; 3], [i8; 0]);
}

#[test]
fn nested_and_reversed() {
    keep_the_promise!(
        (Reverse<String>, u8),
        Reverse<(Vec<u8>, Reverse<String>, [u8; 2])>,
        Vec<Reverse<Vec<Option<u8>>>>,
        Option<Option<Result<String, Box<i8>>>>,
        Reverse<(Signed, Float, IpAddr)>,
    );
}

#[derive(Key, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(i64)]
enum Shuffled {
    Second(String) = -128,
    Third = -127,
    Last { a: u8, b: Vec<u8> } = i64::MAX,
    Fourth(i8) = 126,
    Fifth,
    First = i64::MIN,
}

#[derive(Key, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Tree {
    Leaf(u8),
    Pair(Box<Tree>, Box<Tree>),
    Many(Vec<Tree>),
}

#[derive(Key, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[key(prefix = 5, prefix_bits = 3)]
struct Three<T>(T);

#[derive(Key, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[key(prefix = 0x1fff, prefix_bits = 14)]
struct Fourteen<T>(T);

#[derive(Key, Debug)]
struct Attributed {
    #[key(desc, varint)]
    a: Option<i16>,
    #[key(desc, nulls = "deny", max_len = 160)]
    b: String,
    #[key(with = Vec<Desc<Varint>>)]
    c: Vec<u32>,
    #[key(varint)]
    d: Timestamp<SECONDS>,
}

rules! {
    [] Shuffled => |rng| match rng.u8(..6) {
        0 => Self::First,
        1 => Self::Second(sample(rng)),
        2 => Self::Third,
        3 => Self::Fourth(sample(rng)),
        4 => Self::Fifth,
        _ => Self::Last { a: sample(rng), b: sample(rng) },
    };
    [] Tree => |rng| match rng.u8(..5) {
        0 => Self::Pair(sample(rng), sample(rng)),
        1 => Self::Many(sample(rng)),
        _ => Self::Leaf(sample(rng)),
    };
    [T: Sample] Three<T> => |rng| Self(sample(rng));
    [T: Sample] Fourteen<T> => |rng| Self(sample(rng));
    [] Attributed => |rng| {
        let b = sample::<String>(rng).replace('\0', "");
        Self { a: sample(rng), b, c: sample(rng), d: sample(rng) }
    };
}

#[test]
fn derived_types_follow_derived_ord() {
    keep_the_promise!(Shuffled, Reverse<Shuffled>, Tree);
}

#[test]
fn families_nest_at_any_bit() {
    keep_the_promise!(
        Three<(String, u16)>,
        Vec<Three<()>>,
        (Fourteen<(Three<Vec<String>>, Signed)>, u8),
        Three<Reverse<Vec<Fourteen<Three<Vec<u8>>>>>>,
    );
}

#[test]
fn attributes() {
    keeps_the_promise_by::<Attributed>(|x, y| {
        let c = |key: &Attributed| Vec::from_iter(key.c.iter().copied().map(Reverse));
        (y.a, &y.b, c(x), x.d).cmp(&(x.a, &x.b, c(y), y.d))
    });
}

/// The search for special bytes takes another path for every few lengths.
#[test]
fn a_special_byte_at_every_place_of_every_length() {
    for len in 1..=140 {
        for (place, special) in (0..len).flat_map(|place| [(place, 0), (place, 1), (place, 2)]) {
            let mut bytes = vec![0x82; len];
            bytes[place] = special;
            let key = key::encode(&bytes).unwrap();
            assert_eq!(key, storekey::encode_vec(&bytes).unwrap());
            assert_eq!(key::decode::<Vec<u8>>(&key).unwrap(), bytes);
            let inverted = Vec::from_iter(key.iter().map(|byte| !byte));
            assert_eq!(key::decode::<Reverse<Vec<u8>>>(&inverted).unwrap().0, bytes);
        }
    }
}
