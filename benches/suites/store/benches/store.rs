//! Typed tables against the same work on raw redb.
//!
//! Raw redb is given keys and values that are already bytes, and leaves what it reads as borrowed
//! bytes. The tables encode and decode on the clock. A third contender is raw redb that also does
//! that, which shows how much of a difference is the tables' own.
//!
//! With the argument `scan`, only the scans run.

use std::hint::black_box;
use std::ops::Bound;

use codec::{Decode, DecodeOwned, Encode, Key, key};
use codec_store::{Durability, Store, Table, Transaction};
use harness::{Race, Rng, Times};
use redb::{Database, ReadOnlyTable, ReadableDatabase, ReadableTable, TableDefinition};
use tempfile::TempDir;

const ROWS: usize = 100_000;
const RAW: &str = "raw redb";
const BY_HAND: &str = "raw redb and codec";
const TABLE: &str = "table";

type Bytes = &'static [u8];

const MAP: TableDefinition<'_, Bytes, Bytes> = TableDefinition::new("rows");

#[derive(Key)]
struct EventKey {
    tenant: u32,
    #[key(desc)]
    time: u64,
}

/// A value that decodes without allocating.
#[derive(Encode, Decode)]
struct Reading {
    sensor: u32,
    position: [f64; 3],
    level: f32,
    is_calibrated: bool,
}

/// A value that owns text.
#[derive(Encode, Decode)]
struct Message {
    user: u64,
    status: u16,
    text: String,
}

fn main() {
    let mut results = measure("numbers", |rng| Reading {
        sensor: rng.u32(..),
        position: [rng.f64(), rng.f64(), rng.f64()],
        level: rng.f32(),
        is_calibrated: rng.bool(),
    });
    results.extend(measure("text", |rng| Message {
        user: rng.u64(..),
        status: rng.u16(200..600),
        text: (0..rng.usize(20..120)).map(|_| rng.alphanumeric()).collect(),
    }));

    let columns = ["Work", "Raw redb, ns a row", "Raw redb and codec / raw", "Table / raw"];
    harness::table("Tables of 100,000 rows in a redb file", columns);
    for (work, rows, times) in &results {
        let ratio = |name| format!("{:.2}", times.ratio(name, RAW));
        let each = (times.of(RAW).as_nanos() / *rows as u128).to_string();
        harness::row([work.clone(), each, ratio(BY_HAND), ratio(TABLE)]);
    }
    harness::targets("The time of a table over that of raw redb with ready-made bytes");
    for (work, _, times) in results.iter().filter(|(work, ..)| !work.starts_with("scan")) {
        harness::at_most(work, times.ratio(TABLE, RAW), 1.2);
    }
    harness::targets("The time of a scan over that of raw redb with the same decoding by hand");
    for (work, _, times) in results.iter().filter(|(work, ..)| work.starts_with("scan")) {
        harness::at_most(work, times.ratio(TABLE, BY_HAND), 1.1);
    }
}

struct Sample<V> {
    key: EventKey,
    value: V,
    key_bytes: Vec<u8>,
    value_bytes: Vec<u8>,
}

fn measure<V: Encode + DecodeOwned + 'static>(
    kind: &str,
    value: fn(&mut Rng) -> V,
) -> Vec<(String, usize, Times)> {
    let rng = &mut harness::rng();
    let samples = Vec::from_iter((0..2 * ROWS).map(|_| {
        let (key, value) = (EventKey { tenant: rng.u32(..100), time: rng.u64(..) }, value(rng));
        let (key_bytes, value_bytes) = (key::encode(&key).unwrap(), codec::encode(&value).unwrap());
        Sample { key, value, key_bytes, value_bytes }
    }));
    let (stored, fresh) = samples.split_at(ROWS);
    let (raw, typed) = (Raw::with(stored), Typed::with(stored));
    let wanted = Vec::from_iter((0..10_000).map(|_| &stored[rng.usize(..ROWS)]));

    let mut results = vec![
        ("scan", ROWS, scan(&raw, &typed, false)),
        ("scan backwards", ROWS, scan(&raw, &typed, true)),
    ];
    if !std::env::args().any(|argument| argument == "scan") {
        results.push(("get", wanted.len(), get(&raw, &typed, &wanted)));
        for (work, rows, per_commit, sync) in [
            ("insert, 1,000 a commit", 1000, 1000, true),
            ("insert, 1 a commit", 20, 1, true),
            ("insert, 1 a deferred commit", 200, 1, false),
        ] {
            results.push((work, rows, insert(stored, fresh, rows, per_commit, sync)));
        }
    }
    results
        .into_iter()
        .map(|(work, rows, times)| (format!("{work} ({kind})"), rows, times))
        .collect()
}

