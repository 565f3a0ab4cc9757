//! The bytes of every kind of key. Stored data depends on them, so they never change.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::marker::PhantomData;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::num::NonZero;
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, UNIX_EPOCH};

use codec::Key;
use codec::key::adapter::{MaxLen, Varint};
use codec::key::time::{DAYS, MILLISECONDS, Span, Timestamp};
use codec::key::{self, Decoder, Encoder};
use test_support::hex;

use crate::check;
use crate::sample::{rng, samples};

#[test]
fn numbers() {
    check((1u8, 2u16, 3u32), "01 0002 00000003");
    check((4u64, 5usize), "0000000000000004 0000000000000005");
    check(u128::MAX - 1, "ffffffffffffffff fffffffffffffffe");
    check((i8::MIN, -1i16, 0i32), "00 7fff 80000000");
    check((256i64, -2isize), "8000000000000100 7ffffffffffffffe");
    check(1i128, "8000000000000000 0000000000000001");
    check((NonZero::new(7u8).unwrap(), NonZero::new(-1i16).unwrap()), "07 7fff");
    check((false, true, 'é'), "00 01 000000e9");
    check((1.0f32, -1.0f32, 0.0f32, -0.0f32), "bf800000 407fffff 80000000 7fffffff");
    check((f64::INFINITY, f64::NEG_INFINITY), "fff0000000000000 000fffffffffffff");
    assert_eq!(key::encode(&f32::from_bits(0x7fc0_0000)).unwrap(), hex("ffc00000"));
}

#[test]
fn text_and_bytes() {
    check(String::new(), "00");
    check(String::from("x\0y\u{1}\u{2}é"), "78 0100 79 0101 02 c3a9 00");
    check(vec![0u8, 1, 2, 0xff], "0100 0101 02 ff 00");
    check([0u8, 1, 0xff], "00 01 ff");
    check(
        (Box::<str>::from("a"), Rc::<str>::from("b"), Arc::<[u8]>::from([0])),
        "6100 6200 010000",
    );
    assert_eq!(key::encode(&(Cow::from("a"), &[&0u8, &9][..])).unwrap(), hex("6100 0100 09 00"));
}

#[test]
fn containers() {
    check(((), PhantomData::<str>), "");
    check(vec![1u16, 0x0200], "01 0001 0200 00");
    check(vec![String::new(), "a".into()], "01 00 6100 00");
    check(vec![(), ()], "01 01 00");
    check(VecDeque::from([0u8, 5]), "0100 05 00");
    check(BTreeSet::from([9u8, 3]), "03 09 00");
    check(BTreeMap::from([(1u8, 2u8), (3, 4)]), "01 0102 0304 00");
    check([1u16, 2], "0001 0002");
    check((None::<u8>, Some(7u8)), "00 0107");
    check((Ok::<u8, i8>(7), Err::<u8, i8>(7)), "0007 0187");
    check(Reverse((1u16, String::from("a\0"))), "fffe 9e feff ff");
    check((Box::new(1u8), Rc::new(2u8), Arc::new(3u8)), "01 02 03");
}

#[test]
fn times_and_addresses() {
    check(Duration::new(2, 3), "0000000000000002 00000003");
    check(UNIX_EPOCH + Duration::new(1, 500), "8000000000000001 000001f4");
    check(UNIX_EPOCH - Duration::from_millis(250), "7fffffffffffffff 2cb41780");
    check(Span::<MILLISECONDS>::from_ticks(-1), "7fffffffffffffff");
    check(Timestamp::<DAYS, 86_400>::from_ticks(2), "8000000000000002");
    check(Ipv4Addr::new(10, 0, 0, 1), "0a000001");
    check(IpAddr::from(Ipv4Addr::LOCALHOST), "00 7f000001");
    check(IpAddr::from(Ipv6Addr::LOCALHOST), "01 0000000000000000 0000000000000001");
}

#[test]
fn enum_tags() {
    #[derive(Key, Debug, PartialEq)]
    #[repr(i16)]
    enum Tagged {
        Zero,
        One(u8),
        Low = -128,
        LeastShort,
        GreatestShort = 126,
        High,
        Higher = 3000,
    }

    check(Tagged::Zero, "80");
    check(Tagged::One(9), "81 09");
    check(Tagged::Low, "00 7780");
    check(Tagged::LeastShort, "01");
    check(Tagged::GreatestShort, "fe");
    check(Tagged::High, "ff 887f");
    check(Tagged::Higher, "ff 900bb8");
}

