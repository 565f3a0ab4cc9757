//! Adapters that are told something by earlier fields: `when`, `count`, `size` and `tag_from`.

use core::marker::PhantomData;

use super::arithmetic::Number;
use crate::__private::tag::{DecodeVariant, EncodeVariant, Tag};
use crate::__private::tag_set::{Choice, TagSet};
use crate::adapter::{
    DecodeWith, EncodeWith, Length, MaxSizeWith, Rest, fit, read_content_into, read_padded,
    write_padded,
};
use crate::format::Format;
use crate::format::wire::write_padding;
use crate::io::{Counter, Scope};
use crate::limits::LenBounds;
use crate::traits::{Content, End, Extent};
use crate::{Error, ErrorKind, MaxSize, Reader, Result, Size, Writer};

/// What the expressions of one field have given. An adapter finds its own to be `Some`, except
/// while a value is only measured.
#[derive(Clone, Copy)]
pub struct Given {
    pub is_present: bool,
    pub count: Option<usize>,
    pub size: Option<usize>,
    pub tag: Option<i128>,
    /// The size of the content, if a `len_of` has had it measured.
    pub measured: Option<usize>,
}

impl Given {
    pub const NOTHING: Self =
        Self { is_present: true, count: None, size: None, tag: None, measured: None };
    pub const ABSENT: Self = Self { is_present: false, ..Self::NOTHING };
}

#[diagnostic::on_unimplemented(
    message = "these attributes cannot encode `{T}`",
    note = "`when` needs an `Option`, `count` text or a list, and `tag_from` an enum"
)]
pub trait EncodeGiven<T: ?Sized, F: Format> {
    fn encode<W: Writer>(value: &T, given: Given, writer: &mut W) -> Result<()>;

    /// The bytes that its `size` would state.
    fn measure(value: &T, scope: &Scope<'_>) -> Result<usize> {
        let mut counter = Counter::ahead(scope);
        Self::encode(value, Given::NOTHING, &mut counter).map(|()| counter.position())
    }
}

#[diagnostic::on_unimplemented(
    message = "these attributes cannot decode `{T}`",
    note = "`when` needs an `Option`, `count` text or a list, and `tag_from` an enum"
)]
pub trait DecodeGiven<'de, T, F: Format> {
    const SIZE: Size = Size::UNKNOWN;
    /// Whether it reads just the bytes of its `size`, with no frame to hold it to them.
    const KEEPS_TO_SIZE: bool = false;

    fn decode<R: Reader<'de>>(given: Given, reader: &mut R) -> Result<T>;

    #[inline]
    fn decode_into<R: Reader<'de>>(value: &mut T, given: Given, reader: &mut R) -> Result<()> {
        Self::decode(given, reader).map(|new| *value = new)
    }
}

/// `A`, which needs to be told nothing.
pub struct Untold<A>(PhantomData<A>);

impl<A: EncodeWith<T, F>, T: ?Sized, F: Format> EncodeGiven<T, F> for Untold<A> {
    #[inline(always)]
    fn encode<W: Writer>(value: &T, _: Given, writer: &mut W) -> Result<()> {
        A::encode(value, writer)
    }
}

impl<'de, A: DecodeWith<'de, T, F>, T, F: Format> DecodeGiven<'de, T, F> for Untold<A> {
    #[inline(always)]
    fn decode<R: Reader<'de>>(_: Given, reader: &mut R) -> Result<T> {
        A::decode(reader)
    }

    #[inline(always)]
    fn decode_into<R: Reader<'de>>(value: &mut T, _: Given, reader: &mut R) -> Result<()> {
        A::decode_into(value, reader)
    }
}

impl<A: MaxSizeWith<T, F>, T: ?Sized, F: Format> MaxSizeWith<T, F> for Untold<A> {
    const MAX_SIZE: usize = A::MAX_SIZE;
}

/// `when`.
pub struct When<G>(PhantomData<G>);

impl<G: EncodeGiven<T, F>, T, F: Format> EncodeGiven<Option<T>, F> for When<G> {
    #[inline]
    fn encode<W: Writer>(option: &Option<T>, given: Given, writer: &mut W) -> Result<()> {
        let message = match (option, given.is_present) {
            (Some(value), true) => return G::encode(value, given, writer),
            (None, false) => return Ok(()),
            (Some(_), false) => "the field is `Some`, but its `when` is false",
            (None, true) => "the field is `None`, but its `when` is true",
        };
        Err(Error::new(ErrorKind::InvalidValue, message).at(writer.position()))
    }

    fn measure(option: &Option<T>, scope: &Scope<'_>) -> Result<usize> {
        option.as_ref().map_or(Ok(0), |value| G::measure(value, scope))
    }
}

