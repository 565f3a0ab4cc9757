//! Loading schemas, and choosing a type.

use crate::{Folder, NOTES, NOTES_JSON, assert_has, saved_forms};

const POINT: &str = "/* a café */\nstruct point {\n  int x;\n  string label<MAX>;\n};\n";
const BYTES: &[u8] = b"\0\0\0\x07\0\0\0\x01a\0\0\0";
const JSON: &str = "{\"x\":7,\"label\":\"a\"}\n";

#[test]
fn a_schema_may_be_saved_in_any_way_and_under_any_name() {
    let folder = Folder::new();
    for form in saved_forms(&std::fs::read_to_string(folder.0.join("note.json")).unwrap()) {
        assert_eq!(folder.write("saved", form).run("decode -s saved", NOTES).text(), NOTES_JSON);
    }
    for form in saved_forms(POINT) {
        assert_eq!(folder.write("saved", form).run("decode -s saved -D MAX=4", BYTES).text(), JSON);
    }
    assert_eq!(folder.write("data", BYTES).run("decode -s - -DMAX data", POINT).text(), JSON);
    assert_has(folder.run("decode -s -", "").failure(), &["both the schema and the data"]);
}

#[test]
fn x_files_work_together() {
    let folder = Folder::new();
    folder
        .write("lib/point.x", POINT)
        .write("limits.x", "const MAX = 4;")
        .write("path.x", "#include <point.x>\ntypedef point path<>;")
        .write("data", BYTES);
    for schemas in [
        "--schema lib/point.x --schema limits.x",
        "--schema lib/point.x limits.x",
        "--schema path.x -I lib -D MAX=4",
        "--schema path.x lib/point.x limits.x -I lib",
    ] {
        assert_eq!(folder.run(&format!("decode {schemas} data --type point"), "").text(), JSON);
    }
    let run = folder.run("decode -s lib/point.x -D MAX=0 data", "");
    assert_has(run.failure(), &["point.label at byte 4", "max_len = 0"]);
    assert_has(folder.run("decode -s note.json -s limits.x", "").failure(), &["give it alone"]);
    assert_has(folder.run("decode -s note.json data data", "").failure(), &["only one DATA"]);
}

#[test]
fn an_unknown_type_suggests_near_names() {
    let folder = Folder::new();
    let names = ["LedgerHeader", "LedgerHeaderHistoryEntry", "mountres3", "fattr3"];
    folder.write("a.x", names.map(|name| format!("typedef int {name};")).concat());
    for (flag, advice) in [
        ("-t mountres", "there is no type `mountres`; did you mean `mountres3`?"),
        ("-t fatrt3", "there is no type `fatrt3`; did you mean `fattr3`?"),
        ("-t ledger_header", "did you mean `LedgerHeader` or `LedgerHeaderHistoryEntry`?"),
        ("-t zzz", "it has `LedgerHeader`, `LedgerHeaderHistoryEntry`, `fattr3`, `mountres3`"),
        ("", "a.x: choose a type with --type; it has `LedgerHeader`, "),
    ] {
        assert_has(folder.run(&format!("decode -s a.x {flag}"), "").failure(), &[advice]);
    }
}

#[test]
fn a_bad_schema_is_named_with_its_fault() {
    let folder = Folder::new();
    let good = std::fs::read_to_string(folder.0.join("note.json")).unwrap();
    for (name, content, parts) in [
        ("empty.json", String::new(), &["empty.json: "][..]),
        ("cut.json", good[..good.len() / 2].into(), &["cut.json: ", "line"]),
        ("dangling.json", good.replacen("\"Note\"", "\"Gone\"", 1), &["dangling.json: "]),
        ("deep.json", "{\"a\":".repeat(100_000), &["deep.json: "]),
        ("empty.x", String::new(), &["it defines none"]),
        ("loop.x", "struct a { a b; };".into(), &["`a` contains itself", "loop.x:1:8"]),
        ("unknown.x", "struct a { b c; };".into(), &["unknown type `b`", "that defines it"]),
        ("huge.x", "typedef hyper a[4000000000];".into(), &["`a`", "4000000000 is over"]),
    ] {
        let run = folder.write(name, content).run(&format!("decode -s {name}"), [0; 8]);
        assert_has(run.failure(), parts);
        assert!(!run.errors.contains("--extern-type"));
    }
    folder.write("latin1.json", b"{\n \"\xe9\"");
    assert_has(folder.run("decode -s latin1.json", "").failure(), &["line 2, column 3", "UTF-8"]);
    assert_has(folder.run("decode -s .", "").failure(), &[".: "]);
}
