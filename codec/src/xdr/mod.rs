//! XDR (RFC 4506) beyond the [format](crate::format::Xdr) itself, and ONC RPC (RFC 5531).
//!
//! `codec-xdrgen` writes these from `.x` files. By hand, a field takes the form in the middle
//! column, and a value that stands alone, such as a procedure's argument, the one on the right.
//!
//! | XDR | As a field | As a type |
//! |---|---|---|
//! | `opaque x[N]` | `[u8; N]` | [`FixedOpaque<N>`] |
//! | `opaque x<N>` | `Vec<u8>` with `max_len = N` | [`Opaque<N>`] |
//! | `string x<N>` | [`ByteString`] with `max_len = N` | [`BoundedString<N>`] |
//! | `T x<N>` | `Vec<T>` with `max_len = N` | [`Array<T, N>`] |
//! | `node *x`, a linked list | `Vec<Node>` with `with = List` | [`List<Node>`] |
//! | `node x`, a list's first node | `Vec<Node>` with `with = NonEmptyList` | [`NonEmptyList<Node>`] |
//! | `u_char x<>` | `Vec<u8>` with `with = Vec<`[`Widened`]`>` | |
//! | `char` | [`Char`] | [`Char`] |
//! | `quadruple` | [`Quadruple`] | [`Quadruple`] |
//!
//! [`RecordReader`] and [`RecordWriter`] tell messages apart in a stream, and [`rpc`] makes and
//! answers calls.
//!
//! ```
//! use codec::xdr::{ByteString, List};
//! use codec::{Decode, Encode};
//!
//! #[derive(Encode, Decode)]
//! #[codec(xdr)]
//! struct Directory {
//!     #[codec(with = List)]
//!     names: Vec<ByteString>,
//! }
//!
//! let bytes = codec::encode(&Directory { names: vec!["a".into()] })?;
//! assert_eq!(bytes, b"\0\0\0\x01\0\0\0\x01a\0\0\0\0\0\0\0");
//! # Ok::<(), codec::Error>(())
//! ```

#![cfg_attr(not(all(feature = "std", feature = "derive")), allow(rustdoc::broken_intra_doc_links))]

#[cfg(feature = "alloc")]
mod bounded;
#[cfg(feature = "alloc")]
mod list;
#[cfg(feature = "alloc")]
mod record;
#[cfg(all(feature = "alloc", feature = "derive"))]
pub mod rpc;
mod scalar;
#[cfg(feature = "serde")]
mod serde;
#[cfg(feature = "alloc")]
mod string;

pub use scalar::{Char, Quadruple, Widened};
#[cfg(feature = "alloc")]
pub use {
    bounded::{Array, Bounded, BoundedString, Opaque},
    list::{List, NonEmptyList, SplitList},
    record::{RecordReader, RecordWriter},
    string::ByteString,
};

/// `opaque x[N]`: the bytes and their padding, with no count.
pub type FixedOpaque<const N: usize> = [u8; N];

/// How many zeros follow `len` bytes of opaque data or of a string.
///
/// ```
/// assert_eq!([0, 1, 2, 3, 4].map(codec::xdr::padding), [0, 3, 2, 1, 0]);
/// ```
pub const fn padding(len: usize) -> usize {
    len.wrapping_neg() % 4
}
