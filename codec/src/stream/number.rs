/// An integer of fixed width, or a float. The trait is sealed.
pub trait Number: sealed::Number {}

impl<T: sealed::Number> Number for T {}

mod sealed {
    pub trait Number: Copy {
        type Bytes: Copy + Default + AsRef<[u8]> + AsMut<[u8]> + core::fmt::Debug;

        fn from_bytes(bytes: Self::Bytes, is_big_endian: bool) -> Self;

        fn to_bytes(self, is_big_endian: bool) -> Self::Bytes;
    }
}

macro_rules! numbers {
    ($($number:ident)*) => {$(
        impl sealed::Number for $number {
            type Bytes = [u8; size_of::<$number>()];

            #[inline]
            fn from_bytes(bytes: Self::Bytes, is_big_endian: bool) -> Self {
                if is_big_endian { Self::from_be_bytes(bytes) } else { Self::from_le_bytes(bytes) }
            }

            #[inline]
            fn to_bytes(self, is_big_endian: bool) -> Self::Bytes {
                if is_big_endian { self.to_be_bytes() } else { self.to_le_bytes() }
            }
        }
    )*};
}
numbers!(u8 u16 u32 u64 u128 i8 i16 i32 i64 i128 f32 f64);
