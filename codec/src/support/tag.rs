//! Enum tags. One table serves encode, decode and size.

use core::marker::PhantomData;

use crate::format::scalar::{Role, Scalar, Wire};
use crate::format::wire::byte_string_size;
use crate::format::{Format, IntLayout, TagSource};
use crate::io::trace;
use crate::{Error, ErrorKind, Reader, Result, Size, Writer};

/// A variant that has a tag: its name, then its tag in formats that go by position and in those
/// that go by discriminant.
pub struct Variant(pub &'static str, pub i128, pub i128);

/// A type that `tag_type` can name.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a `tag_type`",
    note = "use one of `u8` to `u64` or `i8` to `i64`"
)]
pub trait TagType: Scalar {}

macro_rules! tag_types {
    ($($type:ty)*) => { $(impl TagType for $type {})* };
}
tag_types!(u8 u16 u32 u64 i8 i16 i32 i64 super::FormatTag);

/// The tag table of an enum.
pub trait TagTable {
    const NAME: &'static str;
    const VARIANTS: &'static [Variant];
    type Type: TagType;
}

/// Whether no earlier variant has the tag of variant `index`, whatever the format.
pub const fn is_unique<T: TagTable>(index: usize) -> bool {
    let (Variant(_, position, discriminant), mut earlier) = (&T::VARIANTS[index], 0);
    while earlier < index {
        if T::VARIANTS[earlier].1 == *position || T::VARIANTS[earlier].2 == *discriminant {
            return false;
        }
        earlier += 1;
    }
    true
}

/// Whether the tag of variant `index` fits the `tag_type`, or 64 bits if there is none.
pub const fn is_in_range<T: TagTable>(index: usize) -> bool {
    let layout = Wire::<T::Type, crate::format::Compact>::LAYOUT;
    fits::<T>(T::VARIANTS[index].1, layout) && fits::<T>(T::VARIANTS[index].2, layout)
}

/// A format's own tag has no sign: it holds a negative number in two's complement.
const fn fits<T: TagTable>(tag: i128, layout: IntLayout) -> bool {
    let half = 1 << (layout.bits - 1);
    match <T::Type as Scalar>::ROLE {
        Role::Tag => -half <= tag && tag < 2 * half,
        _ if layout.is_signed => -half <= tag && tag < half,
        _ => 0 <= tag && tag < 2 * half,
    }
}

// These go through `expect`, whose compile error does not quote the standard library's source.
const TOO_WIDE: &str =
    "a tag of this enum does not fit this format's tag; widen it with `#[codec(tag_type = ...)]`";
const WRAPS_ONTO_ANOTHER: &str = "a negative tag of this enum has the bytes of another in this \
    format; widen them with `#[codec(tag_type = ...)]`";

/// A tag that has been read.
pub struct Tag {
    /// The variant's place in the table, or a number past its end.
    pub index: usize,
    pub(super) value: u64,
    pub(super) start: usize,
}

/// The table `T` in format `F`.
pub struct Tags<T, F>(PhantomData<(T, F)>);

impl<T: TagTable, F: Format> Tags<T, F> {
    pub(super) const LAYOUT: IntLayout = Wire::<T::Type, F>::LAYOUT;

    #[inline(always)]
    const fn declared(index: usize) -> i128 {
        match F::TAG_SOURCE {
            TagSource::Position => T::VARIANTS[index].1,
            TagSource::Discriminant => T::VARIANTS[index].2,
        }
    }

    /// The value that stands for `tag` on the wire, if there is one.
    pub(super) const fn to_wire(tag: i128) -> Option<u64> {
        if fits::<T>(tag, Self::LAYOUT) { Some(Self::truncate(tag)) } else { None }
    }

    #[inline(always)]
    const fn truncate(tag: i128) -> u64 {
        if Self::LAYOUT.is_signed { tag as u64 } else { tag as u64 & Self::LAYOUT.mask() }
    }

    #[inline(always)]
    const fn value(index: usize) -> u64 {
        Self::truncate(Self::declared(index))
    }

