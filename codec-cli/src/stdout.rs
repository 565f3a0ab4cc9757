//! Standard output, in large writes.
//!
//! The first failure is kept, and ends all writing. Commands meet it when they next wait for input,
//! and `report::finish` tells of it.

use std::io::{self, BufWriter, Stdout, Write};
use std::sync::{LazyLock, Mutex, PoisonError};

use anstream::{AutoStream, ColorChoice};
use clap::builder::styling::Style;

static OUTPUT: LazyLock<Mutex<io::Result<BufWriter<Stdout>>>> =
    LazyLock::new(|| Mutex::new(Ok(BufWriter::with_capacity(64 << 10, io::stdout()))));

fn attempt(action: impl FnOnce(&mut BufWriter<Stdout>) -> io::Result<()>) -> io::Result<()> {
    let mut output = OUTPUT.lock().unwrap_or_else(PoisonError::into_inner);
    if let Ok(writer) = &mut *output
        && let Err(error) = action(writer)
    {
        *output = Err(error);
    }
    output.as_ref().map(drop).map_err(|error| io::Error::new(error.kind(), error.to_string()))
}

pub fn write(bytes: &[u8]) {
    let _ = attempt(|writer| writer.write_all(bytes));
}

pub fn line(text: &str) {
    let _ = attempt(|writer| writeln!(writer, "{text}"));
}

/// A line whose `label` has a colour if a person will see it.
pub fn labelled(style: Style, label: &str, text: &str) {
    let is_plain = AutoStream::choice(&io::stdout()) == ColorChoice::Never;
    let style = if is_plain { Style::new() } else { style };
    line(&format!("{style}{label}:{style:#} {text}"));
}

/// Fails if any write has.
pub fn flush() -> io::Result<()> {
    attempt(BufWriter::flush)
}
