//! Secondary indexes.

use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use codec::key::{self, KeyRange, Lookup, OwnedKey};

use crate::catalog::{self, IndexDefinition};
use crate::read::{Source, selections};
use crate::write::build;
use crate::{Error, Result, Row, Scan, Snapshot, TableReader, ValueFormat};

/// Finds the rows of a `Table<K, V>` by keys of type `I`. It comes from
/// [`Table::index_by`](crate::Table::index_by) and its kin.
///
/// Scans give whole rows, in the order of their index keys and then of their own keys. A row with
/// several keys in the range comes once for each.
pub struct Index<I, K, V> {
    source: Arc<Source>,
    format: Arc<dyn ValueFormat<V>>,
    keys: PhantomData<fn() -> (I, K)>,
}

impl<I: OwnedKey, K: OwnedKey, V: 'static> Index<I, K, V> {
    pub(crate) fn open<Keys: IntoIterator<Item = I>>(
        table: &TableReader<K, V>,
        name: &str,
        is_unique: bool,
        keys_of: impl Fn(&K, &V) -> Keys + Send + Sync + 'static,
    ) -> Result<Self> {
        let format = table.format.clone();
        let indexer = move |key: &[u8], value: &[u8]| {
            let key = key::decode(key).map_err(|cause| Error::damaged("key", cause))?;
            let value = format.decode(value).map_err(|cause| Error::damaged("value", cause))?;
            let encoded = keys_of(&key, &value).into_iter().map(|it| key::encode(&it));
            let mut index_keys = encoded.collect::<Result<Vec<_>, _>>().map_err(Error::bad_key)?;
            index_keys.sort_unstable();
            index_keys.dedup();
            Ok(index_keys)
        };
        let reads = |bytes: &[u8]| key::decode_prefix::<I>(bytes).is_ok();
        let space = catalog::describe::<I>()
            .map(|key| IndexDefinition { name: name.to_owned(), key, is_unique })
            .and_then(|index| build::open_index(&table.source, &index, Arc::new(indexer), reads))
            .map_err(|error| table.source.place(error).in_index(name))?;
        let source = Arc::new(table.source.with_index(Some((name.to_owned(), space))));
        Ok(Self { source, format: table.format.clone(), keys: PhantomData })
    }

    /// The index as it was in `snapshot`.
    pub fn at(&self, snapshot: &Snapshot) -> Result<Self> {
        Ok(Self { source: Arc::new(self.source.at(snapshot)?), ..self.clone() })
    }

    /// The row that has `key`. If several do, the one whose own key is least.
    pub fn get(&self, key: &(impl Lookup<I> + ?Sized)) -> Result<Option<Row<K, V>>> {
        Scan::new(&self.source, &self.format, KeyRange::of::<I>(key..=key), 1).next().transpose()
    }

    /// Scans the rows that have `key`.
    pub fn matching(&self, key: &(impl Lookup<I> + ?Sized)) -> Scan<K, V> {
        self.range(key..=key)
    }

    selections!(I);
}

impl<I, K, V> Clone for Index<I, K, V> {
    fn clone(&self) -> Self {
        Self { source: self.source.clone(), format: self.format.clone(), keys: PhantomData }
    }
}

impl<I, K, V> fmt::Debug for Index<I, K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.source.index.as_ref().map_or("", |(name, _)| name);
        f.debug_tuple("Index").field(&self.source.name()).field(&name).finish()
    }
}
