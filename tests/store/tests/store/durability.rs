use std::time::{Duration, Instant};

use codec_store::{Durability, Store};

use crate::site::Site;
use crate::{Names, names};

on_files!(a_count_of_changes_flushes, a_time_flushes_enough_changes, closing_flushes);

/// Asserts what the store says is unflushed, and how many rows a crash would leave.
#[track_caller]
fn assert_flushed(site: &Site, store: &Store, unflushed: u64, safe_rows: u64) {
    assert_eq!(store.unflushed_changes(), unflushed);
    let copy = if site.engine() == "redb" { Site::redb() } else { Site::persy() };
    std::fs::copy(site.file(), copy.file()).unwrap();
    assert_eq!(add(&copy.open(), 0).count().unwrap(), safe_rows);
}

fn add(store: &Store, rows: u32) -> Names {
    let first = names::<u8>(store, []).count().unwrap() as u32;
    names(store, (first..first + rows).map(|key| (key, key)))
}

fn a_count_of_changes_flushes(site: &Site) {
    let store = site.open();
    add(&store, 1);
    assert_flushed(site, &store, 0, 1);

    store.set_durability(Durability::deferred().after_changes(5)).unwrap();
    add(&store, 3);
    assert_eq!(add(&store, 1).count().unwrap(), 5);
    assert_flushed(site, &store, 4, 1);
    add(&store, 1);
    assert_flushed(site, &store, 0, 6);

    add(&store, 2);
    store.flush().unwrap();
    assert_flushed(site, &store, 0, 8);
    add(&store, 2);
    store.set_durability(Durability::immediate()).unwrap();
    assert_flushed(site, &store, 0, 10);
}

fn a_time_flushes_enough_changes(site: &Site) {
    let store = site.open();
    let await_flush = || {
        let start = Instant::now();
        while store.unflushed_changes() > 0 {
            assert!(start.elapsed().as_secs() < 60, "the timer never flushed");
            std::thread::sleep(Duration::from_millis(5));
        }
    };
    let (soon, never) = (Duration::from_millis(30), Duration::MAX);
    store.set_durability(Durability::deferred().after(never, 1).after(soon, 3)).unwrap();
    add(&store, 2);
    std::thread::sleep(soon * 3);
    assert_flushed(site, &store, 2, 0);
    add(&store, 1);
    await_flush();
    assert_flushed(site, &store, 0, 3);

    for round in 2..4 {
        add(&store, 1);
        add(&store, 2);
        await_flush();
        assert_flushed(site, &store, 0, 3 * round);
    }
}

fn closing_flushes(site: &Site) {
    for (round, closes) in [(1, true), (2, false)] {
        let store = site.open();
        store.set_durability(Durability::deferred().after(Duration::from_secs(9999), 1)).unwrap();
        add(&store, 1);
        add(&store, 1);
        assert!(store.unflushed_changes() > 0);
        if closes {
            store.close().unwrap()
        } else {
            drop(store)
        }
        assert_eq!(add(&site.open(), 0).count().unwrap(), 2 * round);
    }
}
