//! What derived code calls. None of it is public API.

#[cfg(feature = "borsh")]
pub mod borsh;
mod evolve;
mod field;
pub mod layout;
#[cfg(feature = "schema")]
pub mod schema;
#[cfg(feature = "serde")]
pub mod serde;
mod tag;
mod tag_set;
mod validate;

pub use core::marker::PhantomData;
pub use core::mem::offset_of;
pub use core::option::Option::{None, Some};
pub use core::primitive::{bool, i128, str, u8, u32, usize};
pub use core::result::Result::{Err, Ok};
pub use core::{
    clone::Clone,
    cmp::Ord,
    convert::{Into, TryFrom},
    default::Default,
    fmt::Display,
    hash::{BuildHasher, Hash},
    marker::Copy,
};

pub use evolve::*;
pub use field::*;
pub use tag::*;
pub use tag_set::*;
pub use validate::{after_decode, validate};

pub use crate::format::scalar::FormatTag;
pub use crate::impls::sequence::read_plain;
pub use crate::io::{Failure, error_of, park, unpark};
pub use crate::raw::{Filled, In, Out, Part, Raw, Slot, Vectors};
pub use crate::{
    __fill_fields as fill_fields, __plain_record as plain_record, __unparked as unparked,
};
use crate::{Result, Size, Writer};

pub type Itself<T> = T;

/// The largest size of fields in a row.
pub const fn sum(sizes: &[usize]) -> usize {
    let (mut total, mut index) = (0, 0);
    while index < sizes.len() {
        total += sizes[index];
        index += 1;
    }
    total
}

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

/// Runs `work` in a stack frame of its own in an unoptimised build, so that the frame of a large
/// enum's decoder is not the sum of all its variants'.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn variant<Io, T, E>(io: &mut Io, work: impl FnOnce(&mut Io) -> Result<T, E>) -> Result<T, E> {
    work(io)
}

/// The fieldless variant at `index`. Behind a pointer, the `match` is turned into arithmetic before
/// it is inlined. Among other code it may become a jump, which is mispredicted.
#[inline(always)]
pub fn unit_variant<T>(index: usize, choose: fn(usize) -> T) -> T {
    choose(index)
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

/// Uses every part of a `remote` copy, so that none is reported as dead code.
pub trait UseCopy<T> {
    fn use_parts(copy: T) -> Option<()>;
}
