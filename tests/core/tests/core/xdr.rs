//! XDR against RFC 4506 and the xdr-codec crate.

use codec::format::Xdr;
use codec::{Codec, Decode, Encode, ErrorKind};
use proptest::prelude::*;
use proptest_derive::Arbitrary;
use test_support::{assert_bytes, for_all, hex};
use xdr_codec::{Pack, unpack};

use crate::{check, refusal};

const XDR: Codec<Xdr> = Codec::new();

#[test]
fn the_example_of_rfc_4506_section_7() {
    #[derive(Encode, Decode, Debug, PartialEq)]
    enum FileType {
        Text,
        Data(#[codec(max_len = 255)] String),
        Exec(#[codec(max_len = 255)] String),
    }
    #[derive(Encode, Decode, Debug, PartialEq)]
    struct File {
        #[codec(max_len = 255)]
        name: String,
        kind: FileType,
        #[codec(max_len = 32)]
        owner: String,
        #[codec(max_len = 65535)]
        data: Vec<u8>,
    }

    let file = File {
        name: "sillyprog".into(),
        kind: FileType::Exec("lisp".into()),
        owner: "john".into(),
        data: b"(quit)".into(),
    };
    let bytes = "00000009 73696c6c 7970726f 67000000 00000002 00000004 6c697370 00000004 6a6f686e 00000006 28717569 74290000";
    assert_eq!(hex(bytes).len(), 48);
    check(Xdr, file, bytes);
}

#[derive(Encode, Decode, Arbitrary, Debug, PartialEq)]
struct Record {
    numbers: (i32, u32, i64, u64, f32, f64, bool),
    text: String,
    opaque: Vec<u8>,
    fixed: [u8; 5],
    ints: Vec<i32>,
    hypers: Vec<u64>,
    optional: Option<u32>,
}

#[test]
fn the_same_bytes_as_xdr_codec() {
    for_all(300, any::<Record>(), |record| {
        let (mut theirs, numbers) = (Vec::new(), record.numbers);
        macro_rules! pack {
            ($($value:expr),*) => { $($value.pack(&mut theirs).unwrap();)* };
        }
        pack!(
            numbers.0,
            numbers.1,
            numbers.2,
            numbers.3,
            numbers.4,
            numbers.5,
            numbers.6,
            record.text
        );
        xdr_codec::pack_opaque_flex(&record.opaque, None, &mut theirs).unwrap();
        xdr_codec::pack_opaque_array(&record.fixed, 5, &mut theirs).unwrap();
        pack!(record.ints, record.hypers, record.optional);
        assert_bytes::<Xdr, _>(&record, &theirs);

        let ours = XDR.encode(&record).unwrap();
        let input = &mut &ours[..];
        macro_rules! next {
            () => {
                unpack(input).unwrap()
            };
        }
        let read_by_them = Record {
            numbers: (next!(), next!(), next!(), next!(), next!(), next!(), next!()),
            text: next!(),
            opaque: xdr_codec::unpack_opaque_flex(input, None).unwrap().0,
            fixed: {
                let mut fixed = [0; 5];
                xdr_codec::unpack_opaque_array(input, &mut fixed, 5).unwrap();
                fixed
            },
            ints: next!(),
            hypers: next!(),
            optional: next!(),
        };
        assert_eq!(read_by_them, record);
    });
}

#[test]
fn small_numbers_take_a_word_and_only_bytes_are_packed() {
    #[derive(Encode, Decode, Debug, PartialEq)]
    struct Char(u8);

    check(Xdr, (255u8, -1i8, 65535u16, -2i16), "000000ff ffffffff 0000ffff fffffffe");
    check(Xdr, [0x61i8, -23], "00000061 ffffffe9");
    check(Xdr, vec![Char(1), Char(2)], "00000002 00000001 00000002");
    check(Xdr, vec![[1u8, 2], [3, 4]], "00000002 01020000 03040000");
    assert_eq!(refusal::<Xdr, u8>("00000100").kind(), ErrorKind::InvalidValue);
    assert_eq!(refusal::<Xdr, i16>("00008000").kind(), ErrorKind::InvalidValue);
    assert_eq!(refusal::<Xdr, bool>("00000100").kind(), ErrorKind::InvalidValue);
}

#[test]
fn padding_must_be_zero_unless_the_codec_is_lenient() {
    check(Xdr, [1u8, 2, 3], "01020300");
    let error = refusal::<Xdr, [u8; 3]>("01020309");
    assert_eq!(
        error.to_string(),
        "at byte 3: a padding byte is 9, not 0; lenient_padding accepts that"
    );
    assert_eq!(refusal::<Xdr, (String, u64)>("00000001 61000900 0000000000000000").offset(), 6);
    assert_eq!(XDR.lenient_padding().decode(&hex("01020309")), Ok([1u8, 2, 3]));
    assert_eq!(
        XDR.lenient_padding().decode::<[u8; 3]>(&hex("010203")).unwrap_err().kind(),
        ErrorKind::UnexpectedEnd
    );
}

#[test]
fn bounded_opaque_is_refused_both_ways() {
    #[derive(Encode, Decode, Debug)]
    struct Bounded(#[codec(max_len = 2)] Vec<u8>);

    assert_eq!(
        XDR.encode(&Bounded(vec![1, 2, 3])).unwrap_err(),
        refusal::<Xdr, Bounded>("00000003 01020300")
    );
}
