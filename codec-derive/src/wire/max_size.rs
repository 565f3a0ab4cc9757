//! Expands `#[derive(MaxSize)]`.

use proc_macro2::TokenStream;
use quote::quote;

use super::expand::Expander;
use super::model::{Record, Role, Shape};

pub fn expand(expander: &Expander) -> TokenStream {
    let Expander { private, container, .. } = expander;
    let item = |size| quote!(const MAX_SIZE: #private::usize = #size;);
    let envelope = &container.attrs.envelope;
    if !envelope.wraps() {
        return expander.own_impl(item(bare(expander)));
    }
    // `max_bytes` is the answer itself, so the fields need have none.
    let (bare, via) = expander.wrapped(item(if envelope.max_bytes.is_some() {
        quote!(0)
    } else {
        bare(expander)
    }));
    let own = expander.own_impl(item(quote!(#via::MAX_SIZE)));
    quote!(#bare #own)
}

fn bare(expander: &Expander) -> TokenStream {
    let Expander { private, container, format, .. } = expander;
    let is_extensible = container.is_extensible();
    match &container.shape {
        Shape::Struct(record) if is_extensible => {
            let fields = fields(expander, record);
            quote!(#private::extensible_max_size::<#format>(#fields))
        }
        Shape::Struct(record) => fields(expander, record),
        Shape::Enum(variants) => {
            let tagged = variants.iter().filter(|variant| variant.index.is_some());
            let catch_all = variants.iter().filter(|variant| {
                variant.attrs.other.is_some() && !variant.record.fields.is_empty()
            });
            let (tags, sizes) = (
                expander.tags(),
                tagged.chain(catch_all).map(|variant| fields(expander, &variant.record)),
            );
            quote!(#tags::max_size(#is_extensible, &[#(#sizes),*]))
        }
    }
}

fn fields(expander: &Expander, record: &Record) -> TokenStream {
    let sizes = record.fields.iter().filter_map(|field| match field.role {
        Role::Skipped | Role::UnknownTag => None,
        Role::Encoded => Some(expander.via(field, "MAX_SIZE")),
        Role::UnknownBytes => {
            let message = "unknown bytes have no maximum size; bound the type with `#[codec(max_bytes = ...)]`";
            Some(syn::Error::new_spanned(field.ty, message).into_compile_error())
        }
    });
    quote!(0 #(+ #sizes)*)
}
