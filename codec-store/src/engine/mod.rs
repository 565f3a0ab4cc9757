//! What the tables ask of a storage engine: one ordered map of bytes, with atomic writes.

#[cfg(feature = "etcd")]
pub(crate) mod etcd;
mod page;
#[cfg(feature = "persy")]
pub(crate) mod persy;
pub(crate) mod redb;

use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, LockResult, PoisonError};

pub(crate) use page::{Direction, Page, Span};

use crate::{Error, ErrorKind, Result, Revision};

pub(crate) trait Engine: Send + Sync {
    fn profile(&self) -> Profile;

    /// The latest state. It may put off choosing that state until it is first read.
    fn view(&self) -> Result<Arc<dyn View>>;

    /// Stores all that `work` does, or nothing if it fails. `sync` asks for it to reach the disk.
    ///
    /// A [shared](Profile::is_shared) engine may run `work` again, and returns the revision that it
    /// gave the entries. Any other is never asked for two writes at once.
    fn write(&self, sync: bool, work: Work<'_>) -> Result<Option<Revision>>;

    /// Frees the room that old data takes, and says whether the engine can do that at all.
    fn compact(&self) -> Result<bool>;

    fn close(&self) -> Result<()>;
}

pub(crate) type Work<'a> = &'a mut dyn FnMut(&mut dyn Batch) -> Result<()>;

#[derive(Clone, Copy)]
pub(crate) struct Profile {
    pub name: &'static str,
    /// Whether other processes write too. Then the engine orders, numbers and syncs the commits.
    pub is_shared: bool,
    /// The most bytes in a key, and in a value.
    pub max_len: usize,
    /// The most keys that a write may touch.
    pub max_keys: usize,
}

impl Profile {
    #[inline]
    pub fn check_len(&self, what: &str, bytes: &[u8]) -> Result<()> {
        let (len, Self { name, max_len, .. }) = (bytes.len(), self);
        if len > *max_len {
            let message = format!("the {what} takes {len} bytes, over {name}'s limit of {max_len}");
            return Err(Error::new(ErrorKind::TooLarge, message));
        }
        Ok(())
    }
}

/// One state of the map, which later writes leave alone.
pub(crate) trait View: Send + Sync {
    /// A number, never 0, that no view of another state has. It makes the view choose its state.
    fn identity(&self) -> Result<u64>;

    /// Shows `visit` what each key holds, in turn, until it breaks.
    fn get(&self, keys: &[&[u8]], visit: Visit<'_>) -> Result<()>;

    /// Adds the entries of `span`, which is not empty, to `page` until that is full.
    fn fill(&self, span: &Span, direction: Direction, page: &mut Page) -> Result<()>;

    /// The number of entries in `span`, which is not empty.
    fn count(&self, span: &Span) -> Result<u64>;
}

pub(crate) type Visit<'a> = &'a mut dyn FnMut(Option<Entry<'_>>) -> ControlFlow<()>;

impl dyn View + '_ {
    /// What `read` makes of the entry under `key`.
    #[inline]
    pub fn read<T>(
        &self,
        key: &[u8],
        mut read: impl FnMut(Entry<'_>) -> Result<T>,
    ) -> Result<Option<T>> {
        let mut found = Ok(None);
        self.get(&[key], &mut |entry| {
            found = entry.map(&mut read).transpose();
            ControlFlow::Break(())
        })?;
        found
    }

    /// Shows `visit` every key and entry in `span`.
    pub fn for_each(
        &self,
        mut span: Span,
        mut visit: impl FnMut(&[u8], Entry<'_>) -> Result<()>,
    ) -> Result<()> {
        let mut page = Page::new(Page::MAX_ENTRIES);
        while !span.is_empty() {
            page.turn(self, &mut span, Direction::Forward)?;
            page.iter().try_for_each(|(key, entry)| visit(key, entry))?;
        }
        Ok(())
    }
}

/// A write in progress. Its reads see its own changes, and stay true until it is stored.
pub(crate) trait Batch {
    /// The state before this write. Another process may change it before this write is stored.
    fn base(&self) -> Result<Arc<dyn View>>;

    /// Announces reads, so that a [shared](Profile::is_shared) engine can make them all at once.
    fn prefetch(&mut self, _keys: &[Vec<u8>]) -> Result<()> {
        Ok(())
    }

    fn get(&mut self, key: &[u8]) -> Result<Option<OwnedEntry>>;

    fn put(&mut self, key: &[u8], value: &[u8]) -> Result<()>;

    /// Puts `value`, and returns what was there.
    fn replace(&mut self, key: &[u8], value: &[u8]) -> Result<Option<OwnedEntry>> {
        let old = self.get(key)?;
        self.put(key, value)?;
        Ok(old)
    }

    fn remove(&mut self, key: &[u8]) -> Result<()>;

    /// Removes all of `span`, in which this write must do nothing else.
    fn remove_all(&mut self, span: &Span) -> Result<()>;
}

/// What a key holds.
#[derive(Clone, Copy)]
pub(crate) struct Entry<'a> {
    pub bytes: &'a [u8],
    /// The engine's own revision of the entry, or else [`Revision::NATIVE`].
    pub native_revision: Revision,
}

impl<'a> Entry<'a> {
    /// An entry of an engine that has no revisions.
    #[inline]
    pub fn plain(bytes: &'a [u8]) -> Self {
        Self { bytes, native_revision: Revision::NATIVE }
    }

    pub fn to_owned(self) -> OwnedEntry {
        OwnedEntry { bytes: self.bytes.to_vec(), native_revision: self.native_revision }
    }
}

#[derive(Clone)]
pub(crate) struct OwnedEntry {
    pub bytes: Vec<u8>,
    pub native_revision: Revision,
}

impl OwnedEntry {
    pub fn as_entry(&self) -> Entry<'_> {
        Entry { bytes: &self.bytes, native_revision: self.native_revision }
    }
}

/// An [identity](View::identity) above all earlier ones, for engines that do not number states.
fn new_identity() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

/// Runs code of an embedded engine. Those trust their file, and may panic if it is damaged.
#[inline]
fn guard<T>(call: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(call)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no reason given");
        let message = format!("the engine gave up, so its file is probably damaged: {text}");
        Err(Error::new(ErrorKind::Damaged, message))
    })
}

/// Takes a lock even if its holder panicked: a user's function may, but never amid a change.
pub(crate) fn unpoison<T>(result: LockResult<T>) -> T {
    result.unwrap_or_else(PoisonError::into_inner)
}
