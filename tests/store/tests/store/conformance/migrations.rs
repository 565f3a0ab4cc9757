use std::panic::{AssertUnwindSafe, catch_unwind};

use codec::pot::Config;
use codec_store::ErrorKind::{Busy, Conflict, Damaged, Invalid, Mismatch, NotFound, Undeclared};
use codec_store::{Store, Table, Transaction};
use store_tests::archive::{self, State};

use crate::site::Site;
use crate::{Names, fails, keys, names, pairs, text};

on_every_engine!(
    a_migration_rewrites_rows_and_keeps_the_rest,
    readers_see_the_old_table_until_the_end,
    a_reader_never_sees_part_of_a_table,
    a_migration_that_fails_changes_nothing,
    a_later_migration_takes_over,
    a_migration_changes_format_and_name_at_once,
    a_table_is_renamed,
);

fn numbers(store: &Store) -> Names {
    names(store, (0..300).map(|key| (key, key)))
}

/// The spaces that have entries, and whether any claim is left.
fn remains(site: &Site) -> (Vec<u8>, bool) {
    let dump = site.dump();
    let mut spaces = Vec::from_iter(dump.iter().map(|(key, _)| key[0]).filter(|&it| it != 0));
    spaces.dedup();
    (spaces, dump.iter().any(|(key, _)| key.starts_with(&[0, 4])))
}

fn a_migration_rewrites_rows_and_keeps_the_rest(site: &Site) {
    let store = site.open();
    let old = numbers(&store);
    let old_index = old.unique_index_by("name", |_, name| name.clone()).unwrap();
    old.delete(&old.push(&text("gone")).unwrap()).unwrap();
    let then = old.at(&store.snapshot().unwrap()).unwrap();

    let convert = |key: u32, name: String| (u64::from(299 - key), name.parse::<u16>().unwrap());
    let new = store.migrate("names", convert).unwrap();
    assert_eq!(pairs(new.all()), Vec::from_iter((0..300).map(|key| (key, 299 - key as u16))));
    let error = fails(old.get(&1), NotFound).to_string();
    assert_eq!(
        error,
        "table `names`: the table was migrated or replaced, and must be opened again"
    );
    fails(old_index.get("1"), NotFound);
    fails(old.insert(&999, &text("ann")), NotFound);
    fails(store.table::<u32, String>("names"), Mismatch);
    assert_eq!(then.get(&7).unwrap().unwrap(), "7");

    // The index binds writers as before, and may come back with another key type.
    fails(new.push(&1000), Undeclared);
    let index = new.unique_index_by("name", |_, &number| number).unwrap();
    assert_eq!(index.get(&299).unwrap().unwrap().key, 0);
    fails(new.push(&5), Conflict);
    assert_eq!(new.push(&1000).unwrap(), 301);
    assert!(store.verify().unwrap().is_sound());
    store.close().unwrap();
    assert_eq!(remains(site), (vec![3, 5], false));
}

fn readers_see_the_old_table_until_the_end(site: &Site) {
    let store = site.open();
    archive::write(&store).unwrap();
    let (old, other): (Names, _) = (store.table("archive").unwrap(), names(&store, [(1, "ann")]));
    let look = |number| {
        if number == archive::ROWS - 1 {
            assert_eq!((old.count().unwrap(), old.indexes().unwrap()), (550, vec![text("start")]));
            let error = fails(old.delete(&0), Busy).to_string();
            assert_eq!(error, "table `archive`, key 0: the table is being migrated");
            fails(store.apply(Transaction::new().delete(&old, &0).unwrap()), Busy);
            fails(old.clear(), Busy);
            fails(store.rename_table("archive", "attic"), Busy);
            other.delete(&1).unwrap();
            store.drop_table("names").unwrap();

            let copy = Store::in_memory().unwrap();
            store.copy_to(&copy).unwrap();
            assert_eq!([&store, &copy].map(|it| archive::audit(it).unwrap()), [State::Old; 2]);
            copy.table::<u32, String>("archive").unwrap().clear().unwrap();
        }
    };
    archive::migrate(&store, look).unwrap();
    assert_eq!(archive::audit(&store).unwrap(), State::New);
}

fn a_reader_never_sees_part_of_a_table(site: &Site) {
    let store = site.open();
    let old = numbers(&store);
    std::thread::scope(|scope| {
        let migration = scope.spawn(|| store.migrate("names", |key: u32, _: String| (key, key)));
        let error = loop {
            let has_ended = migration.is_finished();
            match old.count() {
                Ok(count) => assert!(count == 300 && !has_ended),
                Err(error) => break error,
            }
        };
        assert_eq!(error.kind(), NotFound);
    });
    // Nothing but the handle tells that these values are of the old type.
    fails(store.apply(Transaction::new().overwrite(&old, &1, &text("ann")).unwrap()), NotFound);
    assert_eq!(store.table::<u32, u32>("names").unwrap().get(&1).unwrap(), Some(1));
}

