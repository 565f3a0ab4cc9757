//! Values as JSON: serde's shape, and the cases that it has no room for.

use std::collections::{BTreeMap, BTreeSet};

use codec::format::{Borsh, Compact};
use codec::xdr::ByteString;
use codec::{Codec, Encode, Schema};
use serde::Serialize;

const COMPACT: Codec = Codec::new();

/// `value` is `json`, both ways.
#[track_caller]
fn assert_json<T: Encode + Schema>(value: T, json: &str) {
    let (document, bytes) = (COMPACT.schema::<T>(), codec::encode(&value).unwrap());
    assert_eq!(document.decode_to_json(&bytes).unwrap(), json);
    assert_eq!(document.encode_from_json(json), Ok(bytes));
    serde_json::from_str::<serde::de::IgnoredAny>(json).unwrap();
}

#[track_caller]
fn refusal<T: Schema>(json: &str) -> String {
    COMPACT.schema::<T>().encode_from_json(json).unwrap_err().to_string()
}

#[derive(Encode, Schema, Serialize, PartialEq, Eq, PartialOrd, Ord)]
enum Shape {
    Dot,
    Circle(u16),
    Line(i8, i8),
    Box { width: u32, label: Option<String> },
}

#[derive(Encode, Schema, Serialize, PartialEq, Eq, PartialOrd, Ord)]
struct Id(u32);

#[test]
fn the_shape_is_that_of_serde_json() {
    #[derive(Encode, Schema, Serialize)]
    struct Nothing;

    #[derive(Encode, Schema, Serialize)]
    struct Drawing {
        shapes: Vec<Shape>,
        by_id: BTreeMap<Id, (bool, char, Nothing)>,
        r#type: Result<f32, ()>,
        pause: std::ops::Range<u8>,
    }

    let shapes = vec![
        Shape::Dot,
        Shape::Circle(1),
        Shape::Line(-1, 1),
        Shape::Box { width: 2, label: None },
    ];
    let drawing = Drawing {
        shapes,
        by_id: [(Id(7), (true, '"', Nothing))].into(),
        r#type: Ok(0.1),
        pause: 1..2,
    };
    let json = serde_json::to_string(&drawing).unwrap();
    assert_json(drawing, &json);
}

