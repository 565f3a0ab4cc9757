//! An engine, and a write to it.

use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use super::{OwnedEntry, Page, Room, Span, View};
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

    /// Tests the engine's own checksums, if it has any. No write is under way.
    fn check_file(&self) -> Result<()> {
        Ok(())
    }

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
    /// How much a copy or a migration handles at a time.
    pub bulk: Room,
    /// How long a migration may go without a commit before it counts as dead.
    pub lease: Duration,
}

impl Profile {
    /// That of an engine in this process.
    pub const fn embedded(name: &'static str, max_len: usize) -> Self {
        let (bulk, lease) = (Room::FOR_A_FILE, Duration::MAX);
        Self { name, is_shared: false, max_len, max_keys: usize::MAX, bulk, lease }
    }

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

    /// Puts a `part` of the entries of `page`. It may be faster where their keys ascend.
    fn put_all(&mut self, page: &Page, part: Range<usize>) -> Result<()> {
        page.entries(part).try_for_each(|(key, entry)| self.put(key, entry.bytes))
    }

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
