//! An enum's tag table, and the checks on it that the compiler runs.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;

use super::expand::Expander;
use super::model::{Shape, Variant};
use crate::syntax::replace_self;

impl Expander<'_> {
    /// The table in the type's format, whose items read, write and measure tags.
    pub fn tags(&self) -> TokenStream {
        let (Self { private, format, .. }, table) = (self, self.names.of_type("Tags"));
        quote!(#private::Tags::<#table, #format>)
    }
}

pub fn table(expander: &Expander) -> Option<TokenStream> {
    let Expander { private, container, .. } = expander;
    let Shape::Enum(variants) = &container.shape else {
        return None;
    };
    let tagged: Vec<_> = variants.iter().filter(|variant| variant.index.is_some()).collect();
    let (table, name) = (expander.names.of_type("Tags"), &container.name);
    let tag_type = container
        .attrs
        .tag_type
        .as_ref()
        .map_or(quote!(#private::FormatTag), ToTokens::to_token_stream);
    let rows = tagged.iter().map(|variant| row(expander, variant));
    let has_chosen_tags = tagged.iter().any(|variant| variant.attrs.tag.is_some());
    let has_chosen_type = container.attrs.tag_type.is_some();
    let checks = tagged.iter().enumerate().filter(|_| has_chosen_tags || has_chosen_type).map(|(index, variant)| {
        let ident = variant.ident.unraw();
        let repeated = format!("`{ident}` has the tag of an earlier variant, by position or by discriminant; give it its own with `#[codec(tag = ...)]`");
        let oversized = match has_chosen_type {
            true => format!("the tag of `{ident}` does not fit the `tag_type`; choose a wider type or another tag"),
            false => format!("the tag of `{ident}` does not fit in 64 bits; choose another"),
        };
        let span = variant.attrs.tag.as_ref().map_or(variant.ident.span(), |tag| tag.value.span());
        quote_spanned! {span=>
            const _: () = {
                ::core::assert!(#private::is_unique::<#table>(#index), #repeated);
                ::core::assert!(#private::is_in_range::<#table>(#index), #oversized);
            };
        }
    });
    Some(quote! {
        enum #table {}

        impl #private::TagTable for #table {
            const NAME: &'static #private::str = #name;
            const VARIANTS: &'static [#private::Variant] = &[#(#rows),*];
            type Type = #tag_type;
        }

        #(#checks)*
    })
}

fn row(expander: &Expander, variant: &Variant) -> TokenStream {
    let Expander { private, container, .. } = expander;
    let (name, discriminant) = (variant.ident.unraw().to_string(), &variant.discriminant);
    let goes_by_value = container.attrs.use_discriminant || container.attrs.envelope.xdr.is_some();
    let (by_position, by_discriminant) = match &variant.attrs.tag {
        Some(tag) => {
            let tag = replace_self(tag.value.to_token_stream(), &container.ident.to_token_stream());
            (quote!((#tag) as #private::i128), quote!((#tag) as #private::i128))
        }
        None if goes_by_value => (discriminant.clone(), discriminant.clone()),
        None => ((variant.position as i128).to_token_stream(), discriminant.clone()),
    };
    quote!(#private::Variant(#name, #by_position, #by_discriminant))
}
