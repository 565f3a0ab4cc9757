//! The JSON of schemas and their fingerprints, which users have committed and stored.

use std::collections::{BTreeMap, BTreeSet, BinaryHeap};
use std::num::NonZero;

use codec::adapter::Delimited;
use codec::ecc::ReedSolomon;
use codec::format::{BincodeLegacy, Compact, Xdr};
use codec::schema::Document;
use codec::xdr::{ByteString, Char, List};
use codec::{Codec, Schema};

#[derive(Schema)]
#[codec(extensible)]
struct Order {
    id: u64,
    #[codec(max_len = 64)]
    note: Option<String>,
    items: Vec<(u16, f32)>,
    status: Status,
    #[codec(default)]
    tags: BTreeMap<String, [u8; 4]>,
    #[codec(other)]
    later: Vec<u8>,
}

#[derive(Schema)]
#[codec(extensible, tag_type = i16)]
enum Status {
    Open,
    #[codec(tag = -1)]
    Replaced(Box<Order>),
    #[codec(other)]
    Unknown(i16, Vec<u8>),
}

/// Each kind of type that `Order` does not have.
#[derive(Schema)]
#[codec(big_endian, magic = b"PK", bit_order = lsb, validate = accept)]
struct Packet {
    #[codec(bits = 7, assert = *version == 4)]
    version: u8,
    #[codec(bits = 1)]
    is_bare: bool,
    #[codec(len_of = body)]
    length: u16,
    #[codec(when = !is_bare, terminator = 0, max_bytes = 16)]
    name: Option<String>,
    #[codec(count = if *is_bare { 0 } else { *length as usize / 2 })]
    words: Vec<i32>,
    #[codec(size = length, tag_from = version, pad = 4)]
    body: Body,
    #[codec(len_type = u8, checksum)]
    key: Vec<u8>,
    #[codec(varint, ecc)]
    serial: i128,
    #[codec(ecc = ReedSolomon<10>)]
    sets: (BTreeSet<char>, BinaryHeap<NonZero<usize>>, [f64; 2]),
    #[codec(xdr)]
    nodes: List<(Char, ByteString, codec::key::VarInt<u32>)>,
    #[codec(with = Delimited<codec::serde::Serde>)]
    foreign: String,
    #[codec(rest)]
    tail: Vec<()>,
}

#[derive(Schema)]
enum Body {
    Never(std::convert::Infallible),
    Whole(#[codec(rest)] std::ffi::CString),
}

#[test]
fn files_and_fingerprints_stay_as_they_are() {
    let documents = [
        ("order-compact", Codec::<Compact>::new().schema::<Order>()),
        ("order-bincode", Codec::<BincodeLegacy>::new().schema::<Order>()),
        ("packet", Codec::<Compact>::new().schema::<Packet>()),
    ];
    let mut fingerprints = String::new();
    for (name, document) in documents {
        let text = std::fs::read_to_string(format!("golden/{name}.json")).unwrap();
        assert_eq!(document.to_json(), text);
        fingerprints += &format!("{}  {name}\n", Document::from_json(&text).unwrap().fingerprint());
    }
    assert_eq!(fingerprints, std::fs::read_to_string("golden/fingerprints.txt").unwrap());
}

#[test]
fn a_fingerprint_has_the_layout_and_the_names_of_fields_but_not_of_types() {
    macro_rules! fingerprint {
        ($format:ty, $root:ty; $($item:item)*) => {{
            $(#[derive(Schema)] $item)*
            Codec::<$format>::new().schema::<$root>().fingerprint()
        }};
    }

    let first = fingerprint!(Compact, A; struct A { x: B, y: B, next: Vec<A> } struct B(u8););
    let renamed =
        fingerprint!(Compact, Z; struct Z { x: Y, y: X, next: Vec<Z> } struct Y(u8); struct X(u8););
    assert_eq!(first, renamed);
    let others = [
        first,
        fingerprint!(Xdr, A; struct A { x: B, y: B, next: Vec<A> } struct B(u8);),
        fingerprint!(Compact, A; struct A { y: B, x: B, next: Vec<A> } struct B(u8);),
        fingerprint!(Compact, A; struct A { x: B, y: B, next: Vec<A> } struct B(i8);),
        fingerprint!(Compact, A; struct A(Vec<B>); struct B(Vec<A>, Vec<B>);),
        fingerprint!(Compact, A; struct A(Vec<B>); struct B(Vec<B>, Vec<A>);),
    ];
    assert_eq!(BTreeSet::from(others).len(), others.len());
}
