//! Derived types with no frame, fed in pieces.

use std::cell::Cell;
use std::collections::BTreeMap;

use codec::stream::{Decoder, decode};
use codec::{Decode, DecodeOwned, ErrorKind, Reader, Result, Size};
use test_support::{hex, measure};

use crate::{COMPACT, in_pieces};

fn bare<T: DecodeOwned>() -> decode::Value<T> {
    decode::value(COMPACT)
}

thread_local! {
    static READS: Cell<usize> = const { Cell::new(0) };
}

/// A `T` that counts how often it is decoded.
#[derive(Debug)]
struct Counted<T>(T);

impl<'de, T: Decode<'de>> Decode<'de> for Counted<T> {
    const SIZE: Size = T::SIZE;

    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<Self> {
        READS.set(READS.get() + 1);
        T::decode(reader).map(Self)
    }
}

#[test]
fn a_long_run_of_known_size_is_waited_for() {
    let value = ("x".repeat(50_000), vec![7u32; 50_000]);
    let bytes = codec::encode(&value).unwrap();
    let decoded = in_pieces(&mut bare::<Counted<(String, Vec<u32>)>>(), &bytes, 1);
    assert_eq!(decoded.unwrap().unwrap().0, value);
    assert!(READS.get() < 10, "{} tries", READS.get());
}

#[test]
fn many_short_parts_are_not_reread_for_every_byte() {
    const COUNT: usize = 10_000;
    let list = codec::encode(&vec!["ab"; COUNT]).unwrap();
    let decoded = in_pieces(&mut bare::<Vec<Counted<String>>>(), &list, 1);
    assert_eq!(decoded.unwrap().unwrap().len(), COUNT);
    assert!(READS.replace(0) < 100 * COUNT);

    let map =
        codec::encode(&BTreeMap::from_iter((0..COUNT as u16).map(|key| (key, "ab")))).unwrap();
    let decoded = in_pieces(&mut bare::<BTreeMap<u16, Counted<String>>>(), &map, 1);
    assert_eq!(decoded.unwrap().unwrap().len(), COUNT);
    assert!(READS.get() < 100 * COUNT);
}

#[test]
fn rereading_has_a_limit_that_names_itself() {
    let bytes = codec::encode(&vec!["x".repeat(100); 1000]).unwrap();
    let mut lines = bare::<Vec<Counted<String>>>().max_reread(100_000);
    let error = in_pieces(&mut lines, &bytes, 50).unwrap_err();
    assert!(error.to_string().ends_with("max_reread = 100000; put it in a frame"), "{error}");
    assert!(READS.get() < 2000, "{} reads", READS.get());
    assert_eq!(lines.decode_from_bytes(&bytes).unwrap().len(), 1000);
}

#[test]
fn a_count_reserves_nothing_and_one_over_the_limit_fails_at_once() {
    let claim = hex("80808020 0000");
    let (item, usage) = measure(|| bare::<Vec<u64>>().feed(&mut &claim[..], false));
    assert!(item == Ok(None) && usage.peak < 1000, "{usage:?}");

    let mut small = decode::value::<Vec<u64>, _, _>(COMPACT.max_bytes(1 << 20));
    assert_eq!(small.feed(&mut &claim[..], false).unwrap_err().kind(), ErrorKind::MaxBytes);
}

#[test]
fn the_default_budget_is_that_of_the_whole_value_and_no_more() {
    type Pages = Vec<Option<[u8; 4096]>>;

    // Its count alone asks for more than the first bytes can pay for.
    let full = codec::encode::<Pages>(&vec![Some([1; 4096]); 4500]).unwrap();
    assert_eq!(in_pieces(&mut bare::<Pages>(), &full[..6000], 1000), Ok(None));
    let mut pages = bare::<Pages>();
    assert_eq!(pages.feed(&mut &full[..6000], false), Ok(None));
    assert_eq!(pages.feed(&mut &full[6000..], false).unwrap().unwrap().len(), 4500);

    let mut sparse = codec::encode::<Pages>(&vec![None; 4500]).unwrap();
    assert_eq!(codec::decode::<Pages>(&sparse).unwrap_err().kind(), ErrorKind::MaxAlloc);
    sparse.resize(100_000, 0);
    for size in [1000, sparse.len()] {
        let error = in_pieces(&mut pages, &sparse, size).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::MaxAlloc);
    }
}
