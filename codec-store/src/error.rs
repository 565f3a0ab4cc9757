//! The one error type.

use std::fmt;

use codec::key::{self, Description, OwnedKey};

use crate::shape::{ShownBytes, ShownKey};

/// A result whose error is the store's, unless another is given.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The class of an [`Error`], for code that reacts to it.
///
/// After a write that fails with any kind but `OutcomeUnknown`, no part of it is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A key, a name or a path is taken, or a revision is stale.
    Conflict,
    /// The table, the index or the file does not exist.
    NotFound,
    /// The key type, value format or uniqueness does not fit what is stored.
    Mismatch,
    /// The write needs code that this process has not supplied, such as an index's function.
    Undeclared,
    /// A key, value or argument is not acceptable, or a number would overflow.
    Invalid,
    /// A key, value or transaction is over a limit of the engine.
    TooLarge,
    /// Stored bytes cannot be read as what they should be.
    Damaged,
    /// The store was written by a later release, in a layout that this one does not know.
    NewerVersion,
    /// Others are in the way: the file is locked, a snapshot is open, writers keep colliding, or a
    /// migration or a copy is under way.
    Busy,
    /// No server answered in time.
    Unavailable,
    /// The write may or may not be stored. It is not partly stored.
    OutcomeUnknown,
    /// The engine has compacted away the state that a snapshot or a scan was reading.
    SnapshotExpired,
    /// The store is closed.
    Closed,
    /// Any other failure of the engine or the operating system.
    Engine,
    /// The store was opened for reading only.
    ReadOnly,
}

/// What went wrong, and where.
///
/// It prints like ``operation 2, table `users`, key 7: the key exists``.
pub struct Error(Box<Details>);

struct Details {
    kind: ErrorKind,
    message: String,
    operation: Option<usize>,
    table: Option<String>,
    index: Option<String>,
    key: Option<Vec<u8>>,
    key_type: Option<Description>,
    /// What it was before [`Error::outcome_unknown`].
    undoubted: Option<(ErrorKind, String)>,
    source: Option<Box<dyn std::error::Error + Send + Sync>>,
}

impl Error {
    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: impl fmt::Display) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.to_string(),
            operation: None,
            table: None,
            index: None,
            key: None,
            key_type: None,
            undoubted: None,
            source: None,
        }))
    }

    /// An error whose message is `context`, followed by what `cause` says.
    #[cold]
    pub(crate) fn caused(
        kind: ErrorKind,
        context: impl fmt::Display,
        cause: impl std::error::Error + Send + Sync + 'static,
    ) -> Self {
        Self::of_cause(kind, cause).within(context)
    }

    #[cold]
    pub(crate) fn of_cause(
        kind: ErrorKind,
        cause: impl std::error::Error + Send + Sync + 'static,
    ) -> Self {
        let mut error = Self::new(kind, &cause);
        error.0.source = Some(Box::new(cause));
        error
    }

    pub(crate) fn closed() -> Self {
        Self::new(ErrorKind::Closed, "the store is closed")
    }

    pub(crate) fn bad_key(cause: codec::Error) -> Self {
        Self::caused(ErrorKind::Invalid, "invalid key", cause)
    }

    pub(crate) fn bad_value(cause: codec::Error) -> Self {
        Self::caused(ErrorKind::Invalid, "invalid value", cause)
    }

    pub(crate) fn damaged(what: &str, cause: codec::Error) -> Self {
        Self::caused(ErrorKind::Damaged, format_args!("damaged {what}"), cause)
    }

    /// Puts `context` before the message.
    pub(crate) fn within(mut self, context: impl fmt::Display) -> Self {
        self.0.message = format!("{context}: {}", self.0.message);
        self
    }

    /// Puts `context` before the message, and changes the kind.
    pub(crate) fn recast(mut self, kind: ErrorKind, context: impl fmt::Display) -> Self {
        self.0.kind = kind;
        self.within(context)
    }

    /// Marks the failure of a commit that had already begun.
    pub(crate) fn outcome_unknown(mut self) -> Self {
        self.0.undoubted = Some((self.0.kind, self.0.message.clone()));
        self.recast(ErrorKind::OutcomeUnknown, "the write may or may not be stored")
    }

    /// Takes that mark off, where the commit would have changed nothing that can be seen.
    pub(crate) fn outcome_known(mut self) -> Self {
        if let Some(undoubted) = self.0.undoubted.take() {
            (self.0.kind, self.0.message) = undoubted;
        }
        self
    }

    pub(crate) fn in_operation(mut self, position: usize) -> Self {
        self.0.operation = Some(position);
        self
    }

    pub(crate) fn in_table(mut self, name: &str) -> Self {
        self.0.table.get_or_insert_with(|| name.to_owned());
        self
    }

    pub(crate) fn in_index(mut self, name: &str) -> Self {
        self.0.index = Some(name.to_owned());
        self
    }

    pub(crate) fn at_key(mut self, key: &[u8]) -> Self {
        self.0.key = Some(key.to_vec());
        self
    }

    /// Lets its key be shown as a value.
    pub(crate) fn keyed_by(mut self, key_type: &Description) -> Self {
        self.0.key_type = self.0.key.as_ref().map(|_| key_type.clone());
        self
    }

    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The position in its transaction, from 0, of the operation that failed.
    pub fn operation(&self) -> Option<usize> {
        self.0.operation
    }

    /// The name of the table concerned.
    pub fn table(&self) -> Option<&str> {
        self.0.table.as_deref()
    }

    /// The name of the index concerned.
    pub fn index(&self) -> Option<&str> {
        self.0.index.as_deref()
    }

    /// The key of the row concerned, if there is one and it is a `K`.
    pub fn key<K: OwnedKey>(&self) -> Option<K> {
        key::decode(self.key_bytes()?).ok()
    }

    /// The encoded key of the row concerned.
    pub fn key_bytes(&self) -> Option<&[u8]> {
        self.0.key.as_deref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place = [
            self.operation().map(|position| format!("operation {position}")),
            self.table().map(|name| format!("table `{name}`")),
            self.index().map(|name| format!("index `{name}`")),
            self.key_bytes().map(|key| match &self.0.key_type {
                Some(key_type) => format!("key {}", ShownKey(key_type, key)),
                None => format!("key {}", ShownBytes(key)),
            }),
        ];
        let place = Vec::from_iter(place.into_iter().flatten());
        if !place.is_empty() {
            write!(f, "{}: ", place.join(", "))?;
        }
        f.write_str(&self.0.message)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {self}", self.kind())
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(self.0.source.as_deref()?)
    }
}

impl From<codec::Error> for Error {
    fn from(cause: codec::Error) -> Self {
        Self::bad_value(cause)
    }
}
