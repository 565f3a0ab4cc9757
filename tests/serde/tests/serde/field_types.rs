//! hashbrown, smol_str, compact_str, ordered-float, rust_decimal, glam and bitflags.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;

use codec::adapter::{Unordered, Varint};
use codec::format::{Borsh, Compact, Postcard, Xdr};
use codec::key::{self, Description};
use codec::{Codec, Decode, DecodeOwned, Encode, ErrorKind, Key, MaxSize};
use compact_str::CompactString;
use ordered_float::{NotNan, OrderedFloat};
use proptest::prelude::*;
use rust_decimal::Decimal;
use smol_str::SmolStr;
use test_support::{assert_bytes, for_all, hex};

use crate::assert_like_libraries;
use crate::foreign::{assert_fits, assert_keys};

#[track_caller]
fn assert_like_borsh<T>(value: &T)
where
    T: borsh::BorshSerialize + Encode<Borsh> + DecodeOwned<Borsh> + PartialEq + Debug,
{
    assert_bytes::<Borsh, _>(value, &borsh::to_vec(value).unwrap());
}

#[test]
fn hashbrowns_maps_and_sets() {
    for_all(30, any::<(BTreeMap<i16, String>, BTreeSet<u32>)>(), |sorted| {
        let map: hashbrown::HashMap<_, _> = sorted.0.clone().into_iter().collect();
        let value = (map, sorted.1.iter().copied().collect::<hashbrown::HashSet<_>>());
        assert_like_libraries(&value, &value);
        // borsh sorts the entries of a hash map.
        assert_bytes::<Borsh, _>(&value, &borsh::to_vec(&sorted).unwrap());
    });

    #[derive(Encode, Decode, Debug, PartialEq, Eq, Hash)]
    struct Id(u16);

    #[derive(Encode, Decode, Debug, PartialEq)]
    struct Adapted(
        #[codec(with = Unordered)] hashbrown::HashSet<Id>,
        #[codec(with = hashbrown::HashMap<Varint, Varint>, max_len = 1)]
        hashbrown::HashMap<u32, u32>,
    );

    let value = Adapted([Id(1), Id(256)].into(), [(2, 3)].into());
    assert_bytes::<Compact, _>(&value, &hex("02 0001 0100  01 02 03"));
}

#[test]
fn small_strings() {
    for_all(30, prop::collection::vec("[\0a-cé]{0,40}", 1..5), |texts| {
        for text in &texts {
            let value = (SmolStr::new(text), CompactString::new(text));
            assert_like_libraries(&value, &value);
            assert_like_borsh(&value);
            assert_eq!(key::encode(&value), key::encode(&(text, text)));
            assert_eq!(key::encode_as::<SmolStr>(text.as_str()), key::encode(text));
        }
        assert_keys(
            texts.iter().map(|text| (SmolStr::new(text), CompactString::new(text))).collect(),
        );
    });

    #[derive(Decode, Debug)]
    struct Name(#[codec(max_len = 2)] SmolStr);

    assert_eq!(codec::decode::<Name>(b"\x02ab").unwrap().0, "ab");
    assert_eq!(codec::decode::<Name>(b"\x03abc").unwrap_err().kind(), ErrorKind::InvalidLength);
    let error =
        Codec::<Compact>::new().max_alloc(2).decode::<CompactString>(b"\x03abc").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::MaxAlloc);
}

#[test]
fn ordered_floats() {
    let numbers = [f64::NEG_INFINITY, -1.5, -0.0, 0.0, f64::MIN_POSITIVE, 2.5, f64::INFINITY];
    for number in numbers {
        let value = (OrderedFloat(number), NotNan::new(number as f32).unwrap());
        assert_like_libraries(&value, &value);
        assert_like_borsh(&value);
    }
    assert_keys(numbers.map(|number| NotNan::new(number).unwrap()).into());
    assert_keys(numbers.into_iter().chain([-f64::NAN, f64::NAN]).map(OrderedFloat).collect());

    assert_eq!(key::encode(&OrderedFloat(-0.0f32)), Ok(hex("80000000")));
    assert_eq!(key::encode(&OrderedFloat(-f32::NAN)), Ok(hex("ffc00000")));
    for second_key in ["7fffffff", "ffc00001", "003fffff"] {
        let error = key::decode::<OrderedFloat<f32>>(&hex(second_key)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::NonCanonical);
    }
    assert!(key::decode::<NotNan<f32>>(&hex("ffc00000")).is_err());
    assert_eq!(
        codec::decode::<NotNan<f32>>(&hex("0000c07f")).unwrap_err().kind(),
        ErrorKind::InvalidValue
    );
}

