//! Carrying out a transaction.

use std::sync::Arc;

use codec::key::{self, OwnedKey};

use super::list::{Change, TableUse, Transaction};
use crate::catalog::{self, TableRecord};
use crate::commit::Weight;
use crate::engine::Batch;
use crate::layout::table_key;
use crate::registry::{NextId, TableCode};
use crate::shared::Shared;
use crate::write::{Expected, RowWriter};
use crate::{Error, ErrorKind, Result, Revision};

/// What one operation of a transaction did.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    existed: bool,
    revision: Option<Revision>,
    id: Option<Box<[u8]>>,
}

impl Outcome {
    /// Whether the key had a row just before the operation.
    pub fn existed(&self) -> bool {
        self.existed
    }

    /// The revision of the row that was written. A delete has none.
    pub fn revision(&self) -> Option<Revision> {
        self.revision
    }

    /// The id that a push generated, if this was one and `K` is its table's key type.
    pub fn id<K: OwnedKey>(&self) -> Option<K> {
        key::decode(self.id.as_deref()?).ok()
    }
}

pub(crate) fn apply(store: &Shared, transaction: &Transaction) -> Result<Vec<Outcome>> {
    if transaction.is_empty() {
        return store.committer.check_open().map(|()| Vec::new());
    }
    let weight = Weight::Changes(transaction.len() as u64);
    let work = |batch: &mut dyn Batch, revision| run(store, transaction, batch, revision);
    let (mut outcomes, committed) = store.committer.write(weight, work)?;
    for outcome in &mut outcomes {
        outcome.revision = outcome.revision.and(Some(committed));
    }
    Ok(outcomes)
}

fn run(
    store: &Shared,
    transaction: &Transaction,
    batch: &mut dyn Batch,
    revision: Revision,
) -> Result<Vec<Outcome>> {
    let Transaction { tables, operations, is_decoded } = transaction;
    let is_shared = store.committer.profile.is_shared;
    if is_shared {
        batch.prefetch(&Vec::from_iter(tables.iter().map(|it| table_key(&it.definition.name))))?;
    }
    let mut targets = Vec::new();
    for table in tables {
        let target = Target::new(store, table, batch, revision);
        targets.push(target.map_err(|error| error.in_table(&table.definition.name))?);
    }
    if is_shared {
        // A key that is too long is left for its operation to report.
        let stored_keys = operations.iter().filter_map(|operation| {
            Some(targets[operation.table].rows.locate(operation.change.key()?).ok()?.to_vec())
        });
        batch.prefetch(&Vec::from_iter(stored_keys))?;
    }

    let mut outcomes = Vec::with_capacity(operations.len());
    for (position, operation) in operations.iter().enumerate() {
        let (target, change) = (&mut targets[operation.table], &operation.change);
        let checked = if *is_decoded { target.check(change) } else { Ok(()) };
        outcomes.push(checked.and_then(|()| target.perform(batch, change)).map_err(|error| {
            let error = change.key().into_iter().fold(error, Error::at_key);
            error.in_table(&tables[operation.table].definition.name).in_operation(position)
        })?);
    }
    Ok(outcomes)
}

/// A table that the transaction names, as it is in this store.
struct Target {
    rows: RowWriter,
    code: Arc<TableCode>,
    next_id: Option<NextId>,
}

impl Target {
    fn new(
        store: &Shared,
        table: &TableUse,
        batch: &mut dyn Batch,
        revision: Revision,
    ) -> Result<Self> {
        let name = &table.definition.name;
        let record = TableRecord::load(batch, name)?.ok_or_else(|| catalog::no_table(name))?;
        record.check(&table.definition)?;
        let code = store.registry.get(record.space);
        let rows = RowWriter::new(record, &code, store.committer.profile, revision)?;
        Ok(Self { rows, next_id: table.next_id.or(code.next_id), code })
    }

    fn check(&self, change: &Change) -> Result<()> {
        let Some((check_key, check_value)) = &self.code.checks else {
            let message = "open the table first, so that a decoded transaction can be checked";
            return Err(Error::new(ErrorKind::Undeclared, message));
        };
        change.key().map_or(Ok(()), &**check_key).map_err(Error::bad_key)?;
        change.value().map_or(Ok(()), &**check_value).map_err(Error::bad_value)
    }

    fn perform(&mut self, batch: &mut dyn Batch, change: &Change) -> Result<Outcome> {
        let (rows, mut id) = (&mut self.rows, None);
        let existed = match change {
            Change::Insert { key, value } => rows.put(batch, key, value, Expected::Nothing)?,
            Change::Overwrite { key, value } => rows.put(batch, key, value, Expected::Anything)?,
            Change::Update { key, revision, value } => {
                rows.put(batch, key, value, Expected::Revision(*revision))?
            }
            Change::Delete { key } => rows.delete(batch, key)?,
            Change::Push { value } => {
                let message = "a decoded transaction can push only after `Table::accept_pushes`";
                let next_id =
                    self.next_id.ok_or_else(|| Error::new(ErrorKind::Undeclared, message));
                id = Some(rows.push(batch, value, next_id?)?.into());
                false
            }
        };
        // The revision is known only after the commit.
        Ok(Outcome { existed, revision: change.value().and(Some(Revision::NATIVE)), id })
    }
}
