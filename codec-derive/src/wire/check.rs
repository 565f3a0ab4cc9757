//! The rules on how attributes combine: those in the table, and a function for each of the others.

use super::attrs::{Attr, Attrs};
use super::model::{Container, Field, Record, Role, Shape, Variant};
use super::row::{Derive, Layer};
use super::table::{
    DEFAULT, ECC, EXTENSIBLE, LEN_OF, LIKE, MAX_LEN, MIN_LEN, OTHER, PAD, REST, SINCE, SIZE, TAG,
    TAG_FROM, TAG_TYPE, UNTIL, USE_DISCRIMINANT,
};
use super::versions::is_there_with;
use crate::errors::Errors;
use crate::syntax::{is_phantom, literal, mentions};

pub fn all(container: &Container, errors: &mut Errors) {
    side_by_side(&container.attrs, errors);
    converted_type_is_bare(container, errors);
    for field in container.fields() {
        side_by_side(&field.attrs, errors);
        kept_field_is_bare(field, errors);
        empty_is_not_absent(field, errors);
        repaired_field_owns_its_data(container, field, errors);
    }
    if container.is_converted() {
        return;
    }
    for record in container.records() {
        can_grow_safely(container, record, errors);
        rest_is_last(container, record, errors);
        for field in &record.fields {
            length_is_held_once(record, field, errors);
            tied_fields_share_versions(record, field, errors);
        }
    }
    if let Shape::Enum(variants) = &container.shape {
        variants.iter().for_each(|variant| side_by_side(&variant.attrs, errors));
        let mut catch_alls =
            variants.iter().filter_map(|variant| Some((variant, variant.attrs.get(&OTHER)?)));
        if let Some((variant, other)) = catch_alls.next() {
            catch_all(container, variant, other, errors);
        }
        catch_alls.for_each(|(_, other)| {
            errors.at(&other.name, "only one variant can be the catch-all; remove this `other`");
        });
    }
}

/// The rules for the attributes of one type, variant or field.
fn side_by_side(attrs: &Attrs, errors: &mut Errors) {
    for (index, second) in attrs.0.iter().enumerate() {
        if let Some((culprit, message)) =
            attrs.0[..index].iter().find_map(|first| clash(first, second))
        {
            errors.at(&culprit.name, message);
        }
    }
    if let Some(pad) = attrs.expr(&PAD).filter(|pad| literal(pad) == Some(0)) {
        errors.at(pad, "`pad` must be at least 1");
    }
    if let (Some(since), Some(until)) = (attrs.expr(&SINCE), attrs.expr(&UNTIL))
        && literal(since).zip(literal(until)).is_some_and(|(since, until)| since >= until)
    {
        errors.at(
            until,
            "`until` is the first version without the field, so it must be over `since`",
        );
    }
    if let (Some(min), Some(max)) = (attrs.expr(&MIN_LEN), attrs.expr(&MAX_LEN))
        && literal(min).zip(literal(max)).is_some_and(|(min, max)| min > max)
    {
        errors.at(min, "`min_len` is over `max_len`, so no value would be allowed; change one");
    }
}

/// Which of two attributes the table blames for standing beside the other, and why.
fn clash<'a>(first: &'a Attr, second: &'a Attr) -> Option<(&'a Attr, String)> {
    if let Some(layer) = first.row.layer().filter(|&layer| second.row.layer() == Some(layer)) {
        return Some((
            second,
            format!("`{}` and `{}` both {}", first.name, second.name, layer.advice()),
        ));
    }
    [(first, second), (second, first)].into_iter().find_map(|(one, other)| {
        let reason = one.row.objection_to(other.row)?;
        Some((other, format!("{reason}; remove `{}`", other.name)))
    })
}

