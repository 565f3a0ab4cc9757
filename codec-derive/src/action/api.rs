//! `#[derive(Api)]`.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{LitStr, Token, Type, parse_quote};

use super::parse_crate;
use crate::attr::{Places, parse_items};
use crate::errors::Errors;
use crate::input::Input;
use crate::names::crate_path;
use crate::quiet::{self, mention};

const PLACES: &Places = &[("a request", &["name", "response", "error", "crate"])];

pub fn derive(Input { item: input, .. }: &Input) -> TokenStream {
    let (mut errors, mut given) = (Errors::default(), Vec::new());
    let (mut name, mut response, mut error, mut krate) =
        (None::<LitStr>, None::<Type>, None::<Type>, None);
    parse_items(&input.attrs, "api", PLACES, 0, &mut errors, |item| {
        given.push(item.name.to_string());
        match item.name.to_string().as_str() {
            "name" => {
                let text = item.input.parse::<Token![=]>().and_then(|_| item.input.parse());
                name =
                    Some(text.map_err(|_| {
                        item.error("`name` needs a string; write `name = \"ping\"`")
                    })?);
            }
            "response" => response = Some(item.value("Pong")?.value),
            "error" => error = Some(item.value("Failure")?.value),
            _ => krate = Some(parse_crate(item)?),
        }
        Ok(())
    });
    for (needed, example) in [("name", "\"ping\""), ("response", "Pong")] {
        if !given.iter().any(|name| name == needed) {
            errors.at(
                &input.ident,
                format!("a request needs a `{needed}`; add `#[api({needed} = {example})]`"),
            );
        }
    }
    if let Some(lifetime) = input.generics.lifetimes().next() {
        errors.at(lifetime, "a request outlives the bytes that it came in; use owned fields");
        return errors.into_tokens().unwrap_or_default();
    }

    let krate = crate_path(krate.as_ref());
    let name = name.map_or(quote!(""), ToTokens::into_token_stream);
    let response = response.map_or(quote!(()), ToTokens::into_token_stream);
    let error = error.map_or(quote!(::core::convert::Infallible), ToTokens::into_token_stream);
    let mut generics = input.generics.clone();
    for param in generics.type_params_mut() {
        param.bounds.extend::<[syn::TypeParamBound; 4]>([
            parse_quote!(#krate::Encode),
            parse_quote!(#krate::DecodeOwned),
            parse_quote!(::core::marker::Send),
            parse_quote!('static),
        ]);
    }
    let (errors, ident, (params, arguments, predicates)) =
        (errors.into_tokens(), mention(&input.ident), generics.split_for_impl());
    let items = quote! {
        #errors

        #[automatically_derived]
        impl #params #krate::Api for #ident #arguments #predicates {
            const NAME: &'static #krate::__private::str = #name;
            type Response = #response;
            type Error = #error;
        }
    };
    quiet::scope(input, items)
}
