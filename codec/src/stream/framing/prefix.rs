//! The length in front of a frame.

use alloc::vec::Vec;

use crate::adapter::{DecodeWith, EncodeWith, Varint};
use crate::format::{ByteOrder, Compact};
use crate::io::{SliceReader, write_to_slice};
use crate::{Codec, Error, ErrorKind, Result};

/// The size of the longest prefix, a varint of 64 bits.
pub(super) const MAX_SIZE: usize = 10;

#[derive(Clone, Copy, Debug)]
pub(super) enum Prefix {
    /// With its width in bytes.
    Fixed(usize, ByteOrder),
    Varint,
}

impl Prefix {
    pub(super) fn min_size(self) -> usize {
        match self {
            Self::Fixed(width, _) => width,
            Self::Varint => 1,
        }
    }

    /// The length and the prefix's own size, if `bytes` start with a whole prefix.
    #[inline]
    pub(super) fn read(self, bytes: &[u8]) -> Result<Option<(u64, usize)>> {
        let shift_in = |len: u64, &byte: &u8| len << 8 | u64::from(byte);
        match self {
            Self::Fixed(width, order) => Ok(bytes.get(..width).map(|bytes| match order {
                ByteOrder::Big => (bytes.iter().fold(0, shift_in), width),
                ByteOrder::Little => (bytes.iter().rev().fold(0, shift_in), width),
            })),
            Self::Varint => {
                let last = bytes.iter().take(MAX_SIZE).position(|&byte| byte < 0x80);
                if last.is_none() && bytes.len() < MAX_SIZE {
                    return Ok(None);
                }
                let codec = Codec::<Compact>::new();
                let state = codec.read_state(0);
                let mut reader = SliceReader::<false>::new(bytes, 0, &state);
                let len = <Varint as DecodeWith<u64>>::decode(&mut reader)?;
                Ok(last.map(|last| (len, last + 1)))
            }
        }
    }

    /// Fills in the `min_size` bytes at `start` with the length of all that follows them.
    #[cfg_attr(on_demand, inline)]
    pub(super) fn write(self, bytes: &mut Vec<u8>, start: usize) -> Result<()> {
        let reserved = start..start + self.min_size();
        let len = (bytes.len() - reserved.end) as u64;
        let Self::Fixed(width, order) = self else {
            let mut prefix = [0; MAX_SIZE];
            let prefix = write_to_slice(&mut prefix, Codec::<Compact>::new().scope(), |writer| {
                <Varint as EncodeWith<u64>>::encode(&len, writer)
            })?;
            bytes.splice(reserved, prefix.iter().copied());
            return Ok(());
        };
        let max = u64::MAX >> (64 - 8 * width);
        if len > max {
            let template = "a frame of {} bytes is over its length prefix's maximum of {}";
            return Err(Error::figures(ErrorKind::InvalidLength, template, len, max).at(0));
        }
        let prefix = &mut bytes[reserved];
        prefix.copy_from_slice(&len.to_le_bytes()[..width]);
        if order.is_big() {
            prefix.reverse();
        }
        Ok(())
    }
}
