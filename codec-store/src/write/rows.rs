//! The rows of one table, during one write.

use codec::key::Description;

use super::entries::EntryWriter;
use crate::catalog::TableRecord;
use crate::engine::{Batch, Direction, OwnedEntry, Page, Profile};
use crate::layout::{self, Space};
use crate::read::Source;
use crate::registry::{Adder, NextId, RowTypes, TableCode};
use crate::{Error, ErrorKind, Result, Revision};

/// What a write needs to find under its key.
#[derive(Clone, Copy)]
pub(crate) enum Expected<'a> {
    Anything,
    Nothing,
    /// A row with this revision, and with no field that these types would erase.
    Revision(Revision, &'a dyn RowTypes),
}

pub(crate) struct RowWriter {
    space: Space,
    key_type: Description,
    indexes: Vec<EntryWriter>,
    profile: Profile,
    /// What goes into the envelopes.
    revision: Revision,
    prefix_len: usize,
    /// The space's prefix, and then the key that was last asked for.
    stored_key: Vec<u8>,
    row: Vec<u8>,
    /// The greatest key that this write has put or generated.
    greatest: Option<Vec<u8>>,
    /// Whether `greatest` also covers all that came before this write.
    has_pushed: bool,
}

impl RowWriter {
    pub fn new(
        record: TableRecord,
        code: &TableCode,
        profile: Profile,
        revision: Revision,
    ) -> Result<Self> {
        let indexes = record.indexes.into_iter().map(|it| EntryWriter::new(it, code, profile));
        let prefix = record.space.prefix();
        Ok(Self {
            space: record.space,
            key_type: record.key,
            indexes: indexes.collect::<Result<_>>()?,
            profile,
            revision,
            prefix_len: prefix.len(),
            stored_key: prefix,
            row: Vec::new(),
            greatest: None,
            has_pushed: false,
        })
    }

    pub fn of(table: &Source, record: TableRecord, revision: Revision) -> Result<Self> {
        record.check(&table.definition)?;
        let code = table.store.registry.get(table.space);
        Self::new(record, &code, table.store.committer.profile, revision)
    }

    /// The engine's key for the row with `key`.
    pub fn locate(&mut self, key: &[u8]) -> Result<&[u8]> {
        self.stored_key.truncate(self.prefix_len);
        self.stored_key.extend_from_slice(key);
        self.profile.check_len("key", &self.stored_key)?;
        Ok(&self.stored_key)
    }

    fn get(&mut self, batch: &mut dyn Batch, key: &[u8]) -> Result<Option<OwnedEntry>> {
        batch.get(self.locate(key)?)
    }

    /// Returns whether there was a row. After an error the whole write must be given up.
    pub fn put(
        &mut self,
        batch: &mut dyn Batch,
        key: &[u8],
        value: &[u8],
        expected: Expected<'_>,
    ) -> Result<bool> {
        self.locate(key)?;
        layout::write_row(&mut self.row, self.revision, value);
        self.profile.check_len("row", &self.row)?;
        let old = batch.replace(&self.stored_key, &self.row)?;
        self.check(expected, old.as_ref())?;
        self.reindex(batch, key, old.as_ref(), Some(value))?;
        self.raise_greatest(key);
        Ok(old.is_some())
    }

    /// Returns whether there was a row, and the sum in decimal.
    pub fn increment(
        &mut self,
        batch: &mut dyn Batch,
        key: &[u8],
        amount: &[u8],
        add: &Adder,
    ) -> Result<(bool, String)> {
        let old = self.get(batch, key)?;
        let old = old.as_ref().map(|old| layout::read_row(old.as_entry())).transpose()?;
        let (value, sum) = add(old.map(|(_, value)| value), amount)?;
        Ok((self.put(batch, key, &value, Expected::Anything)?, sum))
    }

    /// Returns whether there was a row. If a `revision` is given, there must be one that has it.
    pub fn delete(
        &mut self,
        batch: &mut dyn Batch,
        key: &[u8],
        revision: Option<Revision>,
    ) -> Result<bool> {
        let old = self.get(batch, key)?;
        revision.map(|given| self.value_at(given, old.as_ref(), "delete")).transpose()?;
        let Some(old) = old else { return Ok(false) };
        batch.remove(&self.stored_key)?;
        self.reindex(batch, key, Some(&old), None)?;
        Ok(true)
    }

    /// Inserts `value` above every key in the table and every id pushed before, and returns its key.
    pub fn push(
        &mut self,
        batch: &mut dyn Batch,
        value: &[u8],
        next_id: NextId,
    ) -> Result<Vec<u8>> {
        let last_id_key = self.space.last_id_key();
        if !std::mem::replace(&mut self.has_pushed, true) {
            // Looking only above the last id matters on etcd, which reads all of a reversed range.
            let mut above = self.space.span();
            if let Some(entry) = batch.get(&last_id_key)? {
                let last_id = layout::after_version(&entry.bytes, "record of the last id")?;
                self.raise_greatest(last_id);
                above.pass(self.locate(last_id)?, Direction::Forward);
            }
            let mut page = Page::new(1);
            batch.base()?.turn(&mut page, &mut above, Direction::Backward)?;
            if let Some((key, _)) = page.get(0) {
                self.raise_greatest(&key[self.prefix_len..]);
            }
        }
        let id = next_id(self.greatest.as_deref())
            .map_err(|cause| Error::caused(ErrorKind::Invalid, "cannot generate an id", cause))?;
        batch.put(&last_id_key, &layout::write_pointer(&id))?;
        self.put(batch, &id, value, Expected::Nothing).map_err(|error| error.at_key(&id))?;
        Ok(id)
    }

    fn raise_greatest(&mut self, key: &[u8]) {
        if self.greatest.as_deref() < Some(key) {
            key.clone_into(self.greatest.get_or_insert_default());
        }
    }

    fn check(&self, expected: Expected<'_>, old: Option<&OwnedEntry>) -> Result<()> {
        match expected {
            Expected::Nothing if old.is_some() => {
                Err(Error::new(ErrorKind::Conflict, "the key exists"))
            }
            Expected::Revision(given, types)
                if types.has_unknown_fields(self.value_at(given, old, "update")?) =>
            {
                let message = "the row has fields of a later version, which an update would erase; \
                               give the type a field with `#[codec(other)]`, or overwrite the row";
                Err(Error::new(ErrorKind::Mismatch, message))
            }
            _ => Ok(()),
        }
    }

    /// The value of `row`, which must have the `given` revision.
    fn value_at<'a>(
        &self,
        given: Revision,
        row: Option<&'a OwnedEntry>,
        verb: &str,
    ) -> Result<&'a [u8]> {
        let message = match row.map(|row| layout::read_row(row.as_entry())).transpose()? {
            None => format!("there is no row to {verb}"),
            Some((found, _)) if found == self.revision => {
                format!("revision {} is stale: this transaction has changed the row", given.0)
            }
            Some((found, value)) if found == given => return Ok(value),
            Some((found, _)) => format!("revision {} is stale: the row has {}", given.0, found.0),
        };
        Err(Error::new(ErrorKind::Conflict, message))
    }

    fn reindex(
        &self,
        batch: &mut dyn Batch,
        key: &[u8],
        old: Option<&OwnedEntry>,
        new: Option<&[u8]>,
    ) -> Result<()> {
        self.indexes.iter().try_for_each(|index| {
            let old = old.map(|old| layout::read_row(old.as_entry()).ok().map(|(_, value)| value));
            let name = &index.record.definition.name;
            index
                .update(batch, (&self.key_type, key), old, new)
                .map_err(|error| error.in_index(name))
        })
    }
}
