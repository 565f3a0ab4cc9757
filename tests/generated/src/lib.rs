//! What the generated tests name, and the checks that they run.

#![allow(missing_docs, reason = "the names say it")]

use std::fmt::Debug;

use borsh::{BorshDeserialize, BorshSerialize, io};
pub use codec::adapter::Plain;
use codec::format::Format;
pub use codec::format::{BincodeStandard, Borsh, Commonware, Compact, Postcard, Xdr};
use codec::{Codec, DecodeOwned, ErrorKind};
pub use codec::{Decode, Encode, MaxSize, Schema};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
pub use test_support::schema::{Fidelity, check_schema};
use test_support::variations;

#[derive(
    Encode,
    Decode,
    MaxSize,
    Schema,
    Serialize,
    Deserialize,
    BorshSerialize,
    BorshDeserialize,
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
)]
pub enum Choice {
    #[default]
    First,
    Second,
}

pub fn leave<T>(_: &mut T) {}

pub fn accept<T>(_: &T) -> Result<(), u8> {
    Ok(())
}

pub fn seven() -> u16 {
    7
}

pub fn write_doubled<S: Serializer>(number: &u16, serializer: S) -> Result<S::Ok, S::Error> {
    Serialize::serialize(&[*number; 2], serializer)
}

pub fn read_doubled<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u16, D::Error> {
    <[u16; 2] as Deserialize>::deserialize(deserializer).map(|[_, second]| second)
}

pub fn write_swapped(number: &u16, output: &mut impl io::Write) -> io::Result<()> {
    output.write_all(&number.to_be_bytes())
}

pub fn read_swapped(input: &mut impl io::Read) -> io::Result<u16> {
    u16::deserialize_reader(input).map(u16::swap_bytes)
}

/// `value` comes back, within `most` bytes, and every way to decode agrees on damaged bytes too.
/// Unless it `is_exact`, it comes back with a length filled in.
#[track_caller]
pub fn check<F: Format, T: Encode<F> + DecodeOwned<F> + Clone + Debug + PartialEq>(
    value: T,
    is_exact: bool,
    most: usize,
) {
    // It lies between the samples of `since` and `until`.
    let codec = Codec::<F>::new().at_version(3);
    let bytes = codec.encode(&value).unwrap();
    let decoded: T = codec.decode(&bytes).unwrap();
    assert!(decoded == value || !is_exact, "{decoded:?} is not {value:?}");
    assert_eq!(
        (codec.encode(&decoded).as_ref(), codec.encoded_len(&value)),
        (Ok(&bytes), Ok(bytes.len()))
    );
    assert!(T::SIZE.min() <= bytes.len() && T::SIZE.fixed().is_none_or(|size| size == bytes.len()));

    for bytes in variations(&bytes) {
        let (result, mut reused, mut stream) =
            (codec.decode::<T>(&bytes), value.clone(), &bytes[..]);
        let into = codec.decode_into(&mut reused, &bytes).map(|()| reused);
        assert_eq!(into, result, "decode_into of {bytes:02x?}");
        assert_eq!(
            codec.explain::<T>(&bytes).error(),
            result.as_ref().err(),
            "explain of {bytes:02x?}"
        );
        let streamed =
            codec.decode_from_reader::<T>(&mut stream).ok().filter(|_| stream.is_empty());
        assert_eq!(streamed.as_ref(), result.as_ref().ok(), "a reader of {bytes:02x?}");
        // Only a catch-all that has forgotten what it stood for can be read and not written.
        match result.map(|value| (codec.encode(&value), value)) {
            Ok((Ok(again), value)) => {
                assert!(again.len() <= most, "{again:02x?} is over {most}");
                assert!(codec.decode::<T>(&again).unwrap() == value || !is_exact, "{again:02x?}");
            }
            Ok((Err(error), _)) => assert_eq!(error.kind(), ErrorKind::InvalidValue, "{error}"),
            Err(_) => {}
        }
    }
}

/// We write what postcard writes, and read what it reads.
#[track_caller]
pub fn beside_serde<T>(value: T)
where
    T: Serialize
        + serde::de::DeserializeOwned
        + Encode<Postcard>
        + DecodeOwned<Postcard>
        + Debug
        + PartialEq,
{
    let (codec, bytes) = (Codec::<Postcard>::new(), postcard::to_stdvec(&value).unwrap());
    assert_eq!(codec.encode(&value).unwrap(), bytes);
    for bytes in variations(&bytes) {
        assert_eq!(
            codec.decode_prefix::<T>(&bytes).ok(),
            postcard::take_from_bytes(&bytes).ok(),
            "{bytes:02x?}"
        );
    }
}

/// We write what borsh writes, and read what it reads.
#[track_caller]
pub fn beside_borsh<T>(value: T)
where
    T: BorshSerialize + BorshDeserialize + Encode<Borsh> + DecodeOwned<Borsh> + Debug + PartialEq,
{
    let (codec, bytes) = (Codec::<Borsh>::new(), borsh::to_vec(&value).unwrap());
    assert_eq!(codec.encode(&value).unwrap(), bytes);
    for bytes in variations(&bytes) {
        assert_eq!(codec.decode::<T>(&bytes).ok(), borsh::from_slice(&bytes).ok(), "{bytes:02x?}");
    }
}
