//! Every kind of range selects what filtering the values selects.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt::Debug;
use std::ops::Bound::{self, Excluded, Included, Unbounded};
use std::ops::RangeBounds;

use codec::key::{self, KeyRange};
use codec::{ErrorKind, Key};

use crate::sample::{Rng, rng, sample, samples};

/// An ordered store. Bytes without a value belong to others, and no range may select them.
struct Store<V>(BTreeMap<Vec<u8>, Option<V>>);

impl<V: Debug + PartialEq> Store<V> {
    #[track_caller]
    fn assert_selects(&self, range: KeyRange, is_wanted: impl Fn(&V) -> bool) {
        let is_wanted = |value: &Option<V>| value.as_ref().is_some_and(&is_wanted);
        let (start, end) = range.clone().into_half_open();
        assert!(end.as_ref().is_none_or(|end| !end.is_empty() && start <= *end));
        for (bytes, value) in &self.0 {
            let is_in_half_open = start <= *bytes && end.as_ref().is_none_or(|end| bytes < end);
            let found = (range.contains(bytes), is_in_half_open);
            assert_eq!(found, (is_wanted(value), is_wanted(value)), "{value:?} in {range:?}");
        }
        assert!(self.0.range(&range).eq(self.0.iter().filter(|entry| is_wanted(entry.1))));
    }
}

fn bounds<T>(rng: &mut Rng, mut value: impl FnMut(&mut Rng) -> T) -> (Bound<T>, Bound<T>) {
    let mut bound = || match rng.u8(..5) {
        0 => Unbounded,
        1 | 2 => Included(value(rng)),
        _ => Excluded(value(rng)),
    };
    (bound(), bound())
}

/// Tests all typed ranges on a key `$key` of three fields, which `$order` sorts.
macro_rules! typed_ranges {
    ($test:ident: $key:ty, foreign $foreign:expr, $order:expr) => {
        #[test]
        fn $test() -> codec::Result<()> {
            type Row = (u8, String, i8);
            let rng = &mut rng();
            let rows = samples::<Row>(rng, 300);
            let mut store =
                Store(BTreeMap::from_iter($foreign.map(|bytes: &[u8]| (bytes.to_vec(), None))));
            for row in &rows {
                // A suffix, as an index entry has, changes nothing.
                for suffix in [&[][..], &[0], &[0xff, 0xff]] {
                    store.0.insert(
                        [&key::encode_as::<$key>(row)?, suffix].concat(),
                        Some(row.clone()),
                    );
                }
            }
            let pick = |rng: &mut Rng| match rng.bool() {
                true => rows[rng.usize(..rows.len())].clone(),
                false => sample::<Row>(rng),
            };
            store.assert_selects(KeyRange::of::<$key>(..)?, |_| true);
            store.assert_selects(KeyRange::prefix::<$key>(&())?, |_| true);
            for _ in 0..60 {
                let (a, b, c) = pick(rng);
                store.assert_selects(KeyRange::prefix::<$key>(&(a,))?, |row| row.0 == a);
                store.assert_selects(KeyRange::prefix::<$key>(&(a, &*b))?, |row| {
                    (row.0, &row.1) == (a, &b)
                });
                store.assert_selects(KeyRange::prefix::<$key>(&(a, &b, c))?, |row| {
                    *row == (a, b.clone(), c)
                });

                let start: String = b.chars().take(rng.usize(..4)).collect();
                let range = KeyRange::starts_with::<$key>(&(a, &start))?;
                store.assert_selects(range, |row| row.0 == a && row.1.starts_with(&start));

                let first = bounds(rng, sample::<u8>);
                store.assert_selects(KeyRange::prefix_range::<$key>(&(first,))?, |row| {
                    first.contains(&row.0)
                });
                let second = bounds(rng, |rng| pick(rng).1);
                let range = KeyRange::prefix_range::<$key>(&(a, second.clone()))?;
                store.assert_selects(range, |row| row.0 == a && second.contains(&row.1));
                let third = bounds(rng, |rng| if rng.bool() { c } else { sample(rng) });
                let range = KeyRange::prefix_range::<$key>(&(a, &b, third))?;
                store.assert_selects(range, |row| {
                    (row.0, &row.1) == (a, &b) && third.contains(&row.2)
                });

                let whole = bounds(rng, pick);
                let ordered = (whole.0.clone().map($order), whole.1.clone().map($order));
                store.assert_selects(KeyRange::of::<$key>(whole)?, |row| {
                    ordered.contains(&$order(row.clone()))
                });
            }
            Ok(())
        }
    };
}

