//! Typed requests: a [`Router`] that checks and handles them, and a client that makes them.
//!
//! The router does no I/O. With the feature `tokio`, `Router::serve` and `Client` carry many calls
//! at once over any `AsyncRead + AsyncWrite`. Sockets, TLS and logging in are yours.
//!
//! ```
//! use codec::action::Permissions;
//! use codec::api::{Limits, Protection, Router, Session};
//! use codec::{Api, Decode, Encode};
//!
//! #[derive(Api, Encode, Decode)]
//! #[api(name = "double", response = u32)]
//! struct Double(u16);
//!
//! async fn call() -> Result<u32, Box<dyn std::error::Error>> {
//!     let mut router = Router::<()>::new();
//!     router.register(Protection::none(), async |_, Double(number)| Ok(2 * u32::from(number)))?;
//!
//!     let request = Limits::new().encode_request(&Double(21))?;
//!     let reply = router.handle(&Session::anonymous(Permissions::default()), &request).await;
//!     Ok(Limits::new().decode_reply::<Double>(&reply)?)
//! }
//! # use std::{pin::pin, task::{Context, Poll, Waker}};
//! # let polled = pin!(call()).poll(&mut Context::from_waker(Waker::noop()));
//! # assert!(matches!(polled, Poll::Ready(Ok(42))));
//! ```

#[cfg(feature = "tokio")]
mod client;
mod message;
mod router;
#[cfg(feature = "tokio")]
mod server;
mod session;
#[cfg(feature = "tokio")]
mod transport;

#[cfg(feature = "tokio")]
pub use client::Client;
pub use message::{CallError, Limits, Refusal};
pub use router::{DuplicateName, Router};
pub use session::{Protection, Session};

use crate::{DecodeOwned, Encode};

/// A request with a name, and the types of its outcomes. All are sent in `Compact`.
///
/// Derive it with `#[api(name = "ping", response = Pong)]`. Add `error = Type` if it can fail, and
/// `crate = path` if `codec` is renamed.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a request",
    note = "add `#[derive(Api)]` and `#[api(name = \"...\", response = ...)]` to it"
)]
pub trait Api: Encode + DecodeOwned + Send + 'static {
    /// What tells this request from all others of one router.
    const NAME: &'static str;

    /// What it gives.
    type Response: Encode + DecodeOwned;

    /// Why its handler can fail. By default that is `Infallible`.
    type Error: Encode + DecodeOwned;
}
