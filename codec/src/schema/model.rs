//! What a schema is made of. The serde attributes here define its JSON.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use serde::{Deserialize, Serialize};

use super::{Expr, Int};

/// The bytes of a value. What it leaves open, such as the width of a count, the format decides.
///
/// The variants from [`InFormat`](Self::InFormat) on are layers: each stands for an attribute, and
/// has the value of the type inside it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's own text names its fields")]
pub enum Type {
    /// No bytes, and one value.
    Unit,
    /// No value at all.
    Never,
    /// 0 or 1.
    Bool,
    /// An integer, as the format writes it.
    Int(Int),
    /// An integer in the format's varint scheme.
    Varint(Int),
    /// An integer in the scheme of the `key` module's varints.
    OrderedVarint(Int),
    /// An `f32`.
    F32,
    /// An `f64`.
    F64,
    /// A `char`.
    Char,
    /// A count of bytes, and UTF-8.
    Text,
    /// A count, and bytes that are usually text but need not be.
    ByteText,
    /// A count, and packed bytes.
    Bytes,
    /// So many packed bytes.
    ByteArray(u64),
    /// `len` elements, with no count.
    Array { len: u64, of: Box<Type> },
    /// A count, and the elements.
    List(Box<Type>),
    /// A list that has a canonical `order`, and may repeat an element.
    Heap { order: Order, of: Box<Type> },
    /// A list in which no element is repeated.
    Set { order: Order, of: Box<Type> },
    /// A count, and pairs in which no `key` is repeated.
    Map { order: Order, key: Box<Type>, value: Box<Type> },
    /// XDR's linked list: a flag before each `node`, but for the first if it `is_non_empty`, and a
    /// last flag. If nodes go on `after` their link, those parts follow, the last node's first.
    Linked {
        node: Box<Type>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        after: Option<Box<Type>>,
        #[serde(default, skip_serializing_if = "is_default")]
        is_non_empty: bool,
    },
    /// A flag, and the value if the flag is 1.
    Option(Box<Type>),
    /// Values in a row.
    Tuple(Vec<Type>),
    /// Fields in a row.
    Struct(Struct),
    /// A tag, and the fields of the variant that has it.
    Enum(Enum),
    /// The type that the document defines under this name.
    Named(String),
    /// In a catch-all variant, the tag that led to it, as this type. It has no bytes of its own.
    UnknownTag(Box<Type>),
    /// As the last field of what is extensible, all the bytes that follow the known fields.
    UnknownBytes,
    /// Bytes that nothing describes. The text says whose they are.
    Opaque(String),

    /// In the `format` that the document lists under this name. It does not reach into a
    /// [`Named`](Self::Named) type, which states its own.
    InFormat { format: String, of: Box<Type> },
    /// Text or a collection, or an `Option` of one, whose length is from `min` to `max`.
    Length {
        #[serde(default, skip_serializing_if = "is_default")]
        min: u64,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        max: Option<u64>,
        of: Box<Type>,
    },
    /// An integer from `min` to `max`.
    Range { min: i128, max: i128, of: Box<Type> },
    /// An integer other than 0.
    NonZero(Box<Type>),
    /// Code that no schema can hold, which `by` names, refuses some of these values.
    Checked { by: String, of: Box<Type> },
    /// At most `max` bytes.
    MaxBytes { max: u64, of: Box<Type> },
    /// Zeros follow, up to a multiple of `to` bytes.
    Pad { to: u64, of: Box<Type> },
    /// These `bytes` come first.
    Magic { bytes: Vec<u8>, of: Box<Type> },
    /// The count of its bytes comes first.
    Delimited(Box<Type>),
    /// Text or a list whose count is an integer of the type `by`.
    Prefixed { by: Box<Type>, of: Box<Type> },
    /// Text or bytes with no count, and the byte `by` after them.
    Terminated { by: u8, of: Box<Type> },
    /// Text or a list with no count of its own, since earlier fields give it.
    Counted { count: Expr, of: Box<Type> },
    /// Text or a list with no count, up to the end of the enclosing size or else of the input.
    Filling(Box<Type>),
    /// A value that must reach that end.
    Rest(Box<Type>),
    /// Exactly `size` bytes.
    Sized { size: Expr, of: Box<Type> },
    /// An `Option` with no flag: the value is there if the `condition` holds.
    When { condition: Expr, of: Box<Type> },
    /// An enum with no `tag` of its own, since earlier fields give it.
    Untagged { tag: Expr, of: Box<Type> },
    /// A field that is an integer, a `bool` or an enum's tag in `width` bits.
    Bits { width: u8, of: Box<Type> },
    /// In a record that detects or repairs damage.
    Protected { by: Protection, of: Box<Type> },
}

/// The order that a canonical format demands of keys.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Order {
    /// That of numbers, text and bytes, and of tuples, lists and options of them.
    Ascending,
    /// That of their encodings.
    ByBytes,
    /// That of an `Ord` impl, which a schema cannot check.
    Custom,
    /// None: the order is part of the value.
    Kept,
}

/// A kind of record from the `ecc` module.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Protection {
    /// `#[codec(checksum)]`.
    Checksum,
    /// `#[codec(ecc)]`.
    SecDed,
    /// `#[codec(ecc = ReedSolomon<PERCENT, BURST>)]`.
    ReedSolomon {
        /// The parity, as a share of the data.
        percent: u8,
        /// The longest run of bytes that can always be repaired.
        burst: u32,
    },
}

