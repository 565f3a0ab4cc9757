//! Where views differ from the file: old values that one still needs, and deferred commits.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, VecDeque};
use std::sync::{Arc, Weak};

use persy::ByteVec;

use super::file::Changes;
use crate::Result;
use crate::engine::{Span, new_identity};

/// About what a deferred change takes in memory, besides its key and value.
const CHANGE_OVERHEAD: usize = 256;

/// The identity of one state, which stays readable while a ticket for it exists.
pub(super) type Ticket = Arc<u64>;

/// `None` if the key is absent.
type Value = Option<ByteVec>;

pub(super) struct Overlay {
    slots: BTreeMap<ByteVec, Slot>,
    latest: Ticket,
    /// The earlier states that may still be read, oldest first.
    earlier: Vec<Weak<u64>>,
    /// For each old value in `slots`, oldest first: the state that ended it, and its key.
    expiries: VecDeque<(u64, ByteVec)>,
    deferred_keys: Vec<ByteVec>,
    deferred_bytes: usize,
}

#[derive(Default)]
struct Slot {
    /// Old values, oldest first, each with the first state that no longer has it.
    past: VecDeque<(u64, Value)>,
    /// The latest value, if the file does not have it yet.
    deferred: Option<Value>,
}

impl Slot {
    fn at(&self, state: u64) -> Option<&Value> {
        let ended = self.past.partition_point(|&(end, _)| end <= state);
        self.past.get(ended).map(|(_, value)| value).or(self.deferred.as_ref())
    }
}

impl Overlay {
    pub fn new() -> Self {
        Self {
            slots: BTreeMap::new(),
            latest: Arc::new(new_identity()),
            earlier: Vec::new(),
            expiries: VecDeque::new(),
            deferred_keys: Vec::new(),
            deferred_bytes: 0,
        }
    }

    pub fn latest(&self) -> Ticket {
        self.latest.clone()
    }

    /// The value of `key` in a state, unless the file is to be asked.
    pub fn get(&self, state: &Ticket, key: &ByteVec) -> Option<&Value> {
        self.slots.get(key)?.at(**state)
    }

    /// The keys in `span` for which the file is not to be asked, with their values in a state.
    pub fn range(
        &self,
        state: &Ticket,
        span: &Span,
    ) -> impl DoubleEndedIterator<Item = (&ByteVec, &Value)> {
        let slots = self.slots.range(ByteVec::from(&span.start[..])..ByteVec::from(&span.end[..]));
        slots.filter_map(|(key, slot)| Some((key, slot.at(**state)?)))
    }

    /// Begins a state in which `keys` will change, and keeps what earlier states need of them.
    pub fn advance<'a>(
        &mut self,
        keys: impl Iterator<Item = &'a ByteVec>,
        in_file: impl Fn(&ByteVec) -> Result<Value>,
    ) -> Result<()> {
        let next = new_identity();
        self.earlier.push(Arc::downgrade(&std::mem::replace(&mut self.latest, Arc::new(next))));
        let live = Vec::from_iter(self.earlier.iter().filter_map(Weak::upgrade));
        self.earlier = live.iter().map(Arc::downgrade).collect();

        let oldest = live.first().map_or(next, |state| **state);
        let expired = self.expiries.partition_point(|&(end, _)| end <= oldest);
        for (_, key) in self.expiries.drain(..expired) {
            trim(&mut self.slots, key, |slot| _ = slot.past.pop_front());
        }

        let Some(newest) = live.last() else { return Ok(()) };
        for key in keys {
            let slot = self.slots.get(key);
            // An old value that serves the newest live state has left none of them unserved.
            if slot.and_then(|slot| slot.past.back()).is_none_or(|&(end, _)| end <= **newest) {
                let deferred = slot.and_then(|slot| slot.deferred.clone());
                let value = deferred.map_or_else(|| in_file(key), Ok)?;
                // A value from the file would keep all of its page in memory.
                let value = value.as_deref().map(ByteVec::from);
                self.slots.entry(key.clone()).or_default().past.push_back((next, value));
                self.expiries.push_back((next, key.clone()));
            }
        }
        Ok(())
    }

    pub fn defer(&mut self, changes: Changes) {
        for (key, value) in changes {
            let value_len = value.as_deref().map_or(0, <[u8]>::len);
            self.deferred_bytes += CHANGE_OVERHEAD + key.len() + value_len;
            if self.slots.entry(key.clone()).or_default().deferred.replace(value).is_none() {
                self.deferred_keys.push(key);
            }
        }
    }

    pub fn deferred(&self) -> Changes {
        let change = |key: &ByteVec| Some((key.clone(), self.slots.get(key)?.deferred.clone()?));
        self.deferred_keys.iter().filter_map(change).collect()
    }

    /// The size of all changes that were deferred since the file last had them all.
    pub fn deferred_bytes(&self) -> usize {
        self.deferred_bytes
    }

    /// Forgets the deferred changes, which the file now has.
    pub fn clear_deferred(&mut self) {
        for key in self.deferred_keys.drain(..) {
            trim(&mut self.slots, key, |slot| slot.deferred = None);
        }
        self.deferred_bytes = 0;
    }
}

/// Takes something out of a slot, and removes the slot if that empties it.
fn trim(slots: &mut BTreeMap<ByteVec, Slot>, key: ByteVec, take: impl FnOnce(&mut Slot)) {
    if let Entry::Occupied(mut slot) = slots.entry(key) {
        take(slot.get_mut());
        if slot.get().past.is_empty() && slot.get().deferred.is_none() {
            slot.remove();
        }
    }
}
