//! Where things lie in an engine's one ordered keyspace, and the envelopes around them.
//!
//! All of this is stored data, and `docs/store.md` specifies it.

use std::num::NonZeroU64;

use codec::key::{self, KeyRange, VarInt};
use codec::{Decode, DecodeOwned, Encode};

use crate::engine::{Entry, Span};
use crate::{Error, ErrorKind, Result, Revision};

/// The first byte of every stored value.
pub(crate) const VERSION: u8 = 1;

/// Holds the last [`Space`] that was given out.
pub(crate) const LAST_SPACE: &[u8] = &[0, 0];
/// Holds a number above every revision so far, on engines that have no revisions of their own.
pub(crate) const REVISION_CEILING: &[u8] = &[0, 1];
/// Followed by a table's name, it holds the table's record.
pub(crate) const TABLES: &[u8] = &[0, 2];
/// Followed by a table's space, it holds the last id that was pushed. With more bytes after that,
/// it holds the table's other [notes](Space::notes).
const NOTES: &[u8] = &[0, 3];
/// Followed by a space that no table has, it holds a claim on it.
pub(crate) const CLAIMS: &[u8] = &[0, 4];
/// Is there while a copy into the store is unfinished.
pub(crate) const COPY: &[u8] = &[0, 5];

pub(crate) fn table_key(name: &str) -> Vec<u8> {
    [TABLES, name.as_bytes()].concat()
}

/// The number in front of the keys of one table or index. None is ever used twice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Encode, Decode)]
pub(crate) struct Space(pub NonZeroU64);

impl Space {
    pub fn prefix(self) -> Vec<u8> {
        key::encode(&VarInt(self.0.get())).expect("every `u64` is an ordered varint")
    }

    pub fn span(self) -> Span {
        Span::under(&self.prefix(), KeyRange::all())
    }

    pub fn last_id_key(self) -> Vec<u8> {
        [NOTES, &self.prefix()].concat()
    }

    /// Is there if the table came to its name by a migration or a rename.
    pub fn successor_key(self) -> Vec<u8> {
        [NOTES, &self.prefix(), &[0]].concat()
    }

    /// Holds the schema that a checked table recorded at `place`, counted from 0.
    pub fn schema_key(self, place: usize) -> Vec<u8> {
        [NOTES, &self.prefix(), &[1], &(place as u32).to_be_bytes()].concat()
    }

    /// What is kept about a table besides its record. Known or not, all of it is copied and dropped
    /// with the table, so a new kind of note needs no new layout.
    pub fn notes(self) -> Span {
        Span::under(&self.last_id_key(), KeyRange::all())
    }

    pub fn claim_key(self) -> Vec<u8> {
        [CLAIMS, &self.prefix()].concat()
    }

    /// The keys of all spaces.
    pub fn all() -> Span {
        Span { start: vec![1], end: vec![0xff] }
    }
}

/// Replaces the content of `row` with the envelope of `value`.
pub(crate) fn write_row(row: &mut Vec<u8>, revision: Revision, value: &[u8]) {
    row.clear();
    row.push(VERSION);
    let mut rest = revision.0;
    while rest >= 0x80 {
        row.push(rest as u8 | 0x80);
        rest >>= 7;
    }
    row.push(rest as u8);
    row.extend_from_slice(value);
}

/// Takes a row's envelope apart.
#[inline(always)]
pub(crate) fn read_row(entry: Entry<'_>) -> Result<(Revision, &[u8])> {
    let body = after_version(entry.bytes, "row")?;
    let mut revision = 0;
    for (place, &byte) in body.iter().take(10).enumerate() {
        revision |= u64::from(byte & 0x7f) << (7 * place);
        if byte < 0x80 {
            let revision = Some(Revision(revision)).filter(|&found| found != Revision::NATIVE);
            return Ok((revision.unwrap_or(entry.native_revision), &body[place + 1..]));
        }
    }
    Err(Error::new(ErrorKind::Damaged, "damaged row: its revision does not end"))
}

/// The value of an index entry, or of a table's last id.
pub(crate) fn write_pointer(key: &[u8]) -> Vec<u8> {
    [&[VERSION], key].concat()
}

pub(crate) fn write_record(record: &impl Encode) -> Result<Vec<u8>> {
    Ok(codec::encode(&(VERSION, record))?)
}

pub(crate) fn read_record<T: DecodeOwned>(bytes: &[u8], what: &str) -> Result<T> {
    if let Some(version) = bytes.first().filter(|&&version| version > VERSION) {
        let message = format!("the {what} has version {version}, and this release reads {VERSION}");
        return Err(Error::new(ErrorKind::NewerVersion, message));
    }
    codec::decode(after_version(bytes, what)?).map_err(|cause| Error::damaged(what, cause))
}

#[inline]
pub(crate) fn after_version<'a>(bytes: &'a [u8], what: &str) -> Result<&'a [u8]> {
    match bytes {
        [VERSION, rest @ ..] => Ok(rest),
        _ => Err(wrong_version(bytes, what)),
    }
}

#[cold]
fn wrong_version(bytes: &[u8], what: &str) -> Error {
    let fault = bytes.first().map_or("it is empty".to_owned(), |version| {
        format!("it has version {version}, and this release reads {VERSION}")
    });
    Error::new(ErrorKind::Damaged, format_args!("damaged {what}: {fault}"))
}
