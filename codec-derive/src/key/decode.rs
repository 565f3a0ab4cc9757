//! The `DecodeKey` impl.

use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;
use syn::parse_quote;

use super::expand::{Expander, Job};
use super::model::Record;
use crate::syntax::located_at;

pub fn expand(expander: &Expander) -> TokenStream {
    let Expander { krate, support, this, de, container, .. } = expander;
    let decoder = expander.names.local("decoder");
    let mut body = match &container.records[..] {
        [record] if !container.is_enum => read_record(expander, record),
        variants => read_variant(expander, variants),
    };
    if let Some(family) = expander.family() {
        body = quote!(#support::read_in_family(#family, #decoder, |#decoder| { #body }));
    }
    let items = quote! {
        #[inline]
        fn decode_key(#decoder: &mut #krate::key::Decoder<#de>) -> #krate::Result<Self> { #body }
    };
    let header = quote!(#krate::key::DecodeKey<#de> for #this);
    expander.implement(&[parse_quote!(#de)], header, &expander.predicates(Job::Decode), items)
}

fn read_record(expander: &Expander, record: &Record) -> TokenStream {
    let Expander { private, support, .. } = expander;
    let (decoder, path) = (expander.names.local("decoder"), &record.path);
    let fields = record.fields.iter().map(|field| {
        let (member, name, ty) = (&field.member, &field.name, expander.user(field.ty));
        let adapter = expander.adapter(field, Job::Decode);
        let read = located_at(quote!(#decoder.read_with::<#adapter, #ty>()), field.ty);
        quote!(#member: #support::in_field(#name, #read)?)
    });
    quote!(#private::Ok(#path { #(#fields),* }))
}

fn read_variant(expander: &Expander, variants: &[Record]) -> TokenStream {
    let Expander { private, support, names, container, .. } = expander;
    let [decoder, start, tag] = ["decoder", "start", "tag"].map(|name| names.local(name));
    let name = container.ident.unraw().to_string();
    let arms = variants.iter().enumerate().map(|(index, record)| {
        let (tag, read) = (expander.tag(index), read_record(expander, record));
        match record.fields.is_empty() {
            true => quote!(#tag => #read,),
            false => quote!(#tag => #private::variant(#decoder, |#decoder| #read),),
        }
    });
    quote! {
        let #start = #decoder.position();
        match #support::in_field(#name, #support::read_tag(#decoder))? {
            #(#arms)*
            #tag => #private::Err(#support::unknown_tag(#tag, #name, #start)),
        }
    }
}
