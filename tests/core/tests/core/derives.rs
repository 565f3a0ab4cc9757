//! Every shape of struct and enum derives, whatever the user names things.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};
use std::marker::PhantomData;

use codec::format::{BincodeLegacy, BincodeStandard, Borsh, Commonware, Compact, Postcard, Xdr};
use codec::{Decode, Encode, ErrorKind, MaxSize};

use crate::{check, refusal};

struct NoCodec;

#[test]
fn structs_of_every_shape() {
    #[derive(Encode, Decode, MaxSize, Debug, PartialEq)]
    struct Unit;
    #[derive(Encode, Decode, MaxSize, Debug, PartialEq)]
    struct Tuple(u8, u16);
    #[derive(Encode, Decode, MaxSize, Debug, PartialEq)]
    struct Empty {}
    #[derive(Encode, Decode, MaxSize, Debug, PartialEq)]
    struct Keywords {
        r#type: u8,
        r#fn: bool,
    }

    check(Compact, (Unit, Empty {}), "");
    check(Compact, Tuple(1, 2), "01 0200");
    check(Compact, Keywords { r#type: 7, r#fn: true }, "07 01");
    assert_eq!(refusal::<Compact, Keywords>("07 02").path(), "Keywords.fn");
}

#[test]
fn names_that_a_derive_might_use() {
    #[derive(Encode, Decode, MaxSize, Debug, PartialEq)]
    struct Config<D, E, F, R, W>(D, E, F, R, W);
    #[derive(Encode, Decode, Debug, PartialEq)]
    struct S {
        rest: u8,
        n: u8,
        reader: u8,
        writer: u8,
        error: String,
    }
    #[derive(Encode, Decode, Debug, PartialEq)]
    enum Nosy<'de, '__de, __CodecF, __CodecR> {
        Variant { __codec_reader: &'de str, __codec_0: &'__de str, tag: __CodecF, value: __CodecR },
    }

    check(Compact, Config(1u8, 2u8, 3u8, 4u8, 5u8), "01 02 03 04 05");
    check(
        Compact,
        S { rest: 1, n: 2, reader: 3, writer: 4, error: String::new() },
        "01 02 03 04 00",
    );
    let nosy = Nosy::Variant { __codec_reader: "a", __codec_0: "b", tag: 1u8, value: 2u8 };
    assert_eq!(codec::encode(&nosy).unwrap(), b"\0\x01a\x01b\x01\x02");
    assert_eq!(codec::decode(b"\0\x01a\x01b\x01\x02"), Ok(nosy));
}

#[allow(dead_code, non_camel_case_types, non_upper_case_globals)]
mod hostile {
    #![no_implicit_prelude]

    struct Ok;
    struct Err;
    struct Some;
    struct Result;
    struct Default;
    struct usize;
    struct i128;
    struct str;
    mod core {}
    mod codec {}
    const reader: () = ();
    const writer: () = ();
    const value: () = ();
    const error: () = ();

    #[derive(
        ::codec::Encode,
        ::codec::Decode,
        ::codec::MaxSize,
        ::core::fmt::Debug,
        ::core::cmp::PartialEq,
    )]
    #[codec(pad = 4, tag_type = u8)]
    pub enum Message {
        Ok(Pair, #[codec(skip)] u8),
        #[codec(tag = 9)]
        Err,
    }

    #[derive(
        ::codec::Encode,
        ::codec::Decode,
        ::codec::MaxSize,
        ::core::fmt::Debug,
        ::core::cmp::PartialEq,
    )]
    pub struct Pair(pub [u8; 1], pub u8);
}

#[test]
fn a_scope_that_shadows_the_prelude() {
    check(Compact, hostile::Message::Ok(hostile::Pair([1], 2), 0), "00 01 02 00");
    check(Compact, hostile::Message::Err, "09 000000");
}