fn decimals() -> impl Strategy<Value = Decimal> {
    (any::<i128>(), 32..128u32, 0..=28u32, 0..3u32).prop_map(|(bits, shift, scale, zeros)| {
        let round = 10i128.pow(zeros);
        Decimal::from_i128_with_scale((bits >> (shift - 1)) / round * round, scale)
    })
}

fn edges() -> [Decimal; 7] {
    let (least, zero) = (Decimal::new(1, 28), Decimal::new(0, 2));
    [
        Decimal::MIN,
        Decimal::MAX,
        least,
        -least,
        zero,
        -zero,
        Decimal::from_i128_with_scale(1 - (1 << 96), 28),
    ]
}

#[test]
fn decimals_are_text_through_serde_and_words_in_borsh() {
    let check = |decimal: Decimal| {
        assert_like_libraries(&decimal, &decimal);
        assert_like_borsh(&decimal);
        assert_fits::<Postcard, _>(&decimal);
        // Equal values may differ in scale and sign, which must be kept too.
        let again: Decimal = codec::decode(&codec::encode(&decimal).unwrap()).unwrap();
        assert_eq!(again.serialize(), decimal.serialize());
    };
    for_all(300, decimals(), check);
    edges().into_iter().for_each(check);

    assert_bytes::<Compact, _>(&Decimal::new(-15, 1), &hex("00000180 00000000 0f000000 00000000"));
    assert_eq!(Codec::<Postcard>::new().decode(b"\x051.5e2"), Ok(Decimal::from(150)));
    assert!(Codec::<Postcard>::new().decode::<Decimal>(b"\x03one").is_err());
    for flags in ["00001d00", "01000000", "00000040"] {
        let bytes = hex(&format!("{flags} 00000000 01000000 00000000"));
        assert_eq!(
            Codec::<Borsh>::new().decode::<Decimal>(&bytes).unwrap_err().kind(),
            ErrorKind::InvalidValue
        );
    }
}

#[test]
fn equal_decimals_have_one_key() {
    for_all(100, prop::collection::vec(decimals(), 20), |some| {
        assert_keys([&some[..], &edges()].concat())
    });
    let one = hex("9d 80000000204fce5e3e25026110000000");
    assert_eq!(
        [Decimal::ONE, Decimal::new(100, 2)].map(|one| key::encode(&one).unwrap()),
        [one.clone(), one]
    );
    for not_a_key in [
        (29i8, 1i128),
        (-29, 10i128.pow(28)),
        (58, 10i128.pow(28)),
        (0, 1),
        (1, 0),
        (i8::MIN, i128::MIN),
    ] {
        assert!(
            key::decode::<Decimal>(&key::encode(&not_a_key).unwrap()).is_err(),
            "{not_a_key:?}"
        );
    }
}

#[test]
fn glams_types() {
    use glam::*;

    macro_rules! check {
        ($from:ident $($type:ident)*) => {$(
            let value = $type::$from(&Vec::from_iter((1..=16).map(|number: u8| (number * 7) as _)));
            assert_like_libraries(&value, &value);
        )*};
    }

    check!(from_slice Vec2 Vec3 Vec3A Vec4 Quat DVec3 DQuat I8Vec2 I16Vec3 IVec4 I64Vec2 ISizeVec3);
    check!(from_slice U8Vec4 U16Vec2 UVec3 U64Vec4 USizeVec2);
    check!(from_cols_slice Mat2 Mat3 Mat3A Mat4 Affine2 Affine3 Affine3A DMat3 DAffine2 DAffine3);
    let masks = (
        BVec2::new(true, false),
        BVec3A::new(false, true, true),
        BVec4::new(true, false, false, true),
    );
    assert_like_libraries(&masks, &masks);
    assert_bytes::<Xdr, _>(&IVec2::new(1, -1), &hex("00000001 ffffffff"));
    assert_eq!(<Vec3A as MaxSize>::MAX_SIZE, 12);
}

#[test]
fn flags_keep_bits_that_have_no_name() {
    bitflags::bitflags! {
        #[derive(serde::Serialize, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        struct Access: u16 {
            const READ = 1;
            const WRITE = 256;
        }
    }
    codec::flags::as_bits!(Access);

    #[derive(Encode, Decode, MaxSize, Key, Debug, PartialEq)]
    struct File(
        #[codec(with = codec::flags::Bits)]
        #[key(with = codec::flags::Bits)]
        Access,
    );

    let all = [
        Access::empty(),
        Access::READ,
        Access::WRITE,
        Access::all(),
        Access::from_bits_retain(0x8002),
    ];
    for access in all {
        assert_like_libraries(&access, &access);
        assert_like_libraries(&File(access), &access);
        assert_fits::<Borsh, _>(&access);
        assert_eq!(key::encode(&File(access)), key::encode(&access.bits()));
    }
    assert_keys(all.into());
    assert_eq!(Description::of::<Access>(), Description::of::<u16>());
}
