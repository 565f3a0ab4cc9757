//! Expands `#[derive(Encode)]`.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::expand::Expander;
use super::model::{Field, Record, Role, Shape, Variant};

pub fn expand(expander: &Expander) -> TokenStream {
    let Expander { krate, private, container, names, this, .. } = expander;
    let (writer, io) = (names.local("writer"), names.of_type("W"));
    let inlining = expander.inlining();
    let function = |receiver, body| {
        quote! {
            #inlining
            fn encode<#io: #krate::Writer>(#receiver, #writer: &mut #io) -> #krate::Result<()> { #body }
        }
    };
    if container.attrs.envelope.wraps() {
        let value = names.local("value");
        let (bare, via) = expander
            .wrapped(function(quote!(#value: &#this), body(expander, &value.to_token_stream())));
        let own = expander.own_impl(function(quote!(&self), quote!(#via::encode(self, #writer))));
        return quote!(#bare #own);
    }
    let (proof, body) = (expander.plain_proof(quote!(Out)), body(expander, &quote!(self)));
    let shortcut = proof.is_some().then(|| {
        let (own, result) = (expander.own_trait(&expander.format_param), names.local("result"));
        quote! {
            if const { <Self as #own>::RAW.is_plain() } {
                if let #private::Some(#result) = #private::write_plain(<Self as #own>::RAW, self, #writer) {
                    return #result;
                }
            }
        }
    });
    let function = function(quote!(&self), quote!(#shortcut #body));
    expander.own_impl(quote!(#proof #function))
}

fn body(expander: &Expander, value: &TokenStream) -> TokenStream {
    let Expander { private, container, .. } = expander;
    match &container.shape {
        Shape::Struct(record) => {
            let reference = |field: &Field| match (&field.member, container.is_packed) {
                (member, true) => {
                    let ty = expander.user(field.ty);
                    quote!(&#private::unpacked::<#ty>(#value.#member))
                }
                (member, false) => quote!(&#value.#member),
            };
            fields(expander, record, record.fields.iter().map(reference).collect())
        }
        Shape::Enum(variants) if variants.is_empty() => quote!(match *#value {}),
        Shape::Enum(variants) => {
            let (tags, writer) = (expander.tags(), expander.names.local("writer"));
            let indices = variants.iter().map(|variant| index_arm(expander, variant));
            if variants.iter().all(|variant| variant.index.is_none()) {
                // Every arm returns, so anything after them would be warned of as unreachable.
                return quote!(match #value { #(#indices)* });
            }
            let write_tag = quote!(#tags::write(match #value { #(#indices)* }, #writer));
            if !container.is_extensible()
                && variants.iter().all(|variant| variant.record.fields.is_empty())
            {
                return write_tag;
            }
            let arms = variants.iter().filter(|variant| variant.index.is_some()).map(|variant| {
                let (bindings, pattern) = expander.bindings(&variant.record);
                let fields = fields(
                    expander,
                    &variant.record,
                    bindings.iter().map(ToTokens::to_token_stream).collect(),
                );
                quote!(#pattern => { #fields })
            });
            let has_untagged = variants.iter().any(|variant| variant.index.is_none());
            let untagged = has_untagged.then(|| quote!(_ => #private::Ok(()),));
            quote! {
                #write_tag?;
                match #value { #(#arms)* #untagged }
            }
        }
    }
}

/// The arm that gives a variant's place in the tag table, or deals with one that has none.
fn index_arm(expander: &Expander, variant: &Variant) -> TokenStream {
    let Expander { private, container, .. } = expander;
    let Record { path, name, .. } = &variant.record;
    if let Some(index) = variant.index {
        return quote!(#path { .. } => #index,);
    }
    if variant.attrs.skip.is_some() {
        return quote!(#path { .. } => return #private::Err(#private::skipped_variant(#name)),);
    }
    if variant.record.fields.len() <= usize::from(container.is_extensible()) {
        return quote!(#path { .. } => return #private::Err(#private::forgetful_variant(#name)),);
    }
    let (tags, writer) = (expander.tags(), expander.names.local("writer"));
    let (bindings, pattern) = expander.bindings(&variant.record);
    let write_kept =
        if container.attrs.envelope.is_xdr() { quote!(write_kept_xdr) } else { quote!(write_kept) };
    let (tag, ty) = (&bindings[0], variant.record.fields[0].ty);
    let fields =
        fields(expander, &variant.record, bindings.iter().map(ToTokens::to_token_stream).collect());
    quote! {
        #pattern => return {
            #tags::#write_kept::<#ty, _>(#tag, #writer)?;
            #fields
        },
    }
}

/// Writes a record, given a reference to each of its fields.
fn fields(expander: &Expander, record: &Record, references: Vec<TokenStream>) -> TokenStream {
    let Expander { private, container, names, format, .. } = expander;
    let (writer, error) = (names.local("writer"), names.local("error"));
    let statements = record.fields.iter().zip(references).filter_map(|(field, reference)| {
        let write = match field.role {
            Role::Skipped | Role::UnknownTag => return None,
            Role::UnknownBytes => quote!(#private::write_unknown),
            Role::Encoded => expander.via(field, "encode"),
        };
        let name = &field.name;
        Some(quote! {
            if let #private::Err(#error) = #write(#reference, #writer) {
                return #private::Err(#error.in_field(#name));
            }
        })
    });
    let body = quote!(#(#statements)* #private::Ok(()));
    match container.is_extensible() {
        true => quote!(#private::write_extensible::<#format, _>(#writer, |#writer| { #body })),
        false => body,
    }
}
