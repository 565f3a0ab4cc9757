//! Text and bytes: the content, then `00`. Inside it, `00` and `01` each follow an escape `01`.
//!
//! The functions take `LIMIT`, below which a byte is special: [`ESCAPED`] or [`UNESCAPED`].

#[cfg(feature = "alloc")]
use alloc::{borrow::Cow, boxed::Box, string::String, vec::Vec};

use super::decoder::needless_escape;
use super::scan::{any_below, find_below};
use super::{Decoder, KeyWriter};
use crate::{Error, ErrorKind, Result, raw};

pub(super) const END: u8 = 0;
pub(super) const ESCAPE: u8 = 1;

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
    /// The length of the text ahead, if it lies in the input just as it is.
    #[inline(always)]
    fn verbatim_len<const LIMIT: u8>(&self) -> Option<usize> {
        if self.mask | self.shift != 0 {
            return None;
        }
        find_below::<LIMIT>(self.rest, 0).filter(|&len| self.rest[len] == END)
    }

    #[inline(always)]
    fn take_verbatim(&mut self, len: usize) -> &'de [u8] {
        let bytes = &self.rest[..len];
        self.rest = &self.rest[len + 1..];
        bytes
    }

    #[inline(always)]
    fn take_verbatim_str(&mut self, len: usize) -> Result<&'de str> {
        let text =
            raw::as_str(self.rest, len).map_err(|valid| not_utf8(self.position() + valid))?;
        self.take_verbatim(len);
        Ok(text)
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

impl<'de: 'a, 'a> ReadText<'de> for &'a [u8] {
    #[inline(always)]
    fn read<const LIMIT: u8>(decoder: &mut Decoder<'de>) -> Result<Self> {
        match decoder.verbatim_len::<LIMIT>() {
            Some(len) => Ok(decoder.take_verbatim(len)),
            None => Err(decoder.clone().cannot_borrow::<LIMIT>()),
        }
    }
}

impl<'de: 'a, 'a> ReadText<'de> for &'a str {
    #[inline(always)]
    fn read<const LIMIT: u8>(decoder: &mut Decoder<'de>) -> Result<Self> {
        match decoder.verbatim_len::<LIMIT>() {
            Some(len) => decoder.take_verbatim_str(len),
            None => Err(decoder.clone().cannot_borrow::<LIMIT>()),
        }
    }
}

/// Reads a type that can hold both text that was found verbatim and text that had to be copied.
macro_rules! owning {
    ($([$($generics:tt)*] $text:ty: $verbatim:expr, $copy:ident;)*) => {$(
        #[cfg(feature = "alloc")]
        impl<$($generics)*> ReadText<'de> for $text {
            #[inline(always)]
            fn read<const LIMIT: u8>(decoder: &mut Decoder<'de>) -> Result<Self> {
                let verbatim: fn(&mut Decoder<'de>, usize) -> Result<Self> = $verbatim;
                match decoder.verbatim_len::<LIMIT>() {
                    Some(len) => verbatim(decoder, len),
                    None => decoder.copy_text(Decoder::$copy::<LIMIT>).map(Self::from),
                }
            }
        }
    )*};
}

owning! {
    ['de] String: |d, len| raw::new_string(d.take_verbatim_str(len)?), copy_string;
    ['de] Box<str>: |d, len| d.take_verbatim_str(len).map(Self::from), copy_string;
    ['de: 'a, 'a] Cow<'a, str>: |d, len| d.take_verbatim_str(len).map(Self::from), copy_string;
    ['de] Vec<u8>: |d, len| Ok(d.take_verbatim(len).into()), copy_bytes;
    ['de] Box<[u8]>: |d, len| Ok(d.take_verbatim(len).into()), copy_bytes;
    ['de: 'a, 'a] Cow<'a, [u8]>: |d, len| Ok(d.take_verbatim(len).into()), copy_bytes;
}
