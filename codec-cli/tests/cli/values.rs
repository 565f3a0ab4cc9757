//! `decode`, `encode` and `explain`: framings, bad records and limits.

use std::collections::BTreeSet;

use codec::format::Compact;

use crate::{Folder, NOTES, NOTES_JSON, assert_has};

const FIRST: &str = "{\"id\":7,\"text\":\"hi\"}\n";

#[test]
fn data_comes_from_a_file_or_a_pipe() {
    let folder = Folder::new();
    folder.write("notes.bin", NOTES).write("notes.json", NOTES_JSON);
    assert_eq!(folder.run("decode --schema note.json notes.bin", "").text(), NOTES_JSON);
    assert_eq!(folder.run("decode --schema note.json -", NOTES).text(), NOTES_JSON);
    assert_eq!(folder.run("decode --schema note.json", "").text(), "");
    assert_eq!(folder.run("encode --schema note.json notes.json", "").bytes(), NOTES);
    assert_eq!(folder.run("encode --schema note.json", " \n").bytes(), b"");
}

#[test]
fn each_framing_has_its_bytes() {
    let folder = Folder::new();
    for (framing, hex) in [
        ("none", "0700026869\n080000\n"),
        ("u8", "050700026869\n03080000\n"),
        ("varint", "050700026869\n03080000\n"),
        ("u16be", "00050700026869\n0003080000\n"),
        ("u16le", "05000700026869\n0300080000\n"),
        ("u32be", "000000050700026869\n00000003080000\n"),
        ("U32Le", "050000000700026869\n03000000080000\n"),
        ("u64be", "00000000000000050700026869\n0000000000000003080000\n"),
        ("u64le", "05000000000000000700026869\n0300000000000000080000\n"),
        ("xdr", "800000050700026869\n80000003080000\n"),
        ("cobs", "02070402686900\n0208010100\n"),
    ] {
        let flags = format!("--schema note.json --framing {framing}");
        assert_eq!(folder.run(&format!("encode {flags} --output hex"), NOTES_JSON).text(), hex);
        assert_eq!(folder.run(&format!("decode {flags} --input hex"), hex).text(), NOTES_JSON);
    }
    let fragments = "00000002 0700 80000003 026869";
    assert_eq!(folder.run("decode -s note.json -f xdr -i hex", fragments).text(), FIRST);
    let idle_line = "0000 02070402686900 0000";
    assert_eq!(folder.run("decode -s note.json -f cobs -i hex", idle_line).text(), FIRST);
}

#[test]
fn a_single_value_has_nothing_after_it() {
    let folder = Folder::new();
    let (decode, encode) = ("decode -s note.json -f single", "encode -s note.json -f single");
    assert_eq!(folder.run(decode, &NOTES[..5]).text(), FIRST);
    assert_has(folder.run(decode, NOTES).failure(), &["byte 5", "left over"]);
    assert_has(folder.run(encode, NOTES_JSON).failure_after(&NOTES[..5]), &["record 2: line 2"]);
    assert_eq!(folder.run(encode, "").failure(), "standard input: there is no value");
}

#[test]
fn json_may_be_laid_out_in_any_way() {
    let json = "  {\n  \"text\": \"}\\\"\\\\\",\n  \"id\": 1\n}{\"id\":2,\"text\":\"\"}";
    let folder = Folder::new();
    assert_eq!(folder.run("encode -s note.json", json).bytes(), b"\x01\0\x03}\"\\\x02\0\0");
    folder.schema::<Compact, Option<u64>>("number.json");
    let hex = folder.run("encode -s number.json -o hex", "1 null\t\"2\"\n3").text();
    assert_eq!(hex, "010100000000000000\n00\n010200000000000000\n010300000000000000\n");
}

