//! Values that can be added to.

use std::sync::Arc;

use crate::registry::Adder;
use crate::{Error, ErrorKind, ValueFormat};

/// A value that [`Table::increment`](crate::Table::increment) can add to: any integer. The trait is
/// sealed.
pub trait Counter: sealed::Sum {}

mod sealed {
    pub trait Sum: Copy + std::fmt::Display + std::str::FromStr {
        fn plus(self, other: Self) -> Option<Self>;
    }
}

macro_rules! counters {
    ($($int:ident)*) => {$(
        impl Counter for $int {}

        impl sealed::Sum for $int {
            fn plus(self, other: Self) -> Option<Self> {
                self.checked_add(other)
            }
        }
    )*};
}

counters!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

pub(crate) fn adder<V: Counter + 'static>(format: Arc<dyn ValueFormat<V>>) -> Adder {
    Arc::new(move |old, amount| {
        let mut sum = format.decode(amount).map_err(Error::bad_value)?;
        if let Some(old) = old {
            let old = format.decode(old).map_err(|cause| Error::damaged("value", cause))?;
            let overflow =
                || Error::new(ErrorKind::Invalid, format_args!("{old} + {sum} overflows"));
            sum = old.plus(sum).ok_or_else(overflow)?;
        }
        let mut value = Vec::new();
        format.append(&sum, &mut value).map_err(Error::bad_value)?;
        Ok((value, sum.to_string()))
    })
}
