//! What a row of the attribute table can say.

use proc_macro2::TokenStream;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Derive {
    Encode,
    Decode,
    MaxSize,
    Schema,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Place {
    Struct,
    Enum,
    Variant,
    Field,
}

impl Place {
    pub const ALL: [Self; 4] = [Self::Struct, Self::Enum, Self::Variant, Self::Field];

    pub fn name(self) -> &'static str {
        match self {
            Self::Struct => "a struct",
            Self::Enum => "an enum",
            Self::Variant => "a variant",
            Self::Field => "a field",
        }
    }
}

/// What follows an attribute's name. The text is an example, for messages.
pub enum Takes {
    Nothing,
    Expr(&'static str),
    ExprOrNothing,
    /// A `usize` known at compile time.
    Constant(&'static str),
    /// A constant, or a closure over the caller's context.
    Limit(&'static str),
    /// An expression over earlier fields.
    Relation {
        example: &'static str,
        sees_itself: bool,
    },
    /// A `u8` known at compile time.
    Byte(&'static str),
    /// A `&[u8]` known at compile time.
    Bytes(&'static str),
    /// A number of bits, as a literal.
    Width,
    FieldName(&'static str),
    Type(&'static str),
    TypeOrNothing(&'static str),
    TypePath(&'static str),
    ModulePath(&'static str),
    Word(&'static [&'static str]),
    Bounds,
}

/// Adapters nest in this order, from the inside out. A field or type has at most one of each.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Layer {
    /// Not an adapter, but the format that all of them are used in.
    Format,
    Encoding,
    /// What a schema takes in place of the encoding.
    Description,
    MaxLen,
    MinLen,
    Extent,
    Size,
    Protection,
    Magic,
    Pad,
    MaxBytes,
    ReadAs,
    WrittenAs,
    Presence,
}

impl Layer {
    /// What to tell a user who has given two attributes of this layer, after "both".
    pub fn advice(self) -> &'static str {
        match self {
            Self::Format => "choose the format; keep one",
            Self::Encoding => "say how to encode the field; keep one, or nest adapters in `with`",
            Self::Extent => "say how the field begins or ends; keep one",
            Self::Protection => "add a checksum; keep one",
            Self::ReadAs => "name the type that is read; keep one",
            _ => "do the same job; keep one",
        }
    }
}

/// The attributes that cannot stand beside one, besides those of its layer, and why.
pub enum Excludes {
    These(&'static [&'static str], &'static str),
    AllBut(&'static [&'static str], &'static str),
}

/// What an adapter type is made of.
pub struct Parts<'a> {
    /// The path of the runtime crate.
    pub krate: &'a TokenStream,
    /// The attribute's value as a type, if it has one.
    pub value: TokenStream,
    /// The adapter of the layers inside.
    pub inner: TokenStream,
    /// Whether that is told something by earlier fields.
    pub is_inner_told: bool,
}

type Adapter = fn(&Parts) -> TokenStream;

pub struct Row {
    pub name: &'static str,
    pub places: &'static [Place],
    pub takes: Takes,
    pub excludes: &'static [Excludes],
    pub adapter: Option<(Layer, Adapter)>,
    /// The derives that use the adapter, unless all do.
    only_for: Option<&'static [Derive]>,
}

pub const fn row(name: &'static str, places: &'static [Place], takes: Takes) -> Row {
    Row { name, places, takes, excludes: &[], adapter: None, only_for: None }
}

impl Row {
    pub const fn stands_for(self, layer: Layer, adapter: Adapter) -> Self {
        Self { adapter: Some((layer, adapter)), ..self }
    }

    pub const fn excludes(self, excludes: &'static [Excludes]) -> Self {
        Self { excludes, ..self }
    }

    pub const fn only_for(self, derives: &'static [Derive]) -> Self {
        Self { only_for: Some(derives), ..self }
    }

    pub fn layer(&self) -> Option<Layer> {
        self.adapter.map(|(layer, _)| layer)
    }

    pub fn serves(&self, derive: Derive) -> bool {
        self.only_for.is_none_or(|derives| derives.contains(&derive))
    }

    /// Why `other` cannot stand beside this, if it cannot.
    pub fn objection_to(&self, other: &Self) -> Option<&'static str> {
        self.excludes.iter().find_map(|excludes| match *excludes {
            Excludes::These(names, reason) => names.contains(&other.name).then_some(reason),
            Excludes::AllBut(names, reason) => (!names.contains(&other.name)).then_some(reason),
        })
    }

    /// Whether its adapter is told something by earlier fields.
    pub fn is_told(&self) -> bool {
        self.adapter.is_some() && matches!(self.takes, Takes::Relation { .. })
    }
}

impl PartialEq for Row {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}
