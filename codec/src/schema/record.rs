//! The records of the `ecc` module, around bytes that are already encoded.

use alloc::vec::Vec;

use super::Protection;
use crate::adapter::{DecodeWith, EncodeWith, Rest};
use crate::ecc::{Checksum, Ecc, SecDed};
use crate::format::{Format, Leb128};
use crate::{Codec, Encode, Reader, Result, Writer};

/// The bytes in front of the payload.
pub(super) const HEADER: usize = 8;

/// Reads a record, and returns its payload, checked and repaired.
pub(super) fn open<'de, R: Reader<'de>>(by: Protection, reader: &mut R) -> Result<Vec<u8>> {
    match by {
        Protection::Checksum => <Checksum<Rest> as DecodeWith<_>>::decode(reader),
        Protection::SecDed => <Ecc<SecDed, Rest> as DecodeWith<_>>::decode(reader),
        // A reader takes the redundancy from the record.
        #[cfg(feature = "reed-solomon")]
        Protection::ReedSolomon { .. } => {
            <Ecc<crate::ecc::ReedSolomon<0>, Rest> as DecodeWith<_>>::decode(reader)
        }
        #[cfg(not(feature = "reed-solomon"))]
        Protection::ReedSolomon { .. } => Err(needs_feature()),
    }
}

/// The record for `payload` in a format that aligns to `align`.
pub(super) fn seal(by: Protection, align: usize, payload: &[u8]) -> Result<Vec<u8>> {
    let record = match by {
        Protection::Checksum => Record { is_repairable: false, payload },
        Protection::SecDed => Record { is_repairable: true, payload },
        #[cfg(feature = "reed-solomon")]
        Protection::ReedSolomon { percent, burst } => {
            return crate::ecc::reed_solomon_record(percent.into(), burst as usize, payload);
        }
        #[cfg(not(feature = "reed-solomon"))]
        Protection::ReedSolomon { .. } => return Err(needs_feature()),
    };
    match align {
        1 => record.aligned::<1>(),
        2 => record.aligned::<2>(),
        4 => record.aligned::<4>(),
        _ => record.aligned::<8>(),
    }
}

#[cfg(not(feature = "reed-solomon"))]
fn needs_feature() -> crate::Error {
    crate::Error::new(crate::ErrorKind::Unsupported, "the record needs the feature `reed-solomon`")
}

struct Record<'a> {
    is_repairable: bool,
    payload: &'a [u8],
}

impl Record<'_> {
    fn aligned<const N: usize>(&self) -> Result<Vec<u8>> {
        Codec::<Aligned<N>>::new().max_bytes(usize::MAX).encode(self)
    }
}

impl<F: Format> Encode<F> for Record<'_> {
    fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
        match self.is_repairable {
            true => <Ecc<SecDed, Rest> as EncodeWith<_, F>>::encode(self.payload, writer),
            false => <Checksum<Rest> as EncodeWith<_, F>>::encode(self.payload, writer),
        }
    }
}

/// A record takes only its alignment from the format around it.
struct Aligned<const N: usize>;

impl<const N: usize> Format for Aligned<N> {
    const NAME: &'static str = "Aligned";
    const ALIGN: usize = N;
    type Varint = Leb128;
}
