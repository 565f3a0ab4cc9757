//! Maps and sets: a count, then the entries. A set is a map whose values are `()`.

use alloc::collections::{BTreeMap, BTreeSet};
#[cfg(feature = "std")]
use core::hash::{BuildHasher, Hash};
#[cfg(feature = "std")]
use std::collections::{HashMap, HashSet};

use crate::adapter::{
    DecodeWith, EncodeWith, Length, MaxSizeByLen, MaxSizeWith, Plain, decode_afresh, decode_via,
    encode_via,
};
use crate::format::wire::{counted_size, read_len_within};
use crate::format::{Format, write_len};
use crate::io::Scope;
use crate::limits::{LenBounds, Unit, levels_of};
use crate::{Decode, Encode, Error, ErrorKind, MaxSize, Reader, Result, Size, Writer};

/// A map or set that can be filled.
pub(crate) trait Entries: Default {
    type Key;
    type Value;

    /// An upper estimate of the memory for the first entry, and for each further one.
    const COSTS: [usize; 2];

    fn reserve(&mut self, _: usize) {}

    /// Returns whether the key is new.
    fn add(&mut self, key: Self::Key, value: Self::Value) -> bool;
}

/// A node has room for eleven entries and is at least five-elevenths full.
const fn tree_costs(entry: usize) -> [usize; 2] {
    [11 * entry + 16, 5 * entry / 2 + 8]
}

/// A table has four buckets at least, a control byte for each, and is at least 7/16 full.
#[cfg(any(feature = "std", feature = "indexmap"))]
pub(crate) const fn table_costs(entry: usize) -> [usize; 2] {
    [4 * entry + 32, 5 * (entry + 1) / 2]
}

#[cold]
pub(crate) fn out_of_order() -> Error {
    Error::new(ErrorKind::NonCanonical, "a key must be greater than the one before it")
}

pub(crate) fn write_entries<'a, KA, VA, K: 'a, V: 'a, F, W>(
    entries: impl ExactSizeIterator<Item = (&'a K, &'a V)>,
    writer: &mut W,
) -> Result<()>
where
    KA: EncodeWith<K, F>,
    VA: EncodeWith<V, F>,
    F: Format,
    W: Writer,
{
    write_len::<F, W>(entries.len(), writer)?;
    if entries.len() == 0 {
        return Ok(());
    }
    writer.descend(levels_of::<(K, V)>(), |writer| {
        entries.enumerate().try_for_each(|(index, (key, value))| {
            let written = KA::encode(key, writer).and_then(|()| VA::encode(value, writer));
            written.map_err(|error| error.in_element(index))
        })
    })
}

/// Writes entries that come in no order, sorted if the format is canonical.
#[cfg(feature = "std")]
fn write_hashed<'a, KA, VA, K: Ord + 'a, V: 'a, F, W>(
    entries: impl ExactSizeIterator<Item = (&'a K, &'a V)>,
    writer: &mut W,
) -> Result<()>
where
    KA: EncodeWith<K, F>,
    VA: EncodeWith<V, F>,
    F: Format,
    W: Writer,
{
    if !F::CANONICAL {
        return write_entries::<KA, VA, K, V, F, W>(entries, writer);
    }
    let mut sorted: alloc::vec::Vec<_> = entries.collect();
    sorted.sort_unstable_by_key(|entry| entry.0);
    write_entries::<KA, VA, K, V, F, W>(sorted.into_iter(), writer)
}

