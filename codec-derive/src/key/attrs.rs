//! Parses `#[key(...)]` on types, variants and fields.

use proc_macro2::Ident;
use syn::parse::Parse;
use syn::punctuated::Punctuated;
use syn::{Attribute, Error, Expr, LitStr, Path, Result, Token, Type, WherePredicate};

use crate::attr::{Item, Named, Places, parse_items};
use crate::errors::Errors;

const PLACES: &Places = &[
    ("the type", &["prefix", "prefix_bits", "bound", "crate"]),
    ("a field", &["desc", "varint", "max_len", "nulls", "with"]),
];
const TYPE: usize = 0;
const FIELD: usize = 1;

#[derive(Default)]
pub struct TypeAttrs {
    pub prefix: Option<Named<Expr>>,
    pub prefix_bits: Option<Named<Expr>>,
    /// Replaces the inferred bounds.
    pub bound: Option<Vec<WherePredicate>>,
    pub krate: Option<Path>,
}

impl TypeAttrs {
    pub fn parse(attrs: &[Attribute], errors: &mut Errors) -> Self {
        let mut this = Self::default();
        parse_items(attrs, "key", PLACES, TYPE, errors, |item| {
            match item.name.to_string().as_str() {
                "prefix" => this.prefix = Some(item.value("1")?),
                "prefix_bits" => this.prefix_bits = Some(item.value("4")?),
                "bound" => this.bound = Some(predicates(item)?),
                _ => this.krate = Some(item.value_with("my_codec", Path::parse_mod_style)?.value),
            }
            Ok(())
        });
        if let (None, Some(bits)) = (&this.prefix, &this.prefix_bits) {
            errors.at(&bits.name, "`prefix_bits` is the width of a prefix; add `prefix = ...`");
        }
        this
    }
}

/// `bound = T: Key` or `bound(T: Key, U: Key)`.
fn predicates(item: &Item) -> Result<Vec<WherePredicate>> {
    if !item.input.peek(syn::token::Paren) {
        return Ok(vec![item.value("T: Key")?.value]);
    }
    let list;
    syn::parenthesized!(list in item.input);
    Ok(Punctuated::<_, Token![,]>::parse_terminated_with(&list, Parse::parse)?
        .into_iter()
        .collect())
}

pub fn refuse_on_variant(attrs: &[Attribute], errors: &mut Errors) {
    for attr in attrs.iter().filter(|attr| attr.path().is_ident("key")) {
        errors.at(attr, "a variant takes no `#[key(...)]`: it sorts by its discriminant; put attributes on its fields");
    }
}

/// What a field's bytes come from, before `max_len` and `desc` apply.
#[derive(Default)]
pub enum Encoding {
    #[default]
    Plain,
    Varint,
    DenyNulls,
    AllowNulls,
    With(Box<Type>),
}

#[derive(Default)]
pub struct FieldAttrs {
    pub encoding: Encoding,
    pub max_len: Option<Expr>,
    pub is_descending: bool,
}

impl FieldAttrs {
    pub fn parse(attrs: &[Attribute], errors: &mut Errors) -> Self {
        let mut this = Self::default();
        let mut chosen_by: Option<Ident> = None;
        parse_items(attrs, "key", PLACES, FIELD, errors, |item| {
            let encoding = match item.name.to_string().as_str() {
                "desc" => return item.flag().map(|_| this.is_descending = true),
                "max_len" => return item.value("64").map(|max| this.max_len = Some(max.value)),
                "varint" => item.flag().map(|_| Encoding::Varint)?,
                "nulls" => nulls(item)?,
                _ => Encoding::With(item.value("MyAdapter")?.value),
            };
            if let Some(other) = chosen_by.replace(item.name.clone()) {
                let name = &item.name;
                return Err(item.error(format!(
                    "`{other}` and `{name}` each choose the field's bytes; remove one"
                )));
            }
            this.encoding = encoding;
            Ok(())
        });
        this
    }

    pub fn is_plain(&self) -> bool {
        matches!(self.encoding, Encoding::Plain) && self.max_len.is_none()
    }
}

fn nulls(item: &Item) -> Result<Encoding> {
    let choices = r#"write `nulls = "escape"`, `nulls = "deny"` or `nulls = "allow"`"#;
    let value = item.optional_value::<LitStr>().ok().and_then(|named| named.value);
    let value = value.ok_or_else(|| item.error(choices))?;
    match value.value().as_str() {
        "escape" => Ok(Encoding::Plain),
        "deny" => Ok(Encoding::DenyNulls),
        "allow" => Ok(Encoding::AllowNulls),
        _ => Err(Error::new(value.span(), choices)),
    }
}
