//! ONC RPC version 2 (RFC 5531).
//!
//! [`Caller`] and [`Server::handle`] turn values into messages and back, and do no I/O. [`Client`]
//! and [`Server::serve`] run them over a stream, with record marks. `codec-xdrgen` writes the
//! [`Procedure`]s and the [`Service`] of each version in a `program` block; by hand they are:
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

mod auth;
mod caller;
#[cfg(feature = "std")]
mod client;
mod message;
mod server;

pub use auth::{Auth, AuthStatus, AuthSys};
pub use caller::{CallError, Caller, Pending, Procedure};
#[cfg(feature = "std")]
pub use client::Client;
pub use message::{Call, Rejection, Reply};
pub use server::{Outcome, Request, Server, Service};
