//! One operation of a transaction.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use codec::{Decode, Encode};

use crate::Revision;
use crate::layout::Space;
use crate::registry::{Adder, RowTypes};

#[derive(Clone, Encode, Decode)]
pub(super) struct Operation {
    /// A position in the transaction's tables.
    #[codec(varint)]
    pub table: usize,
    pub change: Change,
    /// One that was decoded has none.
    #[codec(skip)]
    pub origin: Option<Origin>,
}

impl PartialEq for Operation {
    fn eq(&self, other: &Self) -> bool {
        (self.table, &self.change) == (other.table, &other.change)
    }
}

/// The handle that an operation was made with.
#[derive(Clone)]
pub(super) struct Origin {
    pub store: u64,
    pub space: Space,
    pub types: Arc<dyn RowTypes>,
    pub adder: Option<Adder>,
}

// A transaction only calls these functions, and keeps no state in them.
impl UnwindSafe for Origin {}
impl RefUnwindSafe for Origin {}

#[derive(Clone, PartialEq, Eq, Encode, Decode)]
pub(super) enum Change {
    #[codec(tag = 0)]
    Insert { key: Vec<u8>, value: Vec<u8> },
    #[codec(tag = 1)]
    Push { value: Vec<u8> },
    #[codec(tag = 2)]
    Update { key: Vec<u8>, revision: Revision, value: Vec<u8> },
    #[codec(tag = 3)]
    Overwrite { key: Vec<u8>, value: Vec<u8> },
    #[codec(tag = 4)]
    Delete { key: Vec<u8> },
    #[codec(tag = 5)]
    Increment { key: Vec<u8>, amount: Vec<u8> },
    #[codec(tag = 6)]
    DeleteIf { key: Vec<u8>, revision: Revision },
}

impl Change {
    pub fn key(&self) -> Option<&[u8]> {
        match self {
            Self::Insert { key, .. }
            | Self::Update { key, .. }
            | Self::Overwrite { key, .. }
            | Self::Increment { key, .. }
            | Self::DeleteIf { key, .. }
            | Self::Delete { key } => Some(key),
            Self::Push { .. } => None,
        }
    }

    pub fn value(&self) -> Option<&[u8]> {
        match self {
            Self::Insert { value, .. }
            | Self::Push { value }
            | Self::Update { value, .. }
            | Self::Increment { amount: value, .. }
            | Self::Overwrite { value, .. } => Some(value),
            Self::Delete { .. } | Self::DeleteIf { .. } => None,
        }
    }
}
