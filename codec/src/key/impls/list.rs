//! Slices, which are lists, and arrays, which are their elements in a row.

use crate::key::text::write_escaped;
use crate::key::traits::levels;
use crate::key::writer::write_list;
use crate::key::{DecodeKey, Decoder, Describer, KeyWriter, Lookup};
use crate::{Key, Result};

impl<T: Key> Key for [T] {
    #[inline]
    fn encode_key<W: KeyWriter>(&self, writer: &mut W) -> Result<()> {
        match T::keys_in_memory(self) {
            Some(bytes) => write_escaped(bytes, writer),
            None => writer.write_list(self),
        }
    }

    fn describe_key(describer: &mut Describer<'_>) {
        describer.list::<T>();
    }
}

#[inline]
fn write_lookups<T: Key, Q: Lookup<T>, W: KeyWriter>(items: &[Q], writer: &mut W) -> Result<()> {
    match Q::lookups_in_memory(items) {
        Some(bytes) => write_escaped(bytes, writer),
        None => write_list(writer, items, levels::<T>(T::FIXED_LEN), Q::encode_lookup),
    }
}

macro_rules! stands_for {
    ([$($generics:tt)*] $lookup:ty => $list:ty) => {
        impl<Q: Lookup<T>, $($generics)*> Lookup<$list> for $lookup {
            #[inline]
            fn encode_lookup<W: KeyWriter>(&self, writer: &mut W) -> Result<()> {
                write_lookups::<T, Q, W>(self, writer)
            }
        }
    };
}

/// Lets slices, arrays and vectors stand for each of these lists of `T`.
macro_rules! lists {
    ($([$($element:tt)*] $list:ty),*) => {$(
        stands_for!([$($element)*] [Q] => $list);
        stands_for!([$($element)*, const N: usize] [Q; N] => $list);
        #[cfg(feature = "alloc")]
        stands_for!([$($element)*] alloc::vec::Vec<Q> => $list);
    )*};
}

lists!([T: Key] [T], [T: Key] &[T]);
#[cfg(feature = "alloc")]
lists!(
    [T: Key] alloc::vec::Vec<T>,
    [T: Key] alloc::collections::VecDeque<T>,
    [T: Key] alloc::boxed::Box<[T]>,
    [T: Key] alloc::rc::Rc<[T]>,
    [T: Key + Clone] alloc::borrow::Cow<'_, [T]>
);
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
lists!([T: Key] alloc::sync::Arc<[T]>);

#[inline]
fn write_array<T, W: KeyWriter>(
    items: &[T],
    in_memory: Option<&[u8]>,
    writer: &mut W,
    write: impl Fn(&T, &mut W) -> Result<()>,
) -> Result<()> {
    if let Some(bytes) = in_memory {
        return writer.write_bytes(bytes);
    }
    let mut items = items.iter().enumerate();
    items.try_for_each(|(index, item)| write(item, writer).map_err(|error| error.in_element(index)))
}

impl<T: Key, const N: usize> Key for [T; N] {
    const FIXED_LEN: Option<usize> = match T::FIXED_LEN {
        Some(len) => Some(len * N),
        None => None,
    };

    #[inline]
    fn encode_key<W: KeyWriter>(&self, writer: &mut W) -> Result<()> {
        write_array(self, T::keys_in_memory(self), writer, T::encode_key)
    }

    fn describe_key(describer: &mut Describer<'_>) {
        describer.write("[").key::<T>().write(format_args!("; {N}]"));
    }
}

impl<'de, T: DecodeKey<'de>, const N: usize> DecodeKey<'de> for [T; N] {
    #[inline]
    fn decode_key(decoder: &mut Decoder<'de>) -> Result<Self> {
        T::decode_key_array(decoder)
    }
}

impl<T, Q: Lookup<T>, const N: usize> Lookup<[T; N]> for [Q; N] {
    #[inline]
    fn encode_lookup<W: KeyWriter>(&self, writer: &mut W) -> Result<()> {
        write_array(self, Q::lookups_in_memory(self), writer, Q::encode_lookup)
    }
}
