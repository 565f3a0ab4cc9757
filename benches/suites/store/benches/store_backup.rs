//! A backup against a copy with raw redb, and how its time and memory grow.
//!
//! Raw redb reads with a cursor and appends with one, in a single commit, which is its fastest way.

use std::ops::Bound;
use std::path::Path;

use codec_store::{Store, Table, Transaction};
use harness::Race;
use redb::{Database, ReadableDatabase, ReadableTable, TableDefinition};
use tempfile::TempDir;
use test_support::{CountingAllocator, measure};

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

const MAP: TableDefinition<'_, &[u8], &[u8]> = TableDefinition::new("codec-store");
const RAW: &str = "raw redb";
const SMALL: &str = "a million rows";
const LARGE: &str = "ten million rows";

fn main() {
    let folder = TempDir::new().unwrap();
    let [small, large, raw] = ["small", "large", "raw"].map(|name| folder.path().join(name));
    write(&small, 1_000_000);
    write(&large, 10_000_000);
    std::fs::copy(&small, &raw).unwrap();
    let (raw, [small, large]) = (Database::open(raw).unwrap(), [small, large].map(Store::open));
    let (small, large) = (small.unwrap(), large.unwrap());

    let times = Race::new()
        .add(RAW, || in_new_folder(|path| copy(&raw, path)))
        .add(SMALL, || in_new_folder(|path| small.backup(path).unwrap()))
        .add(LARGE, || in_new_folder(|path| large.backup(path).unwrap()))
        .run();
    // By now redb's cache of each source is full. It has a limit of its own, and is not the backup's.
    let peak = |store: &Store| measure(|| in_new_folder(|it| store.backup(it).unwrap())).1.peak;
    let peaks = [measure(|| in_new_folder(|it| copy(&raw, it))).1.peak, peak(&small), peak(&large)];

    harness::table("A backup of rows of about 50 bytes", ["Work", "Time, ms", "Peak memory, kB"]);
    for (name, peak) in [RAW, SMALL, LARGE].into_iter().zip(peaks) {
        harness::row([
            name.to_owned(),
            times.of(name).as_millis().to_string(),
            (peak / 1000).to_string(),
        ]);
    }
    harness::targets("A backup");
    harness::at_most("time for a million rows / raw redb", times.ratio(SMALL, RAW), 1.5);
    harness::at_most("time for ten times the rows", times.ratio(LARGE, SMALL), 13.0);
    // The peak includes the new file's redb, whose record of its pages grows a little.
    harness::at_most("memory for ten times the rows", peaks[2] as f64 / peaks[1] as f64, 1.05);
}

/// The folder is removed off the clock.
fn in_new_folder(work: impl FnOnce(&Path)) -> TempDir {
    let folder = TempDir::new().unwrap();
    work(&folder.path().join("copy"));
    folder
}

fn write(path: &Path, rows: u64) {
    let (store, rng) = (Store::open(path).unwrap(), &mut harness::rng());
    let table: Table<u64, (u64, String)> = store.table("rows").unwrap();
    for first in (0..rows).step_by(100_000) {
        let mut transaction = Transaction::new();
        for key in first..first + 100_000 {
            let text = "x".repeat(rng.usize(10..50));
            transaction.insert(&table, &key, &(rng.u64(..), text)).unwrap();
        }
        store.apply(&transaction).unwrap();
    }
}

fn copy(source: &Database, path: &Path) {
    let end = Bound::<&[u8]>::Unbounded;
    let rows = source.begin_read().unwrap().open_table(MAP).unwrap();
    let target = Database::create(path).unwrap();
    let transaction = target.begin_write().unwrap();
    let mut map = transaction.open_table(MAP).unwrap();
    let (mut from, mut to) = (rows.lower_bound(end).unwrap(), map.upper_bound_mut(end).unwrap());
    while let Ok(Some((key, value))) = &from.next() {
        to.insert_before(key.value(), value.value()).unwrap();
    }
    to.close().unwrap();
    drop(map);
    transaction.commit().unwrap();
    target.close().unwrap();
}
