//! The limits that every encode and decode runs under.

use crate::{Error, ErrorKind, Result};

/// What a [`Codec`](crate::Codec) can be told.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Settings {
    pub max_bytes: usize,
    pub max_depth: usize,
    /// `None` lets the budget grow with the input.
    pub max_alloc: Option<usize>,
    pub lenient_padding: bool,
    pub lenient_order: bool,
    /// The greatest stands for the newest.
    pub version: u32,
    /// Only the public serde `Serializer` sets it.
    #[cfg(feature = "serde")]
    pub counts_unknown_lengths: bool,
}

impl Settings {
    pub const DEFAULT: Self = Self {
        max_bytes: saturate(1 << 30),
        max_depth: 128,
        max_alloc: None,
        lenient_padding: false,
        lenient_order: false,
        version: u32::MAX,
        #[cfg(feature = "serde")]
        counts_unknown_lengths: false,
    };

    /// The memory that a value of `input_len` encoded bytes may take.
    #[inline]
    pub fn alloc_budget(&self, input_len: usize) -> usize {
        let grown = input_len.saturating_mul(128).saturating_add(saturate(16 << 20));
        self.max_alloc.unwrap_or(grown)
    }
}

/// The nearest `usize`, so that a claim too large for this platform is still refused as one.
#[inline(always)]
pub(crate) const fn saturate(value: u64) -> usize {
    if value > usize::MAX as u64 { usize::MAX } else { value as usize }
}

/// How many levels of `max_depth` a container takes whose elements have `size` bytes in memory.
///
/// An element passes through the stack several times on each level, so large ones count for more.
/// The cap leaves room for one value of any size.
#[inline(always)]
pub(crate) const fn levels_for(size: usize) -> usize {
    let levels = 1 + size / 256;
    if levels > 96 { 96 } else { levels }
}

pub(crate) const fn levels_of<T>() -> usize {
    levels_for(size_of::<T>())
}

/// What a length counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Bytes,
    Elements,
}

/// The lengths that `min_len` and `max_len` allow.
#[derive(Clone, Copy, Debug)]
pub struct LenBounds {
    pub(crate) min: usize,
    pub(crate) max: usize,
}

impl LenBounds {
    pub(crate) const ANY: Self = Self { min: 0, max: usize::MAX };

    #[inline(always)]
    pub(crate) fn and(self, other: Self) -> Self {
        Self { min: self.min.max(other.min), max: self.max.min(other.max) }
    }

    #[inline(always)]
    pub(crate) fn allow(self, len: usize) -> bool {
        self.min <= len && len <= self.max
    }

    #[inline(always)]
    pub(crate) fn check(self, len: usize, unit: Unit, offset: usize) -> Result<()> {
        if !self.allow(len) {
            return Err(self.refuse(len, unit, offset));
        }
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn refuse(self, len: usize, unit: Unit, offset: usize) -> Error {
        let (template, limit) = match (len > self.max, unit) {
            (true, Unit::Bytes) => ("{} bytes is over max_len = {}", self.max),
            (true, Unit::Elements) => ("{} elements is over max_len = {}", self.max),
            (false, Unit::Bytes) => ("{} bytes is under min_len = {}", self.min),
            (false, Unit::Elements) => ("{} elements is under min_len = {}", self.min),
        };
        Error::figures(ErrorKind::InvalidLength, template, len as u64, limit as u64).at(offset)
    }
}
