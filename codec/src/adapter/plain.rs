use super::{DecodeWith, EncodeWith, MaxSizeWith};
use crate::format::Format;
use crate::io::Failure;
use crate::raw::{Out, Raw};
use crate::{Decode, Encode, MaxSize, Result, Size, Writer};

/// The adapter that changes nothing: it uses the type's own impls.
#[derive(Clone, Copy, Debug)]
pub struct Plain;

impl<T: Encode<F> + ?Sized, F: Format> EncodeWith<T, F> for Plain {
    const RAW: Raw<T, Out> = T::RAW;
    const OUTPUT_SIZE: Size = T::OUTPUT_SIZE;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode<W: Writer>(value: &T, writer: &mut W) -> Result<()> {
        value.encode(writer)
    }

    #[inline(always)]
    fn encode_parked<W: Writer>(value: &T, writer: &mut W) -> Result<(), Failure> {
        T::encode_parked(value, writer)
    }

    super::encode_content_as!(T, T: Encode<F>);
}

impl<'de, T: Decode<'de, F>, F: Format> DecodeWith<'de, T, F> for Plain {
    super::forward_decode!(value: T, T: Decode<'de, F>);
}

impl<T: MaxSize<F> + ?Sized, F: Format> MaxSizeWith<T, F> for Plain {
    const MAX_SIZE: usize = T::MAX_SIZE;
    const IS_BYTE: bool = T::IS_BYTE;
}
