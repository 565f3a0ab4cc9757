//! `bits`. The derive cuts a run of them at each byte boundary, and each group is one array.

use core::fmt;

use crate::__private::tag::{DecodeVariant, EncodeVariant};
use crate::__private::tag_set::TagSet;
use crate::format::Format;
use crate::format::wire::{read_padding, write_padding};
use crate::{Error, ErrorKind, Reader, Result, Writer};

/// Keep the impls for integers and for enums apart. The compiler infers which applies.
pub enum OfNumber {}
pub enum OfEnum {}

#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be encoded in `bits`",
    note = "use an integer, a `bool`, or an enum without fields that derives `Encode`"
)]
pub trait EncodeBits<F, Kind> {
    const IS_SIGNED: bool;

    fn to_number(&self) -> Result<i128>;
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be decoded from `bits`",
    note = "use an integer, a `bool`, or an enum without fields that derives `Decode`"
)]
pub trait DecodeBits<'de, F, Kind>: Sized {
    const IS_SIGNED: bool;

    fn from_number<R: Reader<'de>>(number: i128, start: usize, reader: &mut R) -> Result<Self>;

    /// For `explain`.
    fn show(number: i128, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{number}")
    }
}

#[cold]
#[inline(never)]
fn too_large(number: i128, start: usize) -> Error {
    let template = if number < 0 {
        "the field's type cannot hold {-}"
    } else {
        "the field's type cannot hold {}"
    };
    Error::figures(ErrorKind::InvalidValue, template, number as u64, 0).at(start)
}

macro_rules! integers {
    ($($int:ident)*) => {$(
        impl<F> EncodeBits<F, OfNumber> for $int {
            const IS_SIGNED: bool = $int::MIN != 0;

            #[inline(always)]
            fn to_number(&self) -> Result<i128> {
                Ok(super::Number::widen(self))
            }
        }

        impl<'de, F> DecodeBits<'de, F, OfNumber> for $int {
            const IS_SIGNED: bool = $int::MIN != 0;

            #[inline(always)]
            fn from_number<R: Reader<'de>>(number: i128, start: usize, _: &mut R) -> Result<Self> {
                Self::try_from(number).map_err(|_| too_large(number, start))
            }
        }
    )*};
}
integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

impl<F> EncodeBits<F, OfNumber> for bool {
    const IS_SIGNED: bool = false;

    #[inline(always)]
    fn to_number(&self) -> Result<i128> {
        Ok((*self).into())
    }
}

impl<'de, F> DecodeBits<'de, F, OfNumber> for bool {
    const IS_SIGNED: bool = false;

    #[inline(always)]
    fn from_number<R: Reader<'de>>(number: i128, start: usize, _: &mut R) -> Result<Self> {
        if number <= 1 { Ok(number == 1) } else { Err(too_large(number, start)) }
    }

    fn show(number: i128, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", number == 1)
    }
}

/// Whether an enum in `bits` has a sign. It refuses, when a program is built, one with fields.
const fn is_signed(tags: &TagSet, has_fields: bool) -> bool {
    (if has_fields { None } else { Some(()) }).expect(
        "an enum in `bits` can have no fields; give its tag a field of its own, and use `tag_from`",
    );
    tags.is_signed()
}

impl<T: EncodeVariant<T, F>, F> EncodeBits<F, OfEnum> for T {
    const IS_SIGNED: bool = is_signed(&T::TAGS, T::HAS_FIELDS);

    #[inline(always)]
    fn to_number(&self) -> Result<i128> {
        let tags = const { &T::TAGS };
        let value = tags.value_of(T::choice(self))?;
        Ok(match <Self as EncodeBits<F, OfEnum>>::IS_SIGNED {
            true => tags.layout.sign_extend(value).cast_signed().into(),
            false => value.into(),
        })
    }
}

impl<'de, T: DecodeVariant<'de, T, F>, F> DecodeBits<'de, F, OfEnum> for T {
    const IS_SIGNED: bool = is_signed(&T::TAGS, T::HAS_FIELDS);

    #[inline(always)]
    fn from_number<R: Reader<'de>>(number: i128, start: usize, reader: &mut R) -> Result<Self> {
        let tag = const { &T::TAGS }.given(number, start)?;
        crate::io::unpark(T::decode_fields(tag, reader), &reader.state().scope)
    }

    fn show(number: i128, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let TagSet { name, variants, .. } = T::TAGS;
        match T::TAGS.given(number, 0).ok().and_then(|tag| variants.get(tag.index)) {
            Some(variant) => write!(f, "{name}::{}", variant.0),
            None => write!(f, "{name}::? ({number})"),
        }
    }
}

/// `N` bytes of bit fields. If `LSB`, they are taken from each byte's low end, and a field that
/// spans bytes has its low bits first.
pub struct Group<const N: usize, const LSB: bool> {
    bytes: [u8; N],
    start: usize,
}

