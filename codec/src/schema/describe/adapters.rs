//! The adapters that attributes stand for.

use alloc::format;

use super::{bounded, describe_with};
use crate::__private::layout::{Counted, Filling, Framed, Untagged, Untold, When};
use crate::adapter::{
    As, Constant, Delimited, InFormat, Len, LenType, Limit, Magic, MagicBytes, MaxBytes, Pad,
    Plain, Rest, Terminated,
};
use crate::ecc::{Checksum, Ecc, SecDed};
use crate::format::Format;
use crate::schema::names::short_name;
use crate::schema::{Protection, Schema, SchemaWith, Type};

const FROM_CONTEXT: &str = "a limit from the context";

fn protected(by: Protection, of: Type) -> Type {
    Type::Protected { by, of: of.into() }
}

/// The bytes of a `T` that another library writes.
pub(super) fn through<T: ?Sized>(library: &str) -> Type {
    Type::Opaque(format!("{} through {library}", short_name::<T>()))
}

describe_with! {
    [T: Schema<F> + ?Sized,] Plain, T: T::NATURE => |registry| T::describe(registry);
    [U, A: SchemaWith<U, F>, T,] As<U, A>, T => |registry| A::describe(registry);
    [G: Format, A: SchemaWith<T, G>, T: ?Sized,] InFormat<G, A>, T: A::NATURE.listed(A::NATURE.drops_count) => |registry| {
        let inner = A::describe(registry);
        if G::NAME == F::NAME { inner } else { registry.in_format::<G>(inner) }
    };
    [Min: Limit, Max: Limit, A: SchemaWith<T, F>, T: ?Sized,] Len<Min, Max, A>, T: A::NATURE.listed(A::NATURE.drops_count) => |registry| {
        match (registry.limit::<Min>(), registry.limit::<Max>(), A::describe(registry)) {
            (Some(min), Some(max), inner) => bounded(min, max, inner),
            (.., inner) => inner.checked(FROM_CONTEXT),
        }
    };
    [Max: Limit, A: SchemaWith<T, F>, T: ?Sized,] MaxBytes<Max, A>, T => |registry| {
        match (registry.limit::<Max>(), A::describe(registry)) {
            (Some(max), inner) => Type::MaxBytes { max: max as u64, of: inner.into() },
            (None, inner) => inner.checked(FROM_CONTEXT),
        }
    };
    [N: Constant, A: SchemaWith<T, F>, T: ?Sized,] Pad<N, A>, T => |registry| {
        Type::Pad { to: N::VALUE as u64, of: A::describe(registry).into() }
    };
    [M: MagicBytes, A: SchemaWith<T, F>, T: ?Sized,] Magic<M, A>, T => |registry| {
        Type::Magic { bytes: M::BYTES.into(), of: A::describe(registry).into() }
    };
    [A: SchemaWith<T, F>, T: ?Sized,] Delimited<A>, T => |registry| Type::Delimited(A::describe(registry).into());
    [L: Schema<F>, A: SchemaWith<T, F>, T: ?Sized,] LenType<L, A>, T => |registry| {
        Type::Prefixed { by: L::describe(registry).into(), of: A::describe(registry).into() }
    };
    [const END: u8, A: SchemaWith<T, F>, T: ?Sized,] Terminated<END, A>, T => |registry| {
        Type::Terminated { by: END, of: A::describe(registry).into() }
    };
    [A: SchemaWith<T, F>, T: ?Sized,] Rest<A>, T => |registry| {
        (if A::NATURE.drops_count { Type::Filling } else { Type::Rest })(A::describe(registry).into())
    };
    [A: SchemaWith<T, F>, T: ?Sized,] Checksum<A>, T => |registry| protected(Protection::Checksum, A::describe(registry));
    [A: SchemaWith<T, F>, T: ?Sized,] Ecc<SecDed, A>, T => |registry| protected(Protection::SecDed, A::describe(registry));

    [A: SchemaWith<T, F>, T: ?Sized,] Untold<A>, T => |registry| A::describe(registry);
    [A: SchemaWith<T, F>, T,] When<A>, Option<T> => |registry| {
        Type::When { condition: registry.next_told(), of: A::describe(registry).into() }
    };
    [A: SchemaWith<T, F>, T: ?Sized,] Framed<A>, T => |registry| {
        Type::Sized { size: registry.next_told(), of: A::describe(registry).into() }
    };
    [A: SchemaWith<T, F>, T: ?Sized,] Filling<A>, T => |registry| match A::describe(registry) {
        inner if A::NATURE.drops_count => Type::Filling(inner.into()),
        inner => inner,
    };
    [A: SchemaWith<T, F>, T: ?Sized,] Counted<A>, T => |registry| {
        Type::Counted { count: registry.next_told(), of: A::describe(registry).into() }
    };
    [T: Schema<F>,] Untagged, T => |registry| {
        Type::Untagged { tag: registry.next_told(), of: T::describe(registry).into() }
    };

    [T: ?Sized,] crate::serde::Serde, T => |_| through::<T>("serde");
    [M, T: ?Sized,] crate::__private::serde::With<M>, T => |_| through::<T>("serde's `with`");
}

#[cfg(feature = "reed-solomon")]
describe_with! {
    [const PERCENT: usize, const BURST: usize, A: SchemaWith<T, F>, T: ?Sized,] Ecc<crate::ecc::ReedSolomon<PERCENT, BURST>, A>, T => |registry| {
        protected(Protection::ReedSolomon { percent: PERCENT as u8, burst: BURST as u32 }, A::describe(registry))
    };
}

#[cfg(feature = "borsh")]
describe_with! {
    [T: ?Sized,] crate::adapter::ViaBorsh, T => |_| through::<T>("borsh");
    [M, T: ?Sized,] crate::__private::borsh::With<M>, T => |_| through::<T>("borsh's `with`");
}

#[cfg(feature = "pot")]
describe_with! {
    [T: ?Sized,] crate::pot::Pot, T => |_| Type::Delimited(through::<T>("Pot").into());
}
