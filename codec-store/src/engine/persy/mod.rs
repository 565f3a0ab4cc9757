//! persy: the map is one of its indexes.
//!
//! Only its synced commits and its reads of the latest state are used, and never both at once.
//! The rest is done in [`overlay`], because in persy 1.8:
//!
//! - a snapshot can see later commits, once an older one is dropped or if a read races a commit;
//! - a background sync races with synced commits, and a kill can leave a file that does not open.

mod file;
mod overlay;

use std::iter::from_fn;
use std::path::Path;
use std::sync::{Arc, RwLock};

use persy::ByteVec;

use self::file::{Changes, File, directed};
use self::overlay::{Overlay, Ticket};
use super::file::Access;
use super::{Batch, Direction, Engine, Entry, OwnedEntry, Page, Profile, Span, View, Visit, Work};
use super::{guard, unpoison};
use crate::{Error, Result, Revision};

/// Deferred commits that take more memory than this are flushed, whatever the thresholds are.
const MAX_DEFERRED_BYTES: usize = 64 << 20;

/// It holds `None` once it is closed.
#[derive(Clone)]
pub(crate) struct Persy(Arc<RwLock<Option<State>>>);

struct State {
    file: File,
    overlay: Overlay,
}

impl Persy {
    pub fn open(path: &Path, access: Access) -> Result<Self> {
        let state = State { file: guard(|| File::open(path, access))?, overlay: Overlay::new() };
        Ok(Self(Arc::new(RwLock::new(Some(state)))))
    }

    fn read<T>(&self, read: impl FnOnce(&State) -> Result<T>) -> Result<T> {
        read(unpoison(self.0.read()).as_ref().ok_or_else(Error::closed)?)
    }

    fn latest(&self) -> Result<PersyView> {
        self.read(|state| Ok(PersyView { engine: self.clone(), ticket: state.overlay.latest() }))
    }
}

impl Engine for Persy {
    fn profile(&self) -> Profile {
        Profile::embedded("persy", 512 << 10)
    }

    fn view(&self) -> Result<Arc<dyn View>> {
        Ok(Arc::new(self.latest()?))
    }

    fn write(&self, sync: bool, work: Work<'_>) -> Result<Option<Revision>> {
        let mut batch = PersyBatch { base: self.latest()?, changes: Changes::new() };
        work(&mut batch)?;
        // Or old values would be kept for it.
        drop(batch.base);

        let mut state = unpoison(self.0.write());
        let State { file, overlay } = state.as_mut().ok_or_else(Error::closed)?;
        file.check_writable()?;
        overlay.advance(batch.changes.keys(), |key| file.get(key))?;
        if sync || overlay.deferred_bytes() >= MAX_DEFERRED_BYTES {
            let mut changes = overlay.deferred();
            changes.extend(batch.changes);
            file.commit(changes)?;
            overlay.clear_deferred();
        } else {
            overlay.defer(batch.changes);
        }
        Ok(None)
    }

    fn compact(&self) -> Result<bool> {
        Ok(false)
    }

    fn close(&self) -> Result<()> {
        guard(|| {
            *unpoison(self.0.write()) = None;
            Ok(())
        })
    }
}

#[derive(Clone)]
struct PersyView {
    engine: Persy,
    ticket: Ticket,
}

impl PersyView {
    fn value(&self, key: &ByteVec) -> Result<Option<ByteVec>> {
        self.engine.read(|State { file, overlay }| {
            overlay.get(&self.ticket, key).cloned().map_or_else(|| file.get(key), Ok)
        })
    }
}

impl View for PersyView {
    fn identity(&self) -> Result<u64> {
        Ok(*self.ticket)
    }

    fn get(&self, keys: &[&[u8]], visit: Visit<'_>) -> Result<()> {
        for &key in keys {
            if visit(self.value(&key.into())?.as_deref().map(Entry::plain)).is_break() {
                break;
            }
        }
        Ok(())
    }

    fn fill(&self, span: &Span, direction: Direction, page: &mut Page) -> Result<()> {
        let mut add = |key: &ByteVec, value: &Option<ByteVec>| {
            if let Some(value) = value.as_ref().filter(|_| !page.is_full()) {
                page.push(key, Entry::plain(value));
            }
            !page.is_full()
        };
        self.engine.read(|State { file, overlay }| {
            let mut changes = directed(overlay.range(&self.ticket, span), direction).peekable();
            let is_before = |a, b: &_| if direction == Direction::Forward { a < b } else { a > b };
            file.walk(span, direction, |key, stored| {
                let mut earlier = from_fn(|| changes.next_if(|change| is_before(change.0, key)));
                earlier.all(|(key, value)| add(key, value))
                    && add(key, changes.next_if(|it| it.0 == key).map_or(&Some(stored), |it| it.1))
            })?;
            changes.all(|(key, value)| add(key, value));
            Ok(())
        })
    }

    fn count(&self, span: &Span) -> Result<u64> {
        let mut count = 0;
        <dyn View>::for_each(self, span.clone(), |_, _| {
            count += 1;
            Ok(())
        })?;
        Ok(count)
    }
}

struct PersyBatch {
    base: PersyView,
    changes: Changes,
}

impl Batch for PersyBatch {
    fn base(&self) -> Result<Arc<dyn View>> {
        Ok(Arc::new(self.base.clone()))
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
