//! `decode_in_place`.
//!
//! A value that is returned through nested enums and structs is moved twice at each level, and each
//! move of what has just been written stalls. In place, it is moved once for each enum.

use proc_macro2::TokenStream;
use quote::quote;

use super::Decoder;
use crate::syntax::located_at;
use crate::wire::expand::Expander;
use crate::wire::guess;
use crate::wire::model::{Field, Role, Variant};
use crate::wire::table::OTHER;

impl Decoder<'_> {
    /// Builds a struct that may be large field by field, where it will live.
    pub(super) fn decode_in_place_fn(&self) -> Option<TokenStream> {
        let Self { expander, reader, io, io_param, .. } = self;
        let Expander { krate, private, names, .. } = expander;
        let record = expander.bare_struct()?;
        if !record.on_the_wire().any(|field| guess::may_be_large(field.ty)) {
            return None;
        }
        let (slot, brand) = (names.local("slot"), names.lifetime("slot"));
        let parts = record.fields.iter().map(|field| {
            let Field { member, name, .. } = field;
            let fill = match field.role {
                Role::Skipped => {
                    let default = self.default(field);
                    quote!(|#slot, _| #private::Ok(#private::Slot::write(#slot, #default)))
                }
                _ => {
                    let via = expander.via(field, "decode_in_place");
                    let fill = located_at(quote!(#via(#slot, #reader)), field.ty);
                    quote!(|#slot, #reader| #fill)
                }
            };
            quote!(#member: #name => #fill)
        });
        Some(quote! {
            #[inline]
            fn decode_in_place<#brand, #io_param>(#slot: #private::Slot<#brand, Self>, #reader: &mut #io) -> #krate::Result<#private::Filled<#brand, Self>> {
                #private::fill_fields!(#slot, #reader; #(#parts),*)
            }
        })
    }

    /// Builds an enum that may be large where it will live.
    pub(super) fn variants_in_place_fn(&self) -> Option<TokenStream> {
        let Self { expander, reader, io, io_param, tag, .. } = self;
        let (krate, private, names) = (&expander.krate, &expander.private, &expander.names);
        let variants = expander.container.variants()?;
        let mut only_fields = variants.iter().filter_map(|variant| self.only_field(variant));
        only_fields.find(|field| guess::may_be_large(field.ty))?;

        let (slot, brand, part) =
            (names.local("slot"), names.lifetime("slot"), names.local("part"));
        let build = |variant: &Variant| {
            let path = &variant.record.path;
            let Some(field @ Field { member, name, .. }) = self.only_field(variant) else {
                let (build, value) = (self.build(&variant.record), names.local("value"));
                return quote!(#private::variant(#reader, |#reader| match #build {
                    #private::Ok(#value) => #private::Ok(#private::Slot::write(#slot, #value)),
                    #private::Err(#value) => #private::Err(#value),
                }));
            };
            let via = expander.via(field, "decode_in_place");
            let fill = located_at(quote!(#via(#part, #reader)), field.ty);
            quote! {
                #krate::Reader::field(#reader, #name, |#reader| {
                    #private::Slot::wrap(#slot, |#part| #fill, |#part| #path { #member: #part })
                })
            }
        };
        let arms = variants.iter().filter_map(|variant| {
            let (index, build) = (variant.index?, build(variant));
            Some(quote!(#index => #build,))
        });
        let (tags, read) = (expander.tags(), self.read_tag());
        let catch_all = variants.iter().find(|variant| variant.attrs.has(&OTHER));
        let unknown = catch_all.map_or(quote!(#private::Err(#tags::unknown(#tag))), build);
        Some(quote! {
            #[inline]
            fn decode_in_place<#brand, #io_param>(#slot: #private::Slot<#brand, Self>, #reader: &mut #io) -> #krate::Result<#private::Filled<#brand, Self>> {
                let #tag = #read;
                match #tag.index { #(#arms)* _ => #unknown }
            }
        })
    }

    /// The variant's field, if that is all that it holds and all that is read for it.
    fn only_field<'v>(&self, variant: &'v Variant) -> Option<&'v Field<'v>> {
        let is_bare = !self.expander.container.is_extensible() && variant.record.is_untied();
        match &variant.record.fields[..] {
            [field] if is_bare && field.role == Role::Encoded => Some(field),
            _ => None,
        }
    }
}
