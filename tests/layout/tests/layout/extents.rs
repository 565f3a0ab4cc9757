//! `magic`, `len_type`, `terminator` and `rest`, which depend on no other field.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::rc::Rc;

use codec::adapter::{LenType, Terminated, Varint};
use codec::format::{Compact, Xdr};
use codec::{Codec, Decode, Encode, ErrorKind, MaxSize};
use layout_examples::wav;
use test_support::{hex, measure};

use crate::{check, refusal, unwritable};

/// A read request of TFTP, from RFC 1350.
#[derive(Encode, Decode, MaxSize, Debug, PartialEq)]
#[codec(magic = b"\0\x01")]
struct Request {
    #[codec(terminator = 0, max_len = 8)]
    file: String,
    #[codec(terminator = 0, max_len = 5)]
    mode: Vec<u8>,
}

#[test]
fn magic_and_terminators() {
    let request = |file: &str| Request { file: file.into(), mode: b"octet".into() };
    check(Compact, request("é"), "0001 c3a9 00 6f63746574 00");
    check(Xdr, request("a"), "00010000 61000000 6f63746574000000");
    assert_eq!(<Request as MaxSize>::MAX_SIZE, 17);

    assert_eq!(
        unwritable(request("a\0b")),
        "Request.file at byte 3: byte 1 is the terminator, so the value would end there"
    );
    assert_eq!(refusal::<Request>("0002"), "Request at byte 0: magic 0x0002, not 0x0001");
    assert_eq!(
        refusal::<Request>("0001 6162"),
        "Request.file at byte 2: no terminator: the value needs at least 5 bytes, but the input ends after 4"
    );
    assert_eq!(
        refusal::<Request>("0001 616161616161616161 00"),
        "Request.file at byte 2: 9 bytes is over max_len = 8"
    );
    assert_eq!(
        refusal::<Request>("0001 61ff 00 00"),
        "Request.file at byte 3: the text is not UTF-8"
    );
    let error = codec::decode::<wav::Wav>(b"RIFX").unwrap_err();
    assert_eq!(error.to_string(), r#"Wav at byte 0: magic "RIFX", not "RIFF""#);
}

/// Parts of a ClientHello of TLS, from RFC 8446.
#[derive(Encode, Decode, MaxSize, Debug, PartialEq)]
#[codec(big_endian)]
struct Hello {
    #[codec(len_type = u8, max_len = 32)]
    session: Vec<u8>,
    #[codec(len_type = i16, max_len = 2)]
    suites: Vec<u16>,
    #[codec(little_endian)]
    last: u16,
}

#[test]
fn the_type_of_a_count() {
    #[derive(Encode, Decode, Debug, PartialEq)]
    struct Nested(#[codec(with = Vec<LenType<u8, Vec<Terminated<b';'>>>>)] Vec<Vec<String>>);

    check(
        Compact,
        Hello { session: vec![9], suites: vec![0x1301], last: 1 },
        "01 09 0001 1301 0100",
    );
    check(Compact, Nested(vec![vec!["a".into(), "".into()]]), "01 02 613b 3b");
    assert_eq!(<Hello as MaxSize>::MAX_SIZE, 41);
    assert_eq!(
        refusal::<Hello>("00 ffff"),
        "Hello.suites at byte 1: the length is negative or too large"
    );
    assert_eq!(
        refusal::<Hello>("00 0003"),
        "Hello.suites at byte 3: 3 elements is over max_len = 2"
    );
    assert_eq!(
        unwritable(Nested(vec![vec![String::new(); 256]])),
        "Nested.0[0] at byte 1: a length of 256 does not fit the type that holds it"
    );
}

#[derive(Encode, Decode, Debug, PartialEq)]
struct Tail<T>(u8, #[codec(rest)] T);

#[test]
fn text_and_lists_lose_their_count_and_other_types_stay_whole() {
    check(Compact, Tail(1, vec![2u8, 3]), "01 0203");
    check(Compact, Tail(1, Vec::<u8>::new()), "01");
    check(Compact, Tail(1, vec![2u16, 3]), "01 0200 0300");
    check(Compact, Tail(1, vec![String::from("a"), String::new()]), "01 0161 00");
    check(Compact, Tail(1, String::from("é")), "01 c3a9");
    check(Compact, Tail(1, Box::<str>::from("a")), "01 61");
    check(Compact, Tail(1, Rc::<[u16]>::from([2])), "01 0200");
    check(Compact, Tail(1, VecDeque::from([2u8, 3])), "01 0203");
    check(Compact, Tail(1, bytes::Bytes::from_static(b"a")), "01 61");
    check(Compact, Tail(1, heapless::Vec::<u16, 2>::from([2, 3])), "01 0200 0300");
    check(Compact, Tail(1, heapless::Vec::<u8, 2>::from([2, 3])), "01 0203");
    check(Compact, Tail(1, heapless::String::<2>::try_from("a").unwrap()), "01 61");
    check(Compact, Tail(1, (2u8, vec![3u8])), "01 02 01 03");
    check(Compact, Tail(1, Box::new(vec![3u8])), "01 01 03");
    assert_eq!(codec::encode(&Tail(1, &vec![2u8])).unwrap(), [1, 2]);

    assert_eq!(
        refusal::<Tail<Vec<u16>>>("01 0200 03"),
        "Tail.1[1] at byte 3: the value needs at least 5 bytes, but the input ends after 4"
    );
    assert_eq!(
        refusal::<Tail<u8>>("01 02 03"),
        "Tail.1 at byte 2: input is left over after the value: 1 bytes"
    );
    assert_eq!(
        refusal::<Tail<Vec<()>>>("01 02"),
        "Tail.1[0] at byte 1: the element has no bytes, so the list would never end"
    );
    assert_eq!(
        unwritable(Tail(1, vec![()])),
        "Tail.1 at byte 1: the elements have no bytes, so their number would be lost"
    );
    assert_eq!(
        refusal::<Tail<heapless::Vec<u8, 1>>>("01 0203"),
        "Tail.1 at byte 1: 2 elements is over max_len = 1"
    );
}

#[test]
fn borrowed_fields_allocate_nothing() {
    #[derive(Encode, Decode, Debug, PartialEq)]
    struct Line<'a>(
        #[codec(terminator = b' ')] &'a str,
        #[codec(len_type = u8)] Cow<'a, [u8]>,
        #[codec(rest)] Cow<'a, str>,
    );

    let (line, usage) = measure(|| codec::decode::<Line>(b"GET \x01/tail").unwrap());
    assert_eq!((&line, usage.allocations), (&Line("GET", b"/".into(), "tail".into()), 0));
    assert_eq!(codec::encode(&line).unwrap(), b"GET \x01/tail");
}

#[test]
fn a_limit_does_not_cut_the_rest_short() {
    #[derive(Encode, Decode, Debug, PartialEq)]
    struct Short(#[codec(rest, with = Vec<Varint>, max_bytes = 2)] Vec<u32>);

    check(Compact, Short(vec![300]), "ac02");
    assert!(refusal::<Short>("01 02 03").ends_with("over max_bytes = 2"));

    let (codec, bytes) = (<Codec>::new().max_bytes(3), hex("01 020304"));
    assert_eq!(
        codec.decode_prefix::<Tail<Vec<u8>>>(&bytes).unwrap_err().kind(),
        ErrorKind::MaxBytes
    );
    assert_eq!(codec.decode_from_reader(&bytes[..3]), Ok(Tail(1, vec![2u8, 3])));
    let endless =
        <Codec>::new().max_alloc(100).decode_from_reader::<Tail<Vec<u8>>>(std::io::repeat(1));
    assert_eq!(endless.unwrap_err().kind(), ErrorKind::MaxAlloc);
}
