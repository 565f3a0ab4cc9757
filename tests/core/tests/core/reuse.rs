//! `decode_into` gives what `decode` does, in the memory that the value has.

use std::collections::VecDeque;

use codec::format::{Compact, Format};
use codec::{Codec, Decode, Encode};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest_derive::Arbitrary;
use test_support::{for_all, in_every_format, measure};

#[derive(Encode, Decode, Arbitrary, Clone, Debug, PartialEq)]
enum Part {
    Empty,
    Text(#[codec(max_len = 200)] String),
    Both { numbers: Vec<u16>, name: Option<String> },
}

#[derive(Encode, Decode, Arbitrary, Clone, Debug, PartialEq)]
#[codec(extensible, pad = 4)]
struct Document {
    id: u32,
    #[proptest(strategy = "vec(any::<Part>(), 0..5)")]
    parts: Vec<Part>,
    boxed: Box<(String, [String; 2])>,
    queue: VecDeque<u8>,
    flags: Vec<bool>,
    #[codec(skip)]
    #[proptest(value = "0")]
    cache: u8,
    #[codec(default)]
    note: String,
}

#[test]
fn the_result_is_that_of_decode() {
    fn same<F: Format>(old: &Document, new: &Document) {
        let (codec, mut value) = (Codec::<F>::new(), Document { cache: 9, ..old.clone() });
        codec.decode_into(&mut value, &codec.encode(new).unwrap()).unwrap();
        assert_eq!(&value, new);
    }
    for_all(50, any::<(Document, Document)>(), |(old, new)| in_every_format!(same(&old, &new)));
}

#[test]
fn a_warm_value_needs_no_allocation() {
    for_all(50, any::<Document>(), |mut value| {
        let bytes = codec::encode(&value).unwrap();
        let (result, usage) = measure(|| Codec::<Compact>::new().decode_into(&mut value, &bytes));
        assert_eq!((result, usage.allocations), (Ok(()), 0));
    });
}

#[test]
fn after_an_error_the_value_is_still_valid() {
    for_all(200, any::<(Document, Document, prop::sample::Index)>(), |(mut value, new, at)| {
        let (codec, mut bytes) = (Codec::<Compact>::new(), codec::encode(&new).unwrap());
        *at.get_mut(&mut bytes) ^= 0x80;
        assert_eq!(
            codec.decode_into(&mut value, &bytes).err(),
            codec.decode::<Document>(&bytes).err()
        );
        assert_eq!(codec::decode(&codec::encode(&value).unwrap()), Ok(value));
    });
}

#[test]
fn a_validated_value_is_never_left_invalid() {
    #[derive(Decode, Debug, PartialEq)]
    #[codec(validate = |name: &Name| if name.0.is_ascii() { Ok(()) } else { Err("not ASCII") })]
    struct Name(String);

    let mut name = Name("old".into());
    assert!(Codec::<Compact>::new().decode_into(&mut name, b"\x02\xc3\xa9").is_err());
    assert_eq!(name, Name("old".into()));
}
