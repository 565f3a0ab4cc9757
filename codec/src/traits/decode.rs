use crate::format::{Compact, Format};
use crate::{Reader, Result, Size};

/// A type that can be read in format `F` from input that lives for `'de`.
///
/// Derive it, or write it by hand for every format or for one:
///
/// ```
/// use codec::{Decode, Error, Reader, format::Format};
///
/// #[derive(Debug)]
/// struct Percent(u8);
///
/// impl<'de, F: Format> Decode<'de, F> for Percent {
///     fn decode<R: Reader<'de>>(reader: &mut R) -> codec::Result<Self> {
///         let start = reader.position();
///         match <u8 as Decode<F>>::decode(reader)? {
///             value @ ..=100 => Ok(Self(value)),
///             value => Err(Error::custom(format_args!("{value} is over 100")).at(start)),
///         }
///     }
/// }
///
/// let error = codec::decode::<[Percent; 2]>(&[50, 101]).unwrap_err();
/// assert_eq!(error.to_string(), "[1] at byte 1: 101 is over 100");
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be decoded",
    label = "this type does not implement `Decode` for the format `{F}`",
    note = "if the type is yours, add `#[derive(Decode)]` to it",
    note = "if it is another crate's, turn on our feature for that crate, or put `#[codec(serde)]` or `#[codec(borsh)]` on the field to use those impls",
    note = "failing that, give the field a conversion (`from`, `into`) or an adapter (`with`), which `remote` can derive",
    note = "if it is implemented for one format only, name that on the field: `#[codec(format = ...)]`"
)]
// The compiler quotes the comment below when it cannot tell the format.
pub trait Decode<
    'de,
    F: Format = Compact, // Name it: `Decode::<F>::decode(reader)`.
>: Sized
{
    /// What is known of the size of every encoding.
    ///
    /// It lets a count be checked against the input before any element is read. A wrong value can
    /// cause errors, never undefined behaviour.
    const SIZE: Size = Size::UNKNOWN;

    /// Reads a value.
    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<Self>;

    /// Reads a value over `self`, reusing its allocations where it can.
    ///
    /// After an error `self` may mix old and new parts.
    #[inline]
    fn decode_into<R: Reader<'de>>(&mut self, reader: &mut R) -> Result<()> {
        *self = Self::decode(reader)?;
        Ok(())
    }

    super::fast_paths!(Self);
}

/// A type that borrows nothing from its input, and so can be read from a stream.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be decoded without borrowing from the input",
    note = "it needs `#[derive(Decode)]` and fields that own their data, such as `String` for `&str`"
)]
pub trait DecodeOwned<F: Format = Compact>: for<'de> Decode<'de, F> {}

impl<F: Format, T: for<'de> Decode<'de, F>> DecodeOwned<F> for T {}
