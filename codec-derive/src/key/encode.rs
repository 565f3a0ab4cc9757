//! The `Key` impl.

use proc_macro2::TokenStream;
use quote::quote;

use super::describe;
use super::expand::{Expander, Job};
use super::model::Record;

pub fn expand(expander: &Expander) -> TokenStream {
    let Expander { krate, private, support, this, container, .. } = expander;
    let arms =
        container.records.iter().enumerate().map(|(index, record)| arm(expander, index, record));
    let body = expander.write_payload(quote!(match *self { #(#arms)* }));
    let encode = expander.writing_fn(quote!(encode_key), quote!(&self), body);
    let (len, describe) = (fixed_len(expander), describe::method(expander));
    let family = expander.family().map(|family| {
        quote!(const FAMILY: #support::Option<#krate::key::KeyCodec> = #private::Some(#family);)
    });
    let items = quote! {
        const FIXED_LEN: #support::Option<#private::usize> = #len;
        #family
        #encode
        #describe
    };
    expander.implement(&[], quote!(#krate::Key for #this), &expander.predicates(Job::Encode), items)
}

fn arm(expander: &Expander, index: usize, record: &Record) -> TokenStream {
    let Expander { private, support, writer, names, container, .. } = expander;
    let values: Vec<_> = (0..record.fields.len()).map(|index| names.local(index)).collect();
    // A packed field may be unaligned, so it is copied out.
    let (binding, borrow) = match container.has_repr("packed") {
        true => (None, Some(quote!(&))),
        false => (Some(quote!(ref)), None),
    };
    let tag = record.variant.as_ref().map(|_| {
        let tag = expander.tag(index);
        quote!(#support::write_tag(#tag, #writer)?;)
    });
    let writes = record.fields.iter().zip(&values).map(|(field, value)| {
        let (name, encode) = (&field.name, expander.key_with(field, quote!(encode)));
        quote!(#support::in_field(#name, #encode(#borrow #value, #writer))?;)
    });
    let (path, members) = (&record.path, record.fields.iter().map(|field| &field.member));
    quote! {
        #path { #(#members: #binding #values),* } => {
            #tag
            #(#writes)*
            #private::Ok(())
        }
    }
}

fn fixed_len(expander: &Expander) -> TokenStream {
    let Expander { private, support, container, .. } = expander;
    let family = expander.family().map(|family| quote!(#private::Some(#family.min_key_len()),));
    let records = container.records.iter().enumerate().map(|(index, record)| {
        let tag = expander.tag(index);
        let tag = record.variant.as_ref().map(|_| quote!(#support::tag_len(#tag),));
        let fields = record.fields.iter().map(|field| expander.key_with(field, quote!(FIXED_LEN)));
        quote!(#support::len_of_all(&[#family #tag #(#fields),*]))
    });
    quote!(#support::len_of_any(&[#(#records),*]))
}
