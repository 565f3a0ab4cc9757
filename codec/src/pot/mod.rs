//! Pot: a self-describing serde format that writes each field's and variant's name only once.
//!
//! The bytes are those of the `pot` crate, version 3. Since a document names its fields, they can be
//! added, removed and reordered, and all of serde's attributes work.
//!
//! ```
//! use codec::pot::{self, Value};
//! use std::collections::BTreeMap;
//!
//! let bytes = pot::to_vec(&BTreeMap::from([("id", 42)]))?;
//! assert_eq!(bytes, b"Pot\0\xa1\xe2id\x20\x2a");
//! assert_eq!(pot::from_slice::<Value>(&bytes)?.to_string(), "{id: 42}");
//! # Ok::<(), codec::Error>(())
//! ```
//!
//! The functions use the default [`Config`], which also holds the [`Mode`] and the limits, and can
//! keep [`Symbols`] from one document to the next. [`Pot`] is the adapter for a field.

mod access;
mod adapter;
mod atom;
mod config;
mod de;
mod input;
mod mode;
mod number;
mod ser;
mod symbols;
mod value;

use alloc::vec::Vec;

pub use adapter::Pot;
pub use config::Config;
pub use mode::Mode;
pub use number::{Float, Integer};
use serde::{Deserialize, Serialize};
pub use symbols::Symbols;
pub use value::Value;

use crate::Result;

/// Writes `value` as a document.
pub fn to_vec<T: Serialize + ?Sized>(value: &T) -> Result<Vec<u8>> {
    Config::new().to_vec(value)
}

/// Writes `value` as a document, with one `write_all`, and returns its length.
#[cfg(feature = "std")]
pub fn to_writer<T: Serialize + ?Sized>(value: &T, writer: impl std::io::Write) -> Result<usize> {
    Config::new().to_writer(value, writer)
}

/// Reads a document that takes all of `bytes`. Text and bytes can be borrowed from it.
pub fn from_slice<'de, T: Deserialize<'de>>(bytes: &'de [u8]) -> Result<T> {
    Config::new().from_slice(bytes)
}

/// Reads one document, and nothing past it. Reads are small, so use a `BufReader`.
#[cfg(feature = "std")]
pub fn from_reader<T: serde::de::DeserializeOwned>(reader: impl std::io::Read) -> Result<T> {
    Config::new().from_reader(reader)
}
