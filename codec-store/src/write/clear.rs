//! Removing many rows at once.

use codec::key::KeyRange;

use super::{RowWriter, in_steps};
use crate::Result;
use crate::commit::Weight;
use crate::engine::{Batch, Direction, Page, Span};
use crate::read::Source;

pub(crate) fn clear(table: &Source) -> Result<()> {
    let work = |batch: &mut dyn Batch, _| {
        table.load(batch)?.spaces().try_for_each(|space| batch.remove_all(&space.span()))
    };
    table.store.committer.write(Weight::Urgent, work).map(drop)
}

pub(crate) fn clear_range(table: &Source, range: KeyRange) -> Result<()> {
    let (committer, span) = (&table.store.committer, Span::under(&table.prefix, range));
    let at_once = |batch: &mut dyn Batch, revision| {
        let record = table.load(batch)?;
        if span.is_empty() {
            return Ok(true);
        }
        if record.indexes.is_empty() {
            return batch.remove_all(&span).map(|()| true);
        }
        if committer.profile.is_shared {
            return Ok(false);
        }
        let mut rows = RowWriter::of(table, record, revision)?;
        batch
            .base()?
            .for_each(span.clone(), |key, _| delete(table, &mut rows, batch, key))
            .map(|()| true)
    };
    if committer.write(Weight::Urgent, at_once)?.0 { Ok(()) } else { clear_in_steps(table, span) }
}

/// For an engine whose writes are small, where each row has entries to remove too.
fn clear_in_steps(table: &Source, mut span: Span) -> Result<()> {
    let committer = &table.store.committer;
    let mut page = Page::new(Page::MAX_ENTRIES);
    page.skip_values();
    while !span.is_empty() {
        table.view()?.turn(&mut page, &mut span, Direction::Forward)?;
        in_steps(page.len(), committer.profile.max_keys / 2, |part| {
            let keys = Vec::from_iter(page.entries(part).map(|(key, _)| key.to_vec()));
            let work = |batch: &mut dyn Batch, revision| {
                let mut rows = RowWriter::of(table, table.load(batch)?, revision)?;
                batch.prefetch(&keys)?;
                keys.iter().try_for_each(|key| delete(table, &mut rows, batch, key))
            };
            committer.write(Weight::Urgent, work).map(drop)
        })?;
    }
    Ok(())
}

fn delete(
    table: &Source,
    rows: &mut RowWriter,
    batch: &mut dyn Batch,
    stored_key: &[u8],
) -> Result<()> {
    let key = table.row_key(stored_key);
    rows.delete(batch, key, None).map(drop).map_err(|error| error.at_key(key))
}
