use super::Dialect;
use super::pattern::LONGEST;
use crate::{Error, Result};

/// The groups of a block of one to three bytes, and how many there are.
#[inline]
const fn groups(block: &[u8]) -> ([u8; 4], usize) {
    match *block {
        [a, b, c, ..] => ([a >> 2, (a << 4 | b >> 4) & 63, (b << 2 | c >> 6) & 63, c & 63], 4),
        [a, b] => ([a >> 2, (a << 4 | b >> 4) & 63, b & 15, 0], 3),
        [a] => ([a >> 4, a & 15, 0, 0], 2),
        [] => ([0; 4], 0),
    }
}

/// Room for the four words of a block, each moved whole and followed by a space.
const BLOCK_ROOM: usize = 4 * (LONGEST + 1);

impl Dialect<'_> {
    /// The length of the text for `payload`.
    pub const fn encoded_len(&self, mut payload: &[u8]) -> usize {
        let (mut len, mut turn) = (0usize, 0);
        while !payload.is_empty() {
            let ((groups, count), mut index) = (groups(payload), 0);
            while index < count {
                len = len
                    .saturating_add(self.next(&mut turn).lens[groups[index] as usize] as usize + 1);
                index += 1;
            }
            payload = payload.split_at(count - 1).1;
        }
        len
    }

    /// Writes the text for `payload` into the start of `buffer` and returns its length. The rest is
    /// untouched.
    ///
    /// If the buffer is too small, [`Error::needed`] gives the size that would do.
    #[cfg_attr(on_demand, inline)]
    pub fn encode_to_slice(&self, payload: &[u8], buffer: &mut [u8]) -> Result<usize> {
        let (mut rest, mut len, mut turn) = (payload, 0, 0);
        // A whole move runs past its word. The words of six more bytes are sure to cover that.
        while rest.len() >= 9
            && let Some(room) = buffer[len..].first_chunk_mut::<BLOCK_ROOM>()
        {
            let mut used = 0;
            for group in groups(rest).0 {
                let (pattern, group) = (self.next(&mut turn), usize::from(group));
                room[used..][..LONGEST].copy_from_slice(&pattern.words[group]);
                room[used + LONGEST] = b' ';
                used += usize::from(pattern.lens[group]).min(LONGEST) + 1;
            }
            (rest, len) = (&rest[3..], len + used);
        }
        for (groups, count) in rest.chunks(3).map(groups) {
            for &group in &groups[..count] {
                let word = self.next(&mut turn).word(group.into());
                let Some([room @ .., space]) = buffer.get_mut(len..=len + word.len()) else {
                    return Err(
                        Error::buffer_too_small(self.encoded_len(payload), buffer.len()).at(len)
                    );
                };
                room.copy_from_slice(word);
                (*space, len) = (b' ', len + word.len() + 1);
            }
        }
        Ok(len)
    }

    /// The text for `payload`.
    #[cfg(feature = "alloc")]
    #[cfg_attr(on_demand, inline)]
    pub fn encode(&self, payload: &[u8]) -> alloc::string::String {
        let mut text = alloc::vec![0; self.encoded_len(payload)];
        self.encode_to_slice(payload, &mut text).expect("the text has been measured");
        alloc::string::String::from_utf8(text).expect("letters are ASCII")
    }
}
