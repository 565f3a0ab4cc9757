//! A `Uuid` is its 16 bytes. Through serde they have a length in front.

use uuid::Uuid;

use crate::format::wire::{len_size, read_len_within};
use crate::format::{Format, write_len};
use crate::limits::{LenBounds, Unit};
use crate::{Decode, Encode, MaxSize, Reader, Result, Size, Writer};

const fn size<F: Format>() -> usize {
    16 + if F::FOLLOWS_SERDE { len_size::<F>(16) } else { 0 }
}

impl<F: Format> Encode<F> for Uuid {
    #[inline]
    fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
        if F::FOLLOWS_SERDE {
            write_len::<F, W>(16, writer)?;
        }
        writer.write_array(self.into_bytes())
    }
}

impl<'de, F: Format> Decode<'de, F> for Uuid {
    // A format that is not canonical may pad the length.
    const SIZE: Size =
        if F::FOLLOWS_SERDE { Size::at_least(size::<F>()) } else { Size::exactly(16) };

    #[inline]
    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<Self> {
        if F::FOLLOWS_SERDE {
            read_len_within::<F, R>(LenBounds { min: 16, max: 16 }, Unit::Bytes, reader)?;
        }
        let uuid = Self::from_bytes(reader.read_array()?);
        crate::io::trace!(reader, reader.position() - 16, "{uuid}");
        Ok(uuid)
    }
}

impl<F: Format> MaxSize<F> for Uuid {
    const MAX_SIZE: usize = size::<F>();
}

crate::key::impls::converted!(Uuid as u128, "uuid", |uuid| uuid.as_u128(), |bits| Ok(
    Self::from_u128(bits)
));
