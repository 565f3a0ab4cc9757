//! etcd: the map is the keys under a namespace, and writes are optimistic.

mod batch;
mod client;
mod failure;
mod settings;
mod view;

use std::sync::Arc;

use self::batch::EtcdBatch;
use self::client::{Client, Patience};
pub use self::settings::Etcd;
use self::view::EtcdView;
use super::{Engine, Profile, Room, View, Work};
use crate::{Error, ErrorKind, Result, Revision};

pub(crate) struct Cluster(Arc<Client>);

impl Cluster {
    pub fn new(settings: Etcd) -> Result<Self> {
        Ok(Self(Arc::new(Client::new(settings)?)))
    }
}

impl Engine for Cluster {
    fn profile(&self) -> Profile {
        let Etcd { max_request_bytes: max_len, max_txn_ops: max_keys, timeout, .. } =
            self.0.settings;
        let (bulk, lease) = (Room::FOR_READING, timeout.saturating_mul(2));
        Profile { name: "etcd", is_shared: true, max_len, max_keys, bulk, lease }
    }

    fn view(&self) -> Result<Arc<dyn View>> {
        Ok(Arc::new(EtcdView::new(self.0.clone())))
    }

    fn write(&self, _sync: bool, work: Work<'_>) -> Result<Option<Revision>> {
        let mut patience = Patience::new(self.0.settings.timeout);
        loop {
            let mut batch = EtcdBatch::new(self.0.clone());
            match work(&mut batch).and_then(|()| batch.commit()) {
                Ok(Some(revision)) => return Ok(Some(revision)),
                Err(error) if error.kind() != ErrorKind::SnapshotExpired => return Err(error),
                _ if patience.wait() => {}
                Err(error) => {
                    return Err(
                        error.within("the cluster was compacted under each attempt to write")
                    );
                }
                Ok(None) => {
                    let message = "other writers kept changing the same keys until the timeout";
                    return Err(Error::new(ErrorKind::Busy, message));
                }
            }
        }
    }

    fn compact(&self) -> Result<bool> {
        let revision = self.view()?.identity()?.cast_signed();
        match self.0.repeat(move |mut kv| async move { kv.compact(revision, None).await }) {
            // Whoever compacted first has done the job.
            Err(error) if error.kind() != ErrorKind::SnapshotExpired => Err(error),
            _ => Ok(true),
        }
    }

    fn close(&self) -> Result<()> {
        self.0.disconnect();
        Ok(())
    }
}
