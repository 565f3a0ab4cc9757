//! A client and a server over blocking UDP.

use alloc::vec::Vec;
use core::net::SocketAddr;
use core::time::Duration;
use core::{fmt, mem};
use std::io;
use std::net::{ToSocketAddrs, UdpSocket};

use super::deadline::{Deadline, first_of, is_timeout};
use crate::format::Xdr;
use crate::xdr::rpc::datagram::{self, CallId, MAX_RECEIVED, MAX_SENT, ReplyCache, is_passing};
use crate::xdr::rpc::{CallError, Caller, Limits, Procedure, Server};
use crate::{DecodeOwned, Encode, Error, Result};

/// Makes one call at a time over UDP, and repeats it until it is answered or its time is up.
///
/// A server with no cache of replies may run a repeated call twice.
pub struct UdpClient {
    socket: UdpSocket,
    caller: Caller,
    limits: Limits,
    call: Vec<u8>,
    reply: Vec<u8>,
    /// The socket's, which costs a system call to set.
    read_timeout: Option<Duration>,
}

impl UdpClient {
    /// A client of the server at `address`, from which alone it takes replies.
    pub fn connect(address: impl ToSocketAddrs, caller: Caller, limits: Limits) -> Result<Self> {
        let socket = first_of(address, |address| {
            let socket = UdpSocket::bind(datagram::local_address(address))?;
            socket.connect(address).map(|()| socket)
        })?;
        Ok(Self::new(socket, caller, limits))
    }

    /// A client on a blocking socket that you have bound and connected. It sets the read timeout.
    #[cfg_attr(on_demand, inline)]
    pub fn new(socket: UdpSocket, caller: Caller, limits: Limits) -> Self {
        let reply = alloc::vec![0; MAX_RECEIVED];
        Self { socket, caller, limits, call: Vec::new(), reply, read_timeout: None }
    }

    /// Calls `procedure` and waits for its result. It fails early if the host reports that nothing
    /// listens.
    pub fn call<A: Encode<Xdr>, R: DecodeOwned<Xdr>>(
        &mut self,
        procedure: Procedure<A, R>,
        arguments: &A,
    ) -> Result<R, CallError> {
        let deadline = Deadline::after(self.limits.call_timeout());
        self.call.clear();
        let pending = self.caller.call(procedure, arguments, &mut self.call)?;
        datagram::check_len(&self.call)?;
        let mut repeats = 0;
        while let Some(left) = deadline.left() {
            let wait = left.min(self.limits.wait_after(repeats));
            if let Some(len) = self.attempt(pending.xid(), wait).map_err(Error::from)? {
                return pending.result(&self.reply[..len]);
            }
            repeats = repeats.saturating_add(1);
        }
        Err(CallError::TimedOut)
    }

    /// The socket.
    pub fn get_ref(&self) -> &UdpSocket {
        &self.socket
    }

    /// Sends the call once, and gives the length of its reply if that comes within `wait`.
    #[cfg_attr(on_demand, inline)]
    fn attempt(&mut self, xid: u32, wait: Duration) -> io::Result<Option<usize>> {
        match self.socket.send(&self.call) {
            // That was about an earlier datagram, and this one has not gone.
            Err(error) if is_passing(&error) => self.socket.send(&self.call)?,
            sent => sent?,
        };
        let (deadline, mut left) = (Deadline::after(wait), Some(wait));
        while left.is_some() {
            if mem::replace(&mut self.read_timeout, left) != left {
                self.socket.set_read_timeout(left)?;
            }
            match self.socket.recv(&mut self.reply) {
                Ok(len) if datagram::reply_xid(&self.reply[..len]) == Some(xid) => {
                    return Ok(Some(len));
                }
                Err(error) if !is_timeout(&error) && error.kind() != io::ErrorKind::Interrupted => {
                    return Err(error);
                }
                _ => left = deadline.left(),
            }
        }
        Ok(None)
    }
}

impl fmt::Debug for UdpClient {
    #[cfg_attr(on_demand, inline)]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("UdpClient");
        fields.field("socket", &self.socket).field("limits", &self.limits).finish_non_exhaustive()
    }
}

/// A [`Server`] over UDP. It keeps its latest replies, and answers a repeated call from those.
///
/// A call is a repeat if its sender's address, its xid, its procedure and its arguments are the same.
#[derive(Debug)]
pub struct UdpServer<S> {
    server: Server<S>,
    cache: ReplyCache,
}

impl<S> UdpServer<S> {
    /// Of `limits`, `reply_cache` applies.
    pub fn new(server: Server<S>, limits: Limits) -> Self {
        Self { server, cache: ReplyCache::new(limits.reply_cache) }
    }

    /// Answers datagrams until `socket` fails, which no peer can bring about.
    ///
    /// To get control back, give the socket a read timeout: it returns `Ok` when that expires, and
    /// can be called again.
    pub fn serve(&mut self, socket: &UdpSocket) -> Result<()> {
        let (mut datagram, mut reply) = (alloc::vec![0; MAX_RECEIVED], Vec::new());
        loop {
            let (len, peer) = match socket.recv_from(&mut datagram) {
                Ok(received) => received,
                Err(error) if is_timeout(&error) => return Ok(()),
                Err(error) if is_passing(&error) => continue,
                Err(error) => return Err(error.into()),
            };
            reply.clear();
            if self.handle(peer, &datagram[..len], &mut reply).is_ok() && !reply.is_empty() {
                // It is as good as lost on the way, and the client will ask again.
                drop(socket.send_to(&reply, peer));
            }
        }
    }

    /// [`Server::handle`] behind the cache, with no I/O. A result that does not fit in a datagram
    /// gives `SYSTEM_ERR`.
    pub fn handle(&mut self, peer: SocketAddr, datagram: &[u8], reply: &mut Vec<u8>) -> Result<()> {
        let (call, start) = (CallId::of(&self.server.programs.codec, peer, datagram), reply.len());
        if let Some(known) = call.and_then(|call| self.cache.get(&call)) {
            reply.extend_from_slice(known);
            return Ok(());
        }
        self.server.handle_within(MAX_SENT, datagram, reply)?;
        if let Some(call) = call {
            self.cache.insert(call, &reply[start..]);
        }
        Ok(())
    }

    /// The state.
    pub fn state(&self) -> &S {
        self.server.state()
    }

    /// The state, to change.
    pub fn state_mut(&mut self) -> &mut S {
        self.server.state_mut()
    }
}
