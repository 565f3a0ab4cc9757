//! Keeps generated code quiet under the user's lints.
//!
//! It cannot just allow them, since that is an error where they are forbidden. But lints pass over
//! tokens that come from a derive, and the user's own tokens get the allowances that they had.

use std::collections::HashSet;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::punctuated::Punctuated;
use syn::{Attribute, Data, DeriveInput, Index, Member, Meta, Token};

use crate::syntax::{all_fields, is_keyword};

/// A use of a name that the input defines. It is quiet even if that name is deprecated.
pub fn mention(ident: &Ident) -> Ident {
    let (name, span) = (ident.unraw().to_string(), Span::call_site().located_at(ident.span()));
    // The span brings this crate's edition, which may have more keywords than the user's.
    if is_keyword(&name) { Ident::new_raw(&name, span) } else { Ident::new(&name, span) }
}

/// Uses of the fields' names.
pub fn members(fields: &syn::Fields) -> impl Iterator<Item = Member> {
    fields.iter().zip(0..).map(|(field, index)| match &field.ident {
        Some(ident) => Member::Named(mention(ident)),
        None => Member::Unnamed(Index { index, span: Span::call_site() }),
    })
}

/// An attribute that allows every lint that the input allows or expects anywhere.
pub fn allowances(input: &DeriveInput) -> Option<TokenStream> {
    let mut attrs: Vec<&Attribute> = input.attrs.iter().collect();
    if let Data::Enum(data) = &input.data {
        attrs.extend(data.variants.iter().flat_map(|variant| &variant.attrs));
    }
    attrs.extend(all_fields(input).into_iter().flat_map(|field| &field.attrs));
    // Allowing dead code would count as a use of the type.
    let mut seen = HashSet::from(["dead_code", "unused"].map(String::from));
    let lints: Vec<_> = attrs
        .into_iter()
        .filter(|attr| attr.path().is_ident("allow") || attr.path().is_ident("expect"))
        .filter_map(|attr| {
            attr.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated).ok()
        })
        .flatten()
        .filter(|lint| matches!(lint, Meta::Path(_)))
        .filter(|lint| seen.insert(lint.to_token_stream().to_string()))
        .collect();
    (!lints.is_empty()).then(|| quote!(#[allow(#(#lints),*)]))
}

/// Puts generated items in a scope of their own.
pub fn scope(input: &DeriveInput, items: TokenStream) -> TokenStream {
    let allowances = allowances(input);
    quote!(#allowances const _: () = { #items };)
}
