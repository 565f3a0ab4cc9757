//! Reads JSON one token at a time, as a schema asks for them.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Display;

use crate::{Error, ErrorKind, Result};

#[derive(Clone, Copy)]
pub struct Cursor<'j> {
    text: &'j str,
    pub position: usize,
}

impl<'j> Cursor<'j> {
    pub fn new(text: &'j str) -> Self {
        Self { text, position: 0 }
    }

    /// The first byte of the next token, which it moves to.
    #[inline]
    pub fn peek(&mut self) -> Option<u8> {
        loop {
            match self.text.as_bytes().get(self.position) {
                Some(&byte @ b'!'..) => return Some(byte),
                Some(b' ' | b'\t' | b'\n' | b'\r') => self.position += 1,
                byte => return byte.copied(),
            }
        }
    }

    /// Passes over `token` if it is next.
    #[inline]
    pub fn take(&mut self, token: &str) -> bool {
        self.peek();
        let is_next = self.text.as_bytes()[self.position..].starts_with(token.as_bytes());
        self.position += if is_next { token.len() } else { 0 };
        is_next
    }

    #[inline]
    pub fn expect(&mut self, token: &str) -> Result<()> {
        if self.take(token) { Ok(()) } else { Err(self.unexpected(format_args!("`{token}`"))) }
    }

    /// The error for a next token that is not what was `expected`.
    #[cold]
    pub fn unexpected(&mut self, expected: impl Display) -> Error {
        let (kind, found) = match self.peek() {
            None => (ErrorKind::UnexpectedEnd, "the end of the JSON".into()),
            Some(_) => (ErrorKind::InvalidValue, excerpt(&self.text[self.position..])),
        };
        Error::formatted(kind, format_args!("expected {expected}, but found {found}"))
            .at(self.position)
    }

    /// The place of the quote that ends the next string.
    fn string_end(&mut self) -> Result<usize> {
        if self.peek() != Some(b'"') {
            return Err(self.unexpected("a string"));
        }
        let (bytes, mut end) = (self.text.as_bytes(), self.position + 1);
        while let Some(rest) = bytes.get(end..) {
            end += plain_len(rest);
            match bytes.get(end) {
                Some(b'"') => return Ok(end),
                Some(b'\\') => end += 2,
                _ => end += 1,
            }
        }
        Err(Error::new(ErrorKind::UnexpectedEnd, "the string has no end").at(self.position))
    }

