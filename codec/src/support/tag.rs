//! Enum tags. One table serves encode, decode and size.

use core::marker::PhantomData;

use super::tag_set::{Choice, TagSet, Variant};
use crate::error::attempt;
use crate::format::scalar::{Role, Scalar, Wire};
use crate::format::wire::byte_string_size;
use crate::format::{Compact, Format, IntLayout, TagSource};
use crate::io::{Failure, failed_in, park, trace};
use crate::{Error, Reader, Result, Size, Writer};

/// A type that `tag_type` can name.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a `tag_type`",
    note = "use one of `u8` to `u64` or `i8` to `i64`"
)]
pub trait TagType: Scalar {}

macro_rules! tag_types {
    ($($type:ty)*) => { $(impl TagType for $type {})* };
}
tag_types!(u8 u16 u32 u64 i8 i16 i32 i64 crate::format::scalar::FormatTag);

/// The tag table of an enum.
pub trait TagTable {
    const NAME: &'static str;
    const VARIANTS: &'static [Variant];
    /// From [`index_tags`](super::index_tags), if there are too many variants to search.
    const INDEX: &'static [[u32; 2]] = &[];
    type Type: TagType;
}

/// The table `T`, for tags of `layout` that come from `source`.
const fn set_of<T: TagTable>(layout: IntLayout, source: TagSource) -> TagSet {
    TagSet {
        name: T::NAME,
        variants: T::VARIANTS,
        index: T::INDEX,
        by_discriminant: matches!(source, TagSource::Discriminant),
        layout,
        takes_either_sign: matches!(<T::Type as Scalar>::ROLE, Role::Tag),
        first_of_run: None,
    }
}

/// The table `T` by position and by discriminant, with tags of up to 64 bits.
const fn both_sets<T: TagTable>() -> [TagSet; 2] {
    let layout = Wire::<T::Type, Compact>::LAYOUT;
    [set_of::<T>(layout, TagSource::Position), set_of::<T>(layout, TagSource::Discriminant)]
}

/// Whether no earlier variant has the tag of variant `index`, whatever the format.
pub const fn is_unique<T: TagTable>(index: usize) -> bool {
    let [one, other] = both_sets::<T>();
    one.find(one.declared(index)) == index && other.find(other.declared(index)) == index
}

/// Whether the tag of variant `index` fits the `tag_type`, or 64 bits if there is none.
pub const fn is_in_range<T: TagTable>(index: usize) -> bool {
    let [one, other] = both_sets::<T>();
    one.to_wire(one.declared(index)).is_some() && other.to_wire(other.declared(index)).is_some()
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
    pub(crate) value: u64,
    pub(crate) start: usize,
}

/// Writes an enum `T` apart from its tag.
#[diagnostic::on_unimplemented(
    message = "`{T}` has no tag that another field could hold",
    note = "it must be an enum that derives `Encode`, with no attribute that wraps or converts the whole type"
)]
pub trait EncodeVariant<T, F> {
    const TAGS: TagSet;
    const HAS_FIELDS: bool = false;

    fn choice(value: &T) -> Choice;

    #[inline]
    fn encode_fields<W: Writer>(_: &T, _: &mut W) -> Result<(), Failure> {
        Ok(())
    }
}

/// Reads an enum `T` whose tag is known.
#[diagnostic::on_unimplemented(
    message = "`{T}` has no tag that another field could hold",
    note = "it must be an enum that derives `Decode`, with no attribute that wraps, converts or validates the whole type"
)]
pub trait DecodeVariant<'de, T, F> {
    const TAGS: TagSet;
    const HAS_FIELDS: bool = false;

    fn decode_fields<R: Reader<'de>>(tag: Tag, reader: &mut R) -> Result<T, Failure>;
}

/// The table `T` in format `F`.
pub struct Tags<T, F>(PhantomData<(T, F)>);

impl<T: TagTable, F: Format> Tags<T, F> {
    pub(super) const LAYOUT: IntLayout = Wire::<T::Type, F>::LAYOUT;
    const UNCHECKED: TagSet = set_of::<T>(Self::LAYOUT, F::TAG_SOURCE);

    /// The tags. Using this refuses those that `F` cannot hold.
    pub const SET: TagSet = {
        let (set, mut is_run, mut index) = (&Self::UNCHECKED, !T::VARIANTS.is_empty(), 0);
        while index < T::VARIANTS.len() {
            let value = set.to_wire(set.declared(index)).expect(TOO_WIDE);
            let wraps = set.declared(index) < 0 && set.find(value as i128) < T::VARIANTS.len();
            (if wraps { None } else { Some(()) }).expect(WRAPS_ONTO_ANOTHER);
            is_run &= value == set.value(0).wrapping_add(index as u64);
            index += 1;
        }
        TagSet { first_of_run: if is_run { Some(set.value(0)) } else { None }, ..*set }
    };

    /// The size of the tag alone.
    pub const SIZE: Size = {
        let (mut min, mut max, mut index) = (usize::MAX, 0, 0);
        while index < T::VARIANTS.len() {
            let size = Wire::<T::Type, F>::size_of(Self::UNCHECKED.value(index));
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
                true => Wire::<T::Type, F>::size_of(Self::UNCHECKED.value(index)),
                false => Wire::<T::Type, F>::MAX_SIZE,
            };
            let body =
                if is_extensible { byte_string_size::<F>(fields[index]) } else { fields[index] };
            max = crate::impls::larger(max, tag + body);
            index += 1;
        }
        max
    }

    /// Writes the tag of the chosen variant.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn write<W: Writer>(choice: Choice, writer: &mut W) -> Result<(), Failure> {
        let value = match (choice, const { Self::SET.first_of_run }) {
            (Choice::Listed(index), Some(first)) => first.wrapping_add(index as u64),
            (choice, _) => park(const { &Self::SET }.value_of(choice), writer.scope())?,
        };
        write_tag::<T::Type, F, W>(value, writer, T::NAME)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read<'de, R: Reader<'de>>(reader: &mut R) -> Result<Tag, Failure> {
        let start = reader.position();
        let value = attempt!(read_tag::<T::Type, F, R>(reader, T::NAME));
        let index = match const { Self::SET.first_of_run } {
            Some(first) => crate::limits::saturate(value.wrapping_sub(first)),
            None => const { &Self::SET }.index_of(value),
        };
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
        let is_signed = const { Self::SET.is_signed() };
        let value = if is_signed { Self::LAYOUT.sign_extend(tag.value) } else { tag.value };
        unknown_tag(T::NAME, value, is_signed, tag.start)
    }
}

/// Writes a tag of the enum `name`. All enums with that type of tag share this.
#[cfg_attr(for_speed, inline(always))]
fn write_tag<S: Scalar, F: Format, W: Writer>(
    value: u64,
    writer: &mut W,
    name: &'static str,
) -> Result<(), Failure> {
    match Wire::<S, F>::write_parked(value, writer) {
        Ok(()) => Ok(()),
        Err(failure) => Err(failed_in(name, failure, writer.scope())),
    }
}

#[cfg_attr(for_speed, inline(always))]
fn read_tag<'de, S: Scalar, F: Format, R: Reader<'de>>(
    reader: &mut R,
    name: &'static str,
) -> Result<u64, Failure> {
    match Wire::<S, F>::read_parked(reader) {
        Ok(value) => Ok(value),
        Err(failure) => Err(failed_in(name, failure, &reader.state().scope)),
    }
}

#[cold]
#[inline(never)]
fn unknown_tag(name: &'static str, value: u64, is_signed: bool, start: usize) -> Error {
    Error::unknown_tag(value, is_signed).at(start).in_field(name)
}
