use crate::format::{Compact, Format};
use crate::{Result, Writer};

/// A type that can be written in format `F`.
///
/// Derive it, or write it by hand for every format or for one:
///
/// ```
/// use codec::{Encode, Writer, format::Format};
///
/// struct Celsius(f32);
///
/// impl<F: Format> Encode<F> for Celsius {
///     fn encode<W: Writer>(&self, writer: &mut W) -> codec::Result<()> {
///         Encode::<F>::encode(&((self.0 * 10.0) as i16), writer)
///     }
/// }
///
/// assert_eq!(codec::encode(&Celsius(21.5))?, [215, 0]);
/// # Ok::<(), codec::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be encoded",
    label = "this type does not implement `Encode` for the format `{F}`",
    note = "if the type is yours, add `#[derive(Encode)]` to it",
    note = "if it is another crate's, turn on our feature for that crate, or put `#[codec(serde)]` or `#[codec(borsh)]` on the field to use those impls",
    note = "failing that, give the field a conversion (`from`, `into`) or an adapter (`with`), which `remote` can derive",
    note = "if it is implemented for one format only, name that on the field: `#[codec(format = ...)]`"
)]
// The compiler quotes the comment below when it cannot tell the format.
pub trait Encode<
    F: Format = Compact, // Name it: `Encode::<F>::encode(&value, writer)`.
>
{
    /// Writes the value.
    fn encode<W: Writer>(&self, writer: &mut W) -> Result<()>;

    super::content_items!(Self);
}
