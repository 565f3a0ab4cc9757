//! ONC RPC version 2 (RFC 5531).
//!
//! | | Client | Server |
//! |---|---|---|
//! | no I/O | [`Caller`] | [`Server::handle`] |
//! | a stream, blocking | [`Client`] | [`Server::serve`], [`Server::listen`] |
//! | UDP, blocking | [`UdpClient`] | [`UdpServer`] |
//! | either, with the feature `tokio` | `AsyncClient` | `AsyncServer` |
//!
//! [`Rpcbind`] finds and registers servers. `codec-xdrgen` writes the [`Procedure`]s and the
//! [`Service`] of each version in a `program` block; by hand they are:
//!
//! ```
//! use codec::xdr::rpc::{Caller, Procedure, Server, Service};
//!
//! const ADD: Procedure<i32, i32> = Procedure::new(0x2000_0001, 1, 1);
//!
//! let service = Service::new(0x2000_0001, 1, |total: &mut i32, request| {
//!     match request.procedure() {
//!         1 => request.answer(total, |total, _call, amount: i32| {
//!             *total = total.wrapping_add(amount);
//!             Ok(*total)
//!         }),
//!         _ => request.answer_unknown(),
//!     }
//! });
//! let mut server = Server::new(40).with(service);
//!
//! let (mut call, mut reply) = (Vec::new(), Vec::new());
//! let pending = Caller::new().call(ADD, &2, &mut call)?;
//! server.handle(&call, &mut reply)?;
//! assert_eq!(pending.finish(&reply)?, Some(42));
//! # Ok::<(), codec::xdr::rpc::CallError>(())
//! ```

#[cfg(feature = "tokio")]
mod asynchronous;
mod auth;
#[cfg(feature = "std")]
mod blocking;
mod caller;
#[cfg(feature = "std")]
mod datagram;
#[cfg(feature = "std")]
mod limits;
mod message;
mod programs;
mod request;
#[cfg(feature = "std")]
mod rpcbind;
mod server;

#[cfg(feature = "tokio")]
pub use asynchronous::{Answer, AsyncClient, AsyncServer, AsyncService};
pub use auth::{Auth, AuthStatus, AuthSys};
pub use caller::{CallError, Caller, Pending, Procedure};
pub use message::{Call, Rejection, Reply};
pub use request::{Outcome, Request};
pub use server::{Server, Service};
#[cfg(feature = "std")]
pub use {
    blocking::{Client, UdpClient, UdpServer},
    limits::Limits,
    rpcbind::{Rpcbind, Transport},
};
