use std::collections::BTreeMap;

use codec::format::Borsh;
use codec::{Codec, Decode, DecodeOwned, Encode, Key, Schema};
use codec_store::ErrorKind::{Mismatch, NotFound, Undeclared};
use codec_store::{Checked, Result, Store, Table};

use crate::fails;
use crate::site::Site;

on_every_engine!(
    a_type_that_would_misread_the_rows_is_refused,
    an_earlier_type_opens_while_it_reads_every_row,
    a_new_type_must_read_all_earlier_ones,
    the_first_type_must_decode_the_rows_that_are_there,
    the_schema_follows_its_table,
    rows_are_dumped_and_verified_without_their_types,
);

#[derive(Encode, Decode, Schema, Debug, PartialEq)]
struct Item {
    cents: u32,
    stock: u32,
}

#[derive(Encode, Decode, Schema, Debug, PartialEq)]
struct Swapped {
    stock: u32,
    cents: u32,
}

const ITEM: Item = Item { cents: 999, stock: 3 };

fn items<V: Encode + DecodeOwned + Schema + 'static>(store: &Store) -> Result<Table<u32, V>> {
    store.checked_table("items")
}

fn a_type_that_would_misread_the_rows_is_refused(site: &Site) {
    #[derive(Encode, Decode, Schema, Debug, PartialEq)]
    struct Renamed {
        price: u32,
        stock: u32,
    }

    items(&site.open()).unwrap().insert(&1, &ITEM).unwrap();
    let store = site.open_read_only().unwrap();
    assert_eq!(
        fails(items::<Swapped>(&store), Mismatch).to_string(),
        "table `items`: the value's type would misread its rows: \
         Swapped.stock: it moved from place 2 to place 1, so it would get the value of `cents`; \
         Swapped.cents: it moved from place 1 to place 2, so it would get the value of `stock`; \
         `Store::migrate` rewrites a table under new types"
    );
    assert_eq!(items(&store).unwrap().get(&1).unwrap(), Some(Renamed { price: 999, stock: 3 }));
    assert_eq!(store.table_schema("items").unwrap(), Some(<Codec>::new().schema::<Item>()));
}

fn an_earlier_type_opens_while_it_reads_every_row(site: &Site) {
    #[derive(Encode, Decode, Schema)]
    enum Old {
        Open,
    }
    #[derive(Encode, Decode, Schema)]
    enum New {
        Open,
        Held,
    }

    let store = site.open();
    items(&store).unwrap().insert(&1, &Old::Open).unwrap();
    let new = items(&store).unwrap();
    items::<Old>(&store).unwrap();
    new.insert(&2, &New::Held).unwrap();
    let error = fails(items::<Old>(&store), Mismatch).to_string();
    assert!(
        error.starts_with("table `items`, key 2: the value's type cannot read the row"),
        "{error}"
    );
}

fn a_new_type_must_read_all_earlier_ones(site: &Site) {
    #[derive(Encode, Decode, Schema)]
    #[codec(extensible)]
    struct First(u8, #[codec(default)] u32);
    #[derive(Encode, Decode, Schema)]
    #[codec(extensible)]
    struct Second(u8);
    #[derive(Encode, Decode, Schema)]
    #[codec(extensible)]
    struct Third(u8, #[codec(default)] f32);

    let store = site.open();
    items(&store).unwrap().insert(&1, &First(1, 2)).unwrap();
    items::<Second>(&store).unwrap();
    fails(items::<Third>(&store), Mismatch);
}

fn the_first_type_must_decode_the_rows_that_are_there(site: &Site) {
    let store = site.open();
    store.table::<u32, Item>("items").unwrap().insert(&1, &ITEM).unwrap();
    fails(store.dump("items"), Undeclared);
    fails(items::<u32>(&store), Mismatch);
    assert_eq!(items(&store).unwrap().get(&1).unwrap(), Some(ITEM));
    fails(items::<Swapped>(&store), Mismatch);
}

fn the_schema_follows_its_table(site: &Site) {
    let (store, other_site) = (site.open(), site.sibling());
    store.checked_table::<u32, Item>("goods").unwrap().insert(&1, &ITEM).unwrap();
    store.rename_table("goods", "items").unwrap();
    let copy = other_site.open();
    store.copy_to(&copy).unwrap();
    fails(items::<Swapped>(&copy), Mismatch);
    copy.drop_table("items").unwrap();
    items::<Swapped>(&copy).unwrap();

    let (borsh, swap) = (Checked(Codec::<Borsh>::new()), |id: u32, Item { cents, stock }| {
        Ok((id, Swapped { stock, cents }))
    });
    store.migrate_with(&items(&store).unwrap(), "items", borsh, swap).unwrap();
    fails(store.table_with::<u32, Item>("items", borsh), Mismatch);
    let migrated = store.table_with::<u32, Swapped>("items", borsh).unwrap();
    assert_eq!(migrated.get(&1).unwrap(), Some(Swapped { stock: 3, cents: 999 }));
}

fn rows_are_dumped_and_verified_without_their_types(site: &Site) {
    #[derive(Key)]
    enum Owner {
        Nobody,
        User(u64),
        Group { name: String, parent: Option<Option<u8>> },
        Mixed(f32, BTreeMap<char, bool>),
    }

    let store = site.open();
    let flags = store.checked_table::<Owner, bool>("flags").unwrap();
    let group = Owner::Group { name: "a\"\x1b".into(), parent: Some(None) };
    for key in [Owner::Nobody, Owner::User(7), group, Owner::Mixed(1.5, [('é', true)].into())] {
        flags.insert(&key, &true).unwrap();
    }
    store.table::<Owner, u8>("flags").unwrap().insert(&Owner::User(8), &2).unwrap();
    drop((flags, store));

    let store = site.open_read_only().unwrap();
    let damaged = "table `flags`, key User(8): damaged value: at byte 0: a bool is 2, not 0 or 1";
    let lines =
        store.dump("flags").unwrap().map(|line| line.unwrap_or_else(|error| error.to_string()));
    assert_eq!(
        Vec::from_iter(lines),
        [
            r#"{"key":"Nobody","value":true}"#,
            r#"{"key":{"User":"7"},"value":true}"#,
            damaged,
            r#"{"key":{"Group":{"name":"a\u0022\u001b","parent":{"$some":null}}},"value":true}"#,
            r#"{"key":{"Mixed":[1.5,[["\u00e9",true]]]},"value":true}"#,
        ]
    );
    assert_eq!(
        Vec::from_iter(store.verify().unwrap().damage.iter().map(ToString::to_string)),
        [damaged]
    );
    fails(store.dump("none"), NotFound);
}
