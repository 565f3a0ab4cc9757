//! Adding an index to a table that may have rows, and taking one away.
//!
//! A build is many small writes, since no engine has room for one of any size. It first records
//! the index as unbuilt, which binds all writers to keep it. A build that is cut off can therefore
//! start again, and several processes can run the same one.

use super::entries::EntryWriter;
use super::in_steps;
use crate::catalog::{self, IndexDefinition, IndexRecord, TableRecord};
use crate::commit::Weight;
use crate::engine::{Batch, Direction, Page, View};
use crate::evolve::{KeyType, Verdict};
use crate::layout::{self, Space};
use crate::read::Source;
use crate::registry::Indexer;
use crate::{ErrorKind, Result};

/// Makes sure that the index exists and is built, and returns its space.
pub(crate) fn open_index(
    table: &Source,
    index: &IndexDefinition,
    indexer: Indexer,
    reads: fn(&[u8]) -> bool,
) -> Result<Space> {
    let key = KeyType { description: &index.key, reads };
    let judge = |view: &dyn View, found: &IndexRecord| {
        let stored = &found.definition;
        let is_alike = stored.is_unique == index.is_unique;
        match if is_alike { key.judge(view, found.space, &stored.key)? } else { Verdict::Refuse } {
            // One that is not built, as after a migration, has nothing to lose.
            Verdict::Refuse if found.is_built => Err(found.mismatch(index)),
            verdict => Ok(verdict),
        }
    };
    let found = {
        let view = table.view()?;
        let found = table.record(&*view)?.index(&index.name).cloned();
        found.map(|found| judge(&*view, &found).map(|verdict| (found, verdict))).transpose()?
    };
    table.store.registry.edit(table.space, |code| _ = code.indexers.insert(index.clone(), indexer));

    let record = match found {
        Some((record, Verdict::Keep)) => record,
        Some((record, Verdict::Record)) if table.store.committer.is_read_only => record,
        _ => declare(table, index, judge)?,
    };
    if !record.is_built {
        if let Err(error) = fill(table, &record) {
            // A fault in the rows would fail every later build too, and meanwhile hinder writers.
            use ErrorKind::{Conflict, Damaged, Invalid, TooLarge};
            if matches!(error.kind(), Conflict | Damaged | Invalid | TooLarge) {
                remove(table, |other| other.space == record.space && !other.is_built)?;
            }
            return Err(error);
        }
        edit(table, |_, table| {
            own_index(table, &record)?.is_built = true;
            Ok(())
        })?;
    }
    Ok(record.space)
}

/// Removes the index that `is_chosen` picks, and returns whether there was one.
pub(crate) fn remove(table: &Source, is_chosen: impl Fn(&IndexRecord) -> bool) -> Result<bool> {
    let removed = edit(table, |batch, table| {
        let Some(index) = table.indexes.extract_if(.., |index| is_chosen(index)).next() else {
            return Ok(None);
        };
        batch.remove_all(&index.space.span())?;
        Ok(Some(index.definition))
    })?;
    if let Some(definition) = &removed {
        table
            .store
            .registry
            .edit(table.space, |code| code.indexers.retain(|it, _| it.name != definition.name));
    }
    Ok(removed.is_some())
}

fn declare(
    table: &Source,
    index: &IndexDefinition,
    judge: impl Fn(&dyn View, &IndexRecord) -> Result<Verdict>,
) -> Result<IndexRecord> {
    edit(table, |batch, table| {
        if let Some(place) = table.indexes.iter().position(|it| it.definition.name == index.name) {
            let found = &mut table.indexes[place];
            match judge(&*batch.base()?, found)? {
                Verdict::Keep => return Ok(found.clone()),
                Verdict::Record => {
                    found.definition = index.clone();
                    return Ok(found.clone());
                }
                Verdict::Refuse => batch.remove_all(&table.indexes.remove(place).space.span())?,
            }
        }
        let space = catalog::new_space(batch)?;
        let record = IndexRecord { space, definition: index.clone(), is_built: false };
        table.indexes.push(record.clone());
        Ok(record)
    })
}

fn edit<T>(
    table: &Source,
    mut change: impl FnMut(&mut dyn Batch, &mut TableRecord) -> Result<T>,
) -> Result<T> {
    let work = |batch: &mut dyn Batch, _| {
        let mut record = table.load(batch)?;
        let output = change(batch, &mut record)?;
        record.save(batch, table.name()).map(|()| output)
    };
    Ok(table.store.committer.write(Weight::Urgent, work)?.0)
}

fn own_index<'a>(table: &'a mut TableRecord, own: &IndexRecord) -> Result<&'a mut IndexRecord> {
    let found = table.indexes.iter_mut().find(|index| index.space == own.space);
    found.ok_or_else(|| catalog::no_index(&own.definition.name))
}

fn fill(table: &Source, index: &IndexRecord) -> Result<()> {
    // A row is read, and has an entry that is read and written. Rows with more make this shrink.
    let rows_per_write = table.store.committer.profile.max_keys / 3;
    let (mut span, mut page) = (table.space.span(), Page::new(Page::MAX_ENTRIES));
    page.skip_values();
    while !span.is_empty() {
        table.view()?.turn(&mut page, &mut span, Direction::Forward)?;
        let keys = Vec::from_iter(page.iter().map(|(key, _)| key.to_vec()));
        in_steps(keys.len(), rows_per_write, |part| add_rows(table, index, &keys[part]))?;
    }
    Ok(())
}

/// Adds entries for the rows as they are now, which need not be as the scan saw them.
fn add_rows(table: &Source, index: &IndexRecord, stored_keys: &[Vec<u8>]) -> Result<()> {
    let (committer, code) = (&table.store.committer, table.store.registry.get(table.space));
    let work = |batch: &mut dyn Batch, _| {
        let index = own_index(&mut table.load(batch)?, index)?.clone();
        let entries = EntryWriter::new(index, &code, committer.profile)?;
        batch.prefetch(stored_keys)?;
        for stored_key in stored_keys {
            let Some(row) = batch.get(stored_key)? else { continue };
            let key = table.row_key(stored_key);
            layout::read_row(row.as_entry())
                .and_then(|(_, value)| {
                    entries.update(batch, (&table.definition.key, key), None, Some(value))
                })
                .map_err(|error| error.at_key(key))?;
        }
        Ok(())
    };
    committer.write(Weight::Changes(stored_keys.len() as u64), work).map(drop)
}
