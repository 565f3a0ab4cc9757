//! `assert_compatible`, as a user's test meets it.

use std::path::Path;
use std::process::Command;

use codec::schema::{Document, assert_compatible};
use codec::{Codec, Schema};

#[derive(Schema)]
enum First {
    Open,
    Paid,
}

#[derive(Schema)]
enum Appended {
    Open,
    Paid,
    Held,
}

#[derive(Schema)]
enum Inserted {
    Open,
    Held,
    Paid,
}

/// The user's test. `run` starts it in a process of its own, which has its own environment.
#[test]
fn a_type_matches_its_file() {
    let (codec, kind) = (<Codec>::new(), std::env::var("TYPE").unwrap_or_default());
    let document = match &*kind {
        "Appended" => codec.schema::<Appended>(),
        "Inserted" => codec.schema::<Inserted>(),
        _ => codec.schema::<First>(),
    };
    assert_compatible(&document, std::env::var("FILE").unwrap_or("golden/status.json".into()));
}

/// Whether that test passes, and what it prints to the terminal.
fn run(file: &Path, kind: &str, mode: &str) -> (bool, String) {
    let output = Command::new(std::env::current_exe().unwrap())
        .args(["--exact", "committed::a_type_matches_its_file"])
        .envs([("FILE", file.to_str().unwrap()), ("TYPE", kind), ("CODEC_SCHEMA", mode)])
        .output()
        .unwrap();
    let shown = if output.status.success() { output.stderr } else { output.stdout };
    (output.status.success(), String::from_utf8(shown).unwrap())
}

#[test]
fn the_file_is_written_only_on_request_and_then_guards_the_type() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("schemas/status.json");
    let expect = |kind, mode, passes, words: &str| {
        let (has_passed, shown) = run(&file, kind, mode);
        assert!(
            has_passed == passes && shown.contains(words) && shown.is_empty() == words.is_empty(),
            "{shown}"
        );
    };
    expect("First", "", false, "no such file yet; run the test with CODEC_SCHEMA=update");
    expect("First", "yes", false, "can only be `update`");
    assert!(!file.exists());
    expect("First", "update", true, "");
    expect("First", "", true, "");
    expect("Appended", "", true, "changed in a compatible way");
    expect(
        "Inserted",
        "",
        false,
        "Inserted::Paid: its tag was 1, and is 2, so old values of it would turn into `Held`",
    );
    assert_eq!(Document::from_file(&file), Ok(<Codec>::new().schema::<First>()));
    expect("Inserted", "update", true, "its tag was 1");
    expect("Inserted", "", true, "");
}

#[test]
fn a_file_loads_in_any_encoding_and_with_any_line_ends() {
    let (folder, document) = (tempfile::tempdir().unwrap(), <Codec>::new().schema::<First>());
    for (mark, line_end) in [("", "\n"), ("\u{feff}", "\r\n"), ("", "\r")] {
        let text = mark.to_owned() + &document.to_json().replace('\n', line_end);
        let units = |to_bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(to_bytes).collect();
        for bytes in [text.clone().into_bytes(), units(u16::to_le_bytes), units(u16::to_be_bytes)] {
            std::fs::write(folder.path().join("file"), bytes).unwrap();
            assert_eq!(Document::from_file(folder.path().join("file")).as_ref(), Ok(&document));
        }
    }
}
