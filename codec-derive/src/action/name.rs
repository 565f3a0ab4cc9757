//! `#[derive(Action)]`.

use std::collections::HashSet;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{Fields, LitStr, Token, Type, Variant, parse_quote};

use super::{as_enum, enum_attrs};
use crate::attr::{Places, parse_items};
use crate::errors::Errors;
use crate::input::Input;
use crate::quiet::{self, mention};
use crate::syntax::located_at;

const PLACES: &Places = &[("an enum", &["crate"]), ("a variant", &["rename"])];

struct Part<'a> {
    ident: Ident,
    name: LitStr,
    inner: Option<&'a Type>,
}

impl<'a> Part<'a> {
    fn new(variant: &'a Variant, errors: &mut Errors) -> Self {
        let spelt = |ident: &Ident| LitStr::new(&ident.unraw().to_string(), ident.span());
        let mut name = spelt(&variant.ident);
        parse_items(&variant.attrs, "action", PLACES, 1, errors, |item| {
            let wanted = || item.error("`rename` needs a name; write `rename = \"Delete\"`");
            item.input.parse::<Token![=]>().map_err(|_| wanted())?;
            name = match item.input.peek(LitStr) {
                true => item.input.parse()?,
                false => spelt(&Ident::parse_any(item.input).map_err(|_| wanted())?),
            };
            Ok(())
        });
        let inner = match &variant.fields {
            Fields::Unit => None,
            Fields::Unnamed(fields) if fields.unnamed.len() == 1 => Some(&fields.unnamed[0].ty),
            fields => {
                let ident = &variant.ident;
                errors.at(fields, format!("an action has no data; write `{ident}`, or `{ident}(OtherAction)` to nest one"));
                None
            }
        };
        Self { ident: mention(&variant.ident), name, inner }
    }
}

pub fn derive(Input { item: input, names }: &Input) -> TokenStream {
    let mut errors = Errors::default();
    let krate = enum_attrs(input, "action", PLACES, &mut errors);
    let data = as_enum(
        input,
        "`Action` is derived for an enum, whose variants are the names; write one",
        &mut errors,
    );
    let parts: Vec<_> = data
        .iter()
        .flat_map(|data| &data.variants)
        .map(|variant| Part::new(variant, &mut errors))
        .collect();
    let mut taken = HashSet::new();
    for Part { name, .. } in &parts {
        if !taken.insert(name.value()) {
            errors.at(
                name,
                format!(
                    "an earlier variant is also named {:?}; give one another `rename`",
                    name.value()
                ),
            );
        }
    }

    let (private, index, inner) =
        (quote!(#krate::__private), names.local("index"), names.local("inner"));
    let arms = parts.iter().map(|Part { ident, name, inner: ty }| match ty {
        None => quote!(Self::#ident => (#index == 0).then_some(#name),),
        Some(ty) => {
            let part = located_at(quote!(<#ty as #krate::Action>::part), ty);
            quote!(Self::#ident(ref #inner) => if #index == 0 { #private::Some(#name) } else { #part(#inner, #index - 1) },)
        }
    });
    let variants = parts.iter().map(|Part { name, inner, .. }| {
        let inner = inner.map_or(quote!(()), ToTokens::to_token_stream);
        quote!(#krate::action::Variant::new::<#inner>(#name))
    });
    let errors = errors.into_tokens();
    // After mistakes the impl is a stand-in, so that errors at its uses do not bury them.
    let (part, variants) = match errors {
        Some(_) => (quote!(::core::unreachable!("{}", #index)), quote!(&[])),
        None => (quote!(match *self { #(#arms)* }), quote!(const { &[#(#variants),*] })),
    };

    let mut generics = input.generics.clone();
    generics.type_params_mut().for_each(|param| param.bounds.push(parse_quote!(#krate::Action)));
    let (ident, (params, arguments, predicates)) =
        (mention(&input.ident), generics.split_for_impl());
    let items = quote! {
        #errors

        #[automatically_derived]
        impl #params #krate::Action for #ident #arguments #predicates {
            #[inline]
            fn part(&self, #index: #private::usize) -> ::core::option::Option<&#private::str> { #part }

            fn variants() -> &'static [#krate::action::Variant] { #variants }
        }
    };
    quiet::scope(input, items)
}
