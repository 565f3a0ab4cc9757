use alloc::borrow::{Cow, ToOwned};

use super::{DecodeWith, EncodeWith, MaxSizeByLen, MaxSizeWith, Plain};
use crate::format::Format;
use crate::limits::LenBounds;
use crate::{Decode, Encode, MaxSize, Reader, Result, Size, Writer};

/// Decodes a `Cow` as an owned value, so that its lifetime need not be the input's.
///
/// The derive applies it to a `Cow<'static, _>` that it can see. Name it where an alias hides one.
#[derive(Clone, Copy, Debug)]
pub struct Owned;

impl<B: Encode<F> + ToOwned + ?Sized, F: Format> EncodeWith<Cow<'_, B>, F> for Owned {
    #[inline]
    fn encode<W: Writer>(value: &Cow<'_, B>, writer: &mut W) -> Result<()> {
        B::encode(value, writer)
    }

    super::encode_content_as!(Cow<'_, B>, B: Encode<F>);
}

impl<'de, 'a, B, F: Format> DecodeWith<'de, Cow<'a, B>, F> for Owned
where
    B: ToOwned<Owned: Decode<'de, F>> + ?Sized,
{
    const SIZE: Size = B::Owned::SIZE;

    super::decode_afresh!(adapter Cow<'a, B>);

    super::decode_content_afresh!(Cow<'a, B>, B::Owned::CONTENT, |reader, extent, bounds| {
        B::Owned::decode_content(reader, extent, bounds).map(Cow::Owned)
    });

    #[inline]
    fn decode_within<R: Reader<'de>>(reader: &mut R, bounds: LenBounds) -> Result<Cow<'a, B>> {
        B::Owned::decode_within(reader, bounds).map(Cow::Owned)
    }
}

impl<B: MaxSize<F> + ToOwned + ?Sized, F: Format> MaxSizeWith<Cow<'_, B>, F> for Owned {
    const MAX_SIZE: usize = B::MAX_SIZE;
}

impl<B: ToOwned + ?Sized, F: Format> MaxSizeByLen<Cow<'_, B>, F> for Owned
where
    Plain: MaxSizeByLen<B, F>,
{
    const ELEMENT: Option<usize> = <Plain as MaxSizeByLen<B, F>>::ELEMENT;
    const EXTRA: usize = <Plain as MaxSizeByLen<B, F>>::EXTRA;
}
