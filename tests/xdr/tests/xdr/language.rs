//! What each construct of a `.x` file becomes, and its bytes.

use codec::xdr::Quadruple;
use xdr_tests::language::*;
use xdr_tests::{names, outside};

use crate::{XDR, check, refusal, words};

#[test]
fn constants_have_a_type_that_holds_them() {
    assert_eq!((BIGGEST, MODE, BELOW, FAR_BELOW), (u64::MAX, 0o755_u32, -5_i32, -1_i64 << 32));
    assert_eq!((GREETING, RAW), ("hi\t\"you\"", &b"\xe9"[..]));
    assert_eq!((FORWARD, LAST_PROCEDURE, WORDS, FROM_C), (17, 1, 2_usize, 3_usize));
}

#[test]
fn macros_and_conditionals_shape_the_wire() {
    let value = Macros { x_a: 1, x_b: -1, sized: [7, 8], second: true, first: 5, counted: vec![9] };
    check(value, "0 1 ffffffff ffffffff 07080000 1 5 1 9");
}

#[test]
fn every_spelling_of_a_number_has_its_width() {
    let k = Quadruple(1u128.to_be_bytes());
    let value = Spellings { a: 1, b: 2, c: -3, d: 4, e: 5, f: -6, g: 7, h: 8, i: 9, j: 10, k };
    check(value, "1 2 fffffffd 0 4 5 fffffffa 0 7 8 0 9 a 0 0 0 1");
    check::<Int32T>(1, "0 1");
}

#[test]
fn typedefs_keep_their_bounds_and_widths() {
    check(ByteTriple([1, 2, 3]), "1 2 3");
    check(ShortBytes(vec![1, 2]), "2 01020000");
    let message = "ShortBytes.0 at byte 0: 3 elements is over max_len = 2";
    assert_eq!(refusal::<ShortBytes>("3 01020300"), message);
    assert_eq!(XDR.encode(&ShortBytes(vec![1, 2, 3])).unwrap_err().to_string(), message);
    check(Empty {}, "");
    check(Tagless { none: [], by_member: [1, 2] }, "01020000");
}

#[test]
fn enums_count_as_in_c() {
    check([Color::Red, Color::Green, Color::Blue, Color::LIME], "0 2 3 2");
    check((High::Bit, Mixed::Minus, Mixed::All), "80000000 fffffffe ffffffff");
    assert_eq!(refusal::<Color>("1"), "Color at byte 0: no variant has the tag 1");
}

#[test]
fn shared_and_default_arms_keep_the_discriminant() {
    check(Shared::Red("a".into()), "0 1 61000000");
    check(Shared::Lime("a".into()), "2 1 61000000");
    check(Shared::Default(Color::Blue, vec![9]), "3 1 09000000");
    assert!(refusal::<Shared>("3 2 09090000").ends_with("is over max_len = 1"));
    assert!(refusal::<Shared>("1 0").ends_with("no variant has the tag 1"));
    let error = XDR.encode(&Shared::Default(Color::Red, vec![])).unwrap_err();
    assert!(error.to_string().ends_with("holds the tag of another variant"));

    let by_number = [ByNumber::Minus1, ByNumber::V7(1), ByNumber::ColorBlue(true), ByNumber::Later];
    check(by_number, "ffffffff 7 1 3 1 11");
    check(ByNumber::Default(-9), "fffffff7");
    check([ByHigh::Bit, ByHigh::Default(High::Low, 4)], "80000000 1 4");
    check([ByFlag::True(4), ByFlag::Default(false)], "1 4 0");
    check(OnlyDefault::Default(u32::MAX, 4), "ffffffff 4");
    check(Closed::On, "1");
    assert_eq!(refusal::<Closed>("0"), "Closed at byte 0: no variant has the tag 0");
}

#[test]
fn anonymous_types_are_named_for_their_place() {
    let ext = OuterInnerExt::V1(OuterInnerExtOne { x: 5 });
    check(Outer { inner: vec![OuterInner { ext }] }, "1 1 5");
}

#[test]
fn recursive_types_are_boxed_and_their_depth_is_limited() {
    let leaf = Tree { left: None, value: 1, right: None };
    check(Tree { left: Some(leaf.into()), value: 2, right: None }, "1 0 1 0 2 0");
    check(Term::V1(Sum { operands: [Term::V0(4), Term::V0(5)] }.into()), "1 0 4 0 5");
    check(Forest(vec![Forest(vec![])]), "1 0");
    check(Chain(Some(Chain(None).into())), "1 0");
    check(Ping { pong: Some(Pong { ping: None }.into()) }, "1 0");
    let error = XDR.decode::<Tree>(&words("1").repeat(100_000)).unwrap_err();
    assert_eq!(error.kind(), codec::ErrorKind::MaxDepth);
}

#[test]
fn names_that_rust_has_taken_or_that_collide() {
    use names::{ByPronoun, Filter, Pronoun};

    let keywords: names::Keywords = XDR.decode(&words("1 2 3 4 5 6 7 8 9 a b c")).unwrap();
    let names::Keywords { r#type, self_, self_2, r#gen, x, x_1st, foo_bar, foo_bar_2, .. } =
        keywords;
    assert_eq!(
        [r#type, self_, self_2, r#gen, x, x_1st, foo_bar, foo_bar_2],
        [1, 4, 5, 7, 9, 10, 11, 12]
    );
    assert_eq!((names::A_2, names::FATTR_SIZE, names::FATTR_SIZE_2), (1, 2, 3));
    check::<(names::FattrSize, names::FattrSize2)>((1, 2), "1 0 2");
    check((Filter::Filter16Bit, Pronoun::Self_, Pronoun::Default2), "1 0 2");
    check([ByPronoun::Default, ByPronoun::Default2(Pronoun::Other)], "1 3");
    check(names::Option { some: Some(3) }, "1 3");
    assert_eq!((names::RpcV1::CLONE.number(), names::CodecV1::P_CLONE.number()), (1, 9));
}

#[test]
fn the_builder_supplies_constants_types_and_derives() {
    use outside::{Label, Record, Uuid, Version};

    let tags = vec![Label::KindNamed("a".into()), Label::KindNamed(b"\xe9".into())];
    let record = Record { id: Uuid([0; 16]), age: 1, tags };
    let json = serde_json::to_string(&record.tags).unwrap();
    assert_eq!(json, r#"[{"KindNamed":"a"},{"KindNamed":[233]}]"#);
    assert_eq!(serde_json::from_str::<Vec<Label>>(&json).unwrap(), record.tags);
    check(record, "0 0 0 0 0 1 2 10 1 61000000 10 1 e9000000");
    assert!(refusal::<Record>("0 0 0 0 0 1 3").ends_with("3 elements is over max_len = 2"));
    assert!(Version { major: 1, minor: 9 } < Version { major: 2, minor: 0 });
}

#[test]
fn the_crate_may_be_renamed() {
    check(xdr_renamed::Paint::Default(xdr_renamed::Shade::Bright, 7), "10 7");
}