/// An attribute that no derive would use must not seem to be in force.
fn converted_type_is_bare(container: &Container, errors: &mut Errors) {
    let attrs = &container.attrs;
    if !attrs.pass_over_fields(Derive::Encode) || !attrs.pass_over_fields(Derive::Decode) {
        return;
    }
    let mut unused: Vec<_> = [&EXTENSIBLE, &TAG_TYPE, &USE_DISCRIMINANT]
        .iter()
        .filter_map(|row| attrs.get(row))
        .collect();
    if let Shape::Enum(variants) = &container.shape {
        unused.extend(variants.iter().flat_map(|variant| &variant.attrs.0));
    }
    let fields = container.records().into_iter().flat_map(|record| &record.fields);
    unused.extend(fields.flat_map(|field| &field.attrs.0));
    for Attr { name, .. } in unused.into_iter().filter(|attr| attr.row != &LIKE) {
        let message = match attrs.in_layer(Layer::Encoding) {
            Some(bridge) => {
                format!("the type's `{}` impl writes all of it; remove `{name}`", bridge.name)
            }
            None => format!("another type travels in this one's place; move `{name}` to that type"),
        };
        errors.at(name, message);
    }
}

fn kept_field_is_bare(field: &Field, errors: &mut Errors) {
    let reason = match field.role {
        Role::UnknownTag => "this field keeps the unknown tag",
        Role::UnknownBytes if !field.attrs.has(&OTHER) => {
            "this field keeps unknown bytes as they are"
        }
        _ => return,
    };
    for Attr { name, .. } in &field.attrs.0 {
        errors.at(name, format!("{reason}; remove `{name}`"));
    }
}

fn repaired_field_owns_its_data(container: &Container, field: &Field, errors: &mut Errors) {
    let is_repaired = container.attrs.has(&ECC) || field.attrs.has(&ECC);
    let is_lifetime =
        |ident: &_| container.generics.lifetimes().any(|param| param.lifetime.ident == *ident);
    if is_repaired
        && field.role != Role::Skipped
        && !is_phantom(field.ty)
        && mentions(field.ty, is_lifetime)
    {
        errors.at(field.ty, "repaired bytes are not in the input, so `ecc` cannot lend them; use an owned type, or `checksum`");
    }
}

fn can_grow_safely(container: &Container, record: &Record, errors: &mut Errors) {
    const NEEDS_LENGTH: &str = "needs to know where the value ends; `#[codec(extensible)]` on the \
        type provides that, but it puts a length in front, so data written without it no longer reads";
    let (mut follows_default, mut rest) = (false, None::<&Attr>);
    for field in record.on_the_wire() {
        if let Some(Attr { name, .. }) = rest.take() {
            errors.at(
                name,
                "`other` keeps what follows the known fields; move this field to the end",
            );
        }
        let (default, other) = (field.attrs.get(&DEFAULT), field.attrs.get(&OTHER));
        if let Some(Attr { name, .. }) = default.filter(|_| !field.attrs.is_versioned()).or(other)
            && !container.is_extensible()
        {
            let way_out = if default.is_some() { "; for such data, add `since`" } else { "" };
            errors.at(name, format!("`{name}` {NEEDS_LENGTH}{way_out}"));
        } else if follows_default && default.is_none() && field.role == Role::Encoded {
            let message = "older data ends before this field, since an earlier one has `default`; add `#[codec(default)]` here too";
            match &field.member {
                syn::Member::Named(ident) => errors.at(ident, message),
                syn::Member::Unnamed(_) => errors.at(field.ty, message),
            }
        }
        follows_default |= default.is_some() && container.is_extensible();
        rest = other;
    }
}

/// A field that may take no bytes looks absent when it does. Only an empty `rest` is the same then.
fn empty_is_not_absent(field: &Field, errors: &mut Errors) {
    let Some(default) = field.attrs.get(&DEFAULT).filter(|_| field.may_be_absent) else { return };
    let is_at_risk =
        |attr: &&Attr| attr.row.is_told() || (attr.row == &REST && default.expr().is_some());
    if let Some(Attr { name, .. }) = field.attrs.0.iter().find(is_at_risk) {
        errors.at(&default.name, format!("with `{name}` the field may take no bytes, and would then be taken for absent; put it in a struct with the fields that it depends on, and give that the `default`"));
    }
}

