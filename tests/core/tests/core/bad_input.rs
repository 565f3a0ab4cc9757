//! Bad input gives an error with its kind, offset and path, and leaks nothing.

use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap};
use std::io;
use std::num::NonZeroU8;
use std::time::Duration;

use codec::format::{BincodeLegacy, BincodeStandard, Borsh, Commonware, Compact, Postcard};
use codec::{Codec, Decode, Encode, ErrorKind};
use test_support::{hex, measure};

use crate::refusal;

#[derive(Encode, Decode, Debug, PartialEq)]
struct Order {
    id: u16,
    items: Vec<Item>,
}

#[derive(Encode, Decode, Debug, PartialEq)]
enum Item {
    Named { name: String, is_gift: bool },
    Counted(Option<NonZeroU8>),
}

#[test]
fn an_error_names_its_cause_and_place() {
    use ErrorKind::*;

    let cases = [
        (
            "01",
            UnexpectedEnd,
            "Order.id at byte 0: the value needs at least 2 bytes, but the input ends after 1",
        ),
        (
            "0100 01 00 0561",
            UnexpectedEnd,
            "Order.items[0]::Named.name at byte 5: the value needs at least 10 bytes, but the input ends after 6",
        ),
        ("0100 02 0100 07", InvalidTag, "Order.items[1] at byte 5: no variant has the tag 7"),
        (
            "0100 01 00 0261ff 00",
            InvalidUtf8,
            "Order.items[0]::Named.name at byte 6: the text is not UTF-8",
        ),
        (
            "0100 01 00 00 02",
            InvalidValue,
            "Order.items[0]::Named.is_gift at byte 5: a bool is 2, not 0 or 1",
        ),
        (
            "0100 01 01 02",
            InvalidTag,
            "Order.items[0]::Counted.0 at byte 4: the flag of an Option is 2, not 0 or 1",
        ),
        ("0100 01 01 0100", InvalidValue, "Order.items[0]::Counted.0 at byte 5: a NonZero is 0"),
        (
            "0100 8000",
            NonCanonical,
            "Order.items at byte 2: the varint is not in its shortest form",
        ),
    ];
    for (bytes, kind, message) in cases {
        let error = refusal::<Compact, Order>(bytes);
        assert_eq!((error.kind(), error.to_string().as_str()), (kind, message));
        assert_eq!(
            message,
            format!("{} at byte {}: {}", error.path(), error.offset(), error.message())
        );
    }
    assert_eq!(size_of::<codec::Result<()>>(), size_of::<usize>());
}

#[test]
fn left_over_bytes_are_an_error_unless_asked_for() {
    let error = codec::decode::<u8>(&[1, 2, 3]).unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::TrailingBytes, 1));
    assert_eq!(Codec::<Compact>::new().decode_prefix(&[1, 2, 3]), Ok((1u8, &[2, 3][..])));
}

#[test]
fn canonical_formats_refuse_unsorted_and_repeated_keys() {
    for entries in ["0200 0100", "0100 0100"] {
        let error = refusal::<Compact, BTreeMap<u8, u8>>(&format!("02 {entries}"));
        assert_eq!((error.kind(), error.offset()), (ErrorKind::NonCanonical, 3));
        assert_eq!(
            refusal::<Borsh, HashMap<u8, u8>>(&format!("02000000 {entries}")).kind(),
            ErrorKind::NonCanonical
        );
    }
    assert_eq!(refusal::<Commonware, BTreeSet<u8>>("02 02 01").kind(), ErrorKind::NonCanonical);
    assert_eq!(refusal::<Compact, BinaryHeap<u8>>("02 02 01").kind(), ErrorKind::NonCanonical);
}

#[test]
fn lenient_order_accepts_any_order_but_no_repeats() {
    let (lenient, bytes) = (Codec::<Borsh>::new().lenient_order(), hex("02000000 0207 0108"));
    let map: BTreeMap<u8, u8> = lenient.decode(&bytes).unwrap();
    assert_eq!(map, borsh::from_slice(&bytes).unwrap());
    assert_eq!(lenient.decode::<HashMap<u8, u8>>(&bytes), Ok(map.clone().into_iter().collect()));
    assert_eq!(lenient.decode::<BinaryHeap<u16>>(&hex("02000000 0200 0100")).unwrap().len(), 2);
    assert_eq!(lenient.encode(&map), Ok(hex("02000000 0108 0207")));

    let error = lenient.decode::<BTreeSet<u8>>(&hex("03000000 02 01 02")).unwrap_err();
    assert_eq!(error.to_string(), "[2] at byte 6: the key is repeated");
    let padded = Codec::<Compact>::new().lenient_order().decode::<BTreeSet<u8>>(&hex("8000"));
    assert_eq!(padded.unwrap_err().kind(), ErrorKind::NonCanonical);
}

#[test]
fn other_formats_accept_what_their_libraries_do() {
    let postcard = Codec::<Postcard>::new();
    assert_eq!(postcard.decode(&hex("80 00")), Ok(0u16));
    assert_eq!(postcard.decode_prefix::<u16>(&hex("808000 ffffffffffffffff")).unwrap().0, 0);
    assert_eq!(postcard.decode(&hex("02 0207 0108")), Ok(BTreeMap::from([(1u8, 8u8), (2, 7)])));
    assert_eq!(Codec::<BincodeStandard>::new().decode(&hex("fb 0100")), Ok(1u32));

    // A second value for one key would be lost, and no library writes one.
    assert_eq!(
        refusal::<Postcard, HashMap<u8, u8>>("02 0107 0108").to_string(),
        "[1] at byte 3: the key is repeated"
    );
    for too_wide in ["ffff04", "80808000", "80808000 0000000000"] {
        assert_eq!(refusal::<Postcard, u16>(too_wide).kind(), ErrorKind::InvalidValue);
    }
    assert_eq!(Codec::<BincodeStandard>::new().decode(&hex("fc 01000000")), Ok(1u16));
    assert_eq!(refusal::<BincodeStandard, u16>("fc 00000100").kind(), ErrorKind::InvalidValue);
    assert_eq!(refusal::<BincodeStandard, u128>("ff").kind(), ErrorKind::InvalidValue);
}

