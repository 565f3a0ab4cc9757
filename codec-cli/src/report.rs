//! How the command ends, and what it tells people. All that comes from outside is made printable.

use std::borrow::Cow;
use std::fmt::{Display, Write as _};
use std::io::{self, ErrorKind, Write as _};
use std::process::ExitCode;

use clap::builder::styling::{AnsiColor, Style};

use crate::stdout;

pub const RED: Style = AnsiColor::Red.on_default().bold();
pub const YELLOW: Style = AnsiColor::Yellow.on_default().bold();

/// How a command that ran to its end came out. The number is its exit status.
#[derive(Clone, Copy)]
pub enum Outcome {
    Success = 0,
    Differs = 1,
    /// The causes have been reported.
    Failed = 2,
}

/// Why a command stopped, in words that are safe to print.
pub struct Failure(String);

pub type Result<T> = std::result::Result<T, Failure>;

impl Failure {
    pub fn new(message: impl Display) -> Self {
        Self(printable(&message.to_string()).into())
    }

    /// A failure that has to do with the file or the field `place`.
    pub fn at(place: impl Display, message: impl Display) -> Self {
        Self::new(format_args!("{place}: {message}"))
    }

    pub fn print(&self) {
        note(RED, "error", &self.0);
    }
}

impl From<codec_xdrgen::Error> for Failure {
    fn from(error: codec_xdrgen::Error) -> Self {
        let report = error.to_string();
        Self(printable_lines(report.strip_prefix("error: ").unwrap_or(&report)))
    }
}

pub fn warn(message: impl Display) {
    note(YELLOW, "warning", &printable(&message.to_string()));
}

fn note(style: Style, label: &str, text: &str) {
    // What came before it must be seen before it. `finish` tells of a failure to write.
    let _ = stdout::flush();
    let _ = writeln!(anstream::stderr(), "{style}{label}:{style:#} {text}");
}

/// Ends the output, and reports what went wrong. A reader that has had enough is no fault.
pub fn finish(result: Result<Outcome>) -> ExitCode {
    let result = match stdout::flush() {
        Ok(()) => result,
        Err(error) if error.kind() == ErrorKind::BrokenPipe => result.or(Ok(Outcome::Success)),
        Err(error) => Err(Failure::at("cannot write to standard output", error)),
    };
    let outcome = result.inspect_err(Failure::print).unwrap_or(Outcome::Failed);
    ExitCode::from(outcome as u8)
}

/// Prints help, the version or a mistake in the arguments, which clap would quote as they are.
pub fn usage(error: &clap::Error) -> ExitCode {
    let is_unsafe = |argument: std::ffi::OsString| argument.to_string_lossy().contains(is_control);
    let _ = match error.use_stderr() && std::env::args_os().any(is_unsafe) {
        true => writeln!(io::stderr(), "{}", printable_lines(&error.to_string())),
        false => error.print(),
    };
    ExitCode::from(if error.use_stderr() { Outcome::Failed } else { Outcome::Success } as u8)
}

/// Whether a terminal would act on it. That includes the marks that reorder text.
fn is_control(letter: char) -> bool {
    letter.is_control() || matches!(letter, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// `text` with its control characters escaped as JSON would have them.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_control) {
        return text.into();
    }
    let mut escaped = String::new();
    for letter in text.chars() {
        match is_control(letter) {
            true => _ = write!(escaped, "\\u{:04x}", u32::from(letter)),
            false => escaped.push(letter),
        }
    }
    escaped.into()
}

/// Like [`printable`], for text whose line ends are our own. The last is dropped.
pub fn printable_lines(text: &str) -> String {
    text.lines().map(printable).collect::<Vec<_>>().join("\n")
}
