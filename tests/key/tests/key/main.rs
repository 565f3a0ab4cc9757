//! Keys, their ranges and their descriptions, from a user's side.

#![forbid(unsafe_code)]

mod bad_input;
mod derives;
mod descriptions;
mod families;
mod golden;
mod limits;
mod lookups;
mod order;
mod ranges;
mod sample;
mod times;
mod varints;

#[global_allocator]
static ALLOCATOR: test_support::CountingAllocator = test_support::CountingAllocator;

use std::fmt::Debug;

use codec::key::{self, OwnedKey};
use codec::{Error, ErrorKind};
use test_support::hex;

/// Asserts that `value` and `bytes`, given in hex, stand for each other by every way in and out.
#[track_caller]
fn check<K: OwnedKey + PartialEq + Debug>(value: K, bytes: &str) {
    let bytes = hex(bytes);
    assert_eq!(key::encode(&value).unwrap(), bytes, "{value:?}");
    assert_eq!(key::encode_as::<K>(&value).unwrap(), bytes);
    assert!(K::FIXED_LEN.is_none_or(|len| len == bytes.len()));
    let mut exact = vec![0xaa; bytes.len()];
    assert_eq!(key::encode_to_slice(&value, &mut exact), Ok(bytes.len()));
    assert_eq!(exact, bytes);

    assert_eq!(key::decode::<K>(&bytes).unwrap(), value);
    let longer = [&bytes[..], &[0xff; 40]].concat();
    assert_eq!(key::decode_prefix::<K>(&longer).unwrap(), (value, &[0xff; 40][..]));
    for len in 0..bytes.len() {
        assert_eq!(key::decode::<K>(&bytes[..len]).unwrap_err().kind(), ErrorKind::UnexpectedEnd);
    }
}

/// The error for `bytes`, given in hex, as a `K`.
#[track_caller]
fn refusal<K: OwnedKey + Debug>(bytes: &str) -> Error {
    key::decode::<K>(&hex(bytes)).unwrap_err()
}
