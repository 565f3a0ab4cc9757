//! Derived code passes the strictest lints that a user's crate may have.

#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, unused_qualifications, unused_results, rust_2018_idioms)]

use codec::{Decode, Encode, MaxSize};

#[derive(Encode, Decode, MaxSize)]
struct Point([f32; 1024], f32);

#[derive(Encode, Decode, MaxSize)]
#[codec(extensible, pad = 4)]
enum Shape {
    Dot(Point, #[codec(skip)] ()),
    #[codec(tag = 7)]
    Label(#[codec(max_len = 8)] String),
}

fn main() {
    let bytes = codec::encode(&Shape::Label("a".into())).unwrap();
    assert_eq!(bytes, b"\x07\x02\x01a");
    assert!(matches!(codec::decode(&bytes), Ok(Shape::Label(_))));
}
