//! What all handles of one store share.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::commit::Committer;
use crate::registry::Registry;

pub(crate) struct Shared {
    /// No other store in this process has it.
    pub id: u64,
    pub committer: Arc<Committer>,
    pub registry: Registry,
}

impl Shared {
    pub fn new(committer: Committer) -> Self {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        let id = NEXT_ID.fetch_add(1, Ordering::Relaxed);
        Self { id, committer: Arc::new(committer), registry: Registry::default() }
    }
}

impl Drop for Shared {
    fn drop(&mut self) {
        // Whoever wants to hear of a failure calls `close`.
        _ = self.committer.close();
    }
}

impl fmt::Debug for Shared {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Store").field(&self.committer.profile.name).finish()
    }
}
