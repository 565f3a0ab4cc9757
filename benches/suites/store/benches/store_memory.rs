//! The memory that a scan takes, for 100,000 rows and for a million.
//!
//! redb's page cache is not the scan's: it has a limit of its own, and is filled beforehand.

use codec_store::{Store, Table, Transaction};
use test_support::{CountingAllocator, measure};

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

fn main() {
    let [small, large] = [100_000, 1_000_000].map(peaks);
    let scans = ["forwards", "backwards", "by an index"];

    harness::table("The peak memory of a scan, in bytes", ["Scan", "100,000 rows", "1,000,000"]);
    for (scan, (small, large)) in scans.iter().zip(small.iter().zip(large)) {
        harness::row([scan.to_string(), small.to_string(), large.to_string()]);
    }
    harness::targets("A scan's memory for a million rows over that for 100,000");
    for (scan, (small, large)) in scans.iter().zip(small.iter().zip(large)) {
        // redb's own cursor may grow a little with the depth of its tree.
        harness::at_most(scan, large as f64 / *small as f64, 1.01);
    }
}

fn peaks(rows: u64) -> [isize; 3] {
    let folder = tempfile::TempDir::new().unwrap();
    let store = Store::open(folder.path().join("store")).unwrap();
    let table: Table<u64, String> = store.table("rows").unwrap();
    let index = table.index("reversed", |key, _| [!key]).unwrap();
    for first in (0..rows).step_by(50_000) {
        let mut transaction = Transaction::new();
        for key in first..first + 50_000 {
            transaction.insert(&table, &key, &format!("row {key:040}")).unwrap();
        }
        store.apply(&transaction).unwrap();
    }

    assert_eq!(index.all().count() as u64, rows);
    [table.all(), table.all().rev(), index.all()].map(|scan| {
        let (count, usage) = measure(|| scan.fold_rows(0, |count, _| count + 1));
        assert_eq!(count.unwrap(), rows);
        usage.peak
    })
}
