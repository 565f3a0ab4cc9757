//! Input files as text, however they were saved, and places in them.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Read};
use std::ops::Range;
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

const MAX_FILE_MIB: u64 = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FileId(u32);

/// Bytes of a file's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Span {
    pub file: FileId,
    pub start: usize,
    pub end: usize,
}

/// The line on which a [`Span`] starts.
pub struct Place<'a> {
    pub path: &'a Path,
    pub line: usize,
    pub text: &'a str,
    /// The part of `text` that is in the span.
    pub range: Range<usize>,
}

impl Place<'_> {
    pub fn column(&self) -> usize {
        self.text[..self.range.start].chars().count() + 1
    }
}

/// Files that stand in for the disk, by their [`plain`] paths.
pub type Supplied = Arc<BTreeMap<PathBuf, Vec<u8>>>;

pub struct Sources {
    files: Vec<(PathBuf, Rc<str>)>,
    /// The files from disk by their canonical paths, so that each has one identity.
    on_disk: BTreeMap<PathBuf, FileId>,
    supplied: Option<Supplied>,
    /// Those of `supplied` that have been included.
    included: BTreeMap<PathBuf, FileId>,
}

impl Sources {
    pub fn new(supplied: Option<Supplied>) -> Self {
        Self { files: Vec::new(), on_disk: BTreeMap::new(), supplied, included: BTreeMap::new() }
    }

    pub fn add(&mut self, path: PathBuf, content: &[u8]) -> FileId {
        self.files.push((path, normalize(content).into()));
        FileId(self.files.len() as u32 - 1)
    }

    pub fn read(&mut self, path: &Path) -> io::Result<FileId> {
        let identity = identity(path);
        if let Some(&file) = self.on_disk.get(&identity) {
            return Ok(file);
        }
        let (mut content, limit) = (Vec::new(), MAX_FILE_MIB << 20);
        if File::open(path)?.take(limit + 1).read_to_end(&mut content)? as u64 > limit {
            return Err(io::Error::other(format!("it is larger than {MAX_FILE_MIB} MiB")));
        }
        let file = self.add(path.into(), &content);
        self.on_disk.insert(identity, file);
        Ok(file)
    }

    /// The file that an `#include` finds at `path`, if there is one.
    pub fn include(&mut self, path: &Path) -> Option<io::Result<FileId>> {
        let Some(supplied) = self.supplied.clone() else {
            return path.is_file().then(|| self.read(path));
        };
        let (path, content) = supplied.get_key_value(&plain(path))?;
        let file = self.included.get(path).copied();
        let file = file.unwrap_or_else(|| self.add(path.clone(), content));
        self.included.insert(path.clone(), file);
        Some(Ok(file))
    }

    pub fn files_read(&self) -> impl Iterator<Item = &Path> {
        self.on_disk.values().map(|&file| self.path(file))
    }

    pub fn path(&self, file: FileId) -> &Path {
        &self.files[file.0 as usize].0
    }

    pub fn text(&self, file: FileId) -> &Rc<str> {
        &self.files[file.0 as usize].1
    }

    pub fn locate(&self, span: Span) -> Place<'_> {
        let (before, after) = self.text(span.file).split_at(span.start);
        let start = before.rfind('\n').map_or(0, |index| index + 1);
        let end = span.start + after.find('\n').unwrap_or(after.len());
        Place {
            path: self.path(span.file),
            line: before.matches('\n').count() + 1,
            text: &self.text(span.file)[start..end],
            range: span.start - start..span.end.min(end) - start,
        }
    }
}

/// One path for all ways to name a file.
pub fn identity(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.into())
}

/// Like [`identity`], for a file that is not on disk.
pub fn plain(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if plain.file_name().is_some() => _ = plain.pop(),
            _ => plain.push(part),
        }
    }
    plain
}

/// The text of a file, with `\n` for every kind of line end and no mark at either end.
fn normalize(content: &[u8]) -> String {
    let text = match content {
        [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => from_utf32(content, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=255, ..] => from_utf32(content, u32::from_be_bytes),
        // Without a mark, the first character still tells: it is ASCII.
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => from_utf16(content, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => from_utf16(content, u16::from_be_bytes),
        _ => from_bytes(content),
    };
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}

fn from_utf32(content: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let units = content.chunks(4).map(|bytes| bytes.try_into().map_or(u32::MAX, unit));
    units.map(|unit| char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

fn from_utf16(content: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units = content.chunks(2).map(|bytes| bytes.try_into().map_or(0xfffd, unit));
    char::decode_utf16(units).map(|letter| letter.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// UTF-8, in which any other byte is Windows-1252, the superset of Latin-1.
fn from_bytes(content: &[u8]) -> String {
    const FROM_0X80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let legacy = |&byte: &u8| FROM_0X80.chars().nth((byte & 0x7f).into()).unwrap_or(byte.into());
    let mut text = String::with_capacity(content.len());
    for chunk in content.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(legacy));
    }
    text
}
