//! Other ways than the format's count to say where text or a list ends.

use core::marker::PhantomData;

use super::{DecodeWith, EncodeWith, Length, MaxSizeWith, Plain};
use crate::format::Format;
use crate::format::wire::{read_padding, write_padding};
use crate::io::bytes_left;
use crate::limits::LenBounds;
use crate::traits::{Content, End, Extent};
use crate::{Decode, Encode, Error, ErrorKind, MaxSize, Reader, Result, Size, Writer};

/// Writes the count of text or a list as an `L`, which is an integer or converts to and from
/// `usize`. It is what `len_type` stands for.
pub struct LenType<L, A = Plain>(PhantomData<(L, A)>);

/// Writes text or bytes with no count, and the byte `END` after them. It is what `terminator`
/// stands for.
pub struct Terminated<const END: u8, A = Plain>(PhantomData<A>);

/// Has a value take all that is left of the enclosing size, or else of the input. Text and lists
/// get no count. It is what `rest` stands for.
///
/// Nothing may be written after it within that size, since it would be read as a part of it.
pub struct Rest<A = Plain>(PhantomData<A>);

/// Writes the content of text or a list, its terminator if it has one, and the padding after them.
#[inline]
pub(crate) fn write_padded<A: EncodeWith<T, F>, T: ?Sized, F: Format, W: Writer>(
    value: &T,
    end: End,
    writer: &mut W,
) -> Result<()> {
    let start = writer.position();
    A::encode_content(value, end, writer)?;
    if let End::Terminator(byte) = end {
        writer.write_array([byte])?;
    }
    write_padding::<F, W>(writer.position() - start, writer)
}

/// Runs `read`, and reads the padding after what it has read.
#[inline(always)]
pub(crate) fn read_padded<'de, T, F: Format, R: Reader<'de>>(
    reader: &mut R,
    read: impl FnOnce(&mut R) -> Result<T>,
) -> Result<T> {
    let start = reader.position();
    let value = read(reader)?;
    read_padding::<F, R>(reader.position() - start, reader)?;
    Ok(value)
}

/// Reads content over `value`, and reuses its allocations if the adapter can.
#[inline(always)]
pub(crate) fn read_content_into<'de, A: DecodeWith<'de, T, F>, T, F: Format, R: Reader<'de>>(
    value: &mut T,
    reader: &mut R,
    extent: Extent,
) -> Result<()> {
    match const { A::CONTENT } {
        Content::Whole => A::decode_into(value, reader),
        _ => A::decode_content_into(value, reader, extent, LenBounds::ANY),
    }
}

impl<L, A, T, F: Format> EncodeWith<T, F> for LenType<L, A>
where
    L: Encode<F> + TryFrom<usize>,
    A: EncodeWith<T, F>,
    T: Length + ?Sized,
{
    #[inline]
    fn encode<W: Writer>(value: &T, writer: &mut W) -> Result<()> {
        const { A::CONTENT.require_count() };
        fit::<L>(value.length().unwrap_or(0), writer.position())?.encode(writer)?;
        write_padded::<A, T, F, W>(value, End::Count, writer)
    }
}

/// `len` as the type of the field or prefix at `position`.
#[inline]
pub(crate) fn fit<L: TryFrom<usize>>(len: usize, position: usize) -> Result<L> {
    let template = "a length of {} does not fit the type that holds it";
    L::try_from(len)
        .map_err(|_| Error::figures(ErrorKind::InvalidLength, template, len as u64, 0).at(position))
}

impl<L, A> LenType<L, A> {
    #[inline]
    fn read_count<'de, F: Format, R: Reader<'de>>(reader: &mut R) -> Result<Extent>
    where
        L: Decode<'de, F> + TryInto<usize>,
    {
        let start = reader.position();
        let refuse = |_| {
            Error::new(ErrorKind::InvalidLength, "the length is negative or too large").at(start)
        };
        L::decode(reader)?.try_into().map(Extent::Count).map_err(refuse)
    }
}

impl<'de, L, A, T: Length, F: Format> DecodeWith<'de, T, F> for LenType<L, A>
where
    L: Decode<'de, F> + TryInto<usize>,
    A: DecodeWith<'de, T, F>,
{
    const SIZE: Size = Size::at_least(L::SIZE.min());

    #[inline]
    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<T> {
        const { A::CONTENT.require_count() };
        let extent = Self::read_count::<F, R>(reader)?;
        read_padded::<T, F, R>(reader, |reader| A::decode_content(reader, extent, LenBounds::ANY))
    }

    #[inline]
    fn decode_into<R: Reader<'de>>(value: &mut T, reader: &mut R) -> Result<()> {
        const { A::CONTENT.require_count() };
        let extent = Self::read_count::<F, R>(reader)?;
        read_padded::<(), F, R>(reader, |reader| {
            read_content_into::<A, T, F, R>(value, reader, extent)
        })
    }
}

