//! A value with a CRC behind it, as postcard's CRC flavour writes it.

use core::fmt;
use core::marker::PhantomData;

use crate::format::Format;
use crate::format::wire::{read_padding, write_padding};
use crate::io::trace;
use crate::{Decode, Encode, Error, ErrorKind, MaxSize, Reader, Result, Size, Writer};

/// An algorithm for [`WithCrc`]. It can come from the `crc` crate, or from a peripheral.
pub trait Crc {
    /// `u8`, `u16`, `u32`, `u64` or `u128`. It is written little-endian in every format.
    type Value: CrcWidth;

    /// The CRC of `bytes`.
    fn of(bytes: &[u8]) -> Self::Value;
}

/// An integer that a [`Crc`] can be. The trait is sealed.
pub trait CrcWidth: Into<u128> + sealed::Width {}

mod sealed {
    pub trait Width {}
}

macro_rules! widths {
    ($($int:ident)*) => {$(
        impl CrcWidth for $int {}
        impl sealed::Width for $int {}
    )*};
}
widths!(u8 u16 u32 u64 u128);

/// A `T`, and on the wire the [`Crc`] `C` of its bytes after it.
///
/// Nothing says how long the value is, so it is decoded before it is checked, and damage may show
/// as another error than [`Damaged`](ErrorKind::Damaged). `#[codec(checksum)]` checks first.
///
/// ```
/// use codec::frame::{Crc, WithCrc};
/// use codec::{Codec, ErrorKind, format::Postcard};
///
/// /// CRC-8/SMBUS.
/// struct Smbus;
///
/// impl Crc for Smbus {
///     type Value = u8;
///
///     fn of(bytes: &[u8]) -> u8 {
///         let shift = |crc: u8, _| crc << 1 ^ if crc < 0x80 { 0 } else { 7 };
///         bytes.iter().fold(0, |crc, byte| (0..8).fold(crc ^ byte, shift))
///     }
/// }
///
/// type Checked = WithCrc<[u8; 9], Smbus>;
/// const WIRE: Codec<Postcard> = Codec::new();
///
/// assert_eq!(WIRE.encode(&Checked::new(*b"123456789"))?, b"123456789\xf4");
/// assert_eq!(WIRE.decode::<Checked>(b"023456789\xf4").unwrap_err().kind(), ErrorKind::Damaged);
/// # Ok::<(), codec::Error>(())
/// ```
pub struct WithCrc<T, C> {
    /// The value.
    pub value: T,
    crc: PhantomData<fn() -> C>,
}

impl<T, C: Crc> WithCrc<T, C> {
    const WIDTH: usize = size_of::<C::Value>();

    /// Wraps `value`, which may be a reference if it is only to be encoded.
    pub const fn new(value: T) -> Self {
        Self { value, crc: PhantomData }
    }

    fn crc_of(bytes: &[u8]) -> [u8; 16] {
        C::of(bytes).into().to_le_bytes()
    }
}

impl<T: Encode<F>, C: Crc, F: Format> Encode<F> for WithCrc<T, C> {
    fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
        writer.patchable(|writer| {
            let start = writer.position();
            self.value.encode(writer)?;
            let crc = writer.output_from(start)?.map_or([0; 16], |bytes| Self::crc_of(bytes));
            writer.write_bytes(&crc[..Self::WIDTH])?;
            write_padding::<F, W>(Self::WIDTH, writer)
        })
    }
}

impl<'de, T: Decode<'de, F>, C: Crc, F: Format> Decode<'de, F> for WithCrc<T, C> {
    const SIZE: Size = T::SIZE.then(Size::exactly(Self::WIDTH).padded(F::ALIGN));

    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<Self> {
        let (value, crc) = with_bytes::<T, F, R>(reader, Self::crc_of)?;
        let start = reader.position();
        if *reader.read_bytes(Self::WIDTH)? != crc[..Self::WIDTH] {
            return Err(Error::new(ErrorKind::Damaged, "the CRC does not match").at(start));
        }
        trace!(reader, start, "CRC");
        read_padding::<F, R>(Self::WIDTH, reader)?;
        Ok(Self::new(value))
    }
}

/// Reads a value, and also gives what `digest` makes of its bytes.
fn with_bytes<'de, T: Decode<'de, F>, F: Format, R: Reader<'de>>(
    reader: &mut R,
    digest: fn(&[u8]) -> [u8; 16],
) -> Result<(T, [u8; 16])> {
    // Without an allocator there are no streams.
    #[cfg(feature = "alloc")]
    if const { R::IS_STREAM } {
        let mut recorder = crate::io::Recorder::new(reader);
        return Ok((T::decode(&mut recorder)?, digest(&recorder.bytes)));
    }
    let (start, bytes) = (reader.position(), reader.lendable());
    Ok((T::decode(reader)?, digest(&bytes[..reader.position() - start])))
}

impl<T: MaxSize<F>, C: Crc, F: Format> MaxSize<F> for WithCrc<T, C> {
    const MAX_SIZE: usize = T::MAX_SIZE + Self::WIDTH.next_multiple_of(F::ALIGN);
}

impl<T: Clone, C> Clone for WithCrc<T, C> {
    fn clone(&self) -> Self {
        Self { value: self.value.clone(), crc: PhantomData }
    }
}

impl<T: Copy, C> Copy for WithCrc<T, C> {}

impl<T: PartialEq, C> PartialEq for WithCrc<T, C> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl<T: Eq, C> Eq for WithCrc<T, C> {}

impl<T: fmt::Debug, C> fmt::Debug for WithCrc<T, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("WithCrc").field(&self.value).finish()
    }
}
