//! `extensible`, `default`, `other`, `since` and `until`: layouts that can change.

#[cfg(feature = "alloc")]
use alloc::{borrow::Cow, boxed::Box, vec::Vec};

use super::field::in_type;
use super::tag::{Tag, TagTable, Tags};
use super::tag_set::Choice;
use crate::format::wire::{byte_string_size, counted_size, read_delimited, write_delimited};
use crate::format::{Format, Xdr};
use crate::io::trace;
use crate::{Codec, DecodeOwned, Encode, Reader, Result, Size, Writer};

#[inline]
pub fn version_read<'de, R: Reader<'de>>(reader: &R) -> u32 {
    reader.state().scope.settings.version
}

#[inline]
pub fn version_written<W: Writer>(writer: &W) -> u32 {
    writer.scope().settings.version
}

/// Whether `version` has a field with this `since` and `until`.
#[inline]
pub fn is_within(version: u32, since: Option<u32>, until: Option<u32>) -> bool {
    since.is_none_or(|since| since <= version) && until.is_none_or(|until| version < until)
}

pub const fn extensible_size<F: Format>() -> Size {
    counted_size::<F>()
}

pub const fn extensible_max_size<F: Format>(fields: usize) -> usize {
    byte_string_size::<F>(fields)
}

/// Writes fields with their length in front.
#[inline]
pub fn write_extensible<F: Format, W: Writer>(
    writer: &mut W,
    write: impl FnMut(&mut W) -> Result<()>,
) -> Result<()> {
    write_delimited::<F, W>(writer, write)
}

/// Reads the fields of the type `name` that this version knows, and passes over the others.
#[inline]
pub fn read_extensible<'de, F: Format, R: Reader<'de>, T>(
    reader: &mut R,
    name: &'static str,
    read: impl FnOnce(&mut R) -> Result<T>,
) -> Result<T> {
    let result = read_delimited::<F, R, T>(reader, |reader| {
        let value = read(reader)?;
        if has_more(reader) {
            reader.with_local(skip_unknown)?;
        }
        Ok(value)
    });
    in_type(result, name)
}

#[inline]
fn left<'de, R: Reader<'de>>(reader: &R) -> usize {
    reader.state().fence.get().end() - reader.position()
}

/// Whether the version that wrote this extensible value had another field.
#[inline]
pub fn has_more<'de, R: Reader<'de>>(reader: &R) -> bool {
    left(reader) > 0
}

#[inline(never)]
fn skip_unknown<'de, R: Reader<'de>>(reader: &mut R) -> Result<()> {
    let start = reader.position();
    while has_more(reader) {
        // In pieces, so that a stream does not hold them all.
        reader.read_bytes(left(reader).min(if R::IS_STREAM { 8 << 10 } else { usize::MAX }))?;
    }
    trace!(reader, start, "unknown to this version");
    Ok(())
}

/// A field that keeps the bytes which this version does not know.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot keep unknown bytes",
    note = "use `Vec<u8>`, `Box<[u8]>`, `&[u8]` or `Cow<[u8]>`"
)]
pub trait UnknownBytes<'de>: Sized {
    fn read<R: Reader<'de>>(reader: &mut R) -> Result<Self>;
}

impl<'de: 'a, 'a> UnknownBytes<'de> for &'a [u8] {
    fn read<R: Reader<'de>>(reader: &mut R) -> Result<Self> {
        let start = reader.position();
        let bytes = reader.borrow_bytes(left(reader))?;
        trace!(reader, start, "unknown to this version");
        Ok(bytes)
    }
}

#[cfg(feature = "alloc")]
impl<'de> UnknownBytes<'de> for Vec<u8> {
    fn read<R: Reader<'de>>(reader: &mut R) -> Result<Self> {
        let (start, mut bytes) = (reader.position(), Vec::new());
        while has_more(reader) {
            let step =
                left(reader).min(if R::IS_STREAM { bytes.len().max(8 << 10) } else { usize::MAX });
            reader.charge(step)?;
            bytes.reserve_exact(step);
            bytes.extend_from_slice(reader.read_bytes(step)?);
        }
        trace!(reader, start, "unknown to this version");
        Ok(bytes)
    }
}

#[cfg(feature = "alloc")]
impl<'de> UnknownBytes<'de> for Box<[u8]> {
    fn read<R: Reader<'de>>(reader: &mut R) -> Result<Self> {
        Vec::read(reader).map(Self::from)
    }
}

#[cfg(feature = "alloc")]
impl<'de: 'a, 'a> UnknownBytes<'de> for Cow<'a, [u8]> {
    fn read<R: Reader<'de>>(reader: &mut R) -> Result<Self> {
        if R::IS_STREAM {
            Vec::read(reader).map(Cow::Owned)
        } else {
            <&[u8]>::read(reader).map(Cow::Borrowed)
        }
    }
}

#[inline]
pub fn write_unknown<W: Writer>(bytes: &(impl AsRef<[u8]> + ?Sized), writer: &mut W) -> Result<()> {
    writer.write_bytes(bytes.as_ref())
}

/// An integer that keeps an unknown tag.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot keep an unknown tag",
    note = "use one of `u8` to `u64` or `i8` to `i64`"
)]
pub trait UnknownTag: Copy + Into<i128> + TryFrom<i128> {
    const IS_SIGNED: bool;
}

macro_rules! unknown_tags {
    ($($int:ident)*) => {$(
        impl UnknownTag for $int {
            const IS_SIGNED: bool = $int::MIN != 0;
        }
    )*};
}
unknown_tags!(u8 u16 u32 u64 i8 i16 i32 i64);

impl<T: TagTable, F: Format> Tags<T, F> {
    /// An unknown tag as the integer that a catch-all keeps.
    pub fn keep<K: UnknownTag>(tag: Tag) -> Result<K> {
        let number =
            match Self::LAYOUT.is_signed || (K::IS_SIGNED && Self::SET.to_wire(-1).is_some()) {
                true => Self::LAYOUT.sign_extend(tag.value).cast_signed().into(),
                false => i128::from(tag.value),
            };
        K::try_from(number).map_err(|_| Self::unknown(tag))
    }

    /// The choice of a catch-all that has kept this tag.
    pub fn kept<K: UnknownTag>(kept: &K) -> Choice {
        Choice::Kept(Self::SET.to_wire((*kept).into()))
    }

    /// The discriminant of an XDR union's default arm, which may be of any four-byte type.
    pub fn keep_xdr<K: DecodeOwned<Xdr>>(tag: Tag) -> Result<K> {
        Codec::<Xdr>::new()
            .decode(&(tag.value as u32).to_be_bytes())
            .map_err(|_| Self::unknown(tag))
    }

    /// The choice of an XDR union's default arm that has kept this discriminant.
    pub fn kept_xdr<K: Encode<Xdr>>(kept: &K) -> Choice {
        let mut bytes = [0; 4];
        Choice::Kept(match Codec::<Xdr>::new().encode_to_slice(kept, &mut bytes) {
            Ok(4) if Self::LAYOUT.is_signed => Self::SET.to_wire(i32::from_be_bytes(bytes).into()),
            Ok(4) => Self::SET.to_wire(u32::from_be_bytes(bytes).into()),
            _ => None,
        })
    }
}
