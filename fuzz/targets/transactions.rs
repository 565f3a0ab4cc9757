#![no_main]

use codec_store::{Scan, Store, Table, Transaction};

fn rows(scan: Scan<u64, String>) -> Vec<(u64, String)> {
    scan.map(|row| row.map(|row| (row.key, row.value)).unwrap()).collect()
}

/// Applies `transaction` to a new store: all or nothing, with an index that follows the rows.
fn apply(transaction: &Transaction) {
    let store = Store::in_memory().unwrap();
    let table: Table<u64, String> = store.table("t").unwrap();
    let index = table.unique_index("name", |_, name| [name.clone()]).unwrap();
    table.push(&"a".into()).unwrap();

    let before = rows(table.all());
    let is_applied = store.apply(transaction).is_ok();
    let mut after = rows(table.all());
    assert!(is_applied || after == before);
    after.sort_by(|a, b| a.1.cmp(&b.1));
    assert_eq!(rows(index.all()), after);
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    // The second form lists the table, which a fuzzer would take long to spell.
    for bytes in [input, &[b"\x01\x01\x01t\x03u64\x07Compact", input].concat()] {
        if let Ok(transaction) = codec::decode::<Transaction>(bytes) {
            assert_eq!(codec::encode(&transaction).unwrap(), bytes);
            apply(&transaction);
        }
    }
});
