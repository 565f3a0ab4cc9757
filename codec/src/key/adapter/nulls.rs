use super::{DecodeKeyWith, KeyWith};
use crate::key::scan::find_below;
use crate::key::text::{ReadText, Text, UNESCAPED, write_unescaped};
use crate::key::{Decoder, Describer, KeyWriter};
use crate::{Error, ErrorKind, Result};

/// Writes text or bytes as they are, and then `00`. Use it as [`DenyNulls`] or [`AllowNulls`].
///
/// With no escapes, an ascending field can always be decoded as a `&str` or `&[u8]`. The price is
/// that its content cannot hold a zero.
pub struct Unescaped<const DENY: bool>;

/// `nulls = "deny"`: a zero byte in the content is an error.
pub type DenyNulls = Unescaped<true>;

/// `nulls = "allow"`: the content is not checked at all.
///
/// **A zero byte in it breaks every promise of a key.** The field seems to end there, so the key may
/// sort wrongly, equal that of another value, fall in another's range, and decode to an error or to
/// a different value. Use it only for content that is known to have no zero.
pub type AllowNulls = Unescaped<false>;

impl<T: Text + ?Sized, const DENY: bool> KeyWith<T> for Unescaped<DENY> {
    #[inline]
    fn encode<W: KeyWriter>(text: &T, writer: &mut W) -> Result<()> {
        if DENY && let Some(index) = find_below::<UNESCAPED>(text.content(), 0) {
            let template = "byte {} is zero, which nulls = \"deny\" forbids";
            let error = Error::figures(ErrorKind::InvalidValue, template, index as u64, 0);
            return Err(error.at(writer.position() + index));
        }
        write_unescaped(text.content(), writer)
    }

    fn describe(describer: &mut Describer<'_>) {
        describer.write("unescaped ").write(T::KIND);
    }
}

impl<'de, T: ReadText<'de>, const DENY: bool> DecodeKeyWith<'de, T> for Unescaped<DENY> {
    #[inline]
    fn decode(decoder: &mut Decoder<'de>) -> Result<T> {
        T::read::<UNESCAPED>(decoder)
    }
}
