//! When commits reach the disk.

use std::time::Duration;

/// When commits are flushed to disk, for [`Store::set_durability`](crate::Store::set_durability).
///
/// A commit is visible at once, flushed or not. A crash can lose the latest commits that are not
/// flushed, but never part of one. A change is one operation of a transaction.
///
/// ```
/// use codec_store::Durability;
/// use std::time::Duration;
///
/// // At 1,000 changes, or a second after the first, whichever comes sooner.
/// let durability = Durability::deferred().after_changes(1000).after(Duration::from_secs(1), 1);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Durability {
    thresholds: Vec<Threshold>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Threshold {
    age: Duration,
    changes: u64,
}

impl Durability {
    /// Each commit is on disk before it returns. This is the default.
    pub fn immediate() -> Self {
        Self::deferred().after_changes(1)
    }

    /// Commits wait for a threshold to be met, a [`flush`](crate::Store::flush), or the close.
    pub fn deferred() -> Self {
        Self { thresholds: Vec::new() }
    }

    /// Adds a threshold: the commit that brings the unflushed changes to `changes` flushes them.
    pub fn after_changes(self, changes: u64) -> Self {
        self.after(Duration::ZERO, changes)
    }

    /// Adds a threshold: the oldest unflushed change is `age` old, and there are at least `changes`.
    ///
    /// A thread of the store watches the time, so no later commit is needed.
    pub fn after(mut self, age: Duration, changes: u64) -> Self {
        self.thresholds.push(Threshold { age, changes });
        self
    }

    /// The age at which so many changes are due to be flushed, if they ever are.
    pub(crate) fn due_age(&self, changes: u64) -> Option<Duration> {
        self.thresholds.iter().filter(|it| changes >= it.changes).map(|it| it.age).min()
    }

    pub(crate) fn needs_timer(&self) -> bool {
        self.thresholds.iter().any(|it| !it.age.is_zero())
    }
}

impl Default for Durability {
    fn default() -> Self {
        Self::immediate()
    }
}
