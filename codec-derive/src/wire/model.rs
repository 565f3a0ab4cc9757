//! The user's type, reduced to what the derives need.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{Attribute, Data, DeriveInput, Generics, Member, PathArguments, Type};

use super::attrs::{Attr, Attrs};
use super::like::{Like, Site, translate};
use super::row::{Derive, Layer, Place};
use super::table::{
    AFTER_DECODE, ASSERT, CRATE, DEFAULT, EXTENSIBLE, OTHER, REMOTE, REST, SKIP, TAG, VALIDATE,
};
use super::ties::{self, Ties};
use crate::errors::Errors;
use crate::names::crate_path;
use crate::quiet::{members, mention};
use crate::syntax::{all_fields, discriminants, reprs};

pub struct Container<'a> {
    pub derive: Derive,
    pub ident: Ident,
    /// For error paths.
    pub name: String,
    pub generics: &'a Generics,
    pub attrs: Attrs,
    /// The path of the runtime crate.
    pub krate: TokenStream,
    pub is_packed: bool,
    /// Whether the type or a field is.
    pub is_deprecated: bool,
    pub shape: Shape<'a>,
}

pub enum Shape<'a> {
    Struct(Record<'a>),
    Enum(Vec<Variant<'a>>),
}

/// A struct or a variant: something that has fields.
pub struct Record<'a> {
    /// What builds it and matches it: `Order` or `Shape::Circle`.
    pub path: TokenStream,
    /// The same, for error paths.
    pub name: String,
    pub fields: Vec<Field<'a>>,
}

pub struct Variant<'a> {
    pub ident: &'a Ident,
    pub attrs: Attrs,
    pub position: usize,
    pub discriminant: TokenStream,
    pub has_discriminant: bool,
    /// Its place in the tag table, unless it has no tag.
    pub index: Option<usize>,
    pub record: Record<'a>,
}

pub struct Field<'a> {
    pub member: Member,
    /// `Order.items`, for error paths.
    pub name: String,
    pub ty: &'a Type,
    pub attrs: Attrs,
    pub role: Role,
    /// Whether older data may end before it.
    pub may_be_absent: bool,
    pub ties: Ties,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Encoded,
    Skipped,
    /// Keeps the tag that led to a catch-all variant.
    UnknownTag,
    /// Keeps the rest of an extensible value.
    UnknownBytes,
}

impl<'a> Container<'a> {
    pub fn parse(derive: Derive, input: &'a DeriveInput, errors: &mut Errors) -> Self {
        let place = if matches!(input.data, Data::Enum(_)) { Place::Enum } else { Place::Struct };
        let mut attrs = Attrs::parse(&input.attrs, place, errors);
        let krate = crate_path(attrs.get(&CRATE).and_then(Attr::path));
        let has_anywhere = |name: &str| {
            let on_fields = all_fields(input).into_iter().flat_map(|field| &field.attrs);
            input.attrs.iter().chain(on_fields).any(|attr| attr.path().is_ident(name))
        };
        let shows_borsh = attrs.is_in_format("Borsh") || has_anywhere("borsh");
        let site = Site {
            derive,
            input,
            krate: &krate,
            shows_borsh,
            is_skipped_by_us: false,
            place,
            attrs: &input.attrs,
            field: None,
        };
        // Another library's impl obeys that library's attributes itself.
        let is_bridged = attrs.in_layer(Layer::Encoding).is_some();
        let like = if is_bridged { Like::None } else { Like::Unstated.within(&attrs) };
        translate(like, &site, &mut attrs, errors);

        let is_converted = attrs.pass_over_fields(derive);
        let ident = mention(&input.ident);
        let (path, name) = match attrs.get(&REMOTE).and_then(Attr::path) {
            Some(remote) => without_arguments(remote.clone()),
            None => (ident.to_token_stream(), ident.unraw().to_string()),
        };
        let like = if is_converted { Like::None } else { like };
        let mut parser = Parser { site, is_extensible: attrs.has(&EXTENSIBLE), errors };
        let shape = match &input.data {
            Data::Struct(data) => {
                Shape::Struct(parser.record(like, path, name.clone(), &data.fields))
            }
            Data::Enum(data) => Shape::Enum(parser.variants(like, (&path, &name), data)),
            Data::Union(data) => {
                if !is_converted {
                    errors.at(data.union_token, "a union does not know which field it holds; use an enum, or write the impl by hand");
                }
                Shape::Enum(Vec::new())
            }
        };
        let is_packed = reprs(&input.attrs).iter().any(|repr| repr == "packed");
        let (generics, is_deprecated) = (&input.generics, has_anywhere("deprecated"));
        Self { derive, ident, name, generics, attrs, krate, is_packed, is_deprecated, shape }
    }

