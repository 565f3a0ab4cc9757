use std::collections::BTreeMap;

use codec::adapter::Varint;
use codec::format::{Borsh, Compact, Xdr};
use codec::pot::Config;
use codec::{Codec, Key};
use codec_store::ErrorKind::{Closed, Conflict, Invalid, Mismatch, NotFound};
use codec_store::{Adapted, Durability, Store, Table, Transaction};
use store_tests::sample::Setting;

use crate::site::Site;
use crate::{Names, fails, keys, names, pairs, text};

on_every_engine!(
    tables_are_created_listed_and_dropped,
    handles_do_not_outlive_their_table,
    rows_are_written_and_read,
    revisions_never_come_back,
    ids_are_never_reused,
    another_key_or_format_is_refused,
    each_format_writes_its_own_bytes,
    bad_keys_and_values_are_refused,
    snapshots_ignore_later_commits,
    snapshots_end_in_any_order,
    a_closed_store_refuses_everything,
);

fn tables_are_created_listed_and_dropped(site: &Site) {
    let store = site.open();
    assert!(store.tables().unwrap().is_empty());
    // Enough of them for prefixes of two lengths.
    let mut all = Vec::from_iter((0..18).map(|number| "t".repeat(number)));
    all.extend(["t\0", "ü"].map(text));
    all.sort();
    for name in all.iter().rev() {
        store.table::<u32, String>(name).unwrap().insert(&u32::MAX, name).unwrap();
    }
    assert_eq!(store.tables().unwrap(), all);

    assert!(store.has_table("t").unwrap() && store.drop_table("t").unwrap());
    assert!(!store.has_table("t").unwrap() && !store.drop_table("t").unwrap());
    all.retain(|name| name != "t");
    assert_eq!(store.tables().unwrap(), all);
    for name in all {
        assert_eq!(pairs(store.table::<u32, String>(&name).unwrap().all()), [(u32::MAX, name)]);
    }
}

fn handles_do_not_outlive_their_table(site: &Site) {
    let store = site.open();
    let old = names(&store, [(1, "ann")]);
    let index = old.index("name", |_, name| [name.clone()]).unwrap();
    old.push(&text("bob")).unwrap();
    assert_eq!(old.get(&9).unwrap(), None);
    let before = old.at(&store.snapshot().unwrap()).unwrap();

    store.drop_table("names").unwrap();
    fails(store.apply(Transaction::new().delete(&old, &1).unwrap()), NotFound);
    let new: Table<String, u64> = store.table("names").unwrap();
    assert_eq!((new.count().unwrap(), new.indexes().unwrap().len()), (0, 0));

    let error = fails(old.get(&1), NotFound);
    assert_eq!(
        error.to_string(),
        "table `names`: the table was migrated or replaced, and must be opened again"
    );
    fails(old.get_many([1, 2]), NotFound);
    fails(old.count(), NotFound);
    fails(old.all().next().unwrap(), NotFound);
    fails(old.insert(&3, &text("cy")), NotFound);
    fails(index.get("ann"), NotFound);
    assert_eq!(keys(before.all()), [1, 2]);

    store.drop_table("names").unwrap();
    store.close().unwrap();
    assert!(site.dump().iter().all(|(key, _)| key[..] <= [0, 1][..]), "something is left");
}

fn rows_are_written_and_read(site: &Site) {
    let store = site.open();
    let table = names(&store, (0..300).map(|key| (key * 2, key)));
    let first = table.insert(&1, &text("ann")).unwrap();
    assert_eq!(table.get_with_revision(&1).unwrap(), Some((text("ann"), first)));
    let error = fails(table.insert(&1, &text("bob")), Conflict);
    assert_eq!(error.to_string(), "table `names`, key 1: the key exists");
    assert_eq!((error.table(), error.key::<u32>()), (Some("names"), Some(1)));

    let second = table.update(&1, first, &text("bob")).unwrap();
    fails(table.update(&1, first, &text("cy")), Conflict);
    fails(table.update(&3, second, &text("cy")), Conflict);
    assert_eq!(table.get_many([3, 1, 1]).unwrap(), [None, Some(text("bob")), Some(text("bob"))]);
    assert!(first < second && second < table.overwrite(&1, &text("")).unwrap());
    assert_eq!(table.get(&1).unwrap(), Some(text("")));
    assert!(table.delete(&1).unwrap() && !table.delete(&1).unwrap());

    let expected = (0..600).rev().map(|key| (key % 2 == 0).then(|| (key / 2).to_string()));
    assert_eq!(table.get_many((0..600).rev()).unwrap(), Vec::from_iter(expected));
    assert_eq!((table.get_many(0..0).unwrap(), table.count().unwrap()), (vec![], 300));

    let single: Table<(), ()> = store.table("single").unwrap();
    single.insert(&(), &()).unwrap();
    assert_eq!((single.get(&()).unwrap(), pairs(single.all().rev())), (Some(()), vec![((), ())]));
}

