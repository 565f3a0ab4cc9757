//! Types that have only serde's `Serialize` and `Deserialize`, in any format and under the limits.
//!
//! In [`BincodeLegacy`], [`BincodeStandard`] and [`Postcard`] the bytes are those that the library
//! writes through serde.
//!
//! | To encode | Use |
//! |---|---|
//! | a field | `#[codec(serde)]`, which stands for the adapter [`Serde`] |
//! | a whole value | [`Codec::serialize`] and [`Codec::deserialize`] |
//! | a value anywhere that `Encode` or `Decode` is wanted | [`Compat`] |
//! | a value whose reading needs state | [`Codec::deserialize_seed`] |
//! | with a tool that drives serde itself, such as erased-serde | [`Codec::serializer`] and [`Codec::deserializer`] |
//!
//! ```
//! use codec::{Codec, format::BincodeLegacy};
//!
//! const BINCODE: Codec<BincodeLegacy> = Codec::new();
//!
//! let bytes = BINCODE.serialize(&(7u16, "hi"))?;
//! assert_eq!(bytes, b"\x07\0\x02\0\0\0\0\0\0\0hi");
//! assert_eq!(BINCODE.deserialize::<(u16, &str)>(&bytes)?, (7, "hi"));
//! # Ok::<(), codec::Error>(())
//! ```
//!
//! serde does not tell a variant's discriminant or a key's order. So in every format a variant is
//! tagged by its position, and a map is written as it iterates and read in any order.
//!
//! [`BincodeLegacy`]: crate::format::BincodeLegacy
//! [`BincodeStandard`]: crate::format::BincodeStandard
//! [`Postcard`]: crate::format::Postcard

mod de;
mod deserializer;
mod error;
pub(crate) mod guard;
mod parts;
mod ser;
#[cfg(feature = "alloc")]
mod serializer;
#[cfg(feature = "alloc")]
mod string;
#[cfg(feature = "alloc")]
pub(crate) mod unique;

pub use deserializer::Deserializer;
pub(crate) use parts::serialize_parts;
use serde::de::DeserializeSeed;
use serde::{Deserialize, Serialize};
#[cfg(feature = "alloc")]
pub use serializer::Serializer;

use crate::adapter::{DecodeWith, EncodeWith};
use crate::format::Format;
use crate::{Codec, ContextRef, Decode, Encode, Reader, Result, Writer};

/// The adapter that encodes a value through serde.
#[derive(Clone, Copy, Debug)]
pub struct Serde;

// Going no levels down puts the depth back, even if the value's impl gave up half-way.
impl<T: Serialize + ?Sized, F: Format> EncodeWith<T, F> for Serde {
    #[inline]
    fn encode<W: Writer>(value: &T, writer: &mut W) -> Result<()> {
        writer.descend(0, |writer| value.serialize(ser::Output::<F, W>::new(writer)))
    }
}

impl<'de, T: Deserialize<'de>, F: Format> DecodeWith<'de, T, F> for Serde {
    #[inline]
    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<T> {
        let start = reader.position();
        T::deserialize(de::Input::<F, R>::new(reader)).map_err(|error| error.at(start))
    }
}

/// Gives a serde type `Encode` and `Decode`, for streams, tables and all of [`Codec`]'s methods.
///
/// ```
/// use codec::{Codec, format::Postcard, serde::Compat};
///
/// let mut buffer = [0; 8];
/// let len = Codec::<Postcard>::new().encode_to_slice(&Compat(&300u32), &mut buffer)?;
/// assert_eq!(buffer[..len], [0xac, 0x02]);
/// # Ok::<(), codec::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Compat<T>(pub T);

impl<T: Serialize, F: Format> Encode<F> for Compat<T> {
    #[inline]
    fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
        <Serde as EncodeWith<T, F>>::encode(&self.0, writer)
    }
}

impl<'de, T: Deserialize<'de>, F: Format> Decode<'de, F> for Compat<T> {
    #[inline]
    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<Self> {
        <Serde as DecodeWith<T, F>>::decode(reader).map(Self)
    }
}

impl<F: Format, C: ContextRef> Codec<F, C> {
    /// [`encode`](Self::encode) for a serde type.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn serialize<T: Serialize + ?Sized>(&self, value: &T) -> Result<alloc::vec::Vec<u8>> {
        self.encode(&Compat(value))
    }

    /// [`decode`](Self::decode) for a serde type.
    #[inline]
    pub fn deserialize<'de, T: Deserialize<'de>>(&self, bytes: &'de [u8]) -> Result<T> {
        self.decode(bytes).map(|Compat(value)| value)
    }

    /// Decodes all of `bytes` with a serde seed, which brings state to the reading.
    pub fn deserialize_seed<'de, S: DeserializeSeed<'de>>(
        &self,
        seed: S,
        bytes: &'de [u8],
    ) -> Result<S::Value> {
        let mut deserializer = self.deserializer(bytes);
        let value = seed.deserialize(&mut deserializer).map_err(|error| error.at(0))?;
        deserializer.end().map(|()| value)
    }
}
