//! The flags that bound a value, and those that loosen the checks on it.

use std::{panic, thread};

use codec::schema::Document;

use crate::report::{Failure, Result};

const DEEPEST: u16 = 4096;
/// Enough for [`DEEPEST`] levels. Only the part that is used takes memory.
const STACK: usize = 256 << 20;

#[derive(clap::Args)]
#[command(next_help_heading = "Limits, for each value")]
pub struct Limits {
    /// The most bytes, and the longest JSON text
    #[arg(long, value_name = "SIZE", default_value = "1GiB", value_parser = size)]
    pub max_bytes: usize,
    /// The deepest nesting, up to 4096
    #[arg(long, value_name = "LEVELS", default_value_t = 128)]
    #[arg(value_parser = clap::value_parser!(u16).range(..=i64::from(DEEPEST)))]
    max_depth: u16,
    /// The most memory [default: 16MiB + 128 x the input]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    max_alloc: Option<usize>,
    /// Accept padding that is not zero
    #[arg(long)]
    lenient_padding: bool,
    /// Accept the keys of maps and sets in any order
    #[arg(long)]
    lenient_order: bool,
}

impl Limits {
    pub fn apply(&self, document: Document) -> Document {
        let mut document = document.max_bytes(self.max_bytes).max_depth(self.max_depth.into());
        if let Some(max_alloc) = self.max_alloc {
            document = document.max_alloc(max_alloc);
        }
        if self.lenient_padding {
            document = document.lenient_padding();
        }
        if self.lenient_order { document.lenient_order() } else { document }
    }
}

/// A number of bytes, such as `4096`, `64k` or `16 MiB`.
fn size(text: &str) -> std::result::Result<usize, &'static str> {
    let text = text.replace(['_', ' '], "").to_ascii_lowercase();
    let number = text.trim_end_matches(char::is_alphabetic);
    let unit: usize = match &text[number.len()..] {
        "" | "b" => 1,
        "k" | "kib" => 1 << 10,
        "m" | "mib" => 1 << 20,
        "g" | "gib" => 1 << 30,
        "kb" => 1_000,
        "mb" => 1_000_000,
        "gb" => 1_000_000_000,
        _ => return Err("the unit must be KiB, MiB, GiB, kB, MB or GB"),
    };
    let number: usize = number.parse().map_err(|_| "expected a whole number, as in 64MiB")?;
    number.checked_mul(unit).ok_or("it is too large")
}

/// The flag that would have let a value past `error`, as the end of a message.
pub fn advice(error: &codec::Error) -> &'static str {
    match error.kind() {
        codec::ErrorKind::MaxDepth => " (see --max-depth)",
        codec::ErrorKind::MaxAlloc => " (see --max-alloc)",
        codec::ErrorKind::InvalidPadding => " (see --lenient-padding)",
        _ => "",
    }
}

/// Runs `work` where no allowed `--max-depth` can overflow the stack.
pub fn on_deep_stack<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(STACK).spawn_scoped(scope, work);
        let worker = worker.map_err(|error| Failure::at("cannot make a stack", error))?;
        worker.join().unwrap_or_else(|cause| panic::resume_unwind(cause))
    })
}
