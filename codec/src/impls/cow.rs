//! `Cow`, which borrows text and bytes from a slice and owns all else.

use alloc::borrow::{Cow, ToOwned};
use alloc::string::String;
use alloc::vec::Vec;

use super::slice::like_target;
use crate::adapter::{
    Length, MaxSizeByLen, Owned, Plain, decode_afresh, decode_content_afresh, decode_via,
    encode_via,
};
use crate::format::Format;
use crate::format::wire::counted_size;
use crate::limits::LenBounds;
use crate::{Decode, Encode, MaxSize, Reader, Result, Size};

impl<T: Encode<F> + ToOwned + ?Sized, F: Format> Encode<F> for Cow<'_, T> {
    encode_via!(Owned);
}

like_target!(Cow<'_, T>, ToOwned);

impl<'de, T: Decode<'de, F> + Clone, F: Format> Decode<'de, F> for Cow<'_, T> {
    decode_via!(Owned);
}

impl<'de, F: Format> Decode<'de, F> for Cow<'_, core::ffi::CStr> {
    decode_via!(Owned);
}

#[cfg(all(feature = "std", any(unix, windows)))]
impl<'de, F: Format> Decode<'de, F> for Cow<'_, std::ffi::OsStr> {
    decode_via!(Owned);
}

macro_rules! borrowed_text {
    ($text:ty, $owned:ty) => {
        impl<'de: 'a, 'a, F: Format> Decode<'de, F> for Cow<'a, $text> {
            const SIZE: Size = counted_size::<F>();

            decode_afresh!();
            decode_content_afresh!(
                Self,
                <$owned as Decode<F>>::CONTENT,
                |reader, extent, bounds| {
                    match R::IS_STREAM {
                        true => <$owned as Decode<F>>::decode_content(reader, extent, bounds)
                            .map(Cow::Owned),
                        false => <&$text as Decode<F>>::decode_content(reader, extent, bounds)
                            .map(Cow::Borrowed),
                    }
                }
            );

            #[inline]
            fn decode_within<R: Reader<'de>>(reader: &mut R, bounds: LenBounds) -> Result<Self> {
                if R::IS_STREAM {
                    <$owned as Decode<F>>::decode_within(reader, bounds).map(Cow::Owned)
                } else {
                    <&$text as Decode<F>>::decode_within(reader, bounds).map(Cow::Borrowed)
                }
            }
        }
    };
}
borrowed_text!(str, String);
#[cfg(feature = "std")]
borrowed_text!(std::path::Path, std::path::PathBuf);

impl<'de: 'a, 'a, T: Decode<'de, F> + Clone, F: Format> Decode<'de, F> for Cow<'a, [T]> {
    const SIZE: Size = counted_size::<F>();

    decode_afresh!();
    decode_content_afresh!(Self, <Vec<T> as Decode<F>>::CONTENT, |reader, extent, bounds| {
        match const { T::RAW.is_byte() && !R::IS_STREAM } {
            true => <&[u8] as Decode<F>>::decode_content(reader, extent, bounds)
                .map(|bytes| Cow::Borrowed(T::RAW.cast(bytes))),
            false => Vec::decode_content(reader, extent, bounds).map(Cow::Owned),
        }
    });

    #[inline]
    fn decode_within<R: Reader<'de>>(reader: &mut R, bounds: LenBounds) -> Result<Self> {
        if const { T::RAW.is_byte() && !R::IS_STREAM } {
            <&[u8] as Decode<F>>::decode_within(reader, bounds)
                .map(|bytes| Cow::Borrowed(T::RAW.cast(bytes)))
        } else {
            Vec::decode_within(reader, bounds).map(Cow::Owned)
        }
    }
}
