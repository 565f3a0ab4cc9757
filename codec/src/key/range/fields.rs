//! Tuples that give a key's leading fields, checked against its type.

use core::ops::Bound;

use super::AnyRange;
use crate::Result;
use crate::key::__private::Field;
use crate::key::{KeyWriter, Lookup};

/// A tuple of what [stands for](Lookup) the leading fields of `K`, a struct or a tuple.
///
/// The trait is sealed.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a prefix of the key `{K}`",
    note = "a prefix is a tuple of the key's leading fields, such as `&(tenant,)`"
)]
pub trait Prefix<K: ?Sized>: Sealed<K> {
    #[doc(hidden)]
    fn write_fields<W: KeyWriter>(&self, writer: &mut W) -> Result<()>;
}

/// A [`Prefix`] of `K` whose last member is a range over its field: `(tenant, 10..20)`.
///
/// The trait is sealed.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a prefix of the key `{K}` that ends in a range",
    note = "write a tuple of the key's leading fields and a range over the next, such as `&(tenant, 10..20)`"
)]
pub trait PrefixRange<K: ?Sized>: Sealed<K> {
    #[doc(hidden)]
    type Item;

    #[doc(hidden)]
    const IS_DESCENDING: bool;

    #[doc(hidden)]
    fn bounds(&self) -> [Bound<&Self::Item>; 2];

    /// Writes the fixed fields, and then `last` if there is one.
    #[doc(hidden)]
    fn write_fields<W: KeyWriter>(&self, last: Option<&Self::Item>, writer: &mut W) -> Result<()>;
}

/// A [`Prefix`] of `K` whose last member is how its field starts: `(tenant, "ab")`.
///
/// That member is a `&str`, a `&[u8]` or a byte string. If `K` is itself text or bytes, it stands
/// without a tuple. The trait is sealed.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a prefix of the key `{K}` that ends in text",
    note = "write a tuple of the key's leading fields and a `&str` or `&[u8]` for the next, such as `&(tenant, \"ab\")`"
)]
pub trait TextPrefix<K: ?Sized>: Sealed<K> {
    /// Writes the text as a whole field, so the last byte is its terminator.
    #[doc(hidden)]
    fn write_fields<W: KeyWriter>(&self, writer: &mut W) -> Result<()>;
}

pub trait Sealed<K: ?Sized> {}

/// The start of text. It is given to fields as an unsized type, which no user's adapter takes: the
/// bytes of those are unknown.
pub trait Opening {
    type Text: ?Sized;

    fn text(&self) -> &Self::Text;
}

impl<T: Opening + ?Sized> Opening for &T {
    type Text = T::Text;

    fn text(&self) -> &Self::Text {
        T::text(self)
    }
}

macro_rules! openings {
    ($([$($generics:tt)*] $opening:ty => $text:ty),*) => {$(
        impl<$($generics)*> Opening for $opening {
            type Text = $text;

            fn text(&self) -> &$text {
                self
            }
        }

        impl<K: ?Sized, $($generics)*> Sealed<K> for $opening {}

        impl<K: ?Sized, $($generics)*> TextPrefix<K> for $opening
        where
            $text: Lookup<K>,
        {
            fn write_fields<W: KeyWriter>(&self, writer: &mut W) -> Result<()> {
                self.text().encode_lookup(writer)
            }
        }
    )*};
}

openings! {
    [] str => str,
    [] alloc::string::String => str,
    [] [u8] => [u8],
    [const N: usize] [u8; N] => [u8],
    [] alloc::vec::Vec<u8> => [u8]
}

impl<K: ?Sized> Sealed<K> for () {}

impl<K: ?Sized> Prefix<K> for () {
    fn write_fields<W: KeyWriter>(&self, _: &mut W) -> Result<()> {
        Ok(())
    }
}

macro_rules! tuples {
    ([$($done:tt)*]) => {};
    ([$(($index:tt $Q:ident))*] ($last:tt $Last:ident) $($rest:tt)*) => {
        impl<K: ?Sized, $($Q,)* $Last> Sealed<K> for ($($Q,)* $Last,) {}

        impl<K, $($Q,)* $Last> Prefix<K> for ($($Q,)* $Last,)
        where
            K: $(Field<$index, $Q> +)* Field<$last, $Last> + ?Sized,
        {
            fn write_fields<W: KeyWriter>(&self, writer: &mut W) -> Result<()> {
                $(<K as Field<$index, $Q>>::encode_field(&self.$index, writer)?;)*
                <K as Field<$last, $Last>>::encode_field(&self.$last, writer)
            }
        }

        impl<K, $($Q,)* $Last: AnyRange> PrefixRange<K> for ($($Q,)* $Last,)
        where
            K: $(Field<$index, $Q> +)* Field<$last, $Last::Item> + ?Sized,
        {
            type Item = $Last::Item;

            const IS_DESCENDING: bool = <K as Field<$last, $Last::Item>>::IS_DESCENDING;

            fn bounds(&self) -> [Bound<&Self::Item>; 2] {
                [self.$last.start_bound(), self.$last.end_bound()]
            }

            fn write_fields<W: KeyWriter>(&self, last: Option<&Self::Item>, writer: &mut W) -> Result<()> {
                $(<K as Field<$index, $Q>>::encode_field(&self.$index, writer)?;)*
                last.map_or(Ok(()), |last| <K as Field<$last, Self::Item>>::encode_field(last, writer))
            }
        }

        impl<K, $($Q,)* $Last: Opening> TextPrefix<K> for ($($Q,)* $Last,)
        where
            K: $(Field<$index, $Q> +)* Field<$last, $Last::Text> + ?Sized,
        {
            fn write_fields<W: KeyWriter>(&self, writer: &mut W) -> Result<()> {
                $(<K as Field<$index, $Q>>::encode_field(&self.$index, writer)?;)*
                <K as Field<$last, $Last::Text>>::encode_field(self.$last.text(), writer)
            }
        }

        tuples!([$(($index $Q))* ($last $Last)] $($rest)*);
    };
}

tuples! {
    [] (0 Q0) (1 Q1) (2 Q2) (3 Q3) (4 Q4) (5 Q5) (6 Q6) (7 Q7) (8 Q8) (9 Q9) (10 Q10) (11 Q11)
}
