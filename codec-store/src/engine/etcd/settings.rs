//! What a user tells of a cluster.

use std::fmt;
use std::time::Duration;

/// Where an etcd cluster is and what it allows, for
/// [`Store::connect_etcd`](crate::Store::connect_etcd).
#[derive(Clone)]
pub struct Etcd {
    pub(super) endpoints: Vec<String>,
    pub(super) namespace: String,
    pub(super) credentials: Option<(String, String)>,
    pub(super) timeout: Duration,
    pub(super) max_txn_ops: usize,
    pub(super) max_request_bytes: usize,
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
