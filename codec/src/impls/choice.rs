//! `Option` and `Result`, and the tags of the standard library's other enums.

use core::hint::select_unpredictable;

use super::larger;
use crate::adapter::{
    DecodeWith, EncodeWith, Length, MaxSizeByLen, MaxSizeWith, Plain, decode_via, encode_via,
    unbounded_by_default,
};
use crate::error::attempt;
use crate::format::Format;
use crate::format::scalar::{FormatTag, Wire};
use crate::format::wire::read_flag;
use crate::io::trace;
use crate::limits::LenBounds;
use crate::{Decode, Encode, Error, ErrorKind, MaxSize, Reader, Result, Size, Writer, raw};

#[inline(always)]
pub(super) fn write_tag<F: Format, W: Writer>(tag: u8, writer: &mut W) -> Result<()> {
    Wire::<FormatTag, F>::write(tag.into(), writer)
}

/// Reads one of `tags` and returns its index.
#[inline]
pub(super) fn read_tag<'de, F: Format, R: Reader<'de>, const N: usize>(
    tags: [u8; N],
    names: [&str; N],
    reader: &mut R,
) -> Result<usize> {
    let start = reader.position();
    let found = Wire::<FormatTag, F>::read(reader)?;
    let index = tags
        .iter()
        .position(|&tag| found == u64::from(tag))
        .ok_or_else(|| Error::unknown_tag(found, false).at(start))?;
    trace!(reader, start, "{}", names[index]);
    Ok(index)
}

pub(super) const fn tag_size<F: Format>(tag: u8) -> usize {
    Wire::<FormatTag, F>::size_of(tag as u64)
}

/// The size of an enum whose variants differ in size.
pub(super) const fn tagged_size<F: Format>() -> Size {
    Size::at_least(tag_size::<F>(0))
}

#[inline(always)]
fn read_is_some<'de, F: Format, R: Reader<'de>>(reader: &mut R) -> Result<bool> {
    let is_some = attempt!(read_flag::<F, R>(ErrorKind::InvalidTag, reader));
    trace!(reader, reader.position() - F::ALIGN, "{}", if is_some { "Some" } else { "None" });
    Ok(is_some)
}

/// Whether an `Option` of a plain `T` is best moved whole, with no branch on its flag to mispredict.
const fn is_small<T, F: Format>() -> bool {
    cfg!(shortcuts) && size_of::<T>() <= 8 && F::ALIGN == 1
}

impl<A: EncodeWith<T, F>, T, F: Format> EncodeWith<Option<T>, F> for Option<A> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode<W: Writer>(option: &Option<T>, writer: &mut W) -> Result<()> {
        Wire::<u8, F>::write(option.is_some().into(), writer)?;
        if const { is_small::<T, F>() && A::RAW.is_verbatim() && W::MAY_SCRIBBLE }
            && let Some((word, len)) = raw::option_word(A::RAW, option)
        {
            return writer.put_prefix(word, len);
        }
        match option {
            Some(value) => A::encode(value, writer),
            None => Ok(()),
        }
    }

    #[cfg(not(shortcuts))]
    #[inline]
    fn encode_parked<W: Writer>(
        option: &Option<T>,
        writer: &mut W,
    ) -> Result<(), crate::io::Failure> {
        attempt!(Wire::<u8, F>::write_parked(option.is_some() as u64, writer));
        match option {
            Some(value) => A::encode_parked(value, writer),
            None => Ok(()),
        }
    }
}