fn a_migration_that_fails_changes_nothing(site: &Site) {
    numbers(&site.open());
    site.tamper(&[1, 0, 0, 1, 44], Some(&[1, 1, 1, 0xff]));
    let store = site.open();
    let table: Names = store.table("names").unwrap();
    let error = fails(store.migrate("names", |key: u32, name: String| (key, name)), Damaged);
    assert_eq!(error.key::<u32>(), Some(300));
    table.delete(&300).unwrap();

    let error = fails(store.migrate("names", |key: u32, name: String| (key as u8, name)), Conflict);
    assert_eq!(error.to_string(), "table `names`, key 256: an earlier row has the same new key, 0");
    let narrow =
        |key: u32, name: String| Ok((u8::try_from(key).map_err(codec::Error::custom)?, name));
    let error = fails(store.migrate_with(&table, "names", Config::new(), narrow), Invalid);
    assert!(
        error.to_string().starts_with("table `names`, key 256: cannot convert it: "),
        "{error}"
    );
    let panics = || store.migrate("names", |key: u32, name: String| (1 / (299 - key) + key, name));
    assert!(catch_unwind(AssertUnwindSafe(panics)).is_err());
    fails(store.migrate("names", |key: u64, name: String| (key, name)), Mismatch);
    fails(store.migrate("nobody", |key: u32, name: String| (key, name)), NotFound);

    assert_eq!(
        (store.tables().unwrap(), table.push(&text("300")).unwrap()),
        (vec![text("names")], 300)
    );
    assert_eq!(pairs(table.all()), Vec::from_iter((0..301).map(|key| (key, key.to_string()))));
    store.close().unwrap();
    assert_eq!(remains(site), (vec![1], false));
}

fn a_later_migration_takes_over(site: &Site) {
    let store = site.open();
    numbers(&store);
    let first = store.migrate("names", |key: u32, _: String| {
        if key == 299 {
            store.migrate("names", |key: u32, _: String| (key, key * 2)).unwrap();
        }
        (key, key)
    });
    fails(first, NotFound);
    assert_eq!(store.table::<u32, u32>("names").unwrap().get(&150).unwrap(), Some(300));
    store.close().unwrap();
    assert_eq!(remains(site), (vec![3], false));
}

fn a_migration_changes_format_and_name_at_once(site: &Site) {
    let store = site.open();
    let old = names(&store, [(1, "ann")]);
    store.table::<u8, u8>("taken").unwrap();
    let migrate = |store: &Store, name| {
        store.migrate_with(&old, name, Config::new(), |key, name| Ok((name, key)))
    };
    fails(migrate(&store, "taken"), Conflict);
    fails(migrate(&Store::in_memory().unwrap(), "ids"), Invalid);
    migrate(&store, "ids").unwrap();
    assert_eq!(store.tables().unwrap(), ["ids", "taken"]);
    let new: Table<String, u32> = store.table_with("ids", Config::new()).unwrap();
    assert_eq!(pairs(new.all()), [(text("ann"), 1)]);
}

fn a_table_is_renamed(site: &Site) {
    let store = site.open();
    let old = names(&store, [(1, "ann")]);
    old.index_by("name", |_, name| name.clone()).unwrap();
    old.delete(&old.push(&text("bob")).unwrap()).unwrap();
    store.table::<u8, u8>("taken").unwrap();
    let error = fails(store.rename_table("names", "taken"), Conflict).to_string();
    assert_eq!(error, "table `names`: there is a table `taken` already");
    fails(store.rename_table("nobody", "people"), NotFound);
    assert_eq!(old.count().unwrap(), 1);

    store.rename_table("names", "people").unwrap();
    assert_eq!(store.tables().unwrap(), ["people", "taken"]);
    fails(old.get(&1), NotFound);
    fails(old.delete(&1), NotFound);
    let (before, new): (_, Names) = (store.snapshot().unwrap(), store.table("people").unwrap());
    let index = new.index_by("name", |_, name| name.clone()).unwrap();
    assert_eq!(
        (keys(index.at(&before).unwrap().all()), new.push(&text("cy")).unwrap()),
        (vec![1], 3)
    );

    // The table that takes the old name has other values.
    store.table::<u32, u8>("ages").unwrap();
    store.rename_table("ages", "names").unwrap();
    fails(store.apply(Transaction::new().insert(&old, &9, &text("dee")).unwrap()), NotFound);
}
