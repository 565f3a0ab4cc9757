//! The derive macros of the `codec` crate. Use them through that crate, which documents them.
//!
//! Each derive parses its input into a model, checks the model, and only then expands it. All
//! mistakes are reported together.

mod action;
mod attr;
mod errors;
mod key;
mod names;
mod syntax;
mod wire;

use proc_macro::TokenStream;
use syn::parse_macro_input;

/// Implements `Encode` for every format.
///
/// | `#[codec(...)]` | On | Meaning |
/// |---|---|---|
/// | `max_len = N`, `min_len = N` | field | elements, or bytes of text; checked both ways |
/// | `max_bytes = N` | field, type | the encoded size; checked both ways |
/// | `format = F`, `xdr` | field, type | these bytes, whatever the format around them |
/// | `pad = N` | field, type | zeros up to a multiple of `N` bytes |
/// | `varint` | field | a variable-length integer |
/// | `ecc`, `ecc = Scheme`, `checksum` | field, type | repair or detect damage |
/// | `with = Adapter`, `serde` | field | a foreign or special encoding |
/// | `skip` | field, variant | not on the wire |
/// | `extensible` | type | carries its length, so that it can grow |
/// | `default`, `default = expr` | field | the value if it is skipped or absent in older data |
/// | `other` | variant, field | keeps unknown tags or fields |
/// | `tag = N` | variant | its tag in every format |
/// | `tag_type = T`, `use_discriminant` | enum | the tag's type; tags by value in every format |
/// | `validate = path` | type | runs after decoding |
/// | `bound(...)`, `crate = path` | type | the impl's bounds; the path to `codec` |
///
/// The manual's `docs/attributes.md` has an example of each.
#[proc_macro_derive(Encode, attributes(codec))]
pub fn derive_encode(input: TokenStream) -> TokenStream {
    wire::derive(wire::Derive::Encode, &parse_macro_input!(input)).into()
}

/// Implements `Decode` for every format. It takes the attributes of [`Encode`](macro@Encode).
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

/// Implements `Action` for an enum whose variants are units or hold one other action.
///
/// A variant takes `#[action(rename = "Name")]`, and the enum `#[action(crate = path)]`.
#[proc_macro_derive(Action, attributes(action))]
pub fn derive_action(input: TokenStream) -> TokenStream {
    action::name::derive(&parse_macro_input!(input)).into()
}

/// Implements `Dispatch` for a request enum, and writes its handler trait. The trait `Dispatch` lists
/// the attributes.
#[proc_macro_derive(Dispatch, attributes(dispatch))]
pub fn derive_dispatch(input: TokenStream) -> TokenStream {
    action::dispatch::derive(&parse_macro_input!(input)).into()
}

/// Implements `Api`, from `#[api(name = "ping", response = Pong, error = Failure)]`. The error is
/// optional.
#[proc_macro_derive(Api, attributes(api))]
pub fn derive_api(input: TokenStream) -> TokenStream {
    action::api::derive(&parse_macro_input!(input)).into()
}
