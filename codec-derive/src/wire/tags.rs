//! An enum's tag table, and the checks on it that the compiler runs.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;

use super::attrs::Attr;
use super::expand::Expander;
use super::model::Variant;
use super::table::{TAG, TAG_TYPE, USE_DISCRIMINANT, XDR};
use crate::syntax::replace_self;

/// An enum with more variants than this has its tags hashed, so that finding one is no search.
const SEARCHED: usize = 16;

impl Expander<'_> {
    /// The table in the type's format, whose items read, write and measure tags.
    pub fn tags(&self) -> TokenStream {
        let (Self { private, format, .. }, table) = (self, self.helper("Tags"));
        quote!(#private::Tags::<#table, #format>)
    }
}

pub fn table(expander: &Expander) -> Option<TokenStream> {
    let Expander { private, container, .. } = expander;
    let variants = container.variants()?;
    let tagged: Vec<_> = variants.iter().filter(|variant| variant.index.is_some()).collect();
    let (table, name) = (expander.helper("Tags"), &container.name);
    let chosen_type = container.attrs.get(&TAG_TYPE).and_then(Attr::ty);
    let tag_type = chosen_type.map_or(quote!(#private::FormatTag), ToTokens::to_token_stream);
    let rows = tagged.iter().map(|variant| row(expander, variant));
    let has_chosen_tags = tagged.iter().any(|variant| variant.attrs.has(&TAG));
    let is_run = !has_chosen_tags
        && tagged.len() == variants.len()
        && !variants.iter().any(|variant| variant.has_discriminant);
    let index = (tagged.len() > SEARCHED && (!is_run || chosen_type.is_some())).then(|| {
        let slots = (2 * tagged.len()).next_power_of_two();
        quote!(const INDEX: &'static [[#private::u32; 2]] = &#private::index_tags::<#slots>(Self::VARIANTS);)
    });
    let checks = tagged.iter().enumerate().filter(|_| has_chosen_tags || chosen_type.is_some()).map(|(index, variant)| {
        let ident = variant.ident.unraw();
        let repeated = format!("`{ident}` has the tag of an earlier variant, by position or by discriminant; give it its own with `#[codec(tag = ...)]`");
        let oversized = match chosen_type {
            Some(_) => format!("the tag of `{ident}` does not fit the `tag_type`; choose a wider type or another tag"),
            None => format!("the tag of `{ident}` does not fit in 64 bits; choose another"),
        };
        // With the user's own span, every derive draws the same error, which is then shown once.
        let span = variant.attrs.expr(&TAG).map_or(variant.ident.span(), Spanned::span);
        quote_spanned! {span=>
            const _: () = {
                ::core::assert!(#private::is_unique::<#table>(#index), #repeated);
                ::core::assert!(#private::is_in_range::<#table>(#index), #oversized);
            };
        }
    });
    Some(quote! {
        enum #table {}

        #[automatically_derived]
        impl #private::TagTable for #table {
            const NAME: &'static #private::str = #name;
            const VARIANTS: &'static [#private::Variant] = &[#(#rows),*];
            #index
            type Type = #tag_type;
        }

        #(#checks)*
    })
}

fn row(expander: &Expander, variant: &Variant) -> TokenStream {
    let Expander { private, container, .. } = expander;
    let (name, discriminant) = (variant.ident.unraw().to_string(), &variant.discriminant);
    let goes_by_value = container.attrs.has(&USE_DISCRIMINANT) || container.attrs.has(&XDR);
    let (by_position, by_discriminant) = match variant.attrs.expr(&TAG) {
        Some(tag) => {
            let tag = replace_self(tag.to_token_stream(), &container.ident.to_token_stream());
            (quote!((#tag) as #private::i128), quote!((#tag) as #private::i128))
        }
        None if goes_by_value => (discriminant.clone(), discriminant.clone()),
        None => ((variant.position as i128).to_token_stream(), discriminant.clone()),
    };
    quote!(#private::Variant(#name, #by_position, #by_discriminant))
}
