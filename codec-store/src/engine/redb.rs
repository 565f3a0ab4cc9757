//! redb: the map is one of its tables.

use std::ops::Bound;
use std::path::Path;
use std::sync::{Arc, RwLock};
use std::time::Duration;

use redb::backends::InMemoryBackend;
use redb::{CompactionError, CompactionMode, Database, ReadableDatabase, ReadableTable};

use super::{Batch, Direction, Engine, Entry, OwnedEntry, Page, Profile, Span, View, Visit, Work};
use super::{guard, new_identity, unpoison};
use crate::{Error, ErrorKind, Result, Revision};

type Bytes = &'static [u8];

const MAP: redb::TableDefinition<'_, Bytes, Bytes> = redb::TableDefinition::new("codec-store");

pub(crate) struct Redb {
    /// Shared by all reads until the next write, since opening a view costs more than a look-up.
    /// Whoever needs both locks takes this one first.
    latest: RwLock<Option<Arc<dyn View>>>,
    database: RwLock<Option<Database>>,
}

impl Redb {
    pub fn open(path: &Path) -> Result<Self> {
        guard(|| Self::new(Database::create(path).map_err(failure)?))
    }

    pub fn in_memory() -> Result<Self> {
        Self::new(Database::builder().create_with_backend(InMemoryBackend::new()).map_err(failure)?)
    }

    fn new(database: Database) -> Result<Self> {
        let map = database.begin_read().map_err(failure)?.open_table(MAP);
        let engine = Self { latest: RwLock::new(None), database: RwLock::new(Some(database)) };
        match map {
            Ok(_) => {}
            Err(redb::TableError::TableDoesNotExist(_)) => {
                _ = engine.write(true, &mut |_| Ok(()))?
            }
            Err(error) => return Err(failure(error)),
        }
        Ok(engine)
    }

    fn with_database<T>(&self, call: impl FnOnce(&Database) -> Result<T>) -> Result<T> {
        guard(|| call(unpoison(self.database.read()).as_ref().ok_or_else(Error::closed)?))
    }
}

impl Engine for Redb {
    fn profile(&self) -> Profile {
        Profile { name: "redb", is_shared: false, max_len: 3 << 30, max_keys: usize::MAX }
    }

    fn view(&self) -> Result<Arc<dyn View>> {
        if let Some(view) = &*unpoison(self.latest.read()) {
            return Ok(view.clone());
        }
        // The lock is held meanwhile, so that a write cannot end unnoticed.
        let mut latest = unpoison(self.latest.write());
        let map = self.with_database(|database| {
            database.begin_read().map_err(failure)?.open_table(MAP).map_err(failure)
        })?;
        Ok(latest.insert(Arc::new(RedbView { map, identity: new_identity() })).clone())
    }

    fn write(&self, sync: bool, work: Work<'_>) -> Result<Option<Revision>> {
        let mut transaction = self.with_database(|it| it.begin_write().map_err(failure))?;
        if !sync {
            transaction.set_durability(redb::Durability::None).map_err(failure)?;
        }
        let map = guard(|| transaction.open_table(MAP).map_err(failure))?;
        work(&mut RedbBatch { engine: self, map })?;
        let result = guard(|| transaction.commit().map_err(failure));
        *unpoison(self.latest.write()) = None;
        result.map(|()| None).map_err(Error::outcome_unknown)
    }

    fn compact(&self) -> Result<bool> {
        let mut latest = unpoison(self.latest.write());
        *latest = None;
        let mut database = unpoison(self.database.write());
        let database = database.as_mut().ok_or_else(Error::closed)?;
        // No read can start now. Those under way get a moment to end.
        for _ in 0..20 {
            match guard(|| Ok(database.compact(CompactionMode::Maximum)))? {
                Err(CompactionError::TransactionInProgress) => {
                    std::thread::sleep(Duration::from_millis(5));
                }
                result => return result.map(|_| true).map_err(failure),
            }
        }
        Err(Error::new(ErrorKind::Busy, "redb cannot compact while a snapshot or a scan is open"))
    }

