//! Questions about the user's tokens that every derive asks.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::punctuated::Punctuated;
use syn::{Attribute, DataEnum, GenericArgument, Meta, PathArguments, Token, Type};

pub fn each_ident(tokens: TokenStream, visit: &mut impl FnMut(&Ident)) {
    for token in tokens {
        match token {
            TokenTree::Ident(ident) => visit(&ident),
            TokenTree::Group(group) => each_ident(group.stream(), visit),
            _ => {}
        }
    }
}

pub fn mentions(tokens: &impl ToTokens, is_wanted: impl Fn(&Ident) -> bool) -> bool {
    let mut found = false;
    each_ident(tokens.to_token_stream(), &mut |ident| found |= is_wanted(ident));
    found
}

/// Spells out `Self`, which means another type, or none, in the items beside the impl.
pub fn replace_self(tokens: TokenStream, with: &TokenStream) -> TokenStream {
    let replace = |token| match token {
        TokenTree::Ident(ident) if ident == "Self" => with.clone(),
        TokenTree::Group(group) => {
            let mut replaced = Group::new(group.delimiter(), replace_self(group.stream(), with));
            replaced.set_span(group.span());
            replaced.into_token_stream()
        }
        other => other.into(),
    };
    tokens.into_iter().map(replace).collect()
}

/// Looks through parentheses and the invisible groups that macros leave.
pub fn ungroup(mut ty: &Type) -> &Type {
    loop {
        ty = match ty {
            Type::Group(group) => &group.elem,
            Type::Paren(paren) => &paren.elem,
            _ => return ty,
        };
    }
}

/// The last name of a path type and its generic arguments: `Vec` and `T` for `std::vec::Vec<T>`.
pub fn last_segment(ty: &Type) -> Option<(String, Vec<&GenericArgument>)> {
    let Type::Path(path) = ungroup(ty) else {
        return None;
    };
    let segment = path.path.segments.last()?;
    let arguments = match &segment.arguments {
        PathArguments::AngleBracketed(list) => list.args.iter().collect(),
        _ => Vec::new(),
    };
    Some((segment.ident.to_string(), arguments))
}

pub const INTEGERS: [&str; 12] =
    ["u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize"];

/// The names in the `repr` attributes, such as `C`, `packed` and `u8`.
pub fn reprs(attrs: &[Attribute]) -> Vec<Ident> {
    let lists = attrs.iter().filter(|attr| attr.path().is_ident("repr"));
    let items = lists.filter_map(|attr| {
        attr.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated).ok()
    });
    items.flatten().filter_map(|meta| meta.path().get_ident().cloned()).collect()
}

/// Each variant's discriminant as a constant `i128` expression, which the compiler evaluates.
pub fn discriminants(ident: &Ident, attrs: &[Attribute], data: &DataEnum) -> Vec<TokenStream> {
    let repr = reprs(attrs).into_iter().find(|repr| INTEGERS.iter().any(|int| repr == int));
    let repr = repr.map_or_else(|| quote!(isize), ToTokens::into_token_stream);
    let (mut base, mut offset) = (None, 0i128);
    let next = |variant: &syn::Variant| {
        if let Some((_, expr)) = &variant.discriminant {
            let expr = replace_self(expr.to_token_stream(), &ident.to_token_stream());
            base = Some(
                quote!(::core::convert::identity::<::core::primitive::#repr>(#expr) as ::core::primitive::i128 +),
            );
            offset = 0;
        }
        let discriminant = quote!(#base #offset);
        offset += 1;
        discriminant
    };
    data.variants.iter().map(next).collect()
}

/// Moves `tokens` to where `place` is, so that an unmet bound in them is reported there, and once.
/// Their names resolve as before.
pub fn located_at(tokens: TokenStream, place: &impl ToTokens) -> TokenStream {
    let Some(place) = place.to_token_stream().into_iter().next() else {
        return tokens;
    };
    let relocate = |mut token: TokenTree| {
        token.set_span(token.span().located_at(place.span()));
        token
    };
    tokens.into_iter().map(relocate).collect()
}
