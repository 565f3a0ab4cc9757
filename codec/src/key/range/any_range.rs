use core::ops::{
    Bound, Range, RangeBounds, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive,
};

use crate::Result;
use crate::key::{KeyWriter, Lookup};

/// One of Rust's ranges, or a pair of [`Bound`]s. The trait is sealed.
///
/// Unlike [`RangeBounds`] it says what it is a range of, so that need not be spelled out. Any other
/// `RangeBounds` can be given as `(range.start_bound(), range.end_bound())`.
pub trait AnyRange: RangeBounds<<Self as AnyRange>::Item> + Sealed {
    /// The type of its bounds.
    type Item;
}

pub trait Sealed {}

macro_rules! ranges {
    ($($range:ty),*) => {$(
        impl<T> Sealed for $range {}

        impl<T> AnyRange for $range {
            type Item = T;
        }
    )*};
}

ranges!(Range<T>, RangeInclusive<T>, RangeFrom<T>, RangeTo<T>, RangeToInclusive<T>);
ranges!((Bound<T>, Bound<T>));

impl Sealed for RangeFull {}

impl AnyRange for RangeFull {
    type Item = NoBound;
}

/// The bounds that `..` does not have.
pub enum NoBound {}

impl<K: ?Sized> Lookup<K> for NoBound {
    fn encode_lookup<W: KeyWriter>(&self, _: &mut W) -> Result<()> {
        match *self {}
    }
}

impl AsRef<[u8]> for NoBound {
    fn as_ref(&self) -> &[u8] {
        match *self {}
    }
}
