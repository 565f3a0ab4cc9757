//! The bodies of impls that hand their work on.
//!
//! `Decode` and `DecodeWith` differ only in how they name the value, so each macro serves both.

/// The body of an `Encode<F>` impl that leaves all to an adapter.
///
/// Containers are written once, as adapters. `Vec<T>` is then `Vec<Plain>` applied to it.
macro_rules! encode_via {
    ($adapter:ty) => {
        const RAW: $crate::raw::Raw<Self, $crate::raw::Out> =
            <$adapter as $crate::adapter::EncodeWith<Self, F>>::RAW;
        const OUTPUT_SIZE: $crate::Size = <$adapter as $crate::adapter::EncodeWith<Self, F>>::OUTPUT_SIZE;

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn encode<W: $crate::Writer>(&self, writer: &mut W) -> $crate::Result<()> {
            <$adapter as $crate::adapter::EncodeWith<Self, F>>::encode(self, writer)
        }

        #[inline(always)]
        fn encode_parked<W: $crate::Writer>(value: &Self, writer: &mut W) -> $crate::Result<(), $crate::io::Failure> {
            <$adapter as $crate::adapter::EncodeWith<Self, F>>::encode_parked(value, writer)
        }

        $crate::adapter::encode_content_as!(Self, $adapter: $crate::adapter::EncodeWith<Self, F>);
    };
}
pub(crate) use encode_via;

/// The body of a `Decode<'de, F>` impl that leaves all to an adapter.
macro_rules! decode_via {
    ($adapter:ty) => {
        $crate::adapter::forward_decode!(self: Self, $adapter: $crate::adapter::DecodeWith<'de, Self, F>);
    };
}
pub(crate) use decode_via;

/// Every item of either trait, as `$target` has it.
macro_rules! forward_decode {
    ($this:tt: $value:ty, $target:ty: $trait:path) => {
        const SIZE: $crate::Size = <$target as $trait>::SIZE;
        const RAW: $crate::raw::Raw<$value, $crate::raw::In> = <$target as $trait>::RAW;

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn decode<R: $crate::Reader<'de>>(reader: &mut R) -> $crate::Result<$value> {
            <$target as $trait>::decode(reader)
        }

        #[inline(always)]
        fn decode_parked<R: $crate::Reader<'de>>(
            reader: &mut R,
        ) -> $crate::Result<$value, $crate::io::Failure> {
            <$target as $trait>::decode_parked(reader)
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn decode_into<R: $crate::Reader<'de>>(
            $this: &mut $value,
            reader: &mut R,
        ) -> $crate::Result<()> {
            <$target as $trait>::decode_into($this, reader)
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn decode_within<R: $crate::Reader<'de>>(
            reader: &mut R,
            bounds: $crate::limits::LenBounds,
        ) -> $crate::Result<$value> {
            <$target as $trait>::decode_within(reader, bounds)
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn decode_into_within<R: $crate::Reader<'de>>(
            value: &mut $value,
            reader: &mut R,
            bounds: $crate::limits::LenBounds,
        ) -> $crate::Result<()> {
            <$target as $trait>::decode_into_within(value, reader, bounds)
        }

        $crate::adapter::decode_content_afresh!(
            $value,
            <$target as $trait>::CONTENT,
            |reader, extent, bounds| {
                <$target as $trait>::decode_content(reader, extent, bounds)
            }
        );

        #[inline]
        fn decode_content_into<R: $crate::Reader<'de>>(
            value: &mut $value,
            reader: &mut R,
            extent: $crate::traits::Extent,
            bounds: $crate::limits::LenBounds,
        ) -> $crate::Result<()> {
            <$target as $trait>::decode_content_into(value, reader, extent, bounds)
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn decode_in_place<'s, R: $crate::Reader<'de>>(
            slot: $crate::raw::Slot<'s, $value>,
            reader: &mut R,
        ) -> $crate::Result<$crate::raw::Filled<'s, $value>> {
            <$target as $trait>::decode_in_place(slot, reader)
        }
    };
}
pub(crate) use forward_decode;

