#![no_main]

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ffi::OsString;
use std::net::IpAddr;
use std::time::Duration;

use codec::Key;
use codec::key::{self, KeyCodec, KeyRange, OwnedKey, Signed, Unsigned};
use ordered_float::OrderedFloat;
use rust_decimal::Decimal;
use smol_str::SmolStr;

#[derive(Key, PartialEq, Eq, PartialOrd, Ord)]
#[repr(i16)]
enum Part {
    Empty = -3,
    Text(String, Reverse<Vec<u8>>),
    Numbers(#[key(varint)] i64, Signed, Unsigned, i8),
    Nested(Vec<Part>, Reverse<Option<Box<Part>>>),
    Set(BTreeSet<(bool, char)>) = 300,
    Platform(Result<IpAddr, Duration>),
    Plain(#[key(nulls = "deny", max_len = 4)] String),
    Foreign(Reverse<OrderedFloat<f32>>, SmolStr, OsString),
    Decimal(Decimal),
}

#[derive(Key, PartialEq, Eq, PartialOrd, Ord)]
#[key(prefix = 5, prefix_bits = 3)]
struct Shifted(String, Part);

/// Reads two keys. Each must encode to its own bytes, and the bytes must sort like the values.
fn check<K: OwnedKey + Ord>(bytes: &[u8]) -> Option<()> {
    let read = |bytes| {
        let (value, rest) = key::decode_prefix::<K>(bytes)
            .inspect_err(|error| assert!(error.offset() <= bytes.len()))
            .ok()?;
        let key = key::encode(&value).unwrap();
        assert_eq!([&key, rest].concat(), bytes);
        Some((value, key, rest))
    };
    let (first, first_key, rest) = read(bytes)?;
    let (second, second_key, _) = read(rest)?;
    assert_eq!(first.cmp(&second), first_key.cmp(&second_key));
    Some(())
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&choice, bytes)) = input.split_first() else {
        return;
    };
    match choice % 5 {
        0 => drop(check::<Part>(bytes)),
        1 => drop(check::<Shifted>(bytes)),
        2 => drop(check::<Vec<Reverse<Vec<String>>>>(bytes)),
        3 => {
            if let Ok(family) = KeyCodec::new(choice / 5 % 17, 0)
                && let Ok(payload) = family.decode(bytes)
            {
                assert_eq!(family.encode(&payload).unwrap(), bytes);
            }
        }
        _ => {
            let (text, key) = bytes.split_at(bytes.len() * 2 / 3);
            if let Ok(range) = String::from_utf8_lossy(text).parse::<KeyRange>() {
                let (is_in, (start, end)) = (range.contains(key), range.into_half_open());
                assert_eq!(is_in, *start <= *key && end.is_none_or(|end| *key < *end));
            }
        }
    }
});
