//! Frames: bytes with a length in front or a mark behind, so that a reader knows where an item ends.

mod prefix;
mod read;

use alloc::vec::Vec;

use prefix::Prefix;
pub(super) use read::{Deframer, Frame};

use crate::Result;
use crate::format::ByteOrder::{Big, Little};
use crate::frame::cobs;
use crate::xdr::RecordWriter;

/// How a frame tells where it ends. A length counts the body alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Framing {
    /// One byte.
    U8,
    /// A big-endian `u16`.
    U16Be,
    /// A little-endian `u16`.
    U16Le,
    /// A big-endian `u32`, the default of tokio's `LengthDelimitedCodec`.
    U32Be,
    /// A little-endian `u32`.
    U32Le,
    /// A big-endian `u64`.
    U64Be,
    /// A little-endian `u64`.
    U64Le,
    /// The shortest LEB128, as in delimited Protocol Buffers.
    Varint,
    /// The record marks of RFC 5531, section 11. A record may arrive in any number of fragments.
    XdrRecord,
    /// postcard's [COBS](crate::frame) frames, which end with their only zero byte. A damaged or
    /// oversized one costs only itself.
    Cobs,
}

impl Framing {
    /// `None` for record marks and COBS.
    fn prefix(self) -> Option<Prefix> {
        Some(match self {
            Self::U8 => Prefix::Fixed(1, Big),
            Self::U16Be => Prefix::Fixed(2, Big),
            Self::U16Le => Prefix::Fixed(2, Little),
            Self::U32Be => Prefix::Fixed(4, Big),
            Self::U32Le => Prefix::Fixed(4, Little),
            Self::U64Be => Prefix::Fixed(8, Big),
            Self::U64Le => Prefix::Fixed(8, Little),
            Self::Varint => Prefix::Varint,
            Self::XdrRecord | Self::Cobs => return None,
        })
    }

    /// Appends a frame of what `append_body` appends. An error leaves `bytes` as they were.
    pub(crate) fn append(
        self,
        bytes: &mut Vec<u8>,
        append_body: impl FnOnce(&mut Vec<u8>) -> Result<()>,
    ) -> Result<()> {
        let start = bytes.len();
        if self == Self::Cobs {
            append_body(bytes).inspect_err(|_| bytes.truncate(start))?;
            let (len, frame_len) = (bytes.len() - start, cobs::frame_len(&bytes[start..]));
            bytes.resize(start + frame_len, 0);
            cobs::stuff(&mut bytes[start..], len);
            return Ok(());
        }
        let Some(prefix) = self.prefix() else {
            return RecordWriter::new().max_bytes(usize::MAX).append_with(bytes, append_body);
        };
        bytes.resize(start + prefix.min_size(), 0);
        append_body(bytes)
            .and_then(|()| prefix.write(bytes, start))
            .inspect_err(|_| bytes.truncate(start))
    }
}
