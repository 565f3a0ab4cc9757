//! Scans of keys alone.

use std::fmt;
use std::iter::FusedIterator;
use std::marker::PhantomData;

use codec::key::{self, OwnedKey};

use super::cursor::Cursor;
use crate::Result;

/// An iterator over the keys of a scan's rows, from [`Scan::keys`](crate::Scan::keys).
#[must_use = "a scan reads nothing until it is iterated"]
pub struct Keys<K, P = fn(&K) -> bool> {
    cursor: Cursor,
    filter: Option<P>,
    key: PhantomData<fn() -> K>,
}

impl<K, P> Keys<K, P> {
    pub(super) fn new(mut cursor: Cursor, filter: Option<P>) -> Self {
        cursor.skip_values();
        Self { cursor, filter, key: PhantomData }
    }
}

impl<K: OwnedKey, P: FnMut(&K) -> bool> Iterator for Keys<K, P> {
    type Item = Result<K>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            while let Some((source, row)) = self.cursor.next_ready() {
                let key = row.and_then(|(bytes, _)| {
                    key::decode(bytes).map_err(|cause| source.damaged(bytes, "key", cause))
                });
                let is_kept = |key| self.filter.as_mut().is_none_or(|keep| keep(key));
                if key.as_ref().ok().is_none_or(is_kept) {
                    return Some(key);
                }
            }
            if !self.cursor.has_more() {
                return self.cursor.finish().map(Err);
            }
            self.cursor.fetch();
        }
    }
}

impl<K: OwnedKey, P: FnMut(&K) -> bool> FusedIterator for Keys<K, P> {}

impl<K, P> fmt::Debug for Keys<K, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Keys").field(&self.cursor.source.name()).finish()
    }
}
