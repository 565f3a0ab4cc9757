//! rpcbind (RFC 1833), in its version 3 and in version 2, which is the port mapper.

use alloc::format;
use alloc::string::String;
use core::net::{IpAddr, Ipv4Addr, SocketAddr};

use super::{CallError, Caller, Client, Limits, Procedure, Rejection, UdpClient};
use crate::format::Xdr;
use crate::{Codec, DecodeOwned, Encode, Error, ErrorKind, Result};

const PROGRAM: u32 = 100_000;
const PORT: u16 = 111;

const PMAP_SET: Procedure<Mapping, bool> = Procedure::new(PROGRAM, 2, 1);
const PMAP_UNSET: Procedure<Mapping, bool> = Procedure::new(PROGRAM, 2, 2);
const PMAP_GETPORT: Procedure<Mapping, u16> = Procedure::new(PROGRAM, 2, 3);
const RPCB_SET: Procedure<Binding, bool> = Procedure::new(PROGRAM, 3, 1);
const RPCB_UNSET: Procedure<Binding, bool> = Procedure::new(PROGRAM, 3, 2);
const RPCB_GETADDR: Procedure<Binding, String> = Procedure::new(PROGRAM, 3, 3);

/// `mapping`: a program, its version, a protocol and a port.
type Mapping = [u32; 4];

/// `rpcb`. Empty text stands for any, or for what rpcbind knows better.
#[derive(Encode, Default)]
struct Binding {
    program: u32,
    version: u32,
    netid: &'static str,
    address: String,
    owner: &'static str,
}

/// How a server is reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Transport {
    /// TCP.
    Tcp,
    /// UDP.
    Udp,
}

impl Transport {
    fn protocol(self) -> u32 {
        match self {
            Self::Tcp => 6,
            Self::Udp => 17,
        }
    }

    fn netid(self, address: SocketAddr) -> &'static str {
        match (self, address.is_ipv4()) {
            (Self::Tcp, true) => "tcp",
            (Self::Udp, true) => "udp",
            (Self::Tcp, false) => "tcp6",
            (Self::Udp, false) => "udp6",
        }
    }
}

/// The rpcbind of a host, which knows the ports of that host's servers.
///
/// Each method connects anew and blocks; in async code, wrap it in `spawn_blocking`.
#[derive(Clone, Copy, Debug)]
pub struct Rpcbind {
    address: SocketAddr,
    #[cfg_attr(not(unix), expect(dead_code, reason = "it is about a Unix socket"))]
    is_local: bool,
    limits: Limits,
}

impl Rpcbind {
    /// That of this machine.
    ///
    /// Registering goes through its Unix socket if it has one. It then knows who asks, and lets
    /// only that user and root unregister the program.
    pub fn local() -> Self {
        Self { is_local: true, ..Self::on(Ipv4Addr::LOCALHOST) }
    }

    /// That of `host`, on port 111.
    pub fn on(host: impl Into<IpAddr>) -> Self {
        Self::at(SocketAddr::new(host.into(), PORT))
    }

    /// The one at `address`.
    pub fn at(address: SocketAddr) -> Self {
        Self { address, is_local: false, limits: Limits::new() }
    }

    /// Sets the timeout and the retransmission of its calls.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Where `program` is served over `transport`, if it is. The question goes over `transport` too.
    ///
    /// The address is always on the host that was asked. If that has only other versions, it may
    /// give one of theirs, whose server then tells which it has.
    #[cfg_attr(on_demand, inline)]
    pub fn lookup(
        &self,
        program: u32,
        version: u32,
        transport: Transport,
    ) -> Result<Option<SocketAddr>, CallError> {
        let port = if self.address.is_ipv4() {
            // Every rpcbind has this version, and many devices have no other.
            let mapping = [program, version, transport.protocol(), 0];
            self.call(transport, PMAP_GETPORT, &mapping)?
        } else {
            let netid = transport.netid(self.address);
            let binding = Binding { program, version, netid, ..Binding::default() };
            port_of(&self.call(transport, RPCB_GETADDR, &binding)?)?
        };
        let mut address = self.address;
        address.set_port(port);
        Ok((port != 0).then_some(address))
    }

