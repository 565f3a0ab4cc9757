//! The JSON of values.
//!
//! serde_json reads a schema's file and unescapes strings. Values have a reader of their own,
//! since they need each number's exact text and must come back to keys that are out of order.

mod items;
mod pretty;
mod read;
mod sort_key;
mod write;

pub(super) use items::{Items, Object};
pub(super) use pretty::pretty;
pub(super) use read::{Cursor, excerpt};
pub(super) use sort_key::{SortKey, sort_key};
pub(super) use write::{is_unprintable, quoted, write_float, write_hex, write_string};

/// The keys that hold what serde's shape has no place for. No field's name starts with `$`.
pub(super) const SOME: &str = "$some";
pub(super) const HEX: &str = "$hex";
pub(super) const OPAQUE: &str = "$opaque";
pub(super) const TAG: &str = "$tag";
pub(super) const FIELDS: &str = "$fields";
pub(super) const UNKNOWN: &str = "$unknown";

/// The most that is reserved for a value before its size is known.
pub(super) const FIRST_CAPACITY: usize = 512;
