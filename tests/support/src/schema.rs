//! Holds a schema to the type that it describes.

use codec::format::Format;
use codec::schema::Document;
use codec::{Codec, DecodeOwned, Encode, Result, Schema};

use crate::variations;

/// How closely a schema can follow its type.
#[derive(Clone, Copy, PartialEq)]
pub enum Fidelity {
    /// It accepts and refuses just what the type does.
    Exact,
    /// It accepts more, since code of the type's own refuses some values.
    Wider,
    /// It says that a part is opaque.
    Opaque,
}

/// The schema follows `T` on the bytes of `value` and on damaged ones, and its JSON gives them back.
#[track_caller]
pub fn check_schema<F: Format, T: Encode<F> + DecodeOwned<F> + Schema<F>>(
    value: T,
    fidelity: Fidelity,
) {
    // It lies between the generated tests' `since` and `until`.
    let codec = Codec::<F>::new().at_version(3);
    let accepts = |bytes: &[u8]| codec.decode::<T>(bytes).map(drop);
    agree(&codec.schema::<T>(), &codec.encode(&value).unwrap(), &accepts, fidelity);
}

#[track_caller]
fn agree(made: &Document, bytes: &[u8], accepts: &dyn Fn(&[u8]) -> Result<()>, fidelity: Fidelity) {
    let (text, is_opaque) = (made.to_json(), fidelity == Fidelity::Opaque);
    let document = Document::from_json(&text).unwrap();
    assert_eq!((&document, document.fingerprint()), (made, made.fingerprint()));
    let verdict = document.can_read(made).map_err(|breaks| breaks.is_certain());
    assert_eq!(verdict, if is_opaque { Err(false) } else { Ok(()) }, "{text}");
    if is_opaque {
        return;
    }
    assert_eq!(document.encode_from_json(&document.decode_to_json(bytes).unwrap()).unwrap(), bytes);

    let is_repaired = text.contains("sec_ded") || text.contains("reed_solomon");
    let has_one_encoding =
        document.formats().values().all(|rules| rules.is_canonical) && !is_repaired;
    for bytes in variations(bytes) {
        let (json, expected) = (document.decode_to_json(&bytes), accepts(&bytes));
        let is_as_expected =
            json.is_ok() == expected.is_ok() || (json.is_ok() && fidelity == Fidelity::Wider);
        assert!(is_as_expected, "{bytes:02x?}: {json:?}, not {expected:?}");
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
        assert!(again == bytes || !has_one_encoding, "{bytes:02x?} came back as {again:02x?}");
        assert_eq!(accepts(&again).is_ok(), expected.is_ok());
        let json_again = document.decode_to_json(&again).unwrap();
        if again.len() < bytes.len() && text.contains("len_of") {
            // A padded varint came back shorter, and so did the length that counts it.
            assert_eq!(document.encode_from_json(&json_again).unwrap(), again);
        } else {
            assert_eq!(json_again, json);
        }
    }
}
