use alloc::collections::BTreeMap;
use alloc::sync::Arc;
use alloc::vec::Vec;
use std::sync::{Mutex, MutexGuard, PoisonError};

use tokio::io::{AsyncRead, AsyncWrite, BufReader};
use tokio::sync::{OwnedSemaphorePermit, Semaphore, mpsc, oneshot};

use super::transport::{Frame, beside, read_frame, write_frames};
use super::{Api, CallError, Limits};
use crate::io::Fence;
use crate::{Error, ErrorKind, Result};

/// Makes calls on one connection, any number at once. Clones share it, and the last one closes it.
#[derive(Clone, Debug)]
pub struct Client {
    requests: mpsc::Sender<Frame>,
    calls: Arc<Calls>,
    limits: Limits,
}

#[derive(Debug)]
struct Calls {
    /// One for each call that may be in flight. It is closed when the connection ends.
    places: Arc<Semaphore>,
    pending: Mutex<Pending>,
}

type Caller = oneshot::Sender<Result<Vec<u8>>>;

#[derive(Debug, Default)]
struct Pending {
    next_number: u64,
    /// A call keeps its place until its reply comes, even if its caller has given up.
    waiting: BTreeMap<u64, (Caller, OwnedSemaphorePermit)>,
}

impl Calls {
    fn pending(&self) -> MutexGuard<'_, Pending> {
        self.pending.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Fails the pending calls however the connection's task ends, a runtime's shutdown included.
struct Connection(Arc<Calls>);

impl Drop for Connection {
    fn drop(&mut self) {
        self.0.places.close();
        self.0.pending().waiting.clear();
    }
}

impl Connection {
    /// Hands replies to their callers. Even the stream's end is an error, which ends the writing.
    async fn receive(&self, input: impl AsyncRead + Unpin, max_bytes: usize) -> Result<()> {
        let mut input = BufReader::new(input);
        while let Some((number, reply)) = read_frame(&mut input, max_bytes).await? {
            let Some((caller, _)) = self.0.pending().waiting.remove(&number) else {
                break;
            };
            // The caller may have given up.
            let _ = caller
                .send(reply.map_err(|len| Fence::max_bytes(0, max_bytes).crossed(len as usize)));
        }
        Err(Error::new(ErrorKind::UnexpectedEnd, "the server has gone, or answered no call"))
    }
}

impl Client {
    /// A client on `stream`, under the default limits.
    ///
    /// # Panics
    ///
    /// Outside a tokio runtime, since it spawns the task that drives the connection.
    pub fn new(stream: impl AsyncRead + AsyncWrite + Send + 'static) -> Self {
        Self::with_limits(stream, Limits::new())
    }

    /// Like [`new`](Self::new), with limits of your choice.
    pub fn with_limits(
        stream: impl AsyncRead + AsyncWrite + Send + 'static,
        limits: Limits,
    ) -> Self {
        let places = Arc::new(Semaphore::new(limits.max_in_flight));
        let calls = Arc::new(Calls { places, pending: Mutex::default() });
        let (requests, unsent) = mpsc::channel(limits.max_in_flight);
        let (connection, (input, output)) = (Connection(calls.clone()), tokio::io::split(stream));
        tokio::spawn(async move {
            beside(
                write_frames(unsent, output),
                connection.receive(input, limits.codec.settings.max_bytes),
            )
            .await
        });
        Self { requests, calls, limits }
    }

    /// Sends `request` and waits for its outcome.
    ///
    /// Dropping the future, as a timeout does, leaves the connection sound. The handler may run
    /// all the same.
    pub fn call<A: Api>(
        &self,
        request: &A,
    ) -> impl Future<Output = Result<A::Response, CallError<A::Error>>> + Send + use<'_, A> {
        let request = self.limits.encode_request(request);
        async move {
            let request = request.map_err(CallError::Codec)?;
            let reply = self.exchange(request).await.ok_or(CallError::Disconnected)?;
            self.limits.decode_reply::<A>(&reply.map_err(CallError::Codec)?)
        }
    }

    async fn exchange(&self, request: Vec<u8>) -> Option<Result<Vec<u8>>> {
        let place = self.calls.places.clone().acquire_owned().await.ok()?;
        let slot = self.requests.reserve().await.ok()?;
        let (caller, reply) = oneshot::channel();
        {
            let mut pending = self.calls.pending();
            // The connection closes the places before it takes this lock to clear the calls.
            if self.calls.places.is_closed() {
                return None;
            }
            let number = pending.next_number;
            pending.next_number += 1;
            pending.waiting.insert(number, (caller, place));
            slot.send((number, request));
        }
        reply.await.ok()
    }
}
