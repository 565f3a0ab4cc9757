#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::DecodeKey;
use super::adapter::{DecodeKeyWith, Plain};
use super::traits::levels;
use super::writer::{END, ESCAPE};
use crate::limits::Settings;
use crate::{Error, ErrorKind, Result};

/// Reads a key field by field: the input of a [`DecodeKey`] impl, and the way to take apart a key
/// whose shape is known only at run time.
///
/// After an error its position is unspecified.
#[derive(Clone, Debug)]
pub struct Decoder<'de> {
    pub(super) rest: &'de [u8],
    len: usize,
    /// `FF` inside a descending field, whose bytes are inverted, and otherwise `00`.
    pub(super) mask: u8,
    /// How many bits of `rest[0]` have been read. Only a family prefix leaves it above 0.
    pub(super) shift: u8,
    depth: usize,
    /// The memory that lists and pointers have taken.
    spent: usize,
}

impl<'de> Decoder<'de> {
    /// A decoder at the start of `bytes`.
    #[inline]
    pub const fn new(bytes: &'de [u8]) -> Self {
        Self { rest: bytes, len: bytes.len(), mask: 0, shift: 0, depth: 0, spent: 0 }
    }

    /// Reads a field.
    #[inline(always)]
    pub fn read<T: DecodeKey<'de>>(&mut self) -> Result<T> {
        self.read_with::<Plain, T>()
    }

    /// Reads a field that sorts in reverse.
    #[inline(always)]
    pub fn read_desc<T: DecodeKey<'de>>(&mut self) -> Result<T> {
        self.descending(Self::read)
    }

    /// Reads a field that the [adapter](super::adapter) `A` wrote.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read_with<A: DecodeKeyWith<'de, T>, T>(&mut self) -> Result<T> {
        let start = self.position();
        A::decode(self).map_err(|error| error.at(start))
    }

    /// Reads a list, and hands each element to `accept`. Text is a list of `u8`.
    #[inline]
    pub fn read_list<T: DecodeKey<'de>>(
        &mut self,
        accept: impl FnMut(T) -> Result<()>,
    ) -> Result<()> {
        self.read_list_with::<Plain, T>(accept)
    }

    /// Runs `read` one level of `max_depth` further down.
    ///
    /// The built-in pointers and lists do this. So must an impl that recurses without them.
    #[inline]
    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.descend(1, read)
    }

    /// How many bytes have been read.
    #[inline(always)]
    pub fn position(&self) -> usize {
        self.len - self.rest.len()
    }

    /// Whether all of the input has been read.
    #[inline]
    pub fn is_finished(&self) -> bool {
        self.rest.is_empty()
    }

    /// Fails if input is left over.
    #[inline]
    pub fn finish(self) -> Result<()> {
        match self.rest.len() {
            0 => Ok(()),
            left => Err(Error::trailing_bytes(left).at(self.position())),
        }
    }

    /// The next `N` bytes, to which the caller must apply the mask.
    #[inline(always)]
    pub(super) fn take_masked<const N: usize>(&mut self) -> Result<[u8; N]> {
        let bytes = match self.shift {
            0 => self.rest.first_chunk().copied(),
            shift => shifted(self.rest, shift),
        };
        let Some(bytes) = bytes else {
            return Err(self.ends_before(N + usize::from(self.shift > 0)));
        };
        self.rest = &self.rest[N..];
        Ok(bytes)
    }

    #[inline(always)]
    pub(super) fn take_byte(&mut self) -> Result<u8> {
        self.take_masked().map(|[byte]| byte ^ self.mask)
    }

    #[inline(always)]
    fn peek_byte(&self) -> Result<u8> {
        self.clone().take_byte()
    }

    /// Reads up to 16 bits.
    #[inline]
    pub(super) fn take_bits(&mut self, count: u8) -> Result<u16> {
        let end = usize::from(self.shift + count);
        let Some(bytes) = self.rest.get(..end.div_ceil(8)) else {
            return Err(self.ends_before(end.div_ceil(8)));
        };
        let window = bytes.iter().fold(0, |window, byte| window << 8 | u32::from(byte ^ self.mask));
        let bits = window >> (bytes.len() * 8 - end) & ((1 << count) - 1);
        (self.rest, self.shift) = (&self.rest[end / 8..], (end % 8) as u8);
        Ok(bits as u16)
    }

    /// Reads the byte that chooses between two alternatives.
    #[inline]
    pub(super) fn take_flag(&mut self) -> Result<bool> {
        let start = self.position();
        match self.take_byte()? {
            flag @ (0 | 1) => Ok(flag == 1),
            found => Err(Error::unknown_tag(found.into(), false).at(start)),
        }
    }

    /// The error for `wanted` more bytes than there are.
    #[inline(always)]
    pub(super) fn ends_before(&self, wanted: usize) -> Error {
        Error::unexpected_end(self.position() + wanted, self.len).at(self.position())
    }

    #[inline(always)]
    pub(super) fn descending<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        self.mask = !self.mask;
        let result = read(self);
        self.mask = !self.mask;
        result
    }

    #[inline]
    pub(super) fn descend<T>(
        &mut self,
        levels: usize,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let max_depth = Settings::DEFAULT.max_depth;
        if self.depth + levels > max_depth {
            let template = "the value nests deeper than max_depth = {}";
            let error = Error::figures(ErrorKind::MaxDepth, template, max_depth as u64, 0);
            return Err(error.at(self.position()));
        }
        self.depth += levels;
        let result = read(self);
        self.depth -= levels;
        result
    }

    /// Accounts for a `T` on the heap, which may be far larger than its key.
    #[inline]
    pub(super) fn charge<T>(&mut self) -> Result<()> {
        let budget = Settings::DEFAULT.alloc_budget(self.len);
        self.spent = self.spent.saturating_add(size_of::<T>());
        if self.spent > budget {
            let template =
                "the value needs at least {} bytes of memory, but a key of this length may take {}";
            let error =
                Error::figures(ErrorKind::MaxAlloc, template, self.spent as u64, budget as u64);
            return Err(error.at(self.position()));
        }
        Ok(())
    }

    #[inline]
    fn read_list_with<A: DecodeKeyWith<'de, T>, T>(
        &mut self,
        mut accept: impl FnMut(T) -> Result<()>,
    ) -> Result<()> {
        let mut index = 0;
        while self.peek_byte()? != END {
            let start = self.position();
            let accepted = self.read_element::<A, T>().and_then(&mut accept);
            accepted.map_err(|error| error.at(start).in_element(index))?;
            index += 1;
        }
        self.take_byte().map(drop)
    }

    #[inline]
    fn read_element<A: DecodeKeyWith<'de, T>, T>(&mut self) -> Result<T> {
        self.charge::<T>()?;
        let is_escaped = self.peek_byte()? == ESCAPE;
        if is_escaped {
            self.take_byte()?;
        }
        let start = self.clone();
        let element = self.descend(levels::<T>(A::FIXED_LEN), Self::read_with::<A, T>)?;
        // An element with no bytes needs the escape, so every element moves the decoder on.
        let needs_escape = self.position() == start.position() || start.peek_byte()? <= ESCAPE;
        match (is_escaped, needs_escape) {
            (true, false) => Err(needless_escape()),
            (false, true) => Err(Error::new(
                ErrorKind::InvalidValue,
                "expected 00 or 01 in a list of empty keys",
            )),
            _ => Ok(element),
        }
    }

    #[cfg(feature = "alloc")]
    #[inline]
    pub(super) fn read_vec<A: DecodeKeyWith<'de, T>, T>(&mut self) -> Result<Vec<T>> {
        let mut items = Vec::new();
        self.read_list_with::<A, T>(|item| {
            items.push(item);
            Ok(())
        })?;
        Ok(items)
    }
}

#[cold]
#[cfg_attr(on_demand, inline)]
pub(super) fn needless_escape() -> Error {
    Error::new(ErrorKind::NonCanonical, "the escape 01 must be followed by 00 or 01")
}

/// The `N` bytes that start `shift` bits into `bytes`.
#[inline(never)]
fn shifted<const N: usize>(bytes: &[u8], shift: u8) -> Option<[u8; N]> {
    let bytes = bytes.get(..=N)?;
    Some(core::array::from_fn(|index| bytes[index] << shift | bytes[index + 1] >> (8 - shift)))
}
