use core::marker::PhantomData;

use super::limit::{known, required};
use super::{Const, Constant, DecodeWith, EncodeWith, Limit, MaxSizeWith, Plain, Unlimited};
use crate::format::{Compact, Format};
use crate::limits::{LenBounds, Unit};
use crate::traits::{Content, End, Extent};
use crate::{Reader, Result, Size, Writer};

/// Allows lengths from `Min` to `Max`, on encode and on decode, and leaves the bytes to `A`.
pub struct Len<Min, Max, A = Plain>(PhantomData<(Min, Max, A)>);

/// Allows at most `N` elements, or bytes of text.
pub type MaxLen<const N: usize, A = Plain> = Len<Const<0>, Const<N>, A>;

/// Allows no fewer than `N` elements, or bytes of text.
pub type MinLen<const N: usize, A = Plain> = Len<Const<N>, Unlimited, A>;

/// A type that `max_len` and `min_len` apply to.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no length for `max_len` or `min_len` to bound",
    note = "they apply to text and collections; `max_bytes` bounds the encoded size of any type"
)]
pub trait Length {
    /// Whether the length counts bytes of text rather than elements.
    const IS_TEXT: bool = false;

    /// The length, or `None` for an absent value, which every bound allows.
    fn length(&self) -> Option<usize>;
}

/// An adapter whose encodings of a `T` have a largest size once the length is bounded.
#[diagnostic::on_unimplemented(
    message = "`max_len` does not give `{T}` a maximum size",
    note = "its elements need one too: `#[codec(with = Vec<MaxLen<16>>)]` bounds each, and `#[codec(max_bytes = ...)]` the whole"
)]
pub trait MaxSizeByLen<T: ?Sized, F: Format = Compact> {
    /// The most bytes of one element, or `None` for packed bytes, which padding follows.
    const ELEMENT: Option<usize>;

    /// The most bytes besides the count and the elements.
    const EXTRA: usize = 0;
}

#[inline(always)]
fn check<T: Length + ?Sized>(value: &T, bounds: LenBounds, offset: usize) -> Result<()> {
    let unit = if T::IS_TEXT { Unit::Bytes } else { Unit::Elements };
    value.length().map_or(Ok(()), |len| bounds.check(len, unit, offset))
}

#[inline(always)]
fn bounds<'de, Min: Limit, Max: Limit, R: Reader<'de>>(reader: &R) -> Result<LenBounds> {
    let (scope, offset) = (&reader.state().scope, reader.position());
    Ok(LenBounds { min: required::<Min>(scope, offset)?, max: required::<Max>(scope, offset)? })
}

#[inline(always)]
fn check_before_writing<Min: Limit, Max: Limit, T: Length + ?Sized>(
    value: &T,
    writer: &impl Writer,
) -> Result<()> {
    let min = known::<Min>(writer.scope()).unwrap_or(0);
    let max = known::<Max>(writer.scope()).unwrap_or(usize::MAX);
    check(value, LenBounds { min, max }, writer.position())
}

impl<Min: Limit, Max: Limit, A, T, F> EncodeWith<T, F> for Len<Min, Max, A>
where
    A: EncodeWith<T, F>,
    T: Length + ?Sized,
    F: Format,
{
    const CONTENT: Content = A::CONTENT;

    #[inline]
    fn encode<W: Writer>(value: &T, writer: &mut W) -> Result<()> {
        check_before_writing::<Min, Max, T>(value, writer)?;
        A::encode(value, writer)
    }

    #[inline]
    fn encode_content<W: Writer>(value: &T, end: End, writer: &mut W) -> Result<()> {
        check_before_writing::<Min, Max, T>(value, writer)?;
        A::encode_content(value, end, writer)
    }
}

// Built-in types refuse a length as soon as they read it. The check afterwards serves the rest.
impl<'de, Min: Limit, Max: Limit, A, T, F> DecodeWith<'de, T, F> for Len<Min, Max, A>
where
    A: DecodeWith<'de, T, F>,
    T: Length,
    F: Format,
{
    const SIZE: Size = A::SIZE;

    super::unbounded_by_default!(adapter T);

    #[inline]
    fn decode_within<R: Reader<'de>>(reader: &mut R, outer: LenBounds) -> Result<T> {
        let (start, bounds) = (reader.position(), bounds::<Min, Max, R>(reader)?.and(outer));
        let value = A::decode_within(reader, bounds)?;
        check(&value, bounds, start)?;
        Ok(value)
    }

    #[inline]
    fn decode_into_within<R: Reader<'de>>(
        value: &mut T,
        reader: &mut R,
        outer: LenBounds,
    ) -> Result<()> {
        let (start, bounds) = (reader.position(), bounds::<Min, Max, R>(reader)?.and(outer));
        A::decode_into_within(value, reader, bounds)?;
        check(value, bounds, start)
    }

    super::decode_content_afresh!(T, A::CONTENT, |reader, extent, outer| {
        let (start, bounds) = (reader.position(), bounds::<Min, Max, R>(reader)?.and(outer));
        let value = A::decode_content(reader, extent, bounds)?;
        check(&value, bounds, start).map(|()| value)
    });

    #[inline]
    fn decode_content_into<R: Reader<'de>>(
        value: &mut T,
        reader: &mut R,
        extent: Extent,
        outer: LenBounds,
    ) -> Result<()> {
        let (start, bounds) = (reader.position(), bounds::<Min, Max, R>(reader)?.and(outer));
        A::decode_content_into(value, reader, extent, bounds)?;
        check(value, bounds, start)
    }
}

impl<Min, Max: Constant, A, T, F> MaxSizeWith<T, F> for Len<Min, Max, A>
where
    A: MaxSizeByLen<T, F>,
    T: ?Sized,
    F: Format,
{
    const MAX_SIZE: usize = A::EXTRA
        + match A::ELEMENT {
            Some(element) => crate::format::wire::len_size::<F>(Max::VALUE) + Max::VALUE * element,
            None => crate::format::wire::byte_string_size::<F>(Max::VALUE),
        };
    const MAX_CONTENT: usize = match A::ELEMENT {
        Some(element) => Max::VALUE * element,
        None => Max::VALUE,
    };
}
