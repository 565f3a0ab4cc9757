//! Random transactions and reads, against `BTreeMap`.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Bound, RangeBounds};

use codec_store::{Durability, ErrorKind, Index, Revision, Store, Table, TableReader, Transaction};
use fastrand::Rng;

use crate::site::Site;
use crate::{fails, keys};

on_every_engine!(the_store_agrees_with_the_model);

#[test]
fn a_store_in_memory_agrees_with_the_model() {
    let store = Store::in_memory().unwrap();
    run(2, || store.clone());
}

fn the_store_agrees_with_the_model(site: &Site) {
    run(1, || site.open());
}

/// The first byte is a key in a unique index, and each of the others in one that is not.
type Value = Vec<u8>;

#[derive(Clone, Default)]
struct Model {
    /// A row that the running transaction has written has no revision yet.
    rows: BTreeMap<i32, (Value, Option<Revision>)>,
    last_id: Option<i32>,
}

impl Model {
    /// Returns whether there was a row, or `None` for a conflict.
    fn put(&mut self, key: i32, value: &Value) -> Option<bool> {
        let mut others = self.rows.iter().filter(|row| *row.0 != key);
        let is_taken = !value.is_empty() && others.any(|(_, row)| row.0.first() == value.first());
        (!is_taken).then(|| self.rows.insert(key, (value.clone(), None)).is_some())
    }
}

struct Subject {
    table: Table<i32, Value>,
    indexes: [Index<u8, i32, Value>; 2],
}

fn index_keys(index: usize, value: &Value) -> Vec<u8> {
    let (first, others) = value.split_at(value.len().min(1));
    [first, others][index].to_vec()
}

impl Subject {
    fn open(store: &Store, name: &str) -> Self {
        let table = store.table(name).unwrap();
        let unique = table.unique_index("first", |_, value| index_keys(0, value)).unwrap();
        let shared = table.index("others", |_, value| index_keys(1, value)).unwrap();
        table.accept_pushes();
        Self { table, indexes: [unique, shared] }
    }
}

fn run(seed: u64, open: impl Fn() -> Store) {
    let rng = &mut Rng::with_seed(seed);
    let mut models = [Model::default(), Model::default()];
    let mut commits = 0;
    for reopening in 0..4 {
        let store = open();
        store.set_durability(Durability::deferred().after_changes([1, 60][reopening % 2])).unwrap();
        let subjects = ["left", "right"].map(|name| Subject::open(&store, name));
        let mut past = (store.snapshot().unwrap(), models.clone());
        for _ in 0..80 {
            commits += u32::from(transact(rng, &store, &subjects, &mut models));
            let side = rng.usize(..2);
            let Subject { table, indexes } = &subjects[side];
            compare(rng, table, indexes, &models[side]);
            if rng.u8(..8) == 0 {
                let indexes = indexes.each_ref().map(|index| index.at(&past.0).unwrap());
                compare(rng, &table.at(&past.0).unwrap(), &indexes, &past.1[side]);
                past = (store.snapshot().unwrap(), models.clone());
            }
        }
        // It is built again on the next opening.
        subjects[rng.usize(..2)].table.drop_index(["first", "others"][rng.usize(..2)]).unwrap();
    }
    assert!((100..300).contains(&commits), "{commits} of 320 is no mix of commits and conflicts");
}

fn any_key(rng: &mut Rng, model: &Model) -> i32 {
    let known = rng.choice(model.rows.keys().copied());
    known.filter(|_| rng.bool()).unwrap_or_else(|| rng.i32(-60..60))
}

