//! `#[derive(Encode, Decode, MaxSize)]`.

mod adapters;
mod attrs;
mod bounds;
mod check;
mod decode;
mod encode;
mod expand;
mod guess;
mod max_size;
mod model;
mod tags;

use proc_macro2::TokenStream;
use quote::quote;
use syn::DeriveInput;

use crate::errors::Errors;
use crate::names::Names;
use expand::Expander;
use model::Container;

#[derive(Clone, Copy, PartialEq)]
pub enum Derive {
    Encode,
    Decode,
    MaxSize,
}

pub fn derive(derive: Derive, input: &DeriveInput) -> TokenStream {
    let mut errors = Errors::default();
    let container = Container::parse(input, &mut errors);
    check::all(&container, &mut errors);
    let expander = Expander::new(derive, &container, Names::new(input));
    if let Some(errors) = errors.into_tokens() {
        let stand_in = expander.stand_in();
        return quote!(#errors #stand_in);
    }
    let impls = match derive {
        Derive::Encode => encode::expand(&expander),
        Derive::Decode => decode::expand(&expander),
        Derive::MaxSize => max_size::expand(&expander),
    };
    let tags = tags::table(&expander);
    let markers = expander.markers.take().into_iter().map(|(_, definition)| definition);
    quote! {
        const _: () = {
            #tags
            #(#markers)*
            #impls
        };
    }
}
