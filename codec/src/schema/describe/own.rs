//! This crate's own types.

use alloc::vec::Vec;

use super::adapters::through;
use super::{bounded, describe, describe_with, of};
use crate::bitmap::{BitMap, Prunable};
use crate::dialect::InDialect;
use crate::format::Xdr;
use crate::frame::{Crc, WithCrc};
use crate::key::time::{Span, Timestamp};
use crate::key::{Description, Signed, Unsigned};
use crate::schema::traits::Nature;
use crate::schema::{
    Enum, Expr, Field, Int, Operator, Registry, Schema, SchemaWith, Struct, Type, Variant,
};
use crate::sequence::{Then, Verbatim};
use crate::xdr::rpc::{Auth, AuthStatus, AuthSys, Call, Reply};
use crate::xdr::{Bounded, ByteString, Char, List, NonEmptyList, Quadruple, SplitList, Widened};
use crate::{DecodeOwned, Lazy};

fn linked(node: Type, after: Option<Type>, is_non_empty: bool) -> Type {
    Type::Linked { node: node.into(), after: after.map(Into::into), is_non_empty }
}

/// The whole chunks of `N` bytes that hold `len` bits.
fn bitmap<const N: usize>() -> Type {
    let number = |number: usize| Expr::Number(number as i128);
    let count = Expr::Cast(Expr::Field("len".into()).into(), Int::I128)
        .then(Operator::Add, number(8 * N - 1))
        .then(Operator::Div, number(8 * N))
        .then(Operator::Mul, number(N));
    let bits = Type::Counted { count, of: Type::Bytes.into() };
    Type::record([("len", Type::Int(Int::U64)), ("bits", bits)]).checked("BitMap")
}

describe! {
    [] Unsigned: Nature::ORDERED => |_| Type::OrderedVarint(Int::U128);
    [] Signed: Nature::ORDERED => |_| Type::OrderedVarint(Int::I128);
    [const TICK: u64,] Span<TICK>: Nature::ORDERED => |_| Type::Int(Int::I64);
    [const TICK: u64, const EPOCH: i64,] Timestamp<TICK, EPOCH>: Nature::ORDERED => |_| Type::Int(Int::I64);
    [] Description => |_| Type::Text;

    [const N: usize,] BitMap<N> => |_| bitmap::<N>();
    [const N: usize,] Prunable<N> => |_| Type::record([("pruned_chunks", Type::Int(Int::U64)), ("kept", bitmap::<N>())]);
    [T: Schema<F> + DecodeOwned<F>,] Lazy<T> => |registry| match T::SIZE.fixed() {
        Some(_) => T::describe(registry),
        None => Type::Delimited(T::describe(registry).into()),
    };
    [T: Schema<F>, C: Crc,] WithCrc<T, C> => |registry| {
        let crc = Type::ByteArray(size_of::<C::Value>() as u64);
        Type::record([("value", T::describe(registry)), ("crc", crc)]).checked("WithCrc")
    };
    [A: Schema<F>, B: Schema<F>,] Then<A, B> => |registry| of!((A, B), registry);
    [B,] Verbatim<B> => |_| Type::Opaque("Verbatim".into());
    [T,] crate::serde::Compat<T> => |_| through::<T>("serde");

    [] ByteString: Nature::ORDERED => |_| Type::ByteText;
    [] Char => |_| Type::Range { min: -128, max: 255, of: Type::Int(Int::I32).into() };
    [] Quadruple => |_| Type::ByteArray(16);
    [T: Schema<F>, const MAX: usize,] Bounded<T, MAX>: T::NATURE.held() => |registry| bounded(0, MAX, T::describe(registry));
    [T: Schema<F>,] List<T> => |registry| linked(T::describe(registry), None, false);
    [T: Schema<F>,] NonEmptyList<T> => |registry| linked(T::describe(registry), None, true);

    [] Auth => |registry| registry.define::<Self, Xdr>(auth);
    [] Call => |registry| registry.define::<Self, Xdr>(call);
    [] Reply => |registry| registry.define::<Self, Xdr>(reply);
}

describe_with! {
    [] Widened, u8: Nature::ORDERED => |_| Type::Int(Int::U8);
    [A: SchemaWith<T, F>, T,] List<A>, Vec<T> => |registry| linked(A::describe(registry), None, false);
    [A: SchemaWith<T, F>, T,] NonEmptyList<A>, Vec<T> => |registry| linked(A::describe(registry), None, true);
    [const NON_EMPTY: bool, Before: Schema<F>, After: Schema<F>,] SplitList<NON_EMPTY>, Vec<(Before, After)> => |registry| {
        linked(Before::describe(registry), Some(After::describe(registry)), NON_EMPTY)
    };
    [D, T: ?Sized,] InDialect<D>, T => |_| Type::Text.checked(crate::schema::names::short_name::<D>());
}

// The messages of RFC 5531, section 9.

const WORD: Type = Type::Int(Int::U32);

fn exactly(number: i128) -> Type {
    Type::Range { min: number, max: number, of: WORD.into() }
}

fn arm<const N: usize>(name: &str, tag: i128, fields: [(&str, Type); N]) -> Variant {
    Variant::new(name, tag, Struct::new(fields.map(|(name, ty)| Field::new(name, ty))))
}

fn auth(registry: &mut Registry<'_>) -> Type {
    let body = bounded(0, 400, Type::Bytes);
    let parameters = Type::Delimited(<AuthSys as Schema<Xdr>>::describe(registry).into());
    let other = [Field::new("flavor", Type::UnknownTag(WORD.into())), Field::new("body", body)];
    let variants =
        [arm("Sys", 1, [("0", parameters)]), Variant::catch_all("Other", Struct::new(other))];
    Type::Enum(Enum::new(variants))
}

fn call(registry: &mut Registry<'_>) -> Type {
    let auth = <Auth as Schema<Xdr>>::describe(registry);
    Type::record([
        ("xid", WORD),
        ("type", exactly(0)),
        ("rpc_version", exactly(2)),
        ("program", WORD),
        ("version", WORD),
        ("procedure", WORD),
        ("credential", auth.clone()),
        ("verifier", auth),
    ])
}

fn reply(registry: &mut Registry<'_>) -> Type {
    let versions = || [("low", WORD), ("high", WORD)];
    let outcome = Type::Enum(Enum::new([
        arm("Success", 0, []),
        arm("ProgUnavail", 1, []),
        arm("ProgMismatch", 2, versions()),
        arm("ProcUnavail", 3, []),
        arm("GarbageArgs", 4, []),
        arm("SystemErr", 5, []),
    ]));
    let denial = Type::Enum(Enum::new([
        arm("RpcMismatch", 0, versions()),
        arm("AuthError", 1, [("0", <AuthStatus as Schema<Xdr>>::describe(registry))]),
    ]));
    let verifier = <Auth as Schema<Xdr>>::describe(registry);
    let status = Type::Enum(Enum::new([
        arm("Accepted", 0, [("verifier", verifier), ("outcome", outcome)]),
        arm("Denied", 1, [("0", denial)]),
    ]));
    Type::record([("xid", WORD), ("type", exactly(1)), ("status", status)])
}
