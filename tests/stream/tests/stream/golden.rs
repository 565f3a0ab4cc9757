//! Bytes that are ours to define. They never change.

use std::fmt::Debug;

use codec::bitmap::{BitMap, Prunable};
use codec::format::{Borsh, Commonware, Compact, Format, Postcard, Xdr};
use codec::stream::{Decoder, Encoder, decode, encode};
use codec::{Decode, DecodeOwned, Encode, Lazy};
use test_support::{assert_bytes, hex};

use crate::FRAMINGS;

#[track_caller]
fn check<F: Format>(_: F, value: impl Encode<F> + DecodeOwned<F> + PartialEq + Debug, bytes: &str) {
    assert_bytes::<F, _>(&value, &hex(bytes));
}

#[test]
fn frames() {
    let heads = [
        "c8",
        "00c8",
        "c800",
        "000000c8",
        "c8000000",
        "00000000000000c8",
        "c800000000000000",
        "c801",
        "800000c8",
    ];
    let body = Vec::from_iter(0..200);
    for (framing, head) in FRAMINGS.into_iter().zip(heads) {
        let bytes = [hex(head), body.clone()].concat();
        assert_eq!(encode::frames(framing, 200).encode_into_bytes(&body).unwrap(), bytes);
        assert_eq!(decode::frames(framing, 200).decode_from_bytes(&bytes).unwrap(), body);
    }
}

/// Whether a type counts as fixed decides whether it gets a length, so that is pinned too.
#[test]
fn a_lazy_of_fixed_size_adds_nothing() {
    #[derive(Encode, Decode, Debug, PartialEq)]
    struct Point(u16, [bool; 2], Lazy<u8>);
    #[derive(Encode, Decode, Debug, PartialEq)]
    enum Side {
        Left,
        Right,
    }

    check(Compact, Lazy::new(Point(1, [true, false], Lazy::new(2))), "0100 0100 02");
    check(Compact, Lazy::new((Side::Left, Side::Right)), "00 01");
    check(Compact, Lazy::new(()), "");
    check(Xdr, Lazy::new((1u8, [2u8; 3])), "00000001 02020200");
    check(Postcard, Lazy::new((1u8, 0f32)), "01 00000000");
}

#[test]
fn any_other_lazy_carries_its_length() {
    #[derive(Encode, Decode, Debug, PartialEq)]
    enum Either {
        Left(u8),
        Right(u8),
    }

    check(Compact, Lazy::new(String::from("hi")), "03 026869");
    check(Xdr, Lazy::new(String::from("hi")), "00000008 00000002 68690000");
    check(Borsh, Lazy::new(Some(7u8)), "02000000 0107");
    check(Commonware, Lazy::new(vec![1u16]), "03 010001");
    check(Postcard, Lazy::new(1u16), "01 01");
    check(Compact, Lazy::new(Box::new(7u8)), "01 07");
    check(Compact, [Either::Left(7), Either::Right(8)].map(Lazy::new), "02 0007 02 0108");
}

#[test]
fn bitmaps() {
    let bits = || BitMap::<2>::from_iter([true, false, true]);
    check(Commonware, bits(), "0000000000000003 0500");
    check(Compact, bits(), "0300000000000000 0500");
    check(Postcard, bits(), "03 0500");
    check(Xdr, bits(), "0000000000000003 05000000");

    let mut pruned = Prunable::<1>::with_pruned_chunks(100).unwrap();
    pruned.push(true).unwrap();
    check(Commonware, pruned.clone(), "0000000000000064 0000000000000001 01");
    check(Postcard, pruned, "64 01 01");
}
