//! The number that tells the states of a row apart.

use codec::{Decode, Encode};

/// Tells one state of a row from all its others, also after it is deleted and inserted again.
///
/// A later commit has a greater revision. The numbers have gaps, and mean nothing in another store.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Encode, Decode)]
pub struct Revision(pub(crate) u64);

impl Revision {
    /// In an envelope, it stands for the revision that the engine itself keeps for the entry.
    pub(crate) const NATIVE: Self = Self(0);
}

impl From<u64> for Revision {
    fn from(number: u64) -> Self {
        Self(number)
    }
}

impl From<Revision> for u64 {
    fn from(revision: Revision) -> Self {
        revision.0
    }
}
