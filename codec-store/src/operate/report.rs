//! What a check of a store has found.

use std::fmt;

use crate::Error;

/// The result of [`Store::verify`](crate::Store::verify). It prints as a summary and a list.
#[derive(Debug, Default)]
#[non_exhaustive]
#[must_use = "damage is reported here, and is not an error of the call"]
pub struct Report {
    /// The number of tables.
    pub tables: u64,
    /// The number of rows in all of them.
    pub rows: u64,
    /// The number of entries in all their indexes.
    pub index_entries: u64,
    /// The first 1,000 faults.
    pub damage: Vec<Error>,
    /// The number of all faults.
    pub damage_count: u64,
    /// The tables that this process has not opened with all their indexes. Their values, or what
    /// their index functions give, could not be checked.
    pub partly_checked: Vec<String>,
}

impl Report {
    const MAX_LISTED: usize = 1000;

    /// Whether no fault was found.
    pub fn is_sound(&self) -> bool {
        self.damage_count == 0
    }

    pub(super) fn add(&mut self, fault: Error) {
        self.damage_count += 1;
        if self.damage.len() < Self::MAX_LISTED {
            self.damage.push(fault);
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { tables, rows, index_entries: entries, damage_count: faults, .. } = self;
        write!(f, "tables: {tables}, rows: {rows}, index entries: {entries}, faults: {faults}")?;
        if !self.partly_checked.is_empty() {
            write!(f, "\nchecked without their types: `{}`", self.partly_checked.join("`, `"))?;
        }
        self.damage.iter().try_for_each(|fault| write!(f, "\n{fault}"))
    }
}
