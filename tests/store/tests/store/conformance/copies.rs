use codec_store::ErrorKind::{Busy, Conflict, NotFound, TooLarge};
use codec_store::Store;
use store_tests::bank::Bank;
use store_tests::sample::{POSTS, Sample, Setting, post};
use tempfile::TempDir;

use crate::site::Site;
use crate::{Names, fails, keys, names, pairs, text};

on_every_engine!(
    a_backup_has_rows_indexes_and_counters,
    a_copy_comes_from_another_engine,
    a_backup_replaces_nothing,
    a_backup_under_transfers_has_the_right_total,
    a_target_must_be_empty,
    a_target_shows_nothing_until_it_has_all,
    notes_of_a_later_release_stay_with_their_table,
);

#[test]
#[ignore = "takes some seconds"]
fn fifty_backups_under_transfers_have_the_right_total() {
    [Site::redb(), Site::persy()].iter().for_each(|site| back_up_under_transfers(site, 50));
}

fn sample() -> Store {
    let store = Store::in_memory().unwrap();
    Sample::write(&store).unwrap();
    store
}

fn assert_is_sample(store: &Store) {
    assert_eq!(store.tables().unwrap(), ["posts", "queue", "settings"]);
    let before = store.snapshot().unwrap();
    let Sample { posts, by_slug, by_tag, queue, settings } = Sample::open(store).unwrap();
    assert_eq!(pairs(by_slug.at(&before).unwrap().all()), Vec::from_iter((0..POSTS).map(post)));
    assert_eq!(pairs(by_tag.at(&before).unwrap().matching(&200)), pairs(posts.all()));
    assert_eq!(pairs(settings.all()), [(text("dark"), Setting { on: true })]);

    // The id 2 was pushed and deleted.
    assert_eq!(queue.push(&text("sort")).unwrap(), 3);
    let (_, revision) = queue.get_with_revision(&1).unwrap().unwrap();
    assert!(queue.update(&1, revision, &text("iron")).unwrap() > revision);
    let report = store.verify().unwrap().to_string();
    assert_eq!(report, "tables: 3, rows: 304, index entries: 900, faults: 0");
}

fn a_backup_has_rows_indexes_and_counters(site: &Site) {
    let (folder, mut reports) = (TempDir::new().unwrap(), Vec::new());
    sample().copy_to(&site.open()).unwrap();
    let path = folder.path().join("backup");
    site.open().backup_with_progress(&path, |progress| reports.push(progress)).unwrap();
    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 1);
    assert_is_sample(&Store::open(&path).unwrap());
    let entries = Vec::from_iter(reports.iter().map(|it| (it.entries, it.total_entries)));
    assert!(entries == [(0, 1203), (1203, 1203)] && reports[1].bytes > 15_000, "{reports:?}");
}

fn a_copy_comes_from_another_engine(site: &Site) {
    let target = site.open();
    // It is empty, but has used the numbers of the source's spaces.
    let dropped = names(&target, [(1, "ann")]);
    target.drop_table("names").unwrap();
    sample().copy_to(&target).unwrap();
    fails(dropped.count(), NotFound);
    target.close().unwrap();
    assert_is_sample(&site.open());
}

fn a_backup_replaces_nothing(site: &Site) {
    let (store, folder) = (site.open(), TempDir::new().unwrap());
    let path = folder.path().join("backup");
    // The name is taken while the backup is being written.
    let result = store.backup_with_progress(&path, |_| std::fs::write(&path, "mine").unwrap());
    let message = format!("cannot back up to {}: the file exists", path.display());
    assert_eq!(fails(result, Conflict).to_string(), message);
    assert_eq!(fails(store.backup(&path), Conflict).to_string(), message);
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "mine");
    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 1);
}

fn a_backup_under_transfers_has_the_right_total(site: &Site) {
    back_up_under_transfers(site, 2);
}

fn back_up_under_transfers(site: &Site, times: usize) {
    let (store, mut transfers) = (site.open(), Vec::new());
    Bank::found(&store).unwrap().while_busy(|await_transfer| {
        for _ in 0..times {
            let folder = TempDir::new().unwrap();
            let path = folder.path().join("backup");
            store.backup_with_progress(&path, |_| await_transfer()).unwrap();
            transfers.push(Bank::audit(&Store::open_read_only(&path).unwrap()).unwrap());
        }
    });
    assert!(transfers.len() == times && transfers.is_sorted_by(|a, b| a < b), "{transfers:?}");
}

fn a_target_must_be_empty(site: &Site) {
    let target = site.open();
    let table = names(&target, [(1, "ann")]);
    let error = fails(sample().copy_to(&target), Conflict).to_string();
    assert_eq!(error, "the target of a copy must be empty, but has the table `names`");
    fails(target.copy_to(&target), Conflict);
    assert_eq!((target.tables().unwrap(), keys(table.all())), (vec![text("names")], vec![1]));
}

fn a_target_shows_nothing_until_it_has_all(site: &Site) {
    let (source, target, mut looks) = (sample(), site.open(), 0);
    let look = |progress: codec_store::Progress| {
        assert!(target.tables().unwrap().is_empty() && !target.has_table("posts").unwrap());
        if progress.entries > 0 {
            fails(target.table::<u32, String>("names"), Busy);
            fails(target.drop_table("posts"), Busy);
            fails(target.copy_to(&Store::in_memory().unwrap()), Busy);
            assert!(!target.verify().unwrap().is_sound());
            // As after a kill, another copy takes over.
            source.copy_to(&target).unwrap();
            looks += 1;
        }
    };
    let error = fails(source.copy_to_with_progress(&target, look), Busy).to_string();
    assert!(looks == 1 && error.ends_with("another copy into the store took over"), "{error}");
    assert_is_sample(&target);
}

#[test]
fn a_row_too_large_for_the_target_leaves_it_empty() {
    let (source, site) = (sample(), Site::persy());
    source.table("zoo").unwrap().insert(&7_u8, &"x".repeat(600_000)).unwrap();
    let error = fails(source.copy_to(&site.open()), TooLarge).to_string();
    assert!(error.starts_with("table `zoo`, key 7: the row takes 600005 bytes"), "{error}");
    assert!(site.dump().iter().all(|(key, _)| key[..] <= [0, 1][..]), "something is left");
}

#[test]
fn a_copy_between_files_keeps_revisions() {
    let (source, target) = (sample(), Site::persy().open());
    source.copy_to(&target).unwrap();
    let [old, new] = [source, target].map(|store| Sample::open(&store).unwrap().queue);
    assert_eq!(old.get_with_revision(&1).unwrap(), new.get_with_revision(&1).unwrap());
}

fn notes_of_a_later_release_stay_with_their_table(site: &Site) {
    names(&site.open(), [(1, "ann")]);
    site.tamper(b"\0\x03\x01\x07", Some(b"\x01note"));
    let (store, copy) = (site.open(), Site::redb());
    store.rename_table("names", "people").unwrap();
    assert!(store.verify().unwrap().is_sound());
    store.copy_to(&copy.open()).unwrap();
    assert!(copy.dump().contains(&(b"\0\x03\x02\x07".to_vec(), b"\x01note".to_vec())));
    let people: Names = copy.open().table("people").unwrap();
    assert_eq!(people.push(&text("bob")).unwrap(), 2);

    store.drop_table("people").unwrap();
    store.close().unwrap();
    assert!(site.dump().iter().all(|(key, _)| key[..] <= [0, 1][..]), "something is left");
}
