//! The adapters that may stand between `when` and `size`, passing on what the field is told.

use core::fmt::Display;

use super::given::{DecodeGiven, EncodeGiven, Given};
use crate::adapter::{As, Constant, Limit, Magic, MagicBytes, MaxBytes, Pad, convert};
use crate::format::Format;
use crate::io::Scope;
use crate::{Reader, Result, Writer};

/// Implements both traits for an adapter that has `write_around` and `read_around`.
macro_rules! around {
    ($($adapter:ident<$parameter:ident: $bound:ident>),*) => {$(
        impl<$parameter: $bound, G: EncodeGiven<T, F>, T: ?Sized, F: Format> EncodeGiven<T, F> for $adapter<$parameter, G> {
            #[inline]
            fn encode<W: Writer>(value: &T, given: Given, writer: &mut W) -> Result<()> {
                Self::write_around::<F, W>(writer, |writer| G::encode(value, given, writer))
            }

            fn measure(value: &T, scope: &Scope<'_>) -> Result<usize> {
                G::measure(value, scope)
            }
        }

        impl<'de, $parameter: $bound, G: DecodeGiven<'de, T, F>, T, F: Format> DecodeGiven<'de, T, F> for $adapter<$parameter, G> {
            #[inline]
            fn decode<R: Reader<'de>>(given: Given, reader: &mut R) -> Result<T> {
                Self::read_around::<T, F, R>(reader, |reader| G::decode(given, reader))
            }

            #[inline]
            fn decode_into<R: Reader<'de>>(value: &mut T, given: Given, reader: &mut R) -> Result<()> {
                Self::read_around::<(), F, R>(reader, |reader| G::decode_into(value, given, reader))
            }
        }
    )*};
}
around!(Magic<M: MagicBytes>, Pad<N: Constant>, MaxBytes<Max: Limit>);

impl<U, G: EncodeGiven<U, F>, T: Clone + Into<U>, F: Format> EncodeGiven<T, F> for As<U, G> {
    #[inline]
    fn encode<W: Writer>(value: &T, given: Given, writer: &mut W) -> Result<()> {
        G::encode(&value.clone().into(), given, writer)
    }

    fn measure(value: &T, scope: &Scope<'_>) -> Result<usize> {
        G::measure(&value.clone().into(), scope)
    }
}

impl<'de, U, G: DecodeGiven<'de, U, F>, T: TryFrom<U, Error: Display>, F: Format>
    DecodeGiven<'de, T, F> for As<U, G>
{
    #[inline]
    fn decode<R: Reader<'de>>(given: Given, reader: &mut R) -> Result<T> {
        let start = reader.position();
        convert(G::decode(given, reader)?, start)
    }
}
