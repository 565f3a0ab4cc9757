//! Growable runs of bits in chunks of `N` bytes, with the bytes of commonware's bitmaps.
//!
//! Bit `i` is in chunk `i / 8N`, in byte `i / 8 % N` of it, under the mask `1 << i % 8`. A
//! [`BitMap`] is written as its length in bits, a `u64`, and then its chunks, with unused bits
//! zero. A [`Prunable`] puts its number of pruned chunks, a `u64`, in front of the bits it keeps.
//! `max_len` and `min_len` count the bits on the wire, and are checked before any is read.
//!
//! ```
//! use codec::{Codec, Decode, bitmap::BitMap, format::Commonware};
//!
//! #[derive(Decode, Debug)]
//! struct Signers(#[codec(max_len = 2)] BitMap<1>);
//!
//! let codec = Codec::<Commonware>::new();
//! let bytes = codec.encode(&BitMap::<1>::from_iter([true, false, true]))?;
//! assert_eq!(bytes, [0, 0, 0, 0, 0, 0, 0, 3, 0b101]);
//!
//! let error = codec.decode::<Signers>(&bytes).unwrap_err();
//! assert_eq!(error.to_string(), "Signers.0 at byte 0: 3 elements is over max_len = 2");
//! # Ok::<(), codec::Error>(())
//! ```

mod plain;
mod prunable;
mod wire;

pub use plain::BitMap;
pub use prunable::Prunable;

use crate::{Error, ErrorKind};

#[cold]
#[cfg_attr(on_demand, inline)]
fn past_the_end(bit: u64, len: u64) -> Error {
    Error::figures(ErrorKind::InvalidLength, "bit {} is past the end of {} bits", bit, len)
}

#[cold]
#[cfg_attr(on_demand, inline)]
fn unaligned(len: u64, multiple: u64) -> Error {
    let template = "the bitmap has {} bits, which is not a multiple of {}";
    Error::figures(ErrorKind::InvalidLength, template, len, multiple)
}

#[cold]
#[cfg_attr(on_demand, inline)]
fn too_long() -> Error {
    Error::new(ErrorKind::InvalidValue, "the bitmap would have more than 2^64 - 1 bits")
}
