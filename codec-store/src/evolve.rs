//! Opening a table or an index with another key type than it is stored with.

use codec::key::Description;

use crate::catalog::{self, Definition, TableRecord};
use crate::claim::Arrival;
use crate::commit::{Committer, Weight};
use crate::engine::{Batch, View};
use crate::layout::{COPY, Space};
use crate::shape::{Fit, fit};
use crate::{Error, ErrorKind, Result};

/// A key type, as far as it matters here.
#[derive(Clone, Copy)]
pub(crate) struct KeyType<'a> {
    pub description: &'a Description,
    /// Whether bytes start with such a key.
    pub reads: fn(&[u8]) -> bool,
}

#[derive(PartialEq)]
pub(crate) enum Verdict {
    Refuse,
    /// The stored description covers the type.
    Keep,
    /// The type has keys or names that the stored description lacks.
    Record,
}

impl KeyType<'_> {
    /// Whether this type can take over the keys of `space`.
    pub fn judge(self, view: &dyn View, space: Space, stored: &Description) -> Result<Verdict> {
        match fit(self.description, stored) {
            Fit::Misreads => return Ok(Verdict::Refuse),
            Fit::ReadsAll if self.description == stored => return Ok(Verdict::Keep),
            Fit::ReadsAll => return Ok(Verdict::Record),
            Fit::ReadsSome => {}
        }
        let prefix_len = space.prefix().len();
        let scan = view.for_each(space.span(), |key, _| match (self.reads)(&key[prefix_len..]) {
            true => Ok(()),
            false => Err(Error::new(ErrorKind::Mismatch, "the type does not read the key")),
        });
        match scan {
            Err(error) if error.kind() == ErrorKind::Mismatch => Ok(Verdict::Refuse),
            Err(error) => Err(error),
            // To narrow the record would shut out the programs that have the wider type.
            Ok(()) if fit(stored, self.description) == Fit::ReadsAll => Ok(Verdict::Keep),
            Ok(()) => Ok(Verdict::Record),
        }
    }
}

/// Makes sure that the table exists and can be used as `asked`, and returns its space.
pub(crate) fn open_table(
    committer: &Committer,
    asked: &Definition,
    reads: fn(&[u8]) -> bool,
) -> Result<Space> {
    let (name, key) = (&asked.name, KeyType { description: &asked.key, reads });
    let is_outdated = |view: &dyn View, table: &TableRecord| {
        let is_readable = catalog::formats_agree(&table.format, &asked.format);
        match if is_readable { key.judge(view, table.space, &table.key)? } else { Verdict::Refuse }
        {
            Verdict::Refuse => Err(table.mismatch(asked)),
            verdict => Ok(verdict == Verdict::Record),
        }
    };

    let view = committer.view()?;
    Arrival::check_none(&*view)?;
    match TableRecord::read(&*view, name)? {
        Some(table) if !is_outdated(&*view, &table)? || committer.is_read_only => {
            return Ok(table.space);
        }
        None if committer.is_read_only => return Err(catalog::no_table(name)),
        _ => drop(view),
    }

    let work = |batch: &mut dyn Batch, _| {
        if batch.get(COPY)?.is_some() {
            return Err(Arrival::unfinished());
        }
        let table = match TableRecord::load(batch, name)? {
            None => TableRecord::new(catalog::new_space(batch)?, asked),
            Some(table) if !is_outdated(&*batch.base()?, &table)? => return Ok(table.space),
            Some(table) => TableRecord { key: asked.key.clone(), ..table },
        };
        table.save(batch, name).map(|()| table.space)
    };
    Ok(committer.write(Weight::Urgent, work)?.0)
}
