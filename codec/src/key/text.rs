//! Text and bytes: the content, then `00`. Inside it, `00` and `01` each follow an escape `01`.
//!
//! The functions take `LIMIT`, below which a byte is special: [`ESCAPED`] or [`UNESCAPED`].

#[cfg(feature = "alloc")]
use alloc::{borrow::Cow, boxed::Box, string::String, vec::Vec};

use super::decoder::needless_escape;
use super::scan::{any_below, ascii_run, find_below};
use super::writer::{END, ESCAPE};
use super::{Decoder, KeyWriter};
use crate::{Error, ErrorKind, Result, raw};

pub(super) const ESCAPED: u8 = 2;
pub(super) const UNESCAPED: u8 = 1;

#[inline(always)]
pub(super) fn write_escaped<W: KeyWriter>(bytes: &[u8], writer: &mut W) -> Result<()> {
    if any_below::<ESCAPED>(bytes) {
        return writer.with_local(|writer| write_with_escapes(bytes, writer));
    }
    write_unescaped(bytes, writer)
}

#[inline(always)]
pub(super) fn write_unescaped<W: KeyWriter>(bytes: &[u8], writer: &mut W) -> Result<()> {
    writer.write_bytes(bytes)?;
    writer.write_array([END])
}

#[inline(never)]
fn write_with_escapes<W: KeyWriter>(mut bytes: &[u8], writer: &mut W) -> Result<()> {
    while let Some(index) = find_below::<ESCAPED>(bytes, 0) {
        writer.write_bytes(&bytes[..index])?;
        writer.write_array([ESCAPE, bytes[index]])?;
        bytes = &bytes[index + 1..];
    }
    write_unescaped(bytes, writer)
}

impl<'de> Decoder<'de> {
    /// Whether the bytes ahead lie in the input just as they were written.
    #[inline(always)]
    fn is_verbatim(&self) -> bool {
        self.mask | self.shift == 0
    }

    /// Reads bytes if they can be borrowed.
    #[inline(always)]
    fn borrow_bytes<const LIMIT: u8>(&mut self) -> Result<Option<&'de [u8]>> {
        if self.is_verbatim()
            && let Some(len) = find_below::<LIMIT>(self.rest, 0)
            && let (bytes, [END, rest @ ..]) = self.rest.split_at(len)
        {
            self.rest = rest;
            return Ok(Some(bytes));
        }
        Ok(None)
    }

    /// Reads text if it can be borrowed.
    #[inline(always)]
    fn borrow_str<const LIMIT: u8>(&mut self) -> Result<Option<&'de str>> {
        if !self.is_verbatim() {
            return Ok(None);
        }
        let ascii = ascii_run::<LIMIT>(self.rest);
        if let [END, rest @ ..] = &self.rest[ascii.len()..] {
            self.rest = rest;
            return Ok(Some(ascii));
        }
        let start = self.position();
        let validate = |bytes: &'de [u8]| {
            raw::as_str(bytes, bytes.len()).map_err(|valid| not_utf8(start + valid))
        };
        self.borrow_bytes::<LIMIT>()?.map(validate).transpose()
    }

    /// Reads any text. `emit` gets it in runs, each with the mask that is still to be applied.
    fn walk_text<const LIMIT: u8>(&mut self, mut emit: impl FnMut(&[u8], u8)) -> Result<()> {
        loop {
            if self.shift == 0 {
                let len = find_below::<LIMIT>(self.rest, self.mask).unwrap_or(self.rest.len());
                emit(&self.rest[..len], self.mask);
                self.rest = &self.rest[len..];
            }
            let place = self.position();
            match self.take_byte()? {
                END => return Ok(()),
                ESCAPE if LIMIT == ESCAPED => match self.take_byte()? {
                    byte @ (END | ESCAPE) => emit(&[byte], 0),
                    _ => return Err(needless_escape().at(place)),
                },
                byte => emit(&[byte], 0),
            }
        }
    }

    /// Why the text ahead cannot be borrowed. Damage to it comes first.
    #[cold]
    fn cannot_borrow<const LIMIT: u8>(mut self) -> Error {
        let start = self.position();
        let message = "text that is escaped, descending or bit-shifted cannot be borrowed; decode it as a `Cow` or an owned type";
        let damage = self.walk_text::<LIMIT>(|_, _| ()).err();
        damage.unwrap_or_else(|| Error::new(ErrorKind::Unsupported, message).at(start))
    }

    /// Works on a copy, so that the caller's decoder can stay in registers.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn copy_text<T>(&mut self, copy: fn(&mut Self) -> Result<T>) -> Result<T> {
        let mut local = self.clone();
        let text = copy(&mut local);
        self.rest = local.rest;
        text
    }

    #[cfg(feature = "alloc")]
    #[inline(never)]
    fn copy_bytes<const LIMIT: u8>(&mut self) -> Result<Vec<u8>> {
        let mut bytes = Vec::with_capacity(self.rest.len().min(32));
        self.walk_text::<LIMIT>(|run, mask| bytes.extend(run.iter().map(|byte| byte ^ mask)))?;
        Ok(bytes)
    }

    #[cfg(feature = "alloc")]
    #[inline(never)]
    fn copy_string<const LIMIT: u8>(&mut self) -> Result<String> {
        let start = self.position();
        String::from_utf8(self.copy_bytes::<LIMIT>()?).map_err(|error| {
            let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
            not_utf8(start + valid.len() + valid.iter().filter(|&&byte| byte < LIMIT).count())
        })
    }
}

