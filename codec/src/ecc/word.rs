//! Hamming codes for single words, with the check bits in the lowest bits.

use super::damaged;
use crate::{Error, ErrorKind, Result};

/// What bit 0 of a word covers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WordMode {
    /// The whole word. One flipped bit is repaired, and two are always detected.
    #[default]
    Extended,
    /// Only the check bits, as in the `secded` crate. Use it for existing data alone: two flipped
    /// bits often give wrong data and no error. It reads `Extended` words too.
    Legacy,
}

/// A code that works in place on one word, which is a big-endian number.
///
/// The lowest [`code_bits`](Self::code_bits) bits are the code's, the data lies directly above them,
/// and any higher bits are zero. Three flipped bits can give wrong data; the records of
/// [`Ecc`](super::Ecc) have a checksum against that.
///
/// ```
/// use codec::ecc::{SecDed64, WordCodec};
///
/// let code = SecDed64::new(57)?;
/// let data = 0xc0dec_u64 << code.code_bits();
/// let mut word = data.to_be_bytes();
/// code.encode(&mut word)?;
///
/// word[5] ^= 0x10;
/// assert_eq!(code.decode(&mut word)?, Some(20));
/// assert_eq!(word, data.to_be_bytes());
/// # Ok::<(), codec::Error>(())
/// ```
pub trait WordCodec {
    /// How many bits of data a word holds.
    fn data_bits(&self) -> usize;

    /// How many bits the code adds.
    fn code_bits(&self) -> usize;

    /// How many bytes a word has.
    fn slice_len(&self) -> usize;

    /// Sets the code's bits. They and the bits above the data must be zero.
    fn encode(&self, word: &mut [u8]) -> Result<()>;

    /// Repairs the word, clears the code's bits, and returns the number of the bit that it repaired.
    ///
    /// An error leaves the word as it was.
    fn decode(&self, word: &mut [u8]) -> Result<Option<usize>>;
}

/// Bit 0 is the parity, and bits 1 to `checks` have the powers of two as their columns. The data
/// bits have the other numbers, from the highest down.
#[derive(Clone, Copy, Debug)]
struct Layout {
    data: usize,
    checks: usize,
    mode: WordMode,
}

impl Layout {
    #[cfg_attr(on_demand, inline)]
    fn new(data: usize, max: usize) -> Result<Self> {
        if !(1..=max).contains(&data) {
            let template = "a word cannot hold {} bits of data, only 1 to {}";
            return Err(Error::figures(
                ErrorKind::InvalidLength,
                template,
                data as u64,
                max as u64,
            ));
        }
        let mut layout = Self { data, checks: 2, mode: WordMode::Extended };
        while layout.room() < data {
            layout.checks += 1;
        }
        Ok(layout)
    }

    /// How many columns there are for data.
    fn room(self) -> usize {
        (1 << self.checks) - self.checks - 1
    }

    fn bits(self) -> usize {
        1 + self.checks + self.data
    }

    fn column(self, bit: usize) -> usize {
        let Some(index) = bit.checked_sub(1 + self.checks) else {
            return 1 << bit >> 1;
        };
        // The number of that rank, from 3 up, among those that are no power of two.
        let rank = self.room() - 1 - index;
        let powers_below = (rank + 3).ilog2();
        let column = rank + 2 + powers_below as usize;
        column + usize::from(column.ilog2() > powers_below)
    }

    /// The inverse of `column`.
    fn bit(self, column: usize) -> Option<usize> {
        let bit = match column.checked_ilog2().map(|power| power as usize) {
            None => 0,
            Some(power) if column.is_power_of_two() => 1 + power,
            Some(power) => self.checks + self.room() - (column - power - 2),
        };
        (bit < self.bits()).then_some(bit)
    }

    fn has_high_bits(self, word: &[u8]) -> bool {
        let first = word.iter().position(|&byte| byte != 0);
        first.is_some_and(|at| {
            8 * (word.len() - at) - word[at].leading_zeros() as usize > self.bits()
        })
    }

    /// `syndrome` is the XOR of the columns of the word's set bits.
    fn encode(self, word: &mut [u8], syndrome: impl FnOnce(&[u8]) -> usize) -> Result<()> {
        if self.has_high_bits(word) || (0..=self.checks).any(|bit| is_set(word, bit)) {
            let template = "a bit is set outside the word's data, which is bits {} to {}";
            return Err(Error::figures(
                ErrorKind::InvalidValue,
                template,
                self.checks as u64 + 1,
                self.bits() as u64 - 1,
            ));
        }
        let syndrome = syndrome(word);
        let is_odd =
            (syndrome.count_ones() % 2 == 1) ^ (self.mode == WordMode::Extended && is_odd(word));
        let code = syndrome << 1 | usize::from(is_odd);
        word.iter_mut().rev().zip(code.to_le_bytes()).for_each(|(byte, code)| *byte |= code);
        Ok(())
    }

