//! Values by schema: the input is tried as bytes and as JSON, beside the derived type.

#![no_main]

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

use codec::format::{Compact, Format, Postcard, Xdr};
use codec::schema::Document;
use codec::xdr::{ByteString, SplitList};
use codec::{Codec, Decode, Schema};

#[derive(Decode, Schema)]
#[codec(extensible)]
#[allow(dead_code, reason = "only whether it decodes is of interest")]
enum Value {
    Unit,
    Numbers(i8, u128, f32, f64, char),
    Maybe(Option<Option<Box<Value>>>),
    Text(String, ByteString, Vec<u8>),
    Map(BTreeMap<String, Value>),
    Pairs(BTreeMap<(i16, Option<bool>), ()>, BTreeSet<Vec<u16>>),
    Split(#[codec(with = SplitList)] Vec<(u8, bool)>),
    Named {
        id: u64,
        #[codec(default)]
        more: Vec<Value>,
    },
    Tied {
        #[codec(bits = 7, len_of = body)]
        size: u8,
        #[codec(bits = 1)]
        has_name: bool,
        #[codec(when = *has_name, terminator = 0)]
        name: Option<String>,
        #[codec(size = size)]
        body: Vec<Value>,
    },
    #[codec(other)]
    Other,
}

fn check<F: Format>(document: &Document, input: &[u8]) {
    let accepts = |bytes: &[u8]| Codec::<F>::new().decode::<Value>(bytes).map(drop);
    let from_json = document.encode_from_json(&String::from_utf8_lossy(input));
    for bytes in [Ok(input), from_json.as_deref()].into_iter().flatten() {
        let (json, expected) = (document.decode_to_json(bytes), accepts(bytes));
        let errors = [json.as_ref().err(), expected.as_ref().err()];
        if errors.iter().flatten().any(|error| error.kind() == codec::ErrorKind::MaxDepth) {
            continue;
        }
        assert_eq!(json.is_ok(), expected.is_ok(), "{json:?}, not {expected:?}");
        if let Ok(json) = json {
            let again = document.encode_from_json(&json).unwrap();
            assert!(again == bytes || !F::CANONICAL, "{json}");
            assert_eq!(accepts(&again), Ok(()));
        }
    }
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    macro_rules! in_each {
        ($($format:ident)*) => {$({
            static DOCUMENT: LazyLock<Document> = LazyLock::new(|| Codec::<$format>::new().schema::<Value>());
            check::<$format>(&DOCUMENT, input);
        })*};
    }
    in_each!(Compact Xdr Postcard);
});