    /// The struct, or the variants that are not skipped.
    pub fn records(&self) -> Vec<&Record<'a>> {
        match &self.shape {
            Shape::Struct(record) => vec![record],
            Shape::Enum(variants) => variants
                .iter()
                .filter(|variant| !variant.attrs.has(&SKIP))
                .map(|variant| &variant.record)
                .collect(),
        }
    }

    /// Their fields, unless another type travels in this one's place.
    pub fn fields(&self) -> impl Iterator<Item = &Field<'a>> {
        let records = if self.is_converted() { Vec::new() } else { self.records() };
        records.into_iter().flat_map(|record| &record.fields)
    }

    /// All variants, if this is an enum that travels as one.
    pub fn variants(&self) -> Option<&[Variant<'a>]> {
        match &self.shape {
            Shape::Enum(variants) if !self.is_converted() => Some(variants),
            _ => None,
        }
    }

    /// Whether any bytes can follow an enum's tag.
    pub fn has_payloads(&self) -> bool {
        self.is_extensible()
            || self.fields().any(|field| matches!(field.role, Role::Encoded | Role::UnknownBytes))
    }

    pub fn is_converted(&self) -> bool {
        self.attrs.pass_over_fields(self.derive)
    }

    pub fn is_extensible(&self) -> bool {
        self.attrs.has(&EXTENSIBLE)
    }

    /// Whether adapters stand between the type's impl and its fields.
    pub fn is_wrapped(&self) -> bool {
        !self.attrs.adapters(self.derive).is_empty()
    }

    /// Whether a function of the user's must see each decoded value.
    pub fn has_hooks(&self) -> bool {
        self.derive == Derive::Decode
            && (self.attrs.has(&VALIDATE) || self.attrs.has(&AFTER_DECODE))
    }

    /// Whether the derived impl is that of the fields alone, for the type itself.
    pub fn is_direct(&self) -> bool {
        !self.is_wrapped() && !self.has_hooks() && !self.attrs.has(&REMOTE)
    }
}

impl<'a> Record<'a> {
    /// Whether each field is written and read with no regard to the others.
    pub fn is_untied(&self) -> bool {
        let is_free = |Field { ties, attrs, .. }: &Field| {
            ties.is_empty() && !attrs.is_told() && !attrs.has(&ASSERT) && !attrs.is_versioned()
        };
        self.fields.iter().all(is_free)
    }

    /// Whether only its fields' own impls can fail, so that its code can pass on parked errors.
    pub fn is_simple(&self, container: &Container) -> bool {
        let is_plain = |field: &Field| matches!(field.role, Role::Encoded | Role::Skipped);
        !container.is_extensible() && self.is_untied() && self.fields.iter().all(is_plain)
    }

    pub fn on_the_wire(&self) -> impl Iterator<Item = &Field<'a>> {
        self.fields.iter().filter(|field| field.role != Role::Skipped)
    }
}

impl Field<'_> {
    /// Whether an adapter takes the place of its type's own impl.
    pub fn replaces_impl(&self) -> bool {
        self.attrs.in_layer(Layer::Encoding).is_some()
    }
}

/// The name of a field or variant without its owner's.
pub fn last_part(name: &str) -> &str {
    name.rsplit(['.', ':']).next().unwrap_or(name)
}

