//! The `codec` command as its users run it.

mod diff;
mod export;
mod filter;
mod notation;
mod peers;
mod schemas;
mod stellar;
#[cfg(feature = "store")]
mod store;
mod values;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{fs, thread};

use codec::format::{Compact, Format};
use codec::{Codec, Decode, Encode, Schema};

#[derive(Encode, Decode, Schema)]
struct Note {
    id: u16,
    text: String,
}

const NOTES: &[u8] = b"\x07\0\x02hi\x08\0\0";
const NOTES_JSON: &str = "{\"id\":7,\"text\":\"hi\"}\n{\"id\":8,\"text\":\"\"}\n";

/// A folder of one test's own, in which the command runs. It starts with `note.json`.
struct Folder(PathBuf);

impl Folder {
    fn new() -> Self {
        let test = thread::current().name().unwrap().replace("::", "-");
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("cli").join(test);
        if path.exists() {
            fs::remove_dir_all(&path).unwrap();
        }
        fs::create_dir_all(&path).unwrap();
        let folder = Self(path);
        folder.schema::<Compact, Note>("note.json");
        folder
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        let path = self.0.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
        self
    }

    fn schema<F: Format, T: Schema<F>>(&self, name: &str) -> &Self {
        self.write(name, Codec::<F>::new().schema::<T>().to_json())
    }

    /// `program` with all three streams piped. Spaces part the arguments.
    fn program(&self, program: &str, arguments: &str) -> Command {
        let mut command = Command::new(program);
        command.args(arguments.split(' ').filter(|it| !it.is_empty())).current_dir(&self.0);
        command.env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn command(&self, arguments: &str) -> Command {
        self.program(env!("CARGO_BIN_EXE_codec"), arguments)
    }

    fn run(&self, arguments: &str, input: impl AsRef<[u8]>) -> Run {
        Run::of(&mut self.command(arguments), input.as_ref())
    }
}

#[derive(Debug)]
struct Run {
    status: i32,
    output: Vec<u8>,
    errors: String,
}

impl Run {
    fn of(command: &mut Command, input: &[u8]) -> Self {
        let mut child = command.spawn().unwrap_or_else(|error| panic!("{command:?}: {error}"));
        let mut stdin = child.stdin.take().unwrap();
        let output = thread::scope(|scope| {
            // A command that fails need not read it all.
            scope.spawn(move || stdin.write_all(input));
            child.wait_with_output().unwrap()
        });
        let errors = String::from_utf8(output.stderr).unwrap();
        Self { status: output.status.code().expect(&errors), output: output.stdout, errors }
    }

    fn printed(&self) -> &str {
        str::from_utf8(&self.output).unwrap()
    }

    /// The output of a quiet success.
    #[track_caller]
    fn bytes(self) -> Vec<u8> {
        assert_eq!((self.status, &*self.errors), (0, ""));
        self.output
    }

    #[track_caller]
    fn text(self) -> String {
        String::from_utf8(self.bytes()).unwrap()
    }

    /// The message of a failure that came after this output.
    #[track_caller]
    fn failure_after(&self, output: impl AsRef<[u8]>) -> &str {
        let escaped = |bytes: &[u8]| bytes.escape_ascii().to_string();
        let (found, expected) = (escaped(&self.output), escaped(output.as_ref()));
        assert_eq!((self.status, found), (2, expected), "{}", self.errors);
        self.errors.strip_prefix("error: ").expect(&self.errors).trim_end()
    }

    #[track_caller]
    fn failure(&self) -> &str {
        self.failure_after("")
    }
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "`{part}` is not in:\n{text}");
    }
}

/// `text` as editors and shells save it, with each kind of line end.
fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let mut forms = Vec::new();
    for (mark, line_end) in [("", "\r"), ("\u{feff}", "\r\n")] {
        let text = format!("{mark}{}", text.replace('\n', line_end));
        forms.extend([
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
            text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
            text.into_bytes(),
        ]);
    }
    forms
}
