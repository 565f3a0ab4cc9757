//! What a user tells of a cluster.

use std::fmt;
use std::time::Duration;

use etcd_client::ConnectOptions;
#[cfg(feature = "etcd-tls")]
use etcd_client::{Certificate, Identity, TlsOptions};

/// Where an etcd cluster is and what it allows, for
/// [`Store::connect_etcd`](crate::Store::connect_etcd).
#[derive(Clone)]
pub struct Etcd {
    pub(super) endpoints: Vec<String>,
    pub(super) namespace: String,
    pub(super) credentials: Option<(String, String)>,
    #[cfg(feature = "etcd-tls")]
    authorities: Vec<Vec<u8>>,
    /// A certificate and its private key.
    #[cfg(feature = "etcd-tls")]
    identity: Option<(Vec<u8>, Vec<u8>)>,
    pub(crate) is_read_only: bool,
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
            #[cfg(feature = "etcd-tls")]
            authorities: Vec::new(),
            #[cfg(feature = "etcd-tls")]
            identity: None,
            is_read_only: false,
            timeout: Duration::from_secs(15),
            max_txn_ops: 128,
            max_request_bytes: 1536 << 10,
        }
    }

    /// Signs in as a user of the cluster, whenever the cluster asks for that.
    #[must_use]
    pub fn credentials(self, user: &str, password: &str) -> Self {
        Self { credentials: Some((user.to_owned(), password.to_owned())), ..self }
    }

    /// Uses TLS, and trusts the servers that these authorities, in PEM, have signed. No others are
    /// trusted, and an endpoint with `http://` is refused.
    #[cfg(feature = "etcd-tls")]
    #[must_use]
    pub fn ca_certificate(mut self, pem: impl AsRef<[u8]>) -> Self {
        self.authorities.push(pem.as_ref().to_vec());
        self
    }

    /// Uses TLS, and shows the servers this certificate. It and its private key are in PEM.
    ///
    /// Without [`credentials`](Self::credentials), etcd takes its common name for the user.
    #[cfg(feature = "etcd-tls")]
    #[must_use]
    pub fn client_certificate(self, certificate: impl AsRef<[u8]>, key: impl AsRef<[u8]>) -> Self {
        Self { identity: Some((certificate.as_ref().to_vec(), key.as_ref().to_vec())), ..self }
    }

    /// Makes the store change nothing: every write is [`ReadOnly`](crate::ErrorKind::ReadOnly).
    #[must_use]
    pub fn read_only(self) -> Self {
        Self { is_read_only: true, ..self }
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

    /// Those of a connection that does not sign in.
    pub(super) fn options(&self) -> ConnectOptions {
        let options = ConnectOptions::new().with_require_leader(true);
        #[cfg(feature = "etcd-tls")]
        if !self.authorities.is_empty() || self.identity.is_some() {
            let tls = TlsOptions::new()
                .ca_certificates(self.authorities.iter().map(Certificate::from_pem));
            let identity = self.identity.iter().map(|(pem, key)| Identity::from_pem(pem, key));
            return options.with_tls(identity.fold(tls, TlsOptions::identity));
        }
        options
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
