//! What the derive makes of generics, recursion, expressions and hand-written parts.

use std::borrow::Cow;

use codec::adapter::{DecodeWith, EncodeWith};
use codec::format::{Compact, Format, Postcard, VarintScheme, Xdr};
use codec::schema::{Document, Registry, SchemaWith, Type};
use codec::{Codec, Decode, Encode, ErrorKind, Reader, Schema, Writer};
use test_support::hex;
use test_support::schema::Fidelity::Exact;
use test_support::schema::check_schema;

const COMPACT: Codec = Codec::new();

fn names(document: &Document) -> Vec<&str> {
    document.types().keys().map(String::as_str).collect()
}

#[derive(Encode, Decode, Schema)]
enum Tree<T> {
    Leaf(T),
    Fork { left: Box<Self>, others: Vec<Tree<T>> },
}

#[test]
fn generic_and_recursive_types_are_named_once_for_each_argument() {
    #[derive(Schema)]
    struct Borrowing<'a, T, const N: usize>(&'a str, Cow<'a, [u8]>, [T; N]);

    let fork = || Tree::Fork { left: Box::new(Tree::Leaf(1u8)), others: vec![Tree::Leaf(2)] };
    check_schema::<Xdr, _>((fork(), Tree::Leaf(fork())), Exact);
    let document = COMPACT.schema::<Borrowing<(Tree<u8>, Tree<String>), 2>>();
    assert_eq!(
        names(&document),
        ["Borrowing<(Tree<u8>, Tree<String>), 2>", "Tree<String>", "Tree<u8>"]
    );
}

