//! Dates and times. The three crates share these layouts, so data outlives a change of crate.

#[cfg(feature = "chrono")]
mod chrono;
#[cfg(feature = "jiff")]
mod jiff;
#[cfg(feature = "time")]
mod time;

use crate::{Error, ErrorKind};

/// Days since 1970.
type Day = i32;
/// Seconds since midnight, and nanoseconds.
type TimeOfDay = (u32, u32);
/// Seconds since 1970, rounded down, and nanoseconds. Without a time zone it is counted as in UTC.
type Moment = (i64, u32);
/// Whole seconds, and nanoseconds of the same sign.
type Span = (i64, i32);

const NANOS_PER_SECOND: i32 = 1_000_000_000;

/// `span`, if it is the one way to write its value.
fn checked_span((seconds, nanos): Span) -> Option<Span> {
    let signs_agree = seconds.signum() * i64::from(nanos.signum()) >= 0;
    (signs_agree && nanos.unsigned_abs() < NANOS_PER_SECOND as u32).then_some((seconds, nanos))
}

#[cold]
fn out_of_range() -> Error {
    Error::new(ErrorKind::InvalidValue, "the date or time is out of range")
}

/// The most bytes of a value that serde writes as a `$proxy`, or as text.
macro_rules! serde_size {
    (text) => {
        // The longest is a date with six digits of year, nanoseconds and an offset.
        $crate::format::wire::byte_string_size::<F>(48)
    };
    ($proxy:ty) => {
        <$proxy as $crate::MaxSize<F>>::MAX_SIZE
    };
}
use serde_size;

/// Gives `$type` the bytes of `$wire`, or those of its serde impl in formats that follow serde.
/// With `key`, the same conversions make its key.
macro_rules! calendar {
    ($type:ty as $wire:ty, serde $serde:tt, key $name:literal, $to:expr, $from:expr) => {
        calendar!($type as $wire, serde $serde, $to, $from);
        calendar!(key $type as $wire, $name, $to, $from);
    };
    (key $type:ty as $wire:ty, $name:literal, $to:expr, $from:expr) => {
        $crate::key::impls::converted!($type as $wire, $name, $to, |wire| {
            let from_wire: fn($wire) -> Option<$type> = $from;
            from_wire(wire).ok_or_else(super::out_of_range)
        });
    };
    ($type:ty as $wire:ty, serde $serde:tt, $to:expr, $from:expr) => {
        impl<F: $crate::format::Format> $crate::Encode<F> for $type {
            #[inline]
            fn encode<W: $crate::Writer>(&self, writer: &mut W) -> $crate::Result<()> {
                let to_wire: fn(Self) -> $wire = $to;
                if const { F::FOLLOWS_SERDE } {
                    $crate::Encode::<F>::encode(&$crate::serde::Compat(self), writer)
                } else {
                    $crate::Encode::<F>::encode(&to_wire(*self), writer)
                }
            }
        }

        impl<'de, F: $crate::format::Format> $crate::Decode<'de, F> for $type {
            const SIZE: $crate::Size = match F::FOLLOWS_SERDE {
                true => $crate::Size::at_least(1),
                false => <$wire as $crate::Decode<'de, F>>::SIZE,
            };

            #[inline]
            fn decode<R: $crate::Reader<'de>>(reader: &mut R) -> $crate::Result<Self> {
                if const { F::FOLLOWS_SERDE } {
                    return <$crate::serde::Serde as $crate::adapter::DecodeWith<Self, F>>::decode(reader);
                }
                let (start, from_wire): (_, fn($wire) -> Option<Self>) = (reader.position(), $from);
                from_wire($crate::Decode::<F>::decode(reader)?).ok_or_else(|| super::out_of_range().at(start))
            }
        }

        impl<F: $crate::format::Format> $crate::MaxSize<F> for $type {
            const MAX_SIZE: usize = match F::FOLLOWS_SERDE {
                true => super::serde_size!($serde),
                false => <$wire as $crate::MaxSize<F>>::MAX_SIZE,
            };
        }
    };
}
use calendar;
