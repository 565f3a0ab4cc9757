//! The reading half of a table.

use std::fmt;
use std::marker::PhantomData;
use std::ops::ControlFlow;
use std::sync::Arc;

use codec::key::{self, KeyRange, Lookup, OwnedKey};

use super::{Scan, Source, decode_row, selections};
use crate::{Error, Result, Revision, Snapshot, ValueFormat, unblock};

/// Reads a table: as it is now, or as it was in a [snapshot](Self::at).
///
/// A [`Table`](crate::Table) has all these methods too. Keys are given in any
/// [borrowed form](Lookup), such as `&str` for `String`.
pub struct TableReader<K, V> {
    pub(crate) source: Arc<Source>,
    pub(crate) format: Arc<dyn ValueFormat<V>>,
    key: PhantomData<fn() -> K>,
}

impl<K, V> TableReader<K, V> {
    pub(crate) fn new(source: Arc<Source>, format: Arc<dyn ValueFormat<V>>) -> Self {
        Self { source, format, key: PhantomData }
    }

    /// The name of the table.
    pub fn name(&self) -> &str {
        self.source.name()
    }
}

impl<K: OwnedKey, V: 'static> TableReader<K, V> {
    /// The table as it was in `snapshot`.
    pub fn at(&self, snapshot: &Snapshot) -> Result<Self> {
        Ok(Self::new(Arc::new(self.source.at(snapshot)?), self.format.clone()))
    }

    /// The value under `key`.
    pub fn get(&self, key: &(impl Lookup<K> + ?Sized)) -> Result<Option<V>> {
        Ok(self.get_with_revision(key)?.map(|(value, _)| value))
    }

    /// The value under `key`, and the revision that an [`update`](crate::Table::update) must give.
    pub fn get_with_revision(
        &self,
        key: &(impl Lookup<K> + ?Sized),
    ) -> Result<Option<(V, Revision)>> {
        read(&self.source, &*self.format, &self.stored_key(key)?)
    }

    /// [`get`](Self::get) for async code: it reads on another thread.
    pub fn get_async<Q: Lookup<K> + ?Sized>(
        &self,
        key: &Q,
    ) -> impl Future<Output = Result<Option<V>>> + Send + use<K, V, Q>
    where
        V: Send,
    {
        let (source, format, key) =
            (self.source.clone(), self.format.clone(), self.stored_key(key));
        unblock(move || Ok(read(&source, &*format, &key?)?.map(|(value, _)| value)))
    }

    /// The value under each of `keys`, in their order, and all from one state of the store.
    pub fn get_many(&self, keys: impl IntoIterator<Item: Lookup<K>>) -> Result<Vec<Option<V>>> {
        let keys = keys.into_iter().map(|key| self.stored_key(&key)).collect::<Result<Vec<_>>>()?;
        let mut values = Vec::with_capacity(keys.len());
        let mut damage = Ok(());
        let view = self.source.view()?;
        let result = view.get(&Vec::from_iter(keys.iter().map(Vec::as_slice)), &mut |entry| {
            match entry.map(|entry| decode_row(&*self.format, entry)).transpose() {
                Ok(row) => values.push(row.map(|(value, _)| value)),
                Err(error) => damage = Err(error.at_key(self.source.row_key(&keys[values.len()]))),
            }
            if damage.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        result.and(damage).map_err(|error| self.source.place(error))?;
        if values.iter().all(Option::is_none) {
            self.source.confirm(&*view)?;
        }
        Ok(values)
    }

    /// The number of rows. For those of a range, see [`Scan::count_rows`].
    pub fn count(&self) -> Result<u64> {
        self.all().count_rows()
    }

    selections!(K);

    #[inline]
    fn stored_key(&self, key: &(impl Lookup<K> + ?Sized)) -> Result<Vec<u8>> {
        let mut bytes = Vec::with_capacity(64);
        bytes.extend_from_slice(&self.source.prefix);
        key::append_as::<K>(key, &mut bytes).map_err(|it| self.source.place(Error::bad_key(it)))?;
        Ok(bytes)
    }
}

fn read<V: 'static>(
    source: &Source,
    format: &dyn ValueFormat<V>,
    stored_key: &[u8],
) -> Result<Option<(V, Revision)>> {
    let view = source.view()?;
    match view.read(stored_key, |entry| decode_row(format, entry)) {
        Ok(None) => source.confirm(&*view).map(|()| None),
        Err(error) => Err(source.place(error.at_key(source.row_key(stored_key)))),
        found => found,
    }
}

impl<K, V> Clone for TableReader<K, V> {
    fn clone(&self) -> Self {
        Self::new(self.source.clone(), self.format.clone())
    }
}

impl<K, V> fmt::Debug for TableReader<K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("TableReader").field(&self.name()).finish()
    }
}