#[test]
fn a_renamed_crate() {
    mod reexport {
        pub use codec as wire;
    }
    #[derive(Encode, Decode, MaxSize, Debug, PartialEq)]
    #[codec(crate = reexport::wire)]
    struct Renamed(#[codec(varint)] u32);

    check(Compact, Renamed(1), "01");
}

#[test]
fn types_that_a_macro_spells() {
    macro_rules! list {
        ($element:ty) => { Vec<$element> };
    }
    macro_rules! define {
        ($name:ident, $field:ident: $type:ty, $limit:expr) => {
            #[derive(Encode, Decode, Debug, PartialEq)]
            struct $name {
                #[codec(max_len = $limit)]
                $field: $type,
                packed: u8,
            }
        };
    }
    define!(Made, text: Cow<'static, str>, 1 + 1);
    #[derive(Encode, Decode)]
    struct Listed<T>(list!(T));

    check(Compact, Made { text: "ab".into(), packed: 1 }, "02 6162 01");
    assert_eq!(codec::decode::<Listed<u8>>(&[1, 7]).unwrap().0, [7]);
}

#[test]
fn generics_keep_the_users_bounds_and_drop_defaults() {
    #[derive(Encode, Decode, MaxSize, Debug, PartialEq)]
    struct W<T: Clone = u8, const N: usize = 2>([T; N])
    where
        T: Copy;

    check(Compact, W([1u8, 2]), "01 02");
    assert_eq!(<W<u32, 3> as MaxSize>::MAX_SIZE, 12);
}

#[test]
fn only_what_is_encoded_is_bounded() {
    #[derive(Encode, Decode)]
    struct Item<T: Iterator>(T::Item, Vec<<T as Iterator>::Item>);
    #[derive(Encode, Decode, MaxSize)]
    struct Id<'a, T, U>(u8, PhantomData<&'a T>, #[codec(skip)] Option<U>);
    #[derive(Encode, Decode, Debug, PartialEq)]
    struct Maps<K: Eq + std::hash::Hash, V, S: std::hash::BuildHasher>(
        HashMap<K, V, S>,
        BTreeMap<V, K>,
    );

    assert_eq!(codec::encode(&Item::<std::str::Bytes>(1, vec![2])).unwrap(), [1, 1, 2]);
    assert_eq!(codec::decode::<Item<std::str::Bytes>>(&[1, 1, 2]).unwrap().1, [2]);
    let id: Id<'static, NoCodec, NoCodec> = codec::decode(&Vec::from([5])).unwrap();
    assert!(id.0 == 5 && id.2.is_none());
    let maps: Maps<u8, i8, std::hash::RandomState> = codec::decode(&[1, 2, 3, 0]).unwrap();
    assert_eq!(codec::encode(&maps).unwrap(), [1, 2, 3, 0]);
}

#[test]
fn bounds_can_be_overridden() {
    trait Schema {
        type Id;
    }
    impl Schema for NoCodec {
        type Id = u16;
    }
    #[derive(Encode, Decode, MaxSize)]
    struct Inner<S: Schema>(S::Id);
    #[derive(Encode, Decode, MaxSize)]
    #[codec(bound(S::Id: Encode + Decode + MaxSize))]
    struct Together<S: Schema>(Inner<S>);
    #[derive(Encode, Decode)]
    #[codec(bound(encode(Together<S>: Encode<_>), decode(Together<S>: Decode<'_, _>)))]
    struct Apart<S: Schema>(Together<S>);

    let apart: Apart<NoCodec> = codec::decode(&[1, 2]).unwrap();
    assert_eq!(apart.0.0.0, 0x201);
    assert_eq!(codec::encode(&apart).unwrap(), [1, 2]);
    assert_eq!(<Together<NoCodec> as MaxSize>::MAX_SIZE, 2);
}

#[test]
fn recursive_types_need_no_attribute() {
    #[derive(Encode, Decode, Debug, PartialEq)]
    enum T {
        Leaf,
        Node(Vec<T>),
    }
    #[derive(Encode, Decode, Debug, PartialEq)]
    struct List<V>(V, Option<Box<Self>>);
    #[derive(Encode, Decode, Debug, PartialEq)]
    struct Ping<V>(#[codec(max_len = 2)] Vec<Pong<V>>);
    #[derive(Encode, Decode, Debug, PartialEq)]
    struct Pong<V>(V, BTreeMap<u8, Ping<V>>);

    check(Compact, T::Node(vec![T::Leaf, T::Node(vec![])]), "01 02 00 01 00");
    check(Compact, List(1u8, Some(Box::new(List(2, None)))), "01 01 02 00");
    check(Compact, Ping(vec![Pong(7u8, [(1, Ping(vec![]))].into())]), "01 07 01 01 00");
}

#[test]
fn packed_structs_have_the_bytes_of_unpacked_ones() {
    #[derive(Encode, Decode, MaxSize, Clone, Copy, Debug, PartialEq)]
    #[repr(C, packed)]
    struct P(u8, u32);
    #[derive(Encode, Decode, Clone, Copy)]
    #[repr(packed(2), C)]
    struct Generic<T>(bool, T, #[codec(varint)] u64);

    check(Compact, P(1, 2), "01 02000000");
    check(Compact, vec![P(1, 2), P(3, 4)], "02 01 02000000 03 04000000");
    check(Xdr, P(1, 2), "00000001 00000002");
    assert_eq!(codec::encode(&Generic(true, 2u16, 3)).unwrap(), [1, 2, 0, 3]);
}

#[test]
fn an_unsized_struct_encodes() {
    #[derive(Encode)]
    struct Tail<T: ?Sized>(u8, T);

    let tail: &Tail<[u8]> = &Tail(1, [2, 3]);
    assert_eq!(codec::encode(tail).unwrap(), [1, 2, 2, 3]);
}

#[test]
fn text_and_bytes_are_borrowed() {
    #[derive(Encode, Decode)]
    struct View<'a, 'b> {
        text: &'a str,
        bytes: &'b [u8],
        array: &'a [u8; 1],
        cow_text: Cow<'a, str>,
        cow_bytes: Option<Cow<'b, [u8]>>,
        numbers: Cow<'a, [u16]>,
    }

    let input = b"\x01a\x01bc\x01d\x01\x01e\x01\x07\0";
    let view: View = codec::decode(input).unwrap();
    let (Cow::Borrowed(cow_text), Some(Cow::Borrowed(cow_bytes))) =
        (&view.cow_text, &view.cow_bytes)
    else {
        panic!("a Cow was copied");
    };
    let parts = [
        view.text.as_ptr(),
        view.bytes.as_ptr(),
        view.array.as_ptr(),
        cow_text.as_ptr(),
        cow_bytes.as_ptr(),
    ];
    assert_eq!(parts, [1, 3, 4, 6, 9].map(|at| input[at..].as_ptr()));
    assert_eq!(*view.numbers, [7]);
    assert_eq!(codec::encode(&view).unwrap(), input);
}

#[test]
fn a_static_cow_decodes_from_any_input() {
    type Hidden = Cow<'static, str>;
    #[derive(Encode, Decode, Debug, PartialEq)]
    struct Owner {
        name: Cow<'static, str>,
        nested: Vec<Option<(u8, Cow<'static, [u8]>)>>,
        map: HashMap<Cow<'static, str>, [Cow<'static, str>; 1]>,
        #[codec(with = codec::adapter::Owned)]
        hidden: Hidden,
    }

    let owner = Owner {
        name: "a".into(),
        nested: vec![Some((1, b"b".into()))],
        map: [("c".into(), ["d".into()])].into(),
        hidden: "e".into(),
    };
    check(Compact, owner, "0161 01 01 01 0162 01 0163 0164 0165");
}

#[test]
fn each_format_takes_its_own_tag() {
    #[derive(Encode, Decode, MaxSize, Clone, Copy, Debug, PartialEq)]
    enum E {
        A = -1,
        B,
        C = Self::FAR,
        D,
    }
    impl E {
        const FAR: isize = 100 * 3;
    }

    check(BincodeStandard, E::A, "00");
    check(Xdr, E::A, "ffffffff");
    check(Xdr, [E::B, E::C, E::D], "00000000 0000012c 0000012d");
    check(Compact, [E::A, E::B, E::D], "ffffffffffffffffff01 00 ad02");
    check(BincodeLegacy, E::D, "03000000");
    check(Borsh, E::D, "03");
    check(Postcard, E::D, "03");
    check(Commonware, E::D, "03");
    assert_eq!(<E as MaxSize<Compact>>::MAX_SIZE, 10);
    assert_eq!(refusal::<Xdr, E>("fffffffe").to_string(), "E at byte 0: no variant has the tag -2");
}

#[test]
fn variants_with_fields_have_discriminants_too() {
    #[derive(Encode, Decode, Debug, PartialEq)]
    #[repr(u8)]
    enum Op<T> {
        Load(T) = b'L',
        Next { by: u8 },
        Halt = !0,
    }

    check(Compact, [Op::Load(1u8), Op::Next { by: 2 }, Op::Halt], "4c01 4d02 ff01");
    check(Borsh, [Op::Load(1u8), Op::Next { by: 2 }, Op::Halt], "0001 0102 02");
}

#[test]
fn a_skipped_variant_shifts_no_other() {
    #[derive(Encode, Decode, MaxSize, Debug, PartialEq)]
    enum Letter {
        A,
        #[codec(skip)]
        B(std::thread::ThreadId),
        C,
        D(u8),
    }

    check(Postcard, [Letter::A, Letter::C, Letter::D(9)], "00 02 0309");
    check(Compact, Letter::C, "02");
    assert_eq!(refusal::<Postcard, Letter>("01").kind(), ErrorKind::InvalidTag);
    let error = codec::encode(&Letter::B(std::thread::current().id())).unwrap_err();
    assert_eq!(error.to_string(), "Letter::B at byte 0: a variant with `skip` cannot be encoded");
}

#[test]
fn an_enum_without_variants_never_decodes() {
    #[derive(Encode, Decode, MaxSize, Debug, PartialEq)]
    enum Never {}

    assert_eq!(refusal::<Compact, Never>("00").kind(), ErrorKind::InvalidTag);
    check(Compact, None::<Never>, "00");
}
