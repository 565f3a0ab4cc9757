use core::num::NonZero;

use crate::{Error, ErrorKind, Result};

/// A key that can number rows: it has a first value, and each value has a next that sorts after it.
///
/// Integers start at 0 and `NonZero` at 1. `#[derive(Key)]` implements it for a struct whose one
/// field does, unless that field has `desc` or `with`.
///
/// ```
/// use codec::{Key, key::Serial};
///
/// #[derive(Key, Debug, PartialEq)]
/// struct OrderId(u8);
///
/// assert_eq!(OrderId::first_value().next_value()?, OrderId(1));
/// assert!(OrderId(255).next_value().is_err());
/// # Ok::<(), codec::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no first and next value to generate ids from",
    note = "integers, `NonZero` and varints have them, as does a derived struct with one such field that is not `desc`"
)]
pub trait Serial: Sized {
    /// The first value to hand out.
    fn first_value() -> Self;

    /// The least value above this one. Overflow is an [`ErrorKind::InvalidValue`].
    fn next_value(&self) -> Result<Self>;
}

#[cold]
#[cfg_attr(on_demand, inline)]
pub(super) fn exhausted() -> Error {
    Error::new(ErrorKind::InvalidValue, "the key has its greatest value, so there is no next one")
}

macro_rules! integers {
    ($($int:ident)*) => {$(
        impl Serial for $int {
            #[inline]
            fn first_value() -> Self {
                0
            }

            #[inline]
            fn next_value(&self) -> Result<Self> {
                self.checked_add(1).ok_or_else(exhausted)
            }
        }

        impl Serial for NonZero<$int> {
            #[inline]
            fn first_value() -> Self {
                const { Self::new(1).unwrap() }
            }

            #[inline]
            fn next_value(&self) -> Result<Self> {
                Ok(Self::new(self.get().next_value()?).unwrap_or(Self::first_value()))
            }
        }
    )*};
}

integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
