use codec_store::ErrorKind::{Conflict, Invalid, Undeclared};
use codec_store::{Result, Table, Transaction};

use crate::site::Site;
use crate::{fails, keys, names, pairs, text};

on_every_engine!(
    a_delete_checks_its_revision,
    a_transaction_increments,
    a_table_is_cleared,
    a_range_is_cleared_with_its_entries,
    keys_are_scanned_alone,
    an_array_is_one_key_of_an_index,
);

fn a_delete_checks_its_revision(site: &Site) {
    let store = site.open();
    let table = names(&store, [(2, "bob")]);
    let index = table.index_by("name", |_, name| name.clone()).unwrap();
    let stale = table.insert(&1, &text("ann")).unwrap();
    let fresh = table.overwrite(&1, &text("amy")).unwrap();
    assert!(fails(table.delete_if(&1, stale), Conflict).to_string().contains("is stale"));

    let mut transaction = Transaction::new();
    transaction.delete(&table, &2).unwrap().delete_if(&table, &1, stale).unwrap();
    assert_eq!(fails(store.apply(&transaction), Conflict).operation(), Some(1));
    assert_eq!(keys(index.all()), [1, 2]);

    let outcomes = store.apply(Transaction::new().delete_if(&table, &1, fresh).unwrap()).unwrap();
    assert_eq!((outcomes[0].existed(), outcomes[0].revision()), (true, None));
    let error = fails(table.delete_if(&1, fresh), Conflict).to_string();
    assert_eq!(error, "table `names`, key 1: there is no row to delete");
    table.delete_if(&2, table.get_with_revision(&2).unwrap().unwrap().1).unwrap();
    assert_eq!(index.all().count(), 0);
}

fn a_transaction_increments(site: &Site) {
    let store = site.open();
    let table: Table<u8, i8> = store.table("counts").unwrap();
    let index = table.index_by("count", |_, &count| count).unwrap();
    let mut transaction = Transaction::new();
    transaction.increment(&table, &1, -3).unwrap().increment(&table, &0, 20).unwrap();
    let outcomes = store.apply(transaction.increment(&table, &0, 30).unwrap()).unwrap();
    let results = Vec::from_iter(outcomes.iter().map(|it| (it.existed(), it.sum::<i8>())));
    assert_eq!(results, [(false, Some(-3)), (false, Some(20)), (true, Some(50))]);
    assert_eq!((outcomes[0].sum::<u8>(), outcomes[0].sum::<i64>()), (None, Some(-3)));

    let decoded: Transaction = codec::decode(&codec::encode(&transaction).unwrap()).unwrap();
    fails(store.apply(&decoded), Undeclared);
    table.accept_increments();
    let revision = store.apply(&decoded).unwrap()[2].revision().unwrap();
    let error = fails(store.apply(&decoded), Invalid).to_string();
    assert_eq!(error, "operation 2, table `counts`, key 0: 120 + 30 overflows");
    assert_eq!(table.get_with_revision(&0).unwrap(), Some((100, revision)));
    assert_eq!(pairs(index.all()), [(1, -6), (0, 100)]);
}

fn a_table_is_cleared(site: &Site) {
    let store = site.open();
    let table = names(&store, (0..300).map(|key| (key, key)));
    let index = table.unique_index_by("name", |_, name| name.clone()).unwrap();
    let neighbour: Table<u8, u8> = store.table("neighbour").unwrap();
    neighbour.insert(&0, &0).unwrap();
    table.push(&text("ann")).unwrap();
    table.clear().unwrap();
    assert_eq!((table.count().unwrap(), keys(index.all())), (0, vec![]));
    assert_eq!((table.push(&text("ann")).unwrap(), neighbour.count().unwrap()), (301, 1));
}

fn a_range_is_cleared_with_its_entries(site: &Site) {
    let store = site.open();
    let table = names(&store, (0..400).map(|key| (key, key)));
    table.clear_range(..150).unwrap();
    let index = table.unique_index_by("name", |_, name| name.clone()).unwrap();
    table.clear_range(152..=397).unwrap();
    table.clear_range(399..399).unwrap();
    assert_eq!([keys(table.all()), keys(index.all())], [[150, 151, 398, 399]; 2]);
    assert!(store.verify().unwrap().is_sound());

    let events: Table<(u8, u8), ()> = store.table("events").unwrap();
    for key in [(0, 9), (1, 0), (1, 255), (2, 1), (2, 2)] {
        events.insert(&key, &()).unwrap();
    }
    events.clear_prefix(&(1,)).unwrap();
    events.clear_prefix_range(&(2, ..2)).unwrap();
    assert_eq!(keys(events.all()), [(0, 9), (2, 2)]);
}

fn keys_are_scanned_alone(site: &Site) {
    fn all(keys: impl Iterator<Item = Result<u32>>) -> Vec<u32> {
        keys.map(Result::unwrap).collect()
    }

    let by_name = |table: &crate::Names| table.index_by("name", |_, name| name.clone()).unwrap();
    by_name(&names(&site.open(), (0..100).map(|key| (key, key))));
    site.tamper(&[1, 0, 0, 0, 1], Some(&[]));
    let table = site.open().table("names").unwrap();
    assert_eq!(all(table.all().keys()), Vec::from_iter(0..100));
    assert_eq!(all(table.range(..9).rev().filter_keys(|key| key % 4 == 1).keys()), [5, 1]);
    assert_eq!(all(by_name(&table).range(.."12").keys()), [0, 1, 10, 11]);
}

fn an_array_is_one_key_of_an_index(site: &Site) {
    let files: Table<u8, [u8; 4]> = site.open().table("files").unwrap();
    let by_hash = files.unique_index_by("hash", |_, &hash| hash).unwrap();
    files.insert(&1, &[1, 2, 3, 4]).unwrap();
    files.insert(&2, &[9, 9, 9, 4]).unwrap();
    assert_eq!(by_hash.get(&[9, 9, 9, 4]).unwrap().unwrap().key, 2);
    assert_eq!(
        fails(files.insert(&3, &[1, 2, 3, 4]), Conflict).to_string(),
        "table `files`, index `hash`, key 3: the unique key [1, 2, 3, 4] belongs to the row with key 1"
    );
    // The released way still takes it apart.
    fails(files.unique_index("bytes", |_, &hash| hash), Conflict);
}
