//! What all handles of one store share.

use std::fmt;
use std::sync::Arc;

use crate::commit::Committer;
use crate::registry::Registry;

pub(crate) struct Shared {
    pub committer: Arc<Committer>,
    pub registry: Registry,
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
