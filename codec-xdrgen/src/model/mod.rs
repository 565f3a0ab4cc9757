//! The checked model: every name resolved, and every choice about the Rust made.

mod build;
mod graph;
mod layout;
mod lists;
mod lower;
mod names;
mod programs;
mod unions;
mod values;

use std::rc::Rc;

pub use build::build;
#[cfg(feature = "schema")]
pub use build::check;

use crate::error::Fault;
use crate::source::Span;
use crate::syntax::Radix;
pub use crate::syntax::ast::{Docs, Form, Item, Scalar};

pub struct Module {
    pub notices: Vec<Docs>,
    pub items: Vec<Item>,
    pub constants: Vec<Constant>,
    pub types: Vec<Type>,
    pub programs: Vec<Program>,
    pub warnings: Vec<Fault>,
}

// Each `name` below is the file's until `names::assign` has made it Rust's.

pub struct Constant {
    pub name: String,
    pub docs: Docs,
    pub value: Value,
    pub role: Role,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Value {
    Number(i128, Radix),
    Text(Rc<[u8]>),
}

/// What a constant is used for, which decides its type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Any,
    Size,
    /// The number of a program, a version or a procedure.
    Rpc,
}

/// A number where it is used.
#[derive(Clone, Copy)]
pub struct Number {
    pub value: i128,
    pub spelling: Spelling,
}

#[derive(Clone, Copy)]
pub enum Spelling {
    Literal(Radix),
    Bool,
    Constant(usize),
    /// By the indices of the enum and of its member.
    Member(usize, usize),
}

pub struct Type {
    pub source_name: Rc<str>,
    pub name: String,
    pub is_anonymous: bool,
    /// `None` for one that the builder supplies.
    pub span: Option<Span>,
    pub docs: Docs,
    pub kind: Kind,
    /// The type itself, or the one that a chain of plain typedefs ends in.
    pub root: usize,
    /// Whether it is a node of a linked list, whose link has been taken out.
    pub is_node: bool,
    pub is_copy: bool,
    pub is_eq: bool,
    pub derives: Vec<String>,
}

impl Type {
    pub fn is_outside(&self) -> bool {
        matches!(self.kind, Kind::Outside(_))
    }

    /// An anonymous type that will have this `index`.
    fn new(index: usize, name: &str, span: Option<Span>, kind: Kind) -> Self {
        Self {
            source_name: name.into(),
            name: name.into(),
            is_anonymous: true,
            span,
            docs: Docs::new(),
            kind,
            root: index,
            is_node: false,
            is_copy: false,
            is_eq: false,
            derives: Vec::new(),
        }
    }
}

pub enum Kind {
    Enum(Vec<Member>),
    Struct(Vec<Field>),
    Union(Union),
    Alias(Usage),
    /// A typedef that a Rust alias cannot be: it has a bound or an adapter, or names itself.
    Newtype(Usage),
    /// A node whose link is not last: the structs of the fields before it, if any, and after it.
    Pair(Option<Usage>, Usage),
    /// A Rust path.
    Outside(String),
}

impl Kind {
    pub fn usages(&self) -> Vec<&Usage> {
        match self {
            Self::Enum(_) | Self::Outside(_) => Vec::new(),
            Self::Struct(fields) => fields.iter().map(|field| &field.usage).collect(),
            Self::Union(Union { discriminant, variants, .. }) => {
                variants.iter().flat_map(|variant| &variant.payload).chain([discriminant]).collect()
            }
            Self::Alias(usage) | Self::Newtype(usage) => vec![usage],
            Self::Pair(before, after) => before.iter().chain([after]).collect(),
        }
    }

    /// Those of [`usages`](Self::usages) that may need a box, which come first there.
    fn usages_mut(&mut self) -> Vec<&mut Usage> {
        match self {
            Self::Struct(fields) => fields.iter_mut().map(|field| &mut field.usage).collect(),
            Self::Union(union) => {
                union.variants.iter_mut().flat_map(|it| &mut it.payload).collect()
            }
            Self::Alias(usage) | Self::Newtype(usage) => vec![usage],
            Self::Enum(_) | Self::Outside(_) | Self::Pair(..) => Vec::new(),
        }
    }
}

