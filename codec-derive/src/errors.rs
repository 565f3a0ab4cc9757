//! Gathers mistakes, so that the user sees them all at once.

use std::fmt::Display;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};

#[derive(Default)]
pub struct Errors {
    pub errors: Vec<syn::Error>,
    pub warnings: Vec<(Span, String)>,
}

impl Errors {
    pub fn push(&mut self, error: syn::Error) {
        self.errors.push(error);
    }

    /// Reports `message` at `tokens`.
    pub fn at(&mut self, tokens: impl ToTokens, message: impl Display) {
        self.push(syn::Error::new_spanned(tokens, message));
    }

    /// For what must go on compiling, because released programs have it.
    pub fn warn(&mut self, at: &Ident, message: String) {
        self.warnings.push((at.span(), message));
    }

    /// Items that draw the warnings. A derive has no way to warn but to use what is deprecated.
    pub fn take_warnings(&mut self) -> TokenStream {
        let draw = |(span, message): (Span, String)| {
            let used = Ident::new("check_the_bytes", span);
            // Naming `warnings` keeps it a warning in a crate that denies them.
            quote! {
                #[warn(deprecated, warnings)]
                const _: () = {
                    #[deprecated = #message]
                    const fn check_the_bytes() {}
                    #used()
                };
            }
        };
        self.warnings.drain(..).map(draw).collect()
    }

    /// The `compile_error!` calls, if there were mistakes.
    pub fn into_tokens(self) -> Option<TokenStream> {
        let errors = self.errors.iter().map(syn::Error::to_compile_error);
        (!self.errors.is_empty()).then(|| errors.collect())
    }
}
