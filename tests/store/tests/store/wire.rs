//! Encoded transactions that are not what they should be.

use codec_store::{Store, Transaction};
use test_support::hex;

use crate::{names, pairs, text};

#[test]
fn a_later_version_or_a_stray_table_is_refused() {
    let refusal = |bytes| codec::decode::<Transaction>(&hex(bytes)).unwrap_err().to_string();
    assert!(refusal("02 00 00").ends_with("has version 2, and this release reads 1"));
    assert!(refusal("01 00 01 00 04 00").ends_with("operation 0 names a table that is not listed"));
}

#[test]
fn no_damaged_transaction_damages_the_store() {
    let store = Store::in_memory().unwrap();
    let table = names(&store, [(1, "ann")]);
    let index = table.unique_index("name", |_, name| [name.clone()]).unwrap();
    table.accept_pushes();
    let mut transaction = Transaction::new();
    transaction.overwrite(&table, &1, &text("bob")).unwrap().push(&table, &text("cy")).unwrap();
    let whole = codec::encode(transaction.delete(&table, &2).unwrap()).unwrap();

    let mut applied = 0;
    for bit in 0..whole.len() * 8 {
        assert!(codec::decode::<Transaction>(&whole[..bit / 8]).is_err());
        let mut bytes = whole.clone();
        bytes[bit / 8] ^= 1 << (bit % 8);
        let Ok(transaction) = codec::decode(&bytes) else { continue };
        applied += u32::from(store.apply(&transaction).is_ok());
        let mut rows = pairs(table.all());
        rows.sort_by(|a, b| a.1.cmp(&b.1));
        assert_eq!(pairs(index.all()), rows);
        rows.iter().for_each(|(key, _)| assert!(table.delete(key).unwrap()));
    }
    assert!(applied > 50, "only {applied} were applied");
}
