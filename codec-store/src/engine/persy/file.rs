//! The calls to persy.

use std::collections::BTreeMap;
use std::fs::{self, TryLockError};
use std::iter::from_fn;
use std::path::Path;

use persy::{ByteVec, Config, PE, Persy, PersyError, ValueMode};

use crate::engine::{Direction, Span, guard};
use crate::{Error, ErrorKind, Result};

const MAP: &str = "codec-store";

/// What each key is set to. `None` removes it.
pub(super) type Changes = BTreeMap<ByteVec, Option<ByteVec>>;

pub(super) struct File {
    database: Persy,
    /// After a commit fails, only persy's recovery can tell what the file holds.
    is_in_doubt: bool,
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
        Ok(Self { database, is_in_doubt: false, _lock: lock })
    }

    pub fn get(&self, key: &ByteVec) -> Result<Option<ByteVec>> {
        guard(|| self.database.one(MAP, key).map_err(failure))
    }

    /// Shows `visit` the entries in `span` for as long as it returns true.
    ///
    /// persy's iterators take a page that they fail to read for the end, but making an iterator
    /// reports that failure. So the end is believed only from an iterator that yields nothing.
    pub fn walk(
        &self,
        span: &Span,
        direction: Direction,
        mut visit: impl FnMut(&ByteVec, ByteVec) -> bool,
    ) -> Result<()> {
        let mut rest = span.clone();
        guard(|| {
            while !rest.is_empty() {
                // They also yield an excluded bound now and then, so the end is left out here.
                let bounds = ByteVec::from(&rest.start[..])..=ByteVec::from(&rest.end[..]);
                let range = self.database.range(MAP, bounds).map_err(failure)?;
                let mut last = None;
                for (key, mut values) in directed(range, direction).filter(|it| *it.0 != rest.end) {
                    rest.check(&key)?;
                    if values.next().is_some_and(|value| !visit(&key, value)) {
                        return Ok(());
                    }
                    last = Some(key);
                }
                let Some(last) = last else { break };
                rest.pass(&last, direction);
            }
            Ok(())
        })
    }

    pub fn check_writable(&self) -> Result<()> {
        let message = "persy: an earlier commit failed, so the store must be opened again";
        if self.is_in_doubt { Err(Error::new(ErrorKind::Engine, message)) } else { Ok(()) }
    }

    pub fn commit(&mut self, changes: Changes) -> Result<()> {
        let transaction = guard(|| {
            let mut transaction = self.database.begin().map_err(failure)?;
            for (key, value) in changes {
                match value {
                    Some(value) => transaction.put(MAP, key, value).map_err(failure)?,
                    None => transaction.remove::<_, ByteVec>(MAP, key, None).map_err(failure)?,
                }
            }
            Ok(transaction)
        })?;
        let result = guard(|| transaction.commit().map_err(failure));
        self.is_in_doubt = result.is_err();
        result.map_err(Error::outcome_unknown)
    }
}

pub(super) fn directed<T>(
    mut items: impl DoubleEndedIterator<Item = T>,
    direction: Direction,
) -> impl Iterator<Item = T> {
    from_fn(move || if direction == Direction::Forward { items.next() } else { items.next_back() })
}

#[cold]
fn failure(error: PE<impl Into<PersyError>>) -> Error {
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
