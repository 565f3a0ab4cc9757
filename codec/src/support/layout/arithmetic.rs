//! The arithmetic in `count = ...` and its kin, whose operands come straight from the input.
//!
//! The derive turns each operator into a call that gives `None` where Rust's would panic or wrap.

use crate::{Error, ErrorKind, Result};

/// An integer, or a reference to one.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a count, a size or a tag",
    note = "the expression must give an integer, or a reference to one"
)]
pub trait Number {
    /// The number, or the nearest one.
    fn widen(&self) -> i128;
}

impl<N: Number> Number for &N {
    #[inline]
    fn widen(&self) -> i128 {
        N::widen(self)
    }
}

/// A `V`, or a reference to one.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot take part in this arithmetic",
    note = "both sides must be numbers of one type; move any other arithmetic into a function"
)]
pub trait Operand<V> {
    fn get(self) -> V;
}

pub trait Checked: Sized {
    fn add(self, other: Self) -> Option<Self>;
    fn sub(self, other: Self) -> Option<Self>;
    fn mul(self, other: Self) -> Option<Self>;
    fn div(self, other: Self) -> Option<Self>;
    fn rem(self, other: Self) -> Option<Self>;
}

pub trait Integer: Sized {
    fn shl(self, by: u32) -> Option<Self>;
    fn shr(self, by: u32) -> Option<Self>;
}

macro_rules! operands {
    ($($type:ty)*) => {$(
        impl Operand<$type> for $type {
            #[inline]
            fn get(self) -> $type {
                self
            }
        }

        impl Operand<$type> for &$type {
            #[inline]
            fn get(self) -> $type {
                *self
            }
        }
    )*};
}

macro_rules! forward {
    ($operand:ty, $($name:ident $body:expr),*) => {$(
        #[inline]
        fn $name(self, other: $operand) -> Option<Self> {
            $body(self, other)
        }
    )*};
}

macro_rules! integers {
    ($($int:ty)*) => {$(
        operands!($int);

        impl Number for $int {
            #[inline]
            fn widen(&self) -> i128 {
                i128::try_from(*self).unwrap_or(i128::MAX)
            }
        }

        impl Checked for $int {
            forward!(Self, add Self::checked_add, sub Self::checked_sub, mul Self::checked_mul, div Self::checked_div, rem Self::checked_rem);
        }

        impl Integer for $int {
            forward!(u32, shl Self::checked_shl, shr Self::checked_shr);
        }
    )*};
}
integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

macro_rules! floats {
    ($($float:ty)*) => {$(
        operands!($float);

        impl Checked for $float {
            forward!(Self, add |a, b| Some(a + b), sub |a, b| Some(a - b), mul |a, b| Some(a * b), div |a, b| Some(a / b), rem |a, b| Some(a % b));
        }
    )*};
}
floats!(f32 f64);

macro_rules! operators {
    ($($name:ident)*; $($shift:ident)*) => {
        $(#[inline(always)]
        pub fn $name<V: Checked>(left: impl Operand<V>, right: impl Operand<V>) -> Option<V> {
            left.get().$name(right.get())
        })*

        $(#[inline(always)]
        pub fn $shift<V: Integer>(left: impl Operand<V>, by: impl Number) -> Option<V> {
            left.get().$shift(by.widen().try_into().ok()?)
        })*
    };
}
operators!(add sub mul div rem; shl shr);

#[inline]
pub fn neg<V: Checked + Default>(value: impl Operand<V>) -> Option<V> {
    V::default().sub(value.get())
}

#[cold]
#[inline(never)]
fn overflow(attribute: &'static str, position: usize) -> Error {
    let kind = if matches!(attribute, "count" | "size") {
        ErrorKind::InvalidLength
    } else {
        ErrorKind::InvalidValue
    };
    Error::formatted(kind, format_args!("the arithmetic in `{attribute}` overflows")).at(position)
}

/// The value of `tag_from`, for the field at `position`.
#[inline(always)]
pub fn tag(value: Option<impl Number>, attribute: &'static str, position: usize) -> Result<i128> {
    value.map(|number| number.widen()).ok_or_else(|| overflow(attribute, position))
}

/// The value of `when` or `assert`.
#[inline(always)]
pub fn condition(
    value: Option<impl core::borrow::Borrow<bool>>,
    attribute: &'static str,
    position: usize,
) -> Result<bool> {
    value.map(|flag| *flag.borrow()).ok_or_else(|| overflow(attribute, position))
}

/// Fails unless the `assert` of the field at `start` holds.
#[inline(always)]
pub fn assert(holds: bool, start: usize) -> Result<()> {
    if holds {
        Ok(())
    } else {
        Err(Error::new(ErrorKind::Validation, "its `assert` does not hold").at(start))
    }
}

/// The value of the `attribute`, which is `count` or `size`.
#[inline(always)]
pub fn length(
    value: Option<impl Number>,
    attribute: &'static str,
    position: usize,
) -> Result<usize> {
    match value.map(|number| number.widen()) {
        Some(number @ 0..) => Ok(number.try_into().unwrap_or(usize::MAX)),
        Some(number) => Err(negative(number, attribute, position)),
        None => Err(overflow(attribute, position)),
    }
}

#[cold]
#[inline(never)]
fn negative(number: i128, attribute: &'static str, position: usize) -> Error {
    Error::formatted(ErrorKind::InvalidLength, format_args!("the {attribute} is {number}"))
        .at(position)
}
