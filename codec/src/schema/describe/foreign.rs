//! The types of other crates, one feature to a crate.

#![allow(unused_imports, reason = "each feature needs some of them")]

use super::{bounded, describe, describe_with, of};
use crate::schema::traits::Nature;
use crate::schema::{Int, Order, Schema, Type};

#[cfg(feature = "arrayvec")]
describe! {
    [const N: usize,] arrayvec::ArrayString<N>: Nature::TEXT => |_| bounded(0, N, Type::Text);
    [T: Schema<F>, const N: usize,] arrayvec::ArrayVec<T, N>: T::NATURE.listed(true) => |registry| bounded(0, N, of!([T], registry));
}

#[cfg(feature = "heapless")]
describe! {
    [const N: usize, L: heapless::LenType,] heapless::String<N, L>: Nature::TEXT => |_| bounded(0, N, Type::Text);
    [T: Schema<F>, const N: usize, L: heapless::LenType,] heapless::Vec<T, N, L>: T::NATURE.listed(true) => |registry| bounded(0, N, of!([T], registry));
}

#[cfg(feature = "smallvec")]
describe!([T: Schema<F>, A: smallvec::Array<Item = T>,] smallvec::SmallVec<A>: T::NATURE.listed(true) => |registry| of!([T], registry););

#[cfg(feature = "compact_str")]
describe!([] compact_str::CompactString: Nature::TEXT => |_| Type::Text;);

#[cfg(feature = "smol_str")]
describe!([] smol_str::SmolStr: Nature::TEXT => |_| Type::Text;);

#[cfg(feature = "bytes")]
describe! {
    [] bytes::Bytes: Nature::TEXT => |_| Type::Bytes;
    [] bytes::BytesMut: Nature::TEXT => |_| Type::Bytes;
}

#[cfg(feature = "bitflags")]
describe_with!([T: bitflags::Flags<Bits: Schema<F>>,] crate::flags::Bits, T => |registry| T::Bits::describe(registry););

#[cfg(feature = "indexmap")]
describe! {
    [K: Schema<F>, V: Schema<F>, S,] indexmap::IndexMap<K, V, S> => |registry| {
        Type::Map { order: Order::Kept, key: K::describe(registry).into(), value: V::describe(registry).into() }
    };
    [K: Schema<F>, S,] indexmap::IndexSet<K, S> => |registry| Type::Set { order: Order::Kept, of: K::describe(registry).into() };
}

#[cfg(feature = "ordered-float")]
describe! {
    [T: Schema<F>,] ordered_float::OrderedFloat<T> => |registry| T::describe(registry);
    [T: Schema<F>,] ordered_float::NotNan<T> => |registry| T::describe(registry).checked("NotNan");
}

#[cfg(feature = "rust_decimal")]
describe!([] rust_decimal::Decimal => |_| match F::FOLLOWS_SERDE {
    true => Type::Text,
    false => Type::record(["flags", "high", "low", "middle"].map(|word| (word, Type::Int(Int::U32)))),
}.checked("Decimal"););

#[cfg(feature = "uuid")]
describe!([] uuid::Uuid: Nature::ORDERED => |_| if F::FOLLOWS_SERDE { bounded(16, 16, Type::Bytes) } else { Type::ByteArray(16) };);

#[cfg(any(feature = "chrono", feature = "jiff", feature = "time"))]
mod calendar {
    use super::*;

    /// What each kind of value is in the formats that do not follow serde, whatever its crate.
    type Layout = &'static [(&'static str, Int)];
    const DAY: Layout = &[("days_since_epoch", Int::I32)];
    const TIME_OF_DAY: Layout = &[("secs_since_midnight", Int::U32), ("nanos", Int::U32)];
    const MOMENT: Layout = &[("secs_since_epoch", Int::I64), ("nanos_since_epoch", Int::U32)];
    const SPAN: Layout = &[("secs", Int::I64), ("nanos", Int::I32)];
    #[cfg(any(feature = "chrono", feature = "time"))]
    const AT_OFFSET: Layout = &[MOMENT[0], MOMENT[1], ("offset_secs", Int::I32)];

    fn record(layouts: &[Layout]) -> Type {
        Type::record(layouts.concat().into_iter().map(|(name, int)| (name, Type::Int(int))))
    }

    macro_rules! calendar {
        ($($type:ty: $layout:ident or $serde:expr;)*) => {describe! {$(
            [] $type => |_| if F::FOLLOWS_SERDE { $serde } else { record(&[$layout]) }.checked("the calendar");
        )*}};
    }

    #[cfg(feature = "chrono")]
    calendar! {
        chrono::NaiveDate: DAY or Type::Text;
        chrono::NaiveTime: TIME_OF_DAY or Type::Text;
        chrono::NaiveDateTime: MOMENT or Type::Text;
        chrono::DateTime<chrono::Utc>: MOMENT or Type::Text;
        chrono::DateTime<chrono::FixedOffset>: AT_OFFSET or Type::Text;
        chrono::TimeDelta: SPAN or record(&[SPAN]);
    }

    #[cfg(feature = "jiff")]
    calendar! {
        jiff::civil::Date: DAY or Type::Text;
        jiff::civil::Time: TIME_OF_DAY or Type::Text;
        jiff::civil::DateTime: MOMENT or Type::Text;
        jiff::Timestamp: MOMENT or Type::Text;
        jiff::SignedDuration: SPAN or Type::Text;
    }

    #[cfg(feature = "time")]
    const _: () = {
        const DATE: Layout = &[("year", Int::I32), ("ordinal", Int::U16)];
        const TIME: Layout =
            &[("hour", Int::U8), ("minute", Int::U8), ("second", Int::U8), ("nanos", Int::U32)];
        const OFFSET: Layout =
            &[("offset_hours", Int::I8), ("offset_minutes", Int::I8), ("offset_secs", Int::I8)];

        calendar! {
            time::Date: DAY or record(&[DATE]);
            time::Time: TIME_OF_DAY or record(&[TIME]);
            time::PrimitiveDateTime: MOMENT or record(&[DATE, TIME]);
            time::UtcDateTime: MOMENT or record(&[DATE, TIME]);
            time::OffsetDateTime: AT_OFFSET or record(&[DATE, TIME, OFFSET]);
            time::Duration: SPAN or record(&[SPAN]);
        }
    };
}
