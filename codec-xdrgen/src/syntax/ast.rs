//! The syntax tree. Anonymous types are lifted out, so it has no depth.

use std::collections::HashSet;

pub use super::comments::Docs;
pub use super::cursor::Name;
use super::expression::Expression;
use crate::source::Span;

/// All that the files define.
#[derive(Default)]
pub struct Specification {
    /// The comments that open the files, such as licences.
    pub notices: Vec<Docs>,
    /// The order of the definitions.
    pub items: Vec<Item>,
    pub constants: Vec<Constant>,
    pub types: Vec<Type>,
    pub programs: Vec<Program>,
    /// Macros that a name falls back on if nothing defines it: those of `%#define` lines, which
    /// rpcgen would pass to the C compiler, and those of the other files.
    pub fallbacks: Vec<Constant>,
    pub library: Vec<Type>,
    /// The text of each definition, so that an exact repeat counts once.
    pub(super) seen: HashSet<String>,
}

/// An index into one of the lists.
#[derive(Clone, Copy)]
pub enum Item {
    Constant(usize),
    Type(usize),
    Program(usize),
}

pub struct Constant {
    pub name: Name,
    pub docs: Docs,
    pub value: Expression,
}

pub struct Type {
    /// For an anonymous type, one made from where it stands.
    pub name: Name,
    pub is_anonymous: bool,
    pub docs: Docs,
    pub body: Body,
}

pub enum Body {
    Enum(Vec<Member>),
    Struct(Vec<Field>),
    Union(Union),
    Alias(Usage),
}

pub struct Member {
    pub name: Name,
    pub docs: Docs,
    pub value: Option<Expression>,
}

pub struct Field {
    pub name: Name,
    pub docs: Docs,
    pub usage: Usage,
}

pub struct Union {
    pub discriminant: Field,
    pub arms: Vec<Arm>,
}

pub struct Arm {
    pub labels: Vec<Label>,
    pub docs: Docs,
    /// `None` for `void`.
    pub field: Option<Field>,
}

pub struct Label {
    /// `None` for `default`.
    pub value: Option<Expression>,
    pub span: Span,
    pub docs: Docs,
}

/// A type as a declaration uses it.
pub struct Usage {
    pub base: Base,
    pub form: Form<Expression>,
    pub span: Span,
}

pub enum Base {
    Scalar(Scalar),
    Opaque,
    String,
    Named(Name),
    /// A type that is defined in place, by its index.
    Inline(usize),
}

#[derive(Clone, Copy)]
pub enum Form<Size> {
    One,
    Optional,
    Fixed(Size),
    Variable(Option<Size>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scalar {
    Bool,
    Char,
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    I64,
    U64,
    F32,
    F64,
    Quadruple,
}

pub struct Program {
    pub number: Constant,
    pub versions: Vec<Version>,
}

pub struct Version {
    pub number: Constant,
    pub procedures: Vec<Procedure>,
}

pub struct Procedure {
    pub number: Constant,
    /// Several are made one struct.
    pub argument: Option<Usage>,
    pub result: Option<Usage>,
}

impl Body {
    pub fn fields(&self) -> Vec<&Field> {
        match self {
            Self::Enum(_) | Self::Alias(_) => Vec::new(),
            Self::Struct(fields) => fields.iter().collect(),
            Self::Union(Union { discriminant, arms }) => {
                let fields = arms.iter().filter_map(|arm| arm.field.as_ref());
                [discriminant].into_iter().chain(fields).collect()
            }
        }
    }
}