impl<'de, G: DecodeGiven<'de, T, F>, T, F: Format> DecodeGiven<'de, Option<T>, F> for When<G> {
    #[inline]
    fn decode<R: Reader<'de>>(given: Given, reader: &mut R) -> Result<Option<T>> {
        if given.is_present { G::decode(given, reader).map(Some) } else { Ok(None) }
    }

    #[inline]
    fn decode_into<R: Reader<'de>>(
        option: &mut Option<T>,
        given: Given,
        reader: &mut R,
    ) -> Result<()> {
        match option {
            Some(value) if given.is_present => G::decode_into(value, given, reader),
            _ => <Self as DecodeGiven<_, F>>::decode(given, reader).map(|new| *option = new),
        }
    }
}

impl<G: MaxSizeWith<T, F>, T, F: Format> MaxSizeWith<Option<T>, F> for When<G> {
    const MAX_SIZE: usize = G::MAX_SIZE;
}

/// Fails unless the length that is `stated`, if one is, is the one that was `found`.
#[inline(always)]
fn agree(template: &'static str, found: usize, stated: Option<usize>, start: usize) -> Result<()> {
    match stated {
        Some(stated) if stated != found => {
            Err(Error::figures(ErrorKind::InvalidLength, template, found as u64, stated as u64)
                .at(start))
        }
        _ => Ok(()),
    }
}

/// `count`.
pub struct Counted<A>(PhantomData<A>);

impl<A: EncodeWith<T, F>, T: Length + ?Sized, F: Format> EncodeGiven<T, F> for Counted<A> {
    #[inline]
    fn encode<W: Writer>(value: &T, given: Given, writer: &mut W) -> Result<()> {
        const { A::CONTENT.require_count() };
        let template = "its length is {}, but its `count` is {}";
        agree(template, length_of(value), given.count, writer.position())?;
        write_padded::<A, T, F, W>(value, End::Count, writer)
    }
}

impl<'de, A: DecodeWith<'de, T, F>, T: Length, F: Format> DecodeGiven<'de, T, F> for Counted<A> {
    #[inline]
    fn decode<R: Reader<'de>>(given: Given, reader: &mut R) -> Result<T> {
        const { A::CONTENT.require_count() };
        let extent = Extent::Count(given.count.unwrap_or(0));
        read_padded::<T, F, R>(reader, |reader| A::decode_content(reader, extent, LenBounds::ANY))
    }

    #[inline]
    fn decode_into<R: Reader<'de>>(value: &mut T, given: Given, reader: &mut R) -> Result<()> {
        const { A::CONTENT.require_count() };
        let extent = Extent::Count(given.count.unwrap_or(0));
        read_padded::<(), F, R>(reader, |reader| {
            read_content_into::<A, T, F, R>(value, reader, extent)
        })
    }
}

impl<A: MaxSizeWith<T, F>, T: ?Sized, F: Format> MaxSizeWith<T, F> for Counted<A> {
    const MAX_SIZE: usize = A::MAX_CONTENT.next_multiple_of(F::ALIGN);
}

/// What stands inside a `size` that has nothing else to say where it ends.
pub struct Filling<A>(PhantomData<A>);

impl<A: EncodeWith<T, F>, T: ?Sized, F: Format> EncodeGiven<T, F> for Filling<A> {
    #[inline]
    fn encode<W: Writer>(value: &T, _: Given, writer: &mut W) -> Result<()> {
        A::encode_content(value, End::Size, writer)
    }
}

impl<'de, A: DecodeWith<'de, T, F>, T, F: Format> DecodeGiven<'de, T, F> for Filling<A> {
    const KEEPS_TO_SIZE: bool = matches!(A::CONTENT, Content::Bytes);

    #[inline]
    fn decode<R: Reader<'de>>(given: Given, reader: &mut R) -> Result<T> {
        A::decode_content(reader, Extent::Size(given.size.unwrap_or(0)), LenBounds::ANY)
    }

    #[inline]
    fn decode_into<R: Reader<'de>>(value: &mut T, given: Given, reader: &mut R) -> Result<()> {
        read_content_into::<A, T, F, R>(value, reader, Extent::Size(given.size.unwrap_or(0)))
    }
}

impl<A: MaxSizeWith<T, F>, T: ?Sized, F: Format> MaxSizeWith<T, F> for Filling<A> {
    const MAX_SIZE: usize = <Rest<A> as MaxSizeWith<T, F>>::MAX_SIZE;
}

/// `size`.
pub struct Framed<G>(PhantomData<G>);

impl<G: EncodeGiven<T, F>, T: ?Sized, F: Format> EncodeGiven<T, F> for Framed<G> {
    #[inline]
    fn encode<W: Writer>(value: &T, given: Given, writer: &mut W) -> Result<()> {
        let start = writer.position();
        match given.measured {
            // Measuring again would double the work at each level of nesting.
            Some(size) if W::IS_AHEAD => writer.write_zeros(size)?,
            _ => G::encode(value, given, writer)?,
        }
        let size = writer.position() - start;
        agree("it has {} bytes, but its `size` is {}", size, given.size, start)?;
        write_padding::<F, W>(size, writer)
    }

    fn measure(value: &T, scope: &Scope<'_>) -> Result<usize> {
        G::measure(value, scope)
    }
}

