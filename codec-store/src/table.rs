//! A table, and the writes that are a transaction each.

use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

use codec::key::{self, KeyRange, Lookup, OwnedKey, Serial};

use crate::catalog::Definition;
use crate::commit::Weight;
use crate::counter::adder;
use crate::engine::Batch;
use crate::format::unreadable;
use crate::layout::{Space, table_key};
use crate::read::Source;
use crate::registry::{RowTypes, next_id};
use crate::shared::Shared;
use crate::write::{self, Expected, RowWriter, build};
use crate::{Counter, Error, Index, Result, Revision, TableReader, ValueFormat, evolve};

/// Values of type `V` in the order of their keys of type `K`. It comes from
/// [`Store::table`](crate::Store::table).
///
/// It reads with the methods of [`TableReader`]. Each write here is a commit of its own; to make
/// several as one, use a [`Transaction`](crate::Transaction). Clones are cheap, and any thread can
/// use one.
pub struct Table<K, V> {
    reader: TableReader<K, V>,
    pub(crate) types: Arc<dyn RowTypes>,
}

impl<K: OwnedKey, V: 'static> Table<K, V> {
    pub(crate) fn open(
        store: &Arc<Shared>,
        name: &str,
        format: Arc<dyn ValueFormat<V>>,
    ) -> Result<Self> {
        let definition = Definition::new::<K>(name, format.name())?;
        store.committer.profile.check_len("name", &table_key(name))?;
        let reads = |bytes: &[u8]| key::decode_prefix::<K>(bytes).is_ok();
        let space = evolve::open_table(&store.committer, &definition, reads)?;
        #[cfg(feature = "schema")]
        if let Some(schema) = format.schema() {
            let decode = |bytes: &[u8]| format.decode(bytes).map(drop);
            crate::checked::admit(&store.committer, (name, space), &schema, &decode)
                .map_err(|error| definition.place(error))?;
        }
        Ok(Self::new(store, definition, space, format))
    }

    pub(crate) fn new(
        store: &Arc<Shared>,
        definition: Definition,
        space: Space,
        format: Arc<dyn ValueFormat<V>>,
    ) -> Self {
        let check_key = |bytes: &[u8]| key::decode::<K>(bytes).map(drop);
        let types = Arc::new(Types { check_key, format: format.clone() });
        store.registry.edit(space, |code| code.types = Some(types.clone()));
        let source = Source::new(store.clone(), Arc::new(definition), space);
        Self { reader: TableReader::new(Arc::new(source), format), types }
    }

    /// Adds a row. It is a [`Conflict`](crate::ErrorKind::Conflict) if the key exists.
    pub fn insert(&self, key: &(impl Lookup<K> + ?Sized), value: &V) -> Result<Revision> {
        self.put(self.encode_row(key, value)?, Expected::Nothing)
    }

    /// Replaces a row. It is a [`Conflict`](crate::ErrorKind::Conflict) unless the row still has `revision`.
    ///
    /// It is a [`Mismatch`](crate::ErrorKind::Mismatch) if it would erase fields that a later version of an
    /// `extensible` type has written.
    pub fn update(
        &self,
        key: &(impl Lookup<K> + ?Sized),
        revision: Revision,
        value: &V,
    ) -> Result<Revision> {
        self.put(self.encode_row(key, value)?, Expected::Revision(revision, &*self.types))
    }

    /// Adds a row, or replaces the one that is there.
    pub fn overwrite(&self, key: &(impl Lookup<K> + ?Sized), value: &V) -> Result<Revision> {
        self.put(self.encode_row(key, value)?, Expected::Anything)
    }

    /// Removes a row, and returns whether there was one.
    pub fn delete(&self, key: &(impl Lookup<K> + ?Sized)) -> Result<bool> {
        let key = self.encode_key(key)?;
        Ok(self.write(Some(&key), |rows, batch| rows.delete(batch, &key, None))?.0)
    }

    /// Removes a row. It is a [`Conflict`](crate::ErrorKind::Conflict) unless the row still has `revision`.
    pub fn delete_if(&self, key: &(impl Lookup<K> + ?Sized), revision: Revision) -> Result<()> {
        let key = self.encode_key(key)?;
        self.write(Some(&key), |rows, batch| rows.delete(batch, &key, Some(revision))).map(drop)
    }

    /// Adds a row under a new id, and returns that.
    ///
    /// The id is above every key in the table, and above every id pushed before, even if deleted.
    pub fn push(&self, value: &V) -> Result<K>
    where
        K: Serial,
    {
        let value = self.encode_value(value)?;
        let (id, _) = self.write(None, |rows, batch| rows.push(batch, &value, next_id::<K>))?;
        key::decode(&id).map_err(Error::bad_key)
    }

    /// Lets transactions that this process has decoded push to the table.
    ///
    /// Their bytes cannot say how a `K` counts, and opening the table does not ask that it can.
    pub fn accept_pushes(&self)
    where
        K: Serial,
    {
        let source = &self.source;
        source.store.registry.edit(source.space, |code| code.next_id = Some(next_id::<K>));
    }

    /// Adds `amount` to a number atomically, and returns the sum. A row that is absent counts as 0.
    ///
    /// Overflow is an [`Invalid`](crate::ErrorKind::Invalid) error, and changes nothing.
    pub fn increment(&self, key: &(impl Lookup<K> + ?Sized), amount: V) -> Result<V>
    where
        V: Counter,
    {
        let ((key, amount), add) = (self.encode_row(key, &amount)?, adder(self.format.clone()));
        let increment = |rows: &mut RowWriter, batch: &mut dyn Batch| {
            rows.increment(batch, &key, &amount, &add)
        };
        let ((_, sum), _) = self.write(Some(&key), increment)?;
        Ok(sum.parse().ok().expect("an integer parses as it prints"))
    }

    /// Lets transactions that this process has decoded increment the table's values.
    pub fn accept_increments(&self)
    where
        V: Counter,
    {
        let (source, add) = (&self.source, adder(self.format.clone()));
        source.store.registry.edit(source.space, |code| code.adder = Some(add));
    }

    /// Removes all rows in one commit. The indexes stay, and no id is pushed a second time.
    pub fn clear(&self) -> Result<()> {
        write::clear(&self.source).map_err(|error| self.source.place(error))
    }

    /// Removes the rows in a range of whole keys, such as `..cutoff`.
    ///
    /// It is one commit, except on etcd if the table has indexes. There it takes as many as it
    /// needs, and an error can leave the later rows, each with all its entries.
    pub fn clear_range(&self, range: impl key::AnyRange<Item: Lookup<K>>) -> Result<()> {
        self.clear_keys(KeyRange::of::<K>(range))
    }

    /// Like [`clear_range`](Self::clear_range), for the keys with these leading fields.
    pub fn clear_prefix(&self, fields: &impl key::Prefix<K>) -> Result<()> {
        self.clear_keys(KeyRange::prefix::<K>(fields))
    }

    /// Like [`clear_range`](Self::clear_range), for the keys with these leading fields and the next
    /// in a range: `&(tenant, ..cutoff)`.
    pub fn clear_prefix_range(&self, fields: &impl key::PrefixRange<K>) -> Result<()> {
        self.clear_keys(KeyRange::prefix_range::<K>(fields))
    }

    /// Declares an index in which each row has one key, and many rows may have the same. If it is
    /// new, it is built first.
    ///
    /// `key_of` must depend on the row alone, and must not use the store. Only its key type is
    /// stored, so if what it returns changes, [drop the index](Self::drop_index) or take a new name.
    ///
    /// From then on, a process can write to the table only after it has declared the index too.
    pub fn index_by<I: OwnedKey>(
        &self,
        name: &str,
        key_of: impl Fn(&K, &V) -> I + Send + Sync + 'static,
    ) -> Result<Index<I, K, V>> {
        self.index(name, move |key, value| [key_of(key, value)])
    }

    /// Like [`index_by`](Self::index_by), but two rows with one key are a
    /// [`Conflict`](crate::ErrorKind::Conflict).
    ///
    /// If the existing rows have such a pair, the index is not added.
    pub fn unique_index_by<I: OwnedKey>(
        &self,
        name: &str,
        key_of: impl Fn(&K, &V) -> I + Send + Sync + 'static,
    ) -> Result<Index<I, K, V>> {
        self.unique_index(name, move |key, value| [key_of(key, value)])
    }

    /// Like [`index_by`](Self::index_by), for rows that have any number of keys: an `Option`, a
    /// `Vec`, an array.
    ///
    /// **Whatever `keys_of` returns is taken apart.** A `[u8; 32]` or a `Vec<u8>` gives a key for
    /// each byte. For one key, use `index_by`.
    pub fn index<I: OwnedKey, Keys: IntoIterator<Item = I>>(
        &self,
        name: &str,
        keys_of: impl Fn(&K, &V) -> Keys + Send + Sync + 'static,
    ) -> Result<Index<I, K, V>> {
        Index::open(&self.reader, name, false, keys_of)
    }

    /// Like [`unique_index_by`](Self::unique_index_by), for rows that have any number of keys.
    ///
    /// **Whatever `keys_of` returns is taken apart.** Two hashes of type `[u8; 32]` would clash if
    /// they had one byte in common. For one key, use `unique_index_by`.
    pub fn unique_index<I: OwnedKey, Keys: IntoIterator<Item = I>>(
        &self,
        name: &str,
        keys_of: impl Fn(&K, &V) -> Keys + Send + Sync + 'static,
    ) -> Result<Index<I, K, V>> {
        Index::open(&self.reader, name, true, keys_of)
    }

    /// The names of the stored indexes, oldest first.
    pub fn indexes(&self) -> Result<Vec<String>> {
        let record = self.source.record(&*self.source.view()?)?;
        Ok(record.indexes.into_iter().map(|index| index.definition.name).collect())
    }

    /// Removes an index, and returns whether there was one.
    pub fn drop_index(&self, name: &str) -> Result<bool> {
        build::remove(&self.source, |index| index.definition.name == name)
    }

    pub(crate) fn encode_key(&self, key: &(impl Lookup<K> + ?Sized)) -> Result<Vec<u8>> {
        key::encode_as::<K>(key).map_err(|cause| self.source.place(Error::bad_key(cause)))
    }

    pub(crate) fn encode_value(&self, value: &V) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let result = self.format.append(value, &mut bytes);
        result.map(|()| bytes).map_err(|cause| self.source.place(Error::bad_value(cause)))
    }

    pub(crate) fn encode_row(
        &self,
        key: &(impl Lookup<K> + ?Sized),
        value: &V,
    ) -> Result<(Vec<u8>, Vec<u8>)> {
        let key = self.encode_key(key)?;
        match check_key::<K>(&key).and_then(|()| self.encode_value(value)) {
            Ok(value) => Ok((key, value)),
            Err(error) => Err(self.source.place(error.at_key(&key))),
        }
    }

    fn clear_keys(&self, range: codec::Result<KeyRange>) -> Result<()> {
        let result =
            range.map_err(Error::bad_key).and_then(|it| write::clear_range(&self.source, it));
        result.map_err(|error| self.source.place(error))
    }

    fn put(&self, (key, value): (Vec<u8>, Vec<u8>), expected: Expected<'_>) -> Result<Revision> {
        Ok(self.write(Some(&key), |rows, batch| rows.put(batch, &key, &value, expected))?.1)
    }

    /// Commits one change, to the row with `key` if that is known.
    fn write<T>(
        &self,
        key: Option<&[u8]>,
        mut change: impl FnMut(&mut RowWriter, &mut dyn Batch) -> Result<T>,
    ) -> Result<(T, Revision)> {
        let (source, committer) = (&self.source, &self.source.store.committer);
        let result = committer.write(Weight::Changes(1), |batch, revision| {
            change(&mut RowWriter::of(source, source.load(batch)?, revision)?, batch)
        });
        result.map_err(|error| source.place(key.into_iter().fold(error, Error::at_key)))
    }
}

