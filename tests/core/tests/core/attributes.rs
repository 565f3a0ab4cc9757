//! Each attribute alone and with others, and the sizes that follow from them.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use codec::adapter::{Delimited, MaxLen, Plain, Unordered, Varint};
use codec::format::{
    BincodeLegacy, BincodeStandard, Borsh, Commonware, Compact, Format, Postcard, Xdr,
};
use codec::{Codec, Decode, Encode, ErrorKind, MaxSize};
use test_support::{hex, in_every_format};

use crate::{check, refusal};

#[test]
fn lengths_are_bounded_both_ways() {
    #[derive(Encode, Decode, Debug, PartialEq)]
    struct Order {
        items: Vec<Item>,
    }
    #[derive(Encode, Decode, Debug, PartialEq)]
    struct Item {
        #[codec(min_len = 1, max_len = 2)]
        name: String,
    }

    let order = |names: &[&str]| Order {
        items: names.iter().map(|&name| Item { name: name.into() }).collect(),
    };
    check(Compact, order(&["a", "é"]), "02 0161 02c3a9");
    for (name, bytes, cause) in [
        ("abc", "03616263", "3 bytes is over max_len = 2"),
        ("", "00", "0 bytes is under min_len = 1"),
    ] {
        let message = format!("Order.items[1].name at byte 3: {cause}");
        assert_eq!(codec::encode(&order(&["a", name])).unwrap_err().to_string(), message);
        assert_eq!(refusal::<Compact, Order>(&format!("02 0161 {bytes}")).to_string(), message);
    }
}

#[test]
fn a_length_is_refused_before_any_element_is_read() {
    #[derive(Decode, Debug)]
    struct Bounded<T>(#[codec(max_len = 2)] T);

    fn refused<T: codec::DecodeOwned + codec::adapter::Length + std::fmt::Debug>(bytes: &str) {
        assert_eq!(refusal::<Compact, Bounded<T>>(bytes).kind(), ErrorKind::InvalidLength);
    }
    refused::<Vec<u32>>("03");
    refused::<Box<[bool]>>("03");
    refused::<Arc<str>>("03");
    refused::<Option<String>>("01 03");
    refused::<std::collections::VecDeque<u8>>("03");
    refused::<HashMap<u8, u8>>("03");
    refused::<std::path::PathBuf>("03");
}

#[test]
fn limits_are_any_constant_expression() {
    trait Halved {
        const HALF: usize;
    }
    impl Halved for u8 {
        const HALF: usize = 1;
    }
    #[derive(Encode, Decode, MaxSize, Debug, PartialEq)]
    struct Limited<T: Halved, const N: usize> {
        #[codec(max_len = N + 1)]
        a: Vec<T>,
        #[codec(max_len = T::HALF * 2, pad = Self::BLOCK)]
        b: String,
        #[codec(max_len = size_of::<u16>())]
        c: Option<Box<str>>,
    }
    impl<T: Halved, const N: usize> Limited<T, N> {
        const BLOCK: usize = 4;
    }

    check(
        Compact,
        Limited::<u8, 1> { a: vec![1, 2], b: "x".into(), c: None },
        "020102 01780000 00",
    );
    assert_eq!(
        refusal::<Compact, Limited<u8, 0>>("02").message().to_string(),
        "2 elements is over max_len = 1"
    );
    assert_eq!(<Limited<u8, 1> as MaxSize>::MAX_SIZE, 3 + 4 + 4);
}

#[test]
fn limits_can_come_from_the_callers_context() {
    #[derive(Clone)]
    struct Committee {
        size: usize,
    }
    #[derive(Encode, Decode, Debug, PartialEq)]
    #[codec(validate = signers_exist)]
    struct Votes {
        #[codec(max_len = |committee: &Committee| committee.size, min_len = |c: &Committee| c.size / 2)]
        signers: Vec<u8>,
    }
    fn signers_exist(votes: &Votes, committee: &Committee) -> Result<(), &'static str> {
        votes
            .signers
            .iter()
            .all(|&signer| usize::from(signer) < committee.size)
            .then_some(())
            .ok_or("no such member")
    }

    let codec = Codec::<Compact>::new().with_context(Arc::new(Committee { size: 2 }));
    assert_eq!(codec.decode(&[2, 0, 1]), Ok(Votes { signers: vec![0, 1] }));
    let kind = |bytes: &[u8]| codec.decode_from_reader::<Votes>(bytes).unwrap_err().kind();
    assert_eq!(
        [kind(&[3]), kind(&[0]), kind(&[1, 2])],
        [ErrorKind::InvalidLength, ErrorKind::InvalidLength, ErrorKind::Validation]
    );

    let three = Votes { signers: vec![0; 3] };
    assert_eq!(codec.encode(&three).unwrap_err().kind(), ErrorKind::InvalidLength);
    assert_eq!(codec::encode(&three).unwrap(), [3, 0, 0, 0]);
    let missing = refusal::<Compact, Votes>("00");
    assert_eq!(missing.kind(), ErrorKind::MissingContext);
    assert!(missing.to_string().contains("Committee"), "{missing}");
}

