//! The standard library's containers. As for `Encode`, each is written once, as an adapter.

use alloc::borrow::{Cow, ToOwned};
use alloc::boxed::Box;
use alloc::collections::{BTreeMap, BTreeSet, BinaryHeap, LinkedList, VecDeque};
use alloc::rc::Rc;
use alloc::vec::Vec;
use core::ops::{Bound, Range, RangeFrom, RangeInclusive, RangeTo, RangeToInclusive};
use std::collections::{HashMap, HashSet};

use super::{describe, describe_with, list, of};
use crate::adapter::{Owned, Plain, Unordered};
use crate::schema::traits::Nature;
use crate::schema::{Enum, Field, Order, Schema, SchemaWith, Struct, Type, Variant};

/// An enum whose variants hold one value or none.
pub(super) fn choice<const N: usize>(tags: [u8; N], variants: [(&str, Option<Type>); N]) -> Type {
    Type::Enum(Enum::new(tags.into_iter().zip(variants).map(|(tag, (name, value))| {
        Variant::new(name, tag.into(), Struct::new(value.map(|value| Field::new("0", value))))
    })))
}

pub(super) const fn order_of(key: Nature) -> Order {
    if key.is_ordered { Order::Ascending } else { Order::Custom }
}

/// The nature of a pointer, which leaves a count out only for text and slices.
const fn behind_pointer<T: ?Sized>(target: Nature) -> Nature {
    target.listed(target.drops_count && size_of::<&T>() > size_of::<usize>())
}

/// Gives each type the description that it has with its adapter.
macro_rules! via {
    ($([$($generics:tt)*] $type:ty, $adapter:ty;)*) => {$crate::schema::describe::describe! {$(
        [$($generics)*] $type: <$adapter as $crate::schema::SchemaWith<Self, F>>::NATURE => |registry| {
            <$adapter as $crate::schema::SchemaWith<Self, F>>::describe(registry)
        };
    )*}};
}

describe_with! {
    [A: SchemaWith<T, F>, T,] [A], [T]: A::NATURE.listed(true) => |registry| list(A::describe(registry), A::NATURE);
    [A: SchemaWith<T, F>, T,] Vec<A>, Vec<T>: A::NATURE.listed(true) => |registry| list(A::describe(registry), A::NATURE);
    [A: SchemaWith<T, F>, T,] VecDeque<A>, VecDeque<T>: A::NATURE.listed(true) => |registry| list(A::describe(registry), A::NATURE);
    [A: SchemaWith<T, F>, T,] LinkedList<A>, LinkedList<T>: A::NATURE.held() => |registry| list(A::describe(registry), A::NATURE);
    [A: SchemaWith<T, F>, T,] BinaryHeap<A>, BinaryHeap<T> => |registry| match A::NATURE.is_byte {
        true if F::CANONICAL => Type::Bytes.checked("BinaryHeap"),
        true => Type::Bytes,
        false => Type::Heap { order: order_of(A::NATURE), of: A::describe(registry).into() },
    };
    [A: SchemaWith<T, F>, T, const N: usize,] [A; N], [T; N]: A::NATURE.held() => |registry| match A::NATURE.is_byte {
        true => Type::ByteArray(N as u64),
        false => Type::Array { len: N as u64, of: A::describe(registry).into() },
    };
    [A: SchemaWith<T, F>, T,] Option<A>, Option<T>: A::NATURE.held() => |registry| Type::Option(A::describe(registry).into());
    [A: SchemaWith<T, F>, B: SchemaWith<E, F>, T, E,] Result<A, B>, Result<T, E> => |registry| {
        choice(F::RESULT_TAGS, [("Ok", Some(A::describe(registry))), ("Err", Some(B::describe(registry)))])
    };
    [A: SchemaWith<T, F> + ?Sized, T: ?Sized,] &A, &T: A::NATURE.listed(A::NATURE.drops_count) => |registry| A::describe(registry);
    [B: Schema<F> + ToOwned + ?Sized,] Owned, Cow<'_, B>: B::NATURE.listed(B::NATURE.drops_count) => |registry| B::describe(registry);
}

via! {
    [T: Schema<F>,] [T], [Plain];
    [T: Schema<F>,] Vec<T>, Vec<Plain>;
    [T: Schema<F>,] VecDeque<T>, VecDeque<Plain>;
    [T: Schema<F>,] LinkedList<T>, LinkedList<Plain>;
    [T: Schema<F>,] BinaryHeap<T>, BinaryHeap<Plain>;
    [T: Schema<F>, const N: usize,] [T; N], [Plain; N];
    [T: Schema<F>,] Option<T>, Option<Plain>;
    [T: Schema<F>, E: Schema<F>,] Result<T, E>, Result<Plain, Plain>;
    [T: Schema<F> + ?Sized,] &T, &Plain;
    [T: Schema<F> + ToOwned + ?Sized,] Cow<'_, T>, Owned;
}

macro_rules! pointers {
    ($($pointer:ident)*) => {$(
        describe_with! {
            [A: SchemaWith<T, F> + ?Sized, T: ?Sized,] $pointer<A>, $pointer<T>: behind_pointer::<T>(A::NATURE) => |registry| A::describe(registry);
        }
        via!([T: Schema<F> + ?Sized,] $pointer<T>, $pointer<Plain>;);
    )*};
}
pointers!(Box Rc);
const _: () = {
    use alloc::sync::Arc;

    pointers!(Arc);
};