/// `decode` and `decode_into` for an impl that has their `_within` forms.
macro_rules! unbounded_by_default {
    () => {
        $crate::adapter::unbounded_by_default!(self: Self, $crate::Decode<'de, F>);
    };
    (adapter $value:ty) => {
        $crate::adapter::unbounded_by_default!(value: $value, $crate::adapter::DecodeWith<'de, $value, F>);
    };
    ($this:tt: $value:ty, $trait:path) => {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn decode<R: $crate::Reader<'de>>(reader: &mut R) -> $crate::Result<$value> {
            <Self as $trait>::decode_within(reader, $crate::limits::LenBounds::ANY)
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn decode_into<R: $crate::Reader<'de>>($this: &mut $value, reader: &mut R) -> $crate::Result<()> {
            <Self as $trait>::decode_into_within($this, reader, $crate::limits::LenBounds::ANY)
        }
    };
}
pub(crate) use unbounded_by_default;

/// `decode`, `decode_into` and `decode_into_within` for an impl that has only `decode_within`.
macro_rules! decode_afresh {
    () => {
        $crate::adapter::decode_afresh!(self: Self, $crate::Decode<'de, F>);
    };
    (adapter $value:ty) => {
        $crate::adapter::decode_afresh!(value: $value, $crate::adapter::DecodeWith<'de, $value, F>);
    };
    ($this:tt: $value:ty, $trait:path) => {
        $crate::adapter::unbounded_by_default!($this: $value, $trait);

        #[inline]
        fn decode_into_within<R: $crate::Reader<'de>>(
            value: &mut $value,
            reader: &mut R,
            bounds: $crate::limits::LenBounds,
        ) -> $crate::Result<()> {
            *value = <Self as $trait>::decode_within(reader, bounds)?;
            Ok(())
        }
    };
}
pub(crate) use decode_afresh;

/// The `content` items of an `Encode` or `EncodeWith` impl, as another impl has them for the same
/// value in another guise.
macro_rules! encode_content_as {
    ($value:ty, $target:ty: $trait:path) => {
        const CONTENT: $crate::traits::Content = <$target as $trait>::CONTENT;

        #[inline]
        fn encode_content<W: $crate::Writer>(
            value: &$value,
            end: $crate::traits::End,
            writer: &mut W,
        ) -> $crate::Result<()> {
            <$target as $trait>::encode_content(value, end, writer)
        }
    };
}
pub(crate) use encode_content_as;

/// The `content` items of a `Decode` or `DecodeWith` impl that reuses nothing.
macro_rules! decode_content_afresh {
    ($value:ty, $content:expr, |$reader:ident, $extent:ident, $bounds:ident| $read:expr) => {
        const CONTENT: $crate::traits::Content = $content;

        #[inline]
        fn decode_content<R: $crate::Reader<'de>>(
            $reader: &mut R,
            $extent: $crate::traits::Extent,
            $bounds: $crate::limits::LenBounds,
        ) -> $crate::Result<$value> {
            $read
        }
    };
}
pub(crate) use decode_content_afresh;

/// `EncodeWith` and `DecodeWith` for an adapter that has `write_around` and `read_around`.
macro_rules! around {
    ($adapter:ident<$parameter:ident: $bound:ident>, $size:expr) => {
        impl<$parameter: $bound, A: $crate::adapter::EncodeWith<T, F>, T: ?Sized, F: Format>
            $crate::adapter::EncodeWith<T, F> for $adapter<$parameter, A>
        {
            #[inline]
            fn encode<W: Writer>(value: &T, writer: &mut W) -> Result<()> {
                Self::write_around::<F, W>(writer, |writer| A::encode(value, writer))
            }
        }

        impl<'de, $parameter: $bound, A: $crate::adapter::DecodeWith<'de, T, F>, T, F: Format>
            $crate::adapter::DecodeWith<'de, T, F> for $adapter<$parameter, A>
        {
            const SIZE: $crate::Size = $size;

            #[inline]
            fn decode<R: Reader<'de>>(reader: &mut R) -> Result<T> {
                Self::read_around::<T, F, R>(reader, A::decode)
            }

            #[inline]
            fn decode_into<R: Reader<'de>>(value: &mut T, reader: &mut R) -> Result<()> {
                Self::read_around::<(), F, R>(reader, |reader| A::decode_into(value, reader))
            }
        }
    };
}
pub(crate) use around;
