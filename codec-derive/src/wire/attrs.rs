//! The `#[codec(...)]` of one type, variant or field, parsed as the table says.

use proc_macro2::Ident;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{
    Attribute, Error, Expr, ExprClosure, ExprLit, Lit, Pat, Path, Result, Token, Type,
    WherePredicate, parenthesized, token,
};

use super::row::{Derive, Layer, Place, Row, Takes};
use super::table::{FORMAT, ROWS, SINCE, UNTIL, XDR};
use crate::attr::{Item, parse_items};
use crate::errors::Errors;
use crate::syntax::{last_segment, literal, ungroup_expr};

pub enum Value {
    Nothing,
    Expr(Expr),
    /// A limit that a closure takes from the caller's context.
    FromContext {
        closure: ExprClosure,
        context: Box<Type>,
    },
    Type(Type),
    Path(Path),
    Word(Ident),
    /// The bounds that replace the inferred ones, for one derive or for all.
    Bounds(Vec<(Option<Derive>, Vec<WherePredicate>)>),
    /// Another library's function, which stands for the field's impl.
    Function(Expr),
}

pub struct Attr {
    pub row: &'static Row,
    /// As the user wrote it, which is where errors about it point.
    pub name: Ident,
    pub value: Value,
    /// If it was translated from another library's attribute, the bounds that it needs.
    pub translated: Option<Vec<WherePredicate>>,
}

impl Attr {
    pub fn expr(&self) -> Option<&Expr> {
        if let Value::Expr(expr) = &self.value { Some(expr) } else { None }
    }

    pub fn ty(&self) -> Option<&Type> {
        if let Value::Type(ty) = &self.value { Some(ty) } else { None }
    }

    pub fn word(&self) -> Option<&Ident> {
        if let Value::Word(word) = &self.value { Some(word) } else { None }
    }

    pub fn path(&self) -> Option<&Path> {
        if let Value::Path(path) = &self.value { Some(path) } else { None }
    }
}

/// In the order in which they were written.
#[derive(Default)]
pub struct Attrs(pub Vec<Attr>);

impl Attrs {
    pub fn parse(attrs: &[Attribute], place: Place, errors: &mut Errors) -> Self {
        let mut this = Self::default();
        if !attrs.iter().any(|attr| attr.path().is_ident("codec")) {
            return this;
        }
        let names = Place::ALL.map(|place| {
            let rows = ROWS.iter().filter(|row| row.places.contains(&place));
            rows.map(|row| row.name).collect::<Vec<_>>()
        });
        let places = Place::ALL.map(|place| (place.name(), &names[place as usize][..]));
        parse_items(attrs, "codec", &places, place as usize, errors, |item| {
            for &row in ROWS.iter().filter(|row| item.name == row.name) {
                let value = parse_value(&row.takes, item)?;
                this.0.push(Attr { row, name: item.name.clone(), value, translated: None });
            }
            Ok(())
        });
        this
    }

    pub fn get(&self, row: &Row) -> Option<&Attr> {
        self.0.iter().find(|attr| attr.row == row)
    }

    pub fn has(&self, row: &Row) -> bool {
        self.get(row).is_some()
    }

    pub fn expr(&self, row: &Row) -> Option<&Expr> {
        self.get(row)?.expr()
    }

    pub fn in_layer(&self, layer: Layer) -> Option<&Attr> {
        self.0.iter().find(|attr| attr.row.layer() == Some(layer))
    }

    /// Those that stand for an adapter in `derive`, from the inside out.
    pub fn adapters(&self, derive: Derive) -> Vec<&Attr> {
        // A schema describes what is read, and what is written only for want of that.
        let is_overruled = |row: &Row| {
            derive == Derive::Schema
                && row.layer() == Some(Layer::WrittenAs)
                && self.in_layer(Layer::ReadAs).is_some()
        };
        let is_adapter = |row: &Row| {
            row.layer() > Some(Layer::Format) && row.serves(derive) && !is_overruled(row)
        };
        let mut adapters: Vec<_> = self.0.iter().filter(|attr| is_adapter(attr.row)).collect();
        adapters.sort_by_key(|attr| attr.row.layer());
        adapters
    }

    /// Whether earlier fields tell its adapter something.
    pub fn is_told(&self) -> bool {
        self.0.iter().any(|attr| attr.row.is_told())
    }

    /// Whether only some versions have the field.
    pub fn is_versioned(&self) -> bool {
        self.has(&SINCE) || self.has(&UNTIL)
    }

    /// The type that `derive` reads or writes in place of the real one.
    pub fn stand_in(&self, derive: Derive) -> Option<&Type> {
        let layers: &[_] = match derive {
            Derive::Decode => &[Layer::ReadAs],
            Derive::Encode | Derive::MaxSize => &[Layer::WrittenAs],
            Derive::Schema => &[Layer::Description, Layer::ReadAs, Layer::WrittenAs],
        };
        layers.iter().find_map(|&layer| self.in_layer(layer))?.ty()
    }

