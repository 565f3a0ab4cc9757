//! Hex, base64 and JSON, as people paste and save them.

use crate::{Folder, NOTES_JSON, assert_has, saved_forms};

#[test]
fn hex_is_taken_as_pasted() {
    let folder = Folder::new();
    for hex in [
        "0700026a6b",
        "07 00 02 6A 6b\n",
        "0x0700026A6B",
        "0X07 0x00\t0x02\r\n0x6a6b",
        "[0x7, 0x0, 0x2, 0x6a, 0x6b]",
        "{0x07,0x00,0x02,0x6a,0x6b}",
        "07:00:02:6a:6b",
        "07-00-02-6A-6B",
        "\"\\x07\\x00\\x02\\x6a\\x6b\"",
        "0700026a6\r\nb\r\n",
        "0700\u{a0}026a\u{a0}6b",
    ] {
        let json = folder.run("decode -s note.json --input hex", hex).text();
        assert_eq!(json, "{\"id\":7,\"text\":\"jk\"}\n", "{hex}");
    }
}

#[test]
fn base64_is_taken_as_pasted() {
    let (folder, json) = (Folder::new(), "{\"id\":65531,\"text\":\"hi\"}\n");
    for base64 in ["+/8CaGk=", "+/8CaGk", "-_8CaGk\n", " +/8\r\nCa Gk=\r\n", "\"+/8CaGk\""] {
        assert_eq!(folder.run("decode -s note.json --input base64", base64).text(), json);
    }
    let lines = folder.run("encode -s note.json --output base64", NOTES_JSON).text();
    assert_eq!(lines, "BwACaGk=\nCAAA\n");
    assert_eq!(folder.run("decode -s note.json --input base64", lines).text(), NOTES_JSON);
}

#[test]
fn a_slip_is_named_by_its_place_after_the_good_records() {
    let folder = Folder::new();
    for (form, text, fault) in [
        ("hex", "080000\n07 0g", "line 2, column 5: `g` is not hex"),
        ("hex", "080000\r7 0 2", "line 2, column 2: a group of hex digits ends in half a byte"),
        ("hex", "080000 0x700", "line 1, column 13: a group of hex digits ends in half a byte"),
        ("hex", "080000 \\n", "line 1, column 9: `\\` is not hex"),
        ("hex", "080000 é", "line 1, column 8: a character outside ASCII is not hex"),
        ("base64", "CAAA\r\nBw*", "line 2, column 3: `*` is not base64"),
        ("base64", "CAAAB", "line 1, column 6: the base64 ends inside a byte"),
    ] {
        let run = folder.run(&format!("decode -s note.json -i {form}"), text);
        let message = run.failure_after("{\"id\":8,\"text\":\"\"}\n");
        assert_eq!(message, format!("standard input: record 2: {fault}"));
    }
}

#[test]
fn text_may_be_in_any_unicode_encoding() {
    let folder = Folder::new();
    for hex in saved_forms("07 00 02\n6869\n080000\n") {
        assert_eq!(folder.run("decode -s note.json -i hex", hex).text(), NOTES_JSON);
    }
    // Long enough that a read ends between the halves of a character.
    let text = format!("é{}", "😀".repeat(20_000));
    let bytes = [b"\x01\0\x82\xf1\x04", text.as_bytes()].concat();
    for json in saved_forms(&format!("{{\"id\": 1,\n\"text\": \"{text}\"}}\n")) {
        folder.write("long.json", json);
        assert!(folder.run("encode -s note.json long.json", "").bytes() == bytes);
    }
    for broken in [&b"\xff\xfe{\0\0\xd8a\0"[..], b"\xff\xfe{\0a"] {
        assert_has(folder.run("encode -s note.json", broken).failure(), &["starts as UTF-16"]);
    }
}
