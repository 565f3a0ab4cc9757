use alloc::sync::Arc;
use core::pin::pin;
use core::sync::atomic::{AtomicUsize, Ordering};

use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::ToSocketAddrs;

use super::frames::{self, Frames};
use super::link::{self, Link, within};
use super::{Api, CallError, Limits};
use crate::Result;

/// Makes calls on one connection, any number at once. Clones share it, and the last one closes it.
#[derive(Clone, Debug)]
pub struct Client(Arc<Shared>);

#[derive(Debug)]
struct Shared {
    link: Link,
    /// Not every 32-bit processor has a wider atomic.
    next_number: AtomicUsize,
    limits: Limits,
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
        let (deframer, places) = (Frames::new(limits.message_bytes()), limits.bounds.max_in_flight);
        let link = Link::spawn(stream, deframer, places, Some(frames::cancel));
        Self(Arc::new(Shared { link, next_number: AtomicUsize::new(0), limits }))
    }

    /// Connects over TCP, with `TCP_NODELAY`. The timeout of `limits` bounds connecting too.
    pub async fn connect(address: impl ToSocketAddrs, limits: Limits) -> Result<Self> {
        Ok(Self::with_limits(link::connect(address, limits.bounds).await?, limits))
    }

    /// Sends `request` and waits for its outcome.
    ///
    /// If the call times out or its future is dropped, its place is freed. A request that is still
    /// queued is never sent, and for any other the server is told to drop the handler. That may
    /// have run all the same, in part or to its end.
    pub fn call<A: Api>(
        &self,
        request: &A,
    ) -> impl Future<Output = Result<A::Response, CallError<A::Error>>> + Send + use<'_, A> {
        let (Shared { link, next_number, limits }, mut frame) = (&*self.0, frames::open());
        let encoded = limits.append_request(request, &mut frame);
        async move {
            encoded.map_err(CallError::Codec)?;
            let number = next_number.fetch_add(1, Ordering::Relaxed) as u64;
            let exchange = pin!(async {
                let mut ticket = link.enter(number).await?;
                ticket.send(frames::seal(frame, number), false);
                ticket.reply().await
            });
            let reply = within(limits.bounds.timeout, exchange).await.ok_or(CallError::TimedOut)?;
            let reply = reply.map_err(|_| CallError::Disconnected)?;
            limits.decode_reply::<A>(&reply.map_err(CallError::Codec)?)
        }
    }
}
