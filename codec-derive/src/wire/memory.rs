//! The fast paths that work on a struct's memory.
//!
//! A derive does not see the final type, and `crate = ...` may name anything. So no `unsafe` is
//! written here: it stands in two macros of the runtime, which have the compiler check all that
//! it rests on, and are sound whatever they are given.

use proc_macro2::TokenStream;
use quote::quote;

use super::expand::Expander;
use super::guess;
use super::model::{Record, Shape};
use crate::syntax::mentions;

/// The compiler's work on these paths grows faster than the fields, so larger structs go without.
const MOST_FIELDS: usize = 256;

impl Expander<'_> {
    /// The struct, if its bytes are those of its fields and no more, and these paths suit it.
    pub fn bare_struct(&self) -> Option<&Record<'_>> {
        let Shape::Struct(record) = &self.container.shape else {
            return None;
        };
        let is_bare =
            self.container.is_direct() && !self.container.is_extensible() && record.is_untied();
        // A field that a macro names is linted even in a derive.
        (is_bare && !self.container.is_deprecated && record.fields.len() <= MOST_FIELDS)
            .then_some(record)
    }

    /// The `RAW` constant of a struct whose memory may be its encoding. The runtime checks that.
    pub fn plain_proof(&self, direction: TokenStream) -> Option<TokenStream> {
        let Self { krate, private, format, container, names, .. } = self;
        let fields = &self.bare_struct()?.fields;
        let may_be_unsized = mentions(&container.generics, |ident| ident == "Sized")
            || mentions(&container.generics.where_clause, |ident| ident == "Sized");
        if may_be_unsized
            || fields.is_empty()
            || !fields.iter().all(|field| field.attrs.0.is_empty() && guess::may_be_plain(field.ty))
        {
            return None;
        }
        let proofs = fields.iter().enumerate().map(|(index, field)| {
            let (member, name, proof) = (&field.member, names.local(index), self.via(field, "RAW"));
            quote!(#member: #name = #proof)
        });
        Some(quote! {
            const RAW: #private::Raw<Self, #private::#direction> =
                #private::plain_record!(<#format as #krate::format::Format>::ALIGN; #(#proofs),*);
        })
    }
}