pub struct Member {
    pub name: String,
    pub docs: Docs,
    pub value: i128,
    pub radix: Radix,
    /// The index of the first member that has its value.
    pub first: usize,
}

pub struct Field {
    pub name: String,
    pub docs: Docs,
    pub usage: Usage,
}

pub struct Union {
    pub discriminant: Usage,
    pub discriminant_span: Span,
    /// One for each label.
    pub variants: Vec<Variant>,
}

pub struct Variant {
    pub name: String,
    pub docs: Docs,
    /// `None` for the default arm.
    pub tag: Option<Number>,
    pub payload: Option<Usage>,
}

#[derive(Clone, Copy)]
pub struct Usage {
    pub base: Base,
    pub form: Form<Number>,
    pub is_boxed: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Base {
    Scalar(Scalar),
    Opaque,
    String,
    Type(usize),
}

/// What each element of a usage needs beyond its type's own impls.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Adapter {
    /// It is a `u8` in an array, and no opaque data.
    Widened,
    /// It is the first node of a list.
    List { is_split: bool },
}

impl Usage {
    fn of(base: Base) -> Self {
        Self { base, form: Form::One, is_boxed: false }
    }

    fn target(&self) -> Option<usize> {
        if let Base::Type(index) = self.base { Some(index) } else { None }
    }

    fn root<'a>(&self, types: &'a [Type]) -> Option<&'a Type> {
        self.target().map(|index| &types[types[index].root])
    }

    /// The scalar that its elements are, through any typedefs.
    fn scalar(&self, types: &[Type]) -> Option<Scalar> {
        let base = match self.root(types).map(|root| &root.kind) {
            Some(Kind::Alias(Usage { base, form: Form::One, .. })) => *base,
            Some(Kind::Outside(path)) if path == "u8" => Base::Scalar(Scalar::U8),
            _ => self.base,
        };
        if let Base::Scalar(scalar) = base { Some(scalar) } else { None }
    }

    pub fn is_plain(&self) -> bool {
        matches!(self.form, Form::One)
    }

    /// Whether it holds none or one. RFC 4506 gives `T x<1>` as another way to write `T *x`.
    pub fn is_optional(&self) -> bool {
        matches!(self.form, Form::Optional | Form::Variable(Some(Number { value: 1, .. })))
    }

    pub fn adapter(&self, types: &[Type]) -> Option<Adapter> {
        if let Some(node) = self.root(types).filter(|root| root.is_node) {
            return Some(Adapter::List { is_split: matches!(node.kind, Kind::Pair(..)) });
        }
        let is_array = matches!(self.form, Form::Fixed(_) | Form::Variable(_));
        (is_array && self.scalar(types) == Some(Scalar::U8)).then_some(Adapter::Widened)
    }

    fn needs_attributes(&self, types: &[Type]) -> bool {
        matches!(self.form, Form::Variable(Some(_))) || self.adapter(types).is_some()
    }
}

pub struct Program {
    /// The constants that the block is the first to define, its own among them.
    pub constants: Vec<usize>,
    pub number: usize,
    pub versions: Vec<Version>,
}

pub struct Version {
    pub name: String,
    pub server_name: String,
    pub async_server_name: String,
    pub docs: Docs,
    /// The index of its constant.
    pub number: usize,
    pub procedures: Vec<Procedure>,
}

impl Version {
    pub fn typed_procedures(&self) -> impl Iterator<Item = &Procedure> {
        self.procedures.iter().filter(|procedure| procedure.is_typed)
    }
}

pub struct Procedure {
    pub name: String,
    pub method_name: String,
    pub docs: Docs,
    /// The index of its constant.
    pub number: usize,
    pub is_ping: bool,
    /// Whether both of its types are known. If not, only its constant is generated.
    pub is_typed: bool,
    pub argument: Option<Usage>,
    pub result: Option<Usage>,
}
