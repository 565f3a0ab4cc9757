//! Schemas, bytes and JSON that are out to exhaust time, memory or stack.

use codec::ErrorKind::{InvalidValue, MaxAlloc, MaxBytes, MaxDepth, UnexpectedEnd, Unsupported};
use codec::format::Compact;
use codec::schema::Document;
use codec::{Codec, Decode, Encode, Schema};
use test_support::{measure, on_small_stack};

const COMPACT: Codec = Codec::new();

/// The file of a schema whose root is the type `A` among `types`.
fn file(types: &str) -> String {
    let formats = serde_json::to_string(COMPACT.schema::<()>().formats()).unwrap();
    format!(
        r#"{{"codec_schema":1,"format":"Compact","root":{{"named":"A"}},"types":{{{types}}},"formats":{formats}}}"#
    )
}

fn document(types: &str) -> Document {
    Document::from_json(&file(types)).unwrap()
}

fn fields(fields: &str) -> String {
    format!(r#""A":{{"struct":{{"fields":[{fields}]}}}}"#)
}

#[test]
fn a_schema_that_is_not_sound_is_refused_with_the_reason() {
    let variants = |list: &str| format!(r#""A":{{"enum":{{"variants":[{list}]}}}}"#);
    for (types, reason) in [
        (r#""A":{"named":"A"}"#.into(), "it always holds itself, so no value of it has an end"),
        (
            r#""A":{"tuple":["unit",{"named":"B"}]},"B":{"pad":{"to":1,"of":{"named":"A"}}}"#
                .into(),
            "it always holds itself, so no value of it has an end",
        ),
        (r#""A":{"list":{"named":"B"}}"#.into(), r#"no type is named "B""#),
        (
            r#""A":{"array":{"len":18446744073709551615,"of":"unit"}}"#.into(),
            "a fixed length of 18446744073709551615 is over the most, 1073741824",
        ),
        (
            r#""A":{"in_format":{"format":"Lost","of":"bool"}}"#.into(),
            r#"no format is named "Lost""#,
        ),
        (r#""A":{"pad":{"to":0,"of":"bool"}}"#.into(), "`pad` must be at least 1"),
        (r#""A":{"filling":"bool"}"#.into(), "only text or a list has a count to leave out"),
        (
            r#""A":{"untagged":{"tag":{"number":0},"of":"bool"}}"#.into(),
            "only an enum has a tag to leave out",
        ),
        (r#""A":{"opaque":"\u001b[2J"}"#.into(), r#""\u{1b}[2J" has a control character"#),
        (
            format!(r#""A":{}"unit"{}"#, r#"{"list":"#.repeat(70), "}".repeat(70)),
            "it nests over 64 deep; name a part of it",
        ),
        (fields(r#"{"name":"a","type":"bool"},{"name":"a","type":"bool"}"#), "`a` is there twice"),
        (
            fields(r#"{"name":"$tag","type":"bool"}"#),
            "`$tag` starts with `$`, which the JSON of values uses",
        ),
        (
            fields(r#"{"name":"a","type":{"counted":{"count":{"field":"a"},"of":"text"}}}"#),
            r#"in `a`, "a" is no earlier field"#,
        ),
        (
            fields(r#"{"name":"a","type":{"bits":{"width":3,"of":"bool"}}}"#),
            "a run of bit fields must always fill whole bytes",
        ),
        (
            fields(r#"{"name":"a","type":"bool","has_default":true}"#),
            "only the last fields of what is extensible can be absent",
        ),
        (variants(r#"{"name":"a","tag":1},{"name":"b","tag":1}"#), "two variants have the tag 1"),
        (variants(r#"{"name":"a"}"#), "`a` has no tag that fits"),
    ] {
        let error = Document::from_json(&file(&types)).unwrap_err();
        assert_eq!(error.to_string(), format!("the schema of `A` is not sound: {reason}"));
    }
}

#[test]
fn a_file_that_is_no_schema_is_refused_with_its_line() {
    let refusal = |text: &str| {
        Document::from_json(text).map(drop).map_err(|error| (error.kind(), error.to_string()))
    };
    let newer = "the schema has version 2, and this release of codec reads only 1";
    assert_eq!(refusal(r#"{"novel": [], "codec_schema": 2}"#), Err((Unsupported, newer.into())));
    let other = "the schema is malformed at line 2, column 1: missing field `codec_schema`";
    assert_eq!(refusal("{\n}"), Err((InvalidValue, other.into())));
    assert!(
        refusal(&file(r#""A":"bool","A":"unit""#))
            .unwrap_err()
            .1
            .ends_with("the key \"A\" is given twice")
    );
    assert!(!refusal(&file(r#""A":"\u001b""#)).unwrap_err().1.contains('\x1b'));
    let two_keys = refusal(&file(r#""A":{"list":"bool","max":1}"#)).unwrap_err().1;
    assert!(two_keys.ends_with("a type or an expression is an object with only one key"));
    let deep =
        file(&format!(r#""A":{}"unit"{}"#, r#"{"list":"#.repeat(100_000), "}".repeat(100_000)));
    assert_eq!(on_small_stack(|| refusal(&deep)).unwrap_err().0, MaxDepth);
    assert!(refusal(&file(r#""A":"bool""#).replace(r#""align":1"#, r#""align":0"#)).is_err());
}

#[test]
fn long_chains_of_names_take_no_stack() {
    let link = |index| format!(r#""{index}":{{"option":{{"named":"{}"}}}},"#, index + 1);
    let types = (0..10_000).map(link).collect::<String>() + r#""10000":"bool","A":{"named":"0"}"#;
    on_small_stack(|| {
        let document = document(&types);
        assert_eq!(
            (document.can_read(&document), document.fingerprint().to_string().len()),
            (Ok(()), 64)
        );
        assert_eq!(document.decode_to_json(&[1; 10_001]).unwrap_err().kind(), MaxDepth);
        assert_eq!(document.encode_from_json("true").unwrap_err().kind(), MaxDepth);
    });
}

#[test]
fn values_with_no_bytes_end_at_max_alloc() {
    let doubling = (0..60).map(|index| {
        format!(r#""{index}":{{"tuple":[{{"named":"{0}"}},{{"named":"{0}"}}]}},"#, index + 1)
    });
    let doubling = doubling.collect::<String>() + r#""60":"unit","A":{"named":"0"}"#;
    let array = r#""A":{"array":{"len":1000000000,"of":{"array":{"len":1000000000,"of":"unit"}}}}"#;
    for (types, bytes) in
        [(&*doubling, &[][..]), (array, &[]), (r#""A":{"list":"unit"}"#, &[0xff, 0xff, 0xff, 0x7f])]
    {
        let document = document(types).max_alloc(100_000);
        let (result, usage) = measure(|| document.decode_to_json(bytes));
        assert_eq!(result.unwrap_err().kind(), MaxAlloc);
        assert!(usage.peak < 400_000, "{usage:?}");
        assert_eq!(document.can_read(&document), Ok(()));
    }
}

#[test]
fn a_stated_size_reserves_nothing() {
    let (array, padded) = (
        document(r#""A":{"byte_array":1000000000}"#),
        document(r#""A":{"pad":{"to":1000000000,"of":"bool"}}"#),
    );
    let (kinds, usage) = measure(|| {
        [
            array.decode_to_json(&[0; 9]).unwrap_err().kind(),
            array.records(&[0; 9][..]).next().unwrap().unwrap_err().kind(),
            padded.decode_to_json(&[0; 9]).unwrap_err().kind(),
            padded.encode_from_json("true").unwrap_err().kind(),
        ]
    });
    assert_eq!(kinds, [UnexpectedEnd, UnexpectedEnd, UnexpectedEnd, MaxAlloc]);
    assert!(usage.peak < 100_000, "{usage:?}");
}

#[test]
fn max_bytes_holds_for_bytes_and_for_json() {
    let document = Codec::<Compact>::new().max_bytes(8).schema::<(u64, bool)>();
    assert_eq!(document.decode_to_json(&[0; 9]).unwrap_err().kind(), MaxBytes);
    assert_eq!(document.encode_from_json("[0,true]").unwrap_err().kind(), MaxBytes);
    assert_eq!(document.max_bytes(9).encode_from_json("[0,  true]").unwrap_err().kind(), MaxBytes);
}

#[test]
fn the_default_depth_is_that_of_the_derive() {
    #[derive(Encode, Decode, Schema)]
    struct Chain(Option<Box<Chain>>);
    #[derive(Encode, Decode, Schema)]
    struct Nest(Vec<Nest>);

    for depth in [128, 129] {
        let bytes = [vec![1; depth], vec![0]].concat();
        assert_eq!(codec::decode::<Chain>(&bytes).is_ok(), depth == 128);
        assert_eq!(codec::decode::<Nest>(&bytes).is_ok(), depth == 128);
        for document in [COMPACT.schema::<Chain>(), COMPACT.schema::<Nest>()] {
            let json = document.clone().max_depth(129).decode_to_json(&bytes).unwrap();
            let expected = if depth == 128 { Ok(()) } else { Err(MaxDepth) };
            assert_eq!(
                document.decode_to_json(&bytes).map(drop).map_err(|error| error.kind()),
                expected
            );
            assert_eq!(
                document.encode_from_json(&json).map(drop).map_err(|error| error.kind()),
                expected
            );
        }
    }
}

/// Each kind of step, nested as deep as it may be, in the build that takes the most stack.
#[test]
fn no_kind_of_nesting_overflows_a_small_stack() {
    let extensible =
        r#"{"is_extensible":true,"fields":[{"name":"a","type":@,"assert":{"bool":true}}]}"#;
    for (layer, json) in [
        (r#"{"tuple":[@]}"#.into(), "[@]"),
        (format!(r#"{{"struct":{extensible}}}"#), r#"{"a":@}"#),
        (format!(r#"{{"enum":{{"variants":[{{"name":"V","tag":0,"body":{extensible}}}]}}}}"#), r#"{"V":{"a":@}}"#),
        (r#"{"array":{"len":1,"of":@}}"#.into(), "[@]"),
        (r#"{"tuple":[{"map":{"order":"by_bytes","key":{"tuple":[{"tuple":[@]}]},"value":"unit"}}]}"#.into(), "[[[[[@]],null]]]"),
        (r#"{"delimited":@}"#.into(), "@"),
        (r#"{"protected":{"by":"checksum","of":@}}"#.into(), "@"),
        (r#"{"when":{"condition":{"bool":true},"of":@}}"#.into(), "@"),
    ] {
        let link = |index| format!(r#""{index}":{},"#, str::replace(&layer, '@', &format!(r#"{{"named":"{}"}}"#, index + 1)));
        let nested = |depth: usize| {
            let types = (0..depth).map(link).collect::<String>() + &format!(r#""{depth}":"bool","A":{{"named":"0"}}"#);
            let (open, close) = json.split_once('@').unwrap();
            (document(&types), open.repeat(depth) + "true" + &close.repeat(depth))
        };
        let depth = if layer.contains("map") { 128 } else { 512 };
        on_small_stack(|| {
            let ((deepest, json), (deeper, too_deep)) = (nested(depth), nested(depth + 1));
            let bytes = deepest.encode_from_json(&json).unwrap();
            assert_eq!(deepest.decode_to_json(&bytes).as_ref(), Ok(&json));
            assert_eq!(deepest.records(&bytes[..]).next(), Some(Ok(json)));
            assert_eq!(deeper.encode_from_json(&too_deep).unwrap_err().kind(), MaxDepth);
        });
    }
}

#[test]
fn a_bad_record_comes_after_the_good_ones_with_its_offset() {
    let mut records = COMPACT.schema::<(u8, bool)>().records(&[7, 1, 8, 0, 9, 2, 9, 1][..]);
    let lines: Vec<_> =
        records.by_ref().map(|line| line.map_err(|error| error.to_string())).collect();
    assert_eq!(
        lines,
        [
            Ok("[7,true]".into()),
            Ok("[8,false]".into()),
            Err("1 at byte 5: a bool is 2, not 0 or 1".into())
        ]
    );
    assert_eq!(records.position(), 4);
}
