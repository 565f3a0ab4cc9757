//! Tells the values of a stream apart, and says which one is bad.

use std::fmt::Display;
use std::io::{self, BufRead};

use codec::stream::{self, Decoder, Encoder, decode, encode};

use crate::input::Source;
use crate::limits;
use crate::report::{Failure, Outcome, Result};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Framing {
    /// Values in a row, with nothing between them
    None,
    /// One value, and nothing after it
    Single,
    /// The record marks of RFC 5531
    Xdr,
    /// A zero after each value, as postcard has it
    Cobs,
    /// A length in LEB128 before each value
    Varint,
    /// A length in one byte; the rest likewise, big-endian or little-endian
    U8,
    U16be,
    U16le,
    U32be,
    U32le,
    U64be,
    U64le,
}

impl Framing {
    pub fn frames(self) -> Option<stream::Framing> {
        Some(match self {
            Self::None | Self::Single => return None,
            Self::Xdr => stream::Framing::XdrRecord,
            Self::Cobs => stream::Framing::Cobs,
            Self::Varint => stream::Framing::Varint,
            Self::U8 => stream::Framing::U8,
            Self::U16be => stream::Framing::U16Be,
            Self::U16le => stream::Framing::U16Le,
            Self::U32be => stream::Framing::U32Be,
            Self::U32le => stream::Framing::U32Le,
            Self::U64be => stream::Framing::U64Be,
            Self::U64le => stream::Framing::U64Le,
        })
    }

    /// `body` as it stands in a stream.
    pub fn wrap(self, body: Vec<u8>, max_bytes: usize) -> codec::Result<Vec<u8>> {
        match self.frames() {
            Some(framing) => encode::frames(framing, max_bytes).encode_into_bytes(body),
            None => Ok(body),
        }
    }
}

/// Which value of a stream is meant.
#[derive(Clone, Copy)]
pub struct Record {
    /// From 1.
    pub number: u64,
    /// Its offset in the stream, or that of its frame.
    pub start: u64,
}

impl Record {
    pub const FIRST: Self = Self { number: 1, start: 0 };

    pub fn next(self, start: u64) -> Self {
        Self { number: self.number + 1, start }
    }

    pub fn failure(self, source: &str, fault: impl Display) -> Failure {
        Failure::at(source, format_args!("record {}: {fault}", self.number))
    }

    /// For an error whose offset counts from the start of the stream.
    pub fn bad_value(self, source: &str, error: &codec::Error) -> Failure {
        match error.io_error() {
            Some(cause) => self.failure(source, cause),
            None => self.failure(source, format_args!("{error}{}", limits::advice(error))),
        }
    }

    fn bad_frame(self, source: &str, error: &codec::Error) -> Failure {
        let (start, advice) = (self.start, limits::advice(error));
        self.failure(source, format_args!("in the frame at byte {start}: {error}{advice}"))
    }
}

/// Gives `visit` all of `source` as one value.
pub fn single(
    source: Source,
    max_bytes: usize,
    visit: impl FnOnce(&[u8]) -> codec::Result<()>,
) -> Result<Outcome> {
    // One byte too many is enough for the value to be refused.
    let mut reader = io::Read::take(source.reader, (max_bytes as u64).saturating_add(1));
    let mut bytes = Vec::new();
    io::Read::read_to_end(&mut reader, &mut bytes)
        .map_err(|error| Failure::at(&source.name, error))?;
    visit(&bytes).map_err(|error| Record::FIRST.bad_value(&source.name, &error))?;
    Ok(Outcome::Success)
}

pub struct Frames {
    pub framing: stream::Framing,
    pub max_bytes: usize,
    /// Whether to go on after a bad frame, if the start of the next is known.
    pub keeps_going: bool,
}

impl Frames {
    /// Gives `visit` the body of each frame.
    pub fn each(
        &self,
        Source { name, mut reader }: Source,
        mut visit: impl FnMut(Record, &[u8]) -> codec::Result<()>,
    ) -> Result<Outcome> {
        let mut decoder = decode::frames(self.framing, self.max_bytes);
        let (mut record, mut position, mut outcome) = (Record::FIRST, 0, Outcome::Success);
        loop {
            let piece = reader.fill_buf().map_err(|error| record.failure(&name, error))?;
            let (mut rest, is_end) = (piece, piece.is_empty());
            if decoder.is_idle() && is_end {
                return Ok(outcome);
            }
            if decoder.is_idle() && self.framing == stream::Framing::Cobs {
                // An idle line sends zeros.
                rest = &piece[piece.iter().take_while(|&&byte| byte == 0).count()..];
                record.start = position + (piece.len() - rest.len()) as u64;
            }
            let frame = decoder.feed(&mut rest, is_end).transpose();
            let used = piece.len() - rest.len();
            reader.consume(used);
            position += used as u64;
            let Some(frame) = frame else { continue };
            if let Err(error) = frame.and_then(|body| visit(record, &body)) {
                let failure = record.bad_frame(&name, &error);
                if !self.keeps_going || !decoder.is_idle() {
                    return Err(failure);
                }
                failure.print();
                outcome = Outcome::Failed;
            }
            record = record.next(position);
        }
    }
}
