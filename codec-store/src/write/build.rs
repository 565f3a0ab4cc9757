//! Adding an index to a table that may have rows, and taking one away.
//!
//! A build is many small writes, since no engine has room for one of any size. It first records
//! the index as unbuilt, which binds all writers to keep it. A build that is cut off can therefore
//! start again, and several processes can run the same one.

use super::entries::EntryWriter;
use crate::catalog::{self, IndexDefinition, IndexRecord, TableRecord};
use crate::commit::Weight;
use crate::engine::{Batch, Direction, Page};
use crate::layout::{self, Space};
use crate::read::Source;
use crate::registry::Indexer;
use crate::{ErrorKind, Result};

/// Makes sure that the index exists and is built, and returns its space.
pub(crate) fn open_index(
    table: &Source,
    index: &IndexDefinition,
    indexer: Indexer,
) -> Result<Space> {
    let found = table.record(&*table.view()?)?.index(&index.name).cloned();
    found.as_ref().map(|found| found.check(index)).transpose()?;
    table.store.registry.edit(table.space, |code| _ = code.indexers.insert(index.clone(), indexer));

    let record = match found {
        Some(record) => record,
        None => create(table, index)?,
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
        table.store.registry.edit(table.space, |code| _ = code.indexers.remove(definition));
    }
    Ok(removed.is_some())
}

fn create(table: &Source, index: &IndexDefinition) -> Result<IndexRecord> {
    edit(table, |batch, table| {
        if let Some(found) = table.index(&index.name) {
            return found.check(index).map(|()| found.clone());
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
    let mut rows_per_write = (table.store.committer.profile.max_keys / 3).max(1);
    let (mut span, mut page) = (table.space.span(), Page::new(Page::MAX_ENTRIES));
    while !span.is_empty() {
        table.view()?.turn(&mut page, &mut span, Direction::Forward)?;
        let keys = Vec::from_iter(page.iter().map(|(key, _)| key.to_vec()));
        let mut rest = &keys[..];
        while !rest.is_empty() {
            let (some, later) = rest.split_at(rows_per_write.min(rest.len()));
            match add_rows(table, index, some) {
                Ok(()) => rest = later,
                Err(error) if error.kind() == ErrorKind::TooLarge && some.len() > 1 => {
                    rows_per_write = some.len() / 2;
                }
                Err(error) => return Err(error),
            }
        }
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
                .and_then(|(_, value)| entries.update(batch, key, None, Some(value)))
                .map_err(|error| error.at_key(key))?;
        }
        Ok(())
    };
    committer.write(Weight::Changes(stored_keys.len() as u64), work).map(drop)
}
