//! persy: the map is one of its indexes.
//!
//! Deferred commits wait in memory, and then reach persy as one. Its own way to defer, a background
//! sync, races with commits that are synced: a kill can then leave a file that does not open.

mod file;
mod view;

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, RwLock};

use persy::ByteVec;

use self::file::{File, MAP, failure};
use self::view::PersyView;
use super::{Batch, Engine, Entry, OwnedEntry, Profile, Span, View, Work, guard, unpoison};
use crate::{Error, ErrorKind, Result, Revision};

/// Deferred commits that take more memory than this are flushed, whatever the thresholds are.
const MAX_DEFERRED_BYTES: usize = 64 << 20;

/// What each key is set to. `None` removes it.
type Changes = BTreeMap<ByteVec, Option<ByteVec>>;

pub(crate) struct Persy {
    /// Made between commits, and shared by all reads until the next. It is `None` once closed.
    latest: RwLock<Option<Arc<PersyView>>>,
    /// After a commit fails, only persy's recovery can tell what the file holds.
    is_in_doubt: AtomicBool,
}

impl Persy {
    pub fn open(path: &Path) -> Result<Self> {
        let latest = guard(|| PersyView::of(Arc::new(File::open(path)?)))?;
        Ok(Self { latest: RwLock::new(Some(Arc::new(latest))), is_in_doubt: false.into() })
    }

    fn latest(&self) -> Result<Arc<PersyView>> {
        unpoison(self.latest.read()).clone().ok_or_else(Error::closed)
    }

    /// Commits all that is deferred in `base`, and then `changes`.
    fn flush(&self, base: &PersyView, changes: Changes) -> Result<PersyView> {
        let mut all = base.deferred_changes();
        all.extend(changes);
        let mut transaction = base.file.database.begin().map_err(failure)?;
        for (key, value) in all {
            match value {
                Some(value) => transaction.put(MAP, key, value).map_err(failure)?,
                None => transaction.remove::<_, ByteVec>(MAP, key, None).map_err(failure)?,
            }
        }
        let commit = || {
            transaction.commit().map_err(failure)?;
            PersyView::of(base.file.clone())
        };
        guard(commit).map_err(|error| {
            self.is_in_doubt.store(true, Ordering::Relaxed);
            error.outcome_unknown()
        })
    }
}

impl Engine for Persy {
    fn profile(&self) -> Profile {
        Profile { name: "persy", is_shared: false, max_len: 512 << 10, max_keys: usize::MAX }
    }

    fn view(&self) -> Result<Arc<dyn View>> {
        Ok(self.latest()?)
    }

    fn write(&self, sync: bool, work: Work<'_>) -> Result<Option<Revision>> {
        if self.is_in_doubt.load(Ordering::Relaxed) {
            let message = "persy: an earlier commit failed, so the store must be opened again";
            return Err(Error::new(ErrorKind::Engine, message));
        }
        let mut batch = PersyBatch { base: self.latest()?, changes: Changes::new() };
        work(&mut batch)?;
        let PersyBatch { base, changes } = batch;
        let next = if sync || base.deferred_bytes >= MAX_DEFERRED_BYTES {
            guard(|| self.flush(&base, changes))?
        } else {
            base.defer(changes)
        };
        *unpoison(self.latest.write()) = Some(Arc::new(next));
        // To let go of a snapshot frees pages in the file.
        let release = || {
            drop(base);
            Ok(None)
        };
        guard(release).map_err(Error::outcome_unknown)
    }

    fn compact(&self) -> Result<bool> {
        Ok(false)
    }

    fn close(&self) -> Result<()> {
        guard(|| {
            *unpoison(self.latest.write()) = None;
            Ok(())
        })
    }
}

struct PersyBatch {
    base: Arc<PersyView>,
    changes: Changes,
}

impl Batch for PersyBatch {
    fn base(&self) -> Result<Arc<dyn View>> {
        Ok(self.base.clone())
    }

    fn get(&mut self, key: &[u8]) -> Result<Option<OwnedEntry>> {
        let key = ByteVec::from(key);
        let value = self.changes.get(&key).cloned().map_or_else(|| self.base.value(&key), Ok)?;
        Ok(value.map(|value| Entry::plain(&value).to_owned()))
    }

    fn put(&mut self, key: &[u8], value: &[u8]) -> Result<()> {
        self.changes.insert(key.into(), Some(value.into()));
        Ok(())
    }

    fn remove(&mut self, key: &[u8]) -> Result<()> {
        self.changes.insert(key.into(), None);
        Ok(())
    }

    fn remove_all(&mut self, span: &Span) -> Result<()> {
        self.base()?.for_each(span.clone(), |key, _| self.remove(key))
    }
}
