//! `#[derive(Action)]`, `#[derive(Dispatch)]` and `#[derive(Api)]`.

pub mod api;
pub mod dispatch;
pub mod name;

use proc_macro2::TokenStream;
use syn::{Data, DataEnum, DeriveInput, Path};

use crate::attr::{Item, Places, parse_items};
use crate::errors::Errors;
use crate::names::crate_path;

fn parse_crate(item: &Item) -> syn::Result<Path> {
    Ok(item.value_with("::renamed", Path::parse_mod_style)?.value)
}

/// The path of the runtime crate, which is all that an enum's own attributes say. It also refuses
/// attributes on fields. The enum is the first of `places`.
fn enum_attrs(
    input: &DeriveInput,
    namespace: &str,
    places: &Places,
    errors: &mut Errors,
) -> TokenStream {
    let mut krate = None;
    parse_items(&input.attrs, namespace, places, 0, errors, |item| {
        parse_crate(item).map(|path| krate = Some(path))
    });
    if let Data::Enum(data) = &input.data {
        let attrs =
            data.variants.iter().flat_map(|variant| &variant.fields).flat_map(|field| &field.attrs);
        for attr in attrs.filter(|attr| attr.path().is_ident(namespace)) {
            errors
                .at(attr, format!("a field takes no `#[{namespace}(...)]`; put it on the variant"));
        }
    }
    crate_path(krate.as_ref())
}

fn as_enum<'a>(input: &'a DeriveInput, message: &str, errors: &mut Errors) -> Option<&'a DataEnum> {
    match &input.data {
        Data::Enum(data) => return Some(data),
        Data::Struct(data) => errors.at(data.struct_token, message),
        Data::Union(data) => errors.at(data.union_token, message),
    }
    None
}
