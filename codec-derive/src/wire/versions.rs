//! `since` and `until`: fields that only some versions of a type have.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::attrs::Attrs;
use super::expand::Expander;
use super::model::Field;
use super::row::Row;
use super::table::{SINCE, UNTIL};
use crate::syntax::operand;

impl Expander<'_> {
    /// Whether a field with `attrs` is on the wire at `version`, unless it always is.
    pub fn is_at_version(&self, attrs: &Attrs, version: TokenStream) -> Option<TokenStream> {
        let private = &self.private;
        let end = |row: &Row| match attrs.expr(row) {
            Some(number) => {
                let number = self.user(&operand(number));
                quote!(#private::Some(const { #number }))
            }
            None => quote!(#private::None),
        };
        attrs.is_versioned().then(|| {
            let (since, until) = (end(&SINCE), end(&UNTIL));
            quote!(#private::is_within(#version, #since, #until))
        })
    }

    /// The same, for the version that is being written.
    pub fn is_written(&self, field: &Field) -> Option<TokenStream> {
        let (private, writer) = (&self.private, self.names.local("writer"));
        self.is_at_version(&field.attrs, quote!(#private::version_written(&*#writer)))
    }
}

/// Whether a field with `needed` is sure to be there in every version that has one with `attrs`.
pub fn is_there_with(needed: &Attrs, attrs: &Attrs) -> bool {
    [&SINCE, &UNTIL].into_iter().all(|row| {
        let spelling = |attrs: &Attrs| Some(attrs.expr(row)?.to_token_stream().to_string());
        !needed.has(row) || spelling(needed) == spelling(attrs)
    })
}
