//! Bytes that are no key are an error that says why and where, and so are values that have none.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::net::IpAddr;
use std::num::NonZero;
use std::time::{Duration, SystemTime};

use codec::ErrorKind::{self, *};
use codec::{Error, Key, key};
use test_support::{hex, measure};

use crate::refusal;

#[track_caller]
fn assert_fault(error: Error, kind: ErrorKind, offset: usize) {
    assert_eq!((error.kind(), error.offset()), (kind, offset), "{error}");
}

#[derive(Key, Debug, PartialEq)]
#[key(prefix = 2, prefix_bits = 4)]
struct Entry {
    id: u8,
    #[key(max_len = 2)]
    name: String,
    kinds: Vec<Kind>,
}

#[derive(Key, Debug, PartialEq)]
enum Kind {
    File,
    Link(#[key(nulls = "deny")] String),
}

#[test]
fn messages_name_the_field_the_offset_and_the_cause() {
    let message = |bytes| refusal::<Entry>(bytes).to_string();
    assert_eq!(message("3070 0000"), "at byte 0: the key is of family 3, not 2");
    assert_eq!(message("2076 1626 3000 00"), "Entry.name at byte 1: 3 bytes is over max_len = 2");
    assert_eq!(message("2070 0808 5000"), "Entry.kinds[1] at byte 3: no variant has the tag 5");
    assert_eq!(message("2070 0001"), "at byte 3: the bits after the payload are not zero");
    assert_eq!(message("2070 0000 00"), "at byte 4: input is left over after the value: 1 bytes");
    assert_eq!(
        message("2076 10"),
        "Entry.name at byte 2: the value needs at least 4 bytes, but the input ends after 3"
    );
}

#[test]
fn truncated_and_overlong() {
    assert_fault(refusal::<(u8, u32)>("01 000000"), UnexpectedEnd, 1);
    assert_fault(refusal::<String>("6162"), UnexpectedEnd, 2);
    assert_fault(refusal::<String>("6101"), UnexpectedEnd, 2);
    assert_fault(refusal::<Vec<u16>>("0203"), UnexpectedEnd, 2);
    assert_fault(refusal::<String>("6100 00"), TrailingBytes, 2);
}

#[test]
fn wrong_escapes() {
    assert_fault(refusal::<String>("61 0102 00"), NonCanonical, 1);
    assert_fault(refusal::<Reverse<Vec<u8>>>("9e fefd ff"), NonCanonical, 1);
    assert_fault(refusal::<Vec<u16>>("0203 01 0203 00"), NonCanonical, 2);
    assert_fault(refusal::<Vec<()>>("01 02 00"), InvalidValue, 1);
    assert_fault(key::decode::<&str>(&hex("61 0102 00")).unwrap_err(), NonCanonical, 1);
}

#[test]
fn text_that_is_not_utf8() {
    assert_fault(refusal::<(u8, String)>("07 61 ff 00"), InvalidUtf8, 2);
    assert_fault(refusal::<(u8, String)>("07 0100 61 ff 00"), InvalidUtf8, 4);
    assert_fault(refusal::<Reverse<String>>("9e 3c ff"), InvalidUtf8, 1);
    for len in 1..140 {
        for place in 0..len {
            let mut bytes = [vec![b'a'; len], vec![0; 1 + len % 9]].concat();
            bytes[place] = 0x80;
            assert_fault(key::decode_prefix::<&str>(&bytes).unwrap_err(), InvalidUtf8, place);
        }
    }
}

#[test]
fn bytes_that_stand_for_no_value() {
    assert_fault(refusal::<(u8, bool)>("00 02"), InvalidValue, 1);
    assert_fault(refusal::<char>("0000d800"), InvalidValue, 0);
    assert_fault(refusal::<NonZero<i8>>("80"), InvalidValue, 0);
    assert_fault(refusal::<Duration>("0000000000000000 3b9aca00"), InvalidValue, 0);
    assert_fault(refusal::<SystemTime>("8000000000000000 3b9aca00"), InvalidValue, 0);
    assert_fault(refusal::<Option<u8>>("02 00"), InvalidTag, 0);
    assert_fault(refusal::<IpAddr>("02 00000000"), InvalidTag, 0);
    assert_fault(refusal::<BTreeSet<u8>>("05 05 00"), NonCanonical, 1);
    assert_fault(refusal::<BTreeMap<u8, u8>>("0502 0403 00"), NonCanonical, 2);
}

#[test]
fn a_tag_has_one_encoding() {
    assert_fault(refusal::<Kind>("ff 80"), NonCanonical, 0);
    assert_fault(refusal::<Kind>("00 8880"), NonCanonical, 0);
    assert_fault(refusal::<Kind>("ff 8880"), InvalidTag, 0);
}

#[test]
fn values_that_break_their_attributes_leave_the_output_as_it_was() {
    let mut bytes = vec![9];
    let long = Entry { id: 1, name: "abc".into(), kinds: vec![] };
    let error = key::append(&long, &mut bytes).unwrap_err();
    assert_eq!(error.to_string(), "Entry.name at byte 2: 3 bytes is over max_len = 2");
    let error = key::append(&Kind::Link("a\0".into()), &mut bytes).unwrap_err();
    assert_eq!(
        error.to_string(),
        "Kind::Link.0 at byte 2: byte 1 is zero, which nulls = \"deny\" forbids"
    );
    assert_eq!(bytes, [9]);
}

#[test]
fn allowing_nulls_has_the_documented_risk() {
    #[derive(Key)]
    struct Risky<'a>(#[key(nulls = "allow")] &'a str, &'a str);

    assert_eq!(key::encode(&("a", "b", "c")).unwrap(), key::encode(&Risky("a\0b", "c")).unwrap());
}

#[test]
fn a_small_buffer_is_told_a_size_that_will_do() {
    let error = key::encode_to_slice(&(1u32, "a\0"), &mut [0; 5]).unwrap_err();
    assert_eq!((error.kind(), error.needed()), (BufferTooSmall, Some(8)));
    let list = vec![1u16, 0x0200];
    let needed = key::encode_to_slice(&list, &mut []).unwrap_err().needed().unwrap();
    assert_eq!(key::encode_to_slice(&list, &mut vec![0; needed]), Ok(6));
}

#[test]
fn a_half_built_key_is_dropped() {
    let (_, usage) = measure(|| drop(refusal::<[String; 2]>("6100 62")));
    assert_eq!(usage.live, 0);
}
