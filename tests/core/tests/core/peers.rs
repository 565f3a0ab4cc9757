//! The same bytes as bincode, borsh and postcard, and each side reads the other's.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, LinkedList, VecDeque};
use std::ffi::CString;
use std::fmt::Debug;
use std::net::{IpAddr, SocketAddr};
use std::num::{NonZeroI64, NonZeroU8, NonZeroU32, Wrapping};
use std::ops::{Bound, Range, RangeInclusive};
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use borsh::{BorshDeserialize, BorshSerialize};
use codec::format::{BincodeLegacy, BincodeStandard, Borsh, Compact, Format, Postcard};
use codec::{Codec, Decode, DecodeOwned, Encode};
use proptest::collection::{btree_map, btree_set, hash_map, hash_set, vec};
use proptest::prelude::*;
use proptest_derive::Arbitrary;
use serde::{Deserialize, Serialize};
use test_support::{assert_bytes, for_all, in_every_format};

/// Numbers of every length, since a uniform one is nearly always long.
macro_rules! any_width {
    ($int:ty) => {
        (any::<$int>(), 0..<$int>::BITS).prop_map(|(value, shift)| value >> shift)
    };
}

/// Commonware holds a `usize` in 32 bits.
fn lengths() -> impl Strategy<Value = usize> {
    any_width!(u32).prop_map(|len| len as usize)
}

#[derive(
    Encode,
    Decode,
    Serialize,
    Deserialize,
    bincode2::Encode,
    bincode2::Decode,
    BorshSerialize,
    BorshDeserialize,
    Arbitrary,
    Clone,
    Debug,
    PartialEq,
)]
#[bincode(crate = "bincode2")]
struct Numbers {
    bytes: (u8, i8, bool),
    #[proptest(
        strategy = "(any_width!(u16), any_width!(u32), any_width!(u64), any_width!(u128), lengths())"
    )]
    unsigned: (u16, u32, u64, u128, usize),
    #[proptest(
        strategy = "(any_width!(i16), any_width!(i32), any_width!(i64), any_width!(i128), any_width!(isize))"
    )]
    signed: (i16, i32, i64, i128, isize),
    floats: (f32, f64),
    non_zero: (NonZeroU8, NonZeroU32, NonZeroI64),
}

#[derive(
    Encode,
    Decode,
    Serialize,
    Deserialize,
    bincode2::Encode,
    bincode2::Decode,
    BorshSerialize,
    BorshDeserialize,
    Arbitrary,
    Clone,
    Debug,
    PartialEq,
)]
#[bincode(crate = "bincode2")]
enum Shape {
    Empty,
    Point([f32; 3]),
    Label { text: String, size: Option<u16> },
    Pair(Box<i32>, Result<u8, String>),
}

#[derive(
    Encode,
    Decode,
    Serialize,
    Deserialize,
    bincode2::Encode,
    bincode2::Decode,
    BorshSerialize,
    BorshDeserialize,
    Arbitrary,
    Clone,
    Debug,
    PartialEq,
)]
#[bincode(crate = "bincode2")]
struct Everywhere {
    numbers: Numbers,
    #[proptest(strategy = "vec(any::<u8>(), 0..300)")]
    blob: Vec<u8>,
    #[proptest(strategy = "vec(any::<Shape>(), 0..6)")]
    shapes: Vec<Shape>,
    words: Vec<u32>,
    reals: Vec<f64>,
    digest: [u8; 7],
    queue: VecDeque<i16>,
    #[proptest(strategy = "btree_map(any::<i32>(), any::<String>(), 0..5)")]
    map: BTreeMap<i32, String>,
    #[proptest(strategy = "btree_set(any::<String>(), 0..5)")]
    set: BTreeSet<String>,
    #[proptest(strategy = "hash_map(any::<u16>(), any::<bool>(), 0..9)")]
    hash_map: HashMap<u16, bool>,
    #[proptest(strategy = "hash_set(any::<i64>(), 0..9)")]
    hash_set: HashSet<i64>,
    shared: (Rc<u16>, Arc<i8>, Box<str>),
    range: Range<u32>,
    #[proptest(
        strategy = "any::<(IpAddr, u16)>().prop_map(|(ip, port)| (ip, SocketAddr::new(ip, port)))"
    )]
    address: (IpAddr, SocketAddr),
    unit: (),
}

/// Types that borsh has no encoding for.
#[derive(
    Encode,
    Decode,
    Serialize,
    Deserialize,
    bincode2::Encode,
    bincode2::Decode,
    Arbitrary,
    Clone,
    Debug,
    PartialEq,
)]
#[bincode(crate = "bincode2")]
struct BesidesBorsh {
    letters: [char; 3],
    duration: Duration,
    #[proptest(
        strategy = "(0..1u64 << 40, 0..1_000_000_000u32).prop_map(|(s, n)| UNIX_EPOCH + Duration::new(s, n))"
    )]
    time: SystemTime,
    bound: Bound<u16>,
    range: RangeInclusive<i8>,
    #[proptest(strategy = "any::<String>().prop_map(PathBuf::from)")]
    path: PathBuf,
    c_string: CString,
    wrapping: Wrapping<u32>,
}