#[derive(Key, Debug, PartialEq)]
struct Attributed {
    #[key(desc)]
    down: String,
    #[key(varint)]
    short: u64,
    #[key(varint, desc)]
    signed: Option<i32>,
    #[key(nulls = "escape", max_len = 2)]
    escaped: Vec<u8>,
    #[key(nulls = "deny")]
    denied: String,
    #[key(nulls = "allow")]
    allowed: Vec<u8>,
    #[key(with = Vec<Varint>)]
    each: Vec<u32>,
}

const ATTRIBUTED: &str = "9eff 1010 fe80 010100 0100 0100 0101 1fff 00";

#[test]
fn field_attributes() {
    let value = Attributed {
        down: "a".into(),
        short: 16,
        signed: Some(-1),
        escaped: vec![1],
        denied: "\u{1}".into(),
        allowed: vec![1],
        each: vec![1, 4095],
    };
    check(value, ATTRIBUTED);
}

#[test]
fn the_composite_encoder_and_decoder_match_the_derive() -> codec::Result<()> {
    use codec::key::adapter::{AllowNulls, DenyNulls, Desc};

    let mut encoder = Encoder::new();
    encoder.push(&0u8)?.clear();
    encoder.push_desc("a")?.push_with::<Varint, _>(&16u64)?;
    encoder.push_with::<Desc<Varint>, _>(&Some(-1))?.push(&[1u8][..])?;
    assert!(encoder.push_with::<MaxLen<1>, _>("ab").is_err());
    encoder.push_with::<DenyNulls, _>("\u{1}")?.push_with::<AllowNulls, _>(&[1u8][..])?;
    encoder.push_with::<Vec<Varint>, _>(&vec![1u32, 4095])?;
    let bytes = encoder.finish();
    assert_eq!(bytes, hex(ATTRIBUTED));

    let mut decoder = Decoder::new(&bytes);
    assert_eq!(decoder.read_desc::<String>()?, "a");
    assert_eq!(decoder.read_with::<Varint, u64>()?, 16);
    assert_eq!(decoder.read_with::<Desc<Varint>, Option<i32>>()?, Some(-1));
    assert_eq!(decoder.read::<Vec<u8>>()?, [1]);
    assert_eq!(decoder.read_with::<DenyNulls, &str>()?, "\u{1}");
    assert_eq!(decoder.read_with::<AllowNulls, &[u8]>()?, [1]);
    assert_eq!(decoder.clone().finish().unwrap_err().offset(), 13);
    assert_eq!(decoder.read_with::<Vec<Varint>, Vec<u32>>()?, [1, 4095]);
    assert!(decoder.is_finished());
    decoder.finish()
}

#[test]
fn family_prefixes() {
    #[derive(Key, Debug, PartialEq)]
    #[key(prefix = 7)]
    struct Byte(u8);

    #[derive(Key, Debug, PartialEq)]
    #[key(prefix = 1, prefix_bits = 4)]
    struct Nibble(u16);

    #[derive(Key, Debug, PartialEq)]
    #[key(prefix = 0x1234, prefix_bits = 16)]
    enum Wide {
        Only,
    }

    check(Byte(1), "07 01");
    check(Nibble(0xabcd), "1a bc d0");
    check(Wide::Only, "1234 80");
    assert_eq!([Byte::FIXED_LEN, Nibble::FIXED_LEN, Wide::FIXED_LEN], [Some(2), Some(3), Some(3)]);
}

/// Lists of text differ: storekey puts no escape before such an element, so `""` ends its list.
#[test]
fn integers_text_and_lists_of_integers_are_those_of_storekey() {
    type Shared = ((u32, String, u64), (i16, Vec<u8>), Vec<u16>);
    for value in samples::<Shared>(&mut rng(), 2000) {
        assert_eq!(
            key::encode(&value).unwrap(),
            storekey::encode_vec(&value).unwrap(),
            "{value:?}"
        );
    }
}