    /// The first tag, if the others count up from it. It also refuses tags that `F` cannot hold.
    const FIRST_OF_RUN: Option<u64> = {
        let (mut is_run, mut index) = (!T::VARIANTS.is_empty(), 0);
        while index < T::VARIANTS.len() {
            let value = Self::to_wire(Self::declared(index)).expect(TOO_WIDE);
            let mut other = 0;
            while Self::declared(index) < 0 && other < T::VARIANTS.len() {
                let is_distinct = Self::declared(other) < 0 || Self::value(other) != value;
                (if is_distinct { Some(()) } else { None }).expect(WRAPS_ONTO_ANOTHER);
                other += 1;
            }
            is_run &= value == Self::value(0).wrapping_add(index as u64);
            index += 1;
        }
        if is_run { Some(Self::value(0)) } else { None }
    };

    /// The size of the tag alone.
    pub const SIZE: Size = {
        let (mut min, mut max, mut index) = (usize::MAX, 0, 0);
        while index < T::VARIANTS.len() {
            let size = Wire::<T::Type, F>::size_of(Self::value(index));
            (min, max) = (if size < min { size } else { min }, if size > max { size } else { max });
            index += 1;
        }
        if min == max { Size::exactly(min) } else { Self::OPEN_SIZE }
    };

    /// The size of a tag that may be unknown or have fields after it.
    pub const OPEN_SIZE: Size = Size::at_least(Wire::<T::Type, F>::SIZE.min());

    /// The largest encoding, given the largest size of each variant's fields.
    ///
    /// One more size than the table has variants is that of a catch-all, whose tag can be any.
    pub const fn max_size(is_extensible: bool, fields: &[usize]) -> usize {
        let (mut max, mut index) = (0, 0);
        while index < fields.len() {
            let tag = match index < T::VARIANTS.len() {
                true => Wire::<T::Type, F>::size_of(Self::value(index)),
                false => Wire::<T::Type, F>::MAX_SIZE,
            };
            let body =
                if is_extensible { byte_string_size::<F>(fields[index]) } else { fields[index] };
            max = crate::impls::larger(max, tag + body);
            index += 1;
        }
        max
    }

    /// Writes the tag of the variant at `index` in the table.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn write<W: Writer>(index: usize, writer: &mut W) -> Result<()> {
        let value = match Self::FIRST_OF_RUN {
            Some(first) => first.wrapping_add(index as u64),
            None => Self::value(index),
        };
        Wire::<T::Type, F>::write(value, writer).map_err(|error| error.in_field(T::NAME))
    }

    #[inline(always)]
    pub(super) fn index_of(value: u64) -> usize {
        match Self::FIRST_OF_RUN {
            Some(first) => crate::limits::saturate(value.wrapping_sub(first)),
            None => {
                let mut index = 0;
                while index < T::VARIANTS.len() && Self::value(index) != value {
                    index += 1;
                }
                index
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read<'de, R: Reader<'de>>(reader: &mut R) -> Result<Tag> {
        let start = reader.position();
        let value = match Wire::<T::Type, F>::read(reader) {
            Ok(value) => value,
            Err(error) => return Err(error.in_field(T::NAME)),
        };
        let index = Self::index_of(value);
        trace!(
            reader,
            start,
            "{}::{}",
            T::NAME,
            T::VARIANTS.get(index).map_or("?", |variant| variant.0)
        );
        Ok(Tag { index, value, start })
    }

    /// The error for a tag that names no variant.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn unknown(tag: Tag) -> Error {
        unknown_tag(T::NAME, T::VARIANTS, Self::LAYOUT, tag.value, tag.start)
    }
}

#[cold]
#[inline(never)]
fn unknown_tag(
    name: &'static str,
    variants: &[Variant],
    layout: IntLayout,
    value: u64,
    start: usize,
) -> Error {
    let is_signed = layout.is_signed || variants.iter().any(|variant| variant.2 < 0);
    let value = if is_signed { layout.sign_extend(value) } else { value };
    Error::unknown_tag(value, is_signed).at(start).in_field(name)
}

/// The error for encoding the variant `name`, which is skipped.
#[cold]
pub fn skipped_variant(name: &'static str) -> Error {
    Error::new(ErrorKind::InvalidValue, "a variant with `skip` cannot be encoded").in_field(name)
}