#[test]
fn wide_integers_are_strings_and_are_read_in_either_form() {
    let (low, high) = (i128::MIN.to_string(), u128::MAX.to_string());
    assert_json(
        (u32::MAX, 1u64, i128::MIN, u128::MAX),
        &format!(r#"[4294967295,"1","{low}","{high}"]"#),
    );
    let bare =
        COMPACT.schema::<(i128, u128, u8)>().encode_from_json(&format!(r#"[{low},{high},"7"]"#));
    assert_eq!(bare, codec::encode(&(i128::MIN, u128::MAX, 7u8)));
}

#[test]
fn every_float_keeps_its_bits() {
    let nans = [f32::NAN, f32::from_bits(0x7f80_0001), f32::from_bits(0xffc0_0000)];
    assert_json(nans, r#"["NaN","NaN:7f800001","NaN:ffc00000"]"#);
    assert_json(
        [-0.0, f64::INFINITY, f64::NEG_INFINITY, 5e-324, 1e300],
        r#"[-0.0,"inf","-inf",5e-324,1e300]"#,
    );
    let (document, mut rng) = (COMPACT.schema::<(f32, f64)>(), fastrand::Rng::with_seed(1));
    for _ in 0..5000 {
        let bytes = &rng.u128(..).to_le_bytes()[..12];
        assert_eq!(
            document.encode_from_json(&document.decode_to_json(bytes).unwrap()).unwrap(),
            bytes
        );
    }
    let error = Codec::<Borsh>::new().schema::<f32>().encode_from_json("\"NaN\"").unwrap_err();
    assert_eq!(error.to_string(), "at byte 0: the format does not allow NaN");
}

#[test]
fn a_some_that_would_look_like_none_is_wrapped() {
    let nested = [None, Some(None), Some(Some(None)), Some(Some(Some(1u8)))];
    assert_json(nested, r#"[null,{"$some":null},{"$some":{"$some":null}},1]"#);
    let map = |key: &str| Some(BTreeMap::from([(key.to_owned(), 1u8)]));
    assert_json([map("$some"), map("$something")], r#"[{"$some":{"$some":1}},{"$something":1}]"#);
}

#[test]
fn a_map_is_an_object_only_if_its_keys_can_be_text() {
    assert_json(BTreeMap::from([(false, 1u8), (true, 2)]), r#"{"false":1,"true":2}"#);
    assert_json(BTreeMap::from([([0xabu8], 1u8)]), r#"{"ab":1}"#);
    assert_json(BTreeMap::from([((1u8, 2u8), 3u8)]), "[[[1,2],3]]");
    assert_json(
        BTreeMap::from([(Shape::Dot, ()), (Shape::Circle(1), ())]),
        r#"[["Dot",null],[{"Circle":1},null]]"#,
    );
}

#[test]
fn keys_are_sorted_for_a_canonical_format_and_never_repeated() {
    let sorted = codec::encode(&BTreeMap::from([(-2i16, 3u8), (9, 2), (256, 1)]));
    assert_eq!(
        COMPACT.schema::<BTreeMap<i16, u8>>().encode_from_json(r#"{"256":1,"9":2,"-2":3}"#),
        sorted
    );
    assert_eq!(refusal::<BTreeSet<Id>>("[2, 1, 2]"), "[2] at byte 7: the key is repeated");
    let unsorted = [2, 9, 7];
    assert!(COMPACT.schema::<BTreeSet<u8>>().decode_to_json(&unsorted).is_err());
    assert_eq!(
        COMPACT.lenient_order().schema::<BTreeSet<u8>>().decode_to_json(&unsorted).unwrap(),
        "[9,7]"
    );
}

#[test]
fn text_is_fit_for_a_terminal_and_need_not_be_utf8() {
    assert_json("\x1b[2J\x7f\u{9b}\u{202e}\n\\é😀", r#""\u001b[2J\u007f\u009b\u202e\n\\é😀""#);
    assert_json(
        [ByteString::from("a"), ByteString::from(&b"a\xff"[..])],
        r#"["a",{"$hex":"61ff"}]"#,
    );
    let escaped =
        COMPACT.schema::<(String, Vec<u8>)>().encode_from_json(r#"["\ud83d\ude00\/", "aB"]"#);
    assert_eq!(escaped, codec::encode(&("😀/", vec![0xabu8])));
}

#[test]
fn what_other_versions_have_or_lack_comes_back() {
    #[derive(Schema)]
    #[codec(extensible)]
    struct User {
        id: u8,
        #[codec(default)]
        quota: u8,
    }

    #[derive(Schema)]
    #[codec(extensible)]
    enum Event {
        Start,
        Joined(User),
        #[codec(other)]
        Other,
    }

    let document = Codec::<Compact>::new().schema::<Event>();
    for (bytes, json) in [
        (&[0, 0][..], r#""Start""#),
        (&[0, 1, 0xaa], r#"{"Start":{"$unknown":"aa"}}"#),
        (&[1, 2, 1, 7], r#"{"Joined":{"id":7}}"#),
        (&[1, 4, 3, 7, 8, 0xaa], r#"{"Joined":{"id":7,"quota":8,"$unknown":"aa"}}"#),
        (&[1, 3, 1, 7, 0xaa], r#"{"Joined":{"$fields":[{"id":7}],"$unknown":"aa"}}"#),
        (&[9, 1, 0xaa], r#"{"Other":{"$tag":9,"$unknown":"aa"}}"#),
    ] {
        assert_eq!(document.decode_to_json(bytes).unwrap(), json);
        assert_eq!(document.encode_from_json(json).unwrap(), bytes);
    }
    assert_eq!(
        refusal::<User>(r#"{"id":7,"$unknown":"aa"}"#),
        "User at byte 0: the field `quota` is missing"
    );
}

#[test]
fn keys_may_come_in_any_order_and_an_option_may_be_left_out() {
    let document = COMPACT.schema::<Shape>();
    let labelled = codec::encode(&Shape::Box { width: 2, label: Some("}".into()) });
    assert_eq!(
        document.encode_from_json(" { \"Box\" : { \"label\" : \"}\" ,\r\n\"w\\u0069dth\" : 2 } } "),
        labelled
    );
    assert_eq!(
        document.encode_from_json(r#"{"Box":{"width":2}}"#),
        codec::encode(&Shape::Box { width: 2, label: None })
    );
}

#[test]
fn a_field_with_len_of_is_corrected_at_any_depth() {
    #[derive(Encode, Schema)]
    struct Chunk {
        #[codec(len_of = inner, varint)]
        size: u32,
        #[codec(len_of = name)]
        letters: u8,
        #[codec(count = letters)]
        name: String,
        #[codec(size = size)]
        inner: Vec<Chunk>,
    }

    let (mut chunks, mut json) = (Vec::new(), String::new());
    for _ in 0..40 {
        chunks = vec![Chunk { size: 0, letters: 0, name: "abc".into(), inner: chunks }];
        json = format!(r#"{{"size":0,"letters":9,"name":"abc","inner":[{json}]}}"#);
    }
    assert_eq!(COMPACT.schema::<Chunk>().encode_from_json(&json), codec::encode(&chunks[0]));
}

#[test]
fn bad_json_is_refused_with_its_path_and_its_place_in_the_text() {
    for (json, message) in [
        (r#"["Dot", "Dto"]"#, "[1] at byte 8: no variant is named `Dto`"),
        (r#"["Circle"]"#, "[0] at byte 1: the variant has fields, so write `{\"Circle\": ...}`"),
        (r#"[{"Circle": 65536}]"#, "[0]::Circle.0 at byte 12: 65536 is not from 0 to 65535"),
        (
            r#"[{"Circle": 1.5}]"#,
            "[0]::Circle.0 at byte 12: expected a whole number that is not negative, but found `1.5}]`",
        ),
        (r#"[{"Line": [1]}]"#, "[0] at byte 1: the field `1` is missing"),
        (r#"[{"Line": [1, 2, 3]}]"#, "[0] at byte 17: expected no more elements, but found `3]}]`"),
        (
            r#"[{"Box": {"width": 1, "hight": 2}}]"#,
            "[0] at byte 30: the key `hight` is repeated, or names no field",
        ),
        (
            r#"[{"Box": {"width": 1, "width": 2}}]"#,
            "[0] at byte 30: the key `width` is repeated, or names no field",
        ),
        (
            r#"[{"Box": {"label": null, "widht": 2}}]"#,
            "[0] at byte 33: the key `widht` is repeated, or names no field",
        ),
        (r#"["Dot",]"#, "[1] at byte 7: expected the name of a variant, but found `]`"),
        (r#"["Dot" "Dot"]"#, "at byte 7: expected `,` or `]`, but found `\"Dot\"]`"),
        (r#"["Dot""#, "at byte 6: expected `,` or `]`, but found the end of the JSON"),
        ("[\x1b]", "[0] at byte 1: expected the name of a variant, but found `\u{fffd}]`"),
        ("[] []", "at byte 3: JSON is left over after the value"),
    ] {
        assert_eq!(refusal::<Vec<Shape>>(json), message);
    }
    assert_eq!(refusal::<[u8; 2]>("\"00\""), "at byte 0: its length is 1, but must be 2");
    assert_eq!(
        refusal::<Vec<u8>>("\"0g\""),
        "at byte 0: expected pairs of hex digits, but found `\"0g\"`"
    );
    assert_eq!(refusal::<f32>("1e39"), "at byte 0: expected an f32, but found `1e39`");
}
