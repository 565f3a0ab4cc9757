//! The impls of maps and sets, written once for those of `std` and of other crates.

use alloc::collections::{BTreeMap, BTreeSet};
#[cfg(feature = "std")]
use core::hash::{BuildHasher, Hash};
#[cfg(feature = "std")]
use std::collections::{HashMap, HashSet};

use super::entries::{Entries, ascending, read_entries, tree_costs, write_entries};
#[cfg(feature = "std")]
use super::entries::{table_costs, write_hashed};
use crate::adapter::{
    DecodeWith, EncodeWith, Length, MaxSizeByLen, MaxSizeWith, Plain, decode_afresh, decode_via,
    encode_via,
};
use crate::format::Format;
use crate::format::wire::counted_size;
use crate::limits::LenBounds;
use crate::{Decode, Encode, MaxSize, Reader, Result, Size, Writer};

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

            #[inline]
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

        impl<'de, KA, VA, K: $crate::impls::SortedKey $(+ $key_bound)*, V, $($hasher: BuildHasher + Default,)? F: Format>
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

        impl<'de, K: Decode<'de, F> + $crate::impls::SortedKey $(+ $key_bound)*, V: Decode<'de, F>, $($hasher: BuildHasher + Default,)? F: Format>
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

            #[inline]
            fn add(&mut self, key: K, (): ()) -> bool {
                self.insert(key)
            }
        }

        impl<A: EncodeWith<K, F>, K $(: $write_bound)?, $($hasher,)? F: Format> EncodeWith<$set<K $(, $hasher)?>, F> for $set<A> {
            fn encode<W: Writer>(set: &$set<K $(, $hasher)?>, writer: &mut W) -> Result<()> {
                $write::<A, Plain, K, (), F, W>(set.iter().map(|key| (key, &())), writer)
            }
        }

        impl<'de, A: DecodeWith<'de, K, F>, K: $crate::impls::SortedKey $(+ $key_bound)*, $($hasher: BuildHasher + Default,)? F: Format>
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

        impl<'de, K: Decode<'de, F> + $crate::impls::SortedKey $(+ $key_bound)*, $($hasher: BuildHasher + Default,)? F: Format> Decode<'de, F> for $set<K $(, $hasher)?> {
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
#[cfg(feature = "hashbrown")]
pub(crate) use {map, set};

map!(BTreeMap<K, V>, write_entries [], tree_costs [Ord]);
set!(BTreeSet<K>, write_entries [], tree_costs [Ord]);
#[cfg(feature = "std")]
map!(HashMap<K, V, S>, write_hashed [super::SortedKey], table_costs [Eq, Hash], reserve);
#[cfg(feature = "std")]
set!(HashSet<K, S>, write_hashed [super::SortedKey], table_costs [Eq, Hash], reserve);