#[cold]
#[cfg_attr(on_demand, inline)]
fn not_utf8(offset: usize) -> Error {
    Error::new(ErrorKind::InvalidUtf8, "the text is not UTF-8").at(offset)
}

/// Text or bytes, in any of their containers.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not text or bytes",
    note = "`nulls` applies to `String`, `Vec<u8>`, their borrowed forms, and an `Option` of those"
)]
pub trait Text {
    /// Its name in a description.
    const KIND: &'static str;

    fn content(&self) -> &[u8];
}

pub trait ReadText<'de>: Text + Sized {
    fn read<const LIMIT: u8>(decoder: &mut Decoder<'de>) -> Result<Self>;
}

macro_rules! text {
    ($kind:expr; $([$($generics:tt)*] $text:ty),*) => {$(
        impl<$($generics)*> Text for $text {
            const KIND: &'static str = $kind;

            #[inline(always)]
            fn content(&self) -> &[u8] {
                self[..].as_ref()
            }
        }
    )*};
}

text!("text"; [] str, [] &str);
text!("list<u8>"; [] [u8], [] &[u8], [const N: usize] &[u8; N]);
#[cfg(feature = "alloc")]
text!("text"; [] String, [] &String, [] Box<str>, [] Cow<'_, str>);
#[cfg(feature = "alloc")]
text!("list<u8>"; [] Vec<u8>, [] &Vec<u8>, [] Box<[u8]>, [] Cow<'_, [u8]>);

macro_rules! borrowing {
    ($($text:ty: $borrow:ident),*) => {$(
        impl<'de: 'a, 'a> ReadText<'de> for &'a $text {
            #[inline(always)]
            fn read<const LIMIT: u8>(decoder: &mut Decoder<'de>) -> Result<Self> {
                decoder.$borrow::<LIMIT>()?.ok_or_else(|| decoder.clone().cannot_borrow::<LIMIT>())
            }
        }
    )*};
}

borrowing!(str: borrow_str, [u8]: borrow_bytes);

/// Reads a type that can be made of borrowed text, by `$convert`, and of text that had to be copied.
macro_rules! owning {
    ($([$($generics:tt)*] $text:ty: $borrow:ident, $copy:ident, $convert:expr;)*) => {$(
        #[cfg(feature = "alloc")]
        impl<$($generics)*> ReadText<'de> for $text {
            #[inline(always)]
            fn read<const LIMIT: u8>(decoder: &mut Decoder<'de>) -> Result<Self> {
                match decoder.$borrow::<LIMIT>()? {
                    Some(text) => $convert(text),
                    None => decoder.copy_text(Decoder::$copy::<LIMIT>).map(Self::from),
                }
            }
        }
    )*};
}

#[cfg(feature = "alloc")]
#[inline(always)]
fn convert<T: From<Borrowed>, Borrowed>(text: Borrowed) -> Result<T> {
    Ok(text.into())
}

owning! {
    ['de] String: borrow_str, copy_string, raw::new_string;
    ['de] Box<str>: borrow_str, copy_string, convert;
    ['de: 'a, 'a] Cow<'a, str>: borrow_str, copy_string, convert;
    ['de] Vec<u8>: borrow_bytes, copy_bytes, convert;
    ['de] Box<[u8]>: borrow_bytes, copy_bytes, convert;
    ['de: 'a, 'a] Cow<'a, [u8]>: borrow_bytes, copy_bytes, convert;
}
