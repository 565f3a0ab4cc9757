#![no_main]

use codec::key::VarInt;
use codec_store::{Scan, Store, Table, Transaction};

fn rows(scan: Scan<u64, String>) -> Vec<(u64, String)> {
    scan.map(|row| row.map(|row| (row.key, row.value)).unwrap()).collect()
}

/// Applies `transaction` to a new store: all or nothing, with an index that follows the rows.
fn apply(transaction: &Transaction) {
    let store = Store::in_memory().unwrap();
    let table: Table<u64, String> = store.table("t").unwrap();
    let index = table.unique_index_by("name", |_, name| name.clone()).unwrap();
    table.push(&"a".into()).unwrap();
    table.accept_pushes();
    let counts: Table<(VarInt<u16>, Option<String>), i8> = store.table("c").unwrap();
    counts.accept_increments();

    let before = rows(table.all());
    // To print an error is to read its key by the description that the transaction gave.
    let is_applied = store.apply(transaction).map_err(|error| error.to_string()).is_ok();
    let mut after = rows(table.all());
    assert!(is_applied || after == before);
    after.sort_by(|a, b| a.1.cmp(&b.1));
    assert_eq!(rows(index.all()), after);
    assert!(is_applied || counts.count().unwrap() == 0);
    assert!(store.verify().unwrap().is_sound());
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    // Two forms list the tables, which a fuzzer would take long to spell. The last has a
    // description of any text.
    let tables = |key: &str| {
        codec::encode(&(1_u8, vec![("t", "u64", "Compact"), ("c", key, "Compact")])).unwrap()
    };
    let (key, operations) = input.split_at(input.iter().position(|&it| it == 0xff).unwrap_or(0));
    let forms = [
        input.to_vec(),
        [&tables("(varint u16, option<text>)"), input].concat(),
        [&tables(&String::from_utf8_lossy(key)), operations.get(1..).unwrap_or_default()].concat(),
    ];
    for bytes in forms {
        if let Ok(transaction) = codec::decode::<Transaction>(&bytes) {
            assert_eq!(codec::encode(&transaction).unwrap(), bytes);
            apply(&transaction);
        }
    }
});
