use std::panic::{AssertUnwindSafe, catch_unwind};

use codec_store::ErrorKind::{Conflict, Mismatch, NotFound, Undeclared};
use codec_store::{Index, Result, Transaction};

use crate::site::Site;
use crate::{Names, fails, keys, names, text};

on_every_engine!(
    a_unique_index_has_one_row_for_a_key,
    a_row_has_any_number_of_keys,
    a_later_index_is_built_from_the_rows,
    a_unique_index_over_duplicates_is_not_added,
    a_build_that_was_cut_off_starts_again,
    writers_must_declare_every_index,
);

fn unique_names(table: &Names) -> Result<Index<String, u32, String>> {
    table.unique_index("name", |_, name| [name.clone()])
}

fn words(table: &Names) -> Index<String, u32, String> {
    table.index("words", |_, name| Vec::from_iter(name.split_whitespace().map(text))).unwrap()
}

fn a_unique_index_has_one_row_for_a_key(site: &Site) {
    let store = site.open();
    let table = names(&store, [(1, "ann"), (2, "anna")]);
    let index = unique_names(&table).unwrap();
    assert_eq!(
        fails(table.insert(&3, &text("ann")), Conflict).to_string(),
        "table `names`, index `name`, key 3: \
         the unique key \"ann\" belongs to the row with key 1"
    );
    let revision = table.overwrite(&1, &text("ann")).unwrap();
    let row = index.get("ann").unwrap().unwrap();
    assert_eq!((row.key, row.value, row.revision), (1, text("ann"), revision));
    assert_eq!((index.get("an").unwrap(), keys(index.starts_with("an"))), (None, vec![1, 2]));

    // A key is free as soon as an earlier operation gives it up.
    names(&store, [(1, "spare"), (2, "ann"), (1, "anna")]);
    assert_eq!(keys(index.all()), [2, 1]);
    let mut twins = Transaction::new();
    twins.push(&table, &text("cy")).unwrap().push(&table, &text("cy")).unwrap();
    assert_eq!(fails(store.apply(&twins), Conflict).index(), Some("name"));
}

fn a_row_has_any_number_of_keys(site: &Site) {
    let store = site.open();
    let table = names(&store, [(1, "b a b"), (2, ""), (3, "b c"), (u32::MAX, "b")]);
    let index = words(&table);
    assert_eq!(keys(index.all()), [1, 1, 3, u32::MAX, 3]);
    assert_eq!(keys(index.matching("b").rev()), [u32::MAX, 3, 1]);
    assert_eq!(keys(index.range(..="b").filter_keys(|&key| key > 1)), [3, u32::MAX]);
    assert_eq!(index.get("b").unwrap().unwrap().key, 1);

    names(&store, [(1, "c b"), (2, "a")]);
    table.delete(&3).unwrap();
    assert_eq!(keys(index.all()), [2, 1, u32::MAX, 1]);
    assert_eq!(index.matching("b").count_rows().unwrap(), 2);
}

fn a_later_index_is_built_from_the_rows(site: &Site) {
    let name = |key: u32| format!("all a{key:04} b{key} c{key} d{key}");
    let table = names(&site.open(), (0..1100).map(|key| (key, name(1099 - key))));
    let (words, unique) = (words(&table), unique_names(&table).unwrap());
    assert_eq!(keys(words.matching("all")), Vec::from_iter(0..1100));
    assert_eq!(words.all().count_rows().unwrap(), 5500);
    assert_eq!(keys(unique.all()), Vec::from_iter((0..1100).rev()));
    assert_eq!(table.indexes().unwrap(), ["words", "name"]);
}

fn a_unique_index_over_duplicates_is_not_added(site: &Site) {
    let store = site.open();
    let table = names(&store, (0..100).map(|key| (key, key % 99)));
    let error = fails(unique_names(&table), Conflict);
    assert_eq!((error.index(), error.key::<u32>()), (Some("name"), Some(99)));
    assert!(table.indexes().unwrap().is_empty());
    store.close().unwrap();
    assert!(site.dump().iter().all(|(key, _)| key[0] <= 1), "entries are left");

    let table = names(&site.open(), [(99, 99)]);
    assert_eq!(unique_names(&table).unwrap().all().count_rows().unwrap(), 100);
}

fn a_build_that_was_cut_off_starts_again(site: &Site) {
    let store = site.open();
    let table = names(&store, (0..1100).map(|key| (key, key % 1099)));
    let cut_off = |&key: &u32, name: &String| {
        assert!(key != 1050, "as if the process ended here");
        [name.clone()]
    };
    catch_unwind(AssertUnwindSafe(|| table.unique_index("name", cut_off))).unwrap_err();
    // This row has no entry yet, and must not take that of row 0 with it.
    table.delete(&1099).unwrap();
    fails(table.insert(&2000, &text("0")), Conflict);
    store.close().unwrap();

    let index = unique_names(&site.open().table("names").unwrap()).unwrap();
    assert_eq!(index.all().count_rows().unwrap(), 1099);
    assert_eq!(index.get("1050").unwrap().unwrap().key, 1050);
}

fn writers_must_declare_every_index(site: &Site) {
    unique_names(&names(&site.open(), [(1, "ann")])).unwrap();
    let table: Names = site.open().table("names").unwrap();
    assert_eq!(table.get(&1).unwrap().unwrap(), "ann");
    assert_eq!(fails(table.delete(&1), Undeclared).index(), Some("name"));

    assert_eq!(
        fails(table.index("name", |&key, _| [key]), Mismatch).to_string(),
        "table `names`, index `name`: \
         it is stored with unique key `text`, but was given non-unique key `u32`; \
         after `Table::drop_index` it is built anew"
    );
    fails(table.index("name", |_, name| [name.clone()]), Mismatch);
    fails(table.delete(&1), Undeclared);

    let index = unique_names(&table).unwrap();
    table.insert(&2, &text("bob")).unwrap();
    assert!(table.drop_index("name").unwrap() && !table.drop_index("name").unwrap());
    table.insert(&3, &text("bob")).unwrap();
    let error = fails(index.get("ann"), NotFound);
    assert_eq!(error.to_string(), "table `names`, index `name`: the index does not exist");
}
