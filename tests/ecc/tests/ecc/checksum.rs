use codec::ecc::scrub;
use codec::format::Format;
use codec::{Codec, Decode, Encode, ErrorKind, MaxSize};
use test_support::{assert_bytes, in_every_format};

use crate::flipped;

#[derive(Encode, Decode, MaxSize, Debug, PartialEq)]
#[codec(checksum)]
struct Note {
    #[codec(max_len = 5)]
    text: String,
}

#[test]
fn every_flip_is_damage() {
    fn flips<F: Format>() {
        let (codec, note) = (Codec::<F>::new(), Note { text: "hello".into() });
        let mut bytes = codec.encode(&note).unwrap();
        assert_bytes::<F, _>(&note, &bytes);
        assert_eq!(bytes.len(), <Note as MaxSize<F>>::MAX_SIZE);
        assert!(scrub(&mut bytes).unwrap().is_empty());
        for mut damaged in (0..8 * bytes.len()).map(|bit| flipped(&bytes, [bit])) {
            assert_eq!(codec.decode::<Note>(&damaged).unwrap_err().kind(), ErrorKind::Damaged);
            assert_eq!(
                codec.decode_from_reader::<Note>(&damaged[..]).unwrap_err().kind(),
                ErrorKind::Damaged
            );
            assert_eq!(scrub(&mut damaged).unwrap_err().kind(), ErrorKind::Damaged);
        }
    }
    in_every_format!(flips());
}

#[test]
fn a_checked_field_borrows() {
    #[derive(Decode)]
    struct View<'a>(#[codec(checksum)] &'a str);

    let bytes = codec::encode(&Note { text: "hi".into() }).unwrap();
    let View(text) = codec::decode(&bytes).unwrap();
    assert_eq!((text, text.as_ptr()), ("hi", bytes[9..].as_ptr()));
}
