//! Lists, sets and maps.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use super::{Decoder, rest};
use crate::error::Segment;
use crate::impls::entries::out_of_order;
use crate::io::{Tracer, bytes_left};
use crate::limits::Unit;
use crate::schema::Order;
use crate::schema::encode::Encoder;
use crate::schema::json::{Cursor, SortKey, sort_key};
use crate::schema::plan::number::Number;
use crate::schema::plan::op::{Extent, Id, List};
use crate::schema::trail::{Index, repeated_key};
use crate::{Error, ErrorKind, Reader, Result};

/// What the keys so far demand of the next.
#[derive(Default)]
struct Keys {
    last: Option<SortKey>,
    seen: BTreeSet<Vec<u8>>,
}

/// What a key in `Keys::seen` costs besides its own bytes.
const KEY_COST: usize = 64;

impl Decoder<'_> {
    pub(super) fn list<'de, R: Reader<'de>>(&mut self, list: &List, reader: &mut R) -> Result<()> {
        let first = reader.position();
        let count = self.stated_len(&list.extent, reader)?;
        let start = reader.position();
        let end = match (count, bytes_left(reader)) {
            (Some(count), _) => list.bounds.check(count, Unit::Elements, first).map(|()| 0)?,
            (None, Some(left)) => start + left,
            (None, None) => {
                let bytes = rest(reader)?;
                return self.held(&bytes, start, reader, |this, reader| this.list(list, reader));
            }
        };
        let is_nested = !matches!(list.extent, Extent::Fixed(_))
            && count.map_or(start < end, |count| count > 0);
        let (depth, mut keys, mut index) =
            (self.trail.take_levels(is_nested.into())?, Keys::default(), 0);
        self.json.push(if list.is_object { b'{' } else { b'[' });
        while count.map_or(reader.position() < end, |count| index < count) {
            let before = reader.position();
            self.element(index, reader, |this, reader| {
                match list.is_unique || list.order != Order::Kept {
                    true => this.entry(list, &mut keys, reader),
                    false => this.value(list.of, reader),
                }
            })?;
            index += 1;
            if count.is_none() && reader.position() == before {
                let message = "the element has no bytes, so the list would never end";
                return Err(Error::new(ErrorKind::InvalidLength, message).at(before));
            }
        }
        self.json.push(if list.is_object { b'}' } else { b']' });
        self.trail.ascend(depth);
        self.trail.length = index;
        list.bounds.check(index, Unit::Elements, start)?;
        self.padding(start, list.align, reader)
    }

    #[inline]
    fn element<'de, R: Reader<'de>>(
        &mut self,
        index: usize,
        reader: &mut R,
        read: impl FnOnce(&mut Self, &mut R) -> Result<()>,
    ) -> Result<()> {
        self.json.extend((index > 0).then_some(b','));
        self.recorder.inspect(|recorder| recorder.enter(Segment::Index(index), reader.position()));
        if let Err(error) = read(self, reader).and_then(|()| self.pay(0, reader)) {
            return Err(self.trail.passed(error, Index(index)));
        }
        self.recorder.inspect(|recorder| recorder.leave(reader.position()));
        Ok(())
    }

    /// An element of a set or a heap, or a key and its value.
    fn entry<'de, R: Reader<'de>>(
        &mut self,
        list: &List,
        keys: &mut Keys,
        reader: &mut R,
    ) -> Result<()> {
        let is_pair = list.value.is_some() && !list.is_object;
        self.json.extend(is_pair.then_some(b'['));
        let (start, shown) = (reader.position(), self.json.len());
        self.value(list.of, reader)?;
        self.admit(list, shown, keys, reader).map_err(|error| error.at(start))?;
        let Some(value) = list.value else { return Ok(()) };
        if list.is_object && self.json[shown] != b'"' {
            self.json.insert(shown, b'"');
            self.json.push(b'"');
        }
        self.json.push(if is_pair { b',' } else { b':' });
        self.value(value, reader)?;
        self.json.extend(is_pair.then_some(b']'));
        Ok(())
    }

    /// Checks the key whose JSON starts at `shown` against those before it.
    fn admit<'de, R: Reader<'de>>(
        &self,
        list: &List,
        shown: usize,
        keys: &mut Keys,
        reader: &mut R,
    ) -> Result<()> {
        let json = self.json_from(shown);
        let key = Some(match list.order {
            Order::Ascending if !self.settings.lenient_order => {
                sort_key(self.plan, list.of, &mut Cursor::new(json))?
            }
            Order::ByBytes if !self.settings.lenient_order => {
                SortKey::Bytes(Encoder::new(self.plan, self.settings, json).whole(list.of, "")?)
            }
            _ if !list.is_unique => return Ok(()),
            _ => {
                reader.charge(json.len() + KEY_COST)?;
                return if keys.seen.insert(json.into()) { Ok(()) } else { Err(repeated_key()) };
            }
        });
        let last = core::mem::replace(&mut keys.last, key);
        if last < keys.last || (last == keys.last && !list.is_unique) {
            Ok(())
        } else {
            Err(out_of_order())
        }
    }

    pub(super) fn linked<'de, R: Reader<'de>>(
        &mut self,
        flag: Number,
        (node, after): (Id, Option<Id>),
        is_non_empty: bool,
        reader: &mut R,
    ) -> Result<()> {
        let mut has_more = is_non_empty || self.is_some(flag, reader)?;
        let depth = self.trail.take_levels(has_more.into())?;
        self.json.push(b'[');
        let (start, mut ends) = (self.json.len(), Vec::new());
        for index in 0.. {
            if !has_more {
                break;
            }
            self.element(index, reader, |this, reader| this.value(node, reader))?;
            if after.is_some() {
                reader
                    .charge(4 * size_of::<usize>())
                    .map(|()| ends.push(self.json.len() - start))?;
            }
            has_more = self.is_some(flag, reader)?;
        }
        if let Some(after) = after {
            self.second_halves(after, start, &ends, reader)?;
        }
        self.json.push(b']');
        self.trail.ascend(depth);
        Ok(())
    }

    /// Reads what follows each node's link, and pairs it with the node's JSON, which starts at
    /// `start` or after a comma, and goes up to one of `ends`.
    fn second_halves<'de, R: Reader<'de>>(
        &mut self,
        after: Id,
        start: usize,
        ends: &[usize],
        reader: &mut R,
    ) -> Result<()> {
        let mut seconds = Vec::new();
        for index in (0..ends.len()).rev() {
            let first = self.json.len() + usize::from(index > 0) - start;
            self.element(index, reader, |this, reader| this.value(after, reader))?;
            seconds.push(first..self.json.len() - start);
        }
        let (halves, mut next) = (self.json.split_off(start), 0);
        for (&end, second) in ends.iter().zip(seconds.into_iter().rev()) {
            self.json.extend((next > 0).then_some(b','));
            for piece in [&b"["[..], &halves[next..end], b",", &halves[second], b"]"] {
                self.json.extend_from_slice(piece);
            }
            next = end + 1;
        }
        Ok(())
    }
}
