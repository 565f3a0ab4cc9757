//! The async server, and its streams.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::pin::pin;

use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::TcpListener;

use super::records::{self, Records};
use super::service::AsyncService;
use crate::api::link::{self, Answerer, Connection, Message, Role, unless_panicking, within};
use crate::format::Xdr;
use crate::xdr::record::MARK;
use crate::xdr::rpc::message::call_xid;
use crate::xdr::rpc::programs::{Programs, append_header};
use crate::xdr::rpc::{Call, Limits, Procedure, Rejection};
use crate::{Codec, Error, Result};

/// Runs the async procedures of its [`AsyncService`]s, many at once, on the shared state `S`.
///
/// It answers as a [`Server`](crate::xdr::rpc::Server) does. Besides, a call over `max_bytes` gets
/// `GARBAGE_ARGS`, and one that panics, times out or comes while it stops gets `SYSTEM_ERR`.
#[derive(Debug)]
pub struct AsyncServer<S> {
    state: S,
    pub(super) programs: Programs<AsyncService<S>>,
    pub(super) limits: Limits,
}

impl<S: Send + Sync + 'static> AsyncServer<S> {
    /// A server with no services and the default limits, and messages of at most 8 MiB.
    pub fn new(state: S) -> Self {
        Self {
            state,
            programs: Programs::new(Codec::new().max_bytes(8 << 20)),
            limits: Limits::new(),
        }
    }

    /// Adds a service, in place of any that has its program and version.
    #[must_use]
    pub fn with(mut self, service: AsyncService<S>) -> Self {
        self.programs.add(service.program, service.version, service);
        self
    }

    /// Says that `procedure` is batched: its calls get no reply, not even if they fail.
    ///
    /// On a stream each ends before any later call starts, so a reply shows that all before it ran.
    #[must_use]
    pub fn batched<A>(mut self, procedure: Procedure<A, ()>) -> Self {
        self.programs.add_batched(procedure);
        self
    }

    /// Sets the limits for calls and replies, and whether padding is checked.
    #[must_use]
    pub fn codec(mut self, codec: Codec<Xdr>) -> Self {
        self.programs.codec = codec;
        self
    }

    /// Sets the limits on time and on numbers.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Has `report` told why arguments did not decode or a result did not encode.
    #[must_use]
    pub fn on_error(mut self, report: fn(&Call, &Error)) -> Self {
        self.programs.report = report;
        self
    }

    /// The state.
    pub fn state(&self) -> &S {
        &self.state
    }

    /// Serves the calls of one connection, each in a task of its own, until the client has ended it
    /// or `stop` ends. Pass `std::future::pending::<()>()` never to stop.
    ///
    /// After `stop` no call starts, and those that run have the [`grace`](Limits::grace) to end;
    /// after it they are dropped, which is an error. It returns only when no procedure is left.
    pub async fn serve(
        self: Arc<Self>,
        stream: impl AsyncRead + AsyncWrite,
        stop: impl Future,
    ) -> Result<()> {
        let records = Records::new(self.programs.codec.settings.max_bytes, call_xid);
        let bounds = self.limits.bounds;
        Connection::new(self, records, bounds).serve_until(stream, stop).await
    }

    /// Serves the connections of `listener`, with `TCP_NODELAY`, until `stop` ends. Then it closes
    /// the listener, and stops each connection as [`serve`](Self::serve) does.
    pub async fn listen(self: Arc<Self>, listener: TcpListener, stop: impl Future) {
        link::listen(listener, self.limits.bounds, stop, |stream, mut stop| {
            let server = self.clone();
            async move { drop(server.serve(stream, stop.wait()).await) }
        })
        .await;
    }

    /// Appends the reply to `message`, if it has one, in at most `max_bytes`.
    pub(super) async fn reply(&self, max_bytes: usize, message: &[u8], reply: &mut Vec<u8>) {
        let Ok(Some(admitted)) = self.programs.admit(message, reply) else {
            return;
        };
        let start = reply.len();
        let outcome = {
            let work = pin!(async {
                let dispatch = admitted.service?.dispatch;
                dispatch(&self.state, self.programs.request(&admitted, max_bytes, reply)).0.await
            });
            within(self.limits.bounds.timeout, pin!(unless_panicking(work))).await.flatten()
        };
        self.programs.conclude(
            &admitted.call,
            outcome.unwrap_or(Err(Rejection::SystemErr)),
            reply,
            start,
        );
    }
}

/// The record of a reply, or nothing if it has no bytes.
fn seal(reply: Vec<u8>) -> Vec<u8> {
    if reply.len() == MARK {
        Vec::new()
    } else {
        records::seal(reply, usize::MAX).unwrap_or_default()
    }
}

fn reject(call: &Message, rejection: Rejection) -> Vec<u8> {
    let mut reply = records::open();
    append_header(call.number as u32, Err(rejection), &mut reply);
    seal(reply)
}

impl<S: Send + Sync + 'static> Answerer for Arc<AsyncServer<S>> {
    fn role(&self, message: &Message) -> Role {
        match &message.body {
            Ok(body) if self.programs.is_batched(body) => Role::Barrier,
            _ => Role::Call,
        }
    }

    /// The protocol has no cancelling, so there is nothing to read ahead for.
    fn max_waiting(&self) -> usize {
        0
    }

    async fn answer(self, call: Message) -> Vec<u8> {
        let Ok(message) = &call.body else {
            return reject(&call, Rejection::GarbageArgs);
        };
        let mut reply = records::open();
        self.reply(usize::MAX, message, &mut reply).await;
        seal(reply)
    }

    fn turn_away(&self, call: &Message) -> Vec<u8> {
        if self.role(call) == Role::Barrier {
            Vec::new()
        } else {
            reject(call, Rejection::SystemErr)
        }
    }
}
