//! Hash maps and sets whose keys have no order.

use alloc::vec::Vec;
use core::hash::{BuildHasher, Hash};
#[cfg(feature = "std")]
use std::collections::{HashMap, HashSet};

use super::entries::{out_of_order, read_entries, write_entries};
use crate::adapter::{DecodeWith, EncodeWith, Plain, Unordered, decode_afresh};
use crate::format::wire::counted_size;
use crate::format::{Format, write_len};
use crate::io::{Scope, write_to_vec};
use crate::limits::{LenBounds, levels_of};
use crate::{Decode, Encode, Reader, Result, Size, Writer};

fn key_bytes<K: Encode<F>, F: Format>(key: &K, scope: &Scope<'_>) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    write_to_vec(&mut bytes, scope.clone(), |writer| key.encode(writer))?;
    Ok(bytes)
}

fn write<'a, K, V, F, W>(
    entries: impl ExactSizeIterator<Item = (&'a K, &'a V)> + Clone,
    writer: &mut W,
) -> Result<()>
where
    K: Encode<F> + 'a,
    V: Encode<F> + 'a,
    F: Format,
    W: Writer,
{
    if !F::CANONICAL || entries.len() == 0 {
        return write_entries::<Plain, Plain, K, V, F, W>(entries, writer);
    }
    write_len::<F, W>(entries.len(), writer)?;
    writer.descend(levels_of::<(K, V)>(), |writer| {
        let encoded = entries.map(|(key, value)| Ok((key_bytes(key, writer.scope())?, value)));
        let mut sorted = encoded.collect::<Result<Vec<_>>>()?;
        sorted.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        for (index, (key, value)) in sorted.iter().enumerate() {
            let written = match index > 0 && sorted[index - 1].0 == *key {
                true => Err(out_of_order()),
                false => writer.write_bytes(key).and_then(|()| value.encode(writer)),
            };
            written.map_err(|error| error.in_element(index))?;
        }
        Ok(())
    })
}

/// A test that each key's bytes come after those of the key before.
fn ascending<K: Encode<F>, F: Format>() -> impl FnMut(Option<&K>, &K, &Scope<'_>) -> Result<bool> {
    let mut last = None;
    move |_, key, scope| {
        let bytes = Some(key_bytes(key, scope)?);
        Ok(core::mem::replace(&mut last, bytes) < last)
    }
}

macro_rules! unordered {
    ($map:ident, $set:ident) => {
        impl<K: Encode<F>, V: Encode<F>, S, F: Format> EncodeWith<$map<K, V, S>, F> for Unordered {
            fn encode<W: Writer>(map: &$map<K, V, S>, writer: &mut W) -> Result<()> {
                write::<K, V, F, W>(map.iter(), writer)
            }
        }

        impl<K: Encode<F>, S, F: Format> EncodeWith<$set<K, S>, F> for Unordered {
            fn encode<W: Writer>(set: &$set<K, S>, writer: &mut W) -> Result<()> {
                write::<K, (), F, W>(set.iter().map(|key| (key, &())), writer)
            }
        }

        impl<'de, K, V, S, F: Format> DecodeWith<'de, $map<K, V, S>, F> for Unordered
        where
            K: Encode<F> + Decode<'de, F> + Eq + Hash,
            V: Decode<'de, F>,
            S: BuildHasher + Default,
        {
            const SIZE: Size = counted_size::<F>();

            decode_afresh!(adapter $map<K, V, S>);

            fn decode_within<R: Reader<'de>>(
                reader: &mut R,
                bounds: LenBounds,
            ) -> Result<$map<K, V, S>> {
                read_entries::<Plain, Plain, _, F, R>(reader, bounds, ascending::<K, F>())
            }
        }

        impl<'de, K, S, F: Format> DecodeWith<'de, $set<K, S>, F> for Unordered
        where
            K: Encode<F> + Decode<'de, F> + Eq + Hash,
            S: BuildHasher + Default,
        {
            const SIZE: Size = counted_size::<F>();

            decode_afresh!(adapter $set<K, S>);

            fn decode_within<R: Reader<'de>>(reader: &mut R, bounds: LenBounds) -> Result<$set<K, S>> {
                read_entries::<Plain, Plain, _, F, R>(reader, bounds, ascending::<K, F>())
            }
        }
    };
}

#[cfg(feature = "std")]
unordered!(HashMap, HashSet);

#[cfg(feature = "hashbrown")]
const _: () = {
    use hashbrown::{HashMap, HashSet};

    unordered!(HashMap, HashSet);
};
