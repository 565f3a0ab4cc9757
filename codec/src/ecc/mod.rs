//! Records that repair damage or report it, and never give wrong data.
//!
//! | Attribute | Adapter | Against | Adds |
//! |---|---|---|---|
//! | `ecc` | [`Ecc`] with [`SecDed`] | scattered flipped bits | 12.5% and at most 16 bytes |
//! | `ecc = ReedSolomon<10>` | [`Ecc`] with `ReedSolomon` | bursts, such as a torn sector | what you choose |
//! | `checksum` | [`Checksum`] | any damage; it only detects | 12 bytes |
//!
//! ```
//! use codec::{Codec, Decode, Encode, ErrorKind, format::Compact};
//!
//! #[derive(Encode, Decode, Debug, PartialEq)]
//! #[codec(ecc)]
//! struct Calibration {
//!     gain: f32,
//! }
//!
//! let mut bytes = codec::encode(&Calibration { gain: 1.5 })?;
//! bytes[9] ^= 0b100;
//! let (value, repairs) = Codec::<Compact>::new().decode_with_repairs::<Calibration>(&bytes)?;
//! assert_eq!((value.gain, repairs.bits), (1.5, 1));
//!
//! bytes[9] ^= 0b001;
//! assert_eq!(codec::decode::<Calibration>(&bytes).unwrap_err().kind(), ErrorKind::Damaged);
//! # Ok::<(), codec::Error>(())
//! ```
//!
//! [`scrub`] repairs records where they lie. [`WordCodec`] is the bare code, for single words.

mod adapter;
mod checksum;
mod crc;
mod hamming;
mod header;
#[cfg(feature = "reed-solomon")]
mod reed_solomon;
mod scheme;
mod sec_ded;
mod word;

pub use adapter::Ecc;
pub use checksum::Checksum;
#[cfg(all(feature = "reed-solomon", feature = "schema"))]
pub(crate) use reed_solomon::record as reed_solomon_record;
#[cfg(feature = "reed-solomon")]
pub use scheme::ReedSolomon;
pub use scheme::{Scheme, SecDed};
pub use word::{SecDed64, SecDed128, SecDedDynamic, WordCodec, WordMode};

use crate::entry::read_all;
use crate::format::Format;
pub use crate::io::Repairs;
use crate::io::SliceReader;
use crate::{Codec, ContextRef, Decode, Error, ErrorKind, Result};

impl<F: Format, C: ContextRef> Codec<F, C> {
    /// Like [`decode`](Self::decode), and tells how much damage it repaired.
    pub fn decode_with_repairs<'de, T: Decode<'de, F>>(
        &self,
        bytes: &'de [u8],
    ) -> Result<(T, Repairs)> {
        let state = self.read_state(bytes.len());
        let value = read_all(SliceReader::<false>::new(bytes, 0, &state), bytes.len(), T::decode)?;
        Ok((value, state.repairs.get()))
    }
}

/// Repairs in place the records that fill `bytes`, whatever their types, formats and schemes.
///
/// A record is the encoding of a type with `ecc` or `checksum`. It stops at the first one that it
/// cannot repair, which it leaves as it was; those before it have been repaired. The error's offset
/// is the start of that record.
#[cfg_attr(on_demand, inline)]
pub fn scrub(bytes: &mut [u8]) -> Result<Repairs> {
    let (mut start, mut total) = (0, Repairs::NONE);
    while start < bytes.len() {
        let (len, repairs) =
            scrub_one(&mut bytes[start..]).map_err(|error| error.in_part_at(start))?;
        (start, total) = (start + len, total.plus(repairs));
    }
    Ok(total)
}

/// Returns the length of the record at the start of `bytes`, and what it has repaired.
#[cfg_attr(on_demand, inline)]
fn scrub_one(bytes: &mut [u8]) -> Result<(usize, Repairs)> {
    if let Some(checked) = checksum::verify(bytes) {
        return checked.map(|len| (len, Repairs::NONE));
    }
    let result = sec_ded::scrub(bytes);
    #[cfg(feature = "reed-solomon")]
    if result.is_err()
        && let Some(repaired) = reed_solomon::scrub(bytes)
    {
        return repaired;
    }
    result
}

#[cold]
#[cfg_attr(on_demand, inline)]
fn damaged(message: &'static str) -> Error {
    Error::new(ErrorKind::Damaged, message)
}
