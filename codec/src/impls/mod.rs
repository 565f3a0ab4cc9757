//! `Encode`, `Decode` and `MaxSize` for the standard library's types.

mod array;
mod choice;
#[cfg(feature = "alloc")]
mod collection;
#[cfg(feature = "alloc")]
mod cow;
#[cfg(feature = "alloc")]
pub(crate) mod map;
mod net;
mod number;
#[cfg(feature = "alloc")]
mod os;
#[cfg(feature = "alloc")]
mod pointer;
mod range;
pub(crate) mod sequence;
mod slice;
pub(crate) mod text;
mod time;
mod tuple;
#[cfg(feature = "alloc")]
pub(crate) mod vec;
mod wrapper;

pub(crate) use number::narrow;

/// `decode` and `decode_into` for an impl that has their `_within` forms.
macro_rules! unbounded_by_default {
    () => {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn decode<R: $crate::Reader<'de>>(reader: &mut R) -> $crate::Result<Self> {
            <Self as $crate::Decode<'de, F>>::decode_within(reader, $crate::limits::LenBounds::ANY)
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn decode_into<R: $crate::Reader<'de>>(&mut self, reader: &mut R) -> $crate::Result<()> {
            <Self as $crate::Decode<'de, F>>::decode_into_within(
                self,
                reader,
                $crate::limits::LenBounds::ANY,
            )
        }
    };
    (adapter $value:ty) => {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn decode<R: $crate::Reader<'de>>(reader: &mut R) -> $crate::Result<$value> {
            <Self as $crate::adapter::DecodeWith<'de, $value, F>>::decode_within(
                reader,
                $crate::limits::LenBounds::ANY,
            )
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn decode_into<R: $crate::Reader<'de>>(
            value: &mut $value,
            reader: &mut R,
        ) -> $crate::Result<()> {
            <Self as $crate::adapter::DecodeWith<'de, $value, F>>::decode_into_within(
                value,
                reader,
                $crate::limits::LenBounds::ANY,
            )
        }
    };
}
pub(crate) use unbounded_by_default;

/// `decode`, `decode_into` and `decode_into_within` for an impl that has only `decode_within`.
macro_rules! decode_afresh {
    () => {
        $crate::impls::unbounded_by_default!();

        #[inline]
        fn decode_into_within<R: $crate::Reader<'de>>(&mut self, reader: &mut R, bounds: $crate::limits::LenBounds) -> $crate::Result<()> {
            *self = <Self as $crate::Decode<'de, F>>::decode_within(reader, bounds)?;
            Ok(())
        }
    };
    (adapter $value:ty) => {
        $crate::impls::unbounded_by_default!(adapter $value);

        #[inline]
        fn decode_into_within<R: $crate::Reader<'de>>(value: &mut $value, reader: &mut R, bounds: $crate::limits::LenBounds) -> $crate::Result<()> {
            *value = <Self as $crate::adapter::DecodeWith<'de, $value, F>>::decode_within(reader, bounds)?;
            Ok(())
        }
    };
}
pub(crate) use decode_afresh;

/// Gives a type the bytes of `$wire`, through a conversion each way. The second may fail with a
/// message.
macro_rules! converted {
    ($type:ty as $wire:ty, $to_wire:expr, $from_wire:expr) => {
        impl<F: $crate::format::Format> $crate::Encode<F> for $type {
            #[inline]
            fn encode<W: $crate::Writer>(&self, writer: &mut W) -> $crate::Result<()> {
                let to_wire: fn(&Self) -> $wire = $to_wire;
                $crate::Encode::<F>::encode(&to_wire(self), writer)
            }
        }

        impl<'de, F: $crate::format::Format> $crate::Decode<'de, F> for $type {
            const SIZE: $crate::Size = <$wire as $crate::Decode<'de, F>>::SIZE;

            #[inline]
            fn decode<R: $crate::Reader<'de>>(reader: &mut R) -> $crate::Result<Self> {
                let from_wire: fn($wire) -> Result<Self, &'static str> = $from_wire;
                let start = reader.position();
                from_wire(<$wire as $crate::Decode<'de, F>>::decode(reader)?).map_err(|message| {
                    $crate::Error::new($crate::ErrorKind::InvalidValue, message).at(start)
                })
            }
        }

        impl<F: $crate::format::Format> $crate::MaxSize<F> for $type {
            const MAX_SIZE: usize = <$wire as $crate::MaxSize<F>>::MAX_SIZE;
        }
    };
}
pub(crate) use converted;

pub(crate) const fn larger(a: usize, b: usize) -> usize {
    if a > b { a } else { b }
}