#[inline(always)]
fn read_framed<'de, T, F: Format, R: Reader<'de>>(
    size: Option<usize>,
    reader: &mut R,
    read: impl FnOnce(&mut R) -> Result<T>,
) -> Result<T> {
    read_padded::<T, F, R>(reader, |reader| match size {
        Some(size) => reader.framed(size, read),
        None => read(reader),
    })
}

impl<'de, G: DecodeGiven<'de, T, F>, T, F: Format> DecodeGiven<'de, T, F> for Framed<G> {
    #[inline]
    fn decode<R: Reader<'de>>(given: Given, reader: &mut R) -> Result<T> {
        read_framed::<T, F, R>(given.size.filter(|_| !G::KEEPS_TO_SIZE), reader, |reader| {
            G::decode(given, reader)
        })
    }

    #[inline]
    fn decode_into<R: Reader<'de>>(value: &mut T, given: Given, reader: &mut R) -> Result<()> {
        read_framed::<(), F, R>(given.size.filter(|_| !G::KEEPS_TO_SIZE), reader, |reader| {
            G::decode_into(value, given, reader)
        })
    }
}

impl<G: MaxSizeWith<T, F>, T: ?Sized, F: Format> MaxSizeWith<T, F> for Framed<G> {
    const MAX_SIZE: usize = G::MAX_SIZE.next_multiple_of(F::ALIGN);
}

/// `tag_from`.
pub enum Untagged {}

impl TagSet {
    /// The tag that the field at `start` is given.
    #[inline(always)]
    pub(super) fn given(&self, number: i128, start: usize) -> Result<Tag> {
        match self.to_wire(number) {
            Some(value) => Ok(Tag { index: self.index_of(value), value, start }),
            None => {
                Err(Error::unknown_tag(number as u64, number < 0).at(start).in_field(self.name))
            }
        }
    }
}

impl<T: EncodeVariant<T, F>, F: Format> EncodeGiven<T, F> for Untagged {
    #[inline]
    fn encode<W: Writer>(value: &T, given: Given, writer: &mut W) -> Result<()> {
        if let Some(number) = given.tag {
            let (tags, start) = (const { &T::TAGS }, writer.position());
            let tag = tags.given(number, start)?;
            let is_right = match T::choice(value) {
                Choice::Listed(index) => tag.index == index,
                Choice::Unknown(_) => tag.index >= tags.variants.len(),
                choice => tags.value_of(choice)? == tag.value,
            };
            if !is_right {
                let template = "its `tag_from` is {-}, which is not the tag of its variant";
                return Err(
                    Error::figures(ErrorKind::InvalidTag, template, number as u64, 0).at(start)
                );
            }
        }
        crate::io::unpark(T::encode_fields(value, writer), writer.scope())
    }
}

impl<'de, T: DecodeVariant<'de, T, F>, F: Format> DecodeGiven<'de, T, F> for Untagged {
    #[inline]
    fn decode<R: Reader<'de>>(given: Given, reader: &mut R) -> Result<T> {
        let tag = const { &T::TAGS }.given(given.tag.unwrap_or(0), reader.position())?;
        crate::io::unpark(T::decode_fields(tag, reader), &reader.state().scope)
    }
}

impl<T: MaxSize<F> + EncodeVariant<T, F>, F: Format> MaxSizeWith<T, F> for Untagged {
    const MAX_SIZE: usize = {
        let least_tag = if T::TAGS.layout.is_varint { 1 } else { T::TAGS.layout.bits as usize / 8 };
        T::MAX_SIZE.saturating_sub(least_tag.next_multiple_of(F::ALIGN))
    };
}

/// Runs `write` on a copy of the cursor, which a store of bytes cannot be taken to change.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn in_registers<W: Writer>(
    writer: &mut W,
    write: impl FnOnce(&mut W) -> Result<()>,
) -> Result<()> {
    writer.with_local(write)
}

/// What a `len_of` holds for a field that has no `size`.
#[inline]
pub fn length_of<T: Length + ?Sized>(value: &T) -> usize {
    value.length().unwrap_or(0)
}

/// What a `len_of` holds for a field that has a `size`.
#[inline(always)]
pub fn measure<G: EncodeGiven<T, F>, T: ?Sized, F: Format>(
    value: &T,
    writer: &impl Writer,
) -> Result<usize> {
    G::measure(value, writer.scope()).map_err(|error| error.in_part_at(writer.position()))
}

/// `len` as the value of a field with `len_of`.
#[inline(always)]
pub fn as_len<L: TryFrom<usize>>(len: usize, writer: &impl Writer) -> Result<L> {
    fit(len, writer.position())
}

/// Fails unless a field with `len_of` has `stated` the length that was `found`.
#[inline(always)]
pub fn check_len(stated: impl Number, found: usize, position: usize) -> Result<()> {
    let template = "its length is {}, but the field with its `len_of` says {-}";
    if stated.widen() == found as i128 {
        return Ok(());
    }
    Err(Error::figures(ErrorKind::InvalidLength, template, found as u64, stated.widen() as u64)
        .at(position))
}
