//! Values in a row, from a reader, as JSON.

use alloc::string::String;
use core::fmt;
use core::iter::FusedIterator;
use std::io::BufRead;

use super::Document;
use crate::io::BufferedReader;
use crate::limits::saturate;
use crate::{Error, ErrorKind, Reader, Result};

impl Document {
    /// Decodes values that follow each other with nothing between them, as
    /// [`Codec::records`](crate::Codec::records) does. Each is one line of JSON.
    pub fn records<R: BufRead>(&self, reader: R) -> Records<R> {
        Records { document: self.clone(), reader, position: 0, has_ended: false }
    }
}

/// The iterator of [`Document::records`]. An error is its last item.
pub struct Records<R> {
    document: Document,
    reader: R,
    position: u64,
    has_ended: bool,
}

impl<R> Records<R> {
    /// How many bytes the whole values so far have.
    pub fn position(&self) -> u64 {
        self.position
    }
}

/// The next value and its length, unless the input has ended.
fn read(document: &Document, reader: &mut dyn BufRead) -> Result<Option<(String, usize)>> {
    let state = document.read_state(0);
    let mut reader = BufferedReader::new(reader, &state);
    if !reader.fill()? {
        return Ok(None);
    }
    let json = document.read(&mut reader, None).map_err(|error| error.at(reader.position()))?;
    match reader.position() {
        0 => Err(Error::new(
            ErrorKind::Unsupported,
            "the value takes no bytes, so the input would never end",
        )),
        len => Ok(Some((json, len))),
    }
}

impl<R: BufRead> Iterator for Records<R> {
    type Item = Result<String>;

    fn next(&mut self) -> Option<Result<String>> {
        if core::mem::replace(&mut self.has_ended, true) {
            return None;
        }
        Some(match read(&self.document, &mut self.reader).transpose()? {
            Ok((json, len)) => {
                (self.position, self.has_ended) = (self.position + len as u64, false);
                Ok(json)
            }
            Err(error) => Err(error.in_part_at(saturate(self.position))),
        })
    }
}

impl<R: BufRead> FusedIterator for Records<R> {}

impl<R> fmt::Debug for Records<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Records").field("position", &self.position).finish_non_exhaustive()
    }
}
