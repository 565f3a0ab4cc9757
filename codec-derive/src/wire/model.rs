//! The user's type, reduced to what the derives need.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Generics, Member, Type};

use super::attrs::{FieldAttrs, TypeAttrs, VariantAttrs};
use crate::errors::Errors;
use crate::syntax::{discriminants, reprs};

pub struct Container<'a> {
    pub ident: &'a Ident,
    pub name: String,
    pub generics: &'a Generics,
    pub attrs: TypeAttrs,
    pub is_packed: bool,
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
    pub attrs: VariantAttrs,
    pub position: usize,
    pub discriminant: TokenStream,
    /// Its place in the tag table, unless it has no tag.
    pub index: Option<usize>,
    pub record: Record<'a>,
}

pub struct Field<'a> {
    pub member: Member,
    /// `Order.items`, for error paths.
    pub name: String,
    pub ty: &'a Type,
    pub attrs: FieldAttrs,
    pub role: Role,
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
    pub fn parse(input: &'a DeriveInput, errors: &mut Errors) -> Self {
        let (ident, name) = (&input.ident, input.ident.unraw().to_string());
        let attrs = TypeAttrs::parse(&input.attrs, matches!(input.data, Data::Enum(_)), errors);
        let shape = match &input.data {
            Data::Struct(data) => Shape::Struct(Record::parse(
                ident.to_token_stream(),
                name.clone(),
                &data.fields,
                errors,
            )),
            Data::Enum(data) => {
                Shape::Enum(variants(input, data, attrs.extensible.is_some(), errors))
            }
            Data::Union(data) => {
                errors.at(data.union_token, "a union does not know which field it holds; use an enum, or write the impl by hand");
                Shape::Enum(Vec::new())
            }
        };
        let is_packed = reprs(&input.attrs).iter().any(|repr| repr == "packed");
        Self { ident, name, generics: &input.generics, attrs, is_packed, shape }
    }

    /// The struct, or the variants that are not skipped.
    pub fn records(&self) -> Vec<&Record<'a>> {
        match &self.shape {
            Shape::Struct(record) => vec![record],
            Shape::Enum(variants) => variants
                .iter()
                .filter(|variant| variant.attrs.skip.is_none())
                .map(|variant| &variant.record)
                .collect(),
        }
    }

    pub fn fields(&self) -> impl Iterator<Item = &Field<'a>> {
        self.records().into_iter().flat_map(|record| &record.fields)
    }

    pub fn is_extensible(&self) -> bool {
        self.attrs.extensible.is_some()
    }
}

fn variants<'a>(
    input: &'a DeriveInput,
    data: &'a syn::DataEnum,
    is_extensible: bool,
    errors: &mut Errors,
) -> Vec<Variant<'a>> {
    let owner = &input.ident;
    let mut indices = 0..;
    let with_discriminants = data.variants.iter().zip(discriminants(owner, &input.attrs, data));
    let parse = |(position, (variant, discriminant)): (usize, (&'a syn::Variant, _))| {
        let ident = &variant.ident;
        let attrs = VariantAttrs::parse(&variant.attrs, errors);
        let name = format!("{}::{}", owner.unraw(), ident.unraw());
        let mut record = Record::parse(quote!(#owner::#ident), name, &variant.fields, errors);
        if attrs.other.is_some() {
            let roles = [Role::UnknownTag, Role::UnknownBytes]
                .into_iter()
                .take(1 + usize::from(is_extensible));
            record.fields.iter_mut().zip(roles).for_each(|(field, role)| field.role = role);
        }
        let has_tag = attrs.skip.is_none() && (attrs.other.is_none() || attrs.tag.is_some());
        let index = if has_tag { indices.next() } else { None };
        Variant { ident, attrs, position, discriminant, index, record }
    };
    with_discriminants.enumerate().map(parse).collect()
}

impl<'a> Record<'a> {
    fn parse(
        path: TokenStream,
        name: String,
        fields: &'a syn::Fields,
        errors: &mut Errors,
    ) -> Self {
        let parse = |(field, member): (&'a syn::Field, Member)| {
            let attrs = FieldAttrs::parse(&field.attrs, errors);
            let role = match (&attrs.skip, &attrs.other) {
                (Some(_), _) => Role::Skipped,
                (_, Some(_)) => Role::UnknownBytes,
                _ => Role::Encoded,
            };
            let name = match &member {
                Member::Named(ident) => format!("{name}.{}", ident.unraw()),
                Member::Unnamed(index) => format!("{name}.{}", index.index),
            };
            Field { member, name, ty: &field.ty, attrs, role }
        };
        let fields = fields.iter().zip(fields.members()).map(parse).collect();
        Self { path, name, fields }
    }

    pub fn on_the_wire(&self) -> impl Iterator<Item = &Field<'a>> {
        self.fields.iter().filter(|field| field.role != Role::Skipped)
    }
}