fn revisions_never_come_back(site: &Site) {
    let mut seen = Vec::new();
    for _ in 0..3 {
        let table: Names = site.open().table("names").unwrap();
        let revision = table.insert(&1, &text("ann")).unwrap();
        for &stale in &seen {
            assert!(stale < revision);
            fails(table.update(&1, stale, &text("bob")), Conflict);
        }
        seen.push(revision);
        table.delete(&1).unwrap();
    }
}

fn ids_are_never_reused(site: &Site) {
    let store = site.open();
    let table: Names = store.table("names").unwrap();
    let push = |table: &Names| table.push(&text("x"));
    assert_eq!([push(&table).unwrap(), push(&table).unwrap()], [0, 1]);
    table.insert(&50, &text("x")).unwrap();
    assert_eq!(push(&table).unwrap(), 51);
    table.delete(&51).unwrap();
    store.close().unwrap();

    let store = site.open();
    let table = store.table("names").unwrap();
    assert_eq!(push(&table).unwrap(), 52);
    table.insert(&u32::MAX, &text("x")).unwrap();
    assert!(fails(push(&table), Invalid).to_string().contains("cannot generate an id"));

    let signed: Table<i8, ()> = store.table("signed").unwrap();
    signed.insert(&-5, &()).unwrap();
    assert_eq!(signed.push(&()).unwrap(), 0);
}

