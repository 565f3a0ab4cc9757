//! `remote`: a copy of a foreign type's definition, which serves as its adapter.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Data, DeriveInput};

use super::expand::Expander;
use super::table::REMOTE;
use crate::quiet::{members, mention};

/// Code that never runs, but builds and reads the copy, so that it is not reported as dead.
pub fn use_the_copy(expander: &Expander, input: &DeriveInput) -> Option<TokenStream> {
    let Expander { private, container, names, this, .. } = expander;
    container.attrs.get(&REMOTE)?;
    let ident = &container.ident;
    let records = match &input.data {
        Data::Struct(data) => vec![(quote!(#ident), &data.fields)],
        Data::Enum(data) => {
            let variants = data.variants.iter().map(|variant| (mention(&variant.ident), variant));
            variants.map(|(name, variant)| (quote!(#ident::#name), &variant.fields)).collect()
        }
        Data::Union(_) => return None,
    };
    let copy = names.local("copy");
    let uses = records.into_iter().map(|(path, fields)| {
        let members: Vec<_> = members(fields).collect();
        let values: Vec<_> = (0..members.len()).map(|index| names.local(index)).collect();
        let read = quote!(#path { #(#members: #values),* } => { #(let _ = #values;)* });
        (read, quote!(let _: #this = #path { #(#members: #private::None?),* };))
    });
    let (reads, builds): (Vec<_>, Vec<_>) = uses.unzip();
    let (params, predicates, user) =
        (expander.params(), expander.own_predicates(), expander.helper("User"));
    Some(quote! {
        enum #user {}

        #[automatically_derived]
        impl<#(#params),*> #private::UseCopy<#this> for #user where #(#predicates,)* {
            fn use_parts(#copy: #this) -> ::core::option::Option<()> {
                match #copy { #(#reads)* }
                #(#builds)*
                #private::None
            }
        }

        let _: #private::PhantomData<#user>;
    })
}
