//! What blocking and async UDP share, without I/O.

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use core::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};
use std::collections::HashMap;
use std::io;

use super::{Call, Reply};
use crate::format::Xdr;
use crate::{Codec, Error, ErrorKind, Result};

/// The most that a datagram carries over IPv4.
pub(super) const MAX_SENT: usize = 65_507;

/// No datagram is longer, so none is cut short.
pub(super) const MAX_RECEIVED: usize = 1 << 16;

/// What a cached reply costs beyond its bytes.
const OVERHEAD: usize = 256;

#[cfg_attr(on_demand, inline)]
pub(super) fn check_len(call: &[u8]) -> Result<()> {
    if call.len() <= MAX_SENT {
        return Ok(());
    }
    let template = "a call of {} bytes is over the {} that a datagram holds; use TCP";
    Err(Error::figures(ErrorKind::MaxBytes, template, call.len() as u64, MAX_SENT as u64))
}

/// The xid of a reply. One with a damaged header has none, so that the call can still get a good one.
#[cfg_attr(on_demand, inline)]
pub(super) fn reply_xid(datagram: &[u8]) -> Option<u32> {
    Some(Codec::<Xdr>::new().decode_prefix::<Reply>(datagram).ok()?.0.xid)
}

/// Where a client of `server` binds: any port, and loopback if that is enough.
pub(super) fn local_address(server: SocketAddr) -> SocketAddr {
    let ip: IpAddr = match (server.is_ipv4(), server.ip().is_loopback()) {
        (true, true) => Ipv4Addr::LOCALHOST.into(),
        (true, false) => Ipv4Addr::UNSPECIFIED.into(),
        (false, true) => Ipv6Addr::LOCALHOST.into(),
        (false, false) => Ipv6Addr::UNSPECIFIED.into(),
    };
    SocketAddr::new(ip, 0)
}

/// Whether `error` is about one earlier datagram, which ICMP reports late, and not about the socket.
pub(super) fn is_passing(error: &io::Error) -> bool {
    use io::ErrorKind::*;
    matches!(
        error.kind(),
        ConnectionRefused | ConnectionReset | HostUnreachable | NetworkUnreachable | Interrupted
    )
}

/// What makes a call a repeat of another. Credentials are left out: some clients stamp them anew.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct CallId {
    peer: (IpAddr, u16),
    /// The xid, the program, the version and the procedure.
    numbers: [u32; 4],
    /// Their length and checksum. A client that has restarted may use an xid again for others.
    arguments: (u32, u32),
}

impl CallId {
    #[cfg_attr(on_demand, inline)]
    pub fn of(codec: &Codec<Xdr>, peer: SocketAddr, datagram: &[u8]) -> Option<Self> {
        let (call, arguments) = codec.decode_prefix::<Call>(datagram).ok()?;
        Some(Self {
            peer: (peer.ip(), peer.port()),
            numbers: [call.xid, call.program, call.version, call.procedure],
            arguments: (arguments.len() as u32, crc32c::crc32c(arguments)),
        })
    }
}

/// The latest replies. That of a batched call is empty.
#[derive(Debug)]
pub(super) struct ReplyCache {
    replies: HashMap<CallId, Box<[u8]>>,
    /// The oldest first.
    order: VecDeque<CallId>,
    bytes: usize,
    max_bytes: usize,
}

impl ReplyCache {
    #[cfg_attr(on_demand, inline)]
    pub fn new(max_bytes: usize) -> Self {
        Self { replies: HashMap::new(), order: VecDeque::new(), bytes: 0, max_bytes }
    }

    #[cfg_attr(on_demand, inline)]
    pub fn get(&self, call: &CallId) -> Option<&[u8]> {
        self.replies.get(call).map(|reply| &**reply)
    }

    /// Adds the reply to a call that has none here.
    #[cfg_attr(on_demand, inline)]
    pub fn insert(&mut self, call: CallId, reply: &[u8]) {
        let Some(room) = self.max_bytes.checked_sub(OVERHEAD + reply.len()) else {
            return;
        };
        while self.bytes > room
            && let Some(oldest) = self.order.pop_front()
        {
            self.bytes -= self.replies.remove(&oldest).map_or(0, |reply| OVERHEAD + reply.len());
        }
        self.bytes += OVERHEAD + reply.len();
        self.replies.insert(call, reply.into());
        self.order.push_back(call);
    }
}
