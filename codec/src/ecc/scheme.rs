use super::sec_ded;

/// A code that [`Ecc`](super::Ecc) can use. The trait is sealed.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an error-correcting scheme",
    note = "use `codec::ecc::SecDed`, or with the feature `reed-solomon`, `codec::ecc::ReedSolomon<PERCENT>`"
)]
pub trait Scheme: Sealed {}

pub trait Sealed {
    const CODE: Code;
}

#[derive(Clone, Copy)]
pub enum Code {
    SecDed,
    #[cfg(feature = "reed-solomon")]
    ReedSolomon(super::reed_solomon::Redundancy),
}

impl Code {
    /// The size of a record of `payload` bytes, in a format that aligns to `align`.
    pub(super) const fn size(self, payload: usize, align: usize) -> usize {
        match self {
            Self::SecDed => sec_ded::size(payload).next_multiple_of(align),
            #[cfg(feature = "reed-solomon")]
            Self::ReedSolomon(redundancy) => redundancy.shape(payload).size(),
        }
    }
}

/// The default scheme: it repairs one flipped bit in every word of eight bytes and detects two. A
/// CRC-32C catches the wrong repairs that more would cause.
#[derive(Clone, Copy, Debug)]
pub struct SecDed;

impl Scheme for SecDed {}

impl Sealed for SecDed {
    const CODE: Code = Code::SecDed;
}

/// The scheme for bursts: blocks of 512 bytes, any of which can be lost up to the number of parity
/// blocks.
///
/// Parity is `PERCENT` of the data, at most 100, and always enough for one burst of `BURST` bytes.
/// Each block has 16 bytes of header besides. A reader takes the redundancy from the record, so it
/// can be changed at any time.
///
/// ```
/// use codec::{Decode, Encode, ecc::ReedSolomon};
///
/// #[derive(Encode, Decode)]
/// #[codec(ecc = ReedSolomon<10, 4096>)]
/// struct Archive(Vec<u8>);
///
/// let mut bytes = codec::encode(&Archive(vec![7; 50_000]))?;
/// bytes[..4096].fill(0);
/// assert_eq!(codec::decode::<Archive>(&bytes)?.0, [7; 50_000]);
/// # Ok::<(), codec::Error>(())
/// ```
#[cfg(feature = "reed-solomon")]
#[derive(Clone, Copy, Debug)]
pub struct ReedSolomon<const PERCENT: usize, const BURST: usize = 512>;

#[cfg(feature = "reed-solomon")]
impl<const PERCENT: usize, const BURST: usize> Scheme for ReedSolomon<PERCENT, BURST> {}

#[cfg(feature = "reed-solomon")]
impl<const PERCENT: usize, const BURST: usize> Sealed for ReedSolomon<PERCENT, BURST> {
    const CODE: Code = Code::ReedSolomon(super::reed_solomon::Redundancy::new(PERCENT, BURST));
}
