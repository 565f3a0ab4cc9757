use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use codec::Key;
use codec_store::{Durability, Table, ValueFormat};

use crate::site::Site;
use crate::{Names, keys, names, pairs, text};

on_every_engine!(
    typed_ranges_select_by_fields,
    long_scans_go_both_ways,
    a_scan_turns_round_at_any_point,
    only_the_values_asked_for_are_decoded,
    a_scan_ignores_commits_after_its_first_row,
    large_rows_take_several_pages,
    a_panic_of_the_user_is_not_taken_for_damage,
);

fn typed_ranges_select_by_fields(site: &Site) {
    #[derive(Key)]
    #[key(prefix = 5, prefix_bits = 3)]
    struct Event {
        tenant: u8,
        topic: String,
        #[key(desc)]
        time: u32,
    }

    let table: Table<Event, u8> = site.open().table("events").unwrap();
    let events =
        [(0, "z", 0), (1, "a", 9), (1, "ab", 30), (1, "ab", 20), (1, "ab", 10), (255, "", 0)];
    for (number, event) in (0..).zip(events) {
        table.insert(&event, &number).unwrap();
    }
    let numbers = |scan| Vec::from_iter(pairs(scan).into_iter().map(|(_, number)| number));
    assert_eq!(numbers(table.all()), [0, 1, 2, 3, 4, 5]);
    assert_eq!(numbers(table.prefix(&(1,)).rev()), [4, 3, 2, 1]);
    assert_eq!(numbers(table.prefix(&(1, "a"))), [1]);
    assert_eq!(numbers(table.prefix(&(255,))), [5]);
    assert_eq!(numbers(table.starts_with(&(1, "a"))), [1, 2, 3, 4]);
    assert_eq!(numbers(table.prefix_range(&(1, "ab", 10..30))), [3, 4]);
    assert_eq!(numbers(table.range((1, "a", 9)..(1, "ab", 20))), [1, 2]);
    assert_eq!(numbers(table.range((2, "", 0)..(1, "", 0))), [0; 0]);
    assert_eq!(table.prefix(&(7,)).count_rows().unwrap(), 0);
}

fn long_scans_go_both_ways(site: &Site) {
    // Some rows are flushed, some are not, and some of each are replaced.
    let store = site.open();
    names(&store, (0..700).map(|half| (half * 2, if half % 3 == 0 { 0 } else { half * 2 })));
    store.set_durability(Durability::deferred()).unwrap();
    let unflushed = (0..1500).filter(|key| key % 2 == 1 || key % 3 == 0 || *key >= 1400);
    let table = names(&store, unflushed.map(|key| (key, key)));
    assert_eq!(pairs(table.all()), Vec::from_iter((0..1500).map(|key| (key, key.to_string()))));
    assert_eq!(keys(table.all().rev()), Vec::from_iter((0..1500).rev()));
    // Every end, so that some fall on the edges of our pages and of the engine's.
    for end in 0..150 {
        assert_eq!(keys(table.range(..end)), Vec::from_iter(0..end));
        assert_eq!(keys(table.range(end..150).rev()), Vec::from_iter((end..150).rev()));
    }
    assert_eq!(table.range(100..=1200).count_rows().unwrap(), 1101);
    assert_eq!(table.range(..=100).fold_rows(0, |sum, row| sum + row.key).unwrap(), 5050);
}

fn a_scan_turns_round_at_any_point(site: &Site) {
    let table = names(&site.open(), (0..40).map(|key| (key, key)));
    let index = table.index("key", |&key, _| [key]).unwrap();
    for taken in [0, 1, 15, 16, 17, 39, 40] {
        let after = |mut scan: codec_store::Scan<_, _>| {
            assert_eq!(scan.by_ref().take(taken as usize).count(), taken as usize);
            scan
        };
        assert_eq!(keys(after(table.all()).rev()), Vec::from_iter((taken..40).rev()));
        assert_eq!(keys(after(index.all().rev()).rev()), Vec::from_iter(0..40 - taken));
        assert_eq!(after(table.all()).count_rows().unwrap(), u64::from(40 - taken));
        assert_eq!(keys(after(table.all().rev()).rev()), Vec::from_iter(0..40 - taken));
        let rest = after(table.range(..=39)).keys().map(Result::unwrap);
        assert_eq!(Vec::from_iter(rest), Vec::from_iter(taken..40));
    }
}

fn only_the_values_asked_for_are_decoded(site: &Site) {
    struct Counting(Arc<AtomicUsize>);

    impl ValueFormat<String> for Counting {
        fn name(&self) -> String {
            text("Compact")
        }

        fn append(&self, _: &String, _: &mut Vec<u8>) -> codec::Result<()> {
            panic!("nothing is written")
        }

        fn decode(&self, bytes: &[u8]) -> codec::Result<String> {
            self.0.fetch_add(1, Ordering::Relaxed);
            codec::decode(bytes)
        }
    }

    let (store, decoded) = (site.open(), Arc::new(AtomicUsize::new(0)));
    names(&store, (0..100).map(|key| (key, key)));
    let table: Names = store.table_with("names", Counting(decoded.clone())).unwrap();
    let filtered = || table.all().filter_keys(|key| key % 5 == 0).filter_keys(|key| key % 7 == 0);
    assert_eq!(keys(filtered().rev()), [70, 35, 0]);
    assert_eq!(filtered().count_rows().unwrap(), 3);
    assert_eq!(keys(table.all().take(2)), [0, 1]);
    assert_eq!(decoded.load(Ordering::Relaxed), 5);
}

fn a_scan_ignores_commits_after_its_first_row(site: &Site) {
    let store = site.open();
    let table = names(&store, (0..200).map(|key| (key, "old")));
    let index = table.index("name", |_, name| [name.clone()]).unwrap();
    let (mut rows, mut by_name) = (table.all(), index.all().rev());
    assert_eq!([rows.next(), by_name.next()].map(|row| row.unwrap().unwrap().key), [0, 199]);
    names(&store, (80..120).map(|key| (key, "new")));
    names(&store, [(500, "old")]);
    table.delete(&150).unwrap();
    assert_eq!(pairs(rows), Vec::from_iter((1..200).map(|key| (key, text("old")))));
    assert_eq!(pairs(by_name), Vec::from_iter((0..199).rev().map(|key| (key, text("old")))));
}

fn a_panic_of_the_user_is_not_taken_for_damage(site: &Site) {
    let table = names(&site.open(), (0..40).map(|key| (key, key)));
    let scan = table.all().filter_keys(|&key| key < 30 || panic!("on purpose"));
    let panic = catch_unwind(AssertUnwindSafe(|| scan.count())).unwrap_err();
    assert_eq!(panic.downcast_ref(), Some(&"on purpose"));
}

fn large_rows_take_several_pages(site: &Site) {
    let table: Names = site.open().table("names").unwrap();
    let index = table.index("parity", |key, _| [key % 2]).unwrap();
    let rows = Vec::from_iter((0..7).map(|key| (key, key.to_string().repeat(100_000))));
    for (key, value) in &rows {
        table.insert(key, value).unwrap();
    }
    assert!(pairs(table.all()) == rows);
    assert!(pairs(index.all()) == [0, 2, 4, 6, 1, 3, 5].map(|key| rows[key].clone()));
    assert_eq!(keys(index.all().rev()), [5, 3, 1, 6, 4, 2, 0]);
}
