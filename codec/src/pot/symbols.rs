//! The tables that give names their ids.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Names that a writer and a reader keep from one document to the next, so that each is sent once.
///
/// Both sides must start from equal tables, and documents must be read in the order written. A
/// table is itself saved as a sequence of strings. A reader's table counts towards the `max_alloc`
/// of every document, so a peer cannot grow it without bound.
///
/// ```
/// use codec::pot::{Config, Symbols};
///
/// let mut sender = Symbols::from_iter(["start", "end"]);
/// let mut receiver = sender.clone();
///
/// let bytes = Config::new().to_vec_with(&(1u8..2), &mut sender)?;
/// assert_eq!(bytes, b"Pot\0\xa2\xc1\x40\x01\xc3\x40\x02");
/// assert_eq!(Config::new().from_slice_with(&bytes, &mut receiver), Ok(1u8..2));
/// # Ok::<(), codec::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Symbols {
    names: Vec<Box<str>>,
    /// The first id of each name. A peer may have defined one twice.
    ids: BTreeMap<Box<str>, usize>,
    cost: usize,
}

impl Symbols {
    /// An empty table.
    pub const fn new() -> Self {
        Self { names: Vec::new(), ids: BTreeMap::new(), cost: 0 }
    }

    /// Adds `name` unless it is there, and returns whether it is new.
    pub fn insert(&mut self, name: &str) -> bool {
        let is_new = self.id(name).is_none();
        if is_new {
            self.push(name);
        }
        is_new
    }

    /// The names, in the order of their ids.
    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.names.iter().map(|name| &**name)
    }

    /// How many ids have been given.
    pub fn len(&self) -> usize {
        self.names.len()
    }

    /// Whether there are no names.
    pub fn is_empty(&self) -> bool {
        self.names.is_empty()
    }

    /// An upper estimate of the memory that `name` takes in a table.
    pub(super) fn cost_of(name: &str) -> usize {
        2 * name.len() + 96
    }

    pub(super) fn cost(&self) -> usize {
        self.cost
    }

    #[inline]
    pub(super) fn name(&self, id: usize) -> Option<&str> {
        self.names.get(id).map(|name| &**name)
    }

    pub(super) fn id(&self, name: &str) -> Option<usize> {
        self.ids.get(name).copied()
    }

    pub(super) fn push(&mut self, name: &str) {
        self.ids.entry(name.into()).or_insert(self.names.len());
        self.names.push(name.into());
        self.cost += Self::cost_of(name);
    }

    /// Takes back what a failed write has added.
    pub(super) fn truncate(&mut self, len: usize) {
        for name in self.names.drain(len..) {
            self.ids.remove(&name);
            self.cost -= Self::cost_of(&name);
        }
    }
}

impl<S: AsRef<str>> FromIterator<S> for Symbols {
    fn from_iter<I: IntoIterator<Item = S>>(names: I) -> Self {
        let mut symbols = Self::new();
        for name in names {
            symbols.insert(name.as_ref());
        }
        symbols
    }
}

impl Serialize for Symbols {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.names())
    }
}

impl<'de> Deserialize<'de> for Symbols {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut symbols = Self::new();
        Vec::<String>::deserialize(deserializer)?.iter().for_each(|name| symbols.push(name));
        Ok(symbols)
    }
}

/// The names that one document has written, in a hash table that is at most a quarter full.
///
/// They are the program's own, so a weak hash will do, and most are found by their address.
#[derive(Default)]
pub(super) struct Written {
    slots: Vec<Option<(&'static str, usize)>>,
    len: usize,
}

impl Written {
    /// The slot that has `name`, or the free one where it belongs. There must be slots.
    #[inline(always)]
    fn probe(&self, name: &str) -> usize {
        let bytes = name.as_bytes();
        let ends = match (bytes.first_chunk(), bytes.last_chunk()) {
            (Some(&first), Some(&last)) => {
                u64::from(u32::from_le_bytes(first)) << 24 ^ u64::from(u32::from_le_bytes(last))
            }
            _ => bytes.iter().fold(0, |ends, &byte| ends << 8 | u64::from(byte)),
        };
        let hash = (ends ^ (bytes.len() as u64) << 56).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mask = self.slots.len() - 1;
        let mut index = (hash >> mask.leading_zeros().saturating_add(64 - usize::BITS)) as usize;
        while let Some((known, _)) = self.slots[index]
            && !core::ptr::eq(known, name)
            && known != name
        {
            index = (index + 1) & mask;
        }
        index
    }

    #[inline(always)]
    pub(super) fn id(&self, name: &str) -> Option<usize> {
        if self.slots.is_empty() { None } else { self.slots[self.probe(name)].map(|(_, id)| id) }
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn insert(&mut self, name: &'static str, id: usize) {
        self.len += 1;
        if self.len * 4 > self.slots.len() {
            let larger = alloc::vec![None; (self.slots.len() * 4).max(32)];
            for entry in core::mem::replace(&mut self.slots, larger).into_iter().flatten() {
                let index = self.probe(entry.0);
                self.slots[index] = Some(entry);
            }
        }
        let index = self.probe(name);
        self.slots[index] = Some((name, id));
    }
}
