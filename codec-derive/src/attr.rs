//! The grammar that all our attributes share: `#[namespace(flag, name = value)]`.

use proc_macro2::{Ident, Span, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Error, LitStr, Meta, Result, Token};

use crate::errors::Errors;

/// The places where attributes can stand, each as in "goes on ...", with the names it allows.
pub type Places<'a> = [(&'a str, &'a [&'a str])];

/// Quotes come from serde, whose `with` names a module. Just removing them would not help.
const WITH_IS_A_TYPE: &str = "`with` takes an adapter type, without quotes; if this is a module \
    for serde, write `#[serde(with = \"{}\")]` here and `#[codec(like = serde)]` on the type";

/// A value with the name that introduced it, which is where errors about it point.
#[derive(Clone)]
pub struct Named<T> {
    pub name: Ident,
    pub value: T,
}

/// One item of an attribute's list, just after its name.
pub struct Item<'a> {
    pub name: Ident,
    pub input: ParseStream<'a>,
}

impl Item<'_> {
    pub fn error(&self, message: impl std::fmt::Display) -> Error {
        Error::new(self.name.span(), message)
    }

    pub fn has_value(&self) -> bool {
        !self.input.is_empty() && !self.input.peek(Token![,])
    }

    /// Accepts a name that stands alone.
    pub fn flag(&self) -> Result<Ident> {
        if self.has_value() {
            return Err(self.error(format!("`{0}` takes no value; write just `{0}`", self.name)));
        }
        Ok(self.name.clone())
    }

    /// Accepts `= value`, where the value is unquoted and looks like `example`.
    pub fn value<T: Parse>(&self, example: &str) -> Result<Named<T>> {
        self.value_with(example, T::parse)
    }

    pub fn value_with<T>(
        &self,
        example: &str,
        parse: fn(ParseStream) -> Result<T>,
    ) -> Result<Named<T>> {
        let name = self.name.clone();
        if self.input.parse::<Token![=]>().is_err() || !self.has_value() {
            return Err(self.error(format!("`{name}` needs a value; write `{name} = {example}`")));
        }
        let ahead = self.input.fork();
        if let Ok(quoted) = ahead.parse::<LitStr>()
            && (ahead.is_empty() || ahead.peek(Token![,]))
        {
            let message = match name == "with" {
                true => WITH_IS_A_TYPE.replace("{}", &quoted.value()),
                false => format!("remove the quotes; write `{name} = {}`", quoted.value()),
            };
            return Err(Error::new(quoted.span(), message));
        }
        let value = parse(self.input).map_err(|error| {
            Error::new(error.span(), format!("{error}; for example, write `{name} = {example}`"))
        })?;
        Ok(Named { name, value })
    }

    /// Accepts the name alone, or with any value, a string too.
    pub fn optional_value<T: Parse>(&self) -> Result<Named<Option<T>>> {
        let value = match self.has_value() {
            true => Some(self.input.parse::<Token![=]>().and_then(|_| self.input.parse())?),
            false => None,
        };
        Ok(Named { name: self.name.clone(), value })
    }
}

/// Calls `accept` for each item of the `namespace` attributes that is allowed in `places[here]`
/// and not repeated. After a mistake it goes on with the next item.
pub fn parse_items(
    attrs: &[Attribute],
    namespace: &str,
    places: &Places,
    here: usize,
    errors: &mut Errors,
    mut accept: impl FnMut(&Item) -> Result<()>,
) {
    let mut seen = Vec::new();
    let mut parse_item = |input: ParseStream| {
        let item = Item { name: Ident::parse_any(input)?, input };
        let name = item.name.unraw().to_string();
        if !places[here].1.contains(&name.as_str()) {
            return Err(misplaced(&name, item.name.span(), places, here));
        }
        if seen.contains(&name) {
            return Err(item.error(format!("`{name}` is given twice; remove one")));
        }
        seen.push(name);
        accept(&item)?;
        if item.has_value() { Err(input.error("expected a comma")) } else { Ok(()) }
    };
    for attr in attrs.iter().filter(|attr| attr.path().is_ident(namespace)) {
        if !matches!(attr.meta, Meta::List(_)) {
            errors.at(attr, format!("expected a list; write `#[{namespace}(...)]`"));
            continue;
        }
        let parsed = attr.parse_args_with(|input: ParseStream| {
            while !input.is_empty() {
                if let Err(error) = parse_item(input) {
                    errors.push(error);
                }
                skip_item(input)?;
            }
            Ok(())
        });
        if let Err(error) = parsed {
            errors.push(error);
        }
    }
}

/// Moves past the next comma that is not between angle brackets.
fn skip_item(input: ParseStream) -> Result<()> {
    let mut depth = 0;
    while !input.is_empty() {
        if let TokenTree::Punct(punct) = input.parse()? {
            match punct.as_char() {
                '<' => depth += 1,
                '>' => depth -= 1,
                ',' if depth <= 0 => break,
                _ => {}
            }
        }
    }
    Ok(())
}

fn misplaced(name: &str, span: Span, places: &Places, here: usize) -> Error {
    let (place, allowed) = places[here];
    let homes: Vec<_> =
        places.iter().filter(|(_, names)| names.contains(&name)).map(|home| home.0).collect();
    let message = match homes.is_empty() {
        true => format!("unknown attribute `{name}`; {place} takes `{}`", allowed.join("`, `")),
        false => format!("`{name}` does not apply to {place}; put it on {}", homes.join(" or ")),
    };
    Error::new(span, message)
}
