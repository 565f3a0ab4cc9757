//! Types that carry their bound, for values that are no struct's field.

use alloc::vec::Vec;
use core::ops::{Deref, DerefMut};

use super::ByteString;
use crate::adapter::{DecodeWith, EncodeWith, Length, MaxLen, MaxSizeWith};
use crate::format::Format;
use crate::{Decode, Encode, MaxSize, Reader, Result, Size, Writer};

/// A `T` under `max_len = MAX`, which is checked on encode and on decode.
///
/// ```
/// use codec::xdr::{Bounded, Opaque};
/// use codec::{Codec, format::Xdr};
///
/// let too_long: Opaque<2> = Bounded(vec![1, 2, 3]);
/// let error = Codec::<Xdr>::new().encode(&too_long).unwrap_err();
/// assert_eq!(error.to_string(), "at byte 0: 3 elements is over max_len = 2");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bounded<T, const MAX: usize>(pub T);

/// `opaque x<MAX>`.
pub type Opaque<const MAX: usize> = Bounded<Vec<u8>, MAX>;

/// `string x<MAX>`.
pub type BoundedString<const MAX: usize> = Bounded<ByteString, MAX>;

/// `T x<MAX>`.
pub type Array<T, const MAX: usize> = Bounded<Vec<T>, MAX>;

impl<T, const MAX: usize> From<T> for Bounded<T, MAX> {
    fn from(value: T) -> Self {
        Self(value)
    }
}

impl<T, const MAX: usize> Deref for Bounded<T, MAX> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T, const MAX: usize> DerefMut for Bounded<T, MAX> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}

impl<T: Encode<F> + Length, F: Format, const MAX: usize> Encode<F> for Bounded<T, MAX> {
    #[inline]
    fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
        <MaxLen<MAX> as EncodeWith<T, F>>::encode(&self.0, writer)
    }
}

impl<'de, T: Decode<'de, F> + Length, F: Format, const MAX: usize> Decode<'de, F>
    for Bounded<T, MAX>
{
    const SIZE: Size = T::SIZE;

    #[inline]
    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<Self> {
        <MaxLen<MAX> as DecodeWith<T, F>>::decode(reader).map(Self)
    }

    #[inline]
    fn decode_into<R: Reader<'de>>(&mut self, reader: &mut R) -> Result<()> {
        <MaxLen<MAX> as DecodeWith<T, F>>::decode_into(&mut self.0, reader)
    }
}

impl<T, F: Format, const MAX: usize> MaxSize<F> for Bounded<T, MAX>
where
    MaxLen<MAX>: MaxSizeWith<T, F>,
{
    const MAX_SIZE: usize = <MaxLen<MAX> as MaxSizeWith<T, F>>::MAX_SIZE;
}
