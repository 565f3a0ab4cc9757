//! The collections that have an order. All are lists; those of a map hold pairs.

use alloc::collections::{BTreeMap, BTreeSet, VecDeque};
use alloc::vec::Vec;

use super::encode_like;
use crate::key::adapter::{DecodeKeyWith, KeyWith};
use crate::key::traits::levels;
use crate::key::writer::write_list;
use crate::key::{DecodeKey, Decoder, Describer, KeyWriter, lookup_by_self};
use crate::{Error, ErrorKind, Key, Result};

impl<T: Key> Key for Vec<T> {
    encode_like!([T], |items| items);
}

impl<'de, T: DecodeKey<'de>> DecodeKey<'de> for Vec<T> {
    #[inline]
    fn decode_key(decoder: &mut Decoder<'de>) -> Result<Self> {
        T::decode_key_list(decoder)
    }
}

impl<A: KeyWith<T>, T> KeyWith<Vec<T>> for Vec<A> {
    #[inline]
    fn encode<W: KeyWriter>(items: &Vec<T>, writer: &mut W) -> Result<()> {
        write_list(writer, items, levels::<T>(A::FIXED_LEN), A::encode)
    }

    fn describe(describer: &mut Describer<'_>) {
        describer.write("list<").part(A::describe).write(">");
    }
}

impl<'de, A: DecodeKeyWith<'de, T>, T> DecodeKeyWith<'de, Vec<T>> for Vec<A> {
    #[inline]
    fn decode(decoder: &mut Decoder<'de>) -> Result<Vec<T>> {
        decoder.read_vec::<A, T>()
    }
}

macro_rules! iterated {
    ($($collection:ident $kind:literal),*) => {$(
        impl<T: Key> Key for $collection<T> {
            #[inline]
            fn encode_key<W: KeyWriter>(&self, writer: &mut W) -> Result<()> {
                writer.write_list(self)
            }

            fn describe_key(describer: &mut Describer<'_>) {
                describer.write($kind).write("<").key::<T>().write(">");
            }
        }

        lookup_by_self!([T: Key] $collection<T>);
    )*};
}

iterated!(VecDeque "list", BTreeSet "set");

impl<'de, T: DecodeKey<'de>> DecodeKey<'de> for VecDeque<T> {
    #[inline]
    fn decode_key(decoder: &mut Decoder<'de>) -> Result<Self> {
        T::decode_key_list(decoder).map(Self::from)
    }
}

impl<'de, T: DecodeKey<'de> + Ord> DecodeKey<'de> for BTreeSet<T> {
    fn decode_key(decoder: &mut Decoder<'de>) -> Result<Self> {
        read_ascending(decoder, |item: &T| item).map(Self::from_iter)
    }
}

impl<K: Key, V: Key> Key for BTreeMap<K, V> {
    fn encode_key<W: KeyWriter>(&self, writer: &mut W) -> Result<()> {
        let levels = levels::<(K, V)>(<(K, V)>::FIXED_LEN);
        write_list(writer, self, levels, |entry, writer| entry.encode_key(writer))
    }

    fn describe_key(describer: &mut Describer<'_>) {
        describer.write("map<").key::<K>().write(", ").key::<V>().write(">");
    }
}

impl<'de, K: DecodeKey<'de> + Ord, V: DecodeKey<'de>> DecodeKey<'de> for BTreeMap<K, V> {
    fn decode_key(decoder: &mut Decoder<'de>) -> Result<Self> {
        read_ascending(decoder, |entry: &(K, V)| &entry.0).map(Self::from_iter)
    }
}

lookup_by_self!([K: Key, V: Key] BTreeMap<K, V>);

fn read_ascending<'de, T: DecodeKey<'de>, K: Ord>(
    decoder: &mut Decoder<'de>,
    key_of: fn(&T) -> &K,
) -> Result<Vec<T>> {
    let mut items = Vec::new();
    decoder.read_list(|item| {
        if items.last().is_some_and(|last| key_of(last) >= key_of(&item)) {
            let message = "the element is not greater than the one before it";
            return Err(Error::new(ErrorKind::NonCanonical, message));
        }
        items.push(item);
        Ok(())
    })?;
    Ok(items)
}