#[test]
fn encoded_size_is_bounded_both_ways() {
    #[derive(Encode, Decode, MaxSize, Debug, PartialEq)]
    #[codec(max_bytes = 6)]
    struct Packet(u8, #[codec(max_bytes = 3)] String, Vec<u8>);

    check(Compact, Packet(1, "ab".into(), vec![2]), "01 026162 0102");
    assert_eq!(<Packet as MaxSize>::MAX_SIZE, 6);
    let field = "Packet.1 at byte 1: the value needs at least 4 bytes, which is over max_bytes = 3";
    assert_eq!(codec::encode(&Packet(1, "abc".into(), vec![])).unwrap_err().to_string(), field);
    assert_eq!(
        refusal::<Compact, Packet>("01 03616263 00").to_string(),
        field.replace("byte 1", "byte 2")
    );
    assert_eq!(
        codec::encode(&Packet(1, "ab".into(), vec![2, 3])).unwrap_err().kind(),
        ErrorKind::MaxBytes
    );
    assert_eq!(refusal::<Compact, Packet>("01 026162 020203").kind(), ErrorKind::MaxBytes);
}

#[test]
fn a_field_or_type_can_pin_its_format() {
    #[derive(Encode, Decode, MaxSize, Debug, PartialEq)]
    #[codec(format = Postcard)]
    struct Pinned<T>(T, #[codec(xdr)] u8);
    #[derive(Encode, Decode, MaxSize, Debug, PartialEq)]
    struct Mixed(u16, #[codec(format = Commonware)] u16, Pinned<u32>);

    check(Compact, Mixed(1, 2, Pinned(3, 4)), "0100 0002 03 00000004");
    check(Xdr, Mixed(1, 2, Pinned(3, 4)), "00000001 0002 03 00000004");
    assert_eq!(<Mixed as MaxSize<Xdr>>::MAX_SIZE, 4 + 2 + 5 + 4);
}

#[test]
fn padding_is_written_and_checked() {
    #[derive(Encode, Decode, MaxSize, Debug, PartialEq)]
    #[codec(pad = 8)]
    struct Block(u8, #[codec(pad = 3, max_len = 4)] String);

    check(Compact, Block(1, "a".into()), "01 016100 00000000");
    check(Compact, Block(1, "ab".into()), "01 026162 00000000");
    assert_eq!(<Block as MaxSize>::MAX_SIZE, 8);
    for (bytes, offset) in [("01 016109 00000000", 3), ("01 016100 00000900", 6)] {
        let error = refusal::<Compact, Block>(bytes);
        assert_eq!((error.kind(), error.offset()), (ErrorKind::InvalidPadding, offset));
    }
}

#[test]
fn varints_use_the_formats_scheme() {
    #[derive(Encode, Decode, MaxSize, Debug, PartialEq)]
    struct Small<T>(#[codec(varint)] T);

    check(Compact, (Small(300u32), Small(-2i8), Small(255u8)), "ac02 03 ff01");
    check(Borsh, Small(300u64), "ac02");
    check(BincodeLegacy, Small(300u64), "fb2c01");
    check(Xdr, Small(300u64), "ac020000");
    assert_eq!(refusal::<Compact, Small<u8>>("8002").kind(), ErrorKind::InvalidValue);
    assert_eq!(refusal::<BincodeLegacy, Small<u8>>("fb0001").kind(), ErrorKind::InvalidValue);
}

#[test]
fn adapters_nest() {
    #[derive(Encode, Decode, MaxSize, Debug, PartialEq)]
    struct Nested {
        #[codec(with = Vec<Option<Varint>>, max_len = 2)]
        list: Vec<Option<u32>>,
        #[codec(with = BTreeMap<MaxLen<3>, (Plain, [Varint; 1])>, max_len = 1)]
        map: BTreeMap<String, (bool, [i64; 1])>,
        #[codec(with = Delimited<Box<Varint>>)]
        boxed: Box<u16>,
    }

    let nested = Nested {
        list: vec![Some(1), None],
        map: [("k".into(), (true, [-1]))].into(),
        boxed: Box::new(128),
    };
    check(Compact, nested, "02 0101 00  01 016b 01 01  02 8001");
    assert_eq!(<Nested as MaxSize>::MAX_SIZE, (1 + 2 * 6) + (1 + 4 + 11) + 4);
}

#[test]
fn a_long_delimited_value_moves_aside_for_its_length() {
    #[derive(Encode, Decode, Debug, PartialEq)]
    struct Framed(#[codec(with = Delimited)] String);

    fn as_bytes_of_bytes<F: Format>(len: usize) {
        let (codec, text): (_, String) =
            (Codec::<F>::new(), ('a'..='z').cycle().take(len).collect());
        let expected = codec.encode(&codec.encode(&text).unwrap()).unwrap();
        test_support::assert_bytes::<F, _>(&Framed(text), &expected);
    }
    for len in [0, 126, 127, 249, 250, 20_000, 70_000] {
        in_every_format!(as_bytes_of_bytes(len));
    }
}

#[test]
fn keys_without_an_order_are_sorted_by_their_bytes() {
    #[derive(Encode, Decode, Debug, PartialEq, Eq, Hash)]
    struct Id(u16);
    #[derive(Encode, Decode, Debug, PartialEq)]
    struct Index(
        #[codec(with = Unordered)] HashMap<Id, u8>,
        #[codec(with = Unordered)] HashSet<Id>,
    );

    check(
        Compact,
        Index([(Id(1), 7), (Id(256), 8)].into(), [Id(3)].into()),
        "02 000108 010007 01 0300",
    );
    assert_eq!(refusal::<Compact, Index>("02 010007 000108 00").kind(), ErrorKind::NonCanonical);
    assert_eq!(refusal::<Postcard, Index>("00 02 03 03").kind(), ErrorKind::InvalidValue);
}

#[test]
fn skipped_fields_take_their_default() {
    #[derive(Encode, Decode, MaxSize, Debug, PartialEq)]
    struct Cached(#[codec(skip)] String, u16, #[codec(skip, default = 7)] u8);

    check(Postcard, Cached(String::new(), 1, 7), "01");
    assert_eq!(<Cached as MaxSize<Postcard>>::MAX_SIZE, 3);
}

#[test]
fn chosen_tags_hold_in_every_format() {
    const PING: u32 = 0x10;
    #[derive(Encode, Decode, MaxSize, Debug, PartialEq)]
    enum Chosen {
        #[codec(tag = PING)]
        Ping,
        Second,
        #[codec(tag = b'x')]
        Data(u8),
    }
    #[derive(Encode, Decode, MaxSize, Debug, PartialEq)]
    #[codec(tag_type = i16, use_discriminant)]
    enum Wide {
        Low = -2,
        High = 0x1234,
    }

    check(Borsh, [Chosen::Ping, Chosen::Second, Chosen::Data(1)], "10 01 7801");
    check(Xdr, Chosen::Ping, "00000010");
    check(Borsh, [Wide::Low, Wide::High], "feff 3412");
    check(Commonware, [Wide::Low, Wide::High], "fffe 1234");
    check(Xdr, Wide::Low, "fffffffe");
    check(Postcard, Wide::Low, "03");
    assert_eq!(<Wide as Decode<Borsh>>::SIZE.fixed(), Some(2));
}

#[test]
fn validation_runs_after_decoding() {
    #[derive(Encode, Decode, Debug, PartialEq)]
    #[codec(validate = Self::is_ordered)]
    struct Span(u8, u8);
    impl Span {
        fn is_ordered(&self) -> Result<(), String> {
            if self.0 <= self.1 { Ok(()) } else { Err(format!("{} is after {}", self.0, self.1)) }
        }
    }

    check(Compact, vec![Span(1, 2)], "01 0102");
    assert_eq!(
        refusal::<Compact, Vec<Span>>("02 0102 0403").to_string(),
        "[1] at byte 3: 4 is after 3"
    );
    assert_eq!(refusal::<Compact, Span>("0403").to_string(), "Span at byte 0: 4 is after 3");
}

#[test]
fn the_maximum_size_is_that_of_the_largest_value() {
    #[derive(Encode, MaxSize)]
    enum Largest<'a> {
        #[expect(dead_code)]
        Small(u8),
        Large {
            numbers: (u16, i32, u64, i128, f64, bool, char),
            #[codec(max_len = 300)]
            text: &'a str,
            #[codec(max_len = 5)]
            bytes: Vec<u8>,
            #[codec(max_len = 2)]
            list: Option<Vec<[u8; 3]>>,
            address: std::net::SocketAddr,
            result: Result<u8, std::time::Duration>,
        },
    }

    fn is_reached<F: Format>(value: &Largest) {
        assert_eq!(
            Codec::<F>::new().encoded_len(value),
            Ok(<Largest as MaxSize<F>>::MAX_SIZE),
            "{}",
            F::NAME
        );
    }
    let text = "x".repeat(300);
    let largest = Largest::Large {
        numbers: (u16::MAX, i32::MIN, u64::MAX, i128::MIN, 0.0, true, char::MAX),
        text: &text,
        bytes: vec![0; 5],
        list: Some(vec![[0; 3]; 2]),
        address: "[::1]:65535".parse().unwrap(),
        result: Err(std::time::Duration::MAX),
    };
    in_every_format!(is_reached(&largest));

    let mut buffer = [0; <u16 as MaxSize<BincodeStandard>>::MAX_SIZE];
    Codec::<BincodeStandard>::new().encode_to_slice(&u16::MAX, &mut buffer).unwrap();
    assert_eq!(buffer[..], hex("fb ffff"));
}
