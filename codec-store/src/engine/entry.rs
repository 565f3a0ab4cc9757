//! What a key holds.

use crate::Revision;

/// What a key holds.
#[derive(Clone, Copy)]
pub(crate) struct Entry<'a> {
    pub bytes: &'a [u8],
    /// The engine's own revision of the entry, or else [`Revision::NATIVE`].
    pub native_revision: Revision,
}

impl<'a> Entry<'a> {
    /// An entry of an engine that has no revisions.
    #[inline]
    pub fn plain(bytes: &'a [u8]) -> Self {
        Self { bytes, native_revision: Revision::NATIVE }
    }

    pub fn to_owned(self) -> OwnedEntry {
        OwnedEntry { bytes: self.bytes.to_vec(), native_revision: self.native_revision }
    }
}

#[derive(Clone)]
pub(crate) struct OwnedEntry {
    pub bytes: Vec<u8>,
    pub native_revision: Revision,
}

impl OwnedEntry {
    pub fn as_entry(&self) -> Entry<'_> {
        Entry { bytes: &self.bytes, native_revision: self.native_revision }
    }
}
