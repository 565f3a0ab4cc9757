//! The check that the targets of all formats share.

mod types;

use codec::format::Format;
use codec::serde::Compat;
use codec::{Codec, DecodeOwned, Encode};
pub use types::Loose;
use types::{Attributed, Collections, Grown, Numbers, Others, Tree, View};

/// Decodes the rest of `input` as the type that its first byte picks.
pub fn check<F: Format>(input: &[u8]) {
    let Some((&choice, bytes)) = input.split_first() else {
        return;
    };
    match choice % 8 {
        0 => check_type::<F, Numbers>(bytes, F::CANONICAL),
        1 => check_type::<F, Collections>(bytes, F::CANONICAL),
        2 => check_type::<F, Vec<Others>>(bytes, F::CANONICAL),
        3 => check_type::<F, Attributed>(bytes, F::CANONICAL),
        4 => check_type::<F, Tree>(bytes, F::CANONICAL),
        // An absent field and serde's maps have more than one encoding.
        5 => check_type::<F, Vec<Grown>>(bytes, false),
        6 => check_type::<F, Compat<Vec<Loose>>>(bytes, false),
        _ => {
            let codec = Codec::<F>::new();
            if let Ok((views, rest)) = codec.decode_prefix::<Vec<View>>(bytes)
                && F::CANONICAL
            {
                assert_eq!([&codec.encode(&views).unwrap(), rest].concat(), bytes);
            }
        }
    }
}

/// Every way in must agree, and what is accepted must encode, in a canonical format to itself.
fn check_type<F: Format, T: Encode<F> + DecodeOwned<F>>(bytes: &[u8], is_canonical: bool) {
    let codec = Codec::<F>::new().max_alloc(1 << 18);
    let decoded = codec.decode_prefix::<T>(bytes);
    let streamed = codec.decode_from_reader::<T>(bytes);
    let (mut value, rest) = match decoded {
        Ok(decoded) => decoded,
        Err(error) => {
            assert!(error.offset() <= bytes.len() && streamed.is_err(), "{error}");
            assert!(bytes.len() > 40 || codec.explain::<T>(bytes).to_string().contains("^^"));
            return;
        }
    };
    let (taken, encoded) = (&bytes[..bytes.len() - rest.len()], codec.encode(&value).unwrap());
    assert!(!is_canonical || encoded == taken, "{encoded:02x?}");
    assert_eq!(codec.encoded_len(&value), Ok(encoded.len()));
    assert_eq!(streamed.and_then(|value| codec.encode(&value)).unwrap(), encoded);

    // Over a value that a failed decode has left, and with no input to look ahead into.
    let _ = codec.decode_into(&mut value, rest);
    codec.decode_into(&mut value, &encoded).unwrap();
    assert_eq!(codec.encode(&value).unwrap(), encoded);
}
