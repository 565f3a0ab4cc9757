//! The derive macros of the `codec` crate. Use them through that crate, which documents them.
//!
//! Each derive parses its input into a model, checks the model, and only then expands it. All
//! mistakes are reported together.

mod attr;
mod errors;
mod key;
mod names;
mod syntax;
mod wire;

use proc_macro::TokenStream;
use syn::parse_macro_input;

/// Implements `Encode` for every format. The attributes are listed in the `attributes` module.
#[proc_macro_derive(Encode, attributes(codec))]
pub fn derive_encode(input: TokenStream) -> TokenStream {
    wire::derive(wire::Derive::Encode, &parse_macro_input!(input)).into()
}

/// Implements `Decode` for every format. The attributes are listed in the `attributes` module.
#[proc_macro_derive(Decode, attributes(codec))]
pub fn derive_decode(input: TokenStream) -> TokenStream {
    wire::derive(wire::Derive::Decode, &parse_macro_input!(input)).into()
}

/// Implements `MaxSize` for every format, from the same attributes as `Encode`.
#[proc_macro_derive(MaxSize, attributes(codec))]
pub fn derive_max_size(input: TokenStream) -> TokenStream {
    wire::derive(wire::Derive::MaxSize, &parse_macro_input!(input)).into()
}

/// Implements `Key`, `DecodeKey` and `Lookup`. The attributes are listed in the `key` module.
#[proc_macro_derive(Key, attributes(key))]
pub fn derive_key(input: TokenStream) -> TokenStream {
    key::derive(&parse_macro_input!(input)).into()
}