fn another_key_or_format_is_refused(site: &Site) {
    #[derive(Key)]
    struct Newest(#[key(desc)] u32);

    names(&site.open(), [(1, "ann")]);
    let store = site.open();
    assert_eq!(
        fails(store.table::<i32, String>("names"), Mismatch).to_string(),
        "table `names`: it is stored with key `u32` and format `Compact`, \
         but was given key `i32` and format `Compact`; `Store::migrate` rewrites a table under \
         new types"
    );
    fails(store.table::<Newest, String>("names"), Mismatch);
    let error = fails(store.table_with::<u32, String>("names", Codec::<Borsh>::new()), Mismatch);
    assert!(error.to_string().contains("given key `u32` and format `Borsh`"));

    store.table_with::<u32, String>("pot", Config::new()).unwrap();
    let error = fails(store.table::<u32, String>("pot"), Mismatch);
    assert!(error.to_string().contains("format `Pot version 0`"));

    // Limits do not change the bytes.
    store.table_with::<u32, String>("pot", Config::new().max_bytes(0).max_depth(0)).unwrap();
    let table: Names = store.table_with("names", Codec::<Compact>::new().max_bytes(9)).unwrap();
    assert_eq!(table.get(&1).unwrap().unwrap(), "ann");
}

fn each_format_writes_its_own_bytes(site: &Site) {
    let store = site.open();
    let xdr: Names = store.table_with("xdr", Codec::<Xdr>::new()).unwrap();
    let pot: Table<u32, Setting> = store.table_with("pot", Config::new()).unwrap();
    let varint = Adapted::<Varint>::new("varint", Codec::new());
    let adapted: Table<u32, u64> = store.table_with("adapted", varint).unwrap();
    xdr.insert(&0, &text("a")).unwrap();
    pot.insert(&0, &Setting { on: true }).unwrap();
    adapted.insert(&0, &300).unwrap();
    assert_eq!(xdr.get(&0).unwrap().unwrap(), "a");
    assert_eq!(pot.get(&0).unwrap(), Some(Setting { on: true }));
    assert_eq!(adapted.get(&0).unwrap(), Some(300));
    let error = fails(store.table::<u32, u64>("adapted"), Mismatch);
    assert!(error.to_string().contains("format `Compact with varint`"));
    store.close().unwrap();

    let rows = site.dump().into_iter().filter(|(key, _)| key[0] != 0);
    let values = Vec::from_iter(rows.map(|(_, row)| row[2..].to_vec()));
    assert_eq!(values, [&b"\0\0\0\x01a\0\0\0"[..], b"Pot\0\xa1\xc4on\x03", b"\xac\x02"]);
}

fn bad_keys_and_values_are_refused(site: &Site) {
    #[derive(Key, Debug)]
    struct Short(#[key(max_len = 3)] String);

    let codec = Codec::<Compact>::new().max_bytes(4);
    let table: Table<Short, String> = site.open().table_with("short", codec).unwrap();
    let error = fails(table.insert(&("four",), &text("")), Invalid).to_string();
    assert!(error.starts_with("table `short`: invalid key: ") && error.ends_with("max_len = 3"));
    let error = fails(table.insert(&("ann",), &text("four")), Invalid).to_string();
    assert!(error.starts_with(r#"table `short`, key "ann": invalid value: "#), "{error}");
    fails(table.get(&("four",)), Invalid);
    fails(table.range(("four",)..).count_rows(), Invalid);
    let mut scan = table.range(("four",)..);
    fails(scan.next().unwrap(), Invalid);
    assert!(scan.next().is_none() && table.count().unwrap() == 0);
}

fn snapshots_ignore_later_commits(site: &Site) {
    let store = site.open();
    let table = names(&store, [(1, "ann"), (2, "bob")]);
    let index = table.unique_index("name", |_, name| [name.clone()]).unwrap();
    let snapshot = store.snapshot().unwrap();
    table.delete(&1).unwrap();
    names(&store, [(2, "ann"), (3, "cy")]);

    let (then, index_then) = (table.at(&snapshot).unwrap(), index.at(&snapshot).unwrap());
    assert_eq!(then.get(&2).unwrap().unwrap(), "bob");
    assert_eq!(then.get_many([1, 3]).unwrap(), [Some(text("ann")), None]);
    assert_eq!((keys(then.all().rev()), then.range(2..).count_rows().unwrap()), (vec![2, 1], 1));
    assert_eq!(pairs(index_then.all()), [(1, text("ann")), (2, text("bob"))]);
    assert_eq!(pairs(index.all()), [(2, text("ann")), (3, text("cy"))]);

    fails(store.table::<u32, String>("later").unwrap().at(&snapshot), NotFound);
    fails(table.index("later", |&key, _| [key]).unwrap().at(&snapshot), NotFound);
    fails(table.at(&Store::in_memory().unwrap().snapshot().unwrap()), Invalid);
}

fn snapshots_end_in_any_order(site: &Site) {
    let (store, mut rng) = (site.open(), fastrand::Rng::with_seed(3));
    let mut model = BTreeMap::from_iter((0..400).map(|key| (key, text(""))));
    let table = names(&store, model.clone());
    let mut snapshots = Vec::new();
    for round in 0..120 {
        let changes = if round < 60 { 1 } else { 7 };
        if round % 60 == 0 {
            store.set_durability(Durability::deferred().after_changes(changes)).unwrap();
        }
        let key = rng.u32(..8) * 60;
        if rng.u8(..4) == 0 {
            assert_eq!(table.delete(&key).unwrap(), model.remove(&key).is_some());
        } else {
            table.overwrite(&key, &round.to_string()).unwrap();
            model.insert(key, round.to_string());
        }
        if rng.bool() {
            snapshots.push((table.at(&store.snapshot().unwrap()).unwrap(), model.clone()));
        }
        if snapshots.len() > 3 {
            snapshots.remove(rng.usize(..3));
            for (then, model) in &snapshots {
                assert_eq!(then.get(&key).unwrap().as_ref(), model.get(&key), "round {round}");
                assert!(BTreeMap::from_iter(pairs(then.all())) == *model, "round {round}");
            }
        }
    }
}

fn a_closed_store_refuses_everything(site: &Site) {
    let store = site.open();
    let table = names(&store, (0..40).map(|key| (key, key)));
    let then = table.at(&store.snapshot().unwrap()).unwrap();
    let mut scan = table.all();
    scan.next();
    store.clone().close().unwrap();

    fails(table.get(&1), Closed);
    fails(then.get(&1), Closed);
    fails(scan.last().unwrap(), Closed);
    fails(table.delete(&1), Closed);
    fails(store.apply(&Transaction::new()), Closed);
    fails(store.flush(), Closed);
    store.close().unwrap();
    assert_eq!(site.open().table::<u32, String>("names").unwrap().count().unwrap(), 40);
}