macro_rules! maps {
    ($map:ident, $set:ident $(, $hasher:ident)?) => {
        describe_with! {
            [KA: SchemaWith<K, F>, VA: SchemaWith<V, F>, K, V, $($hasher,)?] $map<KA, VA>, $map<K, V $(, $hasher)?> => |registry| {
                let (key, value) = (KA::describe(registry).into(), VA::describe(registry).into());
                Type::Map { order: order_of(KA::NATURE), key, value }
            };
            [A: SchemaWith<K, F>, K, $($hasher,)?] $set<A>, $set<K $(, $hasher)?> => |registry| {
                Type::Set { order: order_of(A::NATURE), of: A::describe(registry).into() }
            };
        }
        $(describe_with! {
            [K: Schema<F>, V: Schema<F>, $hasher,] Unordered, $map<K, V, $hasher> => |registry| {
                let (key, value) = (K::describe(registry).into(), V::describe(registry).into());
                Type::Map { order: Order::ByBytes, key, value }
            };
            [K: Schema<F>, $hasher,] Unordered, $set<K, $hasher> => |registry| {
                Type::Set { order: Order::ByBytes, of: K::describe(registry).into() }
            };
        })?
        via! {
            [K: Schema<F>, V: Schema<F>, $($hasher,)?] $map<K, V $(, $hasher)?>, $map<Plain, Plain>;
            [K: Schema<F>, $($hasher,)?] $set<K $(, $hasher)?>, $set<Plain>;
        }
    };
}
maps!(BTreeMap, BTreeSet);
maps!(HashMap, HashSet, S);
#[cfg(feature = "hashbrown")]
const _: () = {
    use hashbrown::{HashMap, HashSet};

    maps!(HashMap, HashSet, S);
};

describe! {
    [T: Schema<F> + ?Sized,] &mut T: <&T as Schema<F>>::NATURE => |registry| T::describe(registry);
    [T: Schema<F> + ?Sized,] alloc::rc::Weak<T> => |registry| of!(Option<&T>, registry);
    [T: Schema<F> + ?Sized,] alloc::sync::Weak<T> => |registry| of!(Option<&T>, registry);
    [T: Schema<F>,] core::num::Wrapping<T>: T::NATURE.held() => |registry| T::describe(registry);
    [T: Schema<F>,] core::num::Saturating<T>: T::NATURE.held() => |registry| T::describe(registry);
    [T: Schema<F>,] core::cmp::Reverse<T> => |registry| T::describe(registry);
    [T: Schema<F> + ?Sized,] core::cell::Cell<T> => |registry| T::describe(registry);
    [T: Schema<F> + ?Sized,] core::cell::RefCell<T> => |registry| T::describe(registry);
    [T: Schema<F> + ?Sized,] std::sync::Mutex<T> => |registry| T::describe(registry);
    [T: Schema<F> + ?Sized,] std::sync::RwLock<T> => |registry| T::describe(registry);

    [T: Schema<F>,] Range<T> => |registry| Type::record(["start", "end"].map(|end| (end, T::describe(registry))));
    [T: Schema<F>,] RangeInclusive<T> => |registry| Type::record(["start", "end"].map(|end| (end, T::describe(registry))));
    [T: Schema<F>,] RangeFrom<T> => |registry| Type::record([("start", T::describe(registry))]);
    [T: Schema<F>,] RangeTo<T> => |registry| Type::record([("end", T::describe(registry))]);
    [T: Schema<F>,] RangeToInclusive<T> => |registry| Type::record([("end", T::describe(registry))]);
    [T: Schema<F>,] Bound<T> => |registry| {
        let value = Some(T::describe(registry));
        choice([0, 1, 2], [("Unbounded", None), ("Included", value.clone()), ("Excluded", value)])
    };
}

macro_rules! tuples {
    () => {};
    ($T:ident $A:ident $($Ts:ident $As:ident)*) => {
        describe_with! {
            [$A: SchemaWith<$T, F>, $T, $($As: SchemaWith<$Ts, F>, $Ts,)*] ($A, $($As),*), ($T, $($Ts),*):
                Nature { is_ordered: $A::NATURE.is_ordered $(&& $As::NATURE.is_ordered)*, ..Nature::OTHER }
                => |registry| Type::Tuple([$A::describe(registry), $($As::describe(registry)),*].into());
        }
        via!([$T: Schema<F>, $($Ts: Schema<F>,)*] ($T, $($Ts),*), (Plain, $(tuples!(@plain $Ts)),*););
        tuples!($($Ts $As)*);
    };
    (@plain $T:ident) => { Plain };
}
tuples! {
    T0 A0 T1 A1 T2 A2 T3 A3 T4 A4 T5 A5 T6 A6 T7 A7 T8 A8 T9 A9 T10 A10 T11 A11 T12 A12 T13 A13
    T14 A14 T15 A15 T16 A16 T17 A17 T18 A18 T19 A19
}
