//! `codec store`.

use codec_store::Store;

use crate::{Folder, Note, assert_has};

const ROWS: &str = "{\"key\":[1,\"a\"],\"value\":{\"id\":7,\"text\":\"hi\"}}\n";

fn fill(store: Store) {
    let notes = store.checked_table::<(u8, String), Note>("notes").unwrap();
    notes.insert(&(1, "a"), &Note { id: 7, text: "hi".into() }).unwrap();
    store.table::<u8, u8>("plain\x1b").unwrap().push(&1).unwrap();
}

#[test]
fn a_store_is_listed_dumped_verified_and_backed_up_and_does_not_change() {
    let folder = Folder::new();
    fill(Store::open(folder.0.join("redb")).unwrap());
    fill(Store::open_persy(folder.0.join("persy")).unwrap());
    for engine in ["redb", "persy"] {
        let before = std::fs::read(folder.0.join(engine)).unwrap();
        let run = |command: &str, more: &str| {
            folder.run(&format!("store {command} {engine} {more} --engine {engine}"), "")
        };
        assert_eq!(run("tables", "").text(), "notes\nplain\\u001b\n");
        assert_eq!(run("dump", "notes").text(), ROWS);
        assert_eq!(
            run("schema", "notes").bytes(),
            std::fs::read(folder.0.join("note.json")).unwrap()
        );
        let verified = run("verify", "");
        assert_eq!(
            (verified.status, verified.printed()),
            (0, "tables: 2, rows: 2, index entries: 0, faults: 0\n")
        );
        assert_eq!(
            verified.errors,
            "warning: `plain\\u001b` has no schema, so its values were not checked\n"
        );

        let copy = format!("{engine}.backup");
        assert_eq!(run("backup", &copy).text(), "");
        assert_eq!(folder.run(&format!("store dump {copy} notes"), "").text(), ROWS);
        assert_has(run("backup", &copy).failure(), &[&copy, "exists"]);
        assert_has(run("dump", "plain\x1b").failure(), &["it has no schema"]);
        assert_eq!(run("dump", "none").failure(), "table `none`: the table does not exist");
        assert!(std::fs::read(folder.0.join(engine)).unwrap() == before);
    }
}

#[test]
fn a_damaged_row_is_named_and_the_others_are_still_dumped() {
    let folder = Folder::new();
    let store = Store::open(folder.0.join("shop")).unwrap();
    fill(store.clone());
    store.table::<(u8, String), u8>("notes").unwrap().insert(&(0, ""), &1).unwrap();
    assert_has(folder.run("store tables shop", "").failure(), &["cannot open shop"]);
    store.close().unwrap();

    let fault = "table `notes`, key (0, \"\"): damaged value: Note.id at byte 0";
    assert_has(folder.run("store dump shop notes", "").failure_after(ROWS), &[fault]);
    let verified = folder.run("store verify shop", "");
    assert_eq!(verified.status, 1);
    assert_has(verified.printed(), &[fault, "faults: 1"]);
}

#[test]
fn a_missing_file_is_not_created() {
    let folder = Folder::new();
    assert_has(folder.run("store verify lost", "").failure(), &["cannot open lost"]);
    assert!(!folder.0.join("lost").exists());
}
