use crate::format::{Compact, Format};

/// A type whose encodings in format `F` have a largest size.
///
/// ```
/// use codec::{Codec, Encode, MaxSize, format::Postcard};
///
/// #[derive(Encode, MaxSize)]
/// struct Reading<'a> {
///     value: u16,
///     #[codec(max_len = 8)]
///     unit: &'a str,
/// }
///
/// let mut buffer = [0; <Reading as MaxSize<Postcard>>::MAX_SIZE];
/// let longest = Reading { value: u16::MAX, unit: "furlongs" };
/// assert_eq!(Codec::<Postcard>::new().encode_to_slice(&longest, &mut buffer)?, 12);
/// assert_eq!(buffer.len(), 12);
/// # Ok::<(), codec::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no maximum size",
    label = "this type does not implement `MaxSize`",
    note = "bound the field with `#[codec(max_len = ...)]` or `#[codec(max_bytes = ...)]`, or add `#[derive(MaxSize)]` to its type"
)]
// The compiler quotes the comment below when it cannot tell the format.
pub trait MaxSize<
    F: Format = Compact, // Name it: `<T as MaxSize<Postcard>>::MAX_SIZE`.
>
{
    /// No value encodes to more bytes than this.
    const MAX_SIZE: usize;

    /// Whether this is `u8`, whose sequences are packed even where a lone one is widened.
    #[doc(hidden)]
    const IS_BYTE: bool = false;
}
