//! The rules on how attributes combine, each a function.

use proc_macro2::Ident;
use syn::{Expr, ExprLit, Lit};

use super::attrs::{Envelope, Limit};
use super::model::{Container, Field, Record, Role, Shape, Variant};
use crate::attr::Named;
use crate::errors::Errors;
use crate::syntax::mentions;

pub fn all(container: &Container, errors: &mut Errors) {
    envelope(&container.attrs.envelope, errors);
    for field in container.fields() {
        envelope(&field.attrs.envelope, errors);
        one_encoding(field, errors);
        lengths_in_order(field, errors);
        unencoded_field_is_bare(field, errors);
        repaired_field_owns_its_data(container, field, errors);
    }
    for record in container.records() {
        can_grow_safely(container, record, errors);
    }
    if let Shape::Enum(variants) = &container.shape {
        variants.iter().for_each(|variant| skipped_variant_is_bare(variant, errors));
        let mut catch_alls =
            variants.iter().filter_map(|variant| Some((variant, variant.attrs.other.as_ref()?)));
        if let Some((variant, other)) = catch_alls.next() {
            catch_all(container, variant, other, errors);
        }
        catch_alls.for_each(|(_, other)| {
            errors.at(other, "only one variant can be the catch-all; remove this `other`")
        });
    }
}

fn literal(expr: &Expr) -> Option<u128> {
    match expr {
        Expr::Lit(ExprLit { lit: Lit::Int(int), .. }) => int.base10_parse().ok(),
        _ => None,
    }
}

fn envelope(envelope: &Envelope, errors: &mut Errors) {
    if let (Some(_), Some(xdr)) = (&envelope.format, &envelope.xdr) {
        errors.at(xdr, "`xdr` is short for `format = Xdr`; keep either it or `format`");
    }
    if let (Some(_), Some(checksum)) = (&envelope.ecc, &envelope.checksum) {
        errors.at(checksum, "`ecc` already includes a checksum; remove `checksum`");
    }
    if let Some(pad) = &envelope.pad
        && literal(&pad.value) == Some(0)
    {
        errors.at(&pad.value, "`pad` must be at least 1");
    }
}

fn one_encoding(field: &Field, errors: &mut Errors) {
    let mut encodings = field
        .attrs
        .given
        .iter()
        .filter(|name| *name == "with" || *name == "varint" || *name == "serde");
    if let Some(first) = encodings.next() {
        for name in encodings {
            errors.at(name, format!("`{first}` and `{name}` both say how to encode the field; keep one, or nest adapters in `with`"));
        }
    }
}

fn lengths_in_order(field: &Field, errors: &mut Errors) {
    if let Some(Named { value: Limit::Constant(min), .. }) = &field.attrs.min_len
        && let Some(Named { value: Limit::Constant(max), .. }) = &field.attrs.max_len
        && literal(min).zip(literal(max)).is_some_and(|(min, max)| min > max)
    {
        errors.at(min, "`min_len` is over `max_len`, so no value would be allowed; change one");
    }
}

fn unencoded_field_is_bare(field: &Field, errors: &mut Errors) {
    let (allowed, reason): (&[&str], _) = match field.role {
        Role::Encoded => return,
        Role::Skipped => (&["skip", "default"], "a field with `skip` is not encoded"),
        Role::UnknownTag => (&[], "this field keeps the unknown tag"),
        Role::UnknownBytes => (&["other"], "this field keeps unknown bytes as they are"),
    };
    for name in
        field.attrs.given.iter().filter(|name| !allowed.iter().any(|allowed| *name == allowed))
    {
        errors.at(name, format!("{reason}; remove `{name}`"));
    }
}

fn repaired_field_owns_its_data(container: &Container, field: &Field, errors: &mut Errors) {
    let is_repaired = container.attrs.envelope.ecc.is_some() || field.attrs.envelope.ecc.is_some();
    let is_phantom =
        crate::syntax::last_segment(field.ty).is_some_and(|(name, _)| name == "PhantomData");
    let borrows = mentions(field.ty, |ident| {
        container.generics.lifetimes().any(|param| param.lifetime.ident == *ident)
    });
    if is_repaired && borrows && !is_phantom && field.role != Role::Skipped {
        errors.at(field.ty, "repaired bytes are not in the input, so `ecc` cannot lend them; use an owned type, or `checksum`");
    }
}

fn can_grow_safely(container: &Container, record: &Record, errors: &mut Errors) {
    const NEEDS_LENGTH: &str =
        "needs to know where the value ends; add `#[codec(extensible)]` to the type";
    let (mut follows_default, mut rest) = (false, None);
    for field in record.on_the_wire() {
        if let Some(other) = rest.take() {
            errors.at(
                other,
                "`other` keeps what follows the known fields; move this field to the end",
            );
        }
        let default = field.attrs.default.as_ref().map(|default| &default.name);
        if let Some(name) = default.or(field.attrs.other.as_ref())
            && !container.is_extensible()
        {
            errors.at(name, format!("`{name}` {NEEDS_LENGTH}"));
        } else if follows_default && default.is_none() && field.role == Role::Encoded {
            let message = "older data ends before this field, since an earlier one has `default`; add `#[codec(default)]` here too";
            match &field.member {
                syn::Member::Named(ident) => errors.at(ident, message),
                syn::Member::Unnamed(_) => errors.at(field.ty, message),
            }
        }
        follows_default |= default.is_some() && container.is_extensible();
        rest = field.attrs.other.as_ref();
    }
}

fn skipped_variant_is_bare(variant: &Variant, errors: &mut Errors) {
    let tag = variant.attrs.tag.as_ref().map(|tag| &tag.name);
    for name in tag.into_iter().chain(&variant.attrs.other).filter(|_| variant.attrs.skip.is_some())
    {
        errors.at(name, format!("a variant with `skip` is not encoded; remove `{name}`"));
    }
}

fn catch_all(container: &Container, variant: &Variant, other: &Ident, errors: &mut Errors) {
    let fields = &variant.record.fields;
    if let Some(tag) = &variant.attrs.tag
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
    // The default arm of an XDR union states what follows every unknown discriminant.
    let has_payloads = container.fields().any(|field| field.role == Role::Encoded);
    if has_payloads && (fields.is_empty() || !container.attrs.envelope.is_xdr()) {
        errors.at(other, "the fields of an unknown variant cannot be passed over without their length; add `#[codec(extensible)]` to the enum");
    }
}