fn values() -> impl Strategy<Value = (Everywhere, BesidesBorsh)> {
    (any::<Everywhere>(), any::<BesidesBorsh>())
}

#[test]
fn bincode_1() {
    use bincode1::Options;

    for_all(200, values(), |value| {
        let theirs = bincode1::serialize(&value).unwrap();
        assert_bytes::<BincodeLegacy, _>(&value, &theirs);
        assert_eq!(
            value,
            bincode1::deserialize(&Codec::<BincodeLegacy>::new().encode(&value).unwrap()).unwrap()
        );
        assert_bytes::<BincodeStandard, _>(&value, &bincode1::options().serialize(&value).unwrap());
    });
}

#[test]
fn bincode_2() {
    use bincode2::config::{legacy, standard};

    for_all(200, values(), |value| {
        assert_bytes::<BincodeStandard, _>(
            &value,
            &bincode2::encode_to_vec(&value, standard()).unwrap(),
        );
        assert_bytes::<BincodeLegacy, _>(
            &value,
            &bincode2::encode_to_vec(&value, legacy()).unwrap(),
        );
        let ours = Codec::<BincodeStandard>::new().encode(&value).unwrap();
        assert_eq!((value, ours.len()), bincode2::decode_from_slice(&ours, standard()).unwrap());
    });
}

#[test]
fn postcard_1() {
    for_all(200, (values(), any::<LinkedList<u16>>()), |value| {
        assert_bytes::<Postcard, _>(&value, &postcard::to_stdvec(&value).unwrap());
        assert_eq!(
            value,
            postcard::from_bytes(&Codec::<Postcard>::new().encode(&value).unwrap()).unwrap()
        );
    });
}

#[test]
fn borsh_1() {
    for_all(200, any::<(Everywhere, LinkedList<u16>)>(), |value| {
        assert_bytes::<Borsh, _>(&value, &borsh::to_vec(&value).unwrap());
        assert_eq!(
            value,
            borsh::from_slice(&Codec::<Borsh>::new().encode(&value).unwrap()).unwrap()
        );
    });
}

#[test]
fn borsh_goes_by_discriminant_on_request() {
    #[derive(Encode, Decode, BorshSerialize, Debug, PartialEq)]
    #[codec(use_discriminant)]
    #[borsh(use_discriminant = true)]
    enum Level {
        Low = 10,
        Middle,
        High = 200,
    }

    for level in [Level::Low, Level::Middle, Level::High] {
        assert_bytes::<Borsh, _>(&level, &borsh::to_vec(&level).unwrap());
    }
}

#[test]
fn every_type_works_in_every_format() {
    fn round_trip<F: Format>(value: &(impl Encode<F> + DecodeOwned<F> + PartialEq + Debug)) {
        let bytes = Codec::<F>::new().encode(value).unwrap();
        assert_eq!(bytes.len() % F::ALIGN, 0);
        assert_bytes::<F, _>(value, &bytes);
    }

    for_all(30, values(), |value| in_every_format!(round_trip(&value)));
}

#[test]
fn damaged_input_is_refused_or_encodes_back_to_itself() {
    fn damage<F: Format>(value: &(Everywhere, BesidesBorsh), edits: &[(prop::sample::Index, u8)]) {
        let codec = Codec::<F>::new();
        let original = codec.encode(value).unwrap();
        for (at, byte) in edits {
            let mut bytes = original.clone();
            *at.get_mut(&mut bytes) = *byte;
            let decoded = codec.decode::<(Everywhere, BesidesBorsh)>(&bytes);
            assert_eq!(
                decoded.is_ok(),
                codec.explain::<(Everywhere, BesidesBorsh)>(&bytes).error().is_none()
            );
            match decoded {
                Ok(value) => assert!(!F::CANONICAL || codec.encode(&value).unwrap() == bytes),
                Err(error) => assert!(error.offset() <= bytes.len()),
            }
            let cut = codec
                .decode::<(Everywhere, BesidesBorsh)>(&original[..at.index(original.len())])
                .unwrap_err();
            assert!(cut.needed().is_some_and(|needed| needed <= original.len()), "{cut}");
        }
    }

    let byte = prop_oneof![Just(0), Just(1), Just(0x80), Just(0xff), any::<u8>()];
    for_all(12, (values(), vec((any::<prop::sample::Index>(), byte), 12)), |(value, edits)| {
        in_every_format!(damage(&value, &edits))
    });
}

#[test]
fn compact_varints_are_postcards() {
    #[derive(Encode, Decode, Debug, PartialEq)]
    struct Varints(
        #[codec(varint)] u64,
        #[codec(varint)] i32,
        #[codec(varint)] i128,
        #[codec(varint)] usize,
    );

    for_all(
        2000,
        (any_width!(u64), any_width!(i32), any_width!(i128), any_width!(usize)),
        |(a, b, c, d)| {
            assert_bytes::<Compact, _>(
                &Varints(a, b, c, d),
                &postcard::to_stdvec(&(a, b, c, d)).unwrap(),
            );
        },
    );
}
