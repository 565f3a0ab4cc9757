//! The two ways to write a key out: as Rust would print it, and as JSON.

use std::fmt::{Debug, Display, Write};

/// How many bytes of text are shown of one key.
pub(super) const MAX_SHOWN: usize = 160;

/// The text of a key so far.
pub(super) enum Text {
    /// The key is only tested.
    None,
    /// It stops growing at [`MAX_SHOWN`].
    Rust(String),
    #[cfg_attr(not(feature = "schema"), allow(dead_code))]
    Json(String),
}

impl Text {
    pub fn is_json(&self) -> bool {
        matches!(self, Self::Json(_))
    }

    pub fn into_string(self) -> String {
        match self {
            Self::None => String::new(),
            Self::Rust(text) | Self::Json(text) => text,
        }
    }

    /// Writes what this notation has of the two.
    pub fn either(&mut self, rust: impl Display, json: impl Display) {
        _ = match self {
            Self::Rust(text) if text.len() <= MAX_SHOWN => write!(text, "{rust}"),
            Self::Json(text) => write!(text, "{json}"),
            _ => Ok(()),
        };
    }

    pub fn write(&mut self, words: impl Display) {
        self.either(&words, &words);
    }

    /// What stands before the item at `place` in a list.
    pub fn separate(&mut self, place: usize) {
        if place > 0 {
            self.either(", ", ",");
        }
    }

    /// A value that JSON has as the string `text`.
    pub fn string(&mut self, rust: impl Display, text: impl Display) {
        let Self::Json(json) = self else { return self.either(rust, "") };
        json.push('"');
        for unit in text.to_string().encode_utf16() {
            // With only plain ASCII left, no terminal acts on it.
            match u8::try_from(unit) {
                Ok(byte @ b' '..=b'~') if !matches!(byte, b'"' | b'\\') => json.push(byte.into()),
                _ => _ = write!(json, "\\u{unit:04x}"),
            }
        }
        json.push('"');
    }

    /// A value that JSON has as Rust prints it: bare, or as a string if it `is_quoted`.
    pub fn plain(&mut self, value: impl Debug, is_quoted: bool) {
        match format_args!("{value:?}") {
            shown if is_quoted => self.string(shown, shown),
            shown => self.write(shown),
        }
    }
}
