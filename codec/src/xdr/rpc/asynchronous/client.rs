//! The async client, over a stream or UDP.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::future::poll_fn;
use core::pin::pin;
use std::io;
use std::sync::{Mutex, PoisonError};

use bytes::Bytes;
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::{ToSocketAddrs, UdpSocket};
use tokio::time::timeout;

use super::records::{self, Records};
use crate::api::link::{self, Bounds, Link, Message, Task, unless};
use crate::format::Xdr;
use crate::xdr::rpc::datagram::{self, MAX_RECEIVED, is_passing};
use crate::xdr::rpc::message::reply_xid;
use crate::xdr::rpc::{CallError, Caller, Limits, Pending, Procedure};
use crate::{Codec, DecodeOwned, Encode, Result};

/// Makes many calls at once, over a stream or UDP. Clones share the connection, and the last one
/// closes it.
///
/// Its constructors spawn a task, and so panic outside a tokio runtime. That needs its time driver.
#[derive(Clone, Debug)]
pub struct AsyncClient(Arc<Shared>);

#[derive(Debug)]
struct Shared {
    link: Link,
    /// Callers send their own datagrams. A stream is the task's alone.
    socket: Option<Arc<UdpSocket>>,
    codec: Codec<Xdr>,
    caller: Mutex<Caller>,
    limits: Limits,
}

impl AsyncClient {
    /// A client on `stream`.
    pub fn new(
        stream: impl AsyncRead + AsyncWrite + Send + 'static,
        caller: Caller,
        limits: Limits,
    ) -> Self {
        let records = Records::new(caller.codec.settings.max_bytes, reply_xid);
        Self::on(
            Link::spawn(stream, records, limits.bounds.max_in_flight, None),
            None,
            caller,
            limits,
        )
    }

    /// Connects over TCP, with `TCP_NODELAY`. The timeout of `limits` bounds connecting too.
    pub async fn connect(
        address: impl ToSocketAddrs,
        caller: Caller,
        limits: Limits,
    ) -> Result<Self> {
        let bounds = Bounds { timeout: Some(limits.call_timeout()), ..limits.bounds };
        Ok(Self::new(link::connect(address, bounds).await?, caller, limits))
    }

    /// A client on a socket that you have bound and connected. It repeats calls as a
    /// [`UdpClient`](crate::xdr::rpc::UdpClient) does, and also while nothing listens.
    pub fn new_udp(socket: UdpSocket, caller: Caller, limits: Limits) -> Self {
        let ((link, task), socket) =
            (Link::new(limits.bounds.max_in_flight, None), Arc::new(socket));
        tokio::spawn(receive(socket.clone(), task));
        Self::on(link, Some(socket), caller, limits)
    }

    /// [`new_udp`](Self::new_udp) for the server at `address`, from which alone it takes replies.
    pub async fn connect_udp(
        address: impl ToSocketAddrs,
        caller: Caller,
        limits: Limits,
    ) -> Result<Self> {
        let address = tokio::net::lookup_host(address).await?.next();
        let address = address.ok_or(io::Error::from(io::ErrorKind::AddrNotAvailable))?;
        let socket = UdpSocket::bind(datagram::local_address(address)).await?;
        socket.connect(address).await?;
        Ok(Self::new_udp(socket, caller, limits))
    }

    fn on(link: Link, socket: Option<Arc<UdpSocket>>, caller: Caller, limits: Limits) -> Self {
        Self(Arc::new(Shared { link, socket, codec: caller.codec, caller: caller.into(), limits }))
    }

    /// Calls `procedure` and waits for its result.
    ///
    /// If the call times out or its future is dropped, its place is freed, and if it is still
    /// queued it is never sent. The protocol has no way to tell the server.
    pub fn call<A: Encode<Xdr>, R: DecodeOwned<Xdr>>(
        &self,
        procedure: Procedure<A, R>,
        arguments: &A,
    ) -> impl Future<Output = Result<R, CallError>> + Send + use<'_, A, R> {
        let encoded = self.0.encode(procedure, arguments);
        async move {
            let (pending, message) = encoded?;
            let reply = self.0.exchange(pending.xid(), message, false).await?;
            pending.result(&reply)
        }
    }

    /// Makes a batched call, which gets no reply, and waits until it is written.
    ///
    /// Only the reply to a later call shows that it has run. Over UDP it is sent once, and may be lost.
    pub fn batch<A: Encode<Xdr>>(
        &self,
        procedure: Procedure<A, ()>,
        arguments: &A,
    ) -> impl Future<Output = Result<(), CallError>> + Send + use<'_, A> {
        let encoded = self.0.encode(procedure, arguments);
        async move {
            let (pending, message) = encoded?;
            self.0.exchange(pending.xid(), message, true).await.map(drop)
        }
    }
}

impl Shared {
    fn encode<A: Encode<Xdr>, R>(
        &self,
        procedure: Procedure<A, R>,
        arguments: &A,
    ) -> Result<(Pending<R>, Vec<u8>)> {
        let mut message = if self.socket.is_some() { Vec::new() } else { records::open() };
        // The arguments may be long, so they are encoded outside the lock.
        let pending = self
            .caller
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .begin(procedure, &mut message)?;
        self.codec.append(arguments, &mut message)?;
        match self.socket {
            Some(_) => datagram::check_len(&message).map(|()| (pending, message)),
            None => Ok((pending, records::seal(message, self.codec.settings.max_bytes)?)),
        }
    }

    async fn exchange(
        &self,
        xid: u32,
        message: Vec<u8>,
        is_one_way: bool,
    ) -> Result<Bytes, CallError> {
        let exchange = pin!(async {
            let mut ticket = self.link.enter(xid.into()).await?;
            let Some(socket) = &self.socket else {
                ticket.send(message, is_one_way);
                return ticket.reply().await?;
            };
            let mut repeats = 0;
            loop {
                match socket.send(&message).await {
                    // That was about an earlier datagram, and this one has not gone.
                    Err(error) if is_passing(&error) => drop(socket.send(&message).await),
                    sent => _ = sent?,
                }
                if is_one_way {
                    return Ok(Bytes::new());
                }
                if let Ok(reply) = timeout(self.limits.wait_after(repeats), ticket.reply()).await {
                    return reply?;
                }
                repeats = repeats.saturating_add(1);
            }
        });
        Ok(timeout(self.limits.call_timeout(), exchange).await.or(Err(CallError::TimedOut))??)
    }
}

async fn receive(socket: Arc<UdpSocket>, task: Task) {
    let mut buffer = alloc::vec![0; MAX_RECEIVED];
    let abandoned = || poll_fn(|context| task.poll_abandoned(context));
    while let Some(received) = unless(abandoned(), socket.recv(&mut buffer)).await {
        let reply = match received {
            Ok(len) => &buffer[..len],
            Err(error) if is_passing(&error) => continue,
            Err(error) => return task.fail(error.into()),
        };
        if let Some(xid) = datagram::reply_xid(reply) {
            task.deliver(Message { number: xid.into(), body: Ok(Bytes::copy_from_slice(reply)) });
        }
    }
}
