//! A `String` for a visitor.
//!
//! serde's own impl stands between a struct and us, and is inlined only if our part is small. If it
//! is not, each string is written to memory and at once read back in other pieces, which stalls.

use alloc::string::String;

use crate::format::Format;
use crate::format::wire::pass_short;
use crate::impls::text::{peek_text, read_text};
use crate::limits::LenBounds;
use crate::raw::{self, ShortString};
use crate::{Reader, Result};

#[inline]
pub(super) fn read<'de, F: Format, R: Reader<'de>>(reader: &mut R) -> Result<String> {
    match read_short::<F, R>(reader) {
        Some(string) => Ok(string.into_string()),
        None => read_any::<F, R>(reader),
    }
}

/// It reads nothing unless it succeeds. So it leaves padding, which may be wrong, to the other.
#[inline(never)]
fn read_short<'de, F: Format, R: Reader<'de>>(reader: &mut R) -> Option<ShortString> {
    let text = peek_text::<F, R>(reader.window(), LenBounds::ANY).filter(|_| F::ALIGN == 1)?;
    let len = text.as_str().len();
    let string = reader.state().try_charge(len).then(|| ShortString::new(&text))??;
    pass_short::<F, R>(len, reader).ok().map(|()| string)
}

#[inline(never)]
fn read_any<'de, F: Format, R: Reader<'de>>(reader: &mut R) -> Result<String> {
    match F::ALIGN {
        1 => read_text::<true, F, R, _>(reader, LenBounds::ANY, raw::new_string),
        _ => crate::Decode::<F>::decode(reader),
    }
}
