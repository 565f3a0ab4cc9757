//! Builds a run of values without allocating, for headers and other layouts that have no type.
//!
//! Start from `()` or any encodable value, append with the methods of [`Sequence`], and write the
//! result to a buffer. It is an [`Encode`] in every format, so a [`Codec`] takes it too.
//!
//! ```
//! use codec::sequence::Sequence;
//!
//! let packet = ().u8(1).u16(0x0203).u16_le(0x0504).then("hi");
//!
//! let mut buffer = [0; 16];
//! let len = packet.write_to(&mut buffer)?;
//! assert_eq!(buffer[..len], *b"\x01\x02\x03\x04\x05\x02hi");
//! assert_eq!(packet.write_to(&mut [0; 4]).unwrap_err().needed(), Some(8));
//! # Ok::<(), codec::Error>(())
//! ```

use core::mem::MaybeUninit;

use crate::format::{Compact, Format};
use crate::io::write_to_uninit;
use crate::{Codec, ContextRef, Encode, MaxSize, Result, Writer};

/// `A`, followed by `B`.
#[derive(Clone, Copy, Debug)]
#[must_use = "a sequence does nothing until it is written"]
pub struct Then<A, B>(A, B);

/// Bytes that are written as they are in every format, with no count and no padding.
#[derive(Clone, Copy, Debug)]
pub struct Verbatim<B>(B);

macro_rules! numbers {
    ($($int:ident as $wire:ident, $little:ident;)*) => {$(
        #[doc = concat!("Appends the bytes of a big-endian `", stringify!($wire), "`.")]
        #[inline]
        fn $int(self, value: $int) -> Then<Self, Verbatim<[u8; size_of::<$wire>()]>> {
            self.verbatim((value as $wire).to_be_bytes())
        }

        #[doc = concat!("Appends the bytes of a little-endian `", stringify!($wire), "`.")]
        #[inline]
        fn $little(self, value: $int) -> Then<Self, Verbatim<[u8; size_of::<$wire>()]>> {
            self.verbatim((value as $wire).to_le_bytes())
        }
    )*};
}

/// The builder's methods, which every type has.
///
/// `bool` and `Ordering` have a `then` of their own, so start those with `().then(value)`.
pub trait Sequence: Sized {
    /// Appends `value`, in the format that the sequence is written in.
    #[inline]
    fn then<T>(self, value: T) -> Then<Self, T> {
        Then(self, value)
    }

    /// Appends `bytes` with no count and no padding.
    #[inline]
    fn verbatim<B: AsRef<[u8]>>(self, bytes: B) -> Then<Self, Verbatim<B>> {
        Then(self, Verbatim(bytes))
    }

    /// Appends one byte.
    #[inline]
    fn u8(self, value: u8) -> Then<Self, Verbatim<[u8; 1]>> {
        self.verbatim([value])
    }

    numbers! {
        u16 as u16, u16_le;
        u32 as u32, u32_le;
        u64 as u64, u64_le;
        u128 as u128, u128_le;
        usize as u64, usize_le;
    }

    /// Shorthand for [`Codec::encode_to_slice`] in [`Compact`].
    #[inline]
    fn write_to(&self, buffer: &mut [u8]) -> Result<usize>
    where
        Self: Encode,
    {
        Codec::<Compact>::new().encode_to_slice(self, buffer)
    }

    /// Shorthand for [`Codec::encode_to_uninit`] in [`Compact`].
    #[inline]
    fn write_to_uninit<'a>(&self, buffer: &'a mut [MaybeUninit<u8>]) -> Result<&'a mut [u8]>
    where
        Self: Encode,
    {
        Codec::<Compact>::new().encode_to_uninit(self, buffer)
    }
}

impl<T> Sequence for T {}

impl<F: Format, C: ContextRef> Codec<F, C> {
    /// Encodes `value` into the start of uninitialised memory, and returns that part.
    ///
    /// If the buffer is too small, [`Error::needed`](crate::Error::needed) gives the size that
    /// would do.
    #[inline]
    pub fn encode_to_uninit<'a, T: Encode<F> + ?Sized>(
        &self,
        value: &T,
        buffer: &'a mut [MaybeUninit<u8>],
    ) -> Result<&'a mut [u8]> {
        let available = buffer.len();
        write_to_uninit(buffer, self.scope(), |writer| value.encode(writer))
            .map_err(|error| self.with_size_needed(error, value, available))
    }
}

impl<A: Encode<F>, B: Encode<F>, F: Format> Encode<F> for Then<A, B> {
    #[inline]
    fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
        self.0.encode(writer)?;
        self.1.encode(writer)
    }
}

impl<A: MaxSize<F>, B: MaxSize<F>, F: Format> MaxSize<F> for Then<A, B> {
    const MAX_SIZE: usize = A::MAX_SIZE + B::MAX_SIZE;
}

impl<B: AsRef<[u8]>, F: Format> Encode<F> for Verbatim<B> {
    #[inline]
    fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
        writer.write_bytes(self.0.as_ref())
    }
}

impl<const N: usize, F: Format> MaxSize<F> for Verbatim<[u8; N]> {
    const MAX_SIZE: usize = N;
}
