//! Blocking calls to whichever node of the cluster answers.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, mpsc};
use std::time::{Duration, Instant};

use etcd_client::{ConnectOptions, KvClient};
use tokio::runtime::Runtime;
use tonic::Code;

use super::settings::Etcd;
use crate::engine::unpoison;
use crate::{Error, ErrorKind, Result};

/// At least what the protocol adds to the key and value of one operation or comparison.
pub(super) const OVERHEAD: usize = 32;

type Reply<T> = Result<T, etcd_client::Error>;

pub(super) struct Client {
    pub settings: Etcd,
    /// The namespace as a key, so that none is the start of another.
    pub prefix: Vec<u8>,
    /// One for each endpoint, made when it is first needed.
    connections: Mutex<Vec<Option<KvClient>>>,
    /// The endpoint in use. Calls stay with it until it fails, so a write goes to a node that has
    /// just answered a read, and is seldom left in doubt.
    current: AtomicUsize,
    /// Its own, so that callers need no runtime and may be inside any. It is `None` only in `drop`.
    runtime: Option<Runtime>,
}

impl Client {
    pub fn new(settings: Etcd) -> Result<Self> {
        if settings.endpoints.is_empty() {
            return Err(Error::new(ErrorKind::Invalid, "no etcd endpoint was given"));
        }
        let runtime = tokio::runtime::Builder::new_multi_thread()
            .worker_threads(1)
            .thread_name("codec-store-etcd")
            .enable_all()
            .build()
            .map_err(|cause| Error::caused(ErrorKind::Engine, "cannot start a thread", cause));
        Ok(Self {
            prefix: codec::key::encode(&settings.namespace).map_err(Error::bad_key)?,
            connections: Mutex::new(vec![None; settings.endpoints.len()]),
            current: AtomicUsize::new(0),
            runtime: Some(runtime?),
            settings,
        })
    }

    pub fn key(&self, key: &[u8]) -> Vec<u8> {
        [&self.prefix, key].concat()
    }

    pub fn disconnect(&self) {
        unpoison(self.connections.lock()).fill(None);
    }

    /// Makes a call that is safe to repeat, on one node after another until the timeout.
    pub fn repeat<T, F>(&self, mut call: impl FnMut(KvClient) -> F) -> Result<T>
    where
        T: Send + 'static,
        F: Future<Output = Reply<T>> + Send + 'static,
    {
        self.with_node(|node, connection| self.run(node, call(connection)))
    }

    /// Makes a call that must not be repeated. Unless etcd plainly refuses it, a failure leaves
    /// its outcome unknown. Even "database space exceeded" can follow a write that was applied.
    pub fn send_once<T, F>(&self, call: impl FnOnce(KvClient) -> F) -> Result<T>
    where
        T: Send + 'static,
        F: Future<Output = Reply<T>> + Send + 'static,
    {
        let (node, connection) = self.with_node(|node, connection| Ok((node, connection)))?;
        self.run(node, call(connection)).map_err(|error| match error.kind() {
            ErrorKind::TooLarge | ErrorKind::Invalid => error,
            _ => error.outcome_unknown(),
        })
    }

    fn with_node<T>(&self, mut attempt: impl FnMut(usize, KvClient) -> Result<T>) -> Result<T> {
        let mut patience = Patience::new(self.settings.timeout);
        loop {
            let node = self.current.load(Ordering::Relaxed);
            match self.connection(node).and_then(|connection| attempt(node, connection)) {
                Err(error) if error.kind() == ErrorKind::Unavailable && patience.wait() => {}
                result => return result,
            }
        }
    }

    fn connection(&self, node: usize) -> Result<KvClient> {
        if let Some(connection) = &unpoison(self.connections.lock())[node] {
            return Ok(connection.clone());
        }
        let mut options = ConnectOptions::new().with_require_leader(true);
        if let Some((user, password)) = &self.settings.credentials {
            options = options.with_user(user, password).with_auto_token_refresh(true);
        }
        let endpoint = self.settings.endpoints[node].clone();
        let client = self.run(node, etcd_client::Client::connect([endpoint], Some(options)))?;
        // The size of a reply is bounded by the number of entries asked for.
        let connection = client.kv_client().max_decoding_message_size(usize::MAX);
        unpoison(self.connections.lock())[node] = Some(connection.clone());
        Ok(connection)
    }

