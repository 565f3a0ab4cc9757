//! Typed requests: a [`Router`] that checks and handles them, and a client that makes them.
//!
//! The router does no I/O. With the feature `tokio`, `Router::serve` and `Client` carry many calls
//! at once over any `AsyncRead + AsyncWrite`. TLS and logging in are yours.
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
#[cfg(feature = "tokio")]
mod frames;
mod limits;
pub(crate) mod link;
mod message;
mod request;
mod router;
#[cfg(feature = "tokio")]
mod server;
mod session;

#[cfg(feature = "tokio")]
pub use client::Client;
pub use limits::Limits;
pub use message::{CallError, Refusal};
pub use request::Api;
pub use router::{DuplicateName, Router};
pub use session::{Protection, Session};
