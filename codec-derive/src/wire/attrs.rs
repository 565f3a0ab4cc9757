//! Parses `#[codec(...)]` on types, variants and fields.

use proc_macro2::Ident;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{
    Attribute, Error, Expr, ExprClosure, Pat, Path, Result, Token, Type, WherePredicate,
    parenthesized, token,
};

use super::Derive;
use crate::attr::{Item, Named, Places, parse_items};
use crate::errors::Errors;

#[rustfmt::skip]
const PLACES: &Places = &[
    ("a struct", &["format", "xdr", "max_bytes", "pad", "ecc", "checksum", "extensible", "validate", "bound", "crate"]),
    ("an enum", &["format", "xdr", "max_bytes", "pad", "ecc", "checksum", "extensible", "validate", "bound", "crate",
        "tag_type", "use_discriminant"]),
    ("a variant", &["tag", "other", "skip"]),
    ("a field", &["format", "xdr", "max_bytes", "pad", "ecc", "checksum", "max_len", "min_len", "varint", "with",
        "serde", "skip", "default", "other"]),
];
const VARIANT: usize = 2;
const FIELD: usize = 3;

/// A limit: a constant, or a closure over the caller's context.
pub enum Limit {
    Constant(Expr),
    FromContext { closure: ExprClosure, context: Box<Type> },
}

impl Parse for Limit {
    fn parse(input: ParseStream) -> Result<Self> {
        let closure = match input.parse()? {
            Expr::Closure(closure) => closure,
            constant => return Ok(Self::Constant(constant)),
        };
        if let (1, Some(Pat::Type(typed))) = (closure.inputs.len(), closure.inputs.first())
            && let Type::Reference(reference) = &*typed.ty
        {
            return Ok(Self::FromContext { context: reference.elem.clone(), closure });
        }
        Err(Error::new_spanned(
            closure,
            "a closure must state its context, as in `|context: &Committee| context.size`",
        ))
    }
}

const LIMIT_EXAMPLE: &str = "64";

/// What both a type and a field can wrap around their encoding.
#[derive(Default)]
pub struct Envelope {
    pub format: Option<Named<Type>>,
    pub xdr: Option<Ident>,
    pub max_bytes: Option<Named<Limit>>,
    pub pad: Option<Named<Expr>>,
    pub ecc: Option<Named<Option<Type>>>,
    pub checksum: Option<Ident>,
}

impl Envelope {
    fn accept(&mut self, item: &Item) -> Result<()> {
        match item.name.to_string().as_str() {
            "format" => self.format = Some(item.value("codec::format::Borsh")?),
            "xdr" => self.xdr = Some(item.flag()?),
            "max_bytes" => self.max_bytes = Some(item.value(LIMIT_EXAMPLE)?),
            "pad" => self.pad = Some(item.value("4")?),
            "checksum" => self.checksum = Some(item.flag()?),
            _ if item.has_value() => {
                let Named { name, value } = item.value("Scheme")?;
                self.ecc = Some(Named { name, value: Some(value) });
            }
            _ => self.ecc = Some(Named { name: item.flag()?, value: None }),
        }
        Ok(())
    }

    /// Whether it adds or checks anything, as a choice of format does not.
    pub fn wraps(&self) -> bool {
        self.max_bytes.is_some()
            || self.pad.is_some()
            || self.ecc.is_some()
            || self.checksum.is_some()
    }

    pub fn is_xdr(&self) -> bool {
        let named =
            self.format.as_ref().and_then(|format| crate::syntax::last_segment(&format.value));
        self.xdr.is_some() || named.is_some_and(|(name, _)| name == "Xdr")
    }
}

/// The bounds that replace the inferred ones, for one derive or for all.
#[derive(Default)]
pub struct Bounds(Vec<(Option<Derive>, Vec<WherePredicate>)>);