impl<L: MaxSize<F>, A: MaxSizeWith<T, F>, T: ?Sized, F: Format> MaxSizeWith<T, F>
    for LenType<L, A>
{
    const MAX_SIZE: usize = L::MAX_SIZE + A::MAX_CONTENT.next_multiple_of(F::ALIGN);
}

impl<const END: u8, A: EncodeWith<T, F>, T: Length + ?Sized, F: Format> EncodeWith<T, F>
    for Terminated<END, A>
{
    #[inline]
    fn encode<W: Writer>(value: &T, writer: &mut W) -> Result<()> {
        const { A::CONTENT.require_bytes() };
        write_padded::<A, T, F, W>(value, End::Terminator(END), writer)
    }
}

impl<'de, const END: u8, A: DecodeWith<'de, T, F>, T: Length, F: Format> DecodeWith<'de, T, F>
    for Terminated<END, A>
{
    const SIZE: Size = Size::at_least(F::ALIGN);

    #[inline]
    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<T> {
        const { A::CONTENT.require_bytes() };
        read_padded::<T, F, R>(reader, |reader| {
            A::decode_content(reader, Extent::Until(END), LenBounds::ANY)
        })
    }

    #[inline]
    fn decode_into<R: Reader<'de>>(value: &mut T, reader: &mut R) -> Result<()> {
        const { A::CONTENT.require_bytes() };
        read_padded::<(), F, R>(reader, |reader| {
            read_content_into::<A, T, F, R>(value, reader, Extent::Until(END))
        })
    }
}

impl<const END: u8, A: MaxSizeWith<T, F>, T: ?Sized, F: Format> MaxSizeWith<T, F>
    for Terminated<END, A>
{
    const MAX_SIZE: usize = (A::MAX_CONTENT + 1).next_multiple_of(F::ALIGN);
}

impl<A: EncodeWith<T, F>, T: ?Sized, F: Format> EncodeWith<T, F> for Rest<A> {
    #[inline]
    fn encode<W: Writer>(value: &T, writer: &mut W) -> Result<()> {
        A::encode_content(value, End::Size, writer)
    }
}

impl<A> Rest<A> {
    #[inline(always)]
    fn read<'de, T, F: Format, R: Reader<'de>>(reader: &mut R, left: usize) -> Result<T>
    where
        A: DecodeWith<'de, T, F>,
    {
        let end = reader.position() + left;
        let value = A::decode_content(reader, Extent::Size(left), LenBounds::ANY)?;
        reach(end, reader).map(|()| value)
    }
}

#[inline(always)]
fn reach<'de, R: Reader<'de>>(end: usize, reader: &R) -> Result<()> {
    match end.saturating_sub(reader.position()) {
        0 => Ok(()),
        left => Err(Error::trailing_bytes(left).at(reader.position())),
    }
}

impl<'de, A: DecodeWith<'de, T, F>, T, F: Format> DecodeWith<'de, T, F> for Rest<A> {
    #[inline]
    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<T> {
        #[cfg(feature = "alloc")]
        if const { R::IS_STREAM } && bytes_left(reader).is_none() {
            return crate::io::with_all_held(reader, |held, left| {
                Self::read::<T, F, _>(held, left)
            });
        }
        Self::read::<T, F, R>(reader, bytes_left(reader).unwrap_or(0))
    }

    #[inline]
    fn decode_into<R: Reader<'de>>(value: &mut T, reader: &mut R) -> Result<()> {
        let Some(left) = bytes_left(reader) else {
            return <Self as DecodeWith<T, F>>::decode(reader).map(|new| *value = new);
        };
        let end = reader.position() + left;
        read_content_into::<A, T, F, R>(value, reader, Extent::Size(left))?;
        reach(end, reader)
    }
}

impl<A: MaxSizeWith<T, F>, T: ?Sized, F: Format> MaxSizeWith<T, F> for Rest<A> {
    // With the count, which a type that is neither text nor a list keeps.
    const MAX_SIZE: usize = A::MAX_SIZE;
}
