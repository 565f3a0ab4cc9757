//! Blocking calls to whichever node of the cluster answers.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, mpsc};
use std::time::{Duration, Instant};

use etcd_client::KvClient;
use tokio::runtime::Runtime;

use super::failure::{Failure, Remedy};
use super::settings::Etcd;
use crate::engine::unpoison;
use crate::{Error, ErrorKind, Result};

/// At least what the protocol adds to the key and value of one operation or comparison.
pub(super) const OVERHEAD: usize = 32;

type Reply<T> = Result<T, etcd_client::Error>;
type Attempt<T> = Result<T, Failure>;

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
    pub fn send_once<T, F>(&self, mut call: impl FnMut(KvClient) -> F) -> Result<T>
    where
        T: Send + 'static,
        F: Future<Output = Reply<T>> + Send + 'static,
    {
        self.with_node(|node, connection| {
            self.run(node, call(connection)).map_err(|failure| match failure.error.kind() {
                _ if matches!(failure.remedy, Remedy::SignIn | Remedy::Voter) => failure,
                ErrorKind::TooLarge | ErrorKind::Invalid => failure,
                _ => Failure { error: failure.error.outcome_unknown(), remedy: Remedy::None },
            })
        })
    }

    fn with_node<T>(&self, mut attempt: impl FnMut(usize, KvClient) -> Attempt<T>) -> Result<T> {
        let mut patience = Patience::new(self.settings.timeout);
        loop {
            let node = self.current.load(Ordering::Relaxed);
            match self.connection(node).and_then(|connection| attempt(node, connection)) {
                Err(failure) if failure.remedy.is_to_try_again() && patience.wait() => {}
                result => return result.map_err(|failure| failure.error),
            }
        }
    }

    fn connection(&self, node: usize) -> Attempt<KvClient> {
        if let Some(connection) = &unpoison(self.connections.lock())[node] {
            return Ok(connection.clone());
        }
        let anonymous = self.settings.options();
        let connect = |options| {
            let endpoint = self.settings.endpoints[node].clone();
            self.run(node, etcd_client::Client::connect([endpoint], Some(options)))
        };
        let client = match &self.settings.credentials {
            Some((user, password)) => match connect(anonymous.clone().with_user(user, password)) {
                Err(failure) if failure.remedy == Remedy::NoUser => connect(anonymous),
                result => result,
            },
            None => connect(anonymous),
        };
        // The size of a reply is bounded by the number of entries asked for.
        let connection = client?.kv_client().max_decoding_message_size(usize::MAX);
        unpoison(self.connections.lock())[node] = Some(connection.clone());
        Ok(connection)
    }

    /// Waits for `call`. If it fails in a way that has a remedy, later calls apply that.
    fn run<T: Send + 'static>(
        &self,
        node: usize,
        call: impl Future<Output = Reply<T>> + Send + 'static,
    ) -> Attempt<T> {
        let Etcd { endpoints, credentials, timeout, .. } = &self.settings;
        let (sender, receiver) = mpsc::channel();
        let runtime = self.runtime.as_ref().expect("it is there until the drop");
        let task = runtime.spawn(async move { _ = sender.send(call.await) });
        let Failure { error, remedy } = match receiver.recv_timeout(*timeout / 3) {
            Ok(Ok(reply)) => return Ok(reply),
            Ok(Err(error)) => Failure::new(error, credentials.is_some()),
            Err(_) => {
                task.abort();
                let message = format!("no answer in {:?}", *timeout / 3);
                Failure {
                    error: Error::new(ErrorKind::Unavailable, message),
                    remedy: Remedy::NextNode,
                }
            }
        };
        if remedy.is_to_try_again() {
            // A new connection signs in anew.
            unpoison(self.connections.lock())[node] = None;
        }
        if matches!(remedy, Remedy::NextNode | Remedy::Voter) {
            let next = (node + 1) % endpoints.len();
            _ = self.current.compare_exchange(node, next, Ordering::Relaxed, Ordering::Relaxed);
        }
        Err(Failure { error: error.within(format_args!("etcd at {}", endpoints[node])), remedy })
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
