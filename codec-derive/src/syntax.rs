//! Questions about the user's tokens that every derive asks.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::punctuated::Punctuated;
use syn::{
    Attribute, Data, DataEnum, DeriveInput, Expr, ExprLit, Field, GenericArgument, Generics, Lit,
    Meta, PathArguments, Token, Type,
};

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
    // An item inside an expression has a `Self` of its own, up to the end of its braces.
    let mut is_in_item = false;
    let replace = |token| match token {
        TokenTree::Ident(ident) if ident == "Self" && !is_in_item => with.clone(),
        TokenTree::Group(group) if !is_in_item => {
            let mut replaced = Group::new(group.delimiter(), replace_self(group.stream(), with));
            replaced.set_span(group.span());
            replaced.into_token_stream()
        }
        other => {
            is_in_item = match &other {
                TokenTree::Ident(ident) => is_in_item || ident == "impl" || ident == "trait",
                TokenTree::Group(group) => group.delimiter() != Delimiter::Brace,
                _ => is_in_item,
            };
            other.into()
        }
    };
    tokens.into_iter().map(replace).collect()
}

/// Whether `name` needs `r#` in some edition.
pub fn is_keyword(name: &str) -> bool {
    const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else \
        enum extern false final fn for gen if impl in let loop macro match mod move mut override \
        priv pub ref return static struct trait true try type typeof unsafe unsized use virtual \
        where while yield";
    KEYWORDS.split(' ').any(|keyword| keyword == name)
}

/// Whether `expr` means the same whatever stands beside it.
pub fn is_atom(expr: &Expr) -> bool {
    match expr {
        Expr::Group(group) => is_atom(&group.expr),
        Expr::Lit(literal) => !literal.to_token_stream().to_string().starts_with('-'),
        Expr::Path(_) | Expr::Macro(_) | Expr::Paren(_) | Expr::Tuple(_) | Expr::Array(_) => true,
        _ => false,
    }
}

/// `expr`, fit to stand beside any operator and at the start of a block.
pub fn operand(expr: &Expr) -> TokenStream {
    if is_atom(expr) { expr.to_token_stream() } else { quote!((#expr)) }
}

/// [`ungroup`] for an expression.
pub fn ungroup_expr(mut expr: &Expr) -> &Expr {
    loop {
        expr = match expr {
            Expr::Group(group) => &group.expr,
            Expr::Paren(paren) => &paren.expr,
            _ => return expr,
        };
    }
}

/// The value of an integer literal.
pub fn literal(expr: &Expr) -> Option<u128> {
    match ungroup_expr(expr) {
        Expr::Lit(ExprLit { lit: Lit::Int(int), .. }) => int.base10_parse().ok(),
        _ => None,
    }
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

pub fn type_arguments<'a>(arguments: &[&'a GenericArgument]) -> Vec<&'a Type> {
    let as_type = |argument: &&'a GenericArgument| match argument {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    };
    arguments.iter().filter_map(as_type).collect()
}

/// The fields of a struct or union, or those of every variant.
pub fn all_fields(input: &DeriveInput) -> Vec<&Field> {
    match &input.data {
        Data::Struct(data) => data.fields.iter().collect(),
        Data::Union(data) => data.fields.named.iter().collect(),
        Data::Enum(data) => data.variants.iter().flat_map(|variant| &variant.fields).collect(),
    }
}

pub fn is_phantom(ty: &Type) -> bool {
    last_segment(ty).is_some_and(|(name, _)| name == "PhantomData")
}

pub fn is_type_param(generics: &Generics, ident: &Ident) -> bool {
    generics.type_params().any(|param| param.ident == *ident)
}

/// Whether `tokens` mention a type parameter.
pub fn is_generic(generics: &Generics, tokens: &impl ToTokens) -> bool {
    generics.type_params().next().is_some()
        && mentions(tokens, |ident| is_type_param(generics, ident))
}

/// Whether `ty` is a type parameter or an associated type of one.
pub fn is_opaque(generics: &Generics, ty: &Type) -> bool {
    match ungroup(ty) {
        Type::Path(path) if path.qself.is_some() => is_generic(generics, path),
        Type::Path(path) => {
            path.path.leading_colon.is_none()
                && is_type_param(generics, &path.path.segments[0].ident)
        }
        _ => false,
    }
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
    let repr = Ident::new(&repr.map_or("isize".into(), |repr| repr.to_string()), Span::call_site());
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
