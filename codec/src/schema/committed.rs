//! The test that holds a type to the schema in a file.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use std::io::{self, Write};
use std::path::Path;

use super::Document;
use crate::{Error, ErrorKind, Result};

const UPDATE: &str = "run the test with CODEC_SCHEMA=update";

/// Fails a test unless `document` [can read](Document::can_read) the data of the schema at `path`.
///
/// With the environment variable `CODEC_SCHEMA=update` it writes `document` there instead. Commit
/// that file. A relative path starts at the package's root, where `cargo test` runs.
///
/// It prints a warning, and passes, for an opaque part and for a compatible change that the file
/// does not have yet.
///
/// ```no_run
/// use codec::{Codec, Schema, format::BincodeLegacy};
///
/// #[derive(Schema)]
/// struct Order {
///     id: u64,
/// }
///
/// let document = Codec::<BincodeLegacy>::new().schema::<Order>();
/// codec::schema::assert_compatible(&document, "schemas/order.json");
/// ```
///
/// # Panics
///
/// If there is a break, or if the file is missing or is no schema.
#[track_caller]
pub fn assert_compatible(document: &Document, path: impl AsRef<Path>) {
    let (path, mode) = (path.as_ref(), std::env::var_os("CODEC_SCHEMA").unwrap_or_default());
    let outcome = match mode.to_str() {
        Some("") => compare(document, path),
        Some("update") => update(document, path),
        _ => Err(format!("CODEC_SCHEMA is {mode:?}, and can only be `update`")),
    };
    match outcome {
        // The test harness would hide what `eprintln!` prints, and a closed stream is no failure.
        Ok(warnings) => warnings.iter().for_each(|warning| {
            let _ = writeln!(io::stderr(), "warning: {}: {warning}", path.display());
        }),
        Err(failure) => panic!("{}: {failure}", path.display()),
    }
}

/// The warnings, or why the test fails.
type Outcome = Result<Vec<String>, String>;

fn compare(document: &Document, path: &Path) -> Outcome {
    let committed = Document::from_file(path).map_err(|error| match error.io_error() {
        Some(cause) if cause.kind() == io::ErrorKind::NotFound => {
            format!("there is no such file yet; {UPDATE}, and commit it")
        }
        _ => format!("{error}"),
    })?;
    let mut warnings = match document.can_read(&committed) {
        Ok(()) => Vec::new(),
        Err(breaks) if breaks.is_certain() => {
            return Err(format!(
                "data of this schema no longer reads as it was written:\n{breaks}\nUndo the change. If no such data is left, {UPDATE}."
            ));
        }
        Err(breaks) => breaks.iter().map(|part| format!("{part}")).collect(),
    };
    if committed != *document {
        warnings.push(format!(
            "the type has changed in a compatible way; to protect its new data too, {UPDATE}"
        ));
    }
    Ok(warnings)
}

fn update(document: &Document, path: &Path) -> Outcome {
    let text = document.to_json();
    Document::from_json(&text).map_err(|error| format!("{error}"))?;
    let breaks = Document::from_file(path).ok().and_then(|old| document.can_read(&old).err());
    let written = path
        .parent()
        .map_or(Ok(()), std::fs::create_dir_all)
        .and_then(|()| std::fs::write(path, text));
    written.map_err(|error| format!("it cannot be written: {error}"))?;
    Ok(breaks.into_iter().flatten().map(|each| format!("{each}")).collect())
}

impl Document {
    /// [`from_json`](Self::from_json) for the file at `path`, in UTF-8 or UTF-16.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        let bytes = std::fs::read(path)?;
        let units = |from_bytes: fn([u8; 2]) -> u16| {
            let (pairs, odd) = bytes.as_chunks();
            let units = Vec::from_iter(pairs.iter().copied().map(from_bytes));
            String::from_utf16(&units).ok().filter(|_| odd.is_empty())
        };
        let text = match bytes[..] {
            [0xff, 0xfe, ..] | [1..=0xff, 0, ..] => units(u16::from_le_bytes),
            [0xfe, 0xff, ..] | [0, 1..=0xff, ..] => units(u16::from_be_bytes),
            _ => String::from_utf8(bytes).ok(),
        };
        Self::from_json(&text.ok_or_else(|| {
            Error::new(ErrorKind::InvalidUtf8, "the schema is neither UTF-8 nor UTF-16")
        })?)
    }
}
