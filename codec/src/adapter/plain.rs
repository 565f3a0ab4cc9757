use super::{DecodeWith, EncodeWith, MaxSizeWith};
use crate::format::Format;
use crate::limits::LenBounds;
use crate::raw::{Filled, In, Out, Raw, Slot};
use crate::{Decode, Encode, MaxSize, Reader, Result, Size, Writer};

/// The adapter that changes nothing: it uses the type's own impls.
#[derive(Clone, Copy, Debug)]
pub struct Plain;

impl<T: Encode<F> + ?Sized, F: Format> EncodeWith<T, F> for Plain {
    const RAW: Raw<T, Out> = T::RAW;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode<W: Writer>(value: &T, writer: &mut W) -> Result<()> {
        value.encode(writer)
    }
}

impl<'de, T: Decode<'de, F>, F: Format> DecodeWith<'de, T, F> for Plain {
    const SIZE: Size = T::SIZE;
    const RAW: Raw<T, In> = T::RAW;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<T> {
        T::decode(reader)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_into<R: Reader<'de>>(value: &mut T, reader: &mut R) -> Result<()> {
        value.decode_into(reader)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_within<R: Reader<'de>>(reader: &mut R, bounds: LenBounds) -> Result<T> {
        T::decode_within(reader, bounds)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_into_within<R: Reader<'de>>(
        value: &mut T,
        reader: &mut R,
        bounds: LenBounds,
    ) -> Result<()> {
        value.decode_into_within(reader, bounds)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_in_place<'s, R: Reader<'de>>(
        slot: Slot<'s, T>,
        reader: &mut R,
    ) -> Result<Filled<'s, T>> {
        T::decode_in_place(slot, reader)
    }
}

impl<T: MaxSize<F> + ?Sized, F: Format> MaxSizeWith<T, F> for Plain {
    const MAX_SIZE: usize = T::MAX_SIZE;
    const IS_BYTE: bool = T::IS_BYTE;
}

/// The body of an `Encode<F>` impl that leaves all to an adapter.
///
/// Containers are written once, as adapters. `Vec<T>` is then `Vec<Plain>` applied to it.
macro_rules! encode_via {
    ($adapter:ty) => {
        const RAW: $crate::raw::Raw<Self, $crate::raw::Out> =
            <$adapter as $crate::adapter::EncodeWith<Self, F>>::RAW;

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn encode<W: $crate::Writer>(&self, writer: &mut W) -> $crate::Result<()> {
            <$adapter as $crate::adapter::EncodeWith<Self, F>>::encode(self, writer)
        }
    };
}
pub(crate) use encode_via;

/// The body of a `Decode<'de, F>` impl that leaves all to an adapter.
macro_rules! decode_via {
    ($adapter:ty) => {
        const SIZE: $crate::Size = <$adapter as $crate::adapter::DecodeWith<'de, Self, F>>::SIZE;
        const RAW: $crate::raw::Raw<Self, $crate::raw::In> =
            <$adapter as $crate::adapter::DecodeWith<'de, Self, F>>::RAW;

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn decode<R: $crate::Reader<'de>>(reader: &mut R) -> $crate::Result<Self> {
            <$adapter as $crate::adapter::DecodeWith<'de, Self, F>>::decode(reader)
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn decode_into<R: $crate::Reader<'de>>(&mut self, reader: &mut R) -> $crate::Result<()> {
            <$adapter as $crate::adapter::DecodeWith<'de, Self, F>>::decode_into(self, reader)
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn decode_within<R: $crate::Reader<'de>>(
            reader: &mut R,
            bounds: $crate::limits::LenBounds,
        ) -> $crate::Result<Self> {
            <$adapter as $crate::adapter::DecodeWith<'de, Self, F>>::decode_within(reader, bounds)
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn decode_into_within<R: $crate::Reader<'de>>(
            &mut self,
            reader: &mut R,
            bounds: $crate::limits::LenBounds,
        ) -> $crate::Result<()> {
            <$adapter as $crate::adapter::DecodeWith<'de, Self, F>>::decode_into_within(
                self, reader, bounds,
            )
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn decode_in_place<'s, R: $crate::Reader<'de>>(
            slot: $crate::raw::Slot<'s, Self>,
            reader: &mut R,
        ) -> $crate::Result<$crate::raw::Filled<'s, Self>> {
            <$adapter as $crate::adapter::DecodeWith<'de, Self, F>>::decode_in_place(slot, reader)
        }
    };
}
pub(crate) use decode_via;
