/// The hidden items of `Decode` and of `DecodeWith`, for values of type `$value`.
///
/// Each is a better way to do what `decode` or `decode_into` does, and falls back on them.
macro_rules! fast_paths {
    ($value:ty) => {
        #[doc(hidden)]
        const RAW: $crate::raw::Raw<$value, $crate::raw::In> = $crate::raw::Raw::NO;

        /// `decode` with its error parked. Derived types have their code here.
        #[doc(hidden)]
        #[inline(always)]
        fn decode_parked<R: Reader<'de>>(reader: &mut R) -> Result<$value, $crate::io::Failure> {
            #[cfg(feature = "alloc")]
            return Self::decode(reader);
            #[cfg(not(feature = "alloc"))]
            $crate::io::park(Self::decode(reader), &reader.state().scope)
        }

        /// Reads the field `name` of a derived type. A build for size has this once for a type.
        #[doc(hidden)]
        #[cfg_attr(for_speed, inline(always))]
        fn decode_as_field<R: Reader<'de>>(
            reader: &mut R,
            name: &'static str,
        ) -> Result<$value, $crate::io::Failure> {
            if R::IS_TRACED {
                reader.trace_enter($crate::error::Segment::Field(name));
            }
            match Self::decode_parked(reader) {
                Ok(value) => {
                    if R::IS_TRACED {
                        reader.trace_leave();
                    }
                    Ok(value)
                }
                Err(failure) => Err($crate::io::failed_in(name, failure, &reader.state().scope)),
            }
        }

        /// It may refuse a length outside the bounds before it reads any element.
        #[doc(hidden)]
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn decode_within<R: Reader<'de>>(
            reader: &mut R,
            _: $crate::limits::LenBounds,
        ) -> Result<$value> {
            Self::decode(reader)
        }

        #[doc(hidden)]
        #[inline]
        fn decode_into_within<R: Reader<'de>>(
            value: &mut $value,
            reader: &mut R,
            _: $crate::limits::LenBounds,
        ) -> Result<()> {
            Self::decode_into(value, reader)
        }

        #[doc(hidden)]
        const CONTENT: $crate::traits::Content = $crate::traits::Content::Whole;

        /// Reads no count and no padding.
        #[doc(hidden)]
        #[inline]
        fn decode_content<R: Reader<'de>>(
            reader: &mut R,
            _: $crate::traits::Extent,
            bounds: $crate::limits::LenBounds,
        ) -> Result<$value> {
            Self::decode_within(reader, bounds)
        }

        #[doc(hidden)]
        #[inline]
        fn decode_content_into<R: Reader<'de>>(
            value: &mut $value,
            reader: &mut R,
            extent: $crate::traits::Extent,
            bounds: $crate::limits::LenBounds,
        ) -> Result<()> {
            Self::decode_content(reader, extent, bounds).map(|new| *value = new)
        }

        /// It may build the value without moving it over the stack.
        #[doc(hidden)]
        #[inline]
        fn decode_in_place<'s, R: Reader<'de>>(
            slot: $crate::raw::Slot<'s, $value>,
            reader: &mut R,
        ) -> Result<$crate::raw::Filled<'s, $value>> {
            Ok(slot.write(Self::decode(reader)?))
        }
    };
}
pub(crate) use fast_paths;
