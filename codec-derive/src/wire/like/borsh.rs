//! borsh's attributes.

use proc_macro2::{Ident, Span};
use syn::{BinOp, Data, Error, Expr, ExprLit, Lit, Meta, parse_quote};

use super::rule::Verdict::{Obeyed, ObeyedOffTheWire, PassedOver};
use super::rule::{Library, Meaning, Site, TYPE, flag, means, quoted};
use crate::syntax::ungroup_expr;
use crate::wire::attrs::Value;
use crate::wire::row::Place::{Enum, Field};
use crate::wire::table::{AFTER_DECODE, BORSH_WITH, SKIP, USE_DISCRIMINANT};

#[rustfmt::skip]
pub static BORSH: Library = Library { name: "borsh", standalone: &["borsh_skip", "borsh_init"], rules: &[
    (TYPE, &["crate", "init_bounded"], PassedOver),
    (&[Field], &["bound", "schema", "deserialize_with_bounded"], PassedOver),

    (TYPE, &["init", "borsh_init"], ObeyedOffTheWire(&AFTER_DECODE, init)),
    (&[Enum], &["use_discriminant"], Obeyed(&USE_DISCRIMINANT, use_discriminant)),
    (&[Field], &["skip", "borsh_skip"], Obeyed(&SKIP, flag)),
    (&[Field], &["serialize_with", "deserialize_with"], Obeyed(&BORSH_WITH, with)),
]};

fn init(_: &Site, meta: &Meta) -> Meaning {
    let method: Ident = match meta {
        Meta::List(list) => list.parse_args()?,
        _ => syn::parse2(quote::ToTokens::to_token_stream(&meta.require_name_value()?.value))?,
    };
    let value = Ident::new("__codec_value", Span::mixed_site());
    means(Value::Expr(parse_quote!(|#value: &mut Self| { #value.#method(); })))
}

fn use_discriminant(site: &Site, meta: &Meta) -> Meaning {
    let Expr::Lit(ExprLit { lit: Lit::Bool(is_on), .. }) =
        ungroup_expr(&meta.require_name_value()?.value)
    else {
        return Err(Error::new_spanned(meta, "expected `true` or `false`"));
    };
    let Data::Enum(data) = &site.input.data else {
        return Ok(None);
    };
    if !is_on.value || data.variants.iter().all(|variant| variant.discriminant.is_none()) {
        return Ok(None);
    }
    // borsh counts on by appending `+ 1` to the text, so `1 << 4` is followed by `1 << 4 + 1`.
    for (variant, next) in data.variants.iter().zip(data.variants.iter().skip(1)) {
        if let (Some((_, Expr::Binary(binary))), None) = (&variant.discriminant, &next.discriminant)
            && !matches!(
                binary.op,
                BinOp::Add(_) | BinOp::Sub(_) | BinOp::Mul(_) | BinOp::Div(_) | BinOp::Rem(_)
            )
        {
            let message = "borsh appends `+ 1` to the expression before, which need not give this variant's discriminant; write out the discriminant that your data has";
            return Err(Error::new(next.ident.span(), message));
        }
    }
    means(Value::Nothing)
}

fn with(site: &Site, meta: &Meta) -> Meaning {
    if site.reads() != meta.path().is_ident("deserialize_with") {
        return Ok(None);
    }
    let krate = &site.krate;
    let inferred = match site.reads() {
        true => parse_quote!(#krate::__private::borsh::BorshDeserialize),
        false => parse_quote!(#krate::__private::borsh::BorshSerialize),
    };
    site.function("borsh", Expr::Path(quoted(meta)?), inferred)
}
