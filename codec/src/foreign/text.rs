//! Other crates' strings. They have the bytes and keys of `String`, and a fixed capacity acts as a
//! `max_len`.

use crate::adapter::{
    Length, MaxSizeByLen, Plain, decode_afresh, decode_content_afresh, encode_content_as,
};
use crate::format::Format;
use crate::format::wire::counted_size;
use crate::impls::text::{read_text, read_text_content};
use crate::key::{DecodeKey, Decoder, Describer, KeyWriter, Lookup, lookup_by_self};
use crate::limits::LenBounds;
use crate::traits::Content;
use crate::{Decode, Encode, Key, Reader, Result, Size, Writer};

/// A string that is made from a `&str`.
trait Text: Sized {
    /// `None` if it can move to the heap.
    const CAPACITY: Option<usize>;

    fn copy_of(text: &str) -> Result<Self>;

    fn from_key(decoder: &mut Decoder<'_>) -> Result<Self>;
}

macro_rules! text {
    ([$($generics:tt)*] $text:ty) => {
        impl<F: Format, $($generics)*> Encode<F> for $text {
            #[inline]
            fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
                Encode::<F>::encode(self.as_str(), writer)
            }

            encode_content_as!(Self, str: Encode<F>);
        }

        impl<'de, F: Format, $($generics)*> Decode<'de, F> for $text {
            const SIZE: Size = counted_size::<F>();

            decode_afresh!();
            decode_content_afresh!(Self, Content::Bytes, |reader, extent, bounds| {
                match const { <Self as Text>::CAPACITY } {
                    Some(max) => {
                        let bounds = bounds.and(LenBounds { min: 0, max });
                        read_text_content::<false, R, _>(reader, extent, bounds, Self::copy_of)
                    }
                    None => read_text_content::<true, R, _>(reader, extent, bounds, Self::copy_of),
                }
            });

            fn decode_within<R: Reader<'de>>(reader: &mut R, bounds: LenBounds) -> Result<Self> {
                match const { <Self as Text>::CAPACITY } {
                    Some(max) => {
                        let bounds = bounds.and(LenBounds { min: 0, max });
                        read_text::<false, F, R, _>(reader, bounds, Self::copy_of)
                    }
                    None => read_text::<true, F, R, _>(reader, bounds, Self::copy_of),
                }
            }
        }

        impl<F: Format, $($generics)*> MaxSizeByLen<$text, F> for Plain {
            const ELEMENT: Option<usize> = None;
        }

        impl<$($generics)*> Length for $text {
            const IS_TEXT: bool = true;

            fn length(&self) -> Option<usize> {
                Some(self.len())
            }
        }

        impl<$($generics)*> Key for $text {
            fn encode_key<W: KeyWriter>(&self, writer: &mut W) -> Result<()> {
                self.as_str().encode_key(writer)
            }

            fn describe_key(describer: &mut Describer<'_>) {
                describer.key::<str>();
            }
        }

        impl<$($generics)*> DecodeKey<'_> for $text {
            fn decode_key(decoder: &mut Decoder<'_>) -> Result<Self> {
                Self::from_key(decoder)
            }
        }

        lookup_by_self!([$($generics)*] $text);

        impl<$($generics)*> Lookup<$text> for str {
            fn encode_lookup<W: KeyWriter>(&self, writer: &mut W) -> Result<()> {
                self.encode_key(writer)
            }
        }
    };
}

/// A string of capacity `N`, which is read from keys as `$bytes`.
#[cfg(any(feature = "arrayvec", feature = "heapless"))]
macro_rules! fixed {
    ([$($generics:tt)*] $text:ty, $bytes:ty) => {
        impl<$($generics)*> Text for $text {
            const CAPACITY: Option<usize> = Some(N);

            #[inline]
            fn copy_of(text: &str) -> Result<Self> {
                text.try_into().map_err(|_| super::inline::too_long(N))
            }

            fn from_key(decoder: &mut Decoder<'_>) -> Result<Self> {
                let start = decoder.position();
                let bytes: $bytes = decoder.read()?;
                Self::copy_of(str::from_utf8(&bytes).map_err(|_| crate::impls::text::invalid_utf8(start))?)
            }
        }

        impl<F: Format, $($generics)*> crate::MaxSize<F> for $text {
            const MAX_SIZE: usize = crate::format::wire::byte_string_size::<F>(N);
        }

        text!([$($generics)*] $text);
    };
}

#[cfg(any(feature = "compact_str", feature = "smol_str"))]
macro_rules! growing {
    ($text:ty) => {
        impl Text for $text {
            const CAPACITY: Option<usize> = None;

            #[inline]
            fn copy_of(text: &str) -> Result<Self> {
                Ok(Self::new(text))
            }

            fn from_key(decoder: &mut Decoder<'_>) -> Result<Self> {
                decoder.read::<alloc::borrow::Cow<'_, str>>().map(Self::new)
            }
        }

        text!([] $text);
    };
}

#[cfg(feature = "arrayvec")]
fixed!([const N: usize] arrayvec::ArrayString<N>, arrayvec::ArrayVec<u8, N>);
#[cfg(feature = "heapless")]
fixed!([const N: usize, L: heapless::LenType] heapless::String<N, L>, heapless::Vec<u8, N>);
#[cfg(feature = "compact_str")]
growing!(compact_str::CompactString);
#[cfg(feature = "smol_str")]
growing!(smol_str::SmolStr);
