use alloc::vec::Vec;

use serde::{Deserialize, Serialize};

use super::input::Input;
use super::{Mode, Symbols, ser};
use crate::entry::read_all;
use crate::format::Compact;
use crate::io::{SliceReader, append_value};
use crate::{Codec, Result};

/// The mode and the limits. The defaults are [`Mode::Full`] and those of [`Codec`].
///
/// ```
/// use codec::ErrorKind;
/// use codec::pot::{Config, Mode, Value};
///
/// const POT: Config = Config::new().mode(Mode::V4).max_depth(1);
///
/// assert_eq!(POT.to_vec(&[true])?, b"Pot\x01\x81\x03");
/// let error = POT.from_slice::<Value>(b"Pot\x01\x81\x81\x03").unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::MaxDepth);
/// # Ok::<(), codec::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Config {
    mode: Mode,
    limits: Codec<Compact>,
}

#[allow(clippy::wrong_self_convention, reason = "the names are those of the module's functions")]
impl Config {
    /// The defaults.
    pub const fn new() -> Self {
        Self { mode: Mode::Full, limits: Codec::new() }
    }

    /// Sets how unit variants are written.
    #[must_use]
    pub const fn mode(self, mode: Mode) -> Self {
        Self { mode, ..self }
    }

    /// Sets the most bytes that a document may have.
    #[must_use]
    pub const fn max_bytes(self, bytes: usize) -> Self {
        Self { limits: self.limits.max_bytes(bytes), ..self }
    }

    /// Sets how deep structs, tuples, collections, options and variants may nest.
    #[must_use]
    pub const fn max_depth(self, levels: usize) -> Self {
        Self { limits: self.limits.max_depth(levels), ..self }
    }

    /// Sets the most memory that one document's value and the table of symbols may take.
    #[must_use]
    pub const fn max_alloc(self, bytes: usize) -> Self {
        Self { limits: self.limits.max_alloc(bytes), ..self }
    }

    /// Writes `value` as a document.
    pub fn to_vec<T: Serialize + ?Sized>(&self, value: &T) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.append(value, &mut bytes)?;
        Ok(bytes)
    }

    /// Writes a document onto the end of `bytes`, which an error leaves as they were.
    pub fn append<T: Serialize + ?Sized>(&self, value: &T, bytes: &mut Vec<u8>) -> Result<()> {
        append_value(bytes, self.limits.scope(), |writer| {
            ser::write(value, self.mode, None, writer)
        })
    }

    /// Writes `value` as a document, with one `write_all`, and returns its length.
    #[cfg(feature = "std")]
    pub fn to_writer<T: Serialize + ?Sized>(
        &self,
        value: &T,
        mut writer: impl std::io::Write,
    ) -> Result<usize> {
        let bytes = self.to_vec(value)?;
        writer.write_all(&bytes)?;
        Ok(bytes.len())
    }

    /// Writes a document that refers to `symbols`, and adds its new names to them unless it fails.
    pub fn to_vec_with<T: Serialize + ?Sized>(
        &self,
        value: &T,
        symbols: &mut Symbols,
    ) -> Result<Vec<u8>> {
        let (mut bytes, known) = (Vec::new(), symbols.len());
        let written = append_value(&mut bytes, self.limits.scope(), |writer| {
            ser::write(value, self.mode, Some(symbols), writer)
        });
        written.inspect_err(|_| symbols.truncate(known))?;
        Ok(bytes)
    }

    /// Reads a document that takes all of `bytes`. Text and bytes can be borrowed from it.
    pub fn from_slice<'de, T: Deserialize<'de>>(&self, bytes: &'de [u8]) -> Result<T> {
        self.read_slice(bytes, &Symbols::new(), false).map(|(value, _)| value)
    }

    /// Reads a document that refers to `symbols`, and adds its new names to them unless it fails.
    pub fn from_slice_with<'de, T: Deserialize<'de>>(
        &self,
        bytes: &'de [u8],
        symbols: &mut Symbols,
    ) -> Result<T> {
        let (value, new) = self.read_slice(bytes, symbols, false)?;
        new.iter().for_each(|name| symbols.push(name));
        Ok(value)
    }

    /// Reads one document, and nothing past it. Reads are small, so use a `BufReader`.
    #[cfg(feature = "std")]
    pub fn from_reader<T: serde::de::DeserializeOwned>(
        &self,
        reader: impl std::io::Read,
    ) -> Result<T> {
        self.from_reader_with(reader, &mut Symbols::new())
    }

    /// [`from_slice_with`](Self::from_slice_with) for one document of a stream.
    #[cfg(feature = "std")]
    pub fn from_reader_with<T: serde::de::DeserializeOwned>(
        &self,
        mut reader: impl std::io::Read,
        symbols: &mut Symbols,
    ) -> Result<T> {
        let state = self.limits.read_state(0);
        let mut reader = crate::io::StreamReader::new(&mut reader, &state);
        let (value, new) = Input::read(&mut reader, symbols, false)?;
        new.iter().for_each(|name| symbols.push(name));
        Ok(value)
    }

    pub(super) fn read_slice<'de, T: Deserialize<'de>>(
        &self,
        bytes: &'de [u8],
        symbols: &Symbols,
        is_from_value: bool,
    ) -> Result<(T, super::input::Names<'de>)> {
        let state = self.limits.read_state(bytes.len());
        let reader = SliceReader::<false>::new(bytes, 0, &state);
        read_all(reader, bytes.len(), |reader| Input::read(reader, symbols, is_from_value))
    }
}