impl<'de, A: DecodeWith<'de, T, F>, T, F: Format> DecodeWith<'de, Option<T>, F> for Option<A> {
    const SIZE: Size = Size::at_least(F::ALIGN);

    unbounded_by_default!(adapter Option<T>);

    #[cfg(not(shortcuts))]
    #[inline]
    fn decode_parked<R: Reader<'de>>(reader: &mut R) -> Result<Option<T>, crate::io::Failure> {
        Ok(match attempt!(crate::io::park(read_is_some::<F, R>(reader), &reader.state().scope)) {
            true => Some(attempt!(A::decode_parked(reader))),
            false => None,
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_within<R: Reader<'de>>(reader: &mut R, bounds: LenBounds) -> Result<Option<T>> {
        if const { is_small::<T, F>() && A::RAW.accepts_all() && !R::IS_TRACED }
            && let [flag @ (0 | 1), ref rest @ ..] = *reader.window()
            && let Some(value) = A::RAW.accept(rest, 1)
        {
            let option = select_unpredictable(flag == 1, Some(value.into_value()), None);
            reader.advance(1 + usize::from(flag) * size_of::<T>());
            return Ok(option);
        }
        if read_is_some::<F, R>(reader)? {
            A::decode_within(reader, bounds).map(Some)
        } else {
            Ok(None)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_into_within<R: Reader<'de>>(
        option: &mut Option<T>,
        reader: &mut R,
        bounds: LenBounds,
    ) -> Result<()> {
        if const { !core::mem::needs_drop::<T>() } {
            *option = Self::decode_within(reader, bounds)?;
            return Ok(());
        }
        match (read_is_some::<F, R>(reader)?, &mut *option) {
            (false, _) => *option = None,
            (true, Some(value)) => A::decode_into_within(value, reader, bounds)?,
            (true, None) => *option = Some(A::decode_within(reader, bounds)?),
        }
        Ok(())
    }
}

impl<A: MaxSizeWith<T, F>, T, F: Format> MaxSizeWith<Option<T>, F> for Option<A> {
    const MAX_SIZE: usize = F::ALIGN + A::MAX_SIZE;
}

impl<A: MaxSizeByLen<T, F>, T, F: Format> MaxSizeByLen<Option<T>, F> for Option<A> {
    const ELEMENT: Option<usize> = A::ELEMENT;
    const EXTRA: usize = F::ALIGN + A::EXTRA;
}

impl<T: Encode<F>, F: Format> Encode<F> for Option<T> {
    encode_via!(Option<Plain>);
}

impl<'de, T: Decode<'de, F>, F: Format> Decode<'de, F> for Option<T> {
    decode_via!(Option<Plain>);
}

impl<T: MaxSize<F>, F: Format> MaxSize<F> for Option<T> {
    const MAX_SIZE: usize = <Option<Plain> as MaxSizeWith<Self, F>>::MAX_SIZE;
}

impl<T, F: Format> MaxSizeByLen<Option<T>, F> for Plain
where
    Plain: MaxSizeByLen<T, F>,
{
    const ELEMENT: Option<usize> = <Option<Plain> as MaxSizeByLen<Option<T>, F>>::ELEMENT;
    const EXTRA: usize = <Option<Plain> as MaxSizeByLen<Option<T>, F>>::EXTRA;
}

impl<T: Length> Length for Option<T> {
    const IS_TEXT: bool = T::IS_TEXT;

    #[inline]
    fn length(&self) -> Option<usize> {
        self.as_ref()?.length()
    }
}

impl<A: EncodeWith<T, F>, B: EncodeWith<E, F>, T, E, F: Format> EncodeWith<Result<T, E>, F>
    for Result<A, B>
{
    #[inline]
    fn encode<W: Writer>(result: &Result<T, E>, writer: &mut W) -> Result<()> {
        write_tag::<F, W>(F::RESULT_TAGS[usize::from(result.is_err())], writer)?;
        match result {
            Ok(value) => A::encode(value, writer),
            Err(error) => B::encode(error, writer),
        }
    }
}

impl<'de, A, B, T, E, F: Format> DecodeWith<'de, Result<T, E>, F> for Result<A, B>
where
    A: DecodeWith<'de, T, F>,
    B: DecodeWith<'de, E, F>,
{
    const SIZE: Size = tagged_size::<F>();

    #[inline]
    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<Result<T, E>> {
        match read_tag::<F, R, _>(F::RESULT_TAGS, ["Ok", "Err"], reader)? {
            0 => A::decode(reader).map(Ok),
            _ => B::decode(reader).map(Err),
        }
    }
}

impl<A: MaxSizeWith<T, F>, B: MaxSizeWith<E, F>, T, E, F: Format> MaxSizeWith<Result<T, E>, F>
    for Result<A, B>
{
    const MAX_SIZE: usize = larger(
        tag_size::<F>(F::RESULT_TAGS[0]) + A::MAX_SIZE,
        tag_size::<F>(F::RESULT_TAGS[1]) + B::MAX_SIZE,
    );
}

impl<T: Encode<F>, E: Encode<F>, F: Format> Encode<F> for Result<T, E> {
    encode_via!(Result<Plain, Plain>);
}

impl<'de, T: Decode<'de, F>, E: Decode<'de, F>, F: Format> Decode<'de, F> for Result<T, E> {
    decode_via!(Result<Plain, Plain>);
}

impl<T: MaxSize<F>, E: MaxSize<F>, F: Format> MaxSize<F> for Result<T, E> {
    const MAX_SIZE: usize = <Result<Plain, Plain> as MaxSizeWith<Self, F>>::MAX_SIZE;
}