/// Applies one random transaction, and returns whether it was committed.
fn transact(
    rng: &mut Rng,
    store: &Store,
    subjects: &[Subject; 2],
    models: &mut [Model; 2],
) -> bool {
    let (mut transaction, mut after, mut expected) = (Transaction::new(), models.clone(), vec![]);
    for _ in 0..rng.usize(1..6) {
        let side = rng.usize(..2);
        let (table, model) = (&subjects[side].table, &mut after[side]);
        let key = any_key(rng, model);
        let value = Vec::from_iter((0..rng.u8(..4)).map(|place| rng.u8(..=255 >> (place * 3))));
        let old = model.rows.get(&key).map(|row| row.1);
        let mut id = None;
        let (added, existed) = match rng.u8(..10) {
            0 => (transaction.insert(table, &key, &value), model.put(key, &value).filter(|it| !it)),
            1 => {
                let current = models[side].rows.get(&key).and_then(|row| row.1);
                let revision = current.filter(|_| rng.u8(..5) > 0).unwrap_or(1.into());
                let existed = model.put(key, &value).filter(|_| old == Some(Some(revision)));
                (transaction.update(table, &key, revision, &value), existed)
            }
            2 => {
                let in_use = models[side].rows.keys().chain(model.rows.keys()).copied();
                let next = in_use.chain(model.last_id).fold(-1, i32::max) + 1;
                (id, model.last_id) = (Some(next), Some(next));
                (transaction.push(table, &value), model.put(next, &value))
            }
            3..6 => (transaction.delete(table, &key), Some(model.rows.remove(&key).is_some())),
            _ => (transaction.overwrite(table, &key, &value), model.put(key, &value)),
        };
        added.unwrap();
        expected.push(existed.map(|existed| (existed, id)));
    }
    if rng.bool() {
        transaction = codec::decode(&codec::encode(&transaction).unwrap()).unwrap();
    }

    let result = store.apply(&transaction);
    if let Some(position) = expected.iter().position(Option::is_none) {
        assert_eq!(fails(result, ErrorKind::Conflict).operation(), Some(position));
        return false;
    }
    let outcomes = result.unwrap();
    assert_eq!(Vec::from_iter(outcomes.iter().map(|it| Some((it.existed(), it.id())))), expected);
    let revision = outcomes.iter().find_map(|outcome| outcome.revision());
    for (_, row_revision) in after.iter_mut().flat_map(|model| model.rows.values_mut()) {
        assert!(revision.is_none() || *row_revision < revision);
        *row_revision = row_revision.or(revision);
    }
    *models = after;
    true
}

fn any_range<T>(rng: &mut Rng, mut pick: impl FnMut(&mut Rng) -> T) -> (Bound<T>, Bound<T>) {
    let mut bound = || match rng.u8(..3) {
        0 => Bound::Included(pick(rng)),
        1 => Bound::Excluded(pick(rng)),
        _ => Bound::Unbounded,
    };
    (bound(), bound())
}

fn compare(
    rng: &mut Rng,
    table: &TableReader<i32, Value>,
    indexes: &[Index<u8, i32, Value>; 2],
    model: &Model,
) {
    let wanted = [(); 3].map(|()| any_key(rng, model));
    let values = wanted.map(|key| model.rows.get(&key).map(|row| row.0.clone()));
    assert_eq!(table.get_many(wanted).unwrap(), values);
    assert_eq!(table.get(&wanted[0]).unwrap(), values[0]);

    let range = any_range(rng, |rng| any_key(rng, model));
    let mut rows =
        Vec::from_iter(model.rows.clone().into_iter().filter(|it| range.contains(&it.0)));
    assert_eq!(table.range(range).count_rows().unwrap(), rows.len() as u64);
    let mut scan = table.range(range);
    if rng.bool() {
        scan = scan.rev();
        rows.reverse();
    }
    let found = scan.map(Result::unwrap).map(|row| (row.key, (row.value, Some(row.revision))));
    assert_eq!(Vec::from_iter(found), rows, "{range:?}");

    for (position, index) in indexes.iter().enumerate() {
        let range = any_range(rng, |rng| rng.u8(..=255 >> (position * 3)));
        let entries = BTreeSet::from_iter(model.rows.iter().flat_map(|(&key, (value, _))| {
            index_keys(position, value).into_iter().map(move |index_key| (index_key, key))
        }));
        let rows = entries.into_iter().filter(|entry| range.contains(&entry.0));
        assert_eq!(keys(index.range(range)), Vec::from_iter(rows.map(|entry| entry.1)));
    }
}
