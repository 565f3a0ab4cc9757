//! Rewriting a table under new types.
//!
//! The table's record is marked first, which stops its writers. The new rows then go to a space of
//! their own, in many commits, each of which checks the mark. One last commit swaps the two.

use std::sync::Arc;

use codec::format::Compact;
use codec::key::{self, OwnedKey};
use codec::{Codec, DecodeOwned, Encode};

use crate::catalog::{self, Definition, IndexRecord, TableRecord};
use crate::claim::{self, Claim};
use crate::commit::Weight;
use crate::engine::{Batch, Direction, Entry, Page};
use crate::format::ReadBack;
use crate::layout::{self, Space, table_key};
use crate::read::{Source, decode_row};
use crate::shape::{self, Fit, ShownKey};
use crate::table::check_key;
use crate::write::in_steps;
use crate::{Error, ErrorKind, Result, Store, Table, ValueFormat};

impl Store {
    /// Rewrites every row of the table `name` as `convert` gives it, and returns the new table.
    /// The old and the new values are in the format [`Compact`].
    ///
    /// Readers see all of the old table until they see all of the new, also after a kill. Then the
    /// old handles are [`NotFound`](ErrorKind::NotFound). Meanwhile writes to the table are
    /// [`Busy`](ErrorKind::Busy). If two rows get one key it is a [`Conflict`](ErrorKind::Conflict),
    /// and as after any error nothing has changed.
    ///
    /// Indexes are built anew when they are next declared, which they must be before a write.
    ///
    /// ```
    /// use codec_store::{Store, Table};
    ///
    /// let store = Store::in_memory()?;
    /// store.table::<u32, u16>("prices")?.insert(&7, &5)?;
    ///
    /// let cents = store.migrate("prices", |id: u32, price: u16| (u64::from(id), u32::from(price) * 100))?;
    /// assert_eq!(cents.get(&7)?, Some(500));
    /// # Ok::<(), codec_store::Error>(())
    /// ```
    pub fn migrate<K, V, NewK, NewV>(
        &self,
        name: &str,
        mut convert: impl FnMut(K, V) -> (NewK, NewV),
    ) -> Result<Table<NewK, NewV>>
    where
        K: OwnedKey,
        V: Encode + DecodeOwned + 'static,
        NewK: OwnedKey,
        NewV: Encode + DecodeOwned + 'static,
    {
        if !self.has_table(name)? {
            return Err(catalog::no_table(name));
        }
        let format = Codec::<Compact>::new();
        self.migrate_with(&self.table(name)?, name, format, |key, value| Ok(convert(key, value)))
    }

    /// Like [`migrate`](Self::migrate), from any format to any, with a `convert` that may fail.
    ///
    /// The table takes `name` in the same commit. Give it a new one where a program migrates as it
    /// starts: the type of the values is not stored, so only the name tells that it was done.
    ///
    /// The old table's schemas go with its rows. With a `Checked` format, that commit records the new.
    pub fn migrate_with<K: OwnedKey, V: 'static, NewK: OwnedKey, NewV: 'static>(
        &self,
        table: &Table<K, V>,
        name: &str,
        format: impl ValueFormat<NewV>,
        mut convert: impl FnMut(K, V) -> codec::Result<(NewK, NewV)>,
    ) -> Result<Table<NewK, NewV>> {
        let (old, format) = (&*table.source, Arc::new(ReadBack::new(format)));
        if !Arc::ptr_eq(&old.store, &self.0) {
            return Err(old.place(Error::new(ErrorKind::Invalid, "the table is of another store")));
        }
        let new = Definition::new::<NewK>(name, format.name())?;
        #[cfg(feature = "schema")]
        let schema = format
            .schema()
            .map(|it| crate::checked::note(&it, &self.0.committer.profile))
            .transpose()?;
        #[cfg(not(feature = "schema"))]
        let schema = None;
        let mut convert = |key: &[u8], row: Entry<'_>, new: &mut Converted| {
            let key = key::decode(key).map_err(|cause| Error::damaged("key", cause))?;
            let (key, value) = convert(key, decode_row(&*table.format, row)?.0)
                .map_err(|cause| Error::caused(ErrorKind::Invalid, "cannot convert it", cause))?;
            key::append(&key, &mut new.key).map_err(Error::bad_key)?;
            check_key::<NewK>(&new.key)?;
            format.append(&value, &mut new.value).map_err(Error::bad_value)
        };
        let space = run(old, &new, schema, &mut convert).map_err(|error| old.place(error))?;
        Ok(Table::new(&self.0, new, space, format))
    }
}

