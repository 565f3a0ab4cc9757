use codec::format::Compact;
use codec::key::OwnedKey;
use codec::pot::{Config, Mode};
use codec::{Codec, Decode, Encode, Key};
use codec_store::ErrorKind::{Invalid, Mismatch};
use codec_store::{Result, Store, Table, Transaction};
use store_tests::sample::Setting;

use crate::site::Site;
use crate::{Names, fails, keys, names, text};

on_every_engine!(
    a_key_gains_a_variant,
    an_index_key_gains_a_variant,
    pot_changes_its_mode,
    an_update_erases_no_later_field,
    what_would_not_read_back_is_refused,
);

#[derive(Key, Debug, PartialEq)]
enum Two {
    User(u8),
    Group(u8),
}

#[derive(Key, Debug, PartialEq)]
enum Three {
    User(u8),
    Group(u8),
    Robot,
}

fn owners<K: OwnedKey>(store: &Store) -> Result<Table<K, u8>> {
    store.table("owners")
}

fn a_key_gains_a_variant(site: &Site) {
    #[derive(Key)]
    enum OtherThree {
        User(u8),
        Robot,
        Group(u8),
    }

    let store = site.open();
    let old = owners::<Two>(&store).unwrap();
    old.insert(&Two::Group(1), &1).unwrap();
    let new = owners::<Three>(&store).unwrap();
    fails(owners::<OtherThree>(&store), Mismatch);

    // The old program goes on, and can start again until a row has the new variant.
    old.insert(&Two::User(2), &2).unwrap();
    let restarted = owners::<Two>(&store).unwrap();
    store.apply(Transaction::new().insert(&restarted, &Two::User(3), &3).unwrap()).unwrap();
    new.insert(&Three::Robot, &4).unwrap();
    assert_eq!(keys(new.all()), [Three::User(2), Three::User(3), Three::Group(1), Three::Robot]);
    assert_eq!(
        fails(owners::<Two>(&store), Mismatch).to_string(),
        "table `owners`: it is stored with key `enum {User(u8) = 0, Group(u8) = 1, Robot = 2}` and \
         format `Compact`, but was given key `enum {User(u8) = 0, Group(u8) = 1}` and format \
         `Compact`; `Store::migrate` rewrites a table under new types"
    );

    // One variant comes as another goes, so the programs that have that one must not write.
    #[derive(Key, Debug)]
    #[repr(u8)]
    enum Later {
        User(u8),
        Group(u8),
        Service = 3,
    }

    fails(owners::<Later>(&store), Mismatch);
    new.delete(&Three::Robot).unwrap();
    owners::<Later>(&store).unwrap().insert(&Later::Service, &5).unwrap();
    fails(new.insert(&Three::Robot, &6), Mismatch);
    fails(store.apply(Transaction::new().insert(&new, &Three::Robot, &6).unwrap()), Mismatch);
}

fn an_index_key_gains_a_variant(site: &Site) {
    let old = |table: &Names| table.index_by("owner", |&key, _| Two::User(key as u8));
    old(&names(&site.open(), [(1, "ann")])).unwrap();

    let store = site.open();
    let (before, table) = (store.snapshot().unwrap(), store.table("names").unwrap());
    let owner =
        |&key: &u32, _: &String| if key > 9 { Three::Robot } else { Three::User(key as u8) };
    old(&table).unwrap();
    let index = table.index_by("owner", owner).unwrap();
    assert_eq!(keys(index.at(&before).unwrap().all()), [1]);
    table.insert(&10, &text("hal")).unwrap();
    assert_eq!(keys(index.matching(&Three::Robot)), [10]);
    assert!(fails(old(&table), Mismatch).to_string().contains("`Table::drop_index`"));
}

