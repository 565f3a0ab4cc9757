//! A format, as data.

use alloc::string::String;

use serde::{Deserialize, Serialize};

use crate::format::{BincodeVarint, CharLayout, Format, IntLayout, Leb128};

/// What a [`Format`] decides, for those who have no Rust type of it.
///
/// Its other constants choose between types, so they have left their mark in the schema itself.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Rules {
    /// [`Format::BYTE_ORDER`].
    pub is_big_endian: bool,
    /// [`Format::Varint`].
    pub varint: VarintKind,
    /// [`Format::VARINT_INTEGERS`].
    pub has_varint_integers: bool,
    /// [`Format::LENGTH`].
    pub length: Width,
    /// [`Format::TAG`].
    pub tag: Width,
    /// [`Format::USIZE`].
    pub usize: Width,
    /// [`Format::CHAR`].
    pub char: CharKind,
    /// [`Format::ALIGN`].
    pub align: u8,
    /// [`Format::CANONICAL`].
    pub is_canonical: bool,
    /// [`Format::ALLOWS_NAN`].
    pub allows_nan: bool,
}

impl Rules {
    /// Those of `F`.
    pub fn of<F: Format>() -> Self {
        Self {
            is_big_endian: F::BYTE_ORDER.is_big(),
            varint: match typeid::of::<F::Varint>() {
                scheme if scheme == typeid::of::<Leb128>() => VarintKind::Leb128,
                scheme if scheme == typeid::of::<BincodeVarint>() => VarintKind::Bincode,
                _ => VarintKind::Opaque(super::names::short_name::<F::Varint>()),
            },
            has_varint_integers: F::VARINT_INTEGERS,
            length: Width::of(F::LENGTH),
            tag: Width::of(F::TAG),
            usize: Width::of(F::USIZE),
            char: match F::CHAR {
                CharLayout::U32 => CharKind::U32,
                CharLayout::Utf8 => CharKind::Utf8,
                CharLayout::Text => CharKind::Text,
            },
            align: F::ALIGN as u8,
            is_canonical: F::CANONICAL,
            allows_nan: F::ALLOWS_NAN,
        }
    }
}

/// A [`VarintScheme`](crate::format::VarintScheme).
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum VarintKind {
    /// [`Leb128`].
    Leb128,
    /// [`BincodeVarint`].
    Bincode,
    /// The hand-written one of this name. All that uses it is opaque.
    Opaque(String),
}

/// An [`IntLayout`]: the bits of a length, a tag or a `usize`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Width {
    /// Exactly so many.
    Fixed(u8),
    /// A varint of at most so many.
    Varint(u8),
}

impl Width {
    fn of(layout: IntLayout) -> Self {
        (if layout.is_varint { Self::Varint } else { Self::Fixed })(layout.bits as u8)
    }
}

/// A [`CharLayout`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum CharKind {
    /// As its code point in a `u32`.
    U32,
    /// As its one to four UTF-8 bytes.
    Utf8,
    /// As text of one character.
    Text,
}
