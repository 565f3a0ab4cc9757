//! Lists, sets and maps.

use alloc::vec::Vec;
use core::ops::Range;

use super::Encoder;
use crate::limits::Unit;
use crate::schema::Order;
use crate::schema::json::{Items, SortKey, sort_key};
use crate::schema::plan::number::Number;
use crate::schema::plan::op::{Extent, Id, List};
use crate::schema::trail::{Index, repeated_key};
use crate::{Error, ErrorKind, Result};

/// An element that may have to be sorted.
struct Entry {
    key: SortKey,
    index: usize,
    bytes: Range<usize>,
    /// Where its JSON starts.
    place: usize,
}

impl Encoder<'_, '_> {
    pub(super) fn list(&mut self, list: &List) -> Result<()> {
        let (start, place) = (self.open(&list.extent), self.json.position);
        let mut items = if list.is_object {
            Items::object(&mut self.json)
        } else {
            Items::array(&mut self.json)
        }?;
        let (mut has_more, mut count, mut entries) = (items.next(&mut self.json)?, 0, Vec::new());
        let depth = self
            .trail
            .take_levels((has_more && !matches!(list.extent, Extent::Fixed(_))).into())?;
        while has_more {
            let before = self.bytes.len();
            self.part(Index(count), |this| match list.is_unique || list.order != Order::Kept {
                true => this.entry(list, count).map(|entry| entries.push(entry)),
                false => this.value(list.of),
            })?;
            if matches!(list.extent, Extent::Fill) && self.bytes.len() == before {
                let message = "the elements have no bytes, so their number would be lost";
                return Err(Error::new(ErrorKind::InvalidLength, message));
            }
            (has_more, count) = (items.next(&mut self.json)?, count + 1);
        }
        self.trail.ascend(depth);
        self.trail.length = count;
        list.bounds.check(count, Unit::Elements, place)?;
        self.sort(list, start, entries)?;
        self.close(&list.extent, start, count, list.align)
    }

    /// An element of a set or a heap, or a key and its value.
    fn entry(&mut self, list: &List, index: usize) -> Result<Entry> {
        let mut pair = (list.value.is_some() && !list.is_object)
            .then(|| Items::array(&mut self.json))
            .transpose()?;
        pair.as_mut().map_or(Ok(()), |pair| pair.require(&mut self.json))?;
        if list.is_object && self.json.peek() != Some(b'"') {
            return Err(self.json.unexpected("a key"));
        }
        self.json.peek();
        let (start, mut key) = (self.bytes.len(), self.json);
        self.value(list.of)?;
        let place = key.position;
        let key = match list.order {
            Order::Ascending => sort_key(self.plan, list.of, &mut key)?,
            _ => SortKey::Bytes(self.bytes[start..].into()),
        };
        if let Some(value) = list.value {
            self.json.expect(if list.is_object { ":" } else { "," })?;
            self.value(value)?;
        }
        pair.map_or(Ok(()), |mut pair| pair.finish(&mut self.json))?;
        Ok(Entry { key, index, bytes: start..self.bytes.len(), place })
    }

    /// Refuses a repeated key, and puts the entries from `start` on in the order of the format.
    fn sort(&mut self, list: &List, start: usize, mut entries: Vec<Entry>) -> Result<()> {
        entries.sort_by(|one, other| one.key.cmp(&other.key));
        if let Some([_, again]) =
            entries.array_windows().find(|[one, next]| list.is_unique && one.key == next.key)
        {
            return Err(self.trail.passed(repeated_key().at(again.place), Index(again.index)));
        }
        if matches!(list.order, Order::Ascending | Order::ByBytes)
            && !entries.is_sorted_by_key(|entry| entry.index)
        {
            let unsorted = self.bytes.split_off(start);
            for Entry { bytes, .. } in entries {
                self.bytes.extend(&unsorted[bytes.start - start..bytes.end - start]);
            }
        }
        Ok(())
    }

    pub(super) fn linked(
        &mut self,
        flag: Number,
        (node, after): (Id, Option<Id>),
        is_non_empty: bool,
    ) -> Result<()> {
        let mut items = Items::array(&mut self.json)?;
        let (mut has_more, mut count, mut seconds) = (items.next(&mut self.json)?, 0, Vec::new());
        match is_non_empty {
            true if !has_more => {
                return Err(Error::new(ErrorKind::InvalidLength, "this list cannot be empty"));
            }
            true => {}
            false => flag.write(has_more.into(), &mut self.bytes)?,
        }
        let depth = self.trail.take_levels(has_more.into())?;
        while has_more {
            self.part(Index(count), |this| match after {
                None => this.value(node),
                Some(_) => this.first_half(node).map(|place| seconds.push(place)),
            })?;
            (has_more, count) = (items.next(&mut self.json)?, count + 1);
            flag.write(has_more.into(), &mut self.bytes)?;
        }
        if let Some(after) = after {
            let end = self.json.position;
            for (index, place) in seconds.into_iter().enumerate().rev() {
                self.json.position = place;
                self.part(Index(index), |this| this.value(after))?;
            }
            self.json.position = end;
        }
        self.trail.ascend(depth);
        Ok(())
    }

    /// Writes the first of a pair, and returns where the JSON of the second starts.
    fn first_half(&mut self, node: Id) -> Result<usize> {
        self.json.expect("[")?;
        self.value(node)?;
        self.json.expect(",")?;
        let place = self.json.position;
        self.json.skip()?;
        self.json.expect("]").map(|()| place)
    }
}
