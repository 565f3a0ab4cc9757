//! Input, from a file or a pipe and in whatever form people have it. All of it streams.

mod json;
mod pasted;
mod unicode;

use std::fmt;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

pub use json::Values;

use crate::report::{Failure, Result, printable};
use crate::stdout;

pub const STDIN: &str = "-";
const BUFFER: usize = 64 << 10;

pub fn is_stdin(path: &Path) -> bool {
    path == Path::new(STDIN)
}

/// How bytes are written down.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Notation {
    Raw,
    Hex,
    Base64,
}

/// A file or standard input.
pub struct Source {
    pub name: String,
    pub reader: Box<dyn BufRead>,
}

impl Source {
    pub fn open(path: &Path) -> Result<Self> {
        if is_stdin(path) {
            return Ok(Self::new("standard input", io::stdin()));
        }
        let name = path.to_string_lossy();
        let file = File::open(path).map_err(|error| Failure::at(&name, error))?;
        Ok(Self::new(&name, file))
    }

    fn new(name: &str, reader: impl Read + 'static) -> Self {
        let reader = Box::new(BufReader::with_capacity(BUFFER, Prompt(reader)));
        Self { name: printable(name).into(), reader }
    }

    /// The bytes that it holds in `notation`.
    pub fn bytes(self, notation: Notation) -> Self {
        let reader: Box<dyn BufRead> = match notation {
            Notation::Raw => self.reader,
            Notation::Hex => Box::new(Converted::new(text(self.reader), pasted::Hex::default())),
            Notation::Base64 => {
                Box::new(Converted::new(text(self.reader), pasted::Base64::default()))
            }
        };
        Self { reader, ..self }
    }
}

/// Text in UTF-8, with no byte-order mark.
pub fn text(reader: impl BufRead) -> impl BufRead {
    Converted::new(reader, unicode::ToUtf8::default())
}

/// Passes on all results so far before it waits for input, and ends once nobody takes them.
struct Prompt<R>(R);

impl<R: Read> Read for Prompt<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        stdout::flush()?;
        loop {
            match self.0.read(buffer) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => return result,
            }
        }
    }
}

/// Turns one stream of bytes into another.
trait Conversion {
    /// Appends what `piece` stands for, up to any fault. An empty piece is the end.
    fn convert(&mut self, piece: &[u8], output: &mut Vec<u8>) -> std::result::Result<(), String>;
}

/// Gives all that came before a fault, and then the fault.
struct Converted<R, C> {
    reader: R,
    conversion: C,
    ready: Vec<u8>,
    used: usize,
    end: Option<std::result::Result<(), String>>,
}

impl<R, C> Converted<R, C> {
    fn new(reader: R, conversion: C) -> Self {
        Self { reader, conversion, ready: Vec::new(), used: 0, end: None }
    }
}

impl<R: BufRead, C: Conversion> BufRead for Converted<R, C> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.used == self.ready.len() {
            match &self.end {
                Some(Ok(())) => break,
                Some(Err(fault)) => return Err(io::Error::other(fault.clone())),
                None => {}
            }
            self.ready.clear();
            self.used = 0;
            let piece = self.reader.fill_buf()?;
            let (result, len) = (self.conversion.convert(piece, &mut self.ready), piece.len());
            self.end = (result.is_err() || len == 0).then_some(result);
            self.reader.consume(len);
        }
        Ok(&self.ready[self.used..])
    }

    fn consume(&mut self, len: usize) {
        self.used += len;
    }
}

impl<R: BufRead, C: Conversion> Read for Converted<R, C> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        read_buffered(self, buffer)
    }
}

/// `Read::read` for what has a buffer of its own.
pub fn read_buffered(reader: &mut impl BufRead, buffer: &mut [u8]) -> io::Result<usize> {
    let len = reader.fill_buf()?.read(buffer)?;
    reader.consume(len);
    Ok(len)
}

/// A place in UTF-8 text with any kind of line end.
#[derive(Clone, Copy)]
pub struct Place {
    line: u64,
    column: u64,
    follows_return: bool,
}

impl Place {
    pub const START: Self = Self { line: 1, column: 1, follows_return: false };

    fn pass(&mut self, byte: u8) {
        match byte {
            b'\n' if self.follows_return => {}
            b'\n' | b'\r' => (self.line, self.column) = (self.line + 1, 1),
            0x80..0xc0 => {}
            _ => self.column += 1,
        }
        self.follows_return = byte == b'\r';
    }

    pub fn after(mut self, text: &[u8]) -> Self {
        for chunk in text.chunks(64) {
            // With no early exit, the compiler tests many bytes at once.
            if chunk.iter().fold(true, |all, byte| all & matches!(byte, b' '..=b'~')) {
                (self.column, self.follows_return) = (self.column + chunk.len() as u64, false);
            } else {
                chunk.iter().for_each(|&byte| self.pass(byte));
            }
        }
        self
    }
}

impl Default for Place {
    fn default() -> Self {
        Self::START
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)
    }
}
