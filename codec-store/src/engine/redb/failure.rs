//! redb's errors as ours.

use std::io::ErrorKind::{InvalidData, UnexpectedEof};

use crate::{Error, ErrorKind};

#[cold]
pub(super) fn failure(error: impl Into<redb::Error>) -> Error {
    let error = error.into();
    let kind = match &error {
        redb::Error::DatabaseAlreadyOpen => ErrorKind::Busy,
        redb::Error::Corrupted(_) => ErrorKind::Damaged,
        redb::Error::Io(io) if matches!(io.kind(), InvalidData | UnexpectedEof) => {
            ErrorKind::Damaged
        }
        redb::Error::ValueTooLarge(_) => ErrorKind::TooLarge,
        redb::Error::DatabaseClosed => ErrorKind::Closed,
        _ => ErrorKind::Engine,
    };
    Error::caused(kind, "redb", error)
}
