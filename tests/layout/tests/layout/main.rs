//! The attributes for layouts that others defined.

#![forbid(unsafe_code)]

mod bits;
mod extents;
mod relations;

#[global_allocator]
static ALLOCATOR: test_support::CountingAllocator = test_support::CountingAllocator;

use std::fmt::Debug;
use std::io::BufReader;

use codec::format::Format;
use codec::{Codec, DecodeOwned, Encode};
use test_support::hex;

/// Asserts that `value` is all of `bytes`, given in hex, by every way in and out.
#[track_caller]
fn check<F: Format, T: Encode<F> + DecodeOwned<F> + PartialEq + Debug>(
    _: F,
    value: T,
    bytes: &str,
) {
    let (codec, bytes) = (Codec::<F>::new(), hex(bytes));
    assert_eq!(codec.encode(&value).unwrap(), bytes);
    assert_eq!(codec.encoded_len(&value), Ok(bytes.len()));
    let mut streamed = Vec::new();
    codec.encode_streaming(&value, &mut streamed).unwrap();
    assert_eq!(streamed, bytes);

    let mut decoded: T = codec.decode(&bytes).unwrap();
    assert_eq!(decoded, value);
    codec.decode_into(&mut decoded, &bytes).unwrap();
    assert_eq!(decoded, value);
    assert_eq!(codec.decode_from_reader::<T>(&bytes[..]).unwrap(), value);
    assert_eq!(
        codec.decode_from_buf_read::<T>(BufReader::with_capacity(3, &bytes[..])).unwrap(),
        value
    );
    assert_eq!(codec.explain::<T>(&bytes).error(), None);
}

/// The error for `bytes`, given in hex. Readers must give one of the same kind, at the same path.
#[track_caller]
fn refusal<T: DecodeOwned + Debug>(bytes: &str) -> String {
    let (codec, bytes) = (<Codec>::new(), hex(bytes));
    let error = codec.decode::<T>(&bytes).unwrap_err();
    let buffered = codec.decode_from_buf_read::<T>(BufReader::with_capacity(3, &bytes[..]));
    for other in [codec.decode_from_reader::<T>(&bytes[..]).unwrap_err(), buffered.unwrap_err()] {
        assert_eq!(other.kind(), error.kind(), "{other} beside {error}");
    }
    assert_eq!(codec.explain::<T>(&bytes).error(), Some(&error));
    error.to_string()
}

/// The error for encoding `value`, which counting its bytes must give too.
#[track_caller]
fn unwritable(value: impl Encode) -> String {
    let error = codec::encode(&value).unwrap_err();
    assert_eq!(<Codec>::new().encoded_len(&value).unwrap_err().to_string(), error.to_string());
    error.to_string()
}
