//! Types that add nothing to the wire: empty ones, and wrappers with the bytes of their content.

use core::cell::{Cell, RefCell};
use core::cmp::Reverse;
use core::convert::Infallible;
use core::marker::PhantomData;
use core::num::{Saturating, Wrapping};

use crate::format::Format;
use crate::{Decode, Encode, Error, ErrorKind, MaxSize, Reader, Result, Size, Writer};

macro_rules! empty {
    ($type:ty $(, $T:ident)?) => {
        impl<$($T: ?Sized,)? F: Format> Encode<F> for $type {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn encode<W: Writer>(&self, _: &mut W) -> Result<()> {
                Ok(())
            }
        }

        impl<'de, $($T: ?Sized,)? F: Format> Decode<'de, F> for $type {
            const SIZE: Size = Size::exactly(0);

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn decode<R: Reader<'de>>(_: &mut R) -> Result<Self> {
                Ok(Self::default())
            }
        }

        impl<$($T: ?Sized,)? F: Format> MaxSize<F> for $type {
            const MAX_SIZE: usize = 0;
        }
    };
}
empty!(());
empty!(core::ops::RangeFull);
empty!(PhantomData<T>, T);

impl<F: Format> Encode<F> for Infallible {
    fn encode<W: Writer>(&self, _: &mut W) -> Result<()> {
        match *self {}
    }
}

impl<'de, F: Format> Decode<'de, F> for Infallible {
    fn decode<R: Reader<'de>>(_: &mut R) -> Result<Self> {
        Err(Error::new(ErrorKind::InvalidValue, "Infallible has no values"))
    }
}

impl<F: Format> MaxSize<F> for Infallible {
    const MAX_SIZE: usize = 0;
}

macro_rules! wrapper {
    ($wrapper:ty $(: [$($bound:tt)*])?, $new:expr, |$this:ident| $content:expr) => {
        impl<T: Encode<F> $(+ $($bound)*)?, F: Format> Encode<F> for $wrapper {
            #[inline]
            fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
                let $this = self;
                T::encode(&$content, writer)
            }
        }

        impl<'de, T: Decode<'de, F>, F: Format> Decode<'de, F> for $wrapper {
            const SIZE: Size = T::SIZE;

            #[inline]
            fn decode<R: Reader<'de>>(reader: &mut R) -> Result<Self> {
                T::decode(reader).map($new)
            }
        }

        impl<T: MaxSize<F>, F: Format> MaxSize<F> for $wrapper {
            const MAX_SIZE: usize = T::MAX_SIZE;
        }
    };
}

#[cold]
#[cfg_attr(on_demand, inline)]
fn unavailable(message: &'static str) -> Error {
    Error::new(ErrorKind::InvalidValue, message)
}

wrapper!(Wrapping<T>, Self, |this| this.0);
wrapper!(Saturating<T>, Self, |this| this.0);
wrapper!(Reverse<T>, Self, |this| this.0);
wrapper!(Cell<T>: [Copy], Self::new, |this| this.get());
wrapper!(RefCell<T>: [?Sized], Self::new, |this| *this
    .try_borrow()
    .map_err(|_| unavailable("the RefCell is mutably borrowed"))?);
#[cfg(feature = "std")]
wrapper!(std::sync::Mutex<T>: [?Sized], Self::new, |this| *this
    .lock()
    .map_err(|_| unavailable("the Mutex is poisoned"))?);
#[cfg(feature = "std")]
wrapper!(std::sync::RwLock<T>: [?Sized], Self::new, |this| *this
    .read()
    .map_err(|_| unavailable("the RwLock is poisoned"))?);