/// Reads a map. In a canonical format `follows` is asked whether a key may come after the one
/// before it. A repeated key is an error in every format, since one of its values would be lost.
pub(crate) fn read_entries<'de, KA, VA, M, F, R>(
    reader: &mut R,
    bounds: LenBounds,
    mut follows: impl FnMut(Option<&M::Key>, &M::Key, &Scope<'_>) -> Result<bool>,
) -> Result<M>
where
    KA: DecodeWith<'de, M::Key, F>,
    VA: DecodeWith<'de, M::Value, F>,
    M: Entries,
    F: Format,
    R: Reader<'de>,
{
    let mut map = M::default();
    let len = read_len_within::<F, R>(bounds, Unit::Elements, reader)?;
    if len == 0 {
        return Ok(map);
    }
    reader.claim(len.saturating_mul(const { KA::SIZE.min() }))?;
    // If the input can hold them all, the entries are paid for and reserved at once.
    let entry_size = const { KA::SIZE.then(VA::SIZE).min() };
    let paid = if len.saturating_mul(entry_size) <= reader.window().len() { len } else { 1 };
    let [first_cost, cost] = M::COSTS;
    reader.charge((paid - 1).saturating_mul(cost).saturating_add(first_cost))?;
    map.reserve(if entry_size > 0 { paid } else { 1 });

    let mut add = |(key, value, start): (_, _, usize), index| match map.add(key, value) {
        true => Ok(()),
        false => Err(Error::new(ErrorKind::InvalidValue, "the key is repeated")
            .at(start)
            .in_element(index)),
    };
    reader.descend(levels_of::<(M::Key, M::Value)>(), |reader| {
        // Each entry is held back until the next key has been compared with it.
        let mut held: Option<(M::Key, M::Value, usize)> = None;
        for index in 0..len {
            let entry = reader.element(index, |reader| {
                let start = reader.position();
                reader.charge(if index < paid { 0 } else { cost })?;
                let key = KA::decode(reader)?;
                if F::CANONICAL
                    && !follows(held.as_ref().map(|held| &held.0), &key, &reader.state().scope)?
                {
                    return Err(out_of_order().at(start));
                }
                Ok((key, VA::decode(reader)?, start))
            });
            let entry =
                entry.map_err(|error| reader.state().abandon(error, len - index, entry_size))?;
            held.replace(entry).map_or(Ok(()), |before| add(before, index - 1))?;
        }
        held.map_or(Ok(()), |last| add(last, len - 1))
    })?;
    Ok(map)
}

fn ascending<K: Ord>(before: Option<&K>, key: &K, _: &Scope<'_>) -> Result<bool> {
    Ok(before < Some(key))
}

macro_rules! map {
    ($map:ident<K, V $(, $hasher:ident)?>, $write:ident [$($write_bound:path)?], $costs:ident [$($key_bound:path),*] $(, $reserve:ident)?) => {
        impl<K: $($key_bound +)*, V $(, $hasher: BuildHasher + Default)?> Entries for $map<K, V $(, $hasher)?> {
            type Key = K;
            type Value = V;

            const COSTS: [usize; 2] = $costs(size_of::<(K, V)>());

            $(fn $reserve(&mut self, count: usize) {
                // Without the memory, the map grows as far as the input really goes.
                let _ = self.try_reserve(count);
            })?

            fn add(&mut self, key: K, value: V) -> bool {
                self.insert(key, value).is_none()
            }
        }

        impl<KA, VA, K $(: $write_bound)?, V, $($hasher,)? F: Format> EncodeWith<$map<K, V $(, $hasher)?>, F> for $map<KA, VA>
        where
            KA: EncodeWith<K, F>,
            VA: EncodeWith<V, F>,
        {
            fn encode<W: Writer>(map: &$map<K, V $(, $hasher)?>, writer: &mut W) -> Result<()> {
                $write::<KA, VA, K, V, F, W>(map.iter(), writer)
            }
        }

        impl<'de, KA, VA, K: Ord $(+ $key_bound)*, V, $($hasher: BuildHasher + Default,)? F: Format>
            DecodeWith<'de, $map<K, V $(, $hasher)?>, F> for $map<KA, VA>
        where
            KA: DecodeWith<'de, K, F>,
            VA: DecodeWith<'de, V, F>,
        {
            const SIZE: Size = counted_size::<F>();

            decode_afresh!(adapter $map<K, V $(, $hasher)?>);

            fn decode_within<R: Reader<'de>>(reader: &mut R, bounds: LenBounds) -> Result<$map<K, V $(, $hasher)?>> {
                read_entries::<KA, VA, _, F, R>(reader, bounds, ascending::<K>)
            }
        }

        impl<KA, VA, K, V, $($hasher,)? F: Format> MaxSizeByLen<$map<K, V $(, $hasher)?>, F> for $map<KA, VA>
        where
            KA: MaxSizeWith<K, F>,
            VA: MaxSizeWith<V, F>,
        {
            const ELEMENT: Option<usize> = Some(KA::MAX_SIZE + VA::MAX_SIZE);
        }

        impl<K: Encode<F> $(+ $write_bound)?, V: Encode<F>, $($hasher,)? F: Format> Encode<F> for $map<K, V $(, $hasher)?> {
            encode_via!($map<Plain, Plain>);
        }

        impl<'de, K: Decode<'de, F> + Ord $(+ $key_bound)*, V: Decode<'de, F>, $($hasher: BuildHasher + Default,)? F: Format>
            Decode<'de, F> for $map<K, V $(, $hasher)?>
        {
            decode_via!($map<Plain, Plain>);
        }

        impl<K: MaxSize<F>, V: MaxSize<F>, $($hasher,)? F: Format> MaxSizeByLen<$map<K, V $(, $hasher)?>, F> for Plain {
            const ELEMENT: Option<usize> = Some(K::MAX_SIZE + V::MAX_SIZE);
        }

        impl<K, V $(, $hasher)?> Length for $map<K, V $(, $hasher)?> {
            fn length(&self) -> Option<usize> {
                Some(self.len())
            }
        }
    };
}