    fn close(&self) -> Result<()> {
        let mut latest = unpoison(self.latest.write());
        *latest = None;
        let database = unpoison(self.database.write()).take();
        guard(|| database.map_or(Ok(()), Database::close).map_err(failure))
    }
}

struct RedbView {
    map: redb::ReadOnlyTable<Bytes, Bytes>,
    identity: u64,
}

impl View for RedbView {
    fn identity(&self) -> Result<u64> {
        Ok(self.identity)
    }

    fn get(&self, keys: &[&[u8]], visit: Visit<'_>) -> Result<()> {
        for key in keys {
            let found = guard(|| self.map.get(key).map_err(failure))?;
            let entry = guard(|| Ok(found.as_ref().map(|value| Entry::plain(value.value()))))?;
            if visit(entry).is_break() {
                break;
            }
        }
        Ok(())
    }

    /// A cursor is faster than a range, which compares every key with its end. This compares one in
    /// eight, and then takes back those that went too far.
    fn fill(&self, span: &Span, direction: Direction, page: &mut Page) -> Result<()> {
        let is_forward = direction == Direction::Forward;
        let is_past_end = |page: &Page| page.last_key().is_some_and(|key| !span.contains(key));
        guard(|| {
            let cursor = match direction {
                Direction::Forward => self.map.lower_bound(Bound::Included(&span.start[..])),
                Direction::Backward => self.map.upper_bound(Bound::Excluded(&span.end[..])),
            };
            let mut cursor = cursor.map_err(failure)?;
            while !(page.is_full() || page.len() % 8 == 1 && is_past_end(page)) {
                // The guards are large, so they are used where they lie.
                let next = if is_forward { cursor.next() } else { cursor.prev() };
                let Ok(Some((key, value))) = &next else {
                    next.map_err(failure)?;
                    break;
                };
                page.push(key.value(), Entry::plain(value.value()));
            }
            while is_past_end(page) {
                page.pop();
            }
            Ok(())
        })
    }

    fn count(&self, span: &Span) -> Result<u64> {
        guard(|| {
            let mut range = self.map.range(&span.start[..]..&span.end[..]).map_err(failure)?;
            range.try_fold(0, |count, next| next.map(|_| count + 1)).map_err(failure)
        })
    }
}

struct RedbBatch<'a> {
    engine: &'a Redb,
    map: redb::Table<'a, Bytes, Bytes>,
}

fn owned(value: Option<redb::AccessGuard<'_, Bytes>>) -> Option<OwnedEntry> {
    value.map(|value| Entry::plain(value.value()).to_owned())
}

impl Batch for RedbBatch<'_> {
    fn base(&self) -> Result<Arc<dyn View>> {
        self.engine.view()
    }

    fn get(&mut self, key: &[u8]) -> Result<Option<OwnedEntry>> {
        guard(|| self.map.get(key).map(owned).map_err(failure))
    }

    fn put(&mut self, key: &[u8], value: &[u8]) -> Result<()> {
        guard(|| self.map.insert(key, value).map(drop).map_err(failure))
    }

    fn replace(&mut self, key: &[u8], value: &[u8]) -> Result<Option<OwnedEntry>> {
        guard(|| self.map.insert(key, value).map(owned).map_err(failure))
    }

    fn remove(&mut self, key: &[u8]) -> Result<()> {
        guard(|| self.map.remove(key).map(drop).map_err(failure))
    }

    fn remove_all(&mut self, span: &Span) -> Result<()> {
        guard(|| self.map.retain_in(&span.start[..]..&span.end[..], |_, _| false).map_err(failure))
    }
}

#[cold]
fn failure(error: impl Into<redb::Error>) -> Error {
    let error = error.into();
    let kind = match &error {
        redb::Error::DatabaseAlreadyOpen => ErrorKind::Busy,
        redb::Error::Corrupted(_) => ErrorKind::Damaged,
        redb::Error::Io(io) if io.kind() == std::io::ErrorKind::InvalidData => ErrorKind::Damaged,
        redb::Error::ValueTooLarge(_) => ErrorKind::TooLarge,
        redb::Error::DatabaseClosed => ErrorKind::Closed,
        _ => ErrorKind::Engine,
    };
    Error::caused(kind, "redb", error)
}
