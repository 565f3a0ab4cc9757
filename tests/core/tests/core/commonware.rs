//! Commonware against its crate and its vectors.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fmt::Debug;
use std::net::{IpAddr, SocketAddr};
use std::num::NonZeroU16;

use codec::format::Commonware;
use codec::{Codec, Decode, DecodeOwned, Encode, ErrorKind};
use commonware_codec::RangeCfg;
use commonware_codec::varint::{SInt, UInt};
use proptest::prelude::*;
use serde::Deserialize;
use test_support::{assert_bytes, for_all, hex, vectors};

#[derive(Encode, Decode, Deserialize, Debug, PartialEq)]
struct Var<T>(#[codec(varint)] T);

#[test]
fn the_same_bytes_as_commonware_codec() {
    type Fixed = (u8, i16, u32, i64, u128, f64, bool, [u16; 3], Option<NonZeroU16>);

    let address = any::<(IpAddr, u16)>().prop_map(SocketAddr::from);
    for_all(
        300,
        (any::<(Fixed, Vec<i32>, BTreeMap<i8, u16>, u64, i32, u8)>(), address),
        |((fixed, list, map, unsigned, signed, shift), address)| {
            let (unsigned, signed) = (unsigned >> (shift % 64), signed >> (shift % 32));
            let theirs = (fixed, list.clone(), map.clone(), UInt(unsigned), SInt(signed), address);
            let ours = (fixed, list, map, Var(unsigned), Var(signed), address);
            assert_bytes::<Commonware, _>(&ours, &commonware_codec::Encode::encode(&theirs));

            let any_len = RangeCfg::from(..);
            let config = (Default::default(), (any_len, ()), (any_len, ((), ())), (), (), ());
            let bytes = Codec::<Commonware>::new().encode(&ours).unwrap();
            assert_eq!(theirs, commonware_codec::Decode::decode_cfg(bytes, &config).unwrap());
        },
    );
}

/// Checks one row. `expected` is the value as JSON, or the name of their error.
fn check_row<T>(bytes: &[u8], expected: &str)
where
    T: Encode<Commonware>
        + DecodeOwned<Commonware>
        + serde::de::DeserializeOwned
        + PartialEq
        + Debug,
{
    use ErrorKind::*;

    let Some(name) = expected.strip_prefix("err:") else {
        return assert_bytes::<Commonware, T>(&serde_json::from_str(expected).unwrap(), bytes);
    };
    let kinds: &[_] = match name {
        "EndOfBuffer" => &[UnexpectedEnd],
        // This map repeats a key and is also cut short. We hold a count against the input first.
        "Invalid" if bytes == [2, 1, 0, 1] => &[UnexpectedEnd],
        "ExtraData" => &[TrailingBytes],
        "InvalidBool" | "InvalidVarint" | "Invalid" => &[InvalidValue, InvalidTag, NonCanonical],
        _ => panic!("unknown error {name}"),
    };
    let error = Codec::<Commonware>::new().max_bytes(usize::MAX).decode::<T>(bytes).unwrap_err();
    assert!(kinds.contains(&error.kind()), "{error:?} is not {name}");
}

/// Their limit on every count, as ours is written.
fn check_limit(name: &str, bytes: &[u8], max: usize) {
    #[derive(Clone)]
    struct Max(usize);
    #[derive(Decode, Debug)]
    struct List<T>(#[codec(max_len = |max: &Max| max.0)] Vec<T>);

    let context = Max(max);
    let codec = Codec::<Commonware>::new().with_context(&context);
    match name {
        // Only a count has a limit here; a lone number is the job of `validate`.
        "usize" => assert!(codec.decode::<usize>(bytes).unwrap() > max),
        "Vec<u8>" => assert_eq!(
            codec.decode::<List<u8>>(bytes).unwrap_err().kind(),
            ErrorKind::InvalidLength
        ),
        "Vec<Vec<u8>>" => assert_eq!(
            codec.decode::<List<List<u8>>>(bytes).unwrap_err().kind(),
            ErrorKind::InvalidLength
        ),
        _ => panic!("no limit is known for {name}"),
    }
}

#[test]
#[ignore = "reads ../shared"]
fn the_vectors_pass() {
    let file = vectors("commonware");
    let encode =
        file["encode"].as_array().unwrap().iter().map(|row| (&row[0], &row[2], None, &row[1]));
    let decode = file["decode"]
        .as_array()
        .unwrap()
        .iter()
        .map(|row| (&row[0], &row[1], row[2].as_u64(), &row[3]));
    let mut checked = 0;
    for (name, bytes, max, expected) in encode.chain(decode) {
        let (name, bytes, expected) =
            (name.as_str().unwrap(), hex(bytes.as_str().unwrap()), expected.as_str().unwrap());
        macro_rules! by_name {
            ($($type:ty),*; $($alias:literal => $aliased:ty),*) => {
                match name {
                    // These are tested with the types that need them.
                    "Lazy<bool>" | "Lazy<u16>" => continue,
                    _ if expected == "err:InvalidLength" => check_limit(name, &bytes, max.unwrap() as usize),
                    "f32" => assert_eq!(Codec::<Commonware>::new().encode(&f32::from_bits(expected.parse().unwrap())).unwrap(), bytes),
                    "f64" => assert_eq!(Codec::<Commonware>::new().encode(&f64::from_bits(expected.parse().unwrap())).unwrap(), bytes),
                    $($alias => check_row::<$aliased>(&bytes, expected),)*
                    $(_ if name == stringify!($type).replace(' ', "") => check_row::<$type>(&bytes, expected),)*
                    _ => panic!("unknown type {name}"),
                }
            };
        }
        by_name!(
            u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, bool, NonZeroU16, Option<u16>, [u16; 3],
            (u8, i16, bool), Vec<u8>, Vec<u16>, Vec<Vec<u8>>, Vec<Option<bool>>, Vec<[u8; 0]>, BTreeMap<i8, bool>,
            BTreeSet<Vec<u8>>, HashMap<u16, u8>, IpAddr, SocketAddr;
            "Bytes" => Vec<u8>, "UInt<u16>" => Var<u16>, "UInt<u32>" => Var<u32>, "UInt<u64>" => Var<u64>,
            "UInt<u128>" => Var<u128>, "SInt<i16>" => Var<i16>, "SInt<i32>" => Var<i32>, "SInt<i64>" => Var<i64>,
            "SInt<i128>" => Var<i128>
        );
        checked += 1;
    }
    assert!(checked > 200, "only {checked} rows");
}
