//! The scalars of `.x` files that no Rust type matches.

use crate::adapter::{DecodeWith, EncodeWith, MaxSizeWith};
use crate::format::Format;
use crate::impls::converted;
use crate::{Decode, Encode, MaxSize, Reader, Result, Size, Writer};

/// C's plain `char`, whose sign is up to the sender's compiler.
///
/// So `ffffffe9` and `000000e9` are both read as `Char(0xe9)`, which is written as the first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Char(pub u8);

converted!(Char as i32, |letter| letter.0.cast_signed().into(), |number| match number {
    -128..=255 => Ok(Char(number as u8)),
    _ => Err("the number does not fit a char"),
});

/// An IEEE 754 binary128 number, as its big-endian bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Quadruple(pub [u8; 16]);

converted!(Quadruple as [u8; 16], |number| number.0, |bytes| Ok(Quadruple(bytes)));

/// The adapter that keeps each `u8` of a sequence a number, where it would be packed as opaque.
///
/// `u_char x<>` is `Vec<Widened>`, and `u_char x[3]` is `[Widened; 3]`: a word for each element.
#[derive(Clone, Copy, Debug)]
pub struct Widened;

impl<F: Format> EncodeWith<u8, F> for Widened {
    #[inline]
    fn encode<W: Writer>(byte: &u8, writer: &mut W) -> Result<()> {
        Encode::<F>::encode(byte, writer)
    }
}

impl<'de, F: Format> DecodeWith<'de, u8, F> for Widened {
    const SIZE: Size = <u8 as Decode<F>>::SIZE;

    #[inline]
    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<u8> {
        Decode::<F>::decode(reader)
    }
}

impl<F: Format> MaxSizeWith<u8, F> for Widened {
    const MAX_SIZE: usize = <u8 as MaxSize<F>>::MAX_SIZE;
}
