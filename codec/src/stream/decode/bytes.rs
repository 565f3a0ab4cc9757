//! Decoders of all that is left of the stream.

use alloc::string::String;
use alloc::vec::Vec;

use super::like_inner;
use crate::limits::Settings;
use crate::stream::{Decoder, over_max_bytes};
use crate::{Error, ErrorKind, Result, Size, raw};

/// Decodes the bytes up to the end of the stream, or of a [`length`](Decoder::length).
pub fn bytes() -> Bytes {
    Bytes { held: Vec::new(), limit: Settings::DEFAULT.max_bytes }
}

/// Decodes the text up to the end of the stream, or of a [`length`](Decoder::length).
pub fn utf8() -> Utf8 {
    Utf8 { inner: bytes() }
}

/// The decoder of [`bytes()`].
#[derive(Clone, Debug)]
pub struct Bytes {
    held: Vec<u8>,
    limit: usize,
}

impl Bytes {
    /// Replaces the limit, which is 1 GiB at first.
    #[must_use]
    pub fn max_bytes(self, limit: usize) -> Self {
        Self { limit, ..self }
    }

    #[cfg_attr(on_demand, inline)]
    fn append(&mut self, input: &mut &[u8]) -> Result<()> {
        let len = self.held.len().saturating_add(input.len());
        if len > self.limit {
            return Err(over_max_bytes(len, self.limit));
        }
        self.held.try_reserve(input.len()).map_err(|_| raw::out_of_memory())?;
        self.held.extend_from_slice(core::mem::take(input));
        Ok(())
    }
}

impl Decoder for Bytes {
    type Item = Vec<u8>;

    #[inline]
    fn feed(&mut self, input: &mut &[u8], eos: bool) -> Result<Option<Vec<u8>>> {
        if eos && self.held.is_empty() && input.len() <= self.limit {
            let mut bytes = raw::with_capacity(input.len())?;
            bytes.extend_from_slice(core::mem::take(input));
            return Ok(Some(bytes));
        }
        self.append(input).inspect_err(|_| self.reset())?;
        Ok(eos.then(|| core::mem::take(&mut self.held)))
    }

    #[inline]
    fn needed(&self) -> Size {
        Size::UNKNOWN
    }

    #[inline]
    fn is_idle(&self) -> bool {
        self.held.is_empty()
    }

    fn reset(&mut self) {
        self.held = Vec::new();
    }
}

/// The decoder of [`utf8`].
#[derive(Clone, Debug)]
pub struct Utf8 {
    inner: Bytes,
}

impl Utf8 {
    /// Replaces the limit, which is 1 GiB at first.
    #[must_use]
    pub fn max_bytes(self, limit: usize) -> Self {
        Self { inner: self.inner.max_bytes(limit) }
    }
}

impl Decoder for Utf8 {
    type Item = String;

    #[inline]
    fn feed(&mut self, input: &mut &[u8], eos: bool) -> Result<Option<String>> {
        self.inner.feed(input, eos)?.map(String::from_utf8).transpose().map_err(|error| {
            Error::new(ErrorKind::InvalidUtf8, "the text is not UTF-8")
                .at(error.utf8_error().valid_up_to())
        })
    }

    like_inner!(needed, is_idle, reset);
}
