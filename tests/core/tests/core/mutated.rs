//! On damaged bytes we and each format's library give the same verdict and the same value, but for
//! the differences that docs/formats.md lists.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::ffi::CString;
use std::fmt::Debug;
use std::net::{IpAddr, SocketAddr, SocketAddrV6};
use std::num::NonZeroU16;
use std::ops::{Bound, Range};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use bincode1::Options;
use codec::format::{BincodeLegacy, BincodeStandard, Borsh, Commonware, Format, Postcard};
use codec::{Codec, Decode, DecodeOwned, Encode, ErrorKind};
use serde::de::DeserializeOwned;
use test_support::{hex, in_every_format};

use crate::{check, refusal};

/// Bytes that are markers, flags or edges in some format.
const TELLING: [u8; 14] = [0, 1, 2, 3, 0x7f, 0x80, 0x81, 0xc3, 0xfa, 0xfb, 0xfc, 0xfd, 0xfe, 0xff];

/// `bytes` with each byte replaced, and with longer forms of a number put in at each place.
fn mutants(bytes: &[u8]) -> Vec<Vec<u8>> {
    let mut all = Vec::new();
    for (at, &own) in bytes.iter().enumerate() {
        let marked = [(0xfb, 1), (0xfc, 3), (0xfd, 7), (0xfe, 15)]
            .map(|(marker, zeros)| [&[marker, own][..], &vec![0; zeros]].concat());
        let padded =
            [0, 1, 3, 4, 8, 9].map(|len| [&[own | 0x80][..], &vec![0x80; len], &[0]].concat());
        for edit in TELLING.map(|byte| vec![byte]).iter().chain(&marked).chain(&padded) {
            // Bytes to spare, so that a longer count can be met.
            all.push([&bytes[..at], edit, &bytes[at + 1..], &[0, 0, 1, 0, 0, 0, 2, 0]].concat());
        }
    }
    all
}

#[track_caller]
fn compare<F: Format, T: Encode<F> + DecodeOwned<F> + Debug>(
    codec: Codec<F>,
    value: &T,
    theirs: impl Fn(&[u8]) -> Option<T>,
) {
    for bytes in mutants(&codec.encode(value).unwrap()) {
        let (ours, theirs) = (codec.decode_prefix::<T>(&bytes), theirs(&bytes));
        if ours.as_ref().is_err_and(|error| error.message().to_string() == "the key is repeated") {
            continue;
        }
        let ours = ours.map(|(value, _)| value);
        let printed = [ours.as_ref().ok(), theirs.as_ref()].map(|value| format!("{value:?}"));
        assert_eq!(printed[0], printed[1], "{bytes:02x?} in {}: {ours:?}", F::NAME);
    }
}

/// `Option` flags, lengths and tags take a path of their own in each library, so each is here.
#[derive(Encode, Decode, serde::Deserialize, borsh::BorshDeserialize, Debug)]
enum Shared {
    Unsigned(u8, u16, u32, u64, u128, usize),
    Signed(i8, i16, i32, i64, i128, isize),
    Small(bool, f32, NonZeroU16, Option<u16>, Result<u8, String>, Range<u16>),
    Lists(String, Vec<u8>, VecDeque<i32>, [u16; 2], Box<[bool]>),
    Maps(BTreeMap<u16, String>, BTreeSet<i8>),
    Addresses(IpAddr, SocketAddr),
}

fn shared() -> [Shared; 6] {
    [
        Shared::Unsigned(1, 2, 300, 4, 5, 6),
        Shared::Signed(-1, 2, -300, 4, -5, 6),
        Shared::Small(true, 1.5, NonZeroU16::MIN, Some(7), Err("é".into()), 1..2),
        Shared::Lists("hé".into(), vec![1], [-2].into(), [3, 4], [true].into()),
        Shared::Maps([(1, "a".into()), (3, "b".into())].into(), [-1, 2].into()),
        Shared::Addresses([1, 2, 3, 4].into(), "[fe80::1]:80".parse().unwrap()),
    ]
}

type BesidesBorsh = (char, Duration, SystemTime, Bound<u16>, CString);

fn besides_borsh() -> BesidesBorsh {
    let time = Duration::new(1, 999_999_999);
    ('é', time, UNIX_EPOCH + time, Bound::Excluded(1), c"a".into())
}

#[test]
fn serdes_libraries() {
    fn compare_all<T>(value: &T)
    where
        T: DeserializeOwned + Debug,
        T: Encode<BincodeLegacy> + Encode<BincodeStandard> + Encode<Postcard>,
        T: DecodeOwned<BincodeLegacy> + DecodeOwned<BincodeStandard> + DecodeOwned<Postcard>,
    {
        compare(Codec::<BincodeLegacy>::new(), value, |bytes| bincode1::deserialize(bytes).ok());
        compare(Codec::<BincodeStandard>::new(), value, |bytes| {
            bincode1::options().allow_trailing_bytes().deserialize(bytes).ok()
        });
        compare(Codec::<Postcard>::new(), value, |bytes| postcard::from_bytes(bytes).ok());
    }

    shared().iter().for_each(compare_all);
    compare_all(&besides_borsh());
}

