//! What typed requests and ONC RPC share: numbered calls, many at once, on one connection.
//!
//! A protocol says where its messages end ([`Deframe`]) and how a call is answered ([`Answerer`]).
//! Places, timeouts, cancelling, batching of writes and stopping are here.
//!
//! No timer is used unless a limit asks for it, so a runtime needs no time driver otherwise.

mod bounds;
#[cfg(feature = "tokio")]
mod calling;
mod guard;
#[cfg(feature = "tokio")]
mod handlers;
#[cfg(feature = "tokio")]
mod listen;
#[cfg(feature = "tokio")]
mod serving;
#[cfg(feature = "tokio")]
mod wire;

pub(crate) use bounds::{ACCEPT_PAUSE, Bounds};
pub(crate) use guard::unless_panicking;
#[cfg(feature = "tokio")]
pub(crate) use {
    calling::{Link, Task},
    guard::{grace_expired, unless, within},
    handlers::{Answerer, Role},
    listen::{connect, listen},
    serving::Connection,
    wire::{Deframe, Found, Message},
};
