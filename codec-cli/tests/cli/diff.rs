//! `diff`.

use codec::format::{Compact, Xdr};
use codec::schema::Type;
use codec::{Encode, Schema};

use crate::{Folder, Run, assert_has};

#[track_caller]
fn breaks(run: Run) -> String {
    assert_eq!((run.status, &*run.errors), (1, ""));
    run.printed().into()
}

#[test]
fn the_status_tells_differs_from_failed() {
    #[derive(Encode, Schema)]
    struct Renamed {
        number: u16,
        text: String,
    }
    #[derive(Encode, Schema)]
    struct Swapped {
        text: String,
        id: u16,
    }
    let folder = Folder::new();
    folder.schema::<Compact, Renamed>("renamed.json").schema::<Compact, Swapped>("swapped.json");
    assert_eq!(folder.run("diff note.json note.json", "").text(), "");
    assert_eq!(folder.run("diff note.json renamed.json", "").text(), "");
    assert_has(&breaks(folder.run("diff note.json swapped.json", "")), &["break: ", ".text"]);
    assert_has(folder.run("diff note.json missing.json", "").failure(), &["missing.json"]);
    assert_has(folder.run("diff - -", "").failure(), &["both schemas"]);
}

#[test]
fn what_cannot_be_checked_is_a_warning() {
    let folder = Folder::new();
    for (name, id) in [("old.json", Type::Bool), ("new.json", Type::F32)] {
        let ty = Type::record([("id", id), ("blob", Type::Opaque("Blob".into()))]);
        let document = codec::schema::Document::new::<Compact>([("Row".into(), ty)].into());
        folder.write(name, document.unwrap().with_root("Row").unwrap().to_json());
    }
    let report = folder.run("diff old.json old.json", "").text();
    assert!(report.starts_with("warning: Row.blob") && report.lines().count() == 1, "{report}");
    let report = breaks(folder.run("diff old.json new.json", ""));
    assert_has(&report, &["break: Row.id", "warning: Row.blob"]);
}

#[test]
fn x_files_are_compared_type_by_type() {
    let folder = Folder::new();
    let rest = "struct pair { name a; name b; }; struct row { pair pair; shared c; };";
    folder
        .write("shared.x", "typedef int shared;")
        .write("old.x", format!("typedef string name<8>; typedef int gone; {rest}"))
        .write("wider.x", format!("typedef string name<>; typedef int gone; {rest}"))
        .write("narrower.x", format!("typedef string name<4>; {rest}"));
    assert_eq!(folder.run("diff old.x wider.x --with shared.x", "").text(), "");
    let report = breaks(folder.run("diff old.x narrower.x --with shared.x", ""));
    assert_has(&report, &["warning: gone: only one schema has", "\nbreak: name"]);
    assert_eq!(report.lines().count(), 2);
    let report = breaks(folder.run("diff old.x narrower.x --with shared.x --type row", ""));
    assert_has(&report, &["break: "]);
    assert_has(folder.run("diff shared.x -", "typedef int b;").failure(), &["--new-type"]);
}

#[test]
fn a_rust_type_is_compared_with_a_x_file() {
    #[derive(Encode, Schema)]
    struct Point {
        x: i32,
        y: i32,
    }
    let folder = Folder::new();
    folder.schema::<Xdr, Point>("point.json");
    folder.write("a.x", "struct point { int x; int y; }; struct flipped { int y; int x; };");
    assert_eq!(folder.run("diff point.json a.x --new-type point", "").text(), "");
    assert_eq!(folder.run("diff a.x point.json -t point --new-type Point", "").text(), "");
    assert_has(&breaks(folder.run("diff point.json a.x --new-type flipped", "")), &[".y"]);
}