    fn decode(
        self,
        word: &mut [u8],
        syndrome: impl FnOnce(&[u8]) -> usize,
    ) -> Result<Option<usize>> {
        if self.has_high_bits(word) {
            return Err(damaged("a bit above the word's data is set"));
        }
        let syndrome = syndrome(word);
        let is_single = if self.mode == WordMode::Extended { is_odd(word) } else { syndrome != 0 };
        let flipped = self.bit(syndrome).filter(|_| is_single);
        if flipped.is_none() && syndrome != 0 {
            return Err(damaged("the word has more than one flipped bit"));
        }
        if let Some(bit) = flipped {
            word[word.len() - 1 - bit / 8] ^= 1 << (bit % 8);
        }
        let code = (2usize << self.checks) - 1;
        word.iter_mut().rev().zip(code.to_le_bytes()).for_each(|(byte, code)| *byte &= !code);
        Ok(flipped)
    }
}

fn is_set(word: &[u8], bit: usize) -> bool {
    word[word.len() - 1 - bit / 8] >> (bit % 8) & 1 == 1
}

fn is_odd(word: &[u8]) -> bool {
    word.iter().fold(0, |all, byte| all ^ byte).count_ones() % 2 == 1
}

#[cold]
#[cfg_attr(on_demand, inline)]
fn wrong_length(len: usize, expected: usize) -> Error {
    Error::figures(
        ErrorKind::InvalidLength,
        "the word has {} bytes, and needs {}",
        len as u64,
        expected as u64,
    )
}

/// The items that all three codes share, given their methods `check_len` and `syndrome`.
macro_rules! word_codec {
    ($name:ident, |$this:ident| $slice_len:expr) => {
        impl $name {
            /// Sets what bit 0 covers.
            #[must_use]
            pub const fn mode(mut self, mode: WordMode) -> Self {
                self.layout.mode = mode;
                self
            }
        }

        impl WordCodec for $name {
            fn data_bits(&self) -> usize {
                self.layout.data
            }

            fn code_bits(&self) -> usize {
                self.layout.checks + 1
            }

            fn slice_len(&$this) -> usize {
                $slice_len
            }

            #[cfg_attr(on_demand, inline)]
            fn encode(&self, word: &mut [u8]) -> Result<()> {
                self.check_len(word.len())?;
                self.layout.encode(word, |word| self.syndrome(word))
            }

            #[cfg_attr(on_demand, inline)]
            fn decode(&self, word: &mut [u8]) -> Result<Option<usize>> {
                self.check_len(word.len())?;
                self.layout.decode(word, |word| self.syndrome(word))
            }
        }
    };
}

macro_rules! fixed_width {
    ($name:ident, $int:ident, $bytes:literal, $max:literal) => {
        #[doc = concat!("The [`WordCodec`] for ", $bytes, " bytes, which hold up to ", $max, " bits of data.")]
        #[derive(Clone, Debug)]
        pub struct $name {
            layout: Layout,
            /// The bits that each check bit covers.
            masks: [$int; 7],
        }

        impl $name {
            /// The code for `data_bits` bits, in [`WordMode::Extended`].
            #[cfg_attr(on_demand, inline)]
            pub fn new(data_bits: usize) -> Result<Self> {
                let layout = Layout::new(data_bits, $max)?;
                let masks = core::array::from_fn(|check| {
                    (0..layout.bits()).fold(0, |mask, bit| mask | ((layout.column(bit) >> check & 1) as $int) << bit)
                });
                Ok(Self { layout, masks })
            }

            #[cfg_attr(on_demand, inline)]
            fn check_len(&self, len: usize) -> Result<()> {
                if len == $bytes { Ok(()) } else { Err(wrong_length(len, $bytes)) }
            }

            #[cfg_attr(on_demand, inline)]
            fn syndrome(&self, word: &[u8]) -> usize {
                let word = word.first_chunk().map_or(0, |&bytes| $int::from_be_bytes(bytes));
                self.masks.iter().rfold(0, |syndrome, mask| syndrome << 1 | (word & mask).count_ones() as usize & 1)
            }
        }

        word_codec!($name, |self| $bytes);
    };
}

fixed_width!(SecDed64, u64, 8, 57);
fixed_width!(SecDed128, u128, 16, 120);

/// The [`WordCodec`] for any number of bits. A word may have zero bytes in front of its
/// [`slice_len`](WordCodec::slice_len).
#[derive(Clone, Debug)]
pub struct SecDedDynamic {
    layout: Layout,
}

impl SecDedDynamic {
    /// The code for `data_bits` bits, in [`WordMode::Extended`].
    #[cfg_attr(on_demand, inline)]
    pub fn new(data_bits: usize) -> Result<Self> {
        Layout::new(data_bits, usize::MAX >> 3).map(|layout| Self { layout })
    }

    #[cfg_attr(on_demand, inline)]
    fn check_len(&self, len: usize) -> Result<()> {
        if len >= self.slice_len() { Ok(()) } else { Err(wrong_length(len, self.slice_len())) }
    }

    fn syndrome(&self, word: &[u8]) -> usize {
        let set_bits = (0..self.layout.bits()).filter(|&bit| is_set(word, bit));
        set_bits.fold(0, |syndrome, bit| syndrome ^ self.layout.column(bit))
    }
}

word_codec!(SecDedDynamic, |self| self.layout.bits().div_ceil(8));
