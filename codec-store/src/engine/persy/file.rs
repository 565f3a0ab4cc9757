//! Opening a persy file, and letting go of it.

use std::fs::{self, TryLockError};
use std::path::Path;

use persy::{ByteVec, Config, PE, Persy, PersyError, ValueMode};

use crate::{Error, ErrorKind, Result};

pub(super) const MAP: &str = "codec-store";

pub(super) struct File {
    pub database: Persy,
    /// After `database`, so that it is dropped last.
    _lock: Lock,
}

/// Unlocks the file when dropped. persy only closes it, which is not enough while a child process
/// that is being started has a copy of the handle.
struct Lock(fs::File);

impl Lock {
    /// A handle for persy to lock again. Only on Unix may it do so while this one has the lock.
    fn lend(&self) -> Result<fs::File> {
        if cfg!(not(unix)) {
            _ = self.0.unlock();
        }
        self.0.try_clone().map_err(io_failure)
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        _ = self.0.unlock();
    }
}

impl File {
    /// Like redb, it takes an empty file for a new database.
    pub fn open(path: &Path) -> Result<Self> {
        let file =
            fs::File::options().read(true).write(true).create(true).truncate(false).open(path);
        let lock = Lock(file.map_err(io_failure)?);
        lock.0.try_lock().map_err(|error| match error {
            TryLockError::WouldBlock => Error::new(ErrorKind::Busy, "persy: it is already open"),
            TryLockError::Error(error) => io_failure(error),
        })?;
        if lock.0.metadata().map_err(io_failure)?.len() == 0 {
            Persy::create_from_file(lock.lend()?).map_err(failure)?;
        }
        let database = Persy::open_from_file(lock.lend()?, Config::new()).map_err(failure)?;
        if !database.exists_index(MAP).map_err(failure)? {
            let mut transaction = database.begin().map_err(failure)?;
            transaction
                .create_index::<ByteVec, ByteVec>(MAP, ValueMode::Replace)
                .map_err(failure)?;
            transaction.commit().map_err(failure)?;
        }
        Ok(Self { database, _lock: lock })
    }
}

#[cold]
pub(super) fn failure(error: PE<impl Into<PersyError>>) -> Error {
    let error = error.persy_error();
    let kind = match error {
        PersyError::KeyOrValueTooBig => ErrorKind::TooLarge,
        PersyError::AlreadyInUse(_) => ErrorKind::Busy,
        PersyError::NotPersyFile => ErrorKind::Damaged,
        _ => ErrorKind::Engine,
    };
    Error::caused(kind, "persy", error)
}

fn io_failure(error: std::io::Error) -> Error {
    Error::caused(ErrorKind::Engine, "persy", error)
}
