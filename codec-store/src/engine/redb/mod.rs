//! redb: the map is one of its tables.

mod failure;
mod shadow;
mod view;
mod walk;

use std::fs::File;
use std::ops::{Bound, Range};
use std::path::Path;
use std::sync::{Arc, Mutex, RwLock};
use std::time::Duration;

use redb::backends::{FileBackend, InMemoryBackend};
use redb::{BackendError, CursorError, StorageBackend, TableError};
use redb::{CompactionError, CompactionMode, Database, ReadableDatabase, ReadableTable};

use self::failure::failure;
use self::shadow::Shadow;
use self::view::{Bytes, RedbView};
pub(crate) use self::walk::Walk;
use super::file::{self, Access, io_failure};
use super::{Batch, Engine, Entry, OwnedEntry, Page, Profile, Span, View, Work};
use super::{guard, new_identity, unpoison};
use crate::{Error, ErrorKind, Result, Revision};

const MAP: redb::TableDefinition<'_, Bytes, Bytes> = redb::TableDefinition::new("codec-store");

/// The cache, in bytes, of a database that is gone through once.
const SMALL_CACHE: usize = 16 << 20;

pub(crate) struct Redb {
    /// Shared by all reads until the next write, since opening a view costs more than a look-up.
    /// Whoever needs both locks takes this one first.
    latest: RwLock<Option<Arc<dyn View>>>,
    database: RwLock<Option<Database>>,
    /// Another handle of the file, for its checksums.
    file: Mutex<Option<File>>,
    access: Access,
}

impl Redb {
    pub fn open(path: &Path, access: Access) -> Result<Self> {
        let file = file::open(path, access, |file| Self::for_loading(file)?.close())?;
        let backend = FileBackend::new(file.try_clone().map_err(io_failure)?);
        guard(|| {
            let builder = Database::builder();
            let database = match access {
                Access::ReadOnly => builder.create_with_backend(lock_shared(backend)?),
                _ => builder.create_with_backend(backend),
            };
            Self::new(database.map_err(failure)?, Some(file), access)
        })
    }

    /// A new store in an empty file, to be written once and closed.
    pub fn for_loading(file: File) -> Result<Self> {
        let mut builder = Database::builder();
        let database =
            builder.set_cache_size(SMALL_CACHE).create_with_backend(FileBackend::new(file));
        Self::new(database.map_err(failure)?, None, Access::Create)
    }

    pub fn in_memory() -> Result<Self> {
        let database = Database::builder().create_with_backend(InMemoryBackend::new());
        Self::new(database.map_err(failure)?, None, Access::Create)
    }

    fn new(database: Database, file: Option<File>, access: Access) -> Result<Self> {
        let map = database.begin_read().map_err(failure)?.open_table(MAP);
        let (database, file) = (RwLock::new(Some(database)), Mutex::new(file));
        let engine = Self { latest: RwLock::new(None), database, file, access };
        match map {
            Ok(_) => {}
            Err(TableError::TableDoesNotExist(_)) if access == Access::Create => {
                engine.write(true, &mut |_| Ok(()))?;
            }
            Err(TableError::TableDoesNotExist(_)) => return Err(file::not_a_store()),
            Err(error) => return Err(failure(error)),
        }
        Ok(engine)
    }

    fn with_database<T>(&self, call: impl FnOnce(&Database) -> Result<T>) -> Result<T> {
        guard(|| call(unpoison(self.database.read()).as_ref().ok_or_else(Error::closed)?))
    }
}

/// Keeps writers out, as redb's own readers do.
fn lock_shared(file: FileBackend) -> Result<Shadow> {
    match file.try_lock_shared_range(Bound::Unbounded, Bound::Unbounded) {
        Ok(false) => Err(file::already_open()),
        Ok(true) | Err(BackendError::Unsupported) => Shadow::new(file).map_err(backend_failure),
        Err(error) => Err(backend_failure(error)),
    }
}

fn backend_failure(error: BackendError) -> Error {
    failure(redb::StorageError::from(error))
}

impl Engine for Redb {
    fn profile(&self) -> Profile {
        Profile::embedded("redb", 3 << 30)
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

    /// redb checks only a database that nobody reads, so this opens the file a second time.
    fn check_file(&self) -> Result<()> {
        let file = unpoison(self.file.lock()).as_ref().map(File::try_clone);
        let Some(file) = file.transpose().map_err(io_failure)? else { return Ok(()) };
        if self.access != Access::ReadOnly {
            // Or damage in the last commit would pass for a crash, and the one before be checked.
            self.write(true, &mut |_| Ok(())).map_err(Error::outcome_known)?;
        }
        let shadow = Shadow::new(FileBackend::new(file)).map_err(backend_failure)?;
        let mut builder = Database::builder();
        builder.set_cache_size(SMALL_CACHE).set_check_integrity_on_open(true);
        guard(|| builder.create_with_backend(shadow).map(drop).map_err(failure))
    }

    fn close(&self) -> Result<()> {
        *unpoison(self.file.lock()) = None;
        let mut latest = unpoison(self.latest.write());
        *latest = None;
        let database = unpoison(self.database.write()).take();
        guard(|| database.map_or(Ok(()), Database::close).map_err(failure))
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

    /// A cursor fills whole pages, with no search for each key.
    fn put_all(&mut self, page: &Page, part: Range<usize>) -> Result<()> {
        let mut entries = page.entries(part).peekable();
        guard(|| {
            while let Some((key, entry)) = entries.next() {
                self.map.insert(key, entry.bytes).map_err(failure)?;
                let mut cursor = self.map.lower_bound_mut(Bound::Excluded(key)).map_err(failure)?;
                while let Some(&(key, entry)) = entries.peek() {
                    match cursor.insert_before(key, entry.bytes) {
                        Err(CursorError::UnorderedKey) => break,
                        result => result.map_err(failure)?,
                    }
                    entries.next();
                }
                cursor.close().map_err(failure)?;
            }
            Ok(())
        })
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
