//! `Encode`, `Decode` and `MaxSize` for the standard library's types.

mod array;
mod choice;
#[cfg(feature = "alloc")]
mod collection;
pub(crate) mod content;
#[cfg(feature = "alloc")]
mod cow;
#[cfg(feature = "alloc")]
pub(crate) mod entries;
#[cfg(feature = "alloc")]
pub(crate) mod map;
mod net;
mod number;
#[cfg(feature = "alloc")]
mod os;
#[cfg(all(feature = "std", any(unix, windows)))]
mod os_string;
#[cfg(feature = "alloc")]
mod pointer;
mod range;
pub(crate) mod sequence;
mod slice;
pub(crate) mod text;
mod time;
mod tuple;
#[cfg(any(feature = "std", feature = "hashbrown"))]
mod unordered;
#[cfg(feature = "alloc")]
pub(crate) mod vec;
mod wrapper;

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

/// `Ord`, with a message for a key that lacks it.
#[cfg(feature = "alloc")]
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no order, which the key of a map or set needs",
    label = "some formats sort their keys, so this needs `{Self}: Ord`",
    note = "derive `Ord`, or give a hash map or set `#[codec(with = codec::adapter::Unordered)]`, which sorts by the keys' bytes"
)]
pub trait SortedKey: Ord {}

#[cfg(feature = "alloc")]
#[diagnostic::do_not_recommend]
impl<K: Ord> SortedKey for K {}
