//! Carrying out a transaction.

use std::sync::Arc;

use codec::key::{self, OwnedKey};

use super::list::{TableUse, Transaction};
use super::operation::{Change, Operation};
use crate::catalog::{self, TableRecord};
use crate::claim::{self, Arrival};
use crate::commit::Weight;
use crate::engine::Batch;
use crate::layout::{Space, table_key};
use crate::registry::{NextId, RowTypes, TableCode};
use crate::shared::Shared;
use crate::write::{Expected, RowWriter};
use crate::{Counter, Error, ErrorKind, Result, Revision};

/// What one operation of a transaction did.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    existed: bool,
    revision: Option<Revision>,
    id: Option<Box<[u8]>>,
    /// In decimal, so that it is never taken for another number.
    sum: Option<Box<str>>,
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

    /// The sum that an increment stored, if this was one and a `V` holds it.
    pub fn sum<V: Counter>(&self) -> Option<V> {
        self.sum.as_deref()?.parse().ok()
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
    let Transaction { tables, operations } = transaction;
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
        let (target, definition) =
            (&mut targets[operation.table], &tables[operation.table].definition);
        outcomes.push(target.perform(store, batch, operation).map_err(|error| {
            let error = operation.change.key().into_iter().fold(error, Error::at_key);
            definition.place(error).in_operation(position)
        })?);
    }
    Ok(outcomes)
}

/// A table that the transaction names, as it is in this store.
struct Target<'a> {
    name: &'a str,
    space: Space,
    rows: RowWriter,
    code: Arc<TableCode>,
    next_id: Option<NextId>,
}

impl<'a> Target<'a> {
    fn new(
        store: &Shared,
        table: &'a TableUse,
        batch: &mut dyn Batch,
        revision: Revision,
    ) -> Result<Self> {
        let name = &table.definition.name;
        let mut record = TableRecord::load(batch, name)?.ok_or_else(|| catalog::no_table(name))?;
        claim::admit_write(batch, name, &mut record)?;
        record.check(&table.definition)?;
        let (space, code) = (record.space, store.registry.get(record.space));
        if code.types.is_none() {
            // Opening the table has not shown that it is more than part of an unfinished copy.
            Arrival::check_none(&*batch.base()?)?;
        }
        let rows = RowWriter::new(record, &code, store.committer.profile, revision)?;
        Ok(Self { name, space, rows, next_id: table.next_id.or(code.next_id), code })
    }

    fn perform(
        &mut self,
        store: &Shared,
        batch: &mut dyn Batch,
        operation: &Operation,
    ) -> Result<Outcome> {
        let Operation { change, origin, .. } = operation;
        let (types, adder) = match origin {
            // The handle's successor may have another type of values, which no definition shows.
            Some(origin)
                if origin.store == store.id
                    && origin.space != self.space
                    && batch.get(&self.space.successor_key())?.is_some() =>
            {
                return Err(catalog::replaced(self.name));
            }
            Some(origin) => (&*origin.types, origin.adder.as_ref()),
            None => (check(&self.code, change)?, self.code.adder.as_ref()),
        };
        let undeclared = |verb, call| {
            let message = format!("a decoded transaction can {verb} only after `Table::{call}`");
            Error::new(ErrorKind::Undeclared, message)
        };
        let (rows, mut id, mut sum) = (&mut self.rows, None, None);
        let existed = match change {
            Change::Insert { key, value } => rows.put(batch, key, value, Expected::Nothing)?,
            Change::Overwrite { key, value } => rows.put(batch, key, value, Expected::Anything)?,
            Change::Update { key, revision, value } => {
                rows.put(batch, key, value, Expected::Revision(*revision, types))?
            }
            Change::Delete { key } => rows.delete(batch, key, None)?,
            Change::DeleteIf { key, revision } => rows.delete(batch, key, Some(*revision))?,
            Change::Push { value } => {
                let next_id = self.next_id.ok_or_else(|| undeclared("push", "accept_pushes"))?;
                id = Some(rows.push(batch, value, next_id)?.into());
                false
            }
            Change::Increment { key, amount } => {
                let adder = adder.ok_or_else(|| undeclared("increment", "accept_increments"))?;
                let (existed, digits) = rows.increment(batch, key, amount, adder)?;
                sum = Some(digits.into());
                existed
            }
        };
        // The revision is known only after the commit.
        Ok(Outcome { existed, revision: change.value().and(Some(Revision::NATIVE)), id, sum })
    }
}

/// Checks a change that came as bytes against the table's types, and returns those.
fn check<'a>(code: &'a TableCode, change: &Change) -> Result<&'a dyn RowTypes> {
    let Some(types) = code.types.as_deref() else {
        let message = "open the table first, so that a decoded transaction can be checked";
        return Err(Error::new(ErrorKind::Undeclared, message));
    };
    change.key().map_or(Ok(()), |key| types.check_key(key)).map_err(Error::bad_key)?;
    change.value().map_or(Ok(()), |value| types.check_value(value)).map_err(Error::bad_value)?;
    Ok(types)
}
