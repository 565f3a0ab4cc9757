#![no_main]

use codec::pot::{self, Value};
use codec_fuzz::Loose;
use serde::Serialize;
use serde::de::DeserializeOwned;

/// Pot has many encodings of a value, so what we write for accepted input must be a fixed point.
fn check<T: Serialize + DeserializeOwned>(bytes: &[u8]) {
    let mut rest = bytes;
    let streamed = pot::from_reader::<T>(&mut rest).ok().filter(|_| rest.is_empty());
    let decoded = pot::from_slice::<T>(bytes)
        .inspect_err(|error| assert!(error.offset() <= bytes.len()))
        .ok();
    let [written, also] =
        [decoded, streamed].map(|value| value.map(|value| pot::to_vec(&value).unwrap()));
    assert_eq!(written, also);
    if let Some(written) = written {
        assert_eq!(pot::to_vec(&pot::from_slice::<T>(&written).unwrap()).unwrap(), written);
    }
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let bytes = [b"Pot", input].concat();
    check::<Value>(&bytes);
    check::<Vec<Loose>>(&bytes);
    drop(pot::from_slice::<serde::de::IgnoredAny>(&bytes));
});
