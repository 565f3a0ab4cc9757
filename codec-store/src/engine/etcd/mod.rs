//! etcd: the map is the keys under a namespace, and writes are optimistic.

mod batch;
mod client;
mod view;

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use self::batch::EtcdBatch;
use self::client::{Client, Patience};
use self::view::EtcdView;
use super::{Engine, Profile, View, Work};
use crate::{Error, ErrorKind, Result, Revision};

/// Where an etcd cluster is and what it allows, for
/// [`Store::connect_etcd`](crate::Store::connect_etcd).
#[derive(Clone)]
pub struct Etcd {
    endpoints: Vec<String>,
    namespace: String,
    credentials: Option<(String, String)>,
    timeout: Duration,
    max_txn_ops: usize,
    max_request_bytes: usize,
}

impl Etcd {
    /// `endpoints` are the client URLs of the cluster's nodes. Each `namespace` is a store apart.
    pub fn new(endpoints: impl IntoIterator<Item: Into<String>>, namespace: &str) -> Self {
        Self {
            endpoints: endpoints.into_iter().map(Into::into).collect(),
            namespace: namespace.to_owned(),
            credentials: None,
            timeout: Duration::from_secs(15),
            max_txn_ops: 128,
            max_request_bytes: 1536 << 10,
        }
    }

    /// Signs in as a user of the cluster.
    #[must_use]
    pub fn credentials(self, user: &str, password: &str) -> Self {
        Self { credentials: Some((user.to_owned(), password.to_owned())), ..self }
    }

    /// Sets how long a call is retried: 15 seconds by default. One node gets a third of it to answer.
    #[must_use]
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }

    /// Tells the servers' `--max-txn-ops`, if it is not etcd's default of 128.
    #[must_use]
    pub fn max_txn_ops(self, operations: usize) -> Self {
        Self { max_txn_ops: operations.max(1), ..self }
    }

    /// Tells the servers' `--max-request-bytes`, if it is not etcd's default of 1.5 MiB.
    #[must_use]
    pub fn max_request_bytes(self, bytes: usize) -> Self {
        Self { max_request_bytes: bytes, ..self }
    }
}

impl fmt::Debug for Etcd {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Etcd")
            .field("endpoints", &self.endpoints)
            .field("namespace", &self.namespace)
            .finish_non_exhaustive()
    }
}

pub(crate) struct Cluster(Arc<Client>);

impl Cluster {
    pub fn new(settings: Etcd) -> Result<Self> {
        Ok(Self(Arc::new(Client::new(settings)?)))
    }
}

impl Engine for Cluster {
    fn profile(&self) -> Profile {
        let Etcd { max_request_bytes: max_len, max_txn_ops: max_keys, .. } = self.0.settings;
        Profile { name: "etcd", is_shared: true, max_len, max_keys }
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
                _ => {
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
