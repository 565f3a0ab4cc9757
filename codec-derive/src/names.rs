//! Names for generated items, which cannot collide with the user's.

use std::collections::HashSet;

use proc_macro2::{Ident, Span, TokenStream};
use quote::ToTokens;
use syn::{DeriveInput, Lifetime};

use crate::syntax::each_ident;

/// Hygiene covers only local variables, and not even those against constants. So every generated
/// name has a reserved look and avoids all that the input mentions.
pub struct Names {
    taken: HashSet<String>,
}

impl Names {
    pub fn new(input: &DeriveInput) -> Self {
        let mut taken = HashSet::new();
        each_ident(input.to_token_stream(), &mut |ident| {
            let name = ident.to_string();
            if name.starts_with("__") {
                taken.insert(name);
            }
        });
        Self { taken }
    }

    fn fresh(&self, mut name: String) -> Ident {
        while self.taken.contains(&name) {
            name.push('_');
        }
        Ident::new(&name, Span::mixed_site())
    }

    /// A variable or a function.
    pub fn local(&self, name: impl std::fmt::Display) -> Ident {
        self.fresh(format!("__codec_{name}"))
    }

    /// A type or a type parameter.
    pub fn of_type(&self, name: impl std::fmt::Display) -> Ident {
        self.fresh(format!("__Codec{name}"))
    }

    pub fn constant(&self, name: impl std::fmt::Display) -> Ident {
        self.fresh(format!("__CODEC_{name}"))
    }

    pub fn lifetime(&self, name: &str) -> Lifetime {
        Lifetime { apostrophe: Span::mixed_site(), ident: self.fresh(format!("__{name}")) }
    }
}

/// The path of the runtime crate: the one from `crate = ...`, or `::codec`.
pub fn crate_path(chosen: Option<&syn::Path>) -> TokenStream {
    chosen.map_or_else(|| quote::quote!(::codec), ToTokens::to_token_stream)
}