/// The path that builds a foreign type, and the type's name.
fn without_arguments(mut path: syn::Path) -> (TokenStream, String) {
    let name = path.segments.last_mut().map(|last| {
        last.arguments = PathArguments::None;
        last.ident.unraw().to_string()
    });
    (path.into_token_stream(), name.unwrap_or_default())
}

struct Parser<'s, 'e> {
    site: Site<'s>,
    is_extensible: bool,
    errors: &'e mut Errors,
}

impl Parser<'_, '_> {
    /// Our attributes, with those that foreign ones stand for, and what holds for the parts.
    fn attrs(
        &mut self,
        like: Like,
        attrs: &[Attribute],
        field: Option<(&syn::Field, &Member)>,
    ) -> (Attrs, Like) {
        let place = if field.is_some() { Place::Field } else { Place::Variant };
        let mut ours = Attrs::parse(attrs, place, self.errors);
        let site = Site { place, attrs, field, is_skipped_by_us: ours.has(&SKIP), ..self.site };
        let like = like.within(&ours);
        translate(like, &site, &mut ours, self.errors);
        let like = if ours.has(&SKIP) { Like::None } else { like };
        (ours, like)
    }

    fn variants<'a>(
        &mut self,
        like: Like,
        (owner, owner_name): (&TokenStream, &str),
        data: &'a syn::DataEnum,
    ) -> Vec<Variant<'a>> {
        let input = self.site.input;
        let discriminants = discriminants(&mention(&input.ident), &input.attrs, data);
        let mut indices = 0..;
        let parse = |(position, (variant, discriminant)): (usize, (&'a syn::Variant, _))| {
            let (ident, used) = (&variant.ident, mention(&variant.ident));
            let (attrs, like) = self.attrs(like, &variant.attrs, None);
            let name = format!("{owner_name}::{}", ident.unraw());
            let mut record = self.record(like, quote!(#owner::#used), name, &variant.fields);
            let other = attrs.get(&OTHER);
            // A catch-all need not keep a tag that another field holds.
            let keeps_tag = record.fields.first().is_some_and(|first| !first.attrs.has(&REST));
            if other.is_some() && keeps_tag {
                let roles = [Role::UnknownTag, Role::UnknownBytes];
                let roles = roles.into_iter().take(1 + usize::from(self.is_extensible));
                record.fields.iter_mut().zip(roles).for_each(|(field, role)| field.role = role);
            }
            // Another library's catch-all is written with its own tag, like any variant.
            let has_tag = !attrs.has(&SKIP)
                && other.is_none_or(|other| attrs.has(&TAG) || other.translated.is_some());
            let index = if has_tag { indices.next() } else { None };
            let has_discriminant = variant.discriminant.is_some();
            Variant { ident, attrs, position, discriminant, has_discriminant, index, record }
        };
        data.variants.iter().zip(discriminants).enumerate().map(parse).collect()
    }

    fn record<'a>(
        &mut self,
        like: Like,
        path: TokenStream,
        name: String,
        fields: &'a syn::Fields,
    ) -> Record<'a> {
        let parse = |(field, member): (&'a syn::Field, Member)| {
            let (attrs, _) = self.attrs(like, &field.attrs, Some((field, &member)));
            let role = match (attrs.has(&SKIP), attrs.has(&OTHER)) {
                (true, _) => Role::Skipped,
                (_, true) => Role::UnknownBytes,
                _ => Role::Encoded,
            };
            let name = match &member {
                Member::Named(ident) => format!("{name}.{}", ident.unraw()),
                Member::Unnamed(index) => format!("{name}.{}", index.index),
            };
            let may_be_absent = self.is_extensible && role == Role::Encoded && attrs.has(&DEFAULT);
            let ties = Ties::default();
            Field { member, name, ty: &field.ty, attrs, role, may_be_absent, ties }
        };
        let mut fields: Vec<_> = fields.iter().zip(members(fields)).map(parse).collect();
        let parts: Vec<_> = fields.iter().map(|field| (&field.member, &field.attrs)).collect();
        let ties = ties::of_fields(&parts, self.errors);
        fields.iter_mut().zip(ties).for_each(|(field, ties)| field.ties = ties);
        Record { path, name, fields }
    }
}
