//! The calls to persy.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Seek};
use std::iter::from_fn;
use std::path::Path;

use persy::{ByteVec, Config, PE, Persy, PersyError, ValueMode};

use crate::engine::file::{self, Access, Lock, io_failure};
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

impl File {
    pub fn open(path: &Path, access: Access) -> Result<Self> {
        let lock = Lock::new(file::open(path, access, write_new)?, access)?;
        let file = if access == Access::ReadOnly { private_copy(&lock.0) } else { lend(&lock) };
        let database = Persy::open_from_file(file.map_err(io_failure)?, Config::new());
        let file = Self { database: database.map_err(failure)?, is_in_doubt: false, _lock: lock };
        match (file.database.exists_index(MAP).map_err(failure)?, access) {
            (true, Access::Create) => {}
            (false, Access::Create) => create_map(&file.database)?,
            // persy does not know how long its file should be, so only reading it finds a cut.
            (true, _) => {
                let all = Span { start: Vec::new(), end: vec![0xff] };
                file.walk(&all, Direction::Forward, |_, _| true)?;
            }
            (false, _) => return Err(file::not_a_store()),
        }
        Ok(file)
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

fn write_new(file: fs::File) -> Result<()> {
    let lock = Lock::new(file, Access::Create)?;
    Persy::create_from_file(lend(&lock).map_err(io_failure)?).map_err(failure)?;
    let database = Persy::open_from_file(lend(&lock).map_err(io_failure)?, Config::new());
    create_map(&database.map_err(failure)?)
}

fn create_map(database: &Persy) -> Result<()> {
    let mut transaction = database.begin().map_err(failure)?;
    transaction.create_index::<ByteVec, ByteVec>(MAP, ValueMode::Replace).map_err(failure)?;
    transaction.commit().map_err(failure)
}

/// A handle for persy to lock again. Only on Unix may it do so while we have the lock.
fn lend(lock: &Lock) -> io::Result<fs::File> {
    if cfg!(not(unix)) {
        _ = lock.0.unlock();
    }
    lock.0.try_clone()
}

/// A copy that has no name. persy writes to every file that it opens.
fn private_copy(mut file: &fs::File) -> io::Result<fs::File> {
    let mut copy = tempfile::tempfile()?;
    file.rewind()?;
    io::copy(&mut file, &mut copy).map(|_| copy)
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
        PersyError::Io { ref from } if from.kind() == io::ErrorKind::UnexpectedEof => {
            ErrorKind::Damaged
        }
        _ => ErrorKind::Engine,
    };
    Error::caused(kind, "persy", error)
}