#[test]
fn bytes_that_stand_for_no_value() {
    assert_eq!(refusal::<Compact, char>("00d80000").kind(), ErrorKind::InvalidValue);
    assert_eq!(refusal::<Postcard, char>("02 6162").kind(), ErrorKind::InvalidValue);
    assert_eq!(refusal::<Postcard, char>("00").kind(), ErrorKind::InvalidValue);
    for not_utf8 in ["80", "c080", "eda080", "f8", "e228a1"] {
        assert_eq!(refusal::<BincodeLegacy, char>(not_utf8).kind(), ErrorKind::InvalidUtf8);
    }
    assert_eq!(
        refusal::<Compact, Duration>("ffffffffffffffff 00ca9a3b").kind(),
        ErrorKind::InvalidValue
    );
    assert_eq!(
        refusal::<BincodeLegacy, std::time::SystemTime>("ffffffffffffffff 00000000").kind(),
        ErrorKind::InvalidValue
    );
    assert_eq!(refusal::<Compact, std::ffi::CString>("02 6100").kind(), ErrorKind::InvalidValue);
}

#[test]
fn borsh_refuses_nan_both_ways_and_says_where() {
    let borsh = Codec::<Borsh>::new();
    assert_eq!(
        borsh.encode(&vec![[0.0, f32::NAN]]).unwrap_err().to_string(),
        "[0][1] at byte 8: the format does not allow NaN"
    );
    let error = refusal::<Borsh, Vec<[f32; 2]>>("01000000 00000000 0000c07f");
    assert_eq!(error.to_string(), "[0][1] at byte 8: the format does not allow NaN");
    assert_eq!(refusal::<Borsh, Vec<f64>>("01000000 000000000000f87f").offset(), 4);
}

#[test]
fn a_half_built_value_is_freed() {
    #[derive(Encode, Decode, Debug)]
    struct Large {
        first: String,
        many: [String; 300],
        last: Box<(String, bool)>,
    }
    type Mixed = ([String; 2], Vec<Vec<String>>, BTreeMap<String, String>, Box<Large>);

    assert_eq!(measure(|| drop(refusal::<Compact, [String; 2]>("0161 0562"))).1.live, 0);

    let text = || String::from("t");
    let large = Large {
        first: text(),
        many: std::array::from_fn(|_| text()),
        last: Box::new((text(), true)),
    };
    let value: Mixed = (
        [text(), text()],
        vec![vec![text(); 2]; 2],
        [(text(), text()), ("u".into(), text())].into(),
        Box::new(large),
    );
    let bytes = codec::encode(&value).unwrap();
    for at in 0..bytes.len() {
        let mut damaged = bytes.clone();
        damaged[at] = 0xff;
        let ((), usage) = measure(|| {
            assert!(codec::decode::<Mixed>(&bytes[..at]).is_err());
            assert!(codec::decode::<Mixed>(&damaged).is_err());
        });
        assert_eq!(usage.live, 0, "at byte {at}");
    }
}

#[test]
fn a_failed_encode_leaves_the_output_as_it_was() {
    #[derive(Encode)]
    struct Late(Vec<u8>, #[codec(max_len = 0)] &'static str);

    let (codec, late) = (Codec::<Compact>::new(), Late(vec![7; 10_000], "x"));
    let mut bytes = vec![1, 2, 3];
    assert_eq!(codec.append(&late, &mut bytes).unwrap_err().offset(), 10_002);
    assert!(codec.encode_to_writer(&late, &mut bytes).is_err());
    assert_eq!(codec.encode_to_writer(&4u8, &mut bytes), Ok(1));
    assert_eq!(bytes, [1, 2, 3, 4]);
}

#[test]
fn a_slice_that_is_too_small_gives_the_size_needed() {
    let (codec, value) = (Codec::<Postcard>::new(), (300u32, "hello"));
    let error = codec.encode_to_slice(&value, &mut [0; 3]).unwrap_err();
    assert_eq!((error.kind(), error.needed()), (ErrorKind::BufferTooSmall, Some(8)));

    let mut roomy = [9; 20];
    assert_eq!(codec.encode_to_slice(&300u32, &mut roomy), Ok(2));
    assert_eq!(roomy[2..], [9; 18]);
}

#[test]
fn io_errors_are_kept_and_interruptions_are_retried() {
    struct Flaky(Vec<io::Result<u8>>);
    impl io::Read for Flaky {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            buffer[0] = self.0.remove(0)?;
            Ok(1)
        }
    }

    let codec = Codec::<Compact>::new();
    let interrupted = Flaky(vec![Ok(1), Err(io::ErrorKind::Interrupted.into()), Ok(2)]);
    assert_eq!(codec.decode_from_reader(interrupted), Ok(0x201u16));
    let error = codec
        .decode_from_reader::<Order>(Flaky(vec![Ok(1), Err(io::ErrorKind::TimedOut.into())]))
        .unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Io, 1));
    assert_eq!(io::Error::from(error).kind(), io::ErrorKind::TimedOut);
    let full = codec.encode_to_writer(&1u32, &mut [0u8; 2][..]).unwrap_err();
    assert_eq!(full.io_error().map(io::Error::kind), Some(io::ErrorKind::WriteZero));
}
