//! Typed scans.

use std::fmt;
use std::iter::FusedIterator;
use std::marker::PhantomData;
use std::sync::Arc;

use codec::key::{self, KeyRange, OwnedKey};

use super::cursor::{Cursor, RawRow};
use super::{Keys, Source};
use crate::engine::Entry;
use crate::{Error, Result, Revision, ValueFormat, layout};

/// A row of a table.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row<K, V> {
    /// Its key in the table.
    pub key: K,
    /// Its value.
    pub value: V,
    /// What an [`update`](crate::Table::update) of it must give.
    pub revision: Revision,
}

/// An iterator over rows, in the order of their keys or of an index.
///
/// It reads nothing until the first row is asked for, and then ignores later commits. It holds at most one
/// page of rows at a time, and decodes each when it is reached, so stopping early costs little.
///
/// After the error for a damaged row, it goes on with the next. After any other, it ends.
#[must_use = "a scan reads nothing until it is iterated"]
pub struct Scan<K, V, P = fn(&K) -> bool> {
    pub(super) cursor: Cursor,
    pub(super) decoder: RowDecoder<K, V, P>,
}

pub(super) struct RowDecoder<K, V, P> {
    format: Arc<dyn ValueFormat<V>>,
    filter: Option<P>,
    key: PhantomData<fn() -> K>,
}

impl<K, V> Scan<K, V> {
    /// `expected_rows` is the size of the first page.
    pub(crate) fn new(
        source: &Arc<Source>,
        format: &Arc<dyn ValueFormat<V>>,
        range: codec::Result<KeyRange>,
        expected_rows: usize,
    ) -> Self {
        let decoder = RowDecoder { format: format.clone(), filter: None, key: PhantomData };
        Self { cursor: Cursor::new(source.clone(), range, expected_rows), decoder }
    }
}

impl<K: OwnedKey, V: 'static, P: FnMut(&K) -> bool> Scan<K, V, P> {
    /// Gives the rows that are left in the opposite order.
    pub fn rev(mut self) -> Self {
        self.cursor.reverse();
        self
    }

    /// Leaves out the rows whose keys `keep` refuses, without decoding their values.
    pub fn filter_keys(
        self,
        mut keep: impl FnMut(&K) -> bool,
    ) -> Scan<K, V, impl FnMut(&K) -> bool> {
        let RowDecoder { format, mut filter, key } = self.decoder;
        let both = move |key: &K| filter.as_mut().is_none_or(|earlier| earlier(key)) && keep(key);
        Scan { cursor: self.cursor, decoder: RowDecoder { format, filter: Some(both), key } }
    }

    /// Folds the rows into one result. The first error ends it.
    pub fn fold_rows<T>(
        mut self,
        initial: T,
        mut fold: impl FnMut(T, Row<K, V>) -> T,
    ) -> Result<T> {
        self.try_fold(initial, |sum, row| Ok(fold(sum, row?)))
    }

    /// Counts the rows without decoding their values. With no filter, the engine does the counting.
    pub fn count_rows(self) -> Result<u64> {
        match self.decoder.filter {
            Some(_) => self.keys().try_fold(0, |count, key| key.map(|_| count + 1)),
            None => self.cursor.count(),
        }
    }

    /// Gives only the rows' keys. Their values are not decoded, nor, in a table's own order, sent.
    pub fn keys(self) -> Keys<K, P> {
        Keys::new(self.cursor, self.decoder.filter)
    }
}

/// A row but for its value, which travels apart.
///
/// A move of fields that have only just been written stalls the processor. So a value is decoded
/// into one place, and moved from there once, when its row is built.
type Head<K> = Result<(K, Revision)>;

