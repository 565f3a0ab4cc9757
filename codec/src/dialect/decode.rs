use super::pattern::LONGEST;
use super::{Dialect, Pattern};
use crate::raw::differences;
use crate::{Error, ErrorKind, Result};

/// Enough for the four words of a block, and for looking at each as if it were the longest.
const BLOCK_WINDOW: usize = 64 + LONGEST;

/// One bit for each of the first 64 bytes that is a space.
#[inline]
fn spaces(window: &[u8; BLOCK_WINDOW]) -> u64 {
    let parts = window[..64].as_chunks().0.iter();
    !parts.rfold(0, |others, part| others << 16 | u64::from(differences(part, &[b' '; 16])))
}

/// The words of a text.
struct Words<'a> {
    dialect: Dialect<'a>,
    text: &'a [u8],
    position: usize,
    turn: usize,
}

impl Words<'_> {
    /// The next three bytes, if their words are valid and one space follows each.
    ///
    /// All ends are found at once, so that no word waits for the length of the one before it.
    #[inline]
    fn next_block(&mut self) -> Option<[u8; 3]> {
        let window = self.text[self.position..].first_chunk()?;
        let (mut ends, mut start, mut turn, mut bits) = (spaces(window), 0, self.turn, 0);
        for _ in 0..4 {
            let end = ends.trailing_zeros() as usize;
            let len = end.checked_sub(start).filter(|&len| len <= LONGEST && end < 64)?;
            let value = self.dialect.next(&mut turn).value(window[start..].first_chunk()?, len)?;
            (ends, start, bits) = (ends & (ends - 1), end + 1, bits << 6 | u32::from(value));
        }
        (self.position, self.turn) = (self.position + start, turn);
        let [_, block @ ..] = bits.to_be_bytes();
        Some(block)
    }

    /// The value of the next word after any white space, and where it starts.
    #[cfg_attr(on_demand, inline)]
    fn next(&mut self) -> Result<Option<(u8, usize)>> {
        let (pattern, rest) =
            (self.dialect.next(&mut self.turn), self.text[self.position..].trim_ascii_start());
        if rest.is_empty() {
            return Ok(None);
        }
        let (start, mut word) = (self.text.len() - rest.len(), [b' '; LONGEST + 1]);
        let len =
            rest.iter().take(LONGEST + 1).take_while(|byte| !byte.is_ascii_whitespace()).count();
        let value =
            word[..LONGEST].get_mut(..len).map(|letters| letters.copy_from_slice(&rest[..len]));
        let value = value.and_then(|()| pattern.value(&word, len));
        self.position = self.text.len().min(start + len + 1);
        value.map(|value| Some((value, start))).ok_or_else(|| no_word(pattern, self.text, start))
    }
}

#[cold]
#[cfg_attr(on_demand, inline)]
fn no_word(pattern: &Pattern, text: &[u8], start: usize) -> Error {
    if let Err(valid) = crate::raw::as_str(text, text.len()) {
        return crate::impls::text::invalid_utf8(valid);
    }
    let message = format_args!("this is no word of the pattern {:?}", pattern.letters());
    Error::formatted(ErrorKind::InvalidValue, message).at(start)
}

/// The value of a word that stands for four bits.
#[cfg_attr(on_demand, inline)]
fn nibble((value, start): (u8, usize)) -> Result<u8> {
    let message = "the word stands for more than the four bits that the payload has left";
    if value < 16 { Ok(value) } else { Err(Error::new(ErrorKind::InvalidValue, message).at(start)) }
}

impl Dialect<'_> {
    /// The length of the payload that `text` stands for, if it is valid.
    pub const fn decoded_len(&self, text: &[u8]) -> usize {
        let (mut words, mut index, mut is_in_word) = (0, 0, false);
        while index < text.len() {
            let is_letter = !text[index].is_ascii_whitespace();
            words += (is_letter && !is_in_word) as usize;
            (index, is_in_word) = (index + 1, is_letter);
        }
        words / 4 * 3 + (words % 4).saturating_sub(1)
    }

    /// Writes the payload of `text` into the start of `buffer` and returns its length.
    ///
    /// Any white space may separate the words, lead and trail. If the buffer is too small,
    /// [`Error::needed`] gives the size that would do.
    pub fn decode_to_slice(&self, text: impl AsRef<[u8]>, buffer: &mut [u8]) -> Result<usize> {
        self.read(text.as_ref(), buffer)
    }

    #[cfg_attr(on_demand, inline)]
    fn read(&self, text: &[u8], buffer: &mut [u8]) -> Result<usize> {
        let (mut words, mut len) = (Words { dialect: *self, text, position: 0, turn: 0 }, 0);
        let available = buffer.len();
        let mut put = |bytes: &[u8], start| match buffer.get_mut(len..len + bytes.len()) {
            Some(room) => {
                room.copy_from_slice(bytes);
                len += bytes.len();
                Ok(len)
            }
            None => Err(Error::buffer_too_small(self.decoded_len(text), available).at(start)),
        };
        loop {
            let start = words.position;
            if let Some(block) = words.next_block() {
                put(&block, start)?;
                continue;
            }
            let Some(first @ (a, start)) = words.next()? else {
                return put(&[], 0);
            };
            let Some(second @ (b, _)) = words.next()? else {
                let message = "one word is left over, and a byte takes two";
                return Err(Error::new(ErrorKind::InvalidLength, message).at(start));
            };
            let Some(third @ (c, _)) = words.next()? else {
                return put(&[nibble(first)? << 4 | nibble(second)?], start);
            };
            let Some((d, _)) = words.next()? else {
                return put(&[a << 2 | b >> 4, b << 4 | nibble(third)?], start);
            };
            put(&[a << 2 | b >> 4, b << 4 | c >> 2, c << 6 | d], start)?;
        }
    }

    /// The payload of `text`.
    #[cfg(feature = "alloc")]
    pub fn decode(&self, text: impl AsRef<[u8]>) -> Result<alloc::vec::Vec<u8>> {
        // A word and its space have three bytes at least.
        let mut payload = alloc::vec![0; text.as_ref().len() / 4 + 1];
        let len = self.read(text.as_ref(), &mut payload)?;
        payload.truncate(len);
        payload.shrink_to_fit();
        Ok(payload)
    }
}
