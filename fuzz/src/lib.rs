//! The check that the targets of all formats share.

mod types;

use std::io::BufReader;

use codec::format::Format;
use codec::serde::Compat;
use codec::{Codec, DecodeOwned, Encode, Error};
pub use types::Loose;
use types::{Attributed, Collections, Grown, Numbers, Others, Tree, View};

/// Decodes the rest of `input` as the type that its first byte picks.
pub fn check<F: Format>(input: &[u8]) {
    let Some((&choice, bytes)) = input.split_first() else {
        return;
    };
    let (strict, is_lenient) = (Codec::<F>::new().max_alloc(1 << 18), choice & 8 != 0);
    let codec = if is_lenient { strict.lenient_order() } else { strict };
    let is_canonical = F::CANONICAL && !is_lenient;
    let chunk = usize::from(choice / 16).pow(2) + 1;
    match choice % 8 {
        0 => check_type::<F, Numbers>(codec, bytes, chunk, is_canonical),
        1 => check_type::<F, Collections>(codec, bytes, chunk, is_canonical),
        2 => check_type::<F, Vec<Others>>(codec, bytes, chunk, is_canonical),
        3 => check_type::<F, Attributed>(codec, bytes, chunk, is_canonical),
        4 => check_type::<F, Tree>(codec, bytes, chunk, is_canonical),
        // An absent field and serde's maps have more than one encoding.
        5 => check_type::<F, Vec<Grown>>(codec, bytes, chunk, false),
        6 => check_type::<F, Compat<Vec<Loose>>>(codec, bytes, chunk, false),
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
fn check_type<F: Format, T: Encode<F> + DecodeOwned<F>>(
    codec: Codec<F>,
    bytes: &[u8],
    chunk: usize,
    is_canonical: bool,
) {
    let decoded = codec.decode_prefix::<T>(bytes);
    let streamed = codec.decode_from_reader::<T>(bytes);
    let buffered = codec.decode_from_buf_read::<T>(BufReader::with_capacity(chunk, bytes));
    assert_eq!(buffered.as_ref().err().map(Error::kind), streamed.as_ref().err().map(Error::kind));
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
    assert_eq!(buffered.and_then(|value| codec.encode(&value)).unwrap(), encoded);

    // Over a value that a failed decode has left, and with no input to look ahead into.
    let _ = codec.decode_into(&mut value, rest);
    codec.decode_into(&mut value, &encoded).unwrap();
    assert_eq!(codec.encode(&value).unwrap(), encoded);
}
