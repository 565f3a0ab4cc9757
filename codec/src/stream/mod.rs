//! Encoders and decoders that work piece by piece and do no I/O, and the means to combine them.
//!
//! | [`Decoder`] combinator | Item | What it does |
//! |---|---|---|
//! | [`map(f)`](Decoder::map) | `U` | converts the item |
//! | [`try_map(f)`](Decoder::try_map) | `U` | converts or refuses the item |
//! | [`map_err(f)`](Decoder::map_err) | `T` | changes an error |
//! | [`and_then(f)`](Decoder::and_then) | `U` | lets the first item pick the next decoder |
//! | [`chain(next)`](Decoder::chain) | `(T, U)` | reads one item, then another |
//! | [`collect()`](Decoder::collect) | a collection | reads items to the end of the stream |
//! | [`collectn(n)`](Decoder::collectn) | a collection | reads `n` items |
//! | [`length(n)`](Decoder::length) | `T` | reads exactly `n` bytes |
//! | [`max_bytes(n)`](Decoder::max_bytes) | `T` | reads at most `n` bytes |
//! | [`omit(flag)`](Decoder::omit) | `Option<T>` | yields `None` and reads nothing |
//! | [`maybe_eos()`](Decoder::maybe_eos) | `Option<T>` | yields `None` if the stream ends between items |
//! | [`slice()`](Decoder::slice) | `T` | reads only the bytes that it is granted |
//! | [`peekable()`](Decoder::peekable) | `T` | shows an item before it is taken |
//! | [`decode_from_bytes(bytes)`](Decoder::decode_from_bytes) | | reads one item from a whole slice |
//!
//! | [`Encoder`] combinator | Item | What it does |
//! |---|---|---|
//! | [`with_item(item)`](Encoder::with_item) | `T` | starts on an item |
//! | [`last(item)`](Encoder::last) | none | writes one item and no more |
//! | [`map_from(f)`](Encoder::map_from) | `U` | converts the item |
//! | [`try_map_from(f)`](Encoder::try_map_from) | `U` | converts or refuses the item |
//! | [`map_err(f)`](Encoder::map_err) | `T` | changes an error |
//! | [`optional()`](Encoder::optional) | `Option<T>` | writes nothing for `None` |
//! | [`chain(next)`](Encoder::chain) | `(T, U)` | writes one item, then another |
//! | [`repeat()`](Encoder::repeat) | an iterator | writes each of its items |
//! | [`length(n)`](Encoder::length) | `T` | writes exactly `n` bytes |
//! | [`max_bytes(n)`](Encoder::max_bytes) | `T` | writes at most `n` bytes |
//! | [`pre_encode()`](Encoder::pre_encode) | `T` | encodes ahead, so that the size is known |
//! | [`with_prefix(header, f)`](Encoder::with_prefix) | `T` | writes a header computed from the body |
//! | [`slice()`](Encoder::slice) | `T` | writes only the bytes that it is granted |
//! | [`encode_into_bytes(item)`](Encoder::encode_into_bytes) | | writes one item to a new vector |
//!
//! | To start from | Decoder | Encoder |
//! |---|---|---|
//! | numbers | [`decode::u8`], [`decode::be`], [`decode::le`] | [`encode::u8`], [`encode::be`], [`encode::le`] |
//! | bytes | [`decode::array`], [`decode::bytes`] | [`encode::bytes`] |
//! | UTF-8 | [`decode::utf8`] | [`encode::utf8`] |
//! | tuples | [`decode::tuple`] | [`encode::tuple`] |
//! | a derived type | [`decode::value`] | [`encode::value`] |
//! | a derived type in a [`Framing`] | [`decode::framed`] | [`encode::framed`] |
//! | the bytes of a frame | [`decode::frames`] | [`encode::frames`] |
//!
//! [`Receiver`] and [`Sender`] drive them over `Read` and `Write`. With the feature `tokio`,
//! `FrameCodec` serves `tokio_util::codec::Framed`.
//!
//! ```
//! use codec::stream::{Decoder, decode};
//!
//! let mut greeting = decode::u8().and_then(|len| decode::utf8().length(len.into()));
//!
//! assert_eq!(greeting.feed(&mut &b"\x05he"[..], false)?, None);
//! assert_eq!(greeting.needed().fixed(), Some(3));
//!
//! let mut piece = &b"llo!"[..];
//! assert_eq!(greeting.feed(&mut piece, false)?.as_deref(), Some("hello"));
//! assert_eq!(piece, b"!");
//! # Ok::<(), codec::Error>(())
//! ```

pub mod decode;
pub mod encode;
#[cfg(feature = "alloc")]
mod framing;
#[cfg(feature = "std")]
mod io;
mod number;
#[cfg(feature = "tokio")]
mod tokio;

#[cfg(feature = "tokio")]
pub use self::tokio::FrameCodec;
pub use decode::decoder::Decoder;
pub use encode::encoder::Encoder;
#[cfg(feature = "alloc")]
pub use framing::Framing;
#[cfg(feature = "std")]
pub use io::{Receiver, Sender};
pub use number::Number;

use crate::{Error, Size};

/// What is left of an item that is finished.
const NOTHING: Size = Size::exactly(0);

#[cold]
#[cfg_attr(on_demand, inline)]
fn over_max_bytes(size: usize, limit: usize) -> Error {
    crate::io::Fence::max_bytes(0, limit).crossed(size).at(0)
}

/// Calls `$tuple!` for each length of tuple, with an index and a type name for each member.
macro_rules! for_each_tuple {
    ($tuple:ident) => {
        $crate::stream::for_each_tuple!($tuple [] (0 A) (1 B) (2 C) (3 D) (4 E) (5 F) (6 G) (7 H) (8 I) (9 J) (10 K) (11 L));
    };
    ($tuple:ident [$($done:tt)*]) => {};
    ($tuple:ident [$($done:tt)*] $next:tt $($rest:tt)*) => {
        $tuple!($($done)* $next);
        $crate::stream::for_each_tuple!($tuple [$($done)* $next] $($rest)*);
    };
}
use for_each_tuple;
