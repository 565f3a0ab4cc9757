//! Holds a schema to the type that it describes.

use codec::format::Format;
use codec::schema::Document;
use codec::{Codec, DecodeOwned, Encode, Schema};

use crate::variations;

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