    /// Whether, on a type, they leave its fields out of what `derive` does.
    pub fn pass_over_fields(&self, derive: Derive) -> bool {
        self.stand_in(derive).is_some() || self.in_layer(Layer::Encoding).is_some()
    }

    /// Whether the format is spelt `name`.
    pub fn is_in_format(&self, name: &str) -> bool {
        let format = self.get(&FORMAT).and_then(Attr::ty).and_then(last_segment);
        format.is_some_and(|(spelt, _)| spelt == name)
    }

    pub fn is_xdr(&self) -> bool {
        self.has(&XDR) || self.is_in_format("Xdr")
    }
}

fn parse_value(takes: &Takes, item: &Item) -> Result<Value> {
    Ok(match takes {
        Takes::Nothing => item.flag().map(|_| Value::Nothing)?,
        Takes::ExprOrNothing => item.optional_value()?.value.map_or(Value::Nothing, Value::Expr),
        Takes::TypeOrNothing(_) if !item.has_value() => Value::Nothing,
        Takes::Expr(example)
        | Takes::Constant(example)
        | Takes::Relation { example, .. }
        | Takes::Byte(example) => Value::Expr(item.value(example)?.value),
        Takes::Bytes(example) => match item.optional_value::<Expr>()?.value {
            Some(expr) if !matches!(ungroup_expr(&expr), Expr::Lit(ExprLit { lit, .. }) if !matches!(lit, Lit::ByteStr(_))) => {
                Value::Expr(expr)
            }
            _ => {
                return Err(
                    item.error(format!("`{0}` takes bytes; write `{0} = {example}`", item.name))
                );
            }
        },
        Takes::Width => match item.value("4")?.value {
            expr if matches!(literal(&expr), Some(1..=64)) => Value::Expr(expr),
            expr => {
                return Err(Error::new_spanned(
                    expr,
                    "`bits` takes a number from 1 to 64, written out",
                ));
            }
        },
        Takes::FieldName(example) => Value::Word(item.value(example)?.value),
        Takes::Limit(example) => item.value_with(example, limit)?.value,
        Takes::Type(example) | Takes::TypeOrNothing(example) => {
            Value::Type(item.value(example)?.value)
        }
        Takes::TypePath(example) => Value::Path(item.value(example)?.value),
        Takes::ModulePath(example) => {
            Value::Path(item.value_with(example, Path::parse_mod_style)?.value)
        }
        Takes::Word(words) => {
            let word: Ident = item.value(words[0])?.value;
            if !words.iter().any(|allowed| word == allowed) {
                let message = format!("`{}` takes one of `{}`", item.name, words.join("`, `"));
                return Err(Error::new(word.span(), message));
            }
            Value::Word(word)
        }
        Takes::Bounds => bounds(item)?,
    })
}

fn limit(input: ParseStream) -> Result<Value> {
    let expr = Expr::parse(input)?;
    let Expr::Closure(closure) = ungroup_expr(&expr) else {
        return Ok(Value::Expr(expr));
    };
    if let (1, Some(Pat::Type(typed))) = (closure.inputs.len(), closure.inputs.first())
        && let Type::Reference(reference) = crate::syntax::ungroup(&typed.ty)
    {
        return Ok(Value::FromContext {
            context: reference.elem.clone(),
            closure: closure.clone(),
        });
    }
    let message = "a closure must state its context, as in `|context: &Committee| context.size`";
    Err(Error::new_spanned(closure, message))
}

pub fn predicates(input: ParseStream) -> Result<Vec<WherePredicate>> {
    Ok(Punctuated::<_, Token![,]>::parse_terminated(input)?.into_iter().collect())
}

fn bounds(item: &Item) -> Result<Value> {
    if !item.input.peek(token::Paren) {
        return Ok(Value::Bounds(vec![(None, vec![item.value("T: Encode + Decode")?.value])]));
    }
    let content;
    parenthesized!(content in item.input);
    if !(content.peek(syn::Ident) && content.peek2(token::Paren)) {
        return Ok(Value::Bounds(vec![(None, predicates(&content)?)]));
    }
    let each = |input: ParseStream| {
        let (name, inner): (Ident, _);
        name = input.parse()?;
        parenthesized!(inner in input);
        let list = predicates(&inner)?;
        match name.to_string().as_str() {
            "encode" => Ok((Some(Derive::Encode), list)),
            "decode" => Ok((Some(Derive::Decode), list)),
            "max_size" => Ok((Some(Derive::MaxSize), list)),
            "schema" => Ok((Some(Derive::Schema), list)),
            _ => Err(Error::new(
                name.span(),
                "expected `encode(...)`, `decode(...)`, `max_size(...)` or `schema(...)`",
            )),
        }
    };
    Ok(Value::Bounds(content.parse_terminated(each, Token![,])?.into_iter().collect()))
}
