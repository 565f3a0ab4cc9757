//! Opening an engine's file, and creating it so that a kill cannot ruin it.
//!
//! A new store is made in place, since the file's owner, mode and links are the user's choice. Its
//! head is written last, and until then says that the file is as good as empty.

use std::fs::{File, TryLockError};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;

use crate::{Error, ErrorKind, Result};

/// One sector, which a disk writes whole.
const HEAD_LEN: usize = 512;
const UNFINISHED: &[u8] = b"codec-store is creating this file\n";

/// What opening a store may do to its file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Access {
    Create,
    Existing,
    ReadOnly,
}

/// Returns a file that is not empty. `write_new` makes an empty store in an empty file.
pub(super) fn open(path: &Path, access: Access, write_new: fn(File) -> Result<()>) -> Result<File> {
    let (writes, creates) = (access != Access::ReadOnly, access == Access::Create);
    let file = File::options().read(true).write(writes).create(creates).truncate(false).open(path);
    let file = file.map_err(|cause| match cause.kind() {
        io::ErrorKind::NotFound if !creates => Error::of_cause(ErrorKind::NotFound, cause),
        _ => io_failure(cause),
    })?;
    if is_empty(&file) {
        if !creates {
            return Err(Error::new(ErrorKind::Damaged, "the file is empty, and holds no store"));
        }
        let lock = Lock::new(file.try_clone().map_err(io_failure)?, access)?;
        if is_empty(&lock.0) {
            let image = new_image(path, write_new)?;
            write_head_last(&file, &image).map_err(io_failure)?;
            sync_folder_of(path);
        }
    }
    Ok(file)
}

/// A file that cannot be read is left for its engine to report.
fn is_empty(mut file: &File) -> bool {
    let mut head = Vec::new();
    let read =
        file.rewind().and_then(|()| file.take(UNFINISHED.len() as u64).read_to_end(&mut head));
    read.is_ok() && (head.is_empty() || head == UNFINISHED)
}

fn new_image(path: &Path, write_new: fn(File) -> Result<()>) -> Result<Vec<u8>> {
    let scratch = tempfile::tempfile_in(folder_of(path)).or_else(|_| tempfile::tempfile());
    let (mut scratch, mut image) = (scratch.map_err(io_failure)?, Vec::new());
    write_new(scratch.try_clone().map_err(io_failure)?)?;
    scratch.rewind().and_then(|()| scratch.read_to_end(&mut image)).map_err(io_failure)?;
    Ok(image)
}

fn write_head_last(mut file: &File, image: &[u8]) -> io::Result<()> {
    let (head, body) = image.split_at(HEAD_LEN.min(image.len()));
    for (offset, bytes) in [(0, UNFINISHED), (head.len(), body), (0, head)] {
        file.seek(SeekFrom::Start(offset as u64))?;
        file.write_all(bytes)?;
        if offset > 0 {
            // An earlier attempt may have left more.
            file.set_len(image.len() as u64)?;
        }
        file.sync_data()?;
    }
    Ok(())
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Puts a new name on disk, where the system and the folder's permissions let us.
pub(crate) fn sync_folder_of(path: &Path) {
    _ = File::open(folder_of(path)).and_then(|folder| folder.sync_all());
}

/// Unlocks the file when dropped. To close it is not enough while a child process that is being
/// started has a copy of the handle.
pub(super) struct Lock(pub File);

impl Lock {
    /// Only those who do not write can share a file.
    pub fn new(file: File, access: Access) -> Result<Self> {
        match if access == Access::ReadOnly { file.try_lock_shared() } else { file.try_lock() } {
            Err(TryLockError::WouldBlock) => Err(already_open()),
            Err(TryLockError::Error(cause)) if cause.kind() != io::ErrorKind::Unsupported => {
                Err(io_failure(cause))
            }
            _ => Ok(Self(file)),
        }
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        _ = self.0.unlock();
    }
}

pub(super) fn already_open() -> Error {
    Error::new(ErrorKind::Busy, "it is already open")
}

pub(super) fn not_a_store() -> Error {
    Error::new(ErrorKind::Damaged, "the file is a database that holds no store")
}

pub(crate) fn io_failure(cause: io::Error) -> Error {
    Error::of_cause(ErrorKind::Engine, cause)
}
