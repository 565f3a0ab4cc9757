//! Typed tables, from a user's side.

/// Makes a test of each `fn(&Site)` for each engine.
macro_rules! on_every_engine {
    ($($test:ident),* $(,)?) => {
        on_files!($($test),*);

        #[cfg(feature = "etcd")]
        mod on_etcd {$(
            #[test]
            #[ignore = "needs the etcd program"]
            fn $test() {
                super::$test(&crate::site::Site::etcd());
            }
        )*}
    };
}

/// The same for the engines that keep a file.
macro_rules! on_files {
    ($($test:ident),* $(,)?) => {
        mod on_redb {$(
            #[test]
            fn $test() {
                super::$test(&crate::site::Site::redb());
            }
        )*}

        mod on_persy {$(
            #[test]
            fn $test() {
                super::$test(&crate::site::Site::persy());
            }
        )*}
    };
}

#[cfg(feature = "etcd")]
mod certificates;
mod conformance;
mod crash;
mod durability;
#[cfg(feature = "etcd")]
mod etcd;
#[cfg(feature = "etcd")]
mod etcd_access;
mod files;
mod golden;
mod interrupted;
mod key_types;
mod model;
#[cfg(feature = "etcd")]
mod servers;
mod site;
mod wire;

use std::fmt::Debug;

use codec_store::{Error, ErrorKind, Result, Row, Store, Table, Transaction};

fn keys<K, V>(rows: impl Iterator<Item = Result<Row<K, V>>>) -> Vec<K> {
    rows.map(|row| row.unwrap().key).collect()
}

fn pairs<K, V>(rows: impl Iterator<Item = Result<Row<K, V>>>) -> Vec<(K, V)> {
    rows.map(|row| row.map(|row| (row.key, row.value)).unwrap()).collect()
}

#[track_caller]
fn fails<T: Debug>(result: Result<T>, kind: ErrorKind) -> Error {
    let error = result.unwrap_err();
    assert_eq!(error.kind(), kind, "{error}");
    error
}

/// The table that most tests use, so that little code is instantiated.
type Names = Table<u32, String>;

/// Opens the table `names`, and overwrites these rows in transactions that every engine takes.
fn names<T: ToString>(store: &Store, rows: impl IntoIterator<Item = (u32, T)>) -> Names {
    let table = store.table("names").unwrap();
    for some in Vec::from_iter(rows).chunks(100) {
        let mut transaction = Transaction::new();
        for (key, name) in some {
            transaction.overwrite(&table, key, &name.to_string()).unwrap();
        }
        store.apply(&transaction).unwrap();
    }
    table
}

fn text(text: &str) -> String {
    text.to_owned()
}
