//! Lists that keep their content inline. They have the bytes and keys of `Vec`, and a fixed
//! capacity acts as a `max_len`.

use crate::adapter::{Length, MaxSizeByLen, Plain, decode_afresh};
use crate::format::Format;
use crate::format::wire::{counted_size, read_len_within};
use crate::impls::content;
use crate::impls::sequence::{element_size, read_packed};
use crate::key::{DecodeKey, Decoder, Describer, KeyWriter, Lookup};
use crate::limits::{LenBounds, Unit, levels_of};
use crate::traits::Extent;
use crate::{Decode, Encode, Error, ErrorKind, Key, MaxSize, Reader, Result, Size, Writer};

/// A list that is filled one element at a time.
trait List<T>: Default {
    /// How many elements it can hold, and how many without the heap.
    const CAPACITY: usize;
    const INLINE: usize = Self::CAPACITY;

    /// Returns whether there was room.
    fn add(&mut self, item: T) -> bool;
}

/// A list on the heap doubles as it grows. Even an empty element costs a byte.
fn cost_of_each<L: List<T>, T>(len: usize) -> usize {
    if len > L::INLINE { (2 * size_of::<T>()).max(1) } else { usize::from(size_of::<T>() == 0) }
}

fn read_list<'de, L: List<T>, T: Decode<'de, F>, F: Format, R: Reader<'de>>(
    reader: &mut R,
    bounds: LenBounds,
) -> Result<L> {
    let bounds = bounds.and(LenBounds { min: 0, max: L::CAPACITY });
    let (len, mut list) = (read_len_within::<F, R>(bounds, Unit::Elements, reader)?, L::default());
    let cost = cost_of_each::<L, T>(len);
    if const { T::RAW.is_byte() } {
        let fill = |bytes: &[u8]| {
            bytes.chunks(1).all(|byte| list.add(T::RAW.assume(byte, 1).into_value()))
        };
        reader.paying(len, len.saturating_mul(cost), |reader| {
            read_packed::<F, R, _>(len, reader, fill)
        })?;
    } else if len > 0 {
        reader.claim(len.saturating_mul(T::SIZE.min()))?;
        reader.descend(levels_of::<T>(), |reader| {
            (0..len).try_for_each(|index| {
                reader.charge(cost)?;
                list.add(reader.element(index, T::decode)?);
                Ok(())
            })
        })?;
    }
    Ok(list)
}

fn read_content<'de, L: List<T>, T: Decode<'de, F>, F: Format, R: Reader<'de>>(
    reader: &mut R,
    extent: Extent,
    bounds: LenBounds,
) -> Result<L> {
    let (bounds, mut list, mut len) =
        (bounds.and(LenBounds { min: 0, max: L::CAPACITY }), L::default(), 0);
    if const { T::RAW.is_byte() } {
        content::read_bytes::<false, R, ()>(reader, extent, bounds, Unit::Elements, |bytes| {
            len = bytes
                .chunks(1)
                .filter(|byte| list.add(T::RAW.assume(byte, 1).into_value()))
                .count();
            Ok(())
        })?;
        return reader.charge(len.saturating_mul(cost_of_each::<L, T>(len))).map(|()| list);
    }
    content::read_each::<Plain, T, F, R>(reader, extent, bounds, |item, reader| {
        len += 1;
        reader.charge(cost_of_each::<L, T>(len))?;
        list.add(item);
        Ok(())
    })?;
    Ok(list)
}

#[cold]
pub(super) fn too_long(capacity: usize) -> Error {
    Error::figures(ErrorKind::InvalidLength, "the type's capacity is only {}", capacity as u64, 0)
}

fn read_key_list<'de, L: List<T>, T: DecodeKey<'de>>(decoder: &mut Decoder<'de>) -> Result<L> {
    let mut list = L::default();
    decoder.read_list(|item| match list.add(item) {
        true => Ok(()),
        false => Err(too_long(L::CAPACITY)),
    })?;
    Ok(list)
}

