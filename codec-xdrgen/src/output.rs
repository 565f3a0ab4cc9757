//! The generated Rust, and writing it.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{fs, io, process};

use crate::error::Error;
use crate::source::identity;

/// A generated module. It works with `include!` and as a file of its own.
#[derive(Clone, Debug)]
pub struct Output {
    pub(crate) rust: String,
    pub(crate) warnings: Vec<String>,
    pub(crate) inputs: Vec<PathBuf>,
}

impl Output {
    /// Its text.
    pub fn rust(&self) -> &str {
        &self.rust
    }

    /// What had to be left out and why, ready to print.
    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        self.warnings.iter().map(String::as_str)
    }

    /// Writes it to `path`, whole or not at all. A file that is up to date is not touched.
    pub fn write_to(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        let result = match self.inputs.contains(&identity(path)) {
            true => Err(io::Error::other("it is one of the inputs")),
            false => replace(path, &self.rust),
        };
        result.map_err(|error| Error::plain(format!("cannot write {}: {error}", path.display())))
    }
}

/// Gives the file at `path` this content, or leaves it as it was.
fn replace(path: &Path, content: &str) -> io::Result<()> {
    static WRITES: AtomicUsize = AtomicUsize::new(0);

    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A pipe or a device must stay what it is.
        return fs::write(path, content);
    }
    if fs::read(path).is_ok_and(|old| old == content.as_bytes()) {
        return Ok(());
    }
    let path = identity(path);
    let number = WRITES.fetch_add(1, Ordering::Relaxed);
    let draft = path.with_file_name(format!(".xdrgen-{}-{number}.tmp", process::id()));
    fs::write(&draft, content)
        .and_then(|()| old.map_or(Ok(()), |old| fs::set_permissions(&draft, old.permissions())))
        .and_then(|()| fs::rename(&draft, &path))
        .inspect_err(|_| drop(fs::remove_file(&draft)))
}