#[test]
fn types_that_share_a_name_or_differ_by_format_are_kept_apart() {
    #[derive(Encode, Decode, Schema)]
    enum Id {
        Five = 5,
    }

    mod other {
        #[derive(codec::Encode, codec::Decode, codec::Schema)]
        pub struct Id(pub u16);
    }

    #[derive(Encode, Decode, Schema)]
    struct All(Id, other::Id, #[codec(format = Postcard)] Id);

    let document = COMPACT.schema::<All>();
    assert_eq!(names(&document), ["All", "Id", "Id#2", "Id#3"]);
    assert_eq!(document.decode_to_json(&[5, 1, 0, 0]).unwrap(), r#"["Five",1,"Five"]"#);
    assert_eq!(document.with_root("Id#3").unwrap().encode_from_json("\"Five\"").unwrap(), [0]);
}

#[test]
fn expressions_have_the_meaning_and_the_overflow_of_rust() {
    const UNIT: u8 = 4;
    const LONG: u8 = 2;

    #[derive(Encode, Decode, Schema)]
    #[codec(big_endian)]
    struct Header {
        #[codec(bits = 3, assert = matches!(*kind, 1 | LONG))]
        kind: u8,
        #[codec(bits = 1)]
        is_short: bool,
        #[codec(bits = 4)]
        offset: i8,
        words: u8,
        #[codec(size = (words - 1) * UNIT)]
        options: Vec<u8>,
        #[codec(when = !is_short && *offset < -1 || *kind & 2 != 0, count = (-offset as usize).min(2) << 1)]
        items: Option<Vec<u8>>,
        #[codec(count = if *is_short { 0 } else { u32::from(*words) % 3 })]
        tail: String,
    }

    let (options, items) = (vec![1; 4], Some(vec![2; 4]));
    check_schema::<Compact, _>(
        Header {
            kind: 1,
            is_short: false,
            offset: -3,
            words: 2,
            options,
            items,
            tail: "ab".into(),
        },
        Exact,
    );
    let error = COMPACT.schema::<Header>().decode_to_json(&[0x30, 65]).unwrap_err();
    assert_eq!(
        error.to_string(),
        "Header.options at byte 2: the arithmetic on earlier fields overflows"
    );
}

/// Two bytes, with no schema.
struct ByHand;

/// A `u8` as two.
struct Doubled<const IS_DESCRIBED: bool>;

impl<const IS_DESCRIBED: bool, F: Format> EncodeWith<u8, F> for Doubled<IS_DESCRIBED> {
    fn encode<W: Writer>(value: &u8, writer: &mut W) -> codec::Result<()> {
        writer.write_array([*value; 2])
    }
}

impl<'de, const IS_DESCRIBED: bool, F: Format> DecodeWith<'de, u8, F> for Doubled<IS_DESCRIBED> {
    fn decode<R: Reader<'de>>(reader: &mut R) -> codec::Result<u8> {
        reader.read_array().map(|[first, _]| first)
    }
}

impl<F: Format> SchemaWith<u8, F> for Doubled<true> {
    fn describe(_: &mut Registry<'_>) -> Type {
        Type::ByteArray(2)
    }
}

#[test]
fn what_describes_nothing_is_opaque_and_said_to_be() {
    fn half(number: &u8) -> u8 {
        number / 2
    }

    #[derive(Schema)]
    struct Parts {
        #[codec(with = Doubled<true>)]
        described: u8,
        #[codec(described_as = [u8; 2])]
        vouched: ByHand,
        plain: u8,
        hand: Vec<ByHand>,
        #[codec(with = Doubled<false>)]
        adapted: u8,
        #[codec(serde)]
        bridged: String,
        #[codec(count = half(plain))]
        computed: Vec<u8>,
        #[codec(count = described)]
        by_adapted: Vec<u8>,
    }

    let document = COMPACT.schema::<Parts>();
    assert_eq!(
        document.opaque_parts(),
        [
            "Parts.hand: it is opaque (Vec<ByHand>)",
            "Parts.adapted: it is opaque (u8 with Doubled<false>)",
            "Parts.bridged: it is opaque (String through serde)",
            "Parts.computed: it is opaque (the expression `half(plain)`)",
            "Parts.by_adapted: it is opaque (the expression `described`)",
        ]
    );
    let error = document.decode_to_json(&[0; 9]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unsupported);
    assert_eq!(
        error.to_string(),
        "Parts.hand at byte 5: it is opaque: the schema does not describe Vec<ByHand>"
    );
    assert!(!document.can_read(&document).unwrap_err().is_certain());
}

#[test]
fn an_opaque_part_of_known_size_keeps_its_bytes() {
    #[derive(Encode, Schema)]
    struct Event(#[codec(with = codec::pot::Pot)] bool, u8);

    let (document, bytes) = (COMPACT.schema::<Event>(), codec::encode(&Event(true, 7)).unwrap());
    let json = document.decode_to_json(&bytes).unwrap();
    assert_eq!(json, r#"[{"$opaque":"506f740103"},7]"#);
    assert_eq!(document.encode_from_json(&json), Ok(bytes));
}

#[test]
fn a_hand_written_varint_scheme_is_opaque() {
    struct Bytewise;

    impl VarintScheme for Bytewise {
        const SIZES: &'static [(u128, usize)] = &[(u128::MAX, 1)];

        fn write<W: Writer>(value: u128, writer: &mut W) -> codec::Result<()> {
            writer.write_array([value as u8])
        }

        fn read<'de, R: Reader<'de>>(_: u32, _: bool, reader: &mut R) -> codec::Result<u128> {
            reader.read_array().map(|[byte]| byte.into())
        }
    }

    impl Format for Bytewise {
        const NAME: &'static str = "Bytewise";
        type Varint = Self;
    }

    let parts = Codec::<Bytewise>::new().schema::<(u16, String)>().opaque_parts();
    assert_eq!(parts, ["1: it is opaque (varints of Bytewise)"]);
}

#[test]
fn a_document_has_the_version_and_the_context_of_its_codec() {
    #[derive(Schema)]
    struct Votes {
        #[codec(until = 2)]
        round: u8,
        #[codec(max_len = |most: &usize| *most)]
        signers: Vec<u8>,
    }

    let old = COMPACT.at_version(1).schema::<Votes>();
    assert_eq!(old.decode_to_json(&hex("07 02 0809")).unwrap(), r#"{"round":7,"signers":"0809"}"#);
    let error = COMPACT.with_context(&1usize).schema::<Votes>().decode_to_json(&hex("02 0809"));
    assert_eq!(
        error.unwrap_err().to_string(),
        "Votes.signers at byte 0: 2 elements is over max_len = 1"
    );
}

#[test]
fn explain_labels_the_bytes_as_it_does_for_the_type() {
    #[derive(Decode, Schema)]
    #[codec(magic = b"P")]
    struct Packet {
        #[codec(bits = 3)]
        version: u8,
        #[codec(bits = 13)]
        length: u16,
        name: String,
        flags: Vec<(u8, bool)>,
    }

    let bytes = hex("50 4123 02 6869 02 0701 0802");
    let by_type = COMPACT.explain::<Packet>(&bytes).to_string();
    let by_schema = COMPACT.schema::<Packet>().explain(&bytes).to_string();
    assert_eq!(
        by_schema.lines().skip(1).collect::<Vec<_>>(),
        by_type.lines().skip(1).collect::<Vec<_>>()
    );
    assert!(by_schema.ends_with("^^ Packet.flags[1].1 at byte 10: a bool is 2, not 0 or 1\n"));
}
