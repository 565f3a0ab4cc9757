//! What derived code calls. None of it is public API.

mod evolve;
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
pub use tag::*;
pub use validate::validate;

pub use crate::format::scalar::FormatTag;
use crate::impls::sequence::copy_plain;
pub use crate::raw::{Filled, In, Out, Raw, Slot};
use crate::{Reader, Result, Size, Writer, raw};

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
#[inline(always)]
pub fn write_plain<T, W: Writer>(
    proof: Raw<T, Out>,
    value: &T,
    writer: &mut W,
) -> Option<Result<()>> {
    let (bytes, words) = proof.view(core::slice::from_ref(value))?;
    Some(writer.put_words(bytes, words))
}

/// Reads a plain struct with one check and one copy, unless its fields must speak for themselves.
#[inline(always)]
pub fn read_plain<'de, T, R: Reader<'de>>(proof: Raw<T, In>, reader: &mut R) -> Option<T> {
    raw::new_value(|slot| copy_plain(proof, slot, reader).map_err(drop)).ok()
}

/// Reads a field over its old value.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn field_into<'de, T, R: Reader<'de>>(
    reader: &mut R,
    name: &'static str,
    value: &mut T,
    read: impl FnOnce(&mut T, &mut R) -> Result<()>,
) -> Result<()> {
    reader.field(name, |reader| read(value, reader))
}

/// Reads a field into its place.
#[inline]
pub fn field_in_place<'de, 's, T, R: Reader<'de>>(
    reader: &mut R,
    name: &'static str,
    slot: Slot<'s, T>,
    read: impl FnOnce(Slot<'s, T>, &mut R) -> Result<Filled<'s, T>>,
) -> Result<Filled<'s, T>> {
    reader.field(name, |reader| read(slot, reader))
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
