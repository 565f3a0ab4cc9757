//! One state of a store, kept for reading.

use std::fmt;
use std::sync::Arc;

use crate::engine::View;
use crate::shared::Shared;

/// One state of a store, to read with [`TableReader::at`](crate::TableReader::at) and
/// [`Index::at`](crate::Index::at).
///
/// Old data is kept for as long as a snapshot needs it: by redb in its file, and for persy in
/// memory. etcd keeps it until the cluster is compacted, and reads are then
/// [`SnapshotExpired`](crate::ErrorKind::SnapshotExpired).
#[derive(Clone)]
pub struct Snapshot {
    pub(crate) view: Arc<dyn View>,
    pub(crate) store: Arc<Shared>,
}

impl fmt::Debug for Snapshot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Snapshot").field(&self.store).finish()
    }
}
