//! Translates other libraries' attributes into ours. Nothing else knows of them.
//!
//! Under `like`, each is obeyed, passed over or refused, as its library's rules say. Without it,
//! one that changes the library's bytes gets a warning, unless an attribute of ours answers it.

mod bincode;
mod borsh;
mod rule;
mod serde;
#[cfg(test)]
mod verdicts;

use proc_macro2::Ident;
use syn::punctuated::Punctuated;
use syn::{Attribute, Meta, Token};

use super::attrs::{Attr, Attrs, Value};
use super::row::{Derive, Layer, Place, Row};
use super::table::{BORSH, DEFAULT, LIKE, SERDE, SKIP, TAG, USE_DISCRIMINANT, XDR};
use crate::errors::Errors;
use rule::Meaning;
pub use rule::{Library, Site, Verdict};

pub static LIBRARIES: [&Library; 3] = [&serde::SERDE, &borsh::BORSH, &bincode::BINCODE];

/// Whose attributes hold in a type, variant or field.
#[derive(Clone, Copy)]
pub enum Like {
    Unstated,
    None,
    Library(&'static Library),
}

impl Like {
    /// What holds where `attrs` stand.
    pub fn within(self, attrs: &Attrs) -> Self {
        let Some(word) = attrs.get(&LIKE).and_then(Attr::word) else {
            return self;
        };
        let library = LIBRARIES.iter().find(|library| word == library.name);
        library.map_or(Self::None, |library| Self::Library(library))
    }
}

/// Adds to `ours` what the foreign attributes at `site` stand for, or warns of them.
pub fn translate(like: Like, site: &Site, ours: &mut Attrs, errors: &mut Errors) {
    match like {
        Like::None => {}
        Like::Library(library) => obey(library, site, ours, errors),
        Like::Unstated => LIBRARIES.iter().for_each(|library| warn(library, site, ours, errors)),
    }
    borsh_has_no_serde(like, site, ours, errors);
}

fn obey(library: &Library, site: &Site, ours: &mut Attrs, errors: &mut Errors) {
    let mut added = Vec::new();
    for (name, meta) in items(library, site.attrs, errors) {
        let shown = format!("`#[{}({name})]`", library.name);
        let Some(verdict) = library.verdict(&name, site.place) else {
            errors.at(&name, format!("we do not know {shown} on {}, so it may change the bytes; if it does not, add `#[codec(like = none)]` here", site.place.name()));
            continue;
        };
        if is_answered(verdict, site, ours) {
            continue;
        }
        match *verdict {
            Verdict::PassedOver | Verdict::ObeyedByFields => {}
            Verdict::Refused(advice) => {
                errors.at(&name, format!("{shown} cannot be obeyed: {advice}"))
            }
            Verdict::Obeyed(row, meaning) | Verdict::ObeyedOffTheWire(row, meaning) => {
                add(row, &name, meaning(site, &meta), &mut added, errors);
            }
        }
    }
    for attr in added {
        // A library's function for the field comes before its impl for the field's type.
        let is_function = matches!(attr.value, Value::Function(_));
        ours.0.retain(|own| !(is_function && (own.row == &SERDE || own.row == &BORSH)));
        if !ours.has(attr.row) {
            ours.0.push(attr);
        }
    }
    // Libraries let a skipped field keep attributes that then mean nothing.
    let Some(skip) = ours.get(&SKIP).map(|skip| skip.name.clone()) else {
        return;
    };
    ours.0.retain(|attr| attr.translated.is_none() || attr.row == &SKIP || attr.row == &DEFAULT);
    if library.name == "serde" && !ours.has(&DEFAULT) {
        add(&DEFAULT, &skip, serde::default_of_struct(site), &mut ours.0, errors);
    }
}

fn add(
    row: &'static Row,
    name: &Ident,
    meaning: Meaning,
    attrs: &mut Vec<Attr>,
    errors: &mut Errors,
) {
    match meaning {
        Ok(None) => {}
        Ok(Some((value, needs))) => {
            attrs.push(Attr { row, name: name.clone(), value, translated: Some(needs) });
        }
        Err(error) => errors.push(error),
    }
}

fn warn(library: &Library, site: &Site, ours: &Attrs, errors: &mut Errors) {
    for (name, meta) in items(library, site.attrs, &mut Errors::default()) {
        let verdict = library.verdict(&name, site.place);
        let changes_bytes = match verdict.filter(|verdict| !is_answered(verdict, site, ours)) {
            Some(Verdict::Refused(_)) => true,
            Some(Verdict::Obeyed(_, meaning)) => !matches!(meaning(site, &meta), Ok(None)),
            _ => false,
        };
        if changes_bytes {
            let library = library.name;
            errors.warn(&name, format!("`#[{library}({name})]` changes the bytes that {library} has for this type, and `codec` passes over it; to obey it add `#[codec(like = {library})]` to the type, or `#[codec(like = none)]` if it is not about these bytes"));
        }
    }
}

/// Whether the user has said, in our words, what to do about a foreign attribute.
fn is_answered(verdict: &Verdict, site: &Site, ours: &Attrs) -> bool {
    // Our bridges call a type's own impl, which is just what a foreign `with` replaces.
    let is_bridge = |attr: &Attr| attr.row == &SERDE || attr.row == &BORSH;
    let has_own_bytes = ours.has(&SKIP)
        || ours.stand_in(if site.reads() { Derive::Decode } else { site.derive }).is_some()
        || ours.in_layer(Layer::Encoding).is_some_and(|attr| !is_bridge(attr))
        || (site.place == Place::Field && ours.in_layer(Layer::Format).is_some());
    let answers = |row: &Row| match row.layer() {
        Some(Layer::Encoding) => has_own_bytes || ours.has(row),
        Some(layer) => ours.in_layer(layer).is_some(),
        None if row == &USE_DISCRIMINANT => ours.has(row) || ours.has(&XDR) || site.tags_all(&TAG),
        None => ours.has(row),
    };
    match verdict {
        Verdict::PassedOver | Verdict::ObeyedByFields => true,
        Verdict::Refused(_) => has_own_bytes,
        Verdict::Obeyed(row, _) | Verdict::ObeyedOffTheWire(row, _) => answers(row),
    }
}

/// A type's serde impl need not agree with its borsh impl: a decimal is text to the one and
/// sixteen bytes to the other.
fn borsh_has_no_serde(like: Like, site: &Site, ours: &Attrs, errors: &mut Errors) {
    const MESSAGE: &str = "borsh never uses a type's serde impl, which may write other bytes; \
        write `#[codec(borsh)]`, or add `like = none` if serde's bytes are meant";
    let Some(serde) = ours.get(&SERDE).filter(|_| site.derive != Derive::MaxSize) else {
        return;
    };
    match like {
        Like::Library(library) if library.name == "borsh" => errors.at(&serde.name, MESSAGE),
        Like::Unstated if site.shows_borsh || ours.is_in_format("Borsh") => {
            errors.warn(&serde.name, MESSAGE.to_owned());
        }
        _ => {}
    }
}

/// The items in `library`'s attributes, each with its name.
fn items(library: &Library, attrs: &[Attribute], errors: &mut Errors) -> Vec<(Ident, Meta)> {
    let mut metas = Vec::new();
    for attr in attrs {
        if attr.path().is_ident(library.name) {
            match attr.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated) {
                Ok(list) => metas.extend(list),
                Err(error) => errors.push(error),
            }
        } else if library.standalone.iter().any(|name| attr.path().is_ident(name)) {
            metas.push(attr.meta.clone());
        }
    }
    let name = |meta: &Meta| Some(meta.path().segments.last()?.ident.clone());
    metas.into_iter().filter_map(|meta| Some((name(&meta)?, meta))).collect()
}
