//! The integer types.

use serde::{Deserialize, Serialize};

/// An integer type. An `isize` is an `I64`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[allow(missing_docs, reason = "they are Rust's")]
pub enum Int {
    U8,
    U16,
    U32,
    U64,
    U128,
    Usize,
    I8,
    I16,
    I32,
    I64,
    I128,
}

impl Int {
    /// Its width. That of a `usize` is 64.
    pub const fn bits(self) -> u32 {
        match self {
            Self::U8 | Self::I8 => 8,
            Self::U16 | Self::I16 => 16,
            Self::U32 | Self::I32 => 32,
            Self::U64 | Self::I64 | Self::Usize => 64,
            Self::U128 | Self::I128 => 128,
        }
    }

    /// Whether it can be negative.
    pub const fn is_signed(self) -> bool {
        matches!(self, Self::I8 | Self::I16 | Self::I32 | Self::I64 | Self::I128)
    }

    /// Its least and greatest values. The greater half of a `u128` counts as `i128::MAX`.
    pub(super) const fn range(self) -> (i128, i128) {
        range_of(self.bits(), self.is_signed())
    }
}

pub(super) const fn range_of(bits: u32, is_signed: bool) -> (i128, i128) {
    match (is_signed, bits) {
        (true, _) => (i128::MIN >> (128 - bits), i128::MAX >> (128 - bits)),
        (false, 128) => (0, i128::MAX),
        (false, _) => (0, i128::MAX >> (127 - bits)),
    }
}
