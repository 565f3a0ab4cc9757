//! A `Decimal` is text through serde, and otherwise the four words that its borsh impl writes.

use rust_decimal::Decimal;

use crate::format::Format;
use crate::format::wire::{byte_string_size, counted_size};
use crate::impls::text::read_text;
use crate::key::impls::converted;
use crate::limits::LenBounds;
use crate::{Decode, Encode, Error, ErrorKind, MaxSize, Reader, Result, Size, Writer};

/// The sign and scale, then the high, low and middle words of the mantissa.
type Words = [u32; 4];

const SIGN: u32 = 1 << 31;
const SCALE_SHIFT: u32 = 16;
const MAX_SCALE: u32 = 28;
/// The most decimal digits in a mantissa.
const DIGITS: u32 = 29;

fn to_words(decimal: &Decimal) -> Words {
    let sign = if decimal.is_sign_negative() { SIGN } else { 0 };
    let mantissa = decimal.mantissa().unsigned_abs();
    let [low, middle, high] = [0, 32, 64].map(|shift| (mantissa >> shift) as u32);
    [sign | decimal.scale() << SCALE_SHIFT, high, low, middle]
}

fn from_words([flags, high, low, middle]: Words) -> Option<Decimal> {
    let scale = (flags & !SIGN).rotate_right(SCALE_SHIFT);
    let mut decimal =
        (scale <= MAX_SCALE).then(|| Decimal::from_parts(low, middle, high, false, scale))?;
    // `from_parts` would drop the sign of a zero.
    decimal.set_sign_negative(flags & SIGN != 0);
    Some(decimal)
}

#[cold]
fn not_a_decimal() -> Error {
    Error::new(ErrorKind::InvalidValue, "this is not a decimal of 96 bits and at most 28 places")
}

impl<F: Format> Encode<F> for Decimal {
    fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
        if const { F::FOLLOWS_SERDE } {
            Encode::<F>::encode(&format_args!("{self}"), writer)
        } else {
            Encode::<F>::encode(&to_words(self), writer)
        }
    }
}

impl<'de, F: Format> Decode<'de, F> for Decimal {
    const SIZE: Size =
        if F::FOLLOWS_SERDE { counted_size::<F>() } else { <Words as Decode<F>>::SIZE };

    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<Self> {
        let start = reader.position();
        let decimal = if const { F::FOLLOWS_SERDE } {
            read_text::<false, F, R, _>(reader, LenBounds::ANY, |text| {
                Ok(text.parse().or_else(|_| Self::from_scientific(text)).ok())
            })?
        } else {
            from_words(Decode::<F>::decode(reader)?)
        };
        decimal.ok_or_else(|| not_a_decimal().at(start))
    }
}

impl<F: Format> MaxSize<F> for Decimal {
    const MAX_SIZE: usize = match F::FOLLOWS_SERDE {
        true => byte_string_size::<F>("-.".len() + DIGITS as usize),
        false => <Words as MaxSize<F>>::MAX_SIZE,
    };
}

/// The place of the first digit, from 1 for 10^-28, and the digits filled up with zeros. Both have
/// the value's sign. So equal values of different scales have one key.
fn to_key(decimal: Decimal) -> (i8, i128) {
    let mantissa = decimal.mantissa();
    let Some(log) = mantissa.unsigned_abs().checked_ilog10() else {
        return (0, 0);
    };
    let place = (log + 1 + MAX_SCALE - decimal.scale()) as i8;
    (place * mantissa.signum() as i8, mantissa * 10i128.pow(DIGITS - 1 - log))
}

/// Gives the least scale that holds the value.
fn from_key((place, digits): (i8, i128)) -> Result<Decimal> {
    let scale = (DIGITS + MAX_SCALE).checked_sub(place.unsigned_abs().into());
    let (mut mantissa, mut scale) = (digits, scale.ok_or_else(not_a_decimal)?);
    while scale > 0 && mantissa % 10 == 0 {
        (mantissa, scale) = (mantissa / 10, scale - 1);
    }
    let decimal = Decimal::try_from_i128_with_scale(mantissa, scale).ok();
    decimal.filter(|&decimal| to_key(decimal) == (place, digits)).ok_or_else(not_a_decimal)
}

converted!(Decimal as (i8, i128), "decimal", to_key, from_key);
