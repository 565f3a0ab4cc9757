use codec_store::ErrorKind::{Damaged, NewerVersion};
use codec_store::{Index, Result, Row};

use crate::site::Site;
use crate::{Names, fails, keys, names, text};

on_every_engine!(
    a_scan_goes_on_after_a_damaged_row,
    a_damaged_row_can_be_replaced_or_deleted,
    a_damaged_index_entry_is_reported,
    records_of_a_later_version_are_refused,
);

fn by_name(table: &Names) -> Result<Index<String, u32, String>> {
    table.index("name", |_, name| [name.clone()])
}

/// The table is in space 1, and its index in space 2.
fn prepare(site: &Site) {
    by_name(&names(&site.open(), (0..6).map(|key| (key, key)))).unwrap();
}

fn report(rows: impl Iterator<Item = Result<Row<u32, String>>>) -> Vec<String> {
    let line = |row: Result<Row<_, _>>| match row {
        Ok(row) => row.value,
        damaged => fails(damaged, Damaged).to_string(),
    };
    rows.map(line).collect()
}

fn a_scan_goes_on_after_a_damaged_row(site: &Site) {
    prepare(site);
    site.tamper(&[1, 0, 0, 0, 1], Some(&[1, 1, 1, 0xff]));
    site.tamper(&[1, 0, 0, 0, 2], Some(&[]));
    site.tamper(&[1, 0, 0, 0, 3], Some(&[9, 1, 0]));
    site.tamper(&[1, 0, 0, 0, 4], Some(&[1, 0x80]));
    site.tamper(&[1, 0, 0, 0, 4, 7], Some(&[1, 1, 0]));

    let table: Names = site.open().table("names").unwrap();
    let lines = report(table.all());
    let starts = [
        "0",
        "table `names`, key 1: damaged value: ",
        "table `names`, key 2: damaged row: it is empty",
        "table `names`, key 3: damaged row: it has version 9, and this release reads 1",
        "table `names`, key 4: damaged row: its revision does not end",
        "table `names`, key 00 00 00 04 07: damaged key: ",
        "5",
    ];
    assert_eq!(lines.len(), starts.len());
    assert!(lines.iter().zip(starts).all(|(line, start)| line.starts_with(start)), "{lines:#?}");

    assert_eq!(fails(table.get(&1), Damaged).to_string(), lines[1]);
    assert_eq!(fails(table.get_many([0, 9, 2, 5]), Damaged).key::<u32>(), Some(2));
    fails(table.all().fold_rows((), |(), _| ()), Damaged);
    assert_eq!(keys(table.range(..4).filter_keys(|&key| key == 0)), [0]);
    assert_eq!(fails(table.index("new", |&key, _| [key]), Damaged).key::<u32>(), Some(1));
    assert_eq!(table.indexes().unwrap(), ["name"]);
}

fn a_damaged_row_can_be_replaced_or_deleted(site: &Site) {
    prepare(site);
    site.tamper(&[1, 0, 0, 0, 1], Some(&[1, 1, 1, 0xff]));
    site.tamper(&[1, 0, 0, 0, 2], Some(&[]));
    site.tamper(&[1, 0, 0, 0, 3], Some(&[]));
    let table = site.open().table("names").unwrap();
    let index = by_name(&table).unwrap();
    assert_eq!(fails(index.get("1"), Damaged).key::<u32>(), Some(1));

    table.overwrite(&1, &text("9")).unwrap();
    assert!(table.delete(&2).unwrap());
    table.overwrite(&3, &text("3")).unwrap();
    assert_eq!(report(index.all()), ["0", "3", "4", "5", "9"]);
}

fn a_damaged_index_entry_is_reported(site: &Site) {
    prepare(site);
    site.tamper(&[1, 0, 0, 0, 1], None);
    site.tamper(&[2, b'2', 0, 0, 0, 0, 2], Some(&[]));
    let table = site.open().table("names").unwrap();
    assert_eq!(
        report(by_name(&table).unwrap().range(..="3")),
        [
            "0",
            "table `names`, index `name`, key 1: \
             damaged index entry 02 31 00 00 00 00 01: its row is missing",
            "table `names`, index `name`: damaged index entry 02 32 00 00 00 00 02: it is empty",
            "3",
        ]
    );
    table.drop_index("name").unwrap();
    assert_eq!(keys(by_name(&table).unwrap().all()), [0, 2, 3, 4, 5]);
}

fn records_of_a_later_version_are_refused(site: &Site) {
    prepare(site);
    site.tamper(b"\0\x02names", Some(&[2]));
    assert_eq!(
        fails(site.open().table::<u32, String>("names"), NewerVersion).to_string(),
        "table `names`: the table record has version 2, and this release reads 1"
    );
    site.tamper(b"\0\x02names", Some(&[1, 0]));
    fails(site.open().table::<u32, String>("names"), Damaged);
    site.tamper(&[0, 0], Some(&[2]));
    fails(site.try_open(), NewerVersion);
}
