use codec_store::Store;

use crate::site::Site;
use crate::{Names, names, text};

on_every_engine!(damage_is_found_with_and_without_types, counters_and_records_are_checked);

fn declare(store: &Store) -> Names {
    let table: Names = store.table("names").unwrap();
    table.index_by("name", |_, name| name.clone()).unwrap();
    table
}

/// The table is in space 1, and its index in space 2.
fn prepare(site: &Site) {
    let store = site.open();
    names(&store, (0..6).map(|key| (key, key)));
    declare(&store).push(&text("6")).unwrap();
    let report = store.verify().unwrap();
    assert_eq!(report.to_string(), "tables: 1, rows: 7, index entries: 7, faults: 0");
}

#[track_caller]
fn assert_report(store: &Store, starts: &[&str]) {
    let report = store.verify().unwrap().to_string();
    let is_alike = report.lines().zip(starts).all(|(line, start)| line.starts_with(start));
    assert!(is_alike && report.lines().count() == starts.len(), "{report}");
}

fn damage_is_found_with_and_without_types(site: &Site) {
    prepare(site);
    site.tamper(&[1, 0, 0, 0, 0], Some(&[]));
    site.tamper(&[1, 0, 0, 0, 1], Some(&[1, 1, 1, 0xff]));
    site.tamper(&[1, 0, 0, 0, 2], None);
    site.tamper(&[1, 0, 0, 0, 3], Some(&[1, 1, 1, b'x']));
    site.tamper(&[1, 0, 0, 0, 3, 7], Some(&[1, 1, 0]));
    site.tamper(&[2, b'4', 0, 0, 0, 0, 4], None);
    site.tamper(&[2, b'5', 0, 0, 0, 0, 5], Some(&[1, 0, 0, 0, 6]));

    let store = site.open();
    assert_report(
        &store,
        &[
            "tables: 1, rows: 7, index entries: 6, faults: 4",
            "checked without their types: `names`",
            "table `names`, key 0: damaged row: it is empty",
            "table `names`, key 00 00 00 03 07: damaged key: it is no `u32`",
            "table `names`, index `name`: damaged index entry 02 35 00 00 00 00 05",
            "table `names`, index `name`, key 2: the entry for \"2\" has no row",
        ],
    );
    declare(&store);
    assert_report(
        &store,
        &[
            "tables: 1, rows: 7, index entries: 6, faults: 9",
            "table `names`, key 0: damaged row: it is empty",
            "table `names`, key 1: damaged value: ",
            "table `names`, key 00 00 00 03 07: damaged key: ",
            "table `names`, index `name`, key 3: the row has no entry for \"x\"",
            "table `names`, index `name`, key 4: the row has no entry for \"4\"",
            "table `names`, index `name`, key 5: the row has no entry for \"5\"",
            "table `names`, index `name`: damaged index entry 02 35 00 00 00 00 05",
            "table `names`, index `name`, key 2: the entry for \"2\" has no row",
            "table `names`, index `name`, key 3: the entry for \"3\" is not among the row's keys",
        ],
    );
}

fn counters_and_records_are_checked(site: &Site) {
    prepare(site);
    site.tamper(&[0, 0], Some(&[1, 1, 0, 0, 0, 0, 0, 0, 0]));
    site.tamper(b"\0\x02broken", Some(&[1, 0]));
    site.tamper(&[0, 3, 1], Some(&[1, 6]));
    site.tamper(&[9, 1], Some(&[1]));
    site.tamper(&[1, 0, 0, 0, 0], Some(&[1, 0xff, 0xff, 0x7f, 1, b'0']));
    let mut expected = vec![
        "tables: 2, rows: 7, index entries: 7, faults: ",
        "checked without their types: `names`",
        "table `broken`: damaged table record: ",
        "table `names`: its space 2 is above the last that was given out",
        "table `names`: the last id that was pushed: damaged key: it is no `u32`",
        "table `names`, key 0: its revision 2097151 is not below the counter, 65537",
        "space 9 is of no table, and has 1 entries",
    ];
    expected.retain(|line| site.engine() != "etcd" || !line.contains("revision"));
    assert_report(&site.open(), &expected);
}
