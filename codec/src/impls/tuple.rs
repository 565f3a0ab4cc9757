//! Tuples: their members in order.
//!
//! Each line in the macro is compiled for twenty lengths, so it has no closures and no `?`.

use crate::adapter::{DecodeWith, EncodeWith, MaxSizeWith, Plain};
use crate::error::attempt;
use crate::format::Format;
use crate::{Decode, Encode, MaxSize, Reader, Result, Size, Writer};

/// `Plain`, once for each member.
macro_rules! plain_for {
    ($member:ident) => {
        Plain
    };
}

#[inline]
fn read_over<'de, A: DecodeWith<'de, T, F>, T, F: Format, R: Reader<'de>>(
    member: &mut T,
    reader: &mut R,
    name: &'static str,
) -> Result<()> {
    reader.field(name, |reader| A::decode_into(member, reader))
}

macro_rules! tuple {
    ($(($index:tt $T:ident $A:ident))+) => {
        impl<$($A: EncodeWith<$T, F>, $T,)+ F: Format> EncodeWith<($($T,)+), F> for ($($A,)+) {
            #[inline]
            fn encode<W: Writer>(tuple: &($($T,)+), writer: &mut W) -> Result<()> {
                $(if let Err(error) = $A::encode(&tuple.$index, writer) {
                    return Err(error.in_field(concat!(".", $index)));
                })+
                Ok(())
            }
        }

        impl<'de, $($A: DecodeWith<'de, $T, F>, $T,)+ F: Format> DecodeWith<'de, ($($T,)+), F> for ($($A,)+) {
            const SIZE: Size = Size::exactly(0)$(.then($A::SIZE))+;

            #[inline]
            fn decode<R: Reader<'de>>(reader: &mut R) -> Result<($($T,)+)> {
                Ok(($(attempt!(reader.field(concat!(".", $index), $A::decode)),)+))
            }

            #[inline]
            fn decode_into<R: Reader<'de>>(tuple: &mut ($($T,)+), reader: &mut R) -> Result<()> {
                $(attempt!(read_over::<$A, $T, F, R>(&mut tuple.$index, reader, concat!(".", $index)));)+
                Ok(())
            }
        }

        impl<$($A: MaxSizeWith<$T, F>, $T,)+ F: Format> MaxSizeWith<($($T,)+), F> for ($($A,)+) {
            const MAX_SIZE: usize = 0 $(+ $A::MAX_SIZE)+;
        }

        impl<$($T: Encode<F>,)+ F: Format> Encode<F> for ($($T,)+) {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
                <($(plain_for!($T),)+) as EncodeWith<Self, F>>::encode(self, writer)
            }
        }

        impl<'de, $($T: Decode<'de, F>,)+ F: Format> Decode<'de, F> for ($($T,)+) {
            const SIZE: Size = <($(plain_for!($T),)+) as DecodeWith<'de, Self, F>>::SIZE;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn decode<R: Reader<'de>>(reader: &mut R) -> Result<Self> {
                <($(plain_for!($T),)+) as DecodeWith<'de, Self, F>>::decode(reader)
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn decode_into<R: Reader<'de>>(&mut self, reader: &mut R) -> Result<()> {
                <($(plain_for!($T),)+) as DecodeWith<'de, Self, F>>::decode_into(self, reader)
            }
        }

        impl<$($T: MaxSize<F>,)+ F: Format> MaxSize<F> for ($($T,)+) {
            const MAX_SIZE: usize = 0 $(+ $T::MAX_SIZE)+;
        }
    };
}

macro_rules! every_length {
    ([$($done:tt)*]) => {};
    ([$($done:tt)*] $next:tt $($rest:tt)*) => {
        tuple!($($done)* $next);
        every_length!([$($done)* $next] $($rest)*);
    };
}

every_length! {
    [] (0 T0 A0) (1 T1 A1) (2 T2 A2) (3 T3 A3) (4 T4 A4) (5 T5 A5)
    (6 T6 A6) (7 T7 A7) (8 T8 A8) (9 T9 A9) (10 T10 A10) (11 T11 A11)
    (12 T12 A12) (13 T13 A13) (14 T14 A14) (15 T15 A15) (16 T16 A16) (17 T17 A17)
    (18 T18 A18) (19 T19 A19)
}
