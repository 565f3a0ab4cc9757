use crate::format::{Compact, Format};
use crate::{Reader, Result, Size, Writer};

/// An adapter that writes a `T` in format `F`. It mirrors [`Encode`](crate::Encode).
#[diagnostic::on_unimplemented(
    message = "the adapter `{Self}` cannot encode `{T}`",
    note = "a field attribute must suit the field's type; for the elements of a container, nest the adapter: `#[codec(with = Vec<Varint>)]`"
)]
pub trait EncodeWith<T: ?Sized, F: Format = Compact> {
    /// Writes `value`.
    fn encode<W: Writer>(value: &T, writer: &mut W) -> Result<()>;

    crate::traits::content_items!(T);
}

/// An adapter that reads a `T` in format `F`. It mirrors [`Decode`](crate::Decode).
#[diagnostic::on_unimplemented(
    message = "the adapter `{Self}` cannot decode `{T}`",
    note = "a field attribute must suit the field's type; for the elements of a container, nest the adapter: `#[codec(with = Vec<Varint>)]`"
)]
pub trait DecodeWith<'de, T, F: Format = Compact> {
    /// What is known of the size of every encoding.
    const SIZE: Size = Size::UNKNOWN;

    /// Reads a value.
    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<T>;

    /// Reads a value over `value`, reusing its allocations where it can.
    #[inline]
    fn decode_into<R: Reader<'de>>(value: &mut T, reader: &mut R) -> Result<()> {
        *value = Self::decode(reader)?;
        Ok(())
    }

    crate::traits::fast_paths!(T);
}

/// An adapter whose encodings of a `T` have a largest size. It mirrors [`MaxSize`](crate::MaxSize).
#[diagnostic::on_unimplemented(
    message = "`{T}` has no maximum size with the adapter `{Self}`",
    note = "bound the field with a constant `#[codec(max_len = ...)]` or `#[codec(max_bytes = ...)]`"
)]
pub trait MaxSizeWith<T: ?Sized, F: Format = Compact> {
    /// No value encodes to more bytes than this.
    const MAX_SIZE: usize;

    /// The same without a count and its padding.
    #[doc(hidden)]
    const MAX_CONTENT: usize = Self::MAX_SIZE;

    #[doc(hidden)]
    const IS_BYTE: bool = false;
}