/// Raw redb has one transaction and one open table for all its look-ups.
fn get<V: DecodeOwned + 'static>(raw: &Raw, typed: &Typed<V>, wanted: &[&Sample<V>]) -> Times {
    let (map, mut buffer) = (raw.read(), Vec::new());
    let by_hand = |sample: &&Sample<V>| {
        buffer.clear();
        key::append(&sample.key, &mut buffer).unwrap();
        black_box(codec::decode::<V>(map.get(&buffer[..]).unwrap().unwrap().value()).unwrap());
    };
    Race::new()
        .add(RAW, || {
            for sample in wanted {
                black_box(map.get(&sample.key_bytes[..]).unwrap().unwrap().value());
            }
        })
        .add(BY_HAND, {
            let mut by_hand = by_hand;
            move || wanted.iter().for_each(&mut by_hand)
        })
        .add(TABLE, || {
            for sample in wanted {
                black_box(typed.table.get(&sample.key).unwrap().unwrap());
            }
        })
        .run()
}

fn scan<V: DecodeOwned + 'static>(raw: &Raw, typed: &Typed<V>, is_backward: bool) -> Times {
    Race::new()
        .add(RAW, || raw.scan(is_backward, |key, value| _ = black_box((key, value))))
        .add(BY_HAND, || {
            raw.scan(is_backward, |key, value| {
                black_box(key::decode::<EventKey>(key).as_ref().unwrap());
                black_box(codec::decode::<V>(value).as_ref().unwrap());
            })
        })
        .add(TABLE, || {
            let rows = typed.table.all();
            for row in if is_backward { rows.rev() } else { rows } {
                black_box(row.as_ref().unwrap());
            }
        })
        .run()
}

/// Each contender has a file of its own, and each turn inserts the same new rows into all.
fn insert<V: Encode + DecodeOwned + 'static>(
    stored: &[Sample<V>],
    fresh: &[Sample<V>],
    rows: usize,
    per_commit: usize,
    sync: bool,
) -> Times {
    let (raw, by_hand, typed) = (Raw::with(stored), Raw::with(stored), Typed::with(stored));
    if !sync {
        typed.store.set_durability(Durability::deferred()).unwrap();
    }
    let [mut first, mut second, mut third] = [(); 3].map(|()| fresh.chunks(rows));
    let commits = |turn: Option<_>| <[Sample<V>]>::chunks(turn.expect("a new row"), per_commit);
    Race::new()
        .add(RAW, || commits(first.next()).for_each(|rows| raw.insert(rows, sync, false)))
        .add(BY_HAND, || commits(second.next()).for_each(|rows| by_hand.insert(rows, sync, true)))
        .add(TABLE, || commits(third.next()).for_each(|rows| typed.insert(rows)))
        .run()
}

struct Raw {
    database: Database,
    _folder: TempDir,
}

impl Raw {
    fn with<V: Encode>(samples: &[Sample<V>]) -> Self {
        let folder = TempDir::new().unwrap();
        let database = Database::create(folder.path().join("raw")).unwrap();
        let raw = Self { database, _folder: folder };
        raw.insert(samples, true, false);
        raw
    }

    fn insert<V: Encode>(&self, samples: &[Sample<V>], sync: bool, encodes: bool) {
        let mut transaction = self.database.begin_write().unwrap();
        if !sync {
            transaction.set_durability(redb::Durability::None).unwrap();
        }
        let mut map = transaction.open_table(MAP).unwrap();
        for sample in samples {
            let old = if encodes {
                let (key, value) = (key::encode(&sample.key), codec::encode(&sample.value));
                map.insert(&key.unwrap()[..], &value.unwrap()[..])
            } else {
                map.insert(&sample.key_bytes[..], &sample.value_bytes[..])
            };
            assert!(old.unwrap().is_none());
        }
        drop(map);
        transaction.commit().unwrap();
    }

    fn read(&self) -> ReadOnlyTable<Bytes, Bytes> {
        self.database.begin_read().unwrap().open_table(MAP).unwrap()
    }

    fn scan(&self, is_backward: bool, mut visit: impl FnMut(&[u8], &[u8])) {
        let map = self.read();
        // A cursor is faster than a range.
        let (first, last) = (Bound::<&[u8]>::Unbounded, Bound::<&[u8]>::Unbounded);
        let cursor = if is_backward { map.upper_bound(last) } else { map.lower_bound(first) };
        let mut cursor = cursor.unwrap();
        while let Ok(Some((key, value))) = &if is_backward { cursor.prev() } else { cursor.next() }
        {
            visit(key.value(), value.value());
        }
    }
}

struct Typed<V> {
    table: Table<EventKey, V>,
    store: Store,
    _folder: TempDir,
}

impl<V: Encode + DecodeOwned + 'static> Typed<V> {
    fn with(samples: &[Sample<V>]) -> Self {
        let folder = TempDir::new().unwrap();
        let store = Store::open(folder.path().join("typed")).unwrap();
        let typed = Self { table: store.table("rows").unwrap(), store, _folder: folder };
        typed.insert(samples);
        typed
    }

    fn insert(&self, samples: &[Sample<V>]) {
        if let [sample] = samples {
            self.table.insert(&sample.key, &sample.value).unwrap();
            return;
        }
        let mut transaction = Transaction::new();
        for sample in samples {
            transaction.insert(&self.table, &sample.key, &sample.value).unwrap();
        }
        self.store.apply(&transaction).unwrap();
    }
}
