//! What only the engines that keep a file do.

use codec_store::ErrorKind::{Busy, Damaged, Engine, NotFound, ReadOnly};
use codec_store::{Result, Store};
use store_tests::sample::Sample;
use test_support::{CountingAllocator, measure};

use crate::site::Site;
use crate::{Names, fails, keys, names, text};

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

on_files!(
    a_file_has_one_store,
    other_files_are_left_alone,
    a_cut_file_is_an_error,
    only_a_whole_store_counts_as_existing,
    a_reader_changes_no_byte,
    a_new_store_keeps_its_file
);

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

fn only_a_whole_store_counts_as_existing(site: &Site) {
    let both = || [Site::open_read_only, Site::open_existing].into_iter().map(|open| open(site));
    both().for_each(|store| drop(fails(store, NotFound)));
    assert!(!site.file().exists());
    Sample::write(&site.open()).unwrap();
    both().for_each(|store| assert_eq!(store.unwrap().verify().unwrap().rows, 303));

    let whole = std::fs::read(site.file()).unwrap();
    let cuts =
        (1..12).flat_map(|part| [0, 7].map(|odd| whole.len() * part / 12 / 4096 * 4096 + odd));
    for len in cuts.chain([0, 100, whole.len() - 4096, whole.len() - 1]) {
        for open in [Site::open_read_only, Site::open_existing] {
            std::fs::write(site.file(), &whole[..len]).unwrap();
            match open(site) {
                // persy cannot miss free pages at the end.
                Ok(store) if site.engine() == "persy" => {
                    let report = store.verify().unwrap();
                    assert!(report.is_sound() && report.rows == 303, "{len}: {report}");
                }
                result => drop(fails(result, Damaged)),
            }
        }
    }
}

fn a_reader_changes_no_byte(site: &Site) {
    let writer = site.open();
    names(&writer, [(1, "ann")]).index_by("name", |_, name| name.clone()).unwrap();
    fails(site.open_read_only(), Busy);
    // This is what a kill would leave, and the engine wants to repair it.
    let killed = std::fs::read(site.file()).unwrap();
    drop(writer);
    std::fs::write(site.file(), &killed).unwrap();

    let [store, other] = [(); 2].map(|()| site.open_read_only().unwrap());
    fails(site.try_open(), Busy);
    let table: Names = store.table("names").unwrap();
    let index = table.index_by("name", |_, name| name.clone()).unwrap();
    assert!(keys(index.all()) == [1] && other.verify().unwrap().is_sound());
    fails(table.insert(&2, &text("bob")), ReadOnly);
    fails(table.index_by("key", |&key, _| key), ReadOnly);
    fails(store.drop_table("names"), ReadOnly);
    fails(store.migrate("names", |key: u32, name: String| (name, key)), ReadOnly);
    fails(store.compact(), ReadOnly);
    fails(store.table::<u32, String>("other"), NotFound);
    store.close().and(other.close()).unwrap();

    assert!(std::fs::read(site.file()).unwrap() == killed);
    assert_eq!(std::fs::read_dir(site.file().parent().unwrap()).unwrap().count(), 1);
    site.open().close().unwrap();
}

fn a_new_store_keeps_its_file(site: &Site) {
    let link = site.sibling();
    std::fs::write(site.file(), "").unwrap();
    std::fs::hard_link(site.file(), link.file()).unwrap();
    names(&site.open(), [(1, "ann")]);
    assert!(link.open_existing().unwrap().has_table("names").unwrap());
}

#[test]
fn verify_finds_a_changed_bit_that_still_decodes() {
    let site = Site::redb();
    let store = site.open();
    names(&store, [(1, "Ann Example")]);
    assert!(store.verify().unwrap().is_sound());
    let mut bytes = std::fs::read(site.file()).unwrap();
    let place = bytes.windows(11).position(|bytes| bytes == b"Ann Example").unwrap();
    bytes[place] ^= 1;
    std::fs::write(site.file(), bytes).unwrap();
    let report = store.verify().unwrap();
    assert!(report.damage_count == 1 && report.to_string().contains("redb: "), "{report}");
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
