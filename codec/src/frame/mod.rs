//! COBS frames and CRCs, with the bytes of postcard's. Nothing here needs an allocator.
//!
//! A COBS frame ends with its only zero byte, so a reader finds the next one after any damage. It
//! does not show a changed byte inside the body; a CRC does.
//!
//! | To | Use |
//! |---|---|
//! | write or read one frame in a buffer | [`Codec::encode_cobs`](crate::Codec::encode_cobs), [`Codec::decode_cobs`](crate::Codec::decode_cobs) |
//! | read frames from bytes that arrive in pieces | [`CobsAccumulator`] |
//! | do either with an allocator | `stream::Framing::Cobs` |
//! | check a value, in a frame or not | [`WithCrc`] |

pub(crate) mod cobs;
mod crc;

pub use self::cobs::{CobsAccumulator, max_cobs_len};
pub use self::crc::{Crc, CrcWidth, WithCrc};
