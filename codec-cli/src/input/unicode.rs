//! UTF-16 and UTF-32, as Windows and its shells save text.

use super::Conversion;

#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    Wide { width: usize, is_big_endian: bool },
}

#[derive(Default)]
pub struct ToUtf8 {
    encoding: Option<Encoding>,
    /// Too few bytes to tell the encoding, or to make a character.
    held: Vec<u8>,
}

/// The encoding and the length of its mark, unless it takes more bytes to tell. Without a mark the
/// first character tells, since it is ASCII.
fn detect(start: &[u8], is_all: bool) -> Option<(Encoding, usize)> {
    let wide = |width, is_big_endian| Encoding::Wide { width, is_big_endian };
    Some(match start {
        [0xef, 0xbb, 0xbf, ..] => (Encoding::Utf8, 3),
        [1..0x80, 1..=0xff, ..] => (Encoding::Utf8, 0),
        _ if start.len() < 4 && !is_all => return None,
        [0xff, 0xfe, 0, 0, ..] => (wide(4, false), 4),
        [0, 0, 0xfe, 0xff, ..] => (wide(4, true), 4),
        [0xff, 0xfe, ..] => (wide(2, false), 2),
        [0xfe, 0xff, ..] => (wide(2, true), 2),
        [1..0x80, 0, 0, 0, ..] => (wide(4, false), 0),
        [0, 0, 0, 1..0x80, ..] => (wide(4, true), 0),
        [1..0x80, 0, ..] => (wide(2, false), 0),
        [0, 1..0x80, ..] => (wide(2, true), 0),
        _ => (Encoding::Utf8, 0),
    })
}

impl Conversion for ToUtf8 {
    fn convert(&mut self, piece: &[u8], output: &mut Vec<u8>) -> Result<(), String> {
        self.held.extend_from_slice(piece);
        if self.encoding.is_none()
            && let Some((encoding, mark)) = detect(&self.held, piece.is_empty())
        {
            self.encoding = Some(encoding);
            self.held.drain(..mark);
        }
        let Some(Encoding::Wide { width, is_big_endian }) = self.encoding else {
            if self.encoding.is_some() {
                output.append(&mut self.held);
            }
            return Ok(());
        };
        let fault = || format!("the text starts as UTF-{}, but does not go on so", width * 8);
        let unit = |at: usize| {
            let (bytes, join) =
                (self.held.get(at..at + width)?, |sum, &it| sum << 8 | u32::from(it));
            Some(if is_big_endian {
                bytes.iter().fold(0, join)
            } else {
                bytes.iter().rfold(0, join)
            })
        };
        let mut used = 0;
        loop {
            let (code, len) = match (unit(used), unit(used + width)) {
                (Some(high @ 0xd800..0xdc00), Some(low @ 0xdc00..0xe000)) if width == 2 => {
                    (0x10000 + ((high & 0x3ff) << 10 | low & 0x3ff), 4)
                }
                (None, _) | (Some(0xd800..0xdc00), None) => break,
                (Some(code), _) => (code, width),
            };
            let letter = char::from_u32(code).ok_or_else(fault)?;
            output.extend_from_slice(letter.encode_utf8(&mut [0; 4]).as_bytes());
            used += len;
        }
        self.held.drain(..used);
        if piece.is_empty() && !self.held.is_empty() { Err(fault()) } else { Ok(()) }
    }
}