    /// Says that `program` is served at `address`. rpcbind takes this only from its own host.
    ///
    /// It fails if another address is registered, so [`unregister`](Self::unregister) first what an
    /// earlier run may have left.
    #[cfg_attr(on_demand, inline)]
    pub fn register(
        &self,
        program: u32,
        version: u32,
        transport: Transport,
        address: SocketAddr,
    ) -> Result<(), CallError> {
        let ([high, low], netid) = (address.port().to_be_bytes(), transport.netid(address));
        let universal = format!("{}.{high}.{low}", address.ip());
        let binding = Binding { program, version, netid, address: universal, owner: "" };
        let mapping = [program, version, transport.protocol(), address.port().into()];
        let is_done = match self.change(RPCB_SET, &binding) {
            Err(error) if is_port_mapper(&error) && address.is_ipv4() => {
                self.change(PMAP_SET, &mapping)
            }
            is_done => is_done,
        };
        if is_done? {
            return Ok(());
        }
        let message = format_args!(
            "rpcbind refuses version {version} of program {program} on {netid}: \
            it is registered already, or this is not its host"
        );
        Err(Error::formatted(ErrorKind::InvalidValue, message).into())
    }

    /// Removes a version of `program` on all transports, and tells whether rpcbind agreed.
    ///
    /// It does not if another user registered it, and an old one does not if nobody has.
    #[cfg_attr(on_demand, inline)]
    pub fn unregister(&self, program: u32, version: u32) -> Result<bool, CallError> {
        match self.change(RPCB_UNSET, &Binding { program, version, ..Binding::default() }) {
            Err(error) if is_port_mapper(&error) => {
                self.change(PMAP_UNSET, &[program, version, 0, 0])
            }
            is_done => is_done,
        }
    }

    fn change<A: Encode<Xdr>>(
        &self,
        procedure: Procedure<A, bool>,
        arguments: &A,
    ) -> Result<bool, CallError> {
        #[cfg(unix)]
        if self.is_local
            && let Ok(stream) = std::os::unix::net::UnixStream::connect("/var/run/rpcbind.sock")
        {
            let timeout = self.limits.call_timeout();
            stream.set_read_timeout(Some(timeout)).map_err(Error::from)?;
            let mut client = Client::with_caller(stream, caller()).timeout(timeout);
            return client.call(procedure, arguments);
        }
        self.call(Transport::Tcp, procedure, arguments)
    }

    fn call<A: Encode<Xdr>, R: DecodeOwned<Xdr>>(
        &self,
        transport: Transport,
        procedure: Procedure<A, R>,
        arguments: &A,
    ) -> Result<R, CallError> {
        let Self { address, limits, .. } = *self;
        match transport {
            Transport::Tcp => {
                Client::connect(address, caller(), limits)?.call(procedure, arguments)
            }
            Transport::Udp => {
                UdpClient::connect(address, caller(), limits)?.call(procedure, arguments)
            }
        }
    }
}

#[cfg_attr(on_demand, inline)]
fn caller() -> Caller {
    Caller::new().codec(Codec::new().max_bytes(4 << 10).lenient_padding())
}

fn is_port_mapper(error: &CallError) -> bool {
    matches!(error, CallError::Rejected(Rejection::ProgMismatch { .. }))
}

/// The port of a universal address, which ends in its two bytes. The empty one has the port 0.
#[cfg_attr(on_demand, inline)]
fn port_of(address: &str) -> Result<u16> {
    let mut bytes = address.rsplitn(3, '.').map(str::parse);
    match (bytes.next(), bytes.next(), bytes.next()) {
        _ if address.is_empty() => Ok(0),
        (Some(Ok(low)), Some(Ok(high)), Some(_)) => Ok(u16::from_be_bytes([high, low])),
        _ => {
            let message = format_args!("rpcbind gave {address:?}, which is no universal address");
            Err(Error::formatted(ErrorKind::InvalidValue, message))
        }
    }
}
