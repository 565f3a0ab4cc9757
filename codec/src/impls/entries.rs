//! Maps and sets: a count, then the entries. A set is a map whose values are `()`.

use alloc::vec::Vec;

use crate::adapter::{DecodeWith, EncodeWith};
use crate::format::wire::read_len_within;
use crate::format::{Format, write_len};
use crate::io::{Omission, Scope, Sink, write_to_vec};
use crate::limits::{LenBounds, Unit, levels_of};
use crate::{Error, ErrorKind, Reader, Result, Writer};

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
pub(super) const fn tree_costs(entry: usize) -> [usize; 2] {
    [11 * entry + 16, 5 * entry / 2 + 8]
}

/// A table has four buckets at least, a control byte for each, and is at least 7/16 full.
#[cfg(any(feature = "std", feature = "hashbrown", feature = "indexmap"))]
pub(crate) const fn table_costs(entry: usize) -> [usize; 2] {
    [4 * entry + 32, 5 * (entry + 1) / 2]
}

#[cold]
#[cfg_attr(on_demand, inline)]
pub(crate) fn out_of_order() -> Error {
    Error::new(ErrorKind::NonCanonical, "a key must be greater than the one before it")
}

pub(crate) fn write_entries<'a, KA, VA, K: 'a, V: 'a, F, W>(
    entries: impl ExactSizeIterator<Item = (&'a K, &'a V)> + Clone,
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
        let start = writer.position();
        entries.clone().enumerate().try_for_each(|(index, (key, value))| {
            let written = KA::encode(key, writer).and_then(|()| VA::encode(value, writer));
            written.map_err(|error| error.in_element(index))
        })?;
        if const { F::CANONICAL && !F::KEEPS_IPV6_SCOPE } && has_omission(writer.scope(), start) {
            let keys = entries.map(|entry| entry.0);
            refuse_collisions::<KA, K, F>(keys, writer.scope()).map_err(|error| error.at(start))?;
        }
        Ok(())
    })
}

/// Whether the format has had no room for something since position `start`.
#[inline]
fn has_omission(scope: &Scope<'_>, start: usize) -> bool {
    scope.omission.get().position > start
}

/// Fails if two sorted keys first differ in a part that is left out: a reader would find them
/// equal, or in no order.
#[cold]
fn refuse_collisions<'a, KA: EncodeWith<K, F>, K: 'a, F: Format>(
    keys: impl Iterator<Item = &'a K>,
    scope: &Scope<'_>,
) -> Result<()> {
    let mut before = (Vec::new(), Omission::NONE);
    for (index, key) in keys.enumerate() {
        let (mut bytes, mut omission) = (Vec::new(), Omission::NONE);
        write_to_vec(&mut bytes, scope.clone(), |writer| {
            writer.scope().omission.set(Omission::NONE);
            KA::encode(key, writer).map(|()| omission = writer.scope().omission.get())
        })?;
        let place = ..omission.position.max(before.1.position);
        let differ_there = omission != before.1 && bytes.get(place) == before.0.get(place);
        if index > 0 && (differ_there || bytes == before.0) {
            let message =
                "the format leaves out the IPv6 scope that tells this key from the one before";
            return Err(Error::new(ErrorKind::InvalidValue, message).in_element(index));
        }
        before = (bytes, omission);
    }
    Ok(())
}

/// Writes entries that come in no order, sorted if the format is canonical.
#[cfg(any(feature = "std", feature = "hashbrown"))]
pub(crate) fn write_hashed<'a, KA, VA, K: Ord + 'a, V: 'a, F, W>(
    entries: impl ExactSizeIterator<Item = (&'a K, &'a V)> + Clone,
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
    let mut sorted: Vec<_> = entries.collect();
    sorted.sort_unstable_by_key(|entry| entry.0);
    write_entries::<KA, VA, K, V, F, W>(sorted.iter().copied(), writer)
}

/// Reads a map. In a canonical format `follows` is asked whether a key may come after the one
/// before it. A repeated key is an error in every format, since one of its values would be lost.
/// The exception is a key with an omission, which the formats' own libraries write twice too.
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
    let entry_size = const { KA::SIZE.then(VA::SIZE).min() };
    reader.claim(len.saturating_mul(entry_size))?;
    // What is paid when must not depend on how much of the input is at hand, or errors would.
    let paid = if reader.pays_ahead() { len } else { 1 };
    let [first_cost, cost] = M::COSTS;
    reader.charge((paid - 1).saturating_mul(cost).saturating_add(first_cost))?;
    map.reserve(reader.window().len().checked_div(entry_size).map_or(1, |fit| fit.min(len)));

    let is_sorted = F::CANONICAL && !reader.state().scope.settings.lenient_order;
    let mut add =
        |(key, value, start): (_, _, Option<usize>), index| match (map.add(key, value), start) {
            (false, Some(start)) => Err(Error::new(ErrorKind::InvalidValue, "the key is repeated")
                .at(start)
                .in_element(index)),
            _ => Ok(()),
        };
    reader.descend(levels_of::<(M::Key, M::Value)>(), |reader| {
        // Each entry is held back until the next key has been compared with it. It has its
        // offset if it must be new.
        let mut held: Option<(M::Key, M::Value, Option<usize>)> = None;
        for index in 0..len {
            let entry = reader.element(index, |reader| {
                let start = reader.position();
                reader.charge(if index < paid { 0 } else { cost })?;
                let key = KA::decode(reader)?;
                let scope = &reader.state().scope;
                if is_sorted && !follows(held.as_ref().map(|held| &held.0), &key, scope)? {
                    return Err(out_of_order().at(start));
                }
                let may_repeat = !F::KEEPS_IPV6_SCOPE && has_omission(scope, start);
                Ok((key, VA::decode(reader)?, (!may_repeat).then_some(start)))
            });
            let entry =
                entry.map_err(|error| reader.state().abandon(error, len - index, entry_size))?;
            held.replace(entry).map_or(Ok(()), |before| add(before, index - 1))?;
        }
        held.map_or(Ok(()), |last| add(last, len - 1))
    })?;
    Ok(map)
}

pub(crate) fn ascending<K: Ord>(before: Option<&K>, key: &K, _: &Scope<'_>) -> Result<bool> {
    Ok(before < Some(key))
}
