//! Every `#[codec(...)]`, one to a row. The parser, the checks, the messages and the choice of
//! adapters all read this table.

use quote::quote;

use super::row::Derive::{Decode, Encode, MaxSize, Schema};
use super::row::Excludes::{self, AllBut, These};
use super::row::Place::{self, Enum, Field, Struct, Variant};
use super::row::{Layer, Parts, Row, Takes, row};

const TYPE: &[Place] = &[Struct, Enum];
const TYPE_OR_FIELD: &[Place] = &[Struct, Enum, Field];
/// For what only another library's attribute can ask for.
const NOWHERE: &[Place] = &[];

const WRITES_ALL: Excludes = These(
    &["varint", "serde", "borsh", "serde(with)", "borsh(with)"],
    "the count can be left out only of text or a list that we write ourselves",
);
const STANDS_ALONE: Excludes = These(
    &["ecc", "checksum"],
    "protected bytes cannot depend on fields outside them; protect the whole type",
);

const fn relation(example: &'static str) -> Takes {
    Takes::Relation { example, sees_itself: false }
}

macro_rules! table {
    ($($constant:ident = $row:expr;)*) => {
        $(pub static $constant: Row = $row;)*

        pub static ROWS: &[&Row] = &[$(&$constant),*];
    };
}

table! {
    FORMAT = row("format", TYPE_OR_FIELD, Takes::Type("codec::format::Borsh"))
        .stands_for(Layer::Format, |Parts { value, .. }| quote!(#value));
    XDR = row("xdr", TYPE_OR_FIELD, Takes::Nothing)
        .stands_for(Layer::Format, |Parts { krate, .. }| quote!(#krate::format::Xdr));
    BIG_ENDIAN = row("big_endian", TYPE_OR_FIELD, Takes::Nothing)
        .stands_for(Layer::Format, |Parts { krate, .. }| quote!(#krate::format::BigEndian<#krate::format::Compact>));
    LITTLE_ENDIAN = row("little_endian", TYPE_OR_FIELD, Takes::Nothing)
        .stands_for(Layer::Format, |Parts { krate, .. }| quote!(#krate::format::Compact));

    WITH = row("with", &[Field], Takes::Type("Adapter"))
        .stands_for(Layer::Encoding, |Parts { value, .. }| quote!(#value));
    VARINT = row("varint", &[Field], Takes::Nothing)
        .excludes(&[These(&["max_len", "min_len"], "a varint has no length; for a list's elements write `with = Vec<Varint>`")])
        .stands_for(Layer::Encoding, |Parts { krate, .. }| quote!(#krate::adapter::Varint));
    SERDE = row("serde", TYPE_OR_FIELD, Takes::Nothing)
        .stands_for(Layer::Encoding, |Parts { krate, .. }| quote!(#krate::serde::Serde));
    BORSH = row("borsh", TYPE_OR_FIELD, Takes::Nothing)
        .stands_for(Layer::Encoding, |Parts { krate, .. }| quote!(#krate::adapter::ViaBorsh));
    SERDE_WITH = row("serde(with)", NOWHERE, Takes::Nothing)
        .stands_for(Layer::Encoding, |Parts { krate, value, .. }| quote!(#krate::__private::serde::With<#value>));
    BORSH_WITH = row("borsh(with)", NOWHERE, Takes::Nothing)
        .stands_for(Layer::Encoding, |Parts { krate, value, .. }| quote!(#krate::__private::borsh::With<#value>));
    DESCRIBED_AS = row("described_as", TYPE_OR_FIELD, Takes::Type("u64"))
        .only_for(&[Schema])
        .excludes(&[These(
            &["len_type", "terminator", "count", "tag_from", "size", "rest"],
            "`described_as` cannot tell what is left of a type without its count or tag",
        ), These(&["varint"], "a varint describes itself")])
        .stands_for(Layer::Description, converted);

    MAX_LEN = row("max_len", &[Field], Takes::Limit("64"))
        .stands_for(Layer::MaxLen, |Parts { krate, value, inner, .. }| {
            quote!(#krate::adapter::Len<#krate::adapter::Const<0>, #value, #inner>)
        });
    // A lower bound changes no maximum, and must not hide one that the adapter has.
    MIN_LEN = row("min_len", &[Field], Takes::Limit("64"))
        .only_for(&[Encode, Decode, Schema])
        .stands_for(Layer::MinLen, |Parts { krate, value, inner, .. }| {
            quote!(#krate::adapter::Len<#value, #krate::adapter::Unlimited, #inner>)
        });

    LEN_TYPE = row("len_type", &[Field], Takes::Type("u16"))
        .excludes(&[WRITES_ALL])
        .stands_for(Layer::Extent, |Parts { krate, value, inner, .. }| quote!(#krate::adapter::LenType<#value, #inner>));
    TERMINATOR = row("terminator", &[Field], Takes::Byte("0"))
        .excludes(&[WRITES_ALL])
        .stands_for(Layer::Extent, |Parts { krate, value, inner, .. }| quote!(#krate::adapter::Terminated<#value, #inner>));
    REST = row("rest", &[Field], Takes::Nothing)
        .excludes(&[These(&["size", "pad"], "`rest` takes all that is left")])
        .stands_for(Layer::Extent, |Parts { krate, inner, .. }| quote!(#krate::adapter::Rest<#inner>));
    COUNT = row("count", &[Field], relation("items"))
        .excludes(&[WRITES_ALL, STANDS_ALONE])
        .stands_for(Layer::Extent, |Parts { krate, inner, .. }| quote!(#krate::__private::layout::Counted<#inner>));
    TAG_FROM = row("tag_from", &[Field], relation("kind"))
        .excludes(&[STANDS_ALONE, These(
            &["with", "varint", "serde", "borsh", "serde(with)", "borsh(with)", "max_len", "min_len"],
            "`tag_from` uses the enum's own impl",
        )])
        .stands_for(Layer::Extent, |Parts { krate, .. }| quote!(#krate::__private::layout::Untagged));
    SIZE = row("size", &[Field], relation("*length - 8"))
        .excludes(&[STANDS_ALONE])
        .stands_for(Layer::Size, |Parts { krate, inner, is_inner_told, .. }| match is_inner_told {
            true => quote!(#krate::__private::layout::Framed<#inner>),
            false => quote!(#krate::__private::layout::Framed<#krate::__private::layout::Filling<#inner>>),
        });
    WHEN = row("when", &[Field], relation("*has_name"))
        .stands_for(Layer::Presence, |Parts { krate, inner, is_inner_told, .. }| match is_inner_told {
            true => quote!(#krate::__private::layout::When<#inner>),
            false => quote!(#krate::__private::layout::When<#krate::__private::layout::Untold<#inner>>),
        });
    LEN_OF = row("len_of", &[Field], Takes::FieldName("items"))
        .excludes(&[These(
            &["when", "max_len", "min_len", "len_type", "terminator", "count", "tag_from"],
            "a field with `len_of` is always a number",
        )]);
    ASSERT = row("assert", &[Field], Takes::Relation { example: "*version == 4", sees_itself: true });
    BITS = row("bits", &[Field], Takes::Width)
        .excludes(&[AllBut(&["len_of", "assert", "like"], "a bit field is its bits and no more, in the type's `bit_order`")]);
    BIT_ORDER = row("bit_order", TYPE, Takes::Word(&["msb", "lsb"]));
    MAGIC = row("magic", TYPE_OR_FIELD, Takes::Bytes("b\"RIFF\""))
        .stands_for(Layer::Magic, |Parts { krate, value, inner, .. }| quote!(#krate::adapter::Magic<#value, #inner>));

    ECC = row("ecc", TYPE_OR_FIELD, Takes::TypeOrNothing("Scheme"))
        .stands_for(Layer::Protection, |Parts { krate, value, inner, .. }| match value.is_empty() {
            true => quote!(#krate::ecc::Ecc<#krate::ecc::SecDed, #inner>),
            false => quote!(#krate::ecc::Ecc<#value, #inner>),
        });
    CHECKSUM = row("checksum", TYPE_OR_FIELD, Takes::Nothing)
        .stands_for(Layer::Protection, |Parts { krate, inner, .. }| quote!(#krate::ecc::Checksum<#inner>));
    PAD = row("pad", TYPE_OR_FIELD, Takes::Constant("4"))
        .stands_for(Layer::Pad, |Parts { krate, value, inner, .. }| quote!(#krate::adapter::Pad<#value, #inner>));
    MAX_BYTES = row("max_bytes", TYPE_OR_FIELD, Takes::Limit("64"))
        .stands_for(Layer::MaxBytes, |Parts { krate, value, inner, .. }| quote!(#krate::adapter::MaxBytes<#value, #inner>));

    FROM = row("from", TYPE_OR_FIELD, Takes::Type("u8"))
        .only_for(&[Decode, Schema])
        .stands_for(Layer::ReadAs, converted);
    TRY_FROM = row("try_from", TYPE_OR_FIELD, Takes::Type("u8"))
        .only_for(&[Decode, Schema])
        .stands_for(Layer::ReadAs, converted);
    INTO = row("into", TYPE_OR_FIELD, Takes::Type("u8"))
        .only_for(&[Encode, MaxSize, Schema])
        .stands_for(Layer::WrittenAs, converted);

    SKIP = row("skip", &[Variant, Field], Takes::Nothing)
        .excludes(&[AllBut(&["default", "like"], "what has `skip` is not encoded")]);
    EXTENSIBLE = row("extensible", TYPE, Takes::Nothing);
    DEFAULT = row("default", &[Field], Takes::ExprOrNothing);
    SINCE = row("since", &[Field], Takes::Expr("2"));
    UNTIL = row("until", &[Field], Takes::Expr("2"));
    OTHER = row("other", &[Variant, Field], Takes::Nothing)
        .excludes(&[AllBut(&["tag", "like"], "what has `other` keeps unknown bytes as they are")]);

    TAG = row("tag", &[Variant], Takes::Expr("7"));
    TAG_TYPE = row("tag_type", &[Enum], Takes::Type("u16"));
    USE_DISCRIMINANT = row("use_discriminant", &[Enum], Takes::Nothing);

    AFTER_DECODE = row("after_decode", TYPE, Takes::Expr("Self::rebuild"));
    VALIDATE = row("validate", TYPE, Takes::Expr("Self::check"));

    LIKE = row("like", &[Struct, Enum, Variant, Field], Takes::Word(&["serde", "borsh", "bincode", "none"]));
    REMOTE = row("remote", TYPE, Takes::TypePath("other::Type"));
    BOUND = row("bound", TYPE, Takes::Bounds);
    CRATE = row("crate", TYPE, Takes::ModulePath("::renamed"));
}

fn converted(Parts { krate, value, inner, .. }: &Parts) -> proc_macro2::TokenStream {
    quote!(#krate::adapter::As<#value, #inner>)
}