macro_rules! list {
    ([$($generics:tt)*] $list:ty) => {
        impl<$($generics)*, F: Format> Encode<F> for $list where T: Encode<F> {
            #[inline]
            fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
                <[T]>::encode(self, writer)
            }

            crate::adapter::encode_content_as!(Self, [T]: Encode<F>);
        }

        impl<'de, $($generics)*, F: Format> Decode<'de, F> for $list where T: Decode<'de, F> {
            const SIZE: Size = counted_size::<F>();

            decode_afresh!();
            crate::adapter::decode_content_afresh!(Self, content::of_list(T::RAW.is_byte()), |reader, extent, bounds| {
                read_content::<Self, T, F, R>(reader, extent, bounds)
            });

            fn decode_within<R: Reader<'de>>(reader: &mut R, bounds: LenBounds) -> Result<Self> {
                read_list::<Self, T, F, R>(reader, bounds)
            }
        }

        impl<$($generics)*, F: Format> MaxSizeByLen<$list, F> for Plain where T: MaxSize<F> {
            const ELEMENT: Option<usize> = element_size::<Plain, T, F>();
        }

        impl<$($generics)*> Length for $list {
            fn length(&self) -> Option<usize> {
                Some(self.len())
            }
        }

        impl<$($generics)*> Key for $list where T: Key {
            fn encode_key<W: KeyWriter>(&self, writer: &mut W) -> Result<()> {
                <[T]>::encode_key(self, writer)
            }

            fn describe_key(describer: &mut Describer<'_>) {
                describer.list::<T>();
            }
        }

        impl<'de, $($generics)*> DecodeKey<'de> for $list where T: DecodeKey<'de> {
            fn decode_key(decoder: &mut Decoder<'de>) -> Result<Self> {
                read_key_list(decoder)
            }
        }

        impl<$($generics)*> Lookup<Self> for $list where T: Key {
            fn encode_lookup<W: KeyWriter>(&self, writer: &mut W) -> Result<()> {
                self.encode_key(writer)
            }
        }

        impl<$($generics)*, Q: Lookup<T>> Lookup<$list> for [Q] where T: Key {
            fn encode_lookup<W: KeyWriter>(&self, writer: &mut W) -> Result<()> {
                <[Q] as Lookup<[T]>>::encode_lookup(self, writer)
            }
        }
    };
}

/// Implements a list of fixed capacity `N`.
#[cfg(any(feature = "arrayvec", feature = "heapless"))]
macro_rules! fixed {
    ([$($generics:tt)*] $list:ty, $push:ident) => {
        impl<T, $($generics)*> List<T> for $list {
            const CAPACITY: usize = N;

            #[inline]
            fn add(&mut self, item: T) -> bool {
                self.$push(item).is_ok()
            }
        }

        list!([T, $($generics)*] $list);

        impl<T: MaxSize<F>, $($generics)*, F: Format> MaxSize<F> for $list {
            const MAX_SIZE: usize = <crate::adapter::MaxLen<N> as crate::adapter::MaxSizeWith<Self, F>>::MAX_SIZE;
        }
    };
}

#[cfg(feature = "arrayvec")]
fixed!([const N: usize] arrayvec::ArrayVec<T, N>, try_push);

#[cfg(feature = "heapless")]
fixed!([const N: usize, L: heapless::LenType] heapless::Vec<T, N, L>, push);

#[cfg(feature = "smallvec")]
impl<T, A: smallvec::Array<Item = T>> List<T> for smallvec::SmallVec<A> {
    const CAPACITY: usize = usize::MAX;
    const INLINE: usize = match size_of::<A>().checked_div(size_of::<T>()) {
        Some(count) => count,
        None => 0,
    };

    #[inline]
    fn add(&mut self, item: T) -> bool {
        self.push(item);
        true
    }
}

#[cfg(feature = "smallvec")]
list!([T, A: smallvec::Array<Item = T>] smallvec::SmallVec<A>);
