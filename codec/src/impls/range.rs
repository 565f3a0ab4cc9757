//! Ranges, written as the ends that they have, and `Bound`.

use core::ops::{Bound, Range, RangeFrom, RangeInclusive, RangeTo, RangeToInclusive};

use super::choice::{read_tag, tag_size, tagged_size, write_tag};
use crate::format::Format;
use crate::{Decode, Encode, MaxSize, Reader, Result, Size, Writer};

macro_rules! range {
    ($range:ident, |$this:ident| $($end:ident = $get:expr),+ => $new:expr) => {
        impl<T: Encode<F>, F: Format> Encode<F> for $range<T> {
            #[inline]
            fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
                let $this = self;
                $(T::encode($get, writer).map_err(|error| error.in_field(concat!(".", stringify!($end))))?;)+
                Ok(())
            }
        }

        impl<'de, T: Decode<'de, F>, F: Format> Decode<'de, F> for $range<T> {
            const SIZE: Size = T::SIZE.times([$(stringify!($end)),+].len());

            #[inline]
            fn decode<R: Reader<'de>>(reader: &mut R) -> Result<Self> {
                $(let $end = reader.field(concat!(".", stringify!($end)), T::decode)?;)+
                Ok($new)
            }
        }

        impl<T: MaxSize<F>, F: Format> MaxSize<F> for $range<T> {
            const MAX_SIZE: usize = T::MAX_SIZE * [$(stringify!($end)),+].len();
        }
    };
}
range!(Range, |range| start = &range.start, end = &range.end => start..end);
range!(RangeInclusive, |range| start = range.start(), end = range.end() => start..=end);
range!(RangeFrom, |range| start = &range.start => start..);
range!(RangeTo, |range| end = &range.end => ..end);
range!(RangeToInclusive, |range| end = &range.end => ..=end);

impl<T: Encode<F>, F: Format> Encode<F> for Bound<T> {
    fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
        let (tag, value) = match self {
            Self::Unbounded => return write_tag::<F, W>(0, writer),
            Self::Included(value) => (1, value),
            Self::Excluded(value) => (2, value),
        };
        write_tag::<F, W>(tag, writer)?;
        value.encode(writer)
    }
}

impl<'de, T: Decode<'de, F>, F: Format> Decode<'de, F> for Bound<T> {
    const SIZE: Size = tagged_size::<F>();

    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<Self> {
        match read_tag::<F, R, _>([0, 1, 2], ["Unbounded", "Included", "Excluded"], reader)? {
            0 => Ok(Self::Unbounded),
            1 => T::decode(reader).map(Self::Included),
            _ => T::decode(reader).map(Self::Excluded),
        }
    }
}

impl<T: MaxSize<F>, F: Format> MaxSize<F> for Bound<T> {
    const MAX_SIZE: usize = tag_size::<F>(2) + T::MAX_SIZE;
}
