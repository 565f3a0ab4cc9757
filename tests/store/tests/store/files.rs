//! What only the engines that keep a file do.

use codec_store::ErrorKind::{Busy, Damaged, Engine};
use codec_store::{Result, Store};
use store_tests::sample::Sample;
use test_support::{CountingAllocator, measure};

use crate::site::Site;
use crate::{fails, keys, names};

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

on_files!(a_file_has_one_store, other_files_are_left_alone, a_cut_file_is_an_error);

fn a_file_has_one_store(site: &Site) {
    std::fs::write(site.file(), "").unwrap();
    let table = names(&site.open(), [(1, "ann")]);
    let error = fails(site.try_open(), Busy).to_string();
    assert!(error.starts_with(&format!("cannot open {}: ", site.file().display())), "{error}");
    drop(table);
    assert!(site.open().has_table("names").unwrap());
}

fn other_files_are_left_alone(site: &Site) {
    let letter = "Dear Ann,\n".repeat(1000);
    std::fs::write(site.file(), &letter).unwrap();
    fails(site.try_open(), Damaged);
    assert_eq!(std::fs::read_to_string(site.file()).unwrap(), letter);

    std::fs::remove_file(site.file()).unwrap();
    std::fs::create_dir(site.file()).unwrap();
    fails(site.try_open(), Engine);
}

fn a_cut_file_is_an_error(site: &Site) {
    Sample::write(&site.open()).unwrap();
    let whole = std::fs::read(site.file()).unwrap();
    for len in [1, 100, 5000, whole.len() / 2] {
        std::fs::write(site.file(), &whole[..len]).unwrap();
        let read = || Sample::open(&site.try_open()?)?.posts.all().collect::<Result<Vec<_>>>();
        let error = read().unwrap_err();
        assert!(matches!(error.kind(), Damaged | Engine), "{error:?}");
    }
}

#[test]
fn redb_compacts_unless_it_is_being_read() {
    let site = Site::redb();
    let store = site.open();
    let table = names(&store, (0..200).map(|key| (key, "x".repeat(20_000))));
    let snapshot = store.snapshot().unwrap();
    names(&store, (0..200).map(|key| (key, "")));
    fails(store.compact(), Busy);
    drop(snapshot);

    let size = || std::fs::metadata(site.file()).unwrap().len();
    let mut ended = table.all();
    assert!(ended.by_ref().count() == 200 && size() > 4_000_000);
    assert!(store.compact().unwrap() && size() < 500_000, "{} bytes", size());
    assert_eq!(keys(table.all()), Vec::from_iter(0..200));
}

#[test]
fn persy_has_no_compaction() {
    assert!(!Site::persy().open().compact().unwrap());
}

#[test]
fn a_scan_holds_one_page() {
    let store = Store::in_memory().unwrap();
    let table = names(&store, (0..1000).map(|key| (key, "x".repeat(10_000))));
    let index = table.index("key", |&key, _| [key]).unwrap();
    for scan in [table.all(), index.all()] {
        // This fills the engine's cache.
        table.all().for_each(drop);
        let (len, usage) = measure(|| scan.fold_rows(0, |len, row| len + row.value.len()));
        assert!(len.unwrap() == 10_000_000 && usage.peak < 1_000_000, "{usage:?}");
    }
}
