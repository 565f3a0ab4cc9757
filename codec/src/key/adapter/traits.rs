use crate::Result;
use crate::key::{Decoder, Describer, KeyWriter};

/// An adapter that writes a `T` in a key. It mirrors [`Key`](crate::Key), and must keep the same promises.
#[diagnostic::on_unimplemented(
    message = "the adapter `{Self}` cannot write `{T}` in a key",
    note = "`varint` suits integers and times, `nulls` text and bytes; for the elements of a list, nest the adapter: `#[key(with = Vec<Varint>)]`"
)]
pub trait KeyWith<T: ?Sized> {
    /// The length of every key, if all have the same.
    const FIXED_LEN: Option<usize> = None;

    /// Whether greater values have lesser keys, so that a range over them must be turned around.
    const IS_DESCENDING: bool = false;

    /// Writes `value`.
    fn encode<W: KeyWriter>(value: &T, writer: &mut W) -> Result<()>;

    /// States the key's structure.
    fn describe(describer: &mut Describer<'_>);
}

/// An adapter that reads a `T` from a key. It mirrors [`DecodeKey`](crate::key::DecodeKey).
#[diagnostic::on_unimplemented(message = "the adapter `{Self}` cannot read `{T}` from a key")]
pub trait DecodeKeyWith<'de, T>: KeyWith<T> {
    /// Reads a value.
    fn decode(decoder: &mut Decoder<'de>) -> Result<T>;
}

/// An adapter that can write the `T` that a `Q` stands for.
#[diagnostic::on_unimplemented(message = "`{Q}` cannot stand for `{T}` in a key")]
#[doc(hidden)]
pub trait LookupWith<T, Q: ?Sized> {
    fn encode_lookup<W: KeyWriter>(lookup: &Q, writer: &mut W) -> Result<()>;
}
