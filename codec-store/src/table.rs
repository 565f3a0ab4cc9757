//! A table, and the writes that are a transaction each.

use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

use codec::key::{self, Lookup, OwnedKey, Serial};

use crate::catalog::{self, Definition, TableRecord};
use crate::commit::Weight;
use crate::engine::Batch;
use crate::layout::table_key;
use crate::read::{Source, decode_row};
use crate::registry::{Check, next_id};
use crate::shared::Shared;
use crate::write::{Expected, RowWriter, build};
use crate::{Error, ErrorKind, Index, Result, Revision, TableReader, ValueFormat};

/// Values of type `V` in the order of their keys of type `K`. It comes from
/// [`Store::table`](crate::Store::table).
///
/// It reads with the methods of [`TableReader`]. Each write here is a commit of its own; to make
/// several as one, use a [`Transaction`](crate::Transaction). Clones are cheap, and any thread can
/// use one.
pub struct Table<K, V>(TableReader<K, V>);

impl<K: OwnedKey, V: 'static> Table<K, V> {
    pub(crate) fn open(
        store: &Arc<Shared>,
        name: &str,
        format: Arc<dyn ValueFormat<V>>,
    ) -> Result<Self> {
        let key = catalog::describe::<K>()?;
        let definition = Definition { name: name.to_owned(), key, format: format.name() };
        let committer = &store.committer;
        committer.profile.check_len("name", &table_key(name))?;
        let create = |batch: &mut dyn Batch, _| catalog::create_table(batch, &definition);
        let record = match TableRecord::read(&*committer.view()?, name)? {
            Some(record) => record,
            None => committer.write(Weight::Urgent, create)?.0,
        };
        record.check(&definition)?;

        let check_key: fn(&[u8]) -> _ = |bytes| key::decode::<K>(bytes).map(drop);
        let values = format.clone();
        let checks: (Check, Check) =
            (Arc::new(check_key), Arc::new(move |bytes| values.decode(bytes).map(drop)));
        store.registry.edit(record.space, |code| code.checks = Some(checks));

        let source = Source::new(store.clone(), Arc::new(definition), record.space);
        Ok(Self(TableReader::new(Arc::new(source), format)))
    }

    /// Adds a row. It is a [`Conflict`](ErrorKind::Conflict) if the key exists.
    pub fn insert(&self, key: &(impl Lookup<K> + ?Sized), value: &V) -> Result<Revision> {
        self.put(self.encode_row(key, value)?, Expected::Nothing)
    }

    /// Replaces a row. It is a [`Conflict`](ErrorKind::Conflict) unless the row still has `revision`.
    pub fn update(
        &self,
        key: &(impl Lookup<K> + ?Sized),
        revision: Revision,
        value: &V,
    ) -> Result<Revision> {
        self.put(self.encode_row(key, value)?, Expected::Revision(revision))
    }

    /// Adds a row, or replaces the one that is there.
    pub fn overwrite(&self, key: &(impl Lookup<K> + ?Sized), value: &V) -> Result<Revision> {
        self.put(self.encode_row(key, value)?, Expected::Anything)
    }

    /// Removes a row, and returns whether there was one.
    pub fn delete(&self, key: &(impl Lookup<K> + ?Sized)) -> Result<bool> {
        let key = self.encode_key(key)?;
        Ok(self.write(Some(&key), |rows, batch| rows.delete(batch, &key))?.0)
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
    /// Overflow is an [`Invalid`](ErrorKind::Invalid) error, and changes nothing.
    pub fn increment(&self, key: &(impl Lookup<K> + ?Sized), amount: V) -> Result<V>
    where
        V: Counter,
    {
        let key = self.encode_key(key)?;
        let add = |rows: &mut RowWriter, batch: &mut dyn Batch| {
            let sum = match rows.get(batch, &key)? {
                None => amount,
                Some(row) => {
                    let (old, _) = decode_row(&*self.format, row.as_entry())?;
                    let overflow = format_args!("{old} + {amount} overflows");
                    old.plus(amount).ok_or_else(|| Error::new(ErrorKind::Invalid, overflow))?
                }
            };
            rows.put(batch, &key, &self.encode_value(&sum)?, Expected::Anything)?;
            Ok(sum)
        };
        Ok(self.write(Some(&key), add)?.0)
    }

    /// Declares an index in which many rows may have one key. If it is new, it is built first.
    ///
    /// `keys_of` gives a row's keys: an array of one, an `Option`, a `Vec`. It must depend on the row
    /// alone, and must not use the store. Only its key type is stored, so if what it returns
    /// changes, [drop the index](Self::drop_index) or take a new name.
    ///
    /// From then on, a process can write to the table only after it has declared the index too.
    pub fn index<I: OwnedKey, Keys: IntoIterator<Item = I>>(
        &self,
        name: &str,
        keys_of: impl Fn(&K, &V) -> Keys + Send + Sync + 'static,
    ) -> Result<Index<I, K, V>> {
        Index::open(&self.0, name, false, keys_of)
    }

    /// Like [`index`](Self::index), but two rows with one key are a
    /// [`Conflict`](ErrorKind::Conflict).
    ///
    /// If the existing rows have such a pair, the index is not added.
    pub fn unique_index<I: OwnedKey, Keys: IntoIterator<Item = I>>(
        &self,
        name: &str,
        keys_of: impl Fn(&K, &V) -> Keys + Send + Sync + 'static,
    ) -> Result<Index<I, K, V>> {
        Index::open(&self.0, name, true, keys_of)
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

    pub(crate) fn definition(&self) -> &Arc<Definition> {
        &self.source.definition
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
        let value = self.encode_value(value).map_err(|error| error.at_key(&key))?;
        Ok((key, value))
    }

    fn put(&self, (key, value): (Vec<u8>, Vec<u8>), expected: Expected) -> Result<Revision> {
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
            let record = source.load(batch)?;
            let code = source.store.registry.get(source.space);
            change(&mut RowWriter::new(record, &code, committer.profile, revision)?, batch)
        });
        result.map_err(|error| source.place(key.into_iter().fold(error, Error::at_key)))
    }
}

impl<K, V> Deref for Table<K, V> {
    type Target = TableReader<K, V>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<K, V> Clone for Table<K, V> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<K, V> fmt::Debug for Table<K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Table").field(&self.name()).finish()
    }
}

/// A value that [`Table::increment`] can add to: any integer. The trait is sealed.
pub trait Counter: sealed::Sum {}

mod sealed {
    pub trait Sum: Copy + std::fmt::Display {
        fn plus(self, other: Self) -> Option<Self>;
    }
}

macro_rules! counters {
    ($($int:ident)*) => {$(
        impl Counter for $int {}

        impl sealed::Sum for $int {
            fn plus(self, other: Self) -> Option<Self> {
                self.checked_add(other)
            }
        }
    )*};
}

counters!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
