//! A table that takes several commits to copy or migrate, in its old and its new types.

use codec_store::{Result, Store, Table, Transaction};

/// The number of rows.
pub const ROWS: u32 = 550;

fn page(number: u32) -> String {
    format!("{number:08}").repeat(1000)
}

fn old_table(store: &Store) -> Result<Table<u32, String>> {
    let table = store.table("archive")?;
    table.unique_index_by("start", |_, page: &String| page[..8].to_owned()).map(|_| table)
}

/// Fills an empty store.
pub fn write(store: &Store) -> Result<()> {
    let table = old_table(store)?;
    for first in (0..ROWS).step_by(50) {
        let mut transaction = Transaction::new();
        for number in first..first + 50 {
            transaction.push(&table, &page(number))?;
        }
        store.apply(&transaction)?;
    }
    Ok(())
}

/// Gives the rows their new types, in the opposite order. `each` runs before each row.
pub fn migrate(store: &Store, mut each: impl FnMut(u32)) -> Result<()> {
    let convert = |number: u32, page: String| {
        each(number);
        (-i64::from(number), (number, page))
    };
    store.migrate("archive", convert).map(drop)
}

/// Which rows a store has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum State {
    /// There is no table.
    Empty,
    /// As they were written.
    Old,
    /// As they were migrated.
    New,
}

/// Asserts that the store is sound, and wholly in one state.
pub fn audit(store: &Store) -> Result<State> {
    let report = store.verify()?;
    assert!(report.is_sound(), "{report}");
    if store.tables()?.is_empty() {
        return Ok(State::Empty);
    }
    assert_eq!(report.rows, u64::from(ROWS));
    if let Ok(table) = store.table::<i64, (u32, String)>("archive") {
        for (row, number) in table.all().rev().zip(0..) {
            assert!(
                row.map(|it| (it.key, it.value))? == (-i64::from(number), (number, page(number)))
            );
        }
        return Ok(State::New);
    }
    assert_eq!(report.index_entries, u64::from(ROWS));
    for (row, number) in old_table(store)?.all().zip(0..) {
        assert!(row.map(|it| (it.key, it.value))? == (number, page(number)));
    }
    Ok(State::Old)
}
