//! The order of an `IndexMap` or `IndexSet` is part of its content, so every format keeps it.

use core::hash::{BuildHasher, Hash};

use indexmap::{IndexMap, IndexSet};

use crate::adapter::{Length, MaxSizeByLen, Plain, decode_afresh};
use crate::format::Format;
use crate::format::wire::counted_size;
use crate::impls::entries::{Entries, read_entries, table_costs, write_entries};
use crate::limits::LenBounds;
use crate::{Decode, Encode, MaxSize, Reader, Result, Size, Writer};

macro_rules! indexed {
    ($type:ident<K $(, $V:ident)?>, $value:ty, $entries:expr, $add:expr) => {
        impl<K: Eq + Hash, $($V,)? S: BuildHasher + Default> Entries for $type<K, $($V,)? S> {
            type Key = K;
            type Value = $value;

            /// Each entry has a hash beside it and an index in the table.
            const COSTS: [usize; 2] = table_costs(size_of::<(K, $value, usize, usize)>());

            fn reserve(&mut self, count: usize) {
                // Without the memory, the map grows as far as the input really goes.
                let _ = self.try_reserve(count);
            }

            fn add(&mut self, key: K, value: $value) -> bool {
                let add: fn(&mut Self, K, $value) -> bool = $add;
                add(self, key, value)
            }
        }

        impl<K: Encode<F>, $($V: Encode<F>,)? S, F: Format> Encode<F> for $type<K, $($V,)? S> {
            fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
                write_entries::<Plain, Plain, K, $value, F, W>(self.iter().map($entries), writer)
            }
        }

        impl<'de, K, $($V: Decode<'de, F>,)? S, F: Format> Decode<'de, F> for $type<K, $($V,)? S>
        where
            K: Decode<'de, F> + Eq + Hash,
            S: BuildHasher + Default,
        {
            const SIZE: Size = counted_size::<F>();

            decode_afresh!();

            fn decode_within<R: Reader<'de>>(reader: &mut R, bounds: LenBounds) -> Result<Self> {
                read_entries::<Plain, Plain, _, F, R>(reader, bounds, |_, _, _| Ok(true))
            }
        }

        impl<K: MaxSize<F>, $($V: MaxSize<F>,)? S, F: Format> MaxSizeByLen<$type<K, $($V,)? S>, F> for Plain {
            const ELEMENT: Option<usize> = Some(<(K, $value) as MaxSize<F>>::MAX_SIZE);
        }

        impl<K, $($V,)? S> Length for $type<K, $($V,)? S> {
            fn length(&self) -> Option<usize> {
                Some(self.len())
            }
        }
    };
}

indexed!(IndexMap<K, V>, V, |entry| entry, |map, key, value| map.insert(key, value).is_none());
indexed!(IndexSet<K>, (), |key| (key, &()), |set, key, ()| set.insert(key));
