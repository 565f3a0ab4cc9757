use codec_store::ErrorKind::{Conflict, Invalid, Mismatch, NotFound, TooLarge, Undeclared};
use codec_store::{Outcome, Store, Table, Transaction};

use crate::site::Site;
use crate::{Names, fails, keys, names, pairs, text};

on_every_engine!(
    each_operation_has_an_outcome,
    a_failed_operation_undoes_all,
    a_row_cannot_be_updated_twice_from_one_revision,
    a_transaction_is_sent_to_another_store,
    decoded_keys_and_values_are_checked,
    increments_do_not_wrap,
    a_row_over_the_engines_limit_is_refused,
);

fn each_operation_has_an_outcome(site: &Site) {
    let store = site.open();
    let table = names(&store, [(1, "ann"), (2, "bob")]);
    let counts: Table<String, u64> = store.table("counts").unwrap();
    let (_, revision) = table.get_with_revision(&1).unwrap().unwrap();

    let mut transaction = Transaction::new();
    transaction.update(&table, &1, revision, &text("amy")).unwrap();
    transaction.push(&table, &text("cy")).unwrap();
    transaction.insert(&table, &9, &text("di")).unwrap();
    transaction.push(&table, &text("ed")).unwrap();
    transaction.overwrite(&counts, "a", &1).unwrap().overwrite(&counts, "a", &2).unwrap();
    transaction.delete(&table, &2).unwrap().delete(&table, &2).unwrap();
    transaction.insert(&table, &2, &text("flo")).unwrap();
    let outcomes = store.apply(&transaction).unwrap();

    let (count, committed) = counts.get_with_revision("a").unwrap().unwrap();
    let new = Some(committed);
    let summary = |it: &Outcome| (it.existed(), it.revision(), it.id::<u32>());
    assert_eq!(
        Vec::from_iter(outcomes.iter().map(summary)),
        [
            (true, new, None),
            (false, new, Some(3)),
            (false, new, None),
            (false, new, Some(10)),
            (false, new, None),
            (true, new, None),
            (true, None, None),
            (false, None, None),
            (false, new, None),
        ]
    );
    let rows = [(1, "amy"), (2, "flo"), (3, "cy"), (9, "di"), (10, "ed")];
    assert_eq!((count, pairs(table.all())), (2, rows.map(|(key, it)| (key, text(it))).to_vec()));
    assert!(table.all().all(|row| row.unwrap().revision == committed));
    assert_eq!(store.apply(&Transaction::new()).unwrap(), []);
}

fn a_failed_operation_undoes_all(site: &Site) {
    let store = site.open();
    let table = names(&store, [(1, "ann"), (2, "bob")]);
    let index = table.unique_index("name", |_, name| [name.clone()]).unwrap();
    let other: Names = store.table("other").unwrap();

    let mut transaction = Transaction::new();
    transaction.push(&other, &text("x")).unwrap().delete(&table, &2).unwrap();
    transaction.insert(&table, &3, &text("cy")).unwrap().insert(&table, &1, &text("di")).unwrap();
    let error = fails(store.apply(&transaction), Conflict);
    assert_eq!(error.to_string(), "operation 3, table `names`, key 1: the key exists");
    assert_eq!(error.operation(), Some(3));

    assert_eq!((keys(table.all()), keys(index.all())), (vec![1, 2], vec![1, 2]));
    assert_eq!((other.count().unwrap(), other.push(&text("x")).unwrap()), (0, 0));
}

fn a_row_cannot_be_updated_twice_from_one_revision(site: &Site) {
    let store = site.open();
    let table: Names = store.table("names").unwrap();
    let revision = table.insert(&1, &text("ann")).unwrap();
    for guess in [revision, 0.into(), (u64::from(revision) + 1).into()] {
        let mut transaction = Transaction::new();
        transaction.update(&table, &1, revision, &text("bob")).unwrap();
        transaction.update(&table, &1, guess, &text("cy")).unwrap();
        assert_eq!(fails(store.apply(&transaction), Conflict).operation(), Some(1));
    }
}

fn a_transaction_is_sent_to_another_store(site: &Site) {
    let origin: Names = Store::in_memory().unwrap().table("names").unwrap();
    let mut transaction = Transaction::new();
    transaction.insert(&origin, &4, &text("ann")).unwrap().push(&origin, &text("bob")).unwrap();
    let received = codec::decode(&codec::encode(&transaction).unwrap()).unwrap();

    let store = site.open();
    fails(store.apply(&received), NotFound);
    store.table::<u64, String>("names").unwrap();
    fails(store.apply(&received), Mismatch);
    store.drop_table("names").unwrap();
    store.table::<u32, String>("names").unwrap();
    store.close().unwrap();

    let store = site.open();
    assert_eq!(fails(store.apply(&received), Undeclared).operation(), Some(0));
    let table: Names = store.table("names").unwrap();
    let index = table.index("name", |_, name| [name.clone()]).unwrap();
    assert!(fails(store.apply(&received), Undeclared).to_string().contains("accept_pushes"));
    table.accept_pushes();
    assert_eq!(store.apply(&received).unwrap()[1].id::<u32>(), Some(5));
    assert_eq!(pairs(index.all()), [(4, text("ann")), (5, text("bob"))]);
}

fn decoded_keys_and_values_are_checked(site: &Site) {
    let store = site.open();
    let table: Table<bool, bool> = store.table("flags").unwrap();
    let bytes = codec::encode(Transaction::new().insert(&table, &true, &true).unwrap()).unwrap();
    for (from_end, fault) in [(1, "invalid value"), (3, "invalid key")] {
        let mut bytes = bytes.clone();
        *bytes.iter_mut().nth_back(from_end - 1).unwrap() = 2;
        let error = fails(store.apply(&codec::decode(&bytes).unwrap()), Invalid);
        assert!(error.to_string().contains(fault), "{error}");
    }
    assert_eq!(table.count().unwrap(), 0);
}

fn increments_do_not_wrap(site: &Site) {
    let table: Table<String, i8> = site.open().table("counts").unwrap();
    let index = table.index("count", |_, &count| [count]).unwrap();
    assert_eq!(
        [100, -1, 28].map(|amount| table.increment("hits", amount).unwrap()),
        [100, 99, 127]
    );
    let error = fails(table.increment("hits", 1), Invalid);
    assert_eq!(error.to_string(), r#"table `counts`, key "hits": 127 + 1 overflows"#);
    assert_eq!(pairs(index.all()), [(text("hits"), 127)]);
}

fn a_row_over_the_engines_limit_is_refused(site: &Site) {
    let store = site.open();
    let table: Table<String, String> = store.table("blobs").unwrap();
    let large = "x".repeat(2 << 20);
    for (key, value, what) in [("k", &large, "row"), (&large, &text("v"), "key")] {
        let mut transaction = Transaction::new();
        transaction.overwrite(&table, "a", &text("b")).unwrap().insert(&table, key, value).unwrap();
        let result = store.apply(&transaction);
        if site.engine() == "redb" {
            assert!(result.is_ok() && table.get(key).unwrap().as_ref() == Some(value));
        } else {
            let error = fails(result, TooLarge).to_string();
            let limit = format!("bytes, over {}'s limit of ", site.engine());
            assert!(error.contains(&format!("the {what} takes 20971")) && error.contains(&limit));
            assert!(error.starts_with("operation 1, table `blobs`, key ") && error.len() < 400);
            assert_eq!(table.count().unwrap(), 0);
        }
    }
    table.overwrite("a", &"x".repeat(500 << 10)).unwrap();
}