impl Bounds {
    fn parse(item: &Item) -> Result<Self> {
        fn list(input: ParseStream) -> Result<Vec<WherePredicate>> {
            Ok(Punctuated::<_, Token![,]>::parse_terminated(input)?.into_iter().collect())
        }

        if !item.input.peek(token::Paren) {
            return Ok(Self(vec![(None, vec![item.value("T: Encode + Decode")?.value])]));
        }
        let content;
        parenthesized!(content in item.input);
        if !(content.peek(syn::Ident) && content.peek2(token::Paren)) {
            return Ok(Self(vec![(None, list(&content)?)]));
        }
        let each = |input: ParseStream| {
            let (name, inner): (Ident, _);
            name = input.parse()?;
            parenthesized!(inner in input);
            let predicates = list(&inner)?;
            match name.to_string().as_str() {
                "encode" => Ok((Some(Derive::Encode), predicates)),
                "decode" => Ok((Some(Derive::Decode), predicates)),
                "max_size" => Ok((Some(Derive::MaxSize), predicates)),
                _ => Err(Error::new(
                    name.span(),
                    "expected `encode(...)`, `decode(...)` or `max_size(...)`",
                )),
            }
        };
        Ok(Self(content.parse_terminated(each, Token![,])?.into_iter().collect()))
    }

    pub fn of(&self, derive: Derive) -> Option<&[WherePredicate]> {
        self.0
            .iter()
            .find(|(only, _)| only.is_none_or(|only| only == derive))
            .map(|(_, list)| &list[..])
    }
}

#[derive(Default)]
pub struct TypeAttrs {
    pub envelope: Envelope,
    pub extensible: Option<Ident>,
    pub validate: Option<Expr>,
    pub bounds: Bounds,
    pub krate: Option<Path>,
    pub tag_type: Option<Type>,
    pub use_discriminant: bool,
}

impl TypeAttrs {
    pub fn parse(attrs: &[Attribute], is_enum: bool, errors: &mut Errors) -> Self {
        let mut this = Self::default();
        parse_items(attrs, "codec", PLACES, is_enum.into(), errors, |item| {
            match item.name.to_string().as_str() {
                "extensible" => this.extensible = Some(item.flag()?),
                "validate" => this.validate = Some(item.value("Self::check")?.value),
                "bound" => this.bounds = Bounds::parse(item)?,
                "crate" => {
                    this.krate = Some(item.value_with("::renamed", Path::parse_mod_style)?.value)
                }
                "tag_type" => this.tag_type = Some(item.value("u16")?.value),
                "use_discriminant" => this.use_discriminant = item.flag().map(|_| true)?,
                _ => this.envelope.accept(item)?,
            }
            Ok(())
        });
        this
    }
}

#[derive(Default)]
pub struct VariantAttrs {
    pub tag: Option<Named<Expr>>,
    pub other: Option<Ident>,
    pub skip: Option<Ident>,
}

impl VariantAttrs {
    pub fn parse(attrs: &[Attribute], errors: &mut Errors) -> Self {
        let mut this = Self::default();
        parse_items(attrs, "codec", PLACES, VARIANT, errors, |item| {
            match item.name.to_string().as_str() {
                "tag" => this.tag = Some(item.value("7")?),
                "other" => this.other = Some(item.flag()?),
                _ => this.skip = Some(item.flag()?),
            }
            Ok(())
        });
        this
    }
}

#[derive(Default)]
pub struct FieldAttrs {
    /// The name of every attribute that was accepted.
    pub given: Vec<Ident>,
    pub envelope: Envelope,
    pub max_len: Option<Named<Limit>>,
    pub min_len: Option<Named<Limit>>,
    pub varint: Option<Ident>,
    pub with: Option<Named<Type>>,
    pub serde: Option<Ident>,
    pub skip: Option<Ident>,
    pub default: Option<Named<Option<Expr>>>,
    pub other: Option<Ident>,
}

impl FieldAttrs {
    pub fn parse(attrs: &[Attribute], errors: &mut Errors) -> Self {
        let mut this = Self::default();
        parse_items(attrs, "codec", PLACES, FIELD, errors, |item| {
            match item.name.to_string().as_str() {
                "max_len" => this.max_len = Some(item.value(LIMIT_EXAMPLE)?),
                "min_len" => this.min_len = Some(item.value(LIMIT_EXAMPLE)?),
                "varint" => this.varint = Some(item.flag()?),
                "with" => this.with = Some(item.value("Adapter")?),
                "serde" => this.serde = Some(item.flag()?),
                "skip" => this.skip = Some(item.flag()?),
                "default" => this.default = Some(item.optional_value()?),
                "other" => this.other = Some(item.flag()?),
                _ => this.envelope.accept(item)?,
            }
            this.given.push(item.name.clone());
            Ok(())
        });
        this
    }

    /// Whether an adapter takes the place of the type's own impl.
    pub fn replaces_impl(&self) -> bool {
        self.with.is_some() || self.varint.is_some() || self.serde.is_some()
    }
}