fn pot_changes_its_mode(site: &Site) {
    let store = site.open();
    let open = |mode| store.table_with::<u8, Setting>("pot", Config::new().mode(mode)).unwrap();
    let full = open(Mode::Full);
    full.insert(&0, &Setting { on: true }).unwrap();
    let v4 = open(Mode::V4);
    store.apply(Transaction::new().insert(&v4, &1, &Setting { on: false }).unwrap()).unwrap();
    for table in [full, v4, open(Mode::Full)] {
        assert_eq!(table.get_many([0, 1]).unwrap(), [true, false].map(|on| Some(Setting { on })));
    }
    fails(store.table::<u8, bool>("pot"), Mismatch);
}

fn an_update_erases_no_later_field(site: &Site) {
    #[derive(Encode, Decode, Debug, PartialEq)]
    #[codec(extensible)]
    struct Old(u8);

    #[derive(Encode, Decode, Debug, PartialEq)]
    #[codec(extensible)]
    struct New(u8, #[codec(default)] u32);

    #[derive(Encode, Decode)]
    #[codec(extensible)]
    struct Relay(u8, #[codec(other)] Vec<u8>);

    let store = site.open();
    let old = store.table::<u8, (Vec<Old>, u8)>("items").unwrap();
    let relay = store.table::<u8, (Vec<Relay>, u8)>("items").unwrap();
    let new = store.table::<u8, (Vec<New>, u8)>("items").unwrap();
    let revision = old.insert(&0, &(vec![Old(1)], 0)).unwrap();
    let revision = new.update(&0, revision, &(vec![New(1, 500)], 0)).unwrap();

    let error = fails(old.update(&0, revision, &(vec![Old(2)], 0)), Mismatch).to_string();
    assert!(error.starts_with("table `items`, key 0: the row has fields of a later version"));
    let mut transaction = Transaction::new();
    fails(store.apply(transaction.update(&old, &0, revision, &(vec![], 0)).unwrap()), Mismatch);

    let (items, _) = relay.get(&0).unwrap().unwrap();
    relay.update(&0, revision, &(items, 9)).unwrap();
    assert_eq!(new.get(&0).unwrap(), Some((vec![New(1, 500)], 9)));
    old.overwrite(&0, &(vec![Old(2)], 0)).unwrap();
    assert_eq!(new.get(&0).unwrap(), Some((vec![New(2, 0)], 0)));
}

fn what_would_not_read_back_is_refused(site: &Site) {
    #[derive(Encode, Decode, Debug)]
    #[codec(validate = Self::check)]
    struct Even(u8);

    impl Even {
        fn check(&self) -> codec::Result<()> {
            if self.0.is_multiple_of(2) { Ok(()) } else { Err(codec::Error::custom("it is odd")) }
        }
    }

    #[derive(Key, Debug)]
    struct Raw(#[key(nulls = "allow")] String);

    #[track_caller]
    fn refused<T: std::fmt::Debug>(result: Result<T>) {
        let error = fails(result, Invalid).to_string();
        assert!(error.contains(": it could not be read back: "), "{error}");
    }

    let store = site.open();
    let sparse: Table<u8, Vec<Option<[u8; 512]>>> = store.table("sparse").unwrap();
    refused(sparse.insert(&0, &vec![None; 50_000]));
    refused(sparse.push(&vec![None; 50_000]));
    refused(Transaction::new().overwrite(&sparse, &0, &vec![None; 50_000]));

    let even: Table<u8, Even> = store.table("even").unwrap();
    even.insert(&0, &Even(2)).unwrap();
    refused(even.insert(&1, &Even(3)));
    refused(store.migrate("even", |key: u8, _: Even| (key, Even(5))));

    let pot: Table<u8, Vec<Vec<u8>>> =
        store.table_with("pot", Config::new().max_alloc(99)).unwrap();
    refused(pot.insert(&0, &vec![Vec::new(); 100]));
    let small: Names = store.table_with("small", Codec::<Compact>::new().max_alloc(9)).unwrap();
    small.insert(&0, &text("ann")).unwrap();
    refused(small.insert(&1, &"ann".repeat(9)));
    refused(store.table::<Raw, ()>("raw").unwrap().insert(&Raw(text("a\0b")), &()));
    assert_eq!(
        store.verify().unwrap().to_string(),
        "tables: 5, rows: 2, index entries: 0, faults: 0"
    );
}
