//! Borrowed forms on the way in and out, and generated ids.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::num::NonZero;

use codec::key::adapter::Varint;
use codec::key::{self, OwnedKey, Serial, Signed, Unsigned, VarInt};
use codec::{ErrorKind, Key};

#[derive(Key)]
#[key(prefix = 3, prefix_bits = 5)]
struct Row {
    #[key(varint)]
    tenant: u64,
    #[key(desc, nulls = "deny", max_len = 4)]
    name: String,
    tags: Vec<String>,
    blob: Vec<u8>,
    #[key(with = Vec<Varint>)]
    counts: Vec<u16>,
    parent: Option<(i8, Box<str>)>,
}

#[test]
fn a_tuple_of_borrowed_fields_stands_for_a_struct() {
    let row = Row {
        tenant: 300,
        name: "ann".into(),
        tags: vec!["".into(), "x".into()],
        blob: vec![0, 9],
        counts: vec![5],
        parent: Some((-1, "p".into())),
    };
    let bytes = key::encode(&row).unwrap();
    let borrowed = (300, "ann", ["", "x"], b"\0\x09", &row.counts, Some((-1, "p")));
    assert_eq!(key::encode_as::<Row>(&borrowed).unwrap(), bytes);
    let fields = (&row.tenant, &row.name, &row.tags, [&0, &9], vec![5], &row.parent);
    assert_eq!(key::encode_as::<Row>(&fields).unwrap(), bytes);

    let long = (300, "annie", ["", "x"], b"", vec![], &row.parent);
    let error = key::encode_as::<Row>(&long).unwrap_err();
    assert_eq!(
        (error.kind(), error.path().to_string()),
        (ErrorKind::InvalidLength, "Row.name".into())
    );
}

#[test]
fn borrowed_forms_of_standard_types() {
    let mut bytes = vec![7];
    key::append_as::<String>("a", &mut bytes).unwrap();
    key::append_as::<(u16, Reverse<String>)>(&(1, Reverse("a")), &mut bytes).unwrap();
    key::append_as::<Result<[String; 1], Vec<u8>>>(&Ok::<_, &[u8]>(["b"]), &mut bytes).unwrap();
    assert_eq!(bytes, b"\x07a\0\0\x01\x9e\xff\0b\0");
}

#[test]
fn generic_code_can_join_and_split_owned_keys() {
    fn entry<I: OwnedKey, K: OwnedKey>(index: &I, primary: &K) -> (Vec<u8>, K) {
        let bytes = key::encode_as::<(I, K)>(&(index, primary)).unwrap();
        let (_, rest) = key::decode_prefix::<I>(&bytes).unwrap();
        let primary = key::decode(rest).unwrap();
        (bytes, primary)
    }

    assert_eq!(entry(&String::from("a"), &7u8), (b"a\0\x07".to_vec(), 7));
}

#[test]
fn decoding_borrows_where_it_can() {
    #[derive(Key)]
    struct View<'a> {
        plain: Cow<'a, str>,
        escaped: Cow<'a, [u8]>,
        #[key(desc)]
        inverted: Cow<'a, str>,
        lent: &'a str,
    }

    let view: View = key::decode(b"a\0\x01\x01\0\x9e\xffb\0").unwrap();
    assert!(matches!(view.plain, Cow::Borrowed("a")));
    assert!(matches!(view.escaped, Cow::Owned(bytes) if bytes == [1]));
    assert!(matches!(view.inverted, Cow::Owned(text) if text == "a"));
    assert_eq!(view.lent, "b");

    let error = key::decode::<(u8, &str)>(b"\x07\x01\0\0").unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Unsupported, 1));
    assert_eq!(
        key::decode::<Reverse<&str>>(b"\x9e\xff").unwrap_err().kind(),
        ErrorKind::Unsupported
    );
}

#[test]
fn generated_ids_ascend_until_they_overflow() {
    #[derive(Key, Debug, PartialEq)]
    struct Id {
        #[key(varint)]
        number: u8,
    }

    let ids = std::iter::successors(Some(Id::first_value()), |id| id.next_value().ok());
    let keys: Vec<_> = ids.map(|id| key::encode(&id).unwrap()).collect();
    assert_eq!((keys.len(), &keys[0][..]), (256, &[0][..]));
    assert!(keys.is_sorted_by(|a, b| a < b));

    assert_eq!((i8::first_value(), NonZero::<u32>::first_value().get()), (0, 1));
    assert_eq!(NonZero::new(-1i8).unwrap().next_value().unwrap().get(), 1);
    assert_eq!(VarInt(15u8).next_value(), Ok(VarInt(16)));
    assert_eq!(u64::MAX.next_value().unwrap_err().kind(), ErrorKind::InvalidValue);
    assert!(NonZero::<i8>::MAX.next_value().is_err());
    assert!(Unsigned((1 << 124) - 1).next_value().is_err());
    assert!(Signed((1 << 123) - 1).next_value().is_err());
}
