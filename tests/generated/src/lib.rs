//! What the generated tests name, and the checks that they run.

#![allow(missing_docs, reason = "the names say it")]

use std::fmt::Debug;

use borsh::{BorshDeserialize, BorshSerialize, io};
pub use codec::adapter::Plain;
use codec::format::Format;
pub use codec::format::{BincodeStandard, Borsh, Commonware, Compact, Postcard, Xdr};
use codec::schema::Document;
use codec::{Codec, DecodeOwned, ErrorKind};
pub use codec::{Decode, Encode, MaxSize, Schema};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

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

/// `bytes`, some of their beginnings, and copies with one byte changed.
fn variations(bytes: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    let mut rng = fastrand::Rng::with_seed(0xc0dec);
    let damaged = (0..if bytes.is_empty() { 0 } else { 120 }).map(move |round| {
        let (mut copy, index) = (bytes.to_vec(), rng.usize(..bytes.len()));
        match round % 3 {
            0 => copy.truncate(index),
            1 => copy[index] = rng.u8(..4),
            _ => copy[index] = rng.u8(..),
        }
        copy
    });
    [bytes.to_vec(), [bytes, &[0]].concat()].into_iter().chain(damaged)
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

/// The schema accepts and refuses just what the derive does, and its JSON gives the bytes back.
/// If it `is_opaque`, it says so instead.
#[track_caller]
pub fn check_schema<F: Format, T: Encode<F> + DecodeOwned<F> + Schema<F>>(
    value: T,
    is_opaque: bool,
) {
    let codec = Codec::<F>::new().at_version(3);
    let accepts = |bytes: &[u8]| codec.decode::<T>(bytes).map(drop);
    agree(&codec.schema::<T>(), &codec.encode(&value).unwrap(), &accepts, is_opaque);
}

#[track_caller]
fn agree(
    made: &Document,
    bytes: &[u8],
    accepts: &dyn Fn(&[u8]) -> codec::Result<()>,
    is_opaque: bool,
) {
    let document = Document::from_json(&made.to_json()).unwrap();
    assert_eq!((&document, document.fingerprint()), (made, made.fingerprint()));
    assert_eq!(
        document.can_read(made).map_err(|breaks| breaks.is_certain()),
        if is_opaque { Err(false) } else { Ok(()) }
    );
    if is_opaque {
        return;
    }
    assert_eq!(document.encode_from_json(&document.decode_to_json(bytes).unwrap()).unwrap(), bytes);

    let is_exact = document.formats().values().all(|rules| rules.is_canonical)
        && !made.to_json().contains("sec_ded");
    for bytes in variations(bytes) {
        let (json, expected) = (document.decode_to_json(&bytes), accepts(&bytes));
        assert_eq!(json.is_ok(), expected.is_ok(), "{bytes:02x?}: {json:?}, not {expected:?}");
        assert_eq!(document.explain(&bytes).error(), json.as_ref().err());
        let mut records = document.records(&bytes[..]);
        let streamed = records
            .next()
            .and_then(Result::ok)
            .filter(|_| records.position() == bytes.len() as u64);
        assert!(
            bytes.is_empty() || streamed.as_ref() == json.as_ref().ok(),
            "a reader of {bytes:02x?}"
        );
        let Ok(json) = json else { continue };
        let again =
            document.encode_from_json(&json).unwrap_or_else(|error| panic!("{json}: {error}"));
        assert!(again == bytes || !is_exact, "{bytes:02x?} came back as {again:02x?}");
        assert_eq!((accepts(&again), document.decode_to_json(&again)), (Ok(()), Ok(json)));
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
