//! What derived code calls. None of it is public API.

mod evolve;
mod field;
mod tag;
mod validate;

pub use core::marker::PhantomData;
pub use core::mem::offset_of;
pub use core::option::Option::Some;
pub use core::primitive::{i8, i16, i32, i64, i128, isize, str, u8, u16, u32, u64, u128, usize};
pub use core::result::Result::{Err, Ok};
pub use core::{
    assert,
    cmp::Ord,
    default::Default,
    hash::{BuildHasher, Hash},
    marker::Copy,
};

pub use evolve::*;
pub use field::*;
pub use tag::*;
pub use validate::validate;

pub use crate::format::scalar::FormatTag;
pub use crate::impls::sequence::read_plain;
pub use crate::raw::{Filled, In, Out, Raw, Slot};
use crate::{Result, Size, Writer};

/// The size of fields in a row.
pub const fn size_of_fields(sizes: &[Size]) -> Size {
    let (mut total, mut index) = (Size::exactly(0), 0);
    while index < sizes.len() {
        total = total.then(sizes[index]);
        index += 1;
    }
    total
}

/// Writes a plain struct with one check and one copy, unless its fields must speak for themselves.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn write_plain<T, W: Writer>(
    proof: Raw<T, Out>,
    value: &T,
    writer: &mut W,
) -> Option<Result<()>> {
    let (bytes, words) = proof.view(core::slice::from_ref(value))?;
    Some(writer.put_words(bytes, words))
}

/// Runs `read` in a stack frame of its own in an unoptimised build, so that the frame of a large
/// enum's decoder is not the sum of all its variants'.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn variant<R, T>(reader: &mut R, read: impl FnOnce(&mut R) -> Result<T>) -> Result<T> {
    read(reader)
}

/// A type that can be taken out of a packed struct.
#[diagnostic::on_unimplemented(
    message = "`{Self}` must be `Copy` to be encoded as a field of a packed struct",
    note = "a packed field may be unaligned, so it is copied out; derive `Copy` or remove `packed`"
)]
pub trait PackedField {}

#[diagnostic::do_not_recommend]
impl<T: Copy> PackedField for T {}

#[inline(always)]
pub fn unpacked<T: PackedField>(field: T) -> T {
    field
}
