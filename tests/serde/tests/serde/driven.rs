//! Seeds, and the `Serializer` and `Deserializer` in the hands of other crates.

use codec::format::{BincodeLegacy, Postcard};
use codec::{Codec, ErrorKind};
use proptest::prelude::*;
use serde::de::DeserializeSeed;
use serde::{Deserialize, Deserializer, Serialize};
use test_support::for_all;

use crate::{Model, Tree};

const WIRE: Codec<Postcard> = Codec::new();

/// Reads a word, and gives its place in a list that it adds to.
struct Interner<'a, 'de>(&'a mut Vec<&'de str>);

impl<'de> DeserializeSeed<'de> for Interner<'_, 'de> {
    type Value = usize;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<usize, D::Error> {
        self.0.push(Deserialize::deserialize(deserializer)?);
        Ok(self.0.len() - 1)
    }
}

#[test]
fn a_seed_brings_its_state() {
    let mut words = vec!["old"];
    assert_eq!(WIRE.deserialize_seed(Interner(&mut words), b"\x03new"), Ok(1));
    assert_eq!(words, ["old", "new"]);

    let mut refusal = |codec: Codec<Postcard>, bytes| {
        let error = codec.deserialize_seed(Interner(&mut words), bytes).unwrap_err();
        (error.kind(), error.offset())
    };
    assert_eq!(refusal(WIRE, b"\x01ab"), (ErrorKind::TrailingBytes, 2));
    assert_eq!(refusal(WIRE, b"\x02a\xff"), (ErrorKind::InvalidUtf8, 2));
    assert_eq!(refusal(WIRE.max_bytes(2), b"\x02ab"), (ErrorKind::MaxBytes, 1));
}

#[test]
fn erased_serde_drives_both() {
    let codec = Codec::<BincodeLegacy>::new();
    for_all(50, any::<Model>(), |model| {
        let (erased, mut bytes): (&dyn erased_serde::Serialize, _) = (&model, Vec::new());
        let mut output = codec.serializer(&mut bytes);
        erased.erased_serialize(&mut <dyn erased_serde::Serializer>::erase(&mut output)).unwrap();
        assert_eq!(bytes, bincode1::serialize(&model).unwrap());

        let mut input = codec.deserializer(&bytes);
        let read =
            erased_serde::deserialize(&mut <dyn erased_serde::Deserializer>::erase(&mut input));
        assert_eq!((read.ok(), input.end()), (Some(model), Ok(())));
    });
}

#[test]
fn serde_transcode_drives_the_serializer() {
    let json = format!(r#"{{"long": {:?}, "short": [[], [true, "é"]]}}"#, [7; 200]);
    let transcode = |output: &mut codec::serde::Serializer<Postcard>| {
        serde_transcode::transcode(&mut serde_json::Deserializer::from_str(&json), output)
    };

    let mut bytes = Vec::new();
    transcode(&mut WIRE.serializer(&mut bytes).count_unknown_lengths()).unwrap();
    let value: serde_json::Value = serde_json::from_str(&json).unwrap();
    assert_eq!(bytes, postcard::to_stdvec(&value).unwrap());

    let error = transcode(&mut WIRE.serializer(&mut Vec::new())).unwrap_err();
    assert!(error.to_string().contains("unknown length"), "{error}");
}

#[test]
fn serde_transcode_is_told_that_the_bytes_do_not_describe_themselves() {
    let mut json = serde_json::Serializer::new(Vec::new());
    let error = serde_transcode::transcode(&mut WIRE.deserializer(&[1]), &mut json).unwrap_err();
    assert!(error.to_string().contains("self-describing"), "{error}");
}

#[test]
fn values_follow_each_other_under_the_limits() {
    let (codec, mut bytes) = (WIRE.max_bytes(6).max_depth(2), vec![9]);
    let mut output = codec.serializer(&mut bytes);
    (300u16, "a").serialize(&mut output).unwrap();
    assert_eq!([[[()]]].serialize(&mut output).unwrap_err().kind(), ErrorKind::MaxDepth);
    [[true]].serialize(&mut output).unwrap();
    assert_eq!("ab".serialize(&mut output).unwrap_err().kind(), ErrorKind::MaxBytes);
    assert_eq!(bytes[..6], *b"\x09\xac\x02\x01a\x01");

    let mut input = codec.deserializer(b"\xac\x02\x01\x01\x01\x00");
    assert_eq!(u16::deserialize(&mut input), Ok(300));
    assert_eq!(Tree::deserialize(&mut input).unwrap_err().kind(), ErrorKind::MaxDepth);
    assert_eq!(<[[bool; 1]; 1]>::deserialize(&mut input), Ok([[true]]));
    assert_eq!(input.end().unwrap_err().offset(), 3);
}
