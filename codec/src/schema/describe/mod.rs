//! `Schema` and `SchemaWith` for all that the crate can encode.

mod adapters;
mod containers;
mod foreign;
mod own;
mod scalars;

use super::traits::Nature;
use super::{Int, Type};

/// Implements `Schema` with a body that may use `F` and the registry.
macro_rules! describe {
    ($([$($generics:tt)*] $type:ty $(: $nature:expr)? => |$registry:pat_param| $body:expr;)*) => {$(
        impl<$($generics)* F: $crate::format::Format> $crate::schema::Schema<F> for $type {
            fn describe($registry: &mut $crate::schema::Registry<'_>) -> $crate::schema::Type {
                $body
            }

            $(const NATURE: $crate::schema::traits::Nature = $nature;)?
        }
    )*};
}
use describe;

/// The same for `SchemaWith`.
macro_rules! describe_with {
    ($([$($generics:tt)*] $adapter:ty, $type:ty $(: $nature:expr)? => |$registry:pat_param| $body:expr;)*) => {$(
        impl<$($generics)* F: $crate::format::Format> $crate::schema::SchemaWith<$type, F> for $adapter {
            fn describe($registry: &mut $crate::schema::Registry<'_>) -> $crate::schema::Type {
                $body
            }

            $(const NATURE: $crate::schema::traits::Nature = $nature;)?
        }
    )*};
}
use describe_with;

/// The description of `$type` in `F`, the format of the impl at hand.
macro_rules! of {
    ($type:ty, $registry:expr) => {
        <$type as $crate::schema::Schema<F>>::describe($registry)
    };
}
use of;

fn list(element: Type, nature: Nature) -> Type {
    if nature.is_byte { Type::Bytes } else { Type::List(element.into()) }
}

fn bounded(min: usize, max: usize, of: Type) -> Type {
    let (min, max) = (min as u64, (max < usize::MAX).then_some(max as u64));
    match of {
        Type::Length { min: inner_min, max: inner_max, of } => Type::Length {
            min: min.max(inner_min),
            max: max.into_iter().chain(inner_max).min(),
            of,
        },
        of => Type::Length { min, max, of: of.into() },
    }
}

/// The part of a second that follows whole ones.
fn nanoseconds() -> Type {
    Type::Range { min: 0, max: 999_999_999, of: Type::Int(Int::U32).into() }
}
