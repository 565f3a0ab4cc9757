//! The derives, formats, attributes and limits, from a user's side.

#![forbid(unsafe_code)]

mod attributes;
mod bad_input;
mod byte_order;
mod commonware;
mod derives;
mod evolution;
mod explain;
mod fast_paths;
mod hand_written;
mod layers;
mod limits;
mod messages;
mod mutated;
mod peers;
mod reuse;
mod std_io;
mod std_types;
mod xdr;

#[global_allocator]
static ALLOCATOR: test_support::CountingAllocator = test_support::CountingAllocator;

use std::fmt::Debug;

use codec::format::Format;
use codec::{Codec, DecodeOwned, Encode, Error};
use test_support::{assert_bytes, hex};

/// Asserts that `value` is `bytes`, given in hex, in format `F`.
#[track_caller]
fn check<F: Format>(_: F, value: impl Encode<F> + DecodeOwned<F> + PartialEq + Debug, bytes: &str) {
    assert_bytes::<F, _>(&value, &hex(bytes));
}

/// The error for `bytes`, given in hex, as a `T`. A stream must give one of the same kind.
#[track_caller]
fn refusal<F: Format, T: DecodeOwned<F> + Debug>(bytes: &str) -> Error {
    let (codec, bytes) = (Codec::<F>::new(), hex(bytes));
    let error = codec.decode::<T>(&bytes).unwrap_err();
    assert_eq!(codec.decode_from_reader::<T>(&bytes[..]).unwrap_err().kind(), error.kind());
    error
}
