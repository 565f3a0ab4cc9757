//! Types with no attributes, whose bytes are those that the target gives them.

use std::fmt::Display;

use codec::schema::Int;

use super::Target;
use crate::report::Failure;

/// A type with a name. The root, if there is one, is the first.
pub struct Definition {
    pub name: String,
    pub body: Body,
}

pub enum Body {
    Struct(Vec<Field>),
    Enum(Vec<Variant>),
}

pub struct Field {
    /// A number, in a tuple.
    pub name: String,
    /// How the user knows it.
    pub path: String,
    pub shape: Shape,
}

pub struct Variant {
    pub name: String,
    pub path: String,
    /// `None` for the one that takes all other tags.
    pub tag: Option<i128>,
    pub fields: Vec<Field>,
}

pub enum Shape {
    Unit,
    Bool,
    Int(Int),
    F32,
    F64,
    Char,
    ByteArray(u64),
    Array(u64, Box<Shape>),
    Counted {
        max: Option<u64>,
        of: Content,
    },
    Option(Box<Shape>),
    Tuple(Vec<Field>),
    Linked {
        node: Box<Shape>,
        after: Option<Box<Shape>>,
        is_non_empty: bool,
    },
    /// The index of a definition.
    Named(usize),
}

/// What follows a count.
pub enum Content {
    Text,
    ByteText,
    Bytes,
    List(Box<Shape>),
    Set(Box<Shape>),
    Map(Box<Shape>, Box<Shape>),
}

pub fn is_tuple(fields: &[Field]) -> bool {
    fields.iter().enumerate().all(|(index, field)| field.name == index.to_string())
}

/// The one field of a newtype.
pub fn only(fields: &[Field]) -> Option<&Field> {
    fields.first().filter(|_| fields.len() == 1 && is_tuple(fields))
}

/// Such as `u8`.
pub fn int_name(int: Int) -> String {
    format!("{}{}", if int.is_signed() { 'i' } else { 'u' }, int.bits())
}

impl Target {
    pub fn cannot(self, path: &str, what: impl Display) -> Failure {
        Failure::at(path, format_args!("{} cannot express {what}", self.name()))
    }
}