    #[inline]
    pub fn string(&mut self) -> Result<Cow<'j, str>> {
        self.plain_string().map_or_else(|| self.escaped_string(), |text| Ok(text.into()))
    }

    /// The next string, if it has only plain letters.
    #[inline]
    fn plain_string(&mut self) -> Option<&'j str> {
        self.peek();
        let rest = self.text.get(self.position..)?.strip_prefix('"')?;
        let len = plain_len(rest.as_bytes());
        (rest.as_bytes().get(len) == Some(&b'"')).then(|| self.position += len + 2)?;
        rest.get(..len)
    }

    fn escaped_string(&mut self) -> Result<Cow<'j, str>> {
        let end = self.string_end()?;
        let start = core::mem::replace(&mut self.position, end + 1);
        serde_json::from_str(&self.text[start..=end]).map(Cow::Owned).map_err(|_| {
            let message = "the string has a bad escape or a raw control character";
            Error::new(ErrorKind::InvalidValue, message).at(start)
        })
    }

    /// The text of a number, `true`, `false` or `null`, or of a string that stands for one.
    #[inline]
    pub fn word(&mut self) -> Result<Cow<'j, str>> {
        if self.peek() == Some(b'"') {
            return self.string();
        }
        let rest = &self.text[self.position..];
        let len = rest.bytes().take_while(is_in_word).count();
        self.position += len;
        Ok(Cow::Borrowed(&rest[..len]))
    }

    /// The next word as `parse` takes it, which is to be what was `expected`.
    #[inline]
    pub fn parsed<T>(
        &mut self,
        expected: impl Display,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Result<T> {
        let mut before = *self;
        parse(&self.word()?).ok_or_else(|| before.unexpected(expected))
    }

    pub fn flag(&mut self) -> Result<bool> {
        self.parsed("`true` or `false`", |word| word.parse().ok())
    }

    /// A whole number, sign-extended if it `is_signed`.
    #[inline]
    pub fn integer(&mut self, is_signed: bool) -> Result<u128> {
        self.digits().map_or_else(|| self.any_integer(is_signed), |value| Ok(value.into()))
    }

    /// The next word, if it is only digits and too few to overflow.
    #[inline]
    fn digits(&mut self) -> Option<u64> {
        let quotes = usize::from(self.peek()? == b'"');
        let (rest, mut value, mut len) = (&self.text.as_bytes()[self.position + quotes..], 0, 0);
        while let Some(digit @ b'0'..=b'9') = rest.get(len)
            && len < 19
        {
            (value, len) = (10 * value + u64::from(digit - b'0'), len + 1);
        }
        let next = rest.get(len)?;
        let has_ended = if quotes == 1 { *next == b'"' } else { !is_in_word(next) };
        (len > 0 && has_ended).then(|| self.position += len + 2 * quotes).map(|()| value)
    }

    fn any_integer(&mut self, is_signed: bool) -> Result<u128> {
        let expected =
            if is_signed { "a whole number" } else { "a whole number that is not negative" };
        self.parsed(expected, |word| match is_signed {
            true => word.parse().ok().map(i128::cast_unsigned),
            false => word.parse().ok(),
        })
    }

    /// The bits of a float that has `width` of them, and whether it is NaN.
    pub fn float(&mut self, width: u32) -> Result<(u64, bool)> {
        macro_rules! parse_as {
            ($float:ident, $int:ident, $usual_nan:literal) => {
                self.parsed(concat!("an ", stringify!($float)), |word| {
                    let value = match (word, word.strip_prefix("NaN:")) {
                        ("NaN", _) => $float::from_bits($usual_nan),
                        ("inf" | "-inf", _) => word.parse().ok()?,
                        (_, Some(bits)) => {
                            Some($float::from_bits($int::from_str_radix(bits, 16).ok()?))
                                .filter(|value| value.is_nan())?
                        }
                        _ => word.parse().ok().filter(|value: &$float| value.is_finite())?,
                    };
                    Some((value.to_bits().into(), value.is_nan()))
                })
            };
        }
        match width {
            32 => parse_as!(f32, u32, 0x7fc0_0000),
            _ => parse_as!(f64, u64, 0x7ff8_0000_0000_0000),
        }
    }

    /// Appends the bytes that the next string has in hex.
    pub fn hex(&mut self, output: &mut Vec<u8>) -> Result<()> {
        let mut before = *self;
        let (text, start, mut is_hex) = (self.string()?, output.len(), true);
        let (pairs, odd) = text.as_bytes().as_chunks::<2>();
        output.resize(start + pairs.len(), 0);
        for (byte, pair) in output[start..].iter_mut().zip(pairs) {
            is_hex &= pair[0].is_ascii_hexdigit() & pair[1].is_ascii_hexdigit();
            let [high, low] = pair.map(|digit| (digit & 15) + 9 * (digit >> 6));
            *byte = high << 4 | low;
        }
        if is_hex && odd.is_empty() {
            Ok(())
        } else {
            Err(before.unexpected("pairs of hex digits"))
        }
    }

    /// Appends the bytes of a string, or of `{"$hex": ...}`.
    pub fn byte_text(&mut self, output: &mut Vec<u8>) -> Result<()> {
        if self.enter(super::HEX)? {
            self.hex(output)?;
            return self.expect("}");
        }
        self.string().map(|text| output.extend_from_slice(text.as_bytes()))
    }

    /// The first key of the next value, if that is an object.
    pub fn first_key(mut self) -> Option<Cow<'j, str>> {
        (self.take("{") && self.peek() == Some(b'"')).then(|| self.string().ok())?
    }

    /// Moves to the value of `key`, if the next value is an object that starts with it.
    pub fn enter(&mut self, key: &str) -> Result<bool> {
        let is_next = self.first_key().is_some_and(|first| first == key);
        if is_next {
            self.expect("{")?;
            self.string()?;
            self.expect(":")?;
        }
        Ok(is_next)
    }

    /// Passes over a value and returns its text. Only reading it tells whether it is sound.
    pub fn skip(&mut self) -> Result<&'j str> {
        self.peek();
        let (start, mut depth) = (self.position, 0usize);
        loop {
            match self.peek() {
                Some(b'"') => self.position = self.string_end()? + 1,
                Some(b'[' | b'{') => (self.position, depth) = (self.position + 1, depth + 1),
                Some(b']' | b'}') if depth > 0 => {
                    (self.position, depth) = (self.position + 1, depth - 1)
                }
                Some(b',' | b':') if depth > 0 => self.position += 1,
                _ if self.word()?.is_empty() => return Err(self.unexpected("a value")),
                _ => {}
            }
            if depth == 0 {
                return Ok(&self.text[start..self.position]);
            }
        }
    }
}

fn is_in_word(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-' | b'.')
}

/// How many bytes come before the first quote, backslash or control character.
#[inline]
fn plain_len(bytes: &[u8]) -> usize {
    const ONES: u64 = u64::MAX / 255;
    let (words, rest) = bytes.as_chunks();
    for (index, &word) in words.iter().enumerate() {
        // A byte borrows only from those after it, so the first mark is a true one.
        let word = u64::from_le_bytes(word);
        let below = |word: u64, limit: u8| word.wrapping_sub(ONES * u64::from(limit)) & !word;
        let equal = |byte: u8| below(word ^ (ONES * u64::from(byte)), 1);
        let marks = (equal(b'"') | equal(b'\\') | below(word, b' ')) & ONES << 7;
        if marks != 0 {
            return 8 * index + marks.trailing_zeros() as usize / 8;
        }
    }
    let is_plain = |byte: &&u8| !matches!(byte, b'"' | b'\\' | ..b' ');
    8 * words.len() + rest.iter().take_while(is_plain).count()
}

/// The start of `text`, fit to print.
pub fn excerpt(text: &str) -> String {
    let shown = text.chars().take(24).take_while(|&letter| letter != '\n');
    let shown = shown.map(|letter| if super::is_unprintable(letter) { '\u{fffd}' } else { letter });
    format!("`{}`", String::from_iter(shown))
}
