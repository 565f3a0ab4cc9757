//! Tuples: their members in a row.

use core::marker::PhantomData;

use super::{converted, encode_like};
use crate::error::attempt;
use crate::key::__private::{Field, in_field, len_of_all};
use crate::key::{DecodeKey, Decoder, Describer, KeyWriter, Lookup, lookup_by_self};
use crate::{Key, Result};

converted!(() as [u8; 0], "()", |()| [], |[]| Ok(()));

impl<T: ?Sized> Key for PhantomData<T> {
    const FIXED_LEN: Option<usize> = Some(0);

    encode_like!((), |_marker| &());
}

impl<T: ?Sized> DecodeKey<'_> for PhantomData<T> {
    #[inline]
    fn decode_key(_: &mut Decoder<'_>) -> Result<Self> {
        Ok(Self)
    }
}

lookup_by_self!([T: ?Sized] PhantomData<T>);

macro_rules! field {
    ([$($all:ident)+] $index:tt $T:ident) => {
        impl<$($all,)+ Q: Lookup<$T> + ?Sized> Field<$index, Q> for ($($all,)+) {
            const IS_DESCENDING: bool = false;

            #[inline]
            fn encode_field<W: KeyWriter>(value: &Q, writer: &mut W) -> Result<()> {
                in_field(concat!(".", $index), value.encode_lookup(writer))
            }
        }
    };
}

macro_rules! tuple {
    ($all:tt $(($index:tt $T:ident $Q:ident))+) => {
        impl<$($T: Key),+> Key for ($($T,)+) {
            const FIXED_LEN: Option<usize> = len_of_all(&[$($T::FIXED_LEN),+]);

            #[inline]
            fn encode_key<W: KeyWriter>(&self, writer: &mut W) -> Result<()> {
                $(attempt!(in_field(concat!(".", $index), self.$index.encode_key(writer)));)+
                Ok(())
            }

            fn describe_key(describer: &mut Describer<'_>) {
                $(describer.write(if $index == 0 { "(" } else { ", " }).key::<$T>();)+
                describer.write(")");
            }
        }

        impl<'de, $($T: DecodeKey<'de>),+> DecodeKey<'de> for ($($T,)+) {
            #[inline]
            fn decode_key(decoder: &mut Decoder<'de>) -> Result<Self> {
                Ok(($(attempt!(in_field(concat!(".", $index), decoder.read::<$T>())),)+))
            }
        }

        impl<$($T, $Q: Lookup<$T>),+> Lookup<($($T,)+)> for ($($Q,)+) {
            #[inline]
            fn encode_lookup<W: KeyWriter>(&self, writer: &mut W) -> Result<()> {
                $(attempt!(in_field(concat!(".", $index), self.$index.encode_lookup(writer)));)+
                Ok(())
            }
        }

        $(field!($all $index $T);)+
    };
}

macro_rules! every_length {
    ([$($done:tt)*]) => {};
    ([$(($index:tt $T:ident $Q:ident))*] ($next:tt $NextT:ident $NextQ:ident) $($rest:tt)*) => {
        tuple!([$($T)* $NextT] $(($index $T $Q))* ($next $NextT $NextQ));
        every_length!([$(($index $T $Q))* ($next $NextT $NextQ)] $($rest)*);
    };
}

every_length! {
    [] (0 T0 Q0) (1 T1 Q1) (2 T2 Q2) (3 T3 Q3) (4 T4 Q4) (5 T5 Q5)
    (6 T6 Q6) (7 T7 Q7) (8 T8 Q8) (9 T9 Q9) (10 T10 Q10) (11 T11 Q11)
}
