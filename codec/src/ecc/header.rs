//! The first eight bytes of a SEC-DED or checksum record, which give its length.
//!
//! Five bytes hold the payload's length times 8 plus the count of padding bytes. Two bytes of a CRC
//! follow, so that a length that was repaired wrongly is known as damage before anything is read on
//! its word. The last is the check byte of those seven.

use super::{crc, hamming};
use crate::limits::saturate;
use crate::{Error, ErrorKind, Result};

pub(super) const LEN: usize = 8;

/// The most bytes that any record's payload may have.
const MAX_PAYLOAD: u64 = (1 << 37) - 1;

#[cfg_attr(on_demand, inline)]
pub(super) fn check_payload_len(len: usize) -> Result<u64> {
    if len as u64 > MAX_PAYLOAD {
        let template = "a record of {} bytes is over the maximum of {}";
        return Err(Error::figures(ErrorKind::InvalidLength, template, len as u64, MAX_PAYLOAD));
    }
    Ok(len as u64)
}

/// Which record follows. It is not stored, but goes into the header's CRC.
#[derive(Clone, Copy)]
pub(super) enum Kind {
    SecDed = 1,
    Checksum = 2,
}

#[derive(Clone, Copy)]
pub(super) struct Header {
    pub payload: usize,
    /// The zeros at the end of the record, which keep the alignment of the format around it.
    pub padding: usize,
}

impl Header {
    #[cfg_attr(on_demand, inline)]
    pub(super) fn to_bytes(self, kind: Kind) -> Result<[u8; LEN]> {
        let lengths = check_payload_len(self.payload)? << 3 | self.padding as u64;
        let mut bytes = (lengths | u64::from(seal(lengths, kind)) << 40).to_le_bytes();
        let (word, check) = bytes.split_at_mut(LEN - 1);
        hamming::compute(word, check);
        Ok(bytes)
    }

    /// The header and how many of its bits were flipped, unless it is beyond repair.
    #[cfg_attr(on_demand, inline)]
    pub(super) fn read(mut bytes: [u8; LEN], kind: Kind) -> Option<(Self, usize)> {
        let (word, check) = bytes.split_at_mut(LEN - 1);
        let flips = hamming::repair_block(word, check)?;
        let word = u64::from_le_bytes(bytes);
        let lengths = word & ((1 << 40) - 1);
        let header = Self { payload: saturate(lengths >> 3), padding: lengths as usize & 7 };
        ((word >> 40) as u16 == seal(lengths, kind)).then_some((header, flips))
    }
}

fn seal(lengths: u64, kind: Kind) -> u16 {
    crc::of(&(lengths | (kind as u64) << 40).to_le_bytes()[..6]) as u16
}
