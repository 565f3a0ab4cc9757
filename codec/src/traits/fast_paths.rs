/// The hidden items of `Decode` and of `DecodeWith`, for values of type `$value`.
///
/// Each is a better way to do what `decode` or `decode_into` does, and falls back on them.
macro_rules! fast_paths {
    ($value:ty) => {
        #[doc(hidden)]
        const RAW: $crate::raw::Raw<$value, $crate::raw::In> = $crate::raw::Raw::NO;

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
