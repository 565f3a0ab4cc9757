//! The derive macros of the `codec` crate. Use them through that crate, which documents them.
//!
//! Each derive parses its input into a model, checks the model, and only then expands it. All
//! mistakes are reported together.

mod action;
mod attr;
mod errors;
mod input;
mod key;
mod names;
mod quiet;
mod syntax;
mod wire;

use proc_macro::TokenStream;

use input::Input;

fn expand(tokens: TokenStream, derive: impl Fn(&Input) -> proc_macro2::TokenStream) -> TokenStream {
    Input::parse(tokens.into())
        .map_or_else(syn::Error::into_compile_error, |input| derive(&input))
        .into()
}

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
/// | `with = Adapter`, `serde`, `borsh` | field | a foreign or special encoding |
/// | `described_as = T` | field, type | tells `Schema` that such an encoding has the bytes of a `T` |
/// | `from = T`, `try_from = T`, `into = T` | field, type | is read from, or written as, a `T` |
/// | `like = serde`, `borsh`, `bincode`, `none` | anywhere | obeys that library's attributes |
/// | `remote = Path` | type | this copy of a foreign type is its adapter |
/// | `big_endian`, `little_endian`, `magic = b"..."` | field, type | byte order; bytes that come first |
/// | `bits = N`, `bit_order = lsb` | field; type | a bit field |
/// | `len_type = T`, `terminator = BYTE`, `rest` | field | how text or a list ends |
/// | `count = expr`, `size = expr`, `len_of = field` | field | a length that another field holds |
/// | `when = expr`, `tag_from = expr`, `assert = expr` | field | presence, variant and value, by earlier fields |
/// | `skip` | field, variant | not on the wire |
/// | `extensible` | type | carries its length, so that it can grow |
/// | `default`, `default = expr` | field | the value if it is skipped or absent in older data |
/// | `since = N`, `until = N` | field | on the wire from version `N` on, or before it |
/// | `other` | variant, field | keeps unknown tags or fields |
/// | `tag = N` | variant | its tag in every format |
/// | `tag_type = T`, `use_discriminant` | enum | the tag's type; tags by value in every format |
/// | `after_decode = path`, `validate = path` | type | complete and judge a decoded value |
/// | `bound(...)`, `crate = path` | type | the impl's bounds; the path to `codec` |
///
/// The manual's `docs/attributes.md` has an example of each.
#[proc_macro_derive(Encode, attributes(codec, serde, borsh, borsh_skip, borsh_init, bincode))]
pub fn derive_encode(input: TokenStream) -> TokenStream {
    expand(input, |input| wire::derive(wire::Derive::Encode, input))
}

/// Implements `Decode` for every format. It takes the attributes of [`Encode`](macro@Encode).
#[proc_macro_derive(Decode, attributes(codec, serde, borsh, borsh_skip, borsh_init, bincode))]
pub fn derive_decode(input: TokenStream) -> TokenStream {
    expand(input, |input| wire::derive(wire::Derive::Decode, input))
}

/// Implements `MaxSize` for every format, from the same attributes as `Encode`.
#[proc_macro_derive(MaxSize, attributes(codec, serde, borsh, borsh_skip, borsh_init, bincode))]
pub fn derive_max_size(input: TokenStream) -> TokenStream {
    expand(input, |input| wire::derive(wire::Derive::MaxSize, input))
}

/// Implements `Schema` for every format, from the same attributes as `Encode`.
#[proc_macro_derive(Schema, attributes(codec, serde, borsh, borsh_skip, borsh_init, bincode))]
pub fn derive_schema(input: TokenStream) -> TokenStream {
    expand(input, |input| wire::derive(wire::Derive::Schema, input))
}

/// Implements `Key`, `DecodeKey` and `Lookup`. The attributes are listed in the `key` module.
#[proc_macro_derive(Key, attributes(key))]
pub fn derive_key(input: TokenStream) -> TokenStream {
    expand(input, key::derive)
}

/// Implements `Action` for an enum whose variants are units or hold one other action.
///
/// A variant takes `#[action(rename = "Name")]`, and the enum `#[action(crate = path)]`.
#[proc_macro_derive(Action, attributes(action))]
pub fn derive_action(input: TokenStream) -> TokenStream {
    expand(input, action::name::derive)
}

/// Implements `Dispatch` for a request enum, and writes its handler trait. The trait `Dispatch` lists
/// the attributes.
#[proc_macro_derive(Dispatch, attributes(dispatch))]
pub fn derive_dispatch(input: TokenStream) -> TokenStream {
    expand(input, action::dispatch::derive)
}

/// Implements `Api`, from `#[api(name = "ping", response = Pong, error = Failure)]`. The error is
/// optional.
#[proc_macro_derive(Api, attributes(api))]
pub fn derive_api(input: TokenStream) -> TokenStream {
    expand(input, action::api::derive)
}
