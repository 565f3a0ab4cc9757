//! `codec decode` and `codec explain`, which read the same input.

use std::cell::RefCell;
use std::io::{self, BufRead, Read};

use codec::schema::Document;

use crate::input::{self, Notation, Source};
use crate::limits::Limits;
use crate::records::{self, Frames, Framing, Record};
use crate::report::{Failure, Outcome, Result, printable_lines};
use crate::schema::Choice;
use crate::stdout;

#[derive(clap::Args)]
struct Bytes {
    /// How values are told apart
    #[arg(short, long, value_name = "NAME", default_value = "none", ignore_case = true)]
    framing: Framing,
    /// How the bytes are written
    #[arg(short, long, value_name = "FORM", default_value = "raw", ignore_case = true)]
    input: Notation,
    /// Report a bad frame, and go on with the next
    #[arg(short, long)]
    keep_going: bool,
    #[command(flatten)]
    choice: Choice,
    #[command(flatten)]
    limits: Limits,
}

impl Bytes {
    fn open(&self) -> Result<(Document, Source)> {
        if self.keep_going && self.frames().is_none() {
            return Err(Failure::new("--keep-going needs a --framing that marks each value"));
        }
        let (document, source) = self.choice.open()?;
        Ok((self.limits.apply(document), source.bytes(self.input)))
    }

    fn frames(&self) -> Option<Frames> {
        let (max_bytes, keeps_going) = (self.limits.max_bytes, self.keep_going);
        self.framing.frames().map(|framing| Frames { framing, max_bytes, keeps_going })
    }
}

/// Print each value as a line of JSON
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  codec decode --schema order.json orders.bin | jq .id
  codec decode --schema xdr/*.x --type BucketEntry --framing xdr bucket.xdr
  echo '0x07 00 02 6869' | codec decode --schema order.json --input hex")]
pub struct Decode {
    #[command(flatten)]
    bytes: Bytes,
}

impl Decode {
    pub fn run(self) -> Result<Outcome> {
        let (document, source) = self.bytes.open()?;
        let print = |bytes: &[u8]| document.decode_to_json(bytes).map(|json| stdout::line(&json));
        if let Some(frames) = self.bytes.frames() {
            return frames.each(source, |_, body| print(body));
        }
        if self.bytes.framing == Framing::Single {
            return records::single(source, self.bytes.limits.max_bytes, print);
        }
        let (mut values, mut record) = (document.records(source.reader), Record::FIRST);
        while let Some(json) = values.next() {
            stdout::line(&json.map_err(|error| record.bad_value(&source.name, &error))?);
            record = record.next(values.position());
        }
        Ok(Outcome::Success)
    }
}

/// Print a hex dump that says what each byte means
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  codec explain --schema order.json damaged.bin
  echo AAAAAQ== | codec explain --schema nfs.x --type nfsstat3 --input base64")]
pub struct Explain {
    #[command(flatten)]
    bytes: Bytes,
}

impl Explain {
    pub fn run(self) -> Result<Outcome> {
        let (document, source) = self.bytes.open()?;
        let dump = |bytes: &[u8]| {
            let explanation = document.explain(bytes);
            stdout::line(&printable_lines(&explanation.to_string()));
            explanation.error().cloned().map_or(Ok(()), Err)
        };
        let print = |Record { number, start }, bytes: &[u8]| {
            let gap = if number > 1 { "\n" } else { "" };
            stdout::line(&format!("{gap}record {number}, at byte {start}"));
            dump(bytes)
        };
        if let Some(frames) = self.bytes.frames() {
            return frames.each(source, print);
        }
        if self.bytes.framing == Framing::Single {
            return records::single(source, self.bytes.limits.max_bytes, dump);
        }
        // Only decoding a value tells where it ends.
        let seen = RefCell::new(Seen::default());
        let mut values = document.records(Watched { reader: source.reader, seen: &seen });
        let mut record = Record::FIRST;
        while let Some(json) = values.next() {
            let bytes = seen.borrow_mut().take(json.is_ok());
            let explained = if bytes.is_empty() { Ok(()) } else { print(record, &bytes) };
            json.and(explained).map_err(|error| record.bad_value(&source.name, &error))?;
            record = record.next(values.position());
        }
        Ok(Outcome::Success)
    }
}

/// A copy of the input, from the present value to the last byte that has arrived.
#[derive(Default)]
struct Seen {
    bytes: Vec<u8>,
    /// Where that value starts.
    start: usize,
    consumed: usize,
}

impl Seen {
    /// The bytes of a value that `is_whole`, or else all that have arrived.
    fn take(&mut self, is_whole: bool) -> Vec<u8> {
        let end = if is_whole { self.consumed } else { self.bytes.len() };
        self.bytes[std::mem::replace(&mut self.start, end)..end].to_vec()
    }
}

struct Watched<'a, R> {
    reader: R,
    seen: &'a RefCell<Seen>,
}

impl<R: BufRead> BufRead for Watched<'_, R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        let (piece, seen) = (self.reader.fill_buf()?, &mut *self.seen.borrow_mut());
        if seen.consumed == seen.bytes.len() {
            seen.bytes.drain(..std::mem::take(&mut seen.start));
            seen.consumed = seen.bytes.len();
            seen.bytes.extend_from_slice(piece);
        }
        Ok(piece)
    }

    fn consume(&mut self, len: usize) {
        self.seen.borrow_mut().consumed += len;
        self.reader.consume(len);
    }
}

impl<R: BufRead> Read for Watched<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        input::read_buffered(self, buffer)
    }
}