/// The fields of a struct or a variant. Those of a tuple struct are named `0`, `1` and so on.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Struct {
    /// Whether their length comes first, so that more can follow.
    #[serde(default, skip_serializing_if = "is_default")]
    pub is_extensible: bool,
    /// Whether bit fields start from the low end of a byte.
    #[serde(default, skip_serializing_if = "is_default")]
    pub is_lsb_first: bool,
    /// Those on the wire, in their order there.
    #[serde(default, skip_serializing_if = "is_default")]
    pub fields: Vec<Field>,
}

impl Struct {
    /// These fields, and nothing around them.
    pub fn new(fields: impl IntoIterator<Item = Field>) -> Self {
        Self { fields: fields.into_iter().collect(), ..Self::default() }
    }

    /// Whether its fields have numbers and not names.
    pub fn is_tuple(&self) -> bool {
        self.fields.iter().all(Field::is_numbered)
    }
}

/// A part of a [`Struct`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Field {
    /// Its key in JSON, and its name in an [`Expr`].
    pub name: String,
    /// Its bytes.
    #[serde(rename = "type")]
    pub ty: Type,
    /// Whether an extensible value may end before it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub has_default: bool,
    /// The later field whose length it holds.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub len_of: Option<String>,
    /// What must hold once it has been read.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub assert: Option<Expr>,
}

impl Field {
    /// A field that is always there, and is tied to no other.
    pub fn new(name: impl Into<String>, ty: Type) -> Self {
        Self { name: name.into(), ty, has_default: false, len_of: None, assert: None }
    }

    pub(super) fn is_numbered(&self) -> bool {
        self.name.bytes().all(|byte| byte.is_ascii_digit())
    }
}

/// A choice between variants.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Enum {
    /// The type of the tag, unless it is the format's own.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub tag_type: Option<Int>,
    /// Those that can be on the wire.
    pub variants: Vec<Variant>,
}

impl Enum {
    /// These variants, under the format's own kind of tag.
    pub fn new(variants: impl IntoIterator<Item = Variant>) -> Self {
        Self { tag_type: None, variants: variants.into_iter().collect() }
    }
}

/// A part of an [`Enum`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Variant {
    /// Its name in JSON.
    pub name: String,
    /// Its tag in the format at hand. Only a catch-all may have none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub tag: Option<i128>,
    /// Whether it takes every tag that no variant has.
    #[serde(default, skip_serializing_if = "is_default")]
    pub is_catch_all: bool,
    /// What follows the tag.
    #[serde(default, skip_serializing_if = "is_default")]
    pub body: Struct,
}

impl Variant {
    /// The variant that has `tag`.
    pub fn new(name: impl Into<String>, tag: i128, body: Struct) -> Self {
        Self { name: name.into(), tag: Some(tag), is_catch_all: false, body }
    }

    /// The variant for all other tags. A first field of [`Type::UnknownTag`] keeps the tag.
    pub fn catch_all(name: impl Into<String>, body: Struct) -> Self {
        Self { name: name.into(), tag: None, is_catch_all: true, body }
    }
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// The types directly inside `$type`, by the kind of reference that it is.
macro_rules! parts {
    ($type:expr, $iter:ident, $($reference:tt)+) => {
        match $type {
            Self::Unit | Self::Never | Self::Bool | Self::F32 | Self::F64 | Self::Char
            | Self::Int(_) | Self::Varint(_) | Self::OrderedVarint(_)
            | Self::Text | Self::ByteText | Self::Bytes | Self::ByteArray(_)
            | Self::Named(_) | Self::UnknownBytes | Self::Opaque(_) => Vec::new(),
            Self::Map { key: first, value: second, .. }
            | Self::Prefixed { by: first, of: second }
            | Self::Linked { node: first, after: Some(second), .. } => {
                alloc::vec![$($reference)+ **first, $($reference)+ **second]
            }
            Self::Tuple(members) => members.$iter().collect(),
            Self::Struct(body) => body.fields.$iter().map(|field| $($reference)+ field.ty).collect(),
            Self::Enum(choice) => {
                let fields = choice.variants.$iter().flat_map(|variant| variant.body.fields.$iter());
                fields.map(|field| $($reference)+ field.ty).collect()
            }
            Self::List(of) | Self::Option(of) | Self::UnknownTag(of) | Self::NonZero(of)
            | Self::Delimited(of) | Self::Filling(of) | Self::Rest(of)
            | Self::Array { of, .. } | Self::Heap { of, .. } | Self::Set { of, .. }
            | Self::Linked { node: of, .. } | Self::InFormat { of, .. } | Self::Length { of, .. }
            | Self::Range { of, .. } | Self::Checked { of, .. } | Self::MaxBytes { of, .. }
            | Self::Pad { of, .. } | Self::Magic { of, .. } | Self::Terminated { of, .. }
            | Self::Counted { of, .. } | Self::Sized { of, .. } | Self::When { of, .. }
            | Self::Untagged { of, .. } | Self::Bits { of, .. } | Self::Protected { of, .. } => {
                alloc::vec![$($reference)+ **of]
            }
        }
    };
}

impl Type {
    /// A struct of these named fields.
    pub fn record<'a>(fields: impl IntoIterator<Item = (&'a str, Self)>) -> Self {
        Self::Struct(Struct::new(fields.into_iter().map(|(name, ty)| Field::new(name, ty))))
    }

    /// The same bytes, of which code that is known as `by` refuses some.
    #[must_use]
    pub fn checked(self, by: impl Into<String>) -> Self {
        Self::Checked { by: by.into(), of: self.into() }
    }

    /// The types directly inside it. It does not follow a name.
    pub fn parts(&self) -> Vec<&Self> {
        parts!(self, iter, &)
    }

    pub(super) fn parts_mut(&mut self) -> Vec<&mut Self> {
        parts!(self, iter_mut, &mut)
    }
}
