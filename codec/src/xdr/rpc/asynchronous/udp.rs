//! The async server over UDP.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::future::poll_fn;
use core::net::SocketAddr;
use core::task::Poll;
use std::collections::HashSet;
use std::io;

use tokio::io::ReadBuf;
use tokio::net::UdpSocket;
use tokio::task::JoinSet;
use tokio::time::sleep;

use super::server::AsyncServer;
use crate::Result;
use crate::api::link::{grace_expired, unless};
use crate::xdr::rpc::datagram::{CallId, MAX_RECEIVED, MAX_SENT, ReplyCache, is_passing};

impl<S: Send + Sync + 'static> AsyncServer<S> {
    /// Answers datagrams until `stop` ends, and then as [`serve`](Self::serve) stops. An error is
    /// otherwise that of the socket, which no peer can bring about.
    ///
    /// A repeated call is dropped while the first runs, and then answered from the cache, as by a
    /// [`UdpServer`](crate::xdr::rpc::UdpServer). All peers share the places of
    /// [`max_in_flight`](crate::xdr::rpc::Limits::max_in_flight), so if a procedure can hang, set a
    /// timeout.
    pub async fn serve_udp(self: Arc<Self>, socket: UdpSocket, stop: impl Future) -> Result<()> {
        let (grace, cache) = (self.limits.bounds.grace, ReplyCache::new(self.limits.reply_cache));
        let mut this = Datagrams {
            server: self,
            socket,
            cache,
            tasks: JoinSet::new(),
            running: HashSet::new(),
        };
        let served = unless(stop, this.serve()).await.unwrap_or(Ok(()));
        let finished = unless(sleep(grace), this.finish()).await;
        this.tasks.shutdown().await;
        served.and(finished.ok_or_else(grace_expired))
    }
}

/// Who called, which call it was if its header is sound, and the reply.
type Answered = (SocketAddr, Option<CallId>, Vec<u8>);

struct Datagrams<S> {
    server: Arc<AsyncServer<S>>,
    socket: UdpSocket,
    cache: ReplyCache,
    tasks: JoinSet<Answered>,
    running: HashSet<CallId>,
}

enum Event {
    Answered(Answered),
    Received(io::Result<SocketAddr>),
}

impl<S: Send + Sync + 'static> Datagrams<S> {
    async fn serve(&mut self) -> Result<()> {
        let mut buffer = alloc::vec![0; MAX_RECEIVED];
        loop {
            let mut datagram = ReadBuf::new(&mut buffer);
            let event = poll_fn(|context| {
                while let Poll::Ready(Some(ended)) = self.tasks.poll_join_next(context) {
                    if let Ok(answered) = ended {
                        return Poll::Ready(Event::Answered(answered));
                    }
                }
                if self.tasks.len() >= self.server.limits.bounds.max_in_flight {
                    return Poll::Pending;
                }
                self.socket.poll_recv_from(context, &mut datagram).map(Event::Received)
            });
            match event.await {
                Event::Answered(answered) => self.conclude(answered).await,
                Event::Received(Ok(peer)) => self.receive(peer, datagram.filled()).await,
                Event::Received(Err(error)) if is_passing(&error) => {}
                Event::Received(Err(error)) => return Err(error.into()),
            }
        }
    }

    async fn finish(&mut self) {
        while let Some(ended) = self.tasks.join_next().await {
            if let Ok(answered) = ended {
                self.conclude(answered).await;
            }
        }
    }

    async fn receive(&mut self, peer: SocketAddr, datagram: &[u8]) {
        let call = CallId::of(&self.server.programs.codec, peer, datagram);
        if let Some(reply) = call.and_then(|call| self.cache.get(&call)) {
            send(&self.socket, reply, peer).await;
        } else if call.is_none_or(|call| self.running.insert(call)) {
            let (server, message) = (self.server.clone(), datagram.to_vec());
            self.tasks.spawn(async move {
                let mut reply = Vec::new();
                server.reply(MAX_SENT, &message, &mut reply).await;
                (peer, call, reply)
            });
        }
    }

    async fn conclude(&mut self, (peer, call, reply): Answered) {
        if let Some(call) = call {
            self.running.remove(&call);
            self.cache.insert(call, &reply);
        }
        send(&self.socket, &reply, peer).await;
    }
}

async fn send(socket: &UdpSocket, reply: &[u8], peer: SocketAddr) {
    if !reply.is_empty() {
        // After an error it is as good as lost on the way, and the client will ask again.
        drop(socket.send_to(reply, peer).await);
    }
}
