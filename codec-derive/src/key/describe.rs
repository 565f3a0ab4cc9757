//! `Key::describe_key`. Stores keep what it writes, so the words must never change.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Member;
use syn::ext::IdentExt;

use super::expand::Expander;
use super::model::Record;

pub fn method(expander: &Expander) -> TokenStream {
    let Expander { krate, support, container, .. } = expander;
    let describer = expander.names.local("describer");
    let records = container.records.iter().enumerate().map(|(index, record)| {
        let fields = fields(expander, record);
        let Some((name, _)) = record.variant else {
            return quote!(#describer.write("struct"); #fields);
        };
        let name = format!("{}{}", if index == 0 { "" } else { ", " }, name.unraw());
        let tag = expander.tag(index);
        quote!(#describer.write(#name); #fields #describer.write(" = ").write(#tag);)
    });
    let body = match container.is_enum {
        true => quote!(#describer.write("enum {"); #(#records)* #describer.write("}");),
        false => quote!(#(#records)*),
    };
    quote! {
        fn describe_key(#describer: &mut #krate::key::Describer<'_>) {
            #support::describe::<Self>(#describer, |#describer| { #body })
        }
    }
}

/// ` {a: u8, b: text}`, `(u8, text)` or nothing.
fn fields(expander: &Expander, record: &Record) -> TokenStream {
    let describer = expander.names.local("describer");
    let (open, close) = match record.fields.first().map(|field| &field.member) {
        None => return TokenStream::new(),
        Some(Member::Named(_)) => (" {", "}"),
        Some(Member::Unnamed(_)) => ("(", ")"),
    };
    let fields = record.fields.iter().enumerate().map(|(index, field)| {
        let before = if index == 0 { open } else { ", " };
        let label = match &field.member {
            Member::Named(name) => format!("{before}{}: ", name.unraw()),
            Member::Unnamed(_) => before.to_owned(),
        };
        let describe = expander.key_with(field, quote!(describe));
        quote!(#describe(#describer.write(#label));)
    });
    quote!(#(#fields)* #describer.write(#close);)
}