#[derive(Key)]
struct Descending(#[key(desc)] u8, #[key(desc)] String, #[key(desc, varint)] i8);

#[derive(Key)]
#[key(prefix = 5, prefix_bits = 3)]
struct Shifted(u8, String, #[key(desc)] i8);

#[derive(Key)]
#[key(prefix = 0x7ff, prefix_bits = 11)]
struct Last(#[key(varint)] u8, #[key(desc)] String, i8);

typed_ranges!(over_a_tuple: (u8, String, i8), foreign [], |row: Row| row);
typed_ranges!(over_descending_fields: Descending, foreign [], Reverse);
typed_ranges!(
    over_a_family: Shifted,
    foreign [&[][..], &[0x9f, 0xff, 0xff], &[0xc0], &[0xc0, 0]],
    |(a, b, c): Row| (a, b, Reverse(c))
);
typed_ranges!(
    over_the_last_family: Last,
    foreign [&[0xff][..], &[0xff, 0xdf, 0xff]],
    |(a, b, c): Row| (a, Reverse(b), c)
);

#[test]
fn over_bytes_and_under_namespaces() {
    let rng = &mut rng();
    let keys = samples::<(Vec<u8>, Vec<u8>)>(rng, 400).into_iter().map(|(a, b)| [a, b].concat());
    let store = Store(keys.map(|bytes| (bytes.clone(), Some(bytes))).collect());
    store.assert_selects(KeyRange::all(), |_| true);
    for _ in 0..400 {
        let (range, prefix) = (bounds(rng, sample::<Vec<u8>>), sample::<Vec<u8>>(rng));
        store.assert_selects(KeyRange::bytes(range.clone()), |bytes| range.contains(bytes));
        store.assert_selects(KeyRange::prefix_bytes(&prefix), |bytes| bytes.starts_with(&prefix));
        store.assert_selects(KeyRange::bytes(range.clone()).with_prefix(&prefix), |bytes| {
            bytes.strip_prefix(&prefix[..]).is_some_and(|rest| range.contains(&rest.to_vec()))
        });
    }
}

#[test]
fn every_form_of_rust_range() -> codec::Result<()> {
    let select = |range: KeyRange| {
        let words = ["a", "b", "ba"].into_iter();
        Vec::from_iter(words.filter(|word| range.contains(&key::encode(word).unwrap()))).join(" ")
    };
    assert_eq!(select(KeyRange::of::<String>("a"..="b")?), "a b");
    assert_eq!(select(KeyRange::of::<String>("a".."b")?), "a");
    assert_eq!(select(KeyRange::of::<String>("b"..)?), "b ba");
    assert_eq!(select(KeyRange::of::<String>(.."ba")?), "a b");
    assert_eq!(select(KeyRange::of::<String>(..="a")?), "a");
    assert_eq!(select(KeyRange::starts_with::<String>("b")?), "b ba");
    assert_eq!(KeyRange::of::<String>(..)?, KeyRange::all());
    assert_eq!(KeyRange::bytes(..), KeyRange::all());
    assert_eq!(KeyRange::starts_with::<Vec<u8>>(b"\0")?, KeyRange::prefix_bytes(&[1, 0]));
    Ok(())
}

#[test]
fn text_without_escapes_has_its_own_start() -> codec::Result<()> {
    #[derive(Key)]
    struct Raw(#[key(nulls = "deny")] Vec<u8>);

    assert_eq!(KeyRange::starts_with::<Raw>(&(b"\x01",))?, KeyRange::prefix_bytes(&[1]));
    assert!(KeyRange::starts_with::<Raw>(&(b"\0",)).is_err());
    Ok(())
}

#[test]
fn half_open_bounds() {
    assert_eq!(KeyRange::all().into_half_open(), (vec![], None));
    assert_eq!(KeyRange::prefix_bytes(&[0xff]).into_half_open(), (vec![0xff], None));
    assert_eq!(KeyRange::prefix_bytes(&[1, 0xff]).into_half_open(), (vec![1, 0xff], Some(vec![2])));
    let range = KeyRange::bytes((Excluded([1]), Included([2])));
    assert_eq!(range.into_half_open(), (vec![1, 0], Some(vec![2, 0])));
    for nothing in [
        KeyRange::bytes(..""),
        KeyRange::bytes("z".."a"),
        KeyRange::bytes((Excluded("a"), Excluded("a\0"))),
    ] {
        assert!(nothing.is_empty());
        assert_eq!(nothing.into_half_open(), (vec![0], Some(vec![0])));
    }
    assert!(!KeyRange::bytes(..="").is_empty());
}

#[test]
fn parsing() {
    assert_eq!("a..z".parse(), Ok(KeyRange::bytes("a".."z")));
    assert_eq!("a.b..=é".parse(), Ok(KeyRange::bytes("a.b"..="é")));
    assert_eq!("..z".parse(), Ok(KeyRange::bytes(.."z")));
    assert_eq!("a..".parse(), Ok(KeyRange::bytes("a"..)));
    for (text, offset) in
        [("", 0), ("a", 1), ("..", 0), ("..=z", 0), ("a..=", 4), ("a...z", 2), ("a..b..c", 4)]
    {
        let error = text.parse::<KeyRange>().unwrap_err();
        assert_eq!((error.kind(), error.offset()), (ErrorKind::InvalidValue, offset), "{text:?}");
    }
}
