//! What people expect of a Unix filter.

use std::io::{BufRead, BufReader, Read, Write};
use std::thread;

use crate::{Folder, NOTES, NOTES_JSON, Run, assert_has};

#[test]
fn each_command_has_help_with_examples() {
    let folder = Folder::new();
    for command in ["", "decode", "encode", "explain", "diff", "export"] {
        let help = folder.run(&format!("{command} --help"), "").text();
        assert_has(&help, &[&format!("Usage: codec {command}"), "Examples:\n"]);
    }
    assert_eq!(
        folder.run("--version", "").text(),
        format!("codec {}\n", env!("CARGO_PKG_VERSION"))
    );
    assert_eq!(folder.run("", "").status, 2);
    assert_has(folder.run("decod", "").failure(), &["'decode'"]);
    assert_has(folder.run("decode", "").failure(), &["--schema"]);
}

#[test]
fn shells_get_completions() {
    let folder = Folder::new();
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = folder.run(&format!("completions {shell}"), "").text();
        assert_has(&script, &["explain", "max-depth"]);
    }
}

#[test]
fn colour_is_not_for_pipes() {
    let folder = Folder::new();
    let mut command = folder.command("decode -s missing.json");
    assert!(Run::of(&mut command, b"").errors.starts_with("error: missing.json: "));
    assert!(Run::of(command.env("CLICOLOR_FORCE", "1"), b"").errors.starts_with("\x1b["));
}

#[test]
fn a_closed_pipe_ends_endless_input_quietly() {
    let folder = Folder::new();
    for (command, input) in
        [("decode", NOTES), ("explain", NOTES), ("encode", NOTES_JSON.as_bytes())]
    {
        let mut child = folder.command(&format!("{command} -s note.json")).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let feeder = thread::spawn(move || while stdin.write_all(&input.repeat(16)).is_ok() {});
        child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
        feeder.join().unwrap();
    }
}

#[test]
fn a_closed_pipe_does_not_hide_a_difference() {
    let folder = Folder::new();
    folder.write("old.x", "typedef int a;").write("new.x", "typedef hyper a;");
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let run = Run::of(folder.command("diff old.x new.x").stdout(writer), b"");
    assert_eq!((run.status, &*run.errors), (1, ""));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_a_failure() {
    let (folder, full) = (Folder::new(), std::fs::File::create("/dev/full").unwrap());
    let run = Run::of(folder.command("decode -s note.json").stdout(full), NOTES);
    assert_has(run.failure(), &["cannot write to standard output: No space left"]);
}

/// Each answer must come before the next record is sent, or this never ends.
#[test]
fn records_stream_in_memory_that_does_not_grow() {
    let folder = Folder::new();
    let text = "a".repeat(0x4000);
    let body = [b"\x01\0\x80\x80\x01", text.as_bytes()].concat();
    let hex = format!("0100808001{}\n", "61".repeat(0x4000));
    for (arguments, record, lines) in [
        ("decode -s note.json", body.clone(), 1),
        ("decode -s note.json -f u16be", [&b"\x40\x05"[..], &body].concat(), 1),
        ("decode -s note.json -i hex", hex.into_bytes(), 1),
        ("explain -s note.json", body, 8),
        ("encode -s note.json -o base64", format!(r#"{{"id":1,"text":"{text}"}}"#).into_bytes(), 1),
    ] {
        let mut child = folder.command(arguments).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let mut stdout = BufReader::new(child.stdout.take().unwrap());
        let mut exchange = |count| {
            for _ in 0..count {
                stdin.write_all(&record).unwrap();
                let answer = (&mut stdout).lines().map(Result::unwrap);
                assert_eq!(answer.filter(|line| !line.is_empty()).take(lines).count(), lines);
            }
        };
        exchange(4);
        #[cfg(target_os = "linux")]
        {
            let before = peak_kib(child.id());
            exchange(128);
            assert!(peak_kib(child.id()) < before + 1024, "{arguments}");
        }
        drop(stdin);
        assert!(child.wait().unwrap().success());
    }
}

#[cfg(target_os = "linux")]
fn peak_kib(process: u32) -> usize {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    line.trim().trim_end_matches(" kB").parse().unwrap()
}

#[test]
fn control_characters_never_come_out_raw() {
    const EVIL: &str = "\x1b[2J\x07\r\x7f\u{9b}\u{202e}";
    const IN_JSON: &str = r"\u001b[2J\u0007\r\u007f\u009b\u202e";
    let folder = Folder::new();
    let schema = std::fs::read_to_string(folder.0.join("note.json")).unwrap();
    let renamed = schema.replace("Note", &format!("N{IN_JSON}"));
    folder
        .write("names.json", renamed.replace("\"id\"", &format!("\"i{IN_JSON}\"")))
        .write("other.json", renamed.replace("u16", "u32"))
        .write("key.json", format!("{{\"{IN_JSON}\": 1}}"))
        .write("line.x", format!("struct a {{ b c; }}; /* {EVIL} */ #"))
        .write("include.x", "#include \"\x1b[2J\u{9b}\"");
    let data = [&[1, 0, EVIL.len() as u8], EVIL.as_bytes(), b"\x01"].concat();
    let json = format!("{{\"{IN_JSON}\": 1}}");
    for (arguments, input) in [
        ("decode -s names.json", &data[..]),
        ("decode -s note.json", &data),
        ("explain -s note.json", &data),
        ("encode -s names.json", json.as_bytes()),
        ("decode -s names.json -t x", b""),
        ("decode -s note.json -i hex", EVIL.as_bytes()),
        ("decode -s key.json", b""),
        ("decode -s line.x", b""),
        ("decode -s include.x", b""),
        ("diff names.json other.json", b""),
        ("export --to x names.json", b""),
        ("export --to serde-reflection names.json", b""),
        (&format!("decode -s note.json {EVIL}"), b""),
        (&format!("decode -s note.json --framing {EVIL}"), b""),
        (&format!("decode -s note.json -t {EVIL}"), b""),
    ] {
        let run = folder.run(arguments, input);
        let shown = format!("{}{}", run.printed(), run.errors);
        let is_raw = |letter: char| letter != '\n' && letter.is_control() || letter == '\u{202e}';
        assert!(!shown.is_empty() && !shown.contains(is_raw), "{arguments:?}: {shown:?}");
    }
}

#[test]
#[ignore = "needs Python, for a terminal"]
fn a_terminal_gets_colour_and_no_raw_bytes() {
    let folder = Folder::new();
    folder.write("notes.json", NOTES_JSON);
    let mut python = folder.program("python3", "-c");
    python.args(["import pty, sys; pty.spawn(sys.argv[1:])", env!("CARGO_BIN_EXE_codec")]);
    python.args(["encode", "-s", "note.json", "notes.json"]).env("TERM", "xterm");
    assert_has(&Run::of(&mut python, b"").text(), &["\x1b[31merror:", "use --output hex"]);
}
