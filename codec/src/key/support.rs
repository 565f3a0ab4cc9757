//! What derived keys call. None of it is public API.

#[cfg(feature = "alloc")]
use alloc::borrow::{Cow, ToOwned};
use core::borrow::Borrow;
use core::marker::PhantomData;

#[cfg(feature = "alloc")]
use super::adapter::DecodeKeyWith;
use super::adapter::KeyWith;
pub use super::adapter::traits::LookupWith;
use super::varint::signed_len;
use super::{Decoder, Describer, KeyCodec, KeyWriter, Signed};
use crate::{Error, ErrorKind, Key, Result};

pub use core::{marker::Sized, option::Option, primitive::bool};

/// A struct whose field number `INDEX` can be given as a `Q`.
#[diagnostic::on_unimplemented(
    message = "`{Q}` cannot stand for field {INDEX} of the key `{Self}`",
    note = "a prefix is a tuple of the leading fields of a struct or tuple key, in their order, such as `&(tenant,)`"
)]
pub trait Field<const INDEX: usize, Q: ?Sized> {
    const IS_DESCENDING: bool;

    fn encode_field<W: KeyWriter>(value: &Q, writer: &mut W) -> Result<()>;
}

/// Looks up a field that has a user's adapter, which knows only the field's own type.
pub struct Exactly<A>(PhantomData<A>);

impl<A: KeyWith<T>, T, Q: Borrow<T> + ?Sized> LookupWith<T, Q> for Exactly<A> {
    #[inline]
    fn encode_lookup<W: KeyWriter>(lookup: &Q, writer: &mut W) -> Result<()> {
        A::encode(lookup.borrow(), writer)
    }
}

/// Decodes a `Cow<'static, _>`, which cannot borrow from the input.
#[cfg(feature = "alloc")]
pub struct Owned<A>(PhantomData<A>);

#[cfg(feature = "alloc")]
impl<A: KeyWith<B>, B: ToOwned + ?Sized> KeyWith<Cow<'_, B>> for Owned<A> {
    #[inline]
    fn encode<W: KeyWriter>(value: &Cow<'_, B>, writer: &mut W) -> Result<()> {
        A::encode(value, writer)
    }

    fn describe(describer: &mut Describer<'_>) {
        A::describe(describer);
    }
}

#[cfg(feature = "alloc")]
impl<'de, 'a, A, B> DecodeKeyWith<'de, Cow<'a, B>> for Owned<A>
where
    A: KeyWith<B> + DecodeKeyWith<'de, B::Owned>,
    B: ToOwned + ?Sized,
{
    #[inline]
    fn decode(decoder: &mut Decoder<'de>) -> Result<Cow<'a, B>> {
        A::decode(decoder).map(Cow::Owned)
    }
}

/// Names the field in which `result` failed.
#[inline(always)]
pub fn in_field<T>(name: &'static str, result: Result<T>) -> Result<T> {
    result.map_err(|error| error.in_field(name))
}

/// The length of keys in a row.
pub const fn len_of_all(lens: &[Option<usize>]) -> Option<usize> {
    let (mut total, mut index) = (0, 0);
    while index < lens.len() {
        let Some(len) = lens[index] else { return None };
        total += len;
        index += 1;
    }
    Some(total)
}

/// The length of whichever of these keys is written.
pub const fn len_of_any(lens: &[Option<usize>]) -> Option<usize> {
    let [Some(first), ..] = *lens else { return None };
    let mut index = 1;
    while index < lens.len() {
        if !matches!(lens[index], Some(len) if len == first) {
            return None;
        }
        index += 1;
    }
    Some(first)
}

pub const fn family(bits: i128, prefix: i128) -> KeyCodec {
    assert!(0 <= bits && bits <= 16, "`prefix_bits` must be from 0 to 16");
    KeyCodec::checked(bits, prefix)
        .expect("`prefix` does not fit in `prefix_bits`, which is 8 unless it is given")
}

#[inline(always)]
pub fn write_in_family<W: KeyWriter>(
    family: KeyCodec,
    writer: &mut W,
    write: impl FnOnce(&mut W) -> Result<()>,
) -> Result<()> {
    family.write_key(writer, write)
}

#[inline(always)]
pub fn read_in_family<'de, T>(
    family: KeyCodec,
    decoder: &mut Decoder<'de>,
    read: impl FnOnce(&mut Decoder<'de>) -> Result<T>,
) -> Result<T> {
    family.read_key(decoder, read)
}

pub fn describe<K: Key + ?Sized>(describer: &mut Describer<'_>, describe: fn(&mut Describer<'_>)) {
    if let Some(family) = K::FAMILY {
        describer.write(format_args!("family({} in {} bits) ", family.prefix(), family.bits()));
    }
    describer.derived(core::any::type_name::<K>(), describe);
}

/// The discriminants whose tag is one byte, as for an `i8`. The two bytes that are left over say
/// that a lesser or a greater one follows as a [`Signed`].
const SHORT_TAGS: core::ops::RangeInclusive<i128> = -127..=126;

/// Checks a discriminant. One of a `u128` that looks negative has wrapped.
pub const fn tag(discriminant: i128, is_unsigned: bool) -> i128 {
    assert!(
        signed_len(discriminant).is_some() && !(is_unsigned && discriminant < 0),
        "the discriminant of a key must be from -2^123 to 2^123 - 1"
    );
    discriminant
}

pub const fn tag_len(tag: i128) -> Option<usize> {
    if *SHORT_TAGS.start() <= tag && tag <= *SHORT_TAGS.end() {
        return Some(1);
    }
    len_of_all(&[Some(1), signed_len(tag)])
}

#[inline(always)]
pub fn write_tag<W: KeyWriter>(tag: i128, writer: &mut W) -> Result<()> {
    if SHORT_TAGS.contains(&tag) {
        return (tag as i8).encode_key(writer);
    }
    (if tag < 0 { i8::MIN } else { i8::MAX }, Signed(tag)).encode_key(writer)
}

#[inline(always)]
pub fn read_tag(decoder: &mut Decoder<'_>) -> Result<i128> {
    let (start, first) = (decoder.position(), decoder.read::<i8>()?);
    if SHORT_TAGS.contains(&first.into()) {
        return Ok(first.into());
    }
    read_long_tag(first, decoder).map_err(|error| error.at(start))
}

#[inline(never)]
fn read_long_tag(first: i8, decoder: &mut Decoder<'_>) -> Result<i128> {
    let Signed(tag) = decoder.read()?;
    if SHORT_TAGS.contains(&tag) || (tag < 0) != (first < 0) {
        return Err(Error::new(ErrorKind::NonCanonical, "the tag has another encoding"));
    }
    Ok(tag)
}

#[cold]
#[cfg_attr(on_demand, inline)]
pub fn unknown_tag(tag: i128, name: &'static str, offset: usize) -> Error {
    let error = match i64::try_from(tag) {
        Ok(tag) => Error::unknown_tag(tag.cast_unsigned(), true),
        Err(_) => {
            Error::formatted(ErrorKind::InvalidTag, format_args!("no variant has the tag {tag}"))
        }
    };
    error.at(offset).in_field(name)
}
