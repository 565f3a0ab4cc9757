use core::fmt;

use crate::raw::differences;
use crate::{Error, ErrorKind};

/// The most letters that a word has.
pub(super) const LONGEST: usize = 16;

/// Two to six different letters, each an ASCII character other than white space.
///
/// It holds all of its 64 words, 1.3 KiB in all, so that each is written or read in one step.
#[derive(Clone, PartialEq, Eq)]
pub struct Pattern {
    /// Each is followed by spaces.
    pub(super) words: [[u8; LONGEST]; 64],
    pub(super) lens: [u8; 64],
    /// The value of each word, at the hash of the places where its runs of letters end.
    values: [u8; 256],
    multiplier: u32,
}

impl Pattern {
    /// A pattern of `letters`.
    pub const fn new(letters: &str) -> Result<Self, InvalidDialect> {
        Self::from_bytes(letters.as_bytes())
    }

    /// [`new`](Self::new) for a constant.
    ///
    /// # Panics
    ///
    /// If the letters make no pattern, which in a constant is a compile error.
    pub const fn literal(letters: &str) -> Self {
        match Self::new(letters) {
            Ok(pattern) => pattern,
            Err(error) => panic!("{}", error.as_str()),
        }
    }

    /// A pattern of `letters`.
    pub const fn from_bytes(letters: &[u8]) -> Result<Self, InvalidDialect> {
        // How many bits each letter stands for, and a multiplier under which no hashes collide.
        let (widths, multiplier): (&[u8], _) = match letters.len() {
            2 => (&[3, 3], 0x5b56_9643),
            3 => (&[2, 2, 2], 0x8702_66c4),
            4 => (&[2, 2, 1, 1], 0x56ce_f8ec),
            5 => (&[2, 1, 1, 1, 1], 0x4f4c_8db6),
            6 => (&[1, 1, 1, 1, 1, 1], 0x8bb3_835b),
            _ => return Err(InvalidDialect::LetterCount),
        };
        let (mut seen, mut index) = (0u128, 0);
        while index < letters.len() {
            if !letters[index].is_ascii() || letters[index].is_ascii_whitespace() {
                return Err(InvalidDialect::UnfitLetter);
            }
            seen |= 1 << letters[index];
            index += 1;
        }
        if seen.count_ones() as usize != letters.len() {
            return Err(InvalidDialect::RepeatedLetter);
        }
        let mut pattern =
            Self { words: [[b' '; LONGEST]; 64], lens: [0; 64], values: [0; 256], multiplier };
        let mut value = 0;
        while value < 64 {
            pattern.spell(value, letters, widths);
            value += 1;
        }
        Ok(pattern)
    }

    const fn spell(&mut self, value: usize, letters: &[u8], widths: &[u8]) {
        let (mut index, mut shift, mut len, mut run_ends) = (0, 6, 0, 0);
        while index < letters.len() {
            shift -= widths[index];
            let end = len + 1 + (value >> shift) % (1 << widths[index]);
            while len < end {
                self.words[value][len] = letters[index];
                len += 1;
            }
            run_ends |= 1 << (end - 1);
            index += 1;
        }
        self.lens[value] = len as u8;
        self.values[self.hash(run_ends)] = value as u8;
    }

    #[inline]
    const fn hash(&self, run_ends: u32) -> usize {
        (run_ends.wrapping_mul(self.multiplier) >> 24) as usize
    }

    /// The value of the word before the first space of `text`, at `len`, if the pattern has it.
    #[inline]
    pub(super) fn value(&self, text: &[u8; LONGEST + 1], len: usize) -> Option<u8> {
        let ([word @ .., _], [_, next @ ..]) = (text, text);
        let letters = (1 << len) - 1;
        let value = self.values[self.hash(u32::from(differences(word, next)) & letters)] & 63;
        let wrong = u32::from(differences(word, &self.words[usize::from(value)]));
        // The space is compared too, or the start of a longer word would pass.
        (wrong & (letters << 1 | 1) == 0).then_some(value)
    }

    /// The word for `value`, which is below 64.
    #[inline]
    pub(super) fn word(&self, value: usize) -> &[u8] {
        &self.words[value][..self.lens[value].into()]
    }

    /// The letters.
    pub fn letters(&self) -> &str {
        str::from_utf8(self.word(0)).unwrap_or_default()
    }
}

impl fmt::Debug for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Pattern").field(&self.letters()).finish()
    }
}

/// Why letters make no [`Pattern`], or patterns no [`Dialect`](super::Dialect).
///
/// Unlike an [`Error`], into which it converts, it can be made in a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InvalidDialect {
    /// There are fewer than two letters, or more than six.
    LetterCount,
    /// A letter is white space, or not ASCII.
    UnfitLetter,
    /// A letter stands twice.
    RepeatedLetter,
    /// There are no patterns.
    NoPatterns,
}

impl InvalidDialect {
    pub(super) const fn as_str(self) -> &'static str {
        match self {
            Self::LetterCount => "a pattern has two to six letters",
            Self::UnfitLetter => "a pattern's letters are ASCII, and not white space",
            Self::RepeatedLetter => "a pattern's letters must all differ",
            Self::NoPatterns => "a dialect has at least one pattern",
        }
    }
}

impl fmt::Display for InvalidDialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl core::error::Error for InvalidDialect {}

impl From<InvalidDialect> for Error {
    #[cfg_attr(on_demand, inline)]
    fn from(error: InvalidDialect) -> Self {
        Self::new(ErrorKind::InvalidValue, error.as_str())
    }
}
