//! The choice of an enum's variant by its tag.

use proc_macro2::TokenStream;
use quote::quote;

use super::Decoder;
use crate::wire::expand::Expander;
use crate::wire::model::Variant;
use crate::wire::table::OTHER;

/// An enum with more fields than this reads each variant in a function of its own.
const FIELDS_PER_FRAME: usize = 8;

impl Decoder<'_> {
    fn variant_trait(&self) -> TokenStream {
        let Expander { private, de, subject, format_param, .. } = self.expander;
        quote!(#private::DecodeVariant<#de, #subject, #format_param>)
    }

    pub(super) fn call_variants(&self) -> TokenStream {
        let (Self { reader, tag, .. }, own) = (self, self.variant_trait());
        quote!(<Self as #own>::decode_fields(#tag, #reader))
    }

    /// An enum's code stands apart from the reading of its tag, which another field may hold.
    pub(super) fn variants_impl(&self) -> Option<TokenStream> {
        let Self { expander, reader, io, io_param, tag, .. } = self;
        let Expander { krate, private, container, subject, .. } = expander;
        let (select, tags) = (self.select(container.variants()?), expander.tags());
        let has_fields =
            container.has_payloads().then(|| quote!(const HAS_FIELDS: #private::bool = true;));
        let inlining = match self.reuses {
            true => expander.inlining(),
            false => quote!(#[cfg_attr(not(debug_assertions), inline(always))]),
        };
        let items = quote! {
            const TAGS: #private::TagSet = #tags::SET;
            #has_fields

            #inlining
            fn decode_fields<#io_param>(#tag: #private::Tag, #reader: &mut #io) -> #krate::Result<#subject, #private::Failure> { #select }
        };
        Some(expander.implement(
            self.variant_trait(),
            &expander.owner_of_fields(),
            expander.predicates(false),
            items,
        ))
    }

    /// Builds the variant that the tag names.
    fn select(&self, variants: &[Variant]) -> TokenStream {
        let (Self { reader, tag, .. }, Expander { private, container, .. }) = (self, self.expander);
        if let Some(selection) = self.select_unit(variants) {
            return selection;
        }
        let is_large = container.fields().count() > FIELDS_PER_FRAME;
        let build = |Variant { record, .. }: &Variant| {
            let apart = |build| quote!(#private::variant(#reader, |#reader| #build));
            match record.is_simple(container) {
                true if is_large && !record.fields.is_empty() => apart(self.build_simple(record)),
                true => self.build_simple(record),
                false => self.parked(apart(self.build(record))),
            }
        };
        let arms = variants.iter().filter_map(|variant| {
            let (index, build) = (variant.index?, build(variant));
            Some(quote!(#index => #build,))
        });
        let tags = self.expander.tags();
        let catch_all = variants.iter().find(|variant| variant.attrs.has(&OTHER));
        let unknown =
            catch_all.map_or(self.parked(quote!(#private::Err(#tags::unknown(#tag)))), build);
        quote!(match #tag.index { #(#arms)* _ => #unknown })
    }

    /// `select` for bare tags. With the check apart, the `match` becomes arithmetic, not a jump.
    fn select_unit(&self, variants: &[Variant]) -> Option<TokenStream> {
        let (tag, Expander { private, container, .. }) = (&self.tag, self.expander);
        let is_bare =
            |variant: &Variant| variant.record.fields.is_empty() && !variant.attrs.has(&OTHER);
        if container.is_extensible() || !variants.iter().all(is_bare) {
            return None;
        }
        let tagged = variants.iter().filter(|variant| variant.index.is_some());
        let paths: Vec<_> = tagged.map(|variant| &variant.record.path).collect();
        let ((last, others), tags) = (paths.split_last()?, self.expander.tags());
        let (count, indices) = (paths.len(), 0..others.len());
        let unknown = self.parked(quote!(#private::Err(#tags::unknown(#tag))));
        Some(quote! {
            if #tag.index >= #count {
                return #unknown;
            }
            #private::Ok(#private::unit_variant(#tag.index, |#tag| match #tag { #(#indices => #others {},)* _ => #last {} }))
        })
    }
}
