//! Expands `#[derive(MaxSize)]`.

use proc_macro2::TokenStream;
use quote::quote;

use super::expand::Expander;
use super::layout::bits_size;
use super::model::{Record, Role, Shape};
use super::table::{MAX_BYTES, OTHER};

pub fn expand(expander: &Expander) -> TokenStream {
    let Expander { private, container, .. } = expander;
    let item = |size| quote!(const MAX_SIZE: #private::usize = #size;);
    if container.is_direct() {
        return expander.outer_impl(item(bare(expander)));
    }
    // `max_bytes` is the answer itself, so the fields need have none.
    let has_answer = container.attrs.has(&MAX_BYTES);
    let (bare, via) =
        expander.wrapped(|| item(if has_answer { quote!(0) } else { bare(expander) }));
    let outer = expander.outer_impl(item(quote!(#via::MAX_SIZE)));
    quote!(#bare #outer)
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
            let catch_all = variants
                .iter()
                .filter(|variant| variant.attrs.has(&OTHER) && !variant.record.fields.is_empty());
            let sizes = tagged.chain(catch_all).map(|variant| fields(expander, &variant.record));
            let tags = expander.tags();
            quote!(#tags::max_size(#is_extensible, &[#(#sizes),*]))
        }
    }
}

fn fields(expander: &Expander, record: &Record) -> TokenStream {
    let private = &expander.private;
    let sizes = record.fields.iter().filter_map(|field| match field.role {
        Role::Skipped | Role::UnknownTag => None,
        Role::Encoded => bits_size(expander, field).or_else(|| Some(expander.via(field, "MAX_SIZE"))),
        Role::UnknownBytes => {
            let message = "unknown bytes have no maximum size; bound the type with `#[codec(max_bytes = ...)]`";
            Some(syn::Error::new_spanned(field.ty, message).into_compile_error())
        }
    });
    quote!(#private::sum(&[#(#sizes),*]))
}