    /// Waits for `call`. If `node` does not answer it, later calls go to the next.
    fn run<T: Send + 'static>(
        &self,
        node: usize,
        call: impl Future<Output = Reply<T>> + Send + 'static,
    ) -> Result<T> {
        let (endpoint, limit) = (&self.settings.endpoints[node], self.settings.timeout / 3);
        let (sender, receiver) = mpsc::channel();
        let runtime = self.runtime.as_ref().ok_or_else(Error::closed)?;
        let task = runtime.spawn(async move { _ = sender.send(call.await) });
        let error = match receiver.recv_timeout(limit) {
            Ok(Ok(reply)) => return Ok(reply),
            Ok(Err(error)) => failure(endpoint, error),
            Err(_) => {
                task.abort();
                let message = format!("etcd at {endpoint}: no answer in {limit:?}");
                Error::new(ErrorKind::Unavailable, message)
            }
        };
        if error.kind() == ErrorKind::Unavailable {
            unpoison(self.connections.lock())[node] = None;
            let next = (node + 1) % self.settings.endpoints.len();
            _ = self.current.compare_exchange(node, next, Ordering::Relaxed, Ordering::Relaxed);
        }
        Err(error)
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        // A plain drop waits for the runtime's thread, and so panics inside another runtime.
        if let Some(runtime) = self.runtime.take() {
            runtime.shutdown_background();
        }
    }
}

fn failure(endpoint: &str, error: etcd_client::Error) -> Error {
    use etcd_client::Error::{GRpcStatus, InvalidArgs, InvalidUri, IoError, TransportError};

    let context = format!("etcd at {endpoint}");
    let kind = match &error {
        GRpcStatus(status) => {
            let kind = kind_of(status);
            return Error::new(kind, format_args!("{context}: {}", status.message()));
        }
        InvalidArgs(_) | InvalidUri(_) => ErrorKind::Invalid,
        IoError(_) | TransportError(_) => ErrorKind::Unavailable,
        _ => ErrorKind::Engine,
    };
    Error::caused(kind, context, error)
}

fn kind_of(status: &tonic::Status) -> ErrorKind {
    let says = |words| status.message().contains(words);
    match status.code() {
        Code::InvalidArgument if says("too large") || says("too many") => ErrorKind::TooLarge,
        Code::ResourceExhausted if says("larger than max") => ErrorKind::TooLarge,
        Code::InvalidArgument | Code::PermissionDenied | Code::Unauthenticated => {
            ErrorKind::Invalid
        }
        Code::OutOfRange if says("compacted") => ErrorKind::SnapshotExpired,
        Code::ResourceExhausted if says("too many requests") => ErrorKind::Unavailable,
        // A connection that breaks gives any of these, depending on the moment.
        Code::Unavailable
        | Code::Unknown
        | Code::Cancelled
        | Code::DeadlineExceeded
        | Code::Internal => ErrorKind::Unavailable,
        _ => ErrorKind::Engine,
    }
}

/// Paces the attempts at one call.
pub(super) struct Patience {
    start: Instant,
    timeout: Duration,
    longest_pause: Duration,
}

impl Patience {
    pub fn new(timeout: Duration) -> Self {
        Self { start: Instant::now(), timeout, longest_pause: Duration::from_millis(2) }
    }

    /// Pauses, for a random time so that rivals fall out of step. Returns false once time is up.
    pub fn wait(&mut self) -> bool {
        std::thread::sleep(self.longest_pause.mul_f32(fastrand::f32()));
        self.longest_pause = (self.longest_pause * 2).min(Duration::from_millis(64));
        self.start.elapsed() < self.timeout
    }
}