/// bincode 2 refuses the widened varints that bincode 1 reads, and we read what either does.
#[test]
fn bincode_2() {
    type Value = (BesidesBorsh, (u16, i32, u128, usize), Option<Result<String, Vec<u16>>>);

    let value: Value = (besides_borsh(), (1, -2, 3, 4), Some(Err(vec![5])));
    let config = bincode2::config::standard().with_limit::<4096>();
    compare(Codec::<BincodeStandard>::new(), &value, |bytes| {
        let old = || bincode1::options().allow_trailing_bytes().deserialize(bytes).ok();
        bincode2::decode_from_slice(bytes, config).map(|(value, _)| value).ok().or_else(old)
    });
}

#[test]
fn borsh_1() {
    for value in shared() {
        compare(Codec::<Borsh>::new().lenient_order(), &value, |mut bytes| {
            borsh::BorshDeserialize::deserialize(&mut bytes).ok()
        });
    }
}

#[test]
fn commonware() {
    use commonware_codec::{RangeCfg, Read};

    type Value = (bool, Option<u16>, f32, SocketAddr, Vec<u16>, BTreeSet<u8>, usize);

    let any = RangeCfg::from(..100_000);
    let config = ((), (), (), (), (any, ()), (any, ()), RangeCfg::from(..));
    let socket = "[fe80::1]:80".parse().unwrap();
    let value: Value = (true, Some(1), 1.5, socket, vec![2], [1, 3].into(), 300);
    compare(Codec::<Commonware>::new(), &value, |bytes| {
        Value::read_cfg(&mut commonware_codec::Copying(bytes), &config).ok()
    });
}

#[test]
fn nanoseconds_carry_over_where_the_library_lets_them() {
    let bytes = hex("0100000000000000 00ca9a3b");
    assert_eq!(Codec::<BincodeLegacy>::new().decode(&bytes), Ok(Duration::from_secs(2)));
    let too_many = refusal::<BincodeLegacy, Duration>("ffffffffffffffff 00ca9a3b");
    assert_eq!(too_many.kind(), ErrorKind::InvalidValue);
    assert_eq!(
        refusal::<Borsh, Duration>("0100000000000000 00ca9a3b").kind(),
        ErrorKind::InvalidValue
    );
}

#[test]
fn lists_of_nothing_are_kept_though_borsh_refuses_them() {
    assert!(borsh::to_vec(&vec![(); 2]).is_err());
    check(Borsh, vec![(); 2], "02000000");
}

fn link_local(last: u16, scope: u32) -> SocketAddrV6 {
    SocketAddrV6::new([0xfe80, 0, 0, 0, 0, 0, 0, last].into(), 80, 0, scope)
}

#[test]
fn keys_that_differ_only_in_their_scope_are_read_as_the_library_does() {
    let map = BTreeMap::from([(link_local(1, 1), 7u8), (link_local(1, 2), 8)]);
    let merged = BTreeMap::from([(link_local(1, 0), 8u8)]);

    let bytes = Codec::<Postcard>::new().encode(&map).unwrap();
    assert_eq!(bytes, postcard::to_stdvec(&map).unwrap());
    assert_eq!(postcard::from_bytes(&bytes), Ok(merged.clone()));
    assert_eq!(Codec::<Postcard>::new().decode(&bytes), Ok(merged.clone()));

    let bytes = borsh::to_vec(&map).unwrap();
    assert_eq!(Codec::<Borsh>::new().lenient_order().decode(&bytes), Ok(merged));
    let error = Codec::<Borsh>::new().encode(&map).unwrap_err();
    assert_eq!((error.kind(), error.path().to_string()), (ErrorKind::InvalidValue, "[1]".into()));

    // An address among the values excuses no key.
    let entry = postcard::to_stdvec(&(1u8, link_local(1, 0))).unwrap();
    let bytes = [&[2][..], &entry, &entry].concat();
    assert!(Codec::<Postcard>::new().decode::<BTreeMap<u8, SocketAddrV6>>(&bytes).is_err());
}

#[test]
fn a_set_of_scoped_addresses_that_is_written_is_read() {
    fn every_pair<F: Format>() {
        let key = |bits: u8| {
            (bits & 1, link_local((bits >> 1 & 1).into(), (bits >> 2 & 3).into()), bits >> 4)
        };
        for (first, second) in
            (0..32).flat_map(|first| (0..first).map(move |second| (key(first), key(second))))
        {
            let collide =
                (first.0, first.1.ip()) == (second.0, second.1.ip()) && first.1 != second.1;
            match Codec::<F>::new().encode(&BTreeSet::from([first, second])) {
                Ok(bytes) => drop(
                    Codec::<F>::new().decode::<BTreeSet<(u8, SocketAddrV6, u8)>>(&bytes).unwrap(),
                ),
                Err(error) => assert!(collide && F::CANONICAL && !F::KEEPS_IPV6_SCOPE, "{error}"),
            }
        }
    }

    in_every_format!(every_pair());
}
