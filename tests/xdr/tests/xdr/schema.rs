//! The schema of a `.x` file, against those that its generated types derive.

#[path = "../../outside_names.rs"]
mod outside_names;

use std::path::Path;

use codec::schema::{Document, Type};

use crate::{XDR, source, words};

/// Each file's structs and enums, by their names in Rust.
type Derived = &'static [(&'static str, &'static [(&'static str, fn() -> Document)])];

/// The names that the file may have for a Rust type: case, a number for a clash, and `_node` aside.
fn candidates<'a>(file: &'a Document, rust: &str) -> Vec<&'a str> {
    let plain = |name: &str| name.replace('_', "").to_lowercase();
    let (rust, stem) = (plain(rust), plain(rust.trim_end_matches(char::is_numeric)));
    let is_like = |name: &str| [&*rust, &stem, &format!("{rust}node")].contains(&&*plain(name));
    file.types().keys().map(String::as_str).filter(|name| is_like(name)).collect()
}

/// Returns how many types were compared.
fn compare(files: Derived, folder: &Path) -> usize {
    for (name, types) in files {
        let builder = outside_names::builder(name, folder, |builder, [name, _, fields]| {
            builder.source(format!("{name}.x"), format!("struct {name} {{ {fields} }};"))
        });
        let file = builder.schema().unwrap();
        // Rust renames two of its fields, and one gets the name that the file gives the other.
        for (rust, derive) in types.iter().filter(|(rust, _)| *rust != "Keywords") {
            let derived = derive();
            let verdict = |candidate| {
                let read = file.clone().with_root(candidate).unwrap();
                read.can_read(&derived).and(derived.can_read(&read))
            };
            let verdicts: Vec<_> = candidates(&file, rust).into_iter().map(verdict).collect();
            assert!(verdicts.iter().any(Result::is_ok), "{name}::{rust}: {verdicts:#?}");
        }
    }
    files.iter().map(|(_, types)| types.len()).sum()
}

#[test]
fn each_reads_the_other() {
    let specs = Path::new(env!("CARGO_MANIFEST_DIR")).join("specs");
    assert!(compare(include!(concat!(env!("OUT_DIR"), "/schemas.rs")), &specs) > 60);
}

#[cfg(corpus)]
#[test]
#[ignore = "needs the corpus"]
fn each_reads_the_other_in_the_corpus() {
    use crate::corpus::generated;

    let files: Derived = include!(concat!(env!("OUT_DIR"), "/corpus_schemas.rs"));
    assert_eq!(files.len(), 29);
    assert!(compare(files, Path::new(env!("XDR_CORPUS"))) > 1000);
}

#[test]
fn json_has_the_names_of_the_file() {
    let text = "
        #define SEVEN 7
        enum color { COLOR_RED, COLOR_GREEN, COLOR_LIME = 1 };
        union by_color switch (color c) { case COLOR_LIME: int type; default: void; };
        union by_number switch (int n) { case -1: void; case SEVEN: hyper h; default: bool b; };
        union by_flag switch (bool b) { case TRUE: char letter; case FALSE: void; };
        struct entry { unsigned fileId; entry *next; };
        struct entry_node { struct { opaque a[2]; } inner; };
        struct split { int before; split *next; int after; };
        typedef entry *entries;
        typedef u_char wide<2>;
        typedef string name<>;";
    let file = source(text).schema().unwrap();
    for (ty, input, json) in [
        ("color", "1", r#""COLOR_GREEN""#),
        ("by_color", "1 5", r#"{"COLOR_LIME":5}"#),
        ("by_color", "0", r#"{"default":"COLOR_RED"}"#),
        ("by_number", "ffffffff", r#""-1""#),
        ("by_number", "7 0 2", r#"{"SEVEN":"2"}"#),
        ("by_number", "fffffffe 1", r#"{"default":[-2,true]}"#),
        ("by_flag", "1 e9", r#"{"TRUE":233}"#),
        ("entry", "4 1 5 0", r#"[{"fileId":4},{"fileId":5}]"#),
        ("entries", "0", "[]"),
        ("entry_node", "01020000", r#"{"inner":{"a":"0102"}}"#),
        ("split", "1 1 2 0 3 4", r#"[[{"before":1},{"after":4}],[{"before":2},{"after":3}]]"#),
        ("wide", "2 1 ff", "[1,255]"),
        ("name", "1 61000000", r#""a""#),
    ] {
        let document = file.clone().with_root(ty).unwrap();
        assert_eq!(document.decode_to_json(&words(input)).unwrap(), json);
        assert_eq!(document.encode_from_json(json).unwrap(), words(input));
    }
}

#[test]
fn a_rust_type_from_outside_is_opaque() {
    let file = source("struct a { uuid id; };").extern_type("uuid", "my::Uuid").schema().unwrap();
    assert_eq!(file.types()["uuid"], Type::Opaque("my::Uuid".into()));
    assert_eq!(file.root(), None);
}
