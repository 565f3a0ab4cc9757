//! Finds where each value ends in a stream of JSON, on one line or many. It judges nothing else.

use std::io::{self, BufRead};

use super::Place;

pub struct Values<R> {
    reader: R,
    max_bytes: usize,
    /// Where `text` starts.
    place: Place,
    text: Vec<u8>,
}

impl<R: BufRead> Values<R> {
    pub fn new(reader: R, max_bytes: usize) -> Self {
        Self { reader, max_bytes, place: Place::START, text: Vec::new() }
    }

    /// The text of the next value, which may be cut short or malformed, and where it starts.
    pub fn next(&mut self) -> io::Result<Option<(Place, &[u8])>> {
        self.place = self.place.after(&self.text);
        self.text.clear();
        let mut scanner = Scanner::default();
        loop {
            let piece = self.reader.fill_buf()?;
            if piece.is_empty() {
                return Ok((!self.text.is_empty()).then_some((self.place, &self.text)));
            }
            let blank =
                if self.text.is_empty() { piece.len() - piece.trim_ascii_start().len() } else { 0 };
            let (blank, rest) = piece.split_at(blank);
            self.place = self.place.after(blank);
            let end = scanner.find_end(rest);
            let part = &rest[..end.unwrap_or(rest.len())];
            if self.text.len() + part.len() > self.max_bytes {
                let (place, limit) = (self.place, self.max_bytes);
                return Err(io::Error::other(format!(
                    "{place}: the JSON of this value is over max_bytes = {limit}"
                )));
            }
            self.text.extend_from_slice(part);
            let used = blank.len() + part.len();
            self.reader.consume(used);
            if end.is_some() {
                return Ok(Some((self.place, &self.text)));
            }
        }
    }
}

#[derive(Default)]
struct Scanner {
    depth: usize,
    is_in_string: bool,
    is_escaped: bool,
}

impl Scanner {
    /// How much of `text` belongs to the value, if the value ends in it.
    fn find_end(&mut self, text: &[u8]) -> Option<usize> {
        let mut used = 0;
        loop {
            if self.is_in_string && !self.is_escaped {
                used += text[used..].iter().position(|it| matches!(it, b'"' | b'\\' | ..b' '))?;
            }
            let byte = *text.get(used)?;
            used += 1;
            match (self.is_in_string, byte) {
                // A string that is not closed must not swallow the values after it.
                (true, b'\n' | b'\r') => return Some(used - 1),
                (true, _) if self.is_escaped => self.is_escaped = false,
                (true, b'\\') => self.is_escaped = true,
                (true, b'"') if self.depth == 0 => return Some(used),
                (_, b'"') => self.is_in_string ^= true,
                (_, b'{' | b'[') => self.depth += 1,
                (_, b'}' | b']') if self.depth <= 1 => return Some(used),
                (_, b'}' | b']') => self.depth -= 1,
                _ if self.depth == 0 && byte.is_ascii_whitespace() => return Some(used - 1),
                _ => {}
            }
        }
    }
}