#[test]
fn strings_and_numbers_of_every_length_are_read_whole() {
    let (folder, mut json, mut bytes) = (Folder::new(), String::new(), Vec::new());
    for (len, (escape, letter)) in
        (0..20).zip([("\\\"", '"'), ("\\n", '\n'), ("é", 'é')].iter().cycle())
    {
        let (start, number) = ("#".repeat(len), 10u128.pow(len as u32 + 1) - 1);
        json += &format!("[\"{start}{escape}!\",{number},\"{number}\"]");
        let text = format!("{start}{letter}!");
        bytes.extend(
            [&[text.len() as u8], text.as_bytes(), &number.to_le_bytes().repeat(2)].concat(),
        );
    }
    folder.schema::<Compact, (String, u128, i128)>("row.json");
    assert_eq!(folder.run("encode -s row.json", json).bytes(), bytes);
    for bad in
        ["[\"12345678\t\",1,1]", "[\"\",1.5,1]", "[\"\",1e3,1]", "[\"\",\"1 \",1]", "[\"\",\"\",1]"]
    {
        assert_has(folder.run("encode -s row.json", bad).failure(), &["record 1"]);
    }
}

#[test]
fn a_bad_record_is_named_after_the_good_ones() {
    let folder = Folder::new();
    folder.write("bad.bin", [NOTES, b"\x09\0\x02a\xff", NOTES].concat());
    assert_eq!(
        folder.run("decode -s note.json bad.bin", "").failure_after(NOTES_JSON),
        "bad.bin: record 3: Note.text at byte 12: the text is not UTF-8"
    );
    let torn = folder.run("decode -s note.json", &NOTES[..6]);
    assert_has(torn.failure_after(FIRST), &["record 2: Note.id at byte 5", "the input ends"]);
}

#[test]
fn a_bad_frame_costs_only_itself_on_request() {
    let (folder, frames) = (Folder::new(), b"\x05\x07\0\x02hi\x04\x09\0\x01\xff\x03\x08\0\0");
    let message = "standard input: record 2: in the frame at byte 6: \
        Note.text at byte 3: the text is not UTF-8";
    assert_eq!(folder.run("decode -s note.json -f u8", frames).failure_after(FIRST), message);
    let run = folder.run("decode -s note.json -f u8 --keep-going", frames);
    assert_eq!(run.failure_after(NOTES_JSON), message);

    let torn = folder.run("decode -s note.json -f u8 -k", &frames[..8]);
    assert_has(torn.failure_after(FIRST), &["record 2: in the frame at byte 6", "the input ends"]);
    let huge = folder.run("decode -s note.json -f u32be -k", b"\xff\xff\xff\xff\0\0\0\0");
    assert_has(huge.failure(), &["4294967295 bytes is over max_bytes = 1073741824"]);
    assert_has(folder.run("decode -s note.json -k", "").failure(), &["needs a --framing"]);
}

#[test]
fn bad_json_is_named_by_line_and_column() {
    let folder = Folder::new();
    for (bad, parts) in [
        (&b"{\"text\": \"\xc3\xa9\",\r\n \"id\": 70000}"[..], &["Note.id at line 3, column 8"][..]),
        (b"{\"id\": 1, \"text\": \"open\n{\"id\": 1}", &["line 2, column"]),
        (b"{\"id\": 1, \"text\": \"\xe9\"}", &["line 2, column 20: the text is not UTF-8"]),
        (b"{\"id\": 1, \"txet\": \"\"}", &["line 2", "`txet` is repeated, or names no field"]),
        (b"{\"id\": 1", &["line 2"]),
        (b"]", &["line 2, column 1"]),
    ] {
        let run = folder.run("encode -s note.json", [FIRST.as_bytes(), bad].concat());
        assert_has(
            run.failure_after(&NOTES[..5]),
            &[&["standard input: record 2: "], parts].concat(),
        );
    }
    let long = format!("{{\"id\": 1, \"text\": \"{}\"}}", "a".repeat(300));
    assert_has(folder.run("encode -s note.json -f u8", long).failure(), &["record 1", "304"]);
}

