//! Reading a span of keys a bounded piece at a time.

use std::ops::Range;

use codec::key::KeyRange;

use super::Entry;
use crate::{Error, ErrorKind, Result, Revision};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Forward,
    Backward,
}

/// The keys from `start` to just before `end`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Span {
    pub start: Vec<u8>,
    pub end: Vec<u8>,
}

impl Span {
    /// The keys that are `prefix`, which does not start with `ff`, and then a key of `range`.
    pub fn under(prefix: &[u8], range: KeyRange) -> Self {
        let (start, end) = range.with_prefix(prefix).into_half_open();
        Self { start, end: end.expect("some key follows all that have the prefix") }
    }

    pub fn is_empty(&self) -> bool {
        self.start >= self.end
    }

    pub fn contains(&self, key: &[u8]) -> bool {
        (&self.start[..]..&self.end[..]).contains(&key)
    }

    /// Refuses a key that an engine gave for this span but that lies outside. To go on from it
    /// might never end.
    pub fn check(&self, key: &[u8]) -> Result<()> {
        let message = "the engine returned keys out of order, so its file is damaged";
        if self.contains(key) { Ok(()) } else { Err(Error::new(ErrorKind::Damaged, message)) }
    }

    /// Gives up `key`, and all that a walk in `direction` meets before it.
    pub fn pass(&mut self, key: &[u8], direction: Direction) {
        match direction {
            Direction::Forward => self.start = [key, &[0]].concat(),
            Direction::Backward => key.clone_into(&mut self.end),
        }
    }
}

/// Copies of some entries, in one buffer.
pub(crate) struct Page {
    bytes: Vec<u8>,
    slots: Vec<Slot>,
    limit: usize,
    room: Room,
    has_values: bool,
}

/// A page that has reached either of these takes no more.
#[derive(Clone, Copy)]
pub(crate) struct Room {
    pub entries: usize,
    pub bytes: usize,
}

impl Room {
    pub const FOR_READING: Self = Self { entries: Page::MAX_ENTRIES, bytes: 256 << 10 };
    /// Enough to make the wait for the disk a small part of a commit.
    pub const FOR_A_FILE: Self = Self { entries: 1 << 16, bytes: 4 << 20 };
}

struct Slot {
    key_start: usize,
    value_start: usize,
    end: usize,
    native_revision: Revision,
}

impl Page {
    pub const MAX_ENTRIES: usize = 1024;

    /// A page that takes `limit` entries at first.
    pub fn new(limit: usize) -> Self {
        Self { limit, ..Self::with_room(Room::FOR_READING) }
    }

    pub fn with_room(room: Room) -> Self {
        Self { bytes: Vec::new(), slots: Vec::new(), limit: room.entries, room, has_values: true }
    }

    /// From now on it takes only keys, and gives each an empty value.
    pub fn skip_values(&mut self) {
        self.has_values = false;
    }

    #[cfg(feature = "etcd")]
    pub fn has_values(&self) -> bool {
        self.has_values
    }

    /// The most entries that it takes.
    pub fn limit(&self) -> usize {
        self.limit
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.slots.len()
    }

    #[inline]
    pub fn is_full(&self) -> bool {
        self.slots.len() >= self.limit || self.bytes.len() >= self.room.bytes
    }

    #[inline]
    pub fn push(&mut self, key: &[u8], Entry { bytes, native_revision }: Entry<'_>) {
        let key_start = self.bytes.len();
        let value_start = key_start + key.len();
        self.bytes.extend_from_slice(key);
        self.bytes.extend_from_slice(if self.has_values { bytes } else { &[] });
        self.slots.push(Slot { key_start, value_start, end: self.bytes.len(), native_revision });
    }

    #[inline]
    pub fn get(&self, position: usize) -> Option<(&[u8], Entry<'_>)> {
        let &Slot { key_start, value_start, end, native_revision } = self.slots.get(position)?;
        let (key, bytes) = self.bytes[key_start..end].split_at(value_start - key_start);
        Some((key, Entry { bytes, native_revision }))
    }

    pub fn last_key(&self) -> Option<&[u8]> {
        self.slots.last().map(|slot| &self.bytes[slot.key_start..slot.value_start])
    }

    pub fn pop(&mut self) {
        if let Some(slot) = self.slots.pop() {
            self.bytes.truncate(slot.key_start);
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (&[u8], Entry<'_>)> {
        self.entries(0..self.len())
    }

    pub fn entries(&self, part: Range<usize>) -> impl Iterator<Item = (&[u8], Entry<'_>)> + Clone {
        part.map_while(|position| self.get(position))
    }

    pub fn clear(&mut self) {
        self.bytes.clear();
        self.slots.clear();
    }

    /// Empties it for the next entries of a walk.
    ///
    /// Pages grow as a walk goes on, so that one which stops early has read little, and they
    /// shrink if entries are large, so that a server sends few that there is no room for.
    pub fn renew(&mut self) {
        if let Some(mean_len) = self.bytes.len().checked_div(self.len()) {
            let fitting = self.room.bytes / mean_len.max(1) + 1;
            self.limit = (self.limit() * 4).min(fitting).min(self.room.entries);
        }
        self.clear();
    }
}