impl<K: OwnedKey, V: 'static, P: FnMut(&K) -> bool> RowDecoder<K, V, P> {
    /// The next row that passes the filter, among those that `cursor` has read already.
    #[inline]
    pub fn next_ready(&mut self, cursor: &mut Cursor) -> Option<Result<Row<K, V>>> {
        let mut value = None;
        match self.next_head(cursor, &mut value)? {
            Ok((key, revision)) => Some(Ok(Row { key, value: value?, revision })),
            Err(error) => Some(Err(error)),
        }
    }

    #[inline]
    fn next_head(&mut self, cursor: &mut Cursor, value: &mut Option<V>) -> Option<Head<K>> {
        loop {
            let head = match cursor.next_ready()? {
                (source, Ok(row)) => self.decode(source, row, value),
                (_, Err(error)) => Some(Err(error)),
            };
            if head.is_some() {
                return head;
            }
        }
    }

    /// Decodes a row, unless the filter leaves it out.
    #[inline(always)]
    fn decode(
        &mut self,
        source: &Source,
        (key_bytes, entry): RawRow<'_>,
        value: &mut Option<V>,
    ) -> Option<Head<K>> {
        let key = match key::decode(key_bytes) {
            Ok(key) => key,
            Err(cause) => return Some(Err(source.damaged(key_bytes, "key", cause))),
        };
        if self.filter.as_mut().is_some_and(|keep| !keep(&key)) {
            return None;
        }
        let (revision, value_bytes) = match layout::read_row(entry) {
            Ok(parts) => parts,
            Err(error) => return Some(Err(source.place(error.at_key(key_bytes)))),
        };
        match self.format.decode_to(value_bytes, value) {
            Ok(()) => Some(Ok((key, revision))),
            Err(cause) => Some(Err(source.damaged(key_bytes, "value", cause))),
        }
    }
}

#[inline]
pub(crate) fn decode_row<V: 'static>(
    format: &dyn ValueFormat<V>,
    entry: Entry<'_>,
) -> Result<(V, Revision)> {
    let (revision, value) = layout::read_row(entry)?;
    Ok((format.decode(value).map_err(|cause| Error::damaged("value", cause))?, revision))
}

impl<K: OwnedKey, V: 'static, P: FnMut(&K) -> bool> Iterator for Scan<K, V, P> {
    type Item = Result<Row<K, V>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (Self { cursor, decoder }, mut value) = (self, None);
        let head = loop {
            match cursor.step(|source, row| decoder.decode(source, row, &mut value)) {
                Some(Some(head)) => break head,
                Some(None) => continue,
                None => {}
            }
            if let Some(head) = decoder.next_head(cursor, &mut value) {
                break head;
            }
            if !cursor.has_more() {
                break Err(cursor.finish()?);
            }
            cursor.fetch_or_walk();
        };
        match head {
            Ok((key, revision)) => Some(Ok(Row { key, value: value?, revision })),
            Err(error) => Some(Err(error)),
        }
    }
}

impl<K: OwnedKey, V: 'static, P: FnMut(&K) -> bool> FusedIterator for Scan<K, V, P> {}

impl<K, V, P> fmt::Debug for Scan<K, V, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Scan").field(&self.cursor.source.name()).finish()
    }
}

/// The methods that start a scan, for a type with a `source` and a `format` whose order is `$key`'s.
macro_rules! selections {
    ($key:ident) => {
        /// Scans all rows.
        pub fn all(&self) -> Scan<K, V> {
            self.scan(Ok(KeyRange::all()))
        }

        /// Scans a range of whole keys, such as `10..=20`.
        pub fn range(&self, range: impl key::AnyRange<Item: Lookup<$key>>) -> Scan<K, V> {
            self.scan(KeyRange::of::<$key>(range))
        }

        /// Scans the keys with these leading fields, such as `&(tenant,)`.
        pub fn prefix(&self, fields: &impl key::Prefix<$key>) -> Scan<K, V> {
            self.scan(KeyRange::prefix::<$key>(fields))
        }

        /// Scans the keys with these leading fields and the next in a range: `&(tenant, 10..20)`.
        pub fn prefix_range(&self, fields: &impl key::PrefixRange<$key>) -> Scan<K, V> {
            self.scan(KeyRange::prefix_range::<$key>(fields))
        }

        /// Scans the keys with these leading fields and text that starts so: `&(tenant, "ab")`.
        pub fn starts_with(&self, fields: &(impl key::TextPrefix<$key> + ?Sized)) -> Scan<K, V> {
            self.scan(KeyRange::starts_with::<$key>(fields))
        }

        fn scan(&self, range: codec::Result<KeyRange>) -> Scan<K, V> {
            Scan::new(&self.source, &self.format, range, 16)
        }
    };
}

pub(crate) use selections;
