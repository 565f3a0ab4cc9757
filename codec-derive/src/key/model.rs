//! The user's type, reduced to what the derive needs.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Generics, Member, Type};

use super::attrs::{FieldAttrs, TypeAttrs, refuse_on_variant};
use crate::errors::Errors;
use crate::quiet::{members, mention};
use crate::syntax::{discriminants, reprs};

pub struct Container<'a> {
    pub ident: Ident,
    pub generics: &'a Generics,
    pub attrs: TypeAttrs,
    pub is_enum: bool,
    pub reprs: Vec<Ident>,
    /// The struct, or the variants.
    pub records: Vec<Record<'a>>,
}

pub struct Record<'a> {
    /// What builds it and matches it: `Event` or `Shape::Circle`.
    pub path: TokenStream,
    /// A variant's name and discriminant.
    pub variant: Option<(&'a Ident, TokenStream)>,
    pub fields: Vec<Field<'a>>,
}

pub struct Field<'a> {
    pub member: Member,
    /// `Event.time`, for error paths.
    pub name: String,
    pub ty: &'a Type,
    pub attrs: FieldAttrs,
}

impl<'a> Container<'a> {
    pub fn parse(input: &'a DeriveInput, errors: &mut Errors) -> Self {
        let (ident, attrs) = (mention(&input.ident), TypeAttrs::parse(&input.attrs, errors));
        let records = match &input.data {
            Data::Struct(data) => {
                let fields = fields(&ident.unraw().to_string(), &data.fields, errors);
                vec![Record { path: ident.to_token_stream(), variant: None, fields }]
            }
            Data::Enum(data) => {
                let variants = data.variants.iter().zip(discriminants(&ident, &input.attrs, data));
                let record = |(variant, discriminant): (&'a syn::Variant, _)| {
                    refuse_on_variant(&variant.attrs, errors);
                    let (name, used) = (&variant.ident, mention(&variant.ident));
                    let owner = format!("{}::{}", ident.unraw(), name.unraw());
                    let fields = fields(&owner, &variant.fields, errors);
                    Record {
                        path: quote!(#ident::#used),
                        variant: Some((name, discriminant)),
                        fields,
                    }
                };
                variants.map(record).collect()
            }
            Data::Union(data) => {
                errors.at(data.union_token, "a union has no order, since it does not know which field it holds; use an enum");
                Vec::new()
            }
        };
        let is_enum = matches!(input.data, Data::Enum(_));
        Self {
            ident,
            generics: &input.generics,
            attrs,
            is_enum,
            reprs: reprs(&input.attrs),
            records,
        }
    }

    pub fn has_repr(&self, name: &str) -> bool {
        self.reprs.iter().any(|repr| repr == name)
    }

    pub fn fields(&self) -> impl Iterator<Item = &Field<'a>> {
        self.records.iter().flat_map(|record| &record.fields)
    }
}

fn fields<'a>(owner: &str, fields: &'a syn::Fields, errors: &mut Errors) -> Vec<Field<'a>> {
    let parse = |(field, member): (&'a syn::Field, Member)| {
        let name = match &member {
            Member::Named(ident) => format!("{owner}.{}", ident.unraw()),
            Member::Unnamed(index) => format!("{owner}.{}", index.index),
        };
        Field { member, name, ty: &field.ty, attrs: FieldAttrs::parse(&field.attrs, errors) }
    };
    fields.iter().zip(members(fields)).map(parse).collect()
}
