//! Ranges from typed keys and their fields.
//!
//! Each bound is an edge of a [`Group`]: the keys that share some leading bits.

use alloc::vec::Vec;
use core::ops::Bound::{self, Excluded, Included, Unbounded};

use super::{AnyRange, KeyRange, Prefix, PrefixRange, TextPrefix, after_prefix};
use crate::io::{Buffer, write_to_vec};
use crate::key::entry::scope;
use crate::key::{KeyCodec, Lookup, encode_as};
use crate::{Key, Result};

impl KeyRange {
    /// The keys of type `K` that sort within `range`, whose bounds [stand for](Lookup) whole keys.
    ///
    /// An open end stops at the edge of `K`'s [family](Key::FAMILY).
    pub fn of<K: Key + ?Sized>(range: impl AnyRange<Item: Lookup<K>>) -> Result<Self> {
        let whole = |key| Ok(Group { bits: encode_as::<K>(key)?, spare: 0 });
        let family = Group::family(family_of::<K>());
        Self::between([range.start_bound(), range.end_bound()], whole, &family)
    }

    /// The keys of type `K` whose leading fields are `fields`, such as `&(tenant,)`.
    pub fn prefix<K: Key + ?Sized>(fields: &impl Prefix<K>) -> Result<Self> {
        Group::payload::<K>(0, |writer| fields.write_fields(writer)).map(Group::into_range)
    }

    /// The keys of type `K` with fixed leading fields, and the next in a range: `&(tenant, 10..20)`.
    ///
    /// The range is of the field's values, least first, even if the field is `desc`.
    pub fn prefix_range<K: Key + ?Sized>(fields: &impl PrefixRange<K>) -> Result<Self> {
        fn build<K: Key + ?Sized, P: PrefixRange<K>>(fields: &P) -> Result<KeyRange> {
            let group = |last| Group::payload::<K>(0, |writer| fields.write_fields(last, writer));
            let mut bounds = fields.bounds();
            if P::IS_DESCENDING {
                bounds.reverse();
            }
            KeyRange::between(bounds, |last| group(Some(last)), &group(None)?)
        }
        build(fields)
    }

    /// The keys of type `K` with fixed leading fields, and text in the next that starts as given:
    /// `&(tenant, "ab")`.
    pub fn starts_with<K: Key + ?Sized>(fields: &(impl TextPrefix<K> + ?Sized)) -> Result<Self> {
        Group::payload::<K>(1, |writer| fields.write_fields(writer)).map(Group::into_range)
    }

    /// From the group of one bound to that of the other. Open ends reach to the edges of `outer`.
    fn between<T>(
        [start, end]: [Bound<T>; 2],
        group: impl Fn(T) -> Result<Group>,
        outer: &Group,
    ) -> Result<Self> {
        let start = match start {
            Included(start) => Some(group(start)?.bits),
            Excluded(start) => group(start)?.after(),
            Unbounded => Some(outer.bits.clone()),
        };
        let end = match end {
            Included(end) => group(end)?.after(),
            Excluded(end) => Some(group(end)?.bits),
            Unbounded => outer.clone().after(),
        };
        Ok(start.map_or_else(Self::empty, |start| Self::half_open(start, end)))
    }

    fn half_open(start: Vec<u8>, end: Option<Vec<u8>>) -> Self {
        let start = if start.is_empty() { Unbounded } else { Included(start) };
        Self::new(start, end.map_or(Unbounded, Excluded))
    }
}

/// Every key of the family, of any length.
impl From<KeyCodec> for KeyRange {
    fn from(family: KeyCodec) -> Self {
        Group::family(family).into_range()
    }
}

fn family_of<K: Key + ?Sized>() -> KeyCodec {
    K::FAMILY.unwrap_or(KeyCodec::ALL)
}

/// The keys that start with some bits.
#[derive(Clone)]
struct Group {
    /// Padded with zeros, which makes it a lower bound of the group.
    bits: Vec<u8>,
    /// The bits of the last byte that are padding.
    spare: u8,
}

impl Group {
    fn family(family: KeyCodec) -> Self {
        Self { bits: family.bound(family.min_key_len(), 0), spare: family.padding_mask() }
    }

    /// The keys of type `K` whose payload starts with what `write` writes, less its last `unwanted` bytes.
    fn payload<K: Key + ?Sized>(
        unwanted: usize,
        write: impl FnOnce(&mut Buffer<'_, true>) -> Result<()>,
    ) -> Result<Self> {
        let (family, mut bits) = (family_of::<K>(), Vec::new());
        write_to_vec(&mut bits, scope(), |writer| family.write_key(writer, write))?;
        bits.truncate(bits.len().saturating_sub(unwanted));
        let spare = family.padding_mask();
        if let Some(last) = bits.last_mut() {
            *last &= !spare;
        }
        Ok(Self { bits, spare })
    }

    /// The least bytes above the group, if there are any.
    fn after(mut self) -> Option<Vec<u8>> {
        *self.bits.last_mut()? |= self.spare;
        after_prefix(self.bits)
    }

    fn into_range(self) -> KeyRange {
        KeyRange::half_open(self.bits.clone(), self.after())
    }
}
