use core::fmt::Display;
use core::marker::PhantomData;

use super::{DecodeWith, EncodeWith, MaxSizeWith, Plain};
use crate::format::Format;
use crate::{Error, ErrorKind, Reader, Result, Size, Writer};

/// Has a value travel as a `U`, which `A` writes and reads.
///
/// Encoding clones the value and converts it with `Into`. Decoding converts with `From` or
/// `TryFrom`, whose error becomes an [`InvalidValue`](ErrorKind::InvalidValue).
///
/// ```
/// use codec::{Decode, Encode, adapter::As};
///
/// #[derive(Encode, Decode, Debug, PartialEq)]
/// struct Letters(#[codec(with = Vec<As<u64>>)] Vec<u8>);
///
/// assert_eq!(codec::encode(&Letters(vec![7]))?, [1, 7, 0, 0, 0, 0, 0, 0, 0]);
/// let error = codec::decode::<Letters>(&[1, 0, 1, 0, 0, 0, 0, 0, 0]).unwrap_err();
/// assert_eq!((error.path().to_string(), error.offset()), ("Letters.0[0]".into(), 1));
/// # Ok::<(), codec::Error>(())
/// ```
pub struct As<U, A = Plain>(PhantomData<(U, A)>);

impl<U, A: EncodeWith<U, F>, T: Clone + Into<U>, F: Format> EncodeWith<T, F> for As<U, A> {
    #[inline]
    fn encode<W: Writer>(value: &T, writer: &mut W) -> Result<()> {
        A::encode(&value.clone().into(), writer)
    }
}

impl<'de, U, A, T, F: Format> DecodeWith<'de, T, F> for As<U, A>
where
    A: DecodeWith<'de, U, F>,
    T: TryFrom<U, Error: Display>,
{
    const SIZE: Size = A::SIZE;

    #[inline]
    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<T> {
        let start = reader.position();
        convert(A::decode(reader)?, start)
    }
}

impl<U, A: MaxSizeWith<U, F>, T, F: Format> MaxSizeWith<T, F> for As<U, A> {
    const MAX_SIZE: usize = A::MAX_SIZE;
}

/// Converts what was read from `start` on.
#[inline]
pub(crate) fn convert<U, T: TryFrom<U, Error: Display>>(read: U, start: usize) -> Result<T> {
    T::try_from(read).map_err(|reason| Error::formatted(ErrorKind::InvalidValue, reason).at(start))
}