fn rest_is_last(container: &Container, record: &Record, errors: &mut Errors) {
    let is_framed =
        container.is_extensible() || container.attrs.in_layer(Layer::Protection).is_some();
    let mut fields = record.on_the_wire().peekable();
    while let Some(field) = fields.next() {
        let Some(Attr { name, .. }) = field.attrs.get(&REST) else { continue };
        if fields.peek().is_some() {
            errors.at(name, "`rest` would take the bytes of the fields after it; move this field to the end, or give it a `size`");
        } else if container.attrs.has(&PAD) && !is_framed {
            errors.at(name, "`rest` would take the zeros of the type's `pad`; remove one");
        }
    }
}

fn length_is_held_once(record: &Record, holder: &Field, errors: &mut Errors) {
    let (Some(target), Some(name)) =
        (holder.ties.len_of, holder.attrs.get(&LEN_OF).and_then(Attr::word))
    else {
        return;
    };
    let attrs = &record.fields[target].attrs;
    if attrs.has(&SIZE) {
        return;
    }
    if attrs.in_layer(Layer::Extent).is_none_or(|extent| extent.row == &TAG_FROM) {
        errors.at(name, format!("`{name}` does not use this length; give it `count = ...` if that is in elements, or `size = ...` if in bytes"));
    } else if attrs.in_layer(Layer::ReadAs).or(attrs.in_layer(Layer::WrittenAs)).is_some() {
        errors.at(name, format!("`{name}` travels as another type, whose length may differ; give it `size = ...`, or remove `len_of`"));
    }
}

/// Where a field is absent, a writer would see its value and a reader its default.
fn tied_fields_share_versions(record: &Record, field: &Field, errors: &mut Errors) {
    let named = field.ties.named.iter().map(|(ident, other)| (ident, *other));
    let measured = field.attrs.get(&LEN_OF).and_then(Attr::word).zip(field.ties.len_of);
    for (ident, other) in named.chain(measured) {
        let other = &record.fields[other];
        if !is_there_with(&other.attrs, &field.attrs) {
            errors.at(
                ident,
                format!(
                    "some versions have no `{ident}`; give this field the same `since` and `until`"
                ),
            );
        }
    }
    if let Some((ident, other)) = measured
        && !is_there_with(&field.attrs, &record.fields[other].attrs)
    {
        errors.at(ident, format!("some versions have no length for `{ident}`; give it the same `since` and `until` as this field"));
    }
}

fn catch_all(container: &Container, variant: &Variant, other: &Attr, errors: &mut Errors) {
    let fields = &variant.record.fields;
    if let Some(tag) = variant.attrs.get(&TAG)
        && !fields.is_empty()
    {
        errors.at(&tag.name, "this catch-all writes the tag that it has kept; remove `tag`");
    }
    if container.is_extensible() {
        if let Some(extra) = fields.get(2) {
            errors.at(extra.ty, "a catch-all keeps the tag and the bytes, and no more; write `Unknown(u64, Vec<u8>)`");
        }
        return;
    }
    // The default arm of an XDR union states what follows every unknown discriminant, and another
    // library's catch-all takes it that nothing does.
    let is_stated = (container.attrs.is_xdr() && !fields.is_empty())
        || fields.last().is_some_and(|last| last.attrs.has(&REST))
        || (other.translated.is_some() && fields.is_empty());
    if !is_stated && container.fields().any(|field| field.role == Role::Encoded) {
        errors.at(&other.name, "the fields of an unknown variant cannot be passed over without their length; `#[codec(extensible)]` on the enum provides that, but it changes the bytes; if a `size` surrounds the enum, keep them in a field with `rest`");
    }
}
