//! The entries of one index.

use codec::key::Description;

use crate::catalog::IndexRecord;
use crate::engine::{Batch, Profile};
use crate::layout::write_pointer;
use crate::registry::{Indexer, TableCode};
use crate::shape::ShownKey;
use crate::{Error, ErrorKind, Result};

pub(super) struct EntryWriter {
    pub record: IndexRecord,
    prefix: Vec<u8>,
    indexer: Indexer,
    profile: Profile,
}

impl EntryWriter {
    pub fn new(record: IndexRecord, code: &TableCode, profile: Profile) -> Result<Self> {
        let Some(indexer) = code.indexer(&record.definition).cloned() else {
            let message = "this process has not declared the index, so a write would leave it \
                           behind; declare it or drop it";
            return Err(
                Error::new(ErrorKind::Undeclared, message).in_index(&record.definition.name)
            );
        };
        Ok(Self { prefix: record.space.prefix(), record, indexer, profile })
    }

    /// Follows the row with `key` from its `old` value to its `new` one. Either may be absent.
    ///
    /// The old value is `Some(None)` if it cannot be told from its envelope.
    pub fn update(
        &self,
        batch: &mut dyn Batch,
        (key_type, key): (&Description, &[u8]),
        old: Option<Option<&[u8]>>,
        new: Option<&[u8]>,
    ) -> Result<()> {
        let new = new.map_or(Ok(Vec::new()), |value| (self.indexer)(key, value))?;
        let old = match old.map(|value| (self.indexer)(key, value?).ok()) {
            None => Vec::new(),
            Some(Some(index_keys)) => index_keys,
            Some(None) => {
                self.remove_by_search(batch, key)?;
                Vec::new()
            }
        };
        for index_key in old.iter().filter(|&it| new.binary_search(it).is_err()) {
            self.remove(batch, index_key, key)?;
        }
        for index_key in new.iter().filter(|&it| old.binary_search(it).is_err()) {
            self.add(batch, index_key, (key_type, key))?;
        }
        Ok(())
    }

    fn add(
        &self,
        batch: &mut dyn Batch,
        index_key: &[u8],
        (key_type, key): (&Description, &[u8]),
    ) -> Result<()> {
        let (entry_key, pointer) =
            (self.record.entry_key(&self.prefix, index_key, key), write_pointer(key));
        self.profile.check_len("index entry's key", &entry_key)?;
        if !self.record.definition.is_unique {
            return batch.put(&entry_key, &pointer);
        }
        match batch.replace(&entry_key, &pointer)? {
            Some(other) if other.bytes != pointer => {
                let owner = ShownKey(key_type, other.bytes.get(1..).unwrap_or_default());
                let taken = ShownKey(&self.record.definition.key, index_key);
                let message = format!("the unique key {taken} belongs to the row with key {owner}");
                Err(Error::new(ErrorKind::Conflict, message))
            }
            _ => Ok(()),
        }
    }

    fn remove(&self, batch: &mut dyn Batch, index_key: &[u8], key: &[u8]) -> Result<()> {
        let entry_key = self.record.entry_key(&self.prefix, index_key, key);
        // Until a unique index is built, two rows may have the key, and the entry be the other's.
        if self.record.definition.is_unique
            && !self.record.is_built
            && batch.get(&entry_key)?.is_none_or(|entry| entry.bytes != write_pointer(key))
        {
            return Ok(());
        }
        batch.remove(&entry_key)
    }

    /// Lets a damaged row be replaced or deleted: it no longer tells which entries are its own.
    fn remove_by_search(&self, batch: &mut dyn Batch, key: &[u8]) -> Result<()> {
        let pointer = write_pointer(key);
        batch.base()?.for_each(self.record.space.span(), |entry_key, entry| {
            if entry.bytes == pointer { batch.remove(entry_key) } else { Ok(()) }
        })
    }
}