#[derive(Default)]
struct Converted {
    key: Vec<u8>,
    value: Vec<u8>,
}

type Convert<'a> = &'a mut dyn FnMut(&[u8], Entry<'_>, &mut Converted) -> Result<()>;

/// `schema` is the note that the new table starts with, if it is checked.
fn run(
    old: &Source,
    new: &Definition,
    schema: Option<Vec<u8>>,
    convert: Convert<'_>,
) -> Result<Space> {
    let migration = Migration::begin(old, new).map_err(Error::outcome_known)?;
    migration.fill(convert).map_err(Error::outcome_known)?;
    migration.swap(schema.as_deref()).map(|()| migration.space)
}

struct Migration<'a> {
    old: &'a Source,
    new: &'a Definition,
    /// That of the new rows.
    space: Space,
}

impl<'a> Migration<'a> {
    fn begin(old: &'a Source, new: &'a Definition) -> Result<Self> {
        let (committer, name) = (&old.store.committer, old.name());
        committer.profile.check_len("name", &table_key(&new.name))?;
        let work = |batch: &mut dyn Batch, _| {
            let mut table = old.load_as_it_is(batch)?;
            check_name(batch, old, new)?;
            let space = catalog::new_space(batch)?;
            // An earlier one may have been killed, which only time would tell. If not, it fails.
            if let Some(earlier) = table.migration.replace(space) {
                Claim::dead(earlier, name).save(batch)?;
            }
            Claim::live(space, name, &committer.profile).save(batch)?;
            table.save(batch, name).map(|()| space)
        };
        let migration = Self { old, new, space: committer.write(Weight::Urgent, work)?.0 };
        claim::sweep(committer, |_| false).map(|()| migration)
    }

    /// The table's record, if it still has this migration's mark.
    fn load(&self, batch: &mut dyn Batch) -> Result<TableRecord> {
        let message = "another migration took over, or this one stalled and a writer ended it";
        let table = Some(self.old.load_as_it_is(batch)?);
        table
            .filter(|table| table.migration == Some(self.space))
            .ok_or_else(|| Error::new(ErrorKind::Busy, message))
    }

    fn fill(&self, convert: Convert<'_>) -> Result<()> {
        let (committer, prefix) = (&self.old.store.committer, self.space.prefix());
        let profile = &committer.profile;
        let (mut span, mut old_rows) = (self.old.space.span(), Page::with_room(profile.bulk));
        let (mut new_rows, mut new) = (Page::with_room(profile.bulk), Converted::default());
        while !span.is_empty() {
            // Nobody writes the table, so no snapshot is needed, which would keep all old data.
            committer.view()?.turn(&mut old_rows, &mut span, Direction::Forward)?;
            let mut first = 0;
            for (place, (key, row)) in old_rows.iter().enumerate() {
                let key = self.old.row_key(key);
                new.key.clear();
                new.value.clear();
                convert(key, row, &mut new).map_err(|error| error.at_key(key))?;
                new.key.splice(..0, prefix.iter().copied());
                new_rows.push(&new.key, Entry::plain(&new.value));
                if new_rows.is_full() || place + 1 == old_rows.len() {
                    in_steps(new_rows.len(), profile.max_keys - 1, |part| {
                        let old_keys = old_rows.entries(first + part.start..first + part.end);
                        let old_keys = old_keys.map(|(key, _)| self.old.row_key(key));
                        self.write(new_rows.entries(part).zip(old_keys))
                    })?;
                    new_rows.clear();
                    first = place + 1;
                }
            }
        }
        Ok(())
    }

