//! Names for generated items, which cannot collide with the user's.

use std::collections::HashSet;
use std::fmt::Display;

use proc_macro2::{Ident, Span, TokenStream};
use quote::ToTokens;
use syn::Lifetime;

/// Hygiene covers only local variables, and not even those against constants. So every generated
/// name avoids all that the input mentions, and has a reserved look unless messages may show it.
pub struct Names {
    taken: HashSet<String>,
    /// A macro may expand to names that the input does not show.
    has_macros: bool,
}

impl Names {
    pub fn new(taken: HashSet<String>, has_macros: bool) -> Self {
        Self { taken, has_macros }
    }

    fn fresh(&self, mut name: String) -> Ident {
        while self.taken.contains(&name) {
            name.push('_');
        }
        Ident::new(&name, Span::mixed_site())
    }

    /// A variable or a function.
    pub fn local(&self, name: impl Display) -> Ident {
        self.fresh(format!("__codec_{name}"))
    }

    /// A type or a type parameter.
    pub fn of_type(&self, name: impl Display) -> Ident {
        self.fresh(format!("{}{name}", if self.has_macros { "__Codec" } else { "" }))
    }

    pub fn constant(&self, name: impl Display) -> Ident {
        self.fresh(format!("__CODEC_{name}"))
    }

    pub fn lifetime(&self, name: &str) -> Lifetime {
        let ident = self.fresh(format!("{}{name}", if self.has_macros { "__" } else { "" }));
        Lifetime { apostrophe: Span::mixed_site(), ident }
    }
}

/// The path of the runtime crate: the one from `crate = ...`, or `::codec`.
pub fn crate_path(chosen: Option<&syn::Path>) -> TokenStream {
    chosen.map_or_else(|| quote::quote!(::codec), ToTokens::to_token_stream)
}