macro_rules! set {
    ($set:ident<K $(, $hasher:ident)?>, $write:ident [$($write_bound:path)?], $costs:ident [$($key_bound:path),*] $(, $reserve:ident)?) => {
        impl<K: $($key_bound +)* $(, $hasher: BuildHasher + Default)?> Entries for $set<K $(, $hasher)?> {
            type Key = K;
            type Value = ();

            const COSTS: [usize; 2] = $costs(size_of::<K>());

            $(fn $reserve(&mut self, count: usize) {
                let _ = self.try_reserve(count);
            })?

            fn add(&mut self, key: K, (): ()) -> bool {
                self.insert(key)
            }
        }

        impl<A: EncodeWith<K, F>, K $(: $write_bound)?, $($hasher,)? F: Format> EncodeWith<$set<K $(, $hasher)?>, F> for $set<A> {
            fn encode<W: Writer>(set: &$set<K $(, $hasher)?>, writer: &mut W) -> Result<()> {
                $write::<A, Plain, K, (), F, W>(set.iter().map(|key| (key, &())), writer)
            }
        }

        impl<'de, A: DecodeWith<'de, K, F>, K: Ord $(+ $key_bound)*, $($hasher: BuildHasher + Default,)? F: Format>
            DecodeWith<'de, $set<K $(, $hasher)?>, F> for $set<A>
        {
            const SIZE: Size = counted_size::<F>();

            decode_afresh!(adapter $set<K $(, $hasher)?>);

            fn decode_within<R: Reader<'de>>(reader: &mut R, bounds: LenBounds) -> Result<$set<K $(, $hasher)?>> {
                read_entries::<A, Plain, _, F, R>(reader, bounds, ascending::<K>)
            }
        }

        impl<A: MaxSizeWith<K, F>, K, $($hasher,)? F: Format> MaxSizeByLen<$set<K $(, $hasher)?>, F> for $set<A> {
            const ELEMENT: Option<usize> = Some(A::MAX_SIZE);
        }

        impl<K: Encode<F> $(+ $write_bound)?, $($hasher,)? F: Format> Encode<F> for $set<K $(, $hasher)?> {
            encode_via!($set<Plain>);
        }

        impl<'de, K: Decode<'de, F> + Ord $(+ $key_bound)*, $($hasher: BuildHasher + Default,)? F: Format> Decode<'de, F> for $set<K $(, $hasher)?> {
            decode_via!($set<Plain>);
        }

        impl<K: MaxSize<F>, $($hasher,)? F: Format> MaxSizeByLen<$set<K $(, $hasher)?>, F> for Plain {
            const ELEMENT: Option<usize> = Some(K::MAX_SIZE);
        }

        impl<K $(, $hasher)?> Length for $set<K $(, $hasher)?> {
            fn length(&self) -> Option<usize> {
                Some(self.len())
            }
        }
    };
}

map!(BTreeMap<K, V>, write_entries [], tree_costs [Ord]);
set!(BTreeSet<K>, write_entries [], tree_costs [Ord]);
#[cfg(feature = "std")]
map!(HashMap<K, V, S>, write_hashed [Ord], table_costs [Eq, Hash], reserve);
#[cfg(feature = "std")]
set!(HashSet<K, S>, write_hashed [Ord], table_costs [Eq, Hash], reserve);
