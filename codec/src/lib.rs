//! One derive gives a type its wire bytes, in any of the formats people already use.
//!
//! ```
//! use codec::{Codec, Decode, Encode, format::Xdr};
//!
//! #[derive(Encode, Decode, Debug, PartialEq)]
//! struct Order<'a> {
//!     id: u16,
//!     #[codec(max_len = 64)]
//!     note: &'a str,
//! }
//!
//! let order = Order { id: 7, note: "hi" };
//! let bytes = codec::encode(&order)?;
//! assert_eq!(bytes, b"\x07\x00\x02hi");
//! assert_eq!(codec::decode::<Order>(&bytes)?, order);
//!
//! const XDR: Codec<Xdr> = Codec::new().max_bytes(1 << 20);
//! assert_eq!(XDR.encode(&order)?, b"\0\0\0\x07\0\0\0\x02hi\0\0");
//! # Ok::<(), codec::Error>(())
//! ```
//!
//! [`Codec`] is the entry point and holds the limits. The derive of [`Encode`] lists the attributes.
//!
//! | Module | For | Feature |
//! |---|---|---|
//! | [`format`](mod@format) | the formats, and defining another | |
//! | [`adapter`] | the types that attributes stand for, and writing your own | |
//! | `schema` | bytes as data: breaking changes, and values as JSON | `schema` |
//! | [`key`] | bytes that sort like their values | |
//! | [`stream`], [`sequence`] | encoding and decoding piece by piece | `bytes` and `tokio` add to it |
//! | [`frame`] | postcard's COBS frames and CRCs, with no allocator | |
//! | [`xdr`] | XDR's own types, record marks and ONC RPC | |
//! | `ecc`, [`dialect`] | repairing damage; bytes as words | `ecc`, `reed-solomon` |
//! | `serde`, `pot` | serde types in our formats, or in a self-describing one | `serde`, `pot` |
//! | [`action`], `api` | permissions and typed requests | `tokio` for connections |
//! | `flags` | types that `bitflags!` defines | `bitflags` |
//! | `bitmap` | bit sets with the bytes of commonware | `alloc` |

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

// Lets this crate use its own derives, which name it `::codec`.
extern crate self as codec;

mod context;
mod error;
mod limits;

mod io;
mod raw;

pub mod format;
mod traits;

pub mod adapter;
mod entry;
mod foreign;
mod impls;
#[cfg(feature = "std")]
mod std_io;

pub mod action;
#[cfg(all(feature = "derive", feature = "std"))]
pub mod api;
#[cfg(feature = "alloc")]
pub mod bitmap;
#[cfg(feature = "bytes")]
mod buf;
pub mod dialect;
#[cfg(feature = "ecc")]
pub mod ecc;
pub mod frame;
pub mod key;
#[cfg(feature = "std")]
mod lazy;
#[cfg(feature = "pot")]
pub mod pot;
#[cfg(feature = "schema")]
pub mod schema;
pub mod sequence;
#[cfg(feature = "serde")]
pub mod serde;
pub mod stream;
pub mod xdr;

#[cfg(feature = "alloc")]
mod explain;

#[doc(hidden)]
#[path = "support/mod.rs"]
pub mod __private;

pub use action::Action;
#[cfg(feature = "alloc")]
pub use action::Dispatch;
#[cfg(all(feature = "derive", feature = "std"))]
pub use api::Api;
#[cfg(feature = "derive")]
pub use codec_derive::{Action, Api, Decode, Dispatch, Encode, Key, MaxSize};
pub use context::{Context, ContextRef};
#[cfg(feature = "alloc")]
pub use entry::encode;
pub use entry::{Codec, decode};
pub use error::{Error, ErrorKind, Path, Result};
#[cfg(feature = "alloc")]
pub use explain::Explanation;
#[cfg(feature = "bitflags")]
pub use foreign::flags;
pub use format::size::Size;
pub use io::{Reader, Writer};
pub use key::Key;
#[cfg(feature = "std")]
pub use lazy::Lazy;
#[cfg(feature = "std")]
pub use std_io::Records;
pub use traits::{Decode, DecodeOwned, Encode, MaxSize};
#[cfg(feature = "schema")]
pub use {codec_derive::Schema, schema::Schema};
