use alloc::vec::Vec;

use super::Key;
use super::adapter::{Desc, KeyWith, Plain};
use super::entry::scope;
use crate::Result;
use crate::io::write_to_vec;

/// Builds a key field by field, when its shape is known only at run time.
///
/// The bytes are those of a tuple or struct with the same fields. [`Decoder`](super::Decoder) reads
/// them.
///
/// ```
/// use codec::key::{Decoder, Encoder};
///
/// let mut encoder = Encoder::new();
/// encoder.push("ann")?.push_desc(&7u8)?;
/// assert_eq!(encoder.as_bytes(), b"ann\x00\xf8");
///
/// let mut decoder = Decoder::new(encoder.as_bytes());
/// assert_eq!(decoder.read::<&str>()?, "ann");
/// assert_eq!(decoder.read_desc::<u8>()?, 7);
/// decoder.finish()?;
/// # Ok::<(), codec::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Encoder {
    bytes: Vec<u8>,
}

impl Encoder {
    /// An encoder with no fields yet.
    pub const fn new() -> Self {
        Self { bytes: Vec::new() }
    }

    /// Adds a field. An error adds nothing, and its offset counts from the start of the field.
    #[inline]
    pub fn push<T: Key + ?Sized>(&mut self, field: &T) -> Result<&mut Self> {
        self.push_with::<Plain, T>(field)
    }

    /// Adds a field that sorts in reverse.
    #[inline]
    pub fn push_desc<T: Key + ?Sized>(&mut self, field: &T) -> Result<&mut Self> {
        self.push_with::<Desc, T>(field)
    }

    /// Adds a field as the [adapter](super::adapter) `A` writes it.
    #[inline]
    pub fn push_with<A: KeyWith<T>, T: ?Sized>(&mut self, field: &T) -> Result<&mut Self> {
        write_to_vec(&mut self.bytes, scope(), |writer| A::encode(field, writer))?;
        Ok(self)
    }

    /// Removes all fields, and keeps the memory for the next key.
    pub fn clear(&mut self) {
        self.bytes.clear();
    }

    /// The key so far, which is a prefix of every key with these leading fields.
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The key.
    pub fn finish(self) -> Vec<u8> {
        self.bytes
    }
}