#[test]
fn explain_labels_each_record_up_to_the_fault() {
    let folder = Folder::new();
    let good = "\
record 1, at byte 0
0  07 00                    Note.id    7
2  02                       Note.text  length 2
3  68 69                    Note.text  \"hi\"
";
    assert_eq!(folder.run("explain -s note.json", &NOTES[..5]).text(), good);
    assert_eq!(folder.run("explain -s note.json -f u8", b"\x05\x07\0\x02hi").text(), good);

    let run = folder.run("explain -s note.json", b"\x07\0\x02hi\x09\0\x01\xff");
    assert_eq!(run.status, 2);
    assert_has(run.printed(), &[good, "\nrecord 2, at byte 5\n0  09 00", "^^ Note.text at byte 3"]);
    assert_has(&run.errors, &["record 2: Note.text at byte 8"]);
}

#[test]
fn explain_finds_records_that_span_reads() {
    let long = [&b"\x01\0\xf0\xa2\x04"[..], &[b'a'; 70_000]].concat();
    let dump = Folder::new().run("explain -s note.json", [&long, NOTES, &long].concat()).text();
    assert_has(&dump, &["record 3, at byte 70010\n0  08 00", "record 4, at byte 70013\n"]);
    assert_eq!(dump.matches("length 70000").count(), 2);
}

#[test]
fn limits_hold_both_ways_and_state_their_defaults() {
    let folder = Folder::new();
    let help = folder.run("decode -h", "").text();
    assert_has(&help, &["[default: 1GiB]", "[default: 128]", "[default: 16MiB + 128 x the input]"]);

    let run = |arguments: &str, input: &[u8]| folder.run(arguments, input).failure().to_owned();
    assert_has(&run("decode -s note.json --max-bytes 4", NOTES), &["max_bytes = 4"]);
    assert_has(&run("decode -s note.json --max-bytes 4 -f single", NOTES), &["max_bytes = 4"]);
    assert_has(&run("encode -s note.json --max-bytes 1KiB", &[b'['; 2000]), &["max_bytes = 1024"]);
    assert_has(&run("decode -s note.json --max-alloc 4", NOTES), &["max_alloc = 4"]);
    assert_has(&run("decode -s note.json --max-bytes 1TB", b""), &["the unit must be"]);
    assert_has(&run("decode -s note.json --max-depth 4097", b""), &["4096"]);

    folder.write("deep.x", "typedef forest forest<>;");
    let nest = |depth: usize| {
        let bytes = [[0, 0, 0, 1].repeat(depth - 1), vec![0; 4]].concat();
        (bytes, "[".repeat(depth) + &"]".repeat(depth) + "\n")
    };
    let (bytes, json) = nest(2000);
    assert_has(&run("decode -s deep.x", &bytes), &["max_depth = 128", "--max-depth"]);
    assert_has(&run("encode -s deep.x", json.as_bytes()), &["max_depth = 128"]);
    assert_eq!(folder.run("decode -s deep.x --max-depth 4096", &bytes).text(), json);
    assert_eq!(folder.run("encode -s deep.x --max-depth 4096", &json).bytes(), bytes);
    let (bytes, json) = nest(100_000);
    assert_has(&run("decode -s deep.x --max-depth 4096", &bytes), &["max_depth = 4096"]);
    assert_has(&run("encode -s deep.x --max-depth 4096", json.as_bytes()), &["max_depth = 4096"]);
}

#[test]
fn leniency_is_on_request() {
    let folder = Folder::new();
    folder.write("name.x", "typedef string name<>;").schema::<Compact, BTreeSet<u8>>("set.json");
    let (padded, unsorted) = (b"\0\0\0\x01axyz", b"\x02\x09\x01");
    assert_has(folder.run("decode -s name.x", padded).failure(), &["--lenient-padding"]);
    assert_eq!(folder.run("decode -s name.x --lenient-padding", padded).text(), "\"a\"\n");
    assert_has(folder.run("decode -s set.json", unsorted).failure(), &["at byte 2"]);
    assert_eq!(folder.run("decode -s set.json --lenient-order", unsorted).text(), "[9,1]\n");
}
