//! Keys for ordered stores: bytes that sort exactly like the values.
//!
//! For all values, `a.cmp(&b) == encode(&a).cmp(&encode(&b))`, every key decodes to its value, and
//! every value has one key. No key is a prefix of another of its type, so keys can be joined.
//!
//! ```
//! use codec::Key;
//! use codec::key::{self, KeyRange};
//!
//! #[derive(Key, Debug, PartialEq)]
//! struct Event {
//!     tenant: u16,
//!     topic: String,
//!     #[key(desc)]
//!     time: u32,
//! }
//!
//! let event = Event { tenant: 7, topic: "hi".into(), time: 1 };
//! let bytes = key::encode(&event)?;
//! assert_eq!(bytes, b"\x00\x07hi\x00\xff\xff\xff\xfe");
//! assert_eq!(key::decode::<Event>(&bytes)?, event);
//!
//! assert_eq!(key::encode_as::<Event>(&(7, "hi", 1))?, bytes);
//! assert!(KeyRange::prefix::<Event>(&(7,))?.contains(&bytes));
//! # Ok::<(), codec::Error>(())
//! ```
//!
//! | `#[key(...)]` | On | Meaning |
//! |---|---|---|
//! | `desc` | field | sorts in reverse |
//! | `varint` | field | an integer in as few bytes as it needs |
//! | `max_len = N` | field | at most `N` elements, or bytes of text, checked both ways |
//! | `nulls = "escape"`, `"deny"`, `"allow"` | field | what a zero in text or bytes does; see [`adapter::Unescaped`] |
//! | `with = Adapter` | field | the encoding of an [`adapter`] |
//! | `prefix = N`, `prefix_bits = B` | type | a [family](KeyCodec) number in the first `B` bits, 8 by default |
//! | `bound`, `crate` | type | as for `#[codec(...)]` |

pub mod adapter;
mod decoder;
mod describe;
#[cfg(feature = "alloc")]
mod encoder;
mod entry;
mod family;
pub(crate) mod impls;
mod lookup;
#[cfg(feature = "alloc")]
mod range;
mod scan;
mod serial;
mod text;
pub mod time;
mod traits;
mod varint;
mod writer;

#[doc(hidden)]
#[path = "support.rs"]
pub mod __private;

pub use decoder::Decoder;
pub use describe::Describer;
#[cfg(feature = "alloc")]
pub use describe::Description;
#[cfg(feature = "alloc")]
pub use encoder::Encoder;
#[cfg(feature = "alloc")]
pub use entry::{append, append_as, encode, encode_as};
pub use entry::{decode, decode_prefix, encode_to_slice, fixed_len};
pub use family::KeyCodec;
pub use lookup::Lookup;
pub(crate) use lookup::lookup_by_self;
#[cfg(feature = "alloc")]
pub use range::{AnyRange, KeyRange, Prefix, PrefixRange, TextPrefix};
pub use serial::Serial;
pub use traits::{DecodeKey, Key, OwnedKey};
pub use varint::{Signed, Unsigned, VarInt};
pub use writer::KeyWriter;
