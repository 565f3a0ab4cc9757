//! The bytes that `docs/store.md` specifies. They never change.

use codec::Codec;
use codec::format::Xdr;
use codec_store::{Store, Table, Transaction};
use store_tests::sample::{POSTS, Sample, Setting, post};
use test_support::{assert_bytes, hex};

use crate::site::Site;
use crate::{keys, pairs, text};

on_every_engine!(the_layout_is_as_specified);

fn the_layout_is_as_specified(site: &Site) {
    let store = site.open();
    let table: Table<u8, u16> = store.table("t").unwrap();
    table.unique_index("u", |_, &value| [value]).unwrap();
    table.index("m", |_, &value| [value > 9]).unwrap();
    table.insert(&6, &0x0102).unwrap();
    store.close().unwrap();
    let store = site.open();
    let table: Table<u8, u16> = store.table("t").unwrap();
    table.unique_index("u", |_, &value| [value]).unwrap();
    table.index("m", |_, &value| [value > 9]).unwrap();
    table.push(&3).unwrap();
    store.close().unwrap();

    let is_etcd = site.engine() == "etcd";
    let mut expected = vec![
        ("00 00", "01 0300000000000000"),
        ("00 01", "01 0100020000000000"),
        (
            "00 02 74",
            "01 0100000000000000 02 7538 07 436f6d70616374 02
                0200000000000000 01 75 03 753136 01 01
                0300000000000000 01 6d 04 626f6f6c 00 01",
        ),
        ("00 03 01", "01 07"),
        ("01 06", if is_etcd { "01 00 0201" } else { "01 06 0201" }),
        ("01 07", if is_etcd { "01 00 0300" } else { "01 818004 0300" }),
        ("02 0003", "01 07"),
        ("02 0102", "01 06"),
        ("03 00 07", "01 07"),
        ("03 01 06", "01 06"),
    ];
    expected.retain(|&(key, _)| !is_etcd || key != "00 01");
    let expected = expected.into_iter().map(|(key, value)| (hex(key), hex(value)));
    assert_eq!(site.dump(), Vec::from_iter(expected));
}

#[test]
fn a_migration_and_a_copy_are_as_specified() {
    let (site, target, killed) = (Site::redb(), Site::redb(), Site::redb());
    let catalog = |site: &Site| {
        let entries = site.dump().into_iter().filter(|(key, _)| key[0] == 0 && key[1] > 1);
        Vec::from_iter(entries.map(|(key, value)| [key, value].concat()))
    };
    let store = site.open();
    store.table::<u8, u8>("t").unwrap().insert(&0, &0).unwrap();
    let convert = |key: u8, value: u8| {
        (key, std::fs::copy(site.file(), killed.file()).map(|_| value).unwrap())
    };
    store.migrate("t", convert).unwrap();
    let record = "00 02 74  01 0100000000000000 02 7538 07 436f6d70616374 01
        0200000000000000 0b 286d6967726174696f6e29 0b 286d6967726174696f6e29 00 00";
    let claim = "00 04 02  01 0200000000000000 01 74 ffffffffffffffff";
    assert_eq!(catalog(&killed), [record, claim].map(hex));

    let kill = |_| _ = std::fs::copy(target.file(), killed.file()).unwrap();
    store.copy_to_with_progress(&target.open(), kill).unwrap();
    let record = "00 02 74  01 0200000000000000 02 7538 07 436f6d70616374 00";
    assert_eq!(
        catalog(&killed),
        [record, "00 03 02 00  01", "00 05  01 0100000000000000"].map(hex)
    );
    assert_eq!(catalog(&target), [record, "00 03 02 00  01"].map(hex));
}

#[test]
fn a_transaction_is_as_specified() {
    let store = Store::in_memory().unwrap();
    let first: Table<u8, u16> = store.table("t").unwrap();
    let second: Table<u8, u16> = store.table_with("x", Codec::<Xdr>::new()).unwrap();
    let mut transaction = Transaction::new();
    transaction.insert(&first, &6, &0x0102).unwrap().push(&second, &3).unwrap();
    transaction.update(&first, &7, 9.into(), &4).unwrap();
    transaction.overwrite(&first, &8, &5).unwrap().delete(&second, &9).unwrap();
    let bytes = "01
        02  01 74 02 7538 07 436f6d70616374  01 78 02 7538 03 586472
        05  00 00 01 06 02 0201
            01 01 04 00000003
            00 02 01 07 0900000000000000 02 0400
            00 03 01 08 02 0500
            01 04 01 09";
    assert_bytes::<codec::format::Compact, _>(&transaction, &hex(bytes));

    let mut transaction = Transaction::new();
    transaction.increment(&first, &6, 0x0102).unwrap().delete_if(&first, &7, 9.into()).unwrap();
    let bytes = "01
        01  01 74 02 7538 07 436f6d70616374
        02  00 05 01 06 02 0201
            00 06 01 07 0900000000000000";
    assert_bytes::<codec::format::Compact, _>(&transaction, &hex(bytes));

    let mut transaction = Transaction::new();
    transaction.delete(&second, &9).unwrap();
    let bytes = "00000001
        00000001  00000001 78000000 00000002 75380000 00000003 58647200
        00000001  00000000 00000004 00000001 09000000";
    assert_bytes::<Xdr, _>(&transaction, &hex(bytes));
}

#[test]
fn a_redb_file_of_version_1_is_read_whole() {
    read_whole(&Site::redb(), include_bytes!("../../data/v1.redb"));
}

#[test]
fn a_persy_file_of_version_1_is_read_whole() {
    read_whole(&Site::persy(), include_bytes!("../../data/v1.persy"));
}

fn read_whole(site: &Site, file: &[u8]) {
    std::fs::write(site.file(), file).unwrap();
    let store = site.open();
    assert_eq!(store.tables().unwrap(), ["posts", "queue", "settings"]);
    let snapshot = store.snapshot().unwrap();
    let Sample { posts, by_slug, by_tag, queue, settings } = Sample::open(&store).unwrap();
    // That the snapshot has them shows that they were not built just now.
    let (by_slug, by_tag) = (by_slug.at(&snapshot).unwrap(), by_tag.at(&snapshot).unwrap());

    let mut expected = Vec::from_iter((0..POSTS).map(post));
    assert_eq!(pairs(by_slug.all()), expected);
    expected.sort_by_key(|(key, _)| (key.author, !key.time));
    assert_eq!(pairs(posts.all()), expected);
    assert_eq!(pairs(by_tag.matching(&200)), expected);
    expected.sort_by_key(|(_, post)| post.tags[0]);
    assert_eq!(pairs(by_tag.range(..200)), expected);
    assert_eq!(pairs(queue.all()), [(0, text("wash")), (1, text("dry"))]);
    assert_eq!(pairs(settings.all()), [(text("dark"), Setting { on: true })]);

    let (_, revision) = queue.get_with_revision(&1).unwrap().unwrap();
    assert_eq!(u64::from(revision), 10);
    assert!(queue.update(&1, revision, &text("iron")).unwrap() > revision);
    queue.push(&text("sort")).unwrap();
    assert_eq!(keys(queue.all()), [0, 1, 3]);
}
