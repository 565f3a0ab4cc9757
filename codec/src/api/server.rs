use alloc::sync::Arc;
use alloc::vec::Vec;
use core::pin::pin;

use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::{TcpListener, TcpStream};

use super::frames::{self, Frames};
use super::link::{self, Answerer, Connection, Message, Role, unless, unless_panicking, within};
use super::{Refusal, Router, Session};
use crate::Result;

/// However small the messages are, this many bytes of calls may wait.
const MIN_WAITING: usize = 64 << 10;

impl<I: Send + Sync + 'static> Router<I> {
    /// Serves the calls of one connection, each in a task of its own, until the client has ended it
    /// and all have been answered.
    ///
    /// At most [`max_in_flight`](super::Limits::max_in_flight) run at once. An error is that of the
    /// connection. A handler is dropped if it times out or its caller gives up; otherwise it runs
    /// to its end, even after an error. Give a `TcpStream` `set_nodelay(true)`.
    pub async fn serve(
        self: Arc<Self>,
        stream: impl AsyncRead + AsyncWrite,
        session: Session<I>,
    ) -> Result<()> {
        self.connection(session).serve(stream).await
    }

    /// Like [`serve`](Self::serve), but it stops gracefully when `stop` ends.
    ///
    /// From then on calls are refused with [`Refusal::Stopping`]. Handlers that run have the
    /// [`grace`](super::Limits::grace) to end; after it they are dropped, which is an error. It
    /// returns only when no handler is left.
    pub async fn serve_until(
        self: Arc<Self>,
        stream: impl AsyncRead + AsyncWrite,
        session: Session<I>,
        stop: impl Future,
    ) -> Result<()> {
        self.connection(session).serve_until(stream, stop).await
    }

    /// Serves the connections of `listener`, with `TCP_NODELAY`, until `stop` ends. Then it closes
    /// the listener, and stops each connection as [`serve_until`](Self::serve_until) does.
    ///
    /// `login` finds out who has connected. It gives the stream to serve, which may be TLS over the
    /// one that it got, and the session. If it fails, or outlasts the
    /// [`idle_timeout`](super::Limits::idle_timeout), that connection is closed.
    pub async fn listen<Login, Stream>(
        self: Arc<Self>,
        listener: TcpListener,
        login: impl FnOnce(TcpStream) -> Login + Clone,
        stop: impl Future,
    ) where
        Login: Future<Output = std::io::Result<(Stream, Session<I>)>> + Send + 'static,
        Stream: AsyncRead + AsyncWrite + Send + 'static,
    {
        let bounds = self.limits.bounds;
        link::listen(listener, bounds, stop, move |stream, mut stop| {
            let (router, login) = (self.clone(), login.clone()(stream));
            async move {
                let login = unless(stop.wait(), within(bounds.idle_timeout, pin!(login))).await;
                if let Some(Ok((stream, session))) = login.flatten() {
                    drop(router.serve_until(stream, session, stop.wait()).await);
                }
            }
        })
        .await;
    }

    fn connection(self: Arc<Self>, session: Session<I>) -> Connection<Arc<Peer<I>>, Frames> {
        let (frames, bounds) = (Frames::new(self.limits.message_bytes()), self.limits.bounds);
        Connection::new(Arc::new(Peer { router: self, session }), frames, bounds)
    }
}

/// A router, as one caller has it.
struct Peer<I> {
    router: Arc<Router<I>>,
    session: Session<I>,
}

impl<I: Send + Sync + 'static> Answerer for Arc<Peer<I>> {
    fn role(&self, message: &Message) -> Role {
        match &message.body {
            Ok(body) if body.is_empty() => Role::Cancel,
            _ => Role::Call,
        }
    }

    fn max_waiting(&self) -> usize {
        self.router.limits.message_bytes().max(MIN_WAITING)
    }

    async fn answer(self, Message { number, body }: Message) -> Vec<u8> {
        let Peer { router, session } = &*self;
        let work = pin!(async move {
            let request = body.map_err(|_| router.limits.too_large())?;
            let running = router.start(session, &request, frames::open())?;
            drop(request);
            running.await
        });
        let frame = match within(router.limits.bounds.timeout, pin!(unless_panicking(work))).await {
            Some(outcome) => outcome.unwrap_or(Err(Refusal::Panicked)),
            None => Err(Refusal::TimedOut),
        };
        frames::seal(frame.unwrap_or_else(|why| why.into_reply(frames::open())), number)
    }

    fn turn_away(&self, call: &Message) -> Vec<u8> {
        frames::seal(Refusal::Stopping.into_reply(frames::open()), call.number)
    }
}