/// The bytes that the field of `WIDTH` bits at bit `OFFSET` touches.
struct Span<const OFFSET: usize, const WIDTH: usize, const LSB: bool>;

impl<const OFFSET: usize, const WIDTH: usize, const LSB: bool> Span<OFFSET, WIDTH, LSB> {
    const FIRST: usize = OFFSET / 8;
    const LEN: usize = (OFFSET + WIDTH).div_ceil(8) - Self::FIRST;
    /// Where its lowest bit is, when those bytes are taken as one number.
    const SHIFT: usize = if LSB { OFFSET % 8 } else { 8 * Self::LEN - OFFSET % 8 - WIDTH };
    const MASK: u128 = (1 << WIDTH) - 1;

    /// Where the lowest bit of byte `index` is in that number.
    #[inline]
    const fn place(index: usize) -> usize {
        8 * if LSB { index } else { Self::LEN - 1 - index }
    }
}

impl<const N: usize, const LSB: bool> Group<N, LSB> {
    #[inline(always)]
    pub fn new(writer: &impl Writer) -> Self {
        Self { bytes: [0; N], start: writer.position() }
    }

    #[inline(always)]
    pub fn set<const OFFSET: usize, const WIDTH: usize, T: EncodeBits<F, Kind>, F, Kind>(
        &mut self,
        value: &T,
    ) -> Result<()> {
        let (number, first) = (value.to_number()?, Span::<OFFSET, WIDTH, LSB>::FIRST);
        let least = if T::IS_SIGNED { -(1 << (WIDTH - 1)) } else { 0 };
        if !(least..least + (1 << WIDTH)).contains(&number) {
            return Err(too_wide(number, WIDTH, self.start + first));
        }
        let bits = (number as u128 & Span::<OFFSET, WIDTH, LSB>::MASK)
            << Span::<OFFSET, WIDTH, LSB>::SHIFT;
        for index in 0..Span::<OFFSET, WIDTH, LSB>::LEN {
            self.bytes[first + index] |= (bits >> Span::<OFFSET, WIDTH, LSB>::place(index)) as u8;
        }
        Ok(())
    }

    /// Writes the group. If it ends a run of `run` bytes, the format's padding follows.
    #[inline(always)]
    pub fn write<F: Format, W: Writer>(self, run: usize, writer: &mut W) -> Result<()> {
        writer.write_array(self.bytes)?;
        write_padding::<F, W>(run, writer)
    }

    #[inline(always)]
    pub fn read<'de, R: Reader<'de>>(reader: &mut R) -> Result<Self> {
        Ok(Self { start: reader.position(), bytes: reader.read_array()? })
    }

    /// The field `name`.
    #[inline(always)]
    pub fn get<
        'de,
        const OFFSET: usize,
        const WIDTH: usize,
        T: DecodeBits<'de, F, Kind>,
        F,
        Kind,
        R: Reader<'de>,
    >(
        &self,
        name: &'static str,
        reader: &mut R,
    ) -> Result<T> {
        let (first, len, mut bits) =
            (Span::<OFFSET, WIDTH, LSB>::FIRST, Span::<OFFSET, WIDTH, LSB>::LEN, 0);
        for index in 0..len {
            bits |=
                u128::from(self.bytes[first + index]) << Span::<OFFSET, WIDTH, LSB>::place(index);
        }
        let (mask, shift) = (Span::<OFFSET, WIDTH, LSB>::MASK, Span::<OFFSET, WIDTH, LSB>::SHIFT);
        let mut number = (bits >> shift & mask).cast_signed();
        if T::IS_SIGNED {
            number = number << (128 - WIDTH) >> (128 - WIDTH);
        }
        if R::IS_TRACED
            && let Some(tracer) = reader.state().tracer
        {
            let masks: [u8; 9] = core::array::from_fn(|index| {
                (mask << shift >> Span::<OFFSET, WIDTH, LSB>::place(index.min(len - 1))) as u8
            });
            let meaning = Meaning(number, T::show);
            tracer.note_bits(name, self.start + first, &masks[..len], format_args!("{meaning}"));
        }
        T::from_number(number, self.start + first, reader).map_err(|error| error.in_field(name))
    }
}

/// The size of a run of `bytes` with its padding.
pub const fn run_size<F: Format>(bytes: usize) -> usize {
    bytes.next_multiple_of(F::ALIGN)
}

/// Reads the format's padding after a run of `run` bytes.
#[inline(always)]
pub fn end_run<'de, F: Format, R: Reader<'de>>(run: usize, reader: &mut R) -> Result<()> {
    read_padding::<F, R>(run, reader)
}

struct Meaning(i128, fn(i128, &mut fmt::Formatter<'_>) -> fmt::Result);

impl fmt::Display for Meaning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.1(self.0, f)
    }
}

#[cold]
#[inline(never)]
fn too_wide(number: i128, width: usize, start: usize) -> Error {
    Error::formatted(ErrorKind::InvalidValue, format_args!("{number} does not fit in {width} bits"))
        .at(start)
}