impl<K, V> Deref for Table<K, V> {
    type Target = TableReader<K, V>;

    fn deref(&self) -> &Self::Target {
        &self.reader
    }
}

impl<K, V> Clone for Table<K, V> {
    fn clone(&self) -> Self {
        Self { reader: self.reader.clone(), types: self.types.clone() }
    }
}

impl<K, V> fmt::Debug for Table<K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Table").field(&self.name()).finish()
    }
}

/// Refuses a key that was encoded but would not decode.
pub(crate) fn check_key<K: OwnedKey>(bytes: &[u8]) -> Result<()> {
    key::decode::<K>(bytes).map(drop).map_err(|cause| Error::bad_key(unreadable(cause)))
}

struct Types<V> {
    check_key: fn(&[u8]) -> codec::Result<()>,
    format: Arc<dyn ValueFormat<V>>,
}

impl<V: 'static> RowTypes for Types<V> {
    fn check_key(&self, bytes: &[u8]) -> codec::Result<()> {
        (self.check_key)(bytes)
    }

    fn check_value(&self, bytes: &[u8]) -> codec::Result<()> {
        self.format.decode(bytes).map(drop)
    }

    fn has_unknown_fields(&self, value: &[u8]) -> bool {
        self.format.has_unknown_fields(value)
    }
}