    /// Stores new rows, each of which comes with the key that it had.
    fn write<'r>(
        &self,
        rows: impl Iterator<Item = ((&'r [u8], Entry<'r>), &'r [u8])> + Clone,
    ) -> Result<()> {
        let (committer, mut row) = (&self.old.store.committer, Vec::new());
        let (profile, prefix_len) = (&committer.profile, self.space.prefix().len());
        let work = |batch: &mut dyn Batch, revision| {
            self.load(batch)?;
            Claim::live(self.space, self.old.name(), profile).save(batch)?;
            if profile.is_shared {
                batch.prefetch(&Vec::from_iter(rows.clone().map(|((key, _), _)| key.to_vec())))?;
            }
            for ((key, value), old_key) in rows.clone() {
                layout::write_row(&mut row, revision, value.bytes);
                let fits =
                    profile.check_len("new key", key).and(profile.check_len("new row", &row));
                fits.map_err(|error| error.at_key(old_key))?;
                if batch.replace(key, &row)?.is_some() {
                    let key = ShownKey(&self.new.key, &key[prefix_len..]);
                    let message = format!("an earlier row has the same new key, {key}");
                    return Err(Error::new(ErrorKind::Conflict, message).at_key(old_key));
                }
            }
            Ok(())
        };
        committer.write(Weight::Urgent, work).map(drop)
    }

    fn swap(&self, schema: Option<&[u8]>) -> Result<()> {
        let (old, committer) = (self.old, &self.old.store.committer);
        let work = |batch: &mut dyn Batch, _| {
            let table = self.load(batch)?;
            check_name(batch, old, self.new)?;
            self.keep_last_id(batch, &table)?;
            batch.put(&self.space.successor_key(), &[layout::VERSION])?;
            schema.map_or(Ok(()), |schema| batch.put(&self.space.schema_key(0), schema))?;
            batch.remove(&self.space.claim_key())?;
            batch.remove_all(&table.space.notes())?;
            for space in table.spaces() {
                // Other processes learn that a table is gone only by finding its space empty.
                match committer.profile.is_shared {
                    true => batch.remove_all(&space.span())?,
                    false => Claim::dead(space, old.name()).save(batch)?,
                }
            }
            let mut new = TableRecord::new(self.space, self.new);
            for index in table.indexes {
                let space = catalog::new_space(batch)?;
                new.indexes.push(IndexRecord { space, is_built: false, ..index });
            }
            batch.remove(&table_key(old.name()))?;
            new.save(batch, &self.new.name)
        };
        old.store.registry.expect_move(old.space);
        committer.write(Weight::Urgent, work).map(drop)
    }

    /// Carries the push counter over, if the new key type can hold it.
    fn keep_last_id(&self, batch: &mut dyn Batch, table: &TableRecord) -> Result<()> {
        let Some(entry) = batch.get(&table.space.last_id_key())? else { return Ok(()) };
        let id = layout::after_version(&entry.bytes, "record of the last id")?;
        let id = match shape::fit(&self.new.key, &table.key) {
            Fit::ReadsAll => Some(id.to_vec()),
            _ => shape::convert_id(id, &table.key, &self.new.key),
        };
        id.map_or(Ok(()), |id| batch.put(&self.space.last_id_key(), &layout::write_pointer(&id)))
    }
}

/// Removes the old rows after a swap, and the new ones after an error or a panic.
impl Drop for Migration<'_> {
    fn drop(&mut self) {
        // If this fails, it is done when the store is next opened.
        _ = claim::sweep(&self.old.store.committer, |space| space == self.space);
    }
}

fn check_name(batch: &mut dyn Batch, old: &Source, new: &Definition) -> Result<()> {
    if new.name == old.name() { Ok(()) } else { catalog::check_name_is_free(batch, &new.name) }
}
