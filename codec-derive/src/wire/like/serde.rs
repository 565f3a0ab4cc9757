//! serde's attributes, as they act on bincode's and postcard's bytes.

use syn::{Data, Error, ExprPath, Fields, Meta, parse_quote};

use super::rule::Verdict::{Obeyed, ObeyedByFields, ObeyedOffTheWire, PassedOver, Refused};
use super::rule::{Library, Meaning, Site, TYPE, find, flag, means, quoted};
use crate::syntax::is_generic;
use crate::wire::attrs::Value;
use crate::wire::row::Place::{self, Enum, Field, Struct, Variant};
use crate::wire::table::{DEFAULT, FROM, INTO, OTHER, REMOTE, SERDE_WITH, SKIP, TRY_FROM};

const NEEDS_NAMES: &str = "it needs a self-describing format, and bincode and postcard cannot \
    read what it writes; if it is meant for another format, add `#[codec(like = none)]` here";

#[rustfmt::skip]
pub static SERDE: Library = Library { name: "serde", standalone: &[], rules: &[
    (&Place::ALL, &["rename", "bound"], PassedOver),
    (&[Struct, Enum, Variant], &["rename_all"], PassedOver),
    (TYPE, &["deny_unknown_fields", "crate", "expecting"], PassedOver),
    (&[Enum], &["rename_all_fields"], PassedOver),
    (&[Variant, Field], &["alias", "borrow"], PassedOver),

    (&[Struct], &["default", "transparent"], ObeyedByFields),
    (TYPE, &["from"], Obeyed(&FROM, |site, meta| converted(site.reads(), meta))),
    (TYPE, &["try_from"], Obeyed(&TRY_FROM, |site, meta| converted(site.reads(), meta))),
    (TYPE, &["into"], Obeyed(&INTO, |site, meta| converted(!site.reads(), meta))),
    (TYPE, &["remote"], ObeyedOffTheWire(&REMOTE, |_, meta| means(Value::Path(quoted(meta)?)))),
    (&[Variant], &["other"], ObeyedOffTheWire(&OTHER, flag)),
    (&[Variant, Field], &["skip", "skip_serializing", "skip_deserializing"], Obeyed(&SKIP, skip)),
    (&[Field], &["default"], ObeyedOffTheWire(&DEFAULT, default)),
    (&[Field], &["with", "serialize_with", "deserialize_with"], Obeyed(&SERDE_WITH, with)),

    (TYPE, &["tag"], Refused(NEEDS_NAMES)),
    (&[Enum], &["content", "variant_identifier", "field_identifier"], Refused(NEEDS_NAMES)),
    (&[Enum, Variant], &["untagged"], Refused(NEEDS_NAMES)),
    (&[Field], &["flatten", "skip_serializing_if"], Refused(NEEDS_NAMES)),
    (&[Variant], &["with", "serialize_with", "deserialize_with"],
        Refused("it stands for all of the variant's fields at once; if there is one field, move it there, or else keep the enum on serde with `#[codec(serde)]` where it is used")),
    (&[Field], &["getter"],
        Refused("`remote` needs fields that it can see; give this type `#[codec(like = none)]` and `From` impls, and use `#[codec(from = ..., into = ...)]` on the foreign field")),
]};

fn converted(applies: bool, meta: &Meta) -> Meaning {
    if applies { means(Value::Type(quoted(meta)?)) } else { Ok(None) }
}

fn has(site: &Site, name: &str) -> bool {
    find(site.attrs, "serde", name).is_some()
}

fn is_skipped(site: &Site) -> Result<bool, &'static str> {
    let is_transparent = find(&site.input.attrs, "serde", "transparent").is_some();
    let is_newtype = matches!(&site.input.data, Data::Struct(data)
        if matches!(&data.fields, Fields::Unnamed(fields) if fields.unnamed.len() == 1));
    let is_unread = has(site, "skip_deserializing") || (is_transparent && has(site, "default"));
    match (has(site, "skip_serializing"), is_unread) {
        // serde writes and reads the one field of a newtype, whatever it is told.
        _ if is_newtype => Ok(false),
        _ if has(site, "skip") => Ok(true),
        (true, true) => Ok(true),
        (false, false) => Ok(false),
        // A variant that is only read, or only written, disturbs no other bytes.
        (is_unwritten, _) if site.place == Variant => Ok(is_unwritten != site.reads()),
        _ => Err(
            "serde skips this field in one direction only, so it cannot read what it writes; add `#[codec(skip)]` to leave the field out, or `#[codec(like = none)]` to keep it",
        ),
    }
}

fn skip(site: &Site, meta: &Meta) -> Meaning {
    let is_skipped = is_skipped(site).map_err(|message| Error::new_spanned(meta, message))?;
    if is_skipped { means(Value::Nothing) } else { Ok(None) }
}

/// Formats without names never miss a field, so only a skipped one takes its default.
fn default(site: &Site, meta: &Meta) -> Meaning {
    match meta {
        _ if !site.is_skipped_by_us && is_skipped(site) != Ok(true) => Ok(None),
        Meta::Path(_) => means(Value::Nothing),
        _ => {
            let function: ExprPath = quoted(meta)?;
            means(Value::Expr(parse_quote!(#function())))
        }
    }
}

/// The value of a skipped field that has no default of its own, if the struct has one.
pub fn default_of_struct(site: &Site) -> Meaning {
    let (Some((_, member)), Some(default)) =
        (site.field, find(&site.input.attrs, "serde", "default"))
    else {
        return Ok(None);
    };
    if let Meta::NameValue(_) = default {
        let function: ExprPath = quoted(&default)?;
        return means(Value::Expr(parse_quote!(#function().#member)));
    }
    let value = parse_quote!(<Self as ::core::default::Default>::default().#member);
    let generics = &site.input.generics;
    let needs =
        is_generic(generics, generics).then(|| parse_quote!(Self: ::core::default::Default));
    Ok(Some((Value::Expr(value), needs.into_iter().collect())))
}

fn with(site: &Site, meta: &Meta) -> Meaning {
    let path: ExprPath = quoted(meta)?;
    let function = match (meta.path().is_ident("with"), site.reads()) {
        (true, true) => parse_quote!(#path::deserialize),
        (true, false) => parse_quote!(#path::serialize),
        (false, reads) if reads == meta.path().is_ident("deserialize_with") => {
            syn::Expr::Path(path)
        }
        _ => return Ok(None),
    };
    let krate = &site.krate;
    let inferred = match site.reads() {
        true => parse_quote!(#krate::__private::serde::Deserialize<'de>),
        false => parse_quote!(#krate::__private::serde::Serialize),
    };
    site.function("serde", function, inferred)
}
