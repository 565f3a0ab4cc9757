//! A store, and what can be asked of it as a whole.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use codec::format::Compact;
use codec::key::OwnedKey;
use codec::{Codec, DecodeOwned, Encode};

use crate::catalog::{self, TableRecord};
use crate::claim::{self, Arrival};
use crate::commit::{Committer, Weight};
use crate::engine::file::Access;
#[cfg(feature = "persy")]
use crate::engine::persy::Persy;
use crate::engine::redb::Redb;
use crate::engine::{Batch, Engine};
use crate::format::ReadBack;
use crate::layout::{VERSION, table_key};
use crate::shared::Shared;
use crate::{Durability, Outcome, Result, Snapshot, Table, Transaction, ValueFormat};
use crate::{Error, ErrorKind, transaction, unblock};

/// A set of named tables on one engine.
///
/// Clones are cheap, and any thread can use one. The store closes when the last clone, table, index,
/// scan and snapshot is dropped, or on [`close`](Self::close).
#[derive(Clone)]
pub struct Store(pub(crate) Arc<Shared>);

impl Store {
    /// Opens the redb file at `path`. If that is missing or empty, it creates a store there, in such
    /// a way that a kill cannot ruin the file. Only one `Store` can have it open.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::on_file(path.as_ref(), Access::Create, Redb::open)
    }

    /// Like [`open`](Self::open), but it never creates a store. A missing file is
    /// [`NotFound`](ErrorKind::NotFound), and an empty or cut one is [`Damaged`](ErrorKind::Damaged).
    pub fn open_existing(path: impl AsRef<Path>) -> Result<Self> {
        Self::on_file(path.as_ref(), Access::Existing, Redb::open)
    }

    /// Like [`open_existing`](Self::open_existing), but it changes no byte, even of a file whose
    /// writer was killed. Writes are [`ReadOnly`](ErrorKind::ReadOnly).
    ///
    /// Any number of readers can have a file open, but not while a writer has.
    pub fn open_read_only(path: impl AsRef<Path>) -> Result<Self> {
        Self::on_file(path.as_ref(), Access::ReadOnly, Redb::open)
    }

    /// An empty store on redb that has no file.
    pub fn in_memory() -> Result<Self> {
        Self::new(Redb::in_memory()?, false)
    }

    /// Like [`open`](Self::open), on persy.
    #[cfg(feature = "persy")]
    pub fn open_persy(path: impl AsRef<Path>) -> Result<Self> {
        Self::on_file(path.as_ref(), Access::Create, Persy::open)
    }

    /// Like [`open_existing`](Self::open_existing), on persy. To find a cut, it reads all the file.
    #[cfg(feature = "persy")]
    pub fn open_persy_existing(path: impl AsRef<Path>) -> Result<Self> {
        Self::on_file(path.as_ref(), Access::Existing, Persy::open)
    }

    /// Like [`open_read_only`](Self::open_read_only), on persy. Since persy writes to every file
    /// that it opens, it is given a nameless copy in the system's temporary folder.
    #[cfg(feature = "persy")]
    pub fn open_persy_read_only(path: impl AsRef<Path>) -> Result<Self> {
        Self::on_file(path.as_ref(), Access::ReadOnly, Persy::open)
    }

    /// Connects to a store on an etcd cluster. Any number of processes can share it.
    #[cfg(feature = "etcd")]
    pub fn connect_etcd(etcd: crate::Etcd) -> Result<Self> {
        let is_read_only = etcd.is_read_only;
        Self::new(crate::engine::etcd::Cluster::new(etcd)?, is_read_only)
    }

    fn on_file<E: Engine + 'static>(
        path: &Path,
        access: Access,
        open: fn(&Path, Access) -> Result<E>,
    ) -> Result<Self> {
        let store = open(path, access).and_then(|it| Self::new(it, access == Access::ReadOnly));
        store.map_err(|error| error.within(format_args!("cannot open {}", path.display())))
    }

    pub(crate) fn new(engine: impl Engine + 'static, is_read_only: bool) -> Result<Self> {
        let shared = Shared::new(Committer::new(Box::new(engine), is_read_only)?);
        // Remains are in nobody's way, but a file that failed a write cannot be used any further.
        if !is_read_only
            && let Err(error) = claim::recover(&shared.committer).map_err(Error::outcome_known)
            && error.kind() == ErrorKind::Engine
            && !shared.committer.profile.is_shared
        {
            return Err(error.within("cannot remove what a migration or a copy has left"));
        }
        Ok(Self(Arc::new(shared)))
    }

    /// Opens the table with `name`, or creates it. Its values are in the format [`Compact`].
    ///
    /// The key type may differ from the stored one as long as it reads every stored key, in the same
    /// order and with the same meaning. Otherwise it is a [`Mismatch`](ErrorKind::Mismatch), as is
    /// another format; see [`migrate`](Self::migrate). The type of the values is not stored, unless
    /// you use `checked_table`.
    pub fn table<K: OwnedKey, V: Encode + DecodeOwned + 'static>(
        &self,
        name: &str,
    ) -> Result<Table<K, V>> {
        self.table_with(name, Codec::<Compact>::new())
    }

    /// Like [`table`](Self::table), with the values in `format`.
    pub fn table_with<K: OwnedKey, V: 'static>(
        &self,
        name: &str,
        format: impl ValueFormat<V>,
    ) -> Result<Table<K, V>> {
        Table::open(&self.0, name, Arc::new(ReadBack::new(format)))
    }

    /// Like [`table`](Self::table), but it records the schema of `V`, and is a
    /// [`Mismatch`](ErrorKind::Mismatch) for a `V` that would misread the rows. For another format,
    /// give [`table_with`](Self::table_with) a [`Checked`](crate::Checked).
    ///
    /// A new `V` must [read](codec::schema::Document::can_read) all that were recorded. An earlier
    /// one still opens the table while it can decode every row. The first must decode every row too.
    ///
    /// ```
    /// use codec::{Decode, Encode, Schema};
    /// use codec_store::{ErrorKind, Store};
    ///
    /// #[derive(Encode, Decode, Schema)]
    /// struct Item {
    ///     cents: u32,
    ///     stock: u32,
    /// }
    ///
    /// #[derive(Encode, Decode, Schema)]
    /// struct Swapped {
    ///     stock: u32,
    ///     cents: u32,
    /// }
    ///
    /// let store = Store::in_memory()?;
    /// store.checked_table::<u64, Item>("items")?.push(&Item { cents: 999, stock: 3 })?;
    /// assert_eq!(store.checked_table::<u64, Swapped>("items").unwrap_err().kind(), ErrorKind::Mismatch);
    /// # Ok::<(), codec_store::Error>(())
    /// ```
    #[cfg(feature = "schema")]
    pub fn checked_table<K: OwnedKey, V: Encode + DecodeOwned + codec::Schema + 'static>(
        &self,
        name: &str,
    ) -> Result<Table<K, V>> {
        self.table_with(name, crate::Checked(Codec::<Compact>::new()))
    }

    /// The names of all tables, in order.
    pub fn tables(&self) -> Result<Vec<String>> {
        let view = &*self.0.committer.view()?;
        if Arrival::read(view)?.is_some() { Ok(Vec::new()) } else { catalog::table_names(view) }
    }

    /// Whether there is a table with `name`.
    pub fn has_table(&self, name: &str) -> Result<bool> {
        let view = &*self.0.committer.view()?;
        Ok(view.read(&table_key(name), |_| Ok(()))?.is_some() && Arrival::read(view)?.is_none())
    }

    /// Removes a table with its rows and indexes, and returns whether there was one.
    ///
    /// Its handles then fail with [`NotFound`](ErrorKind::NotFound), even if a new table
    /// takes the name.
    pub fn drop_table(&self, name: &str) -> Result<bool> {
        let space = self.edit_catalog(|batch| catalog::drop_table(batch, name))?;
        Ok(space.map(|space| self.0.registry.forget(space)).is_some())
    }

    /// Gives a table another name, in one small commit. It is a [`Conflict`](ErrorKind::Conflict)
    /// if that is taken.
    ///
    /// The table must then be opened again: its old handles are [`NotFound`](ErrorKind::NotFound).
    /// Those of another process may go on finding its rows, but cannot write.
    pub fn rename_table(&self, from: &str, to: &str) -> Result<()> {
        self.0.committer.profile.check_len("name", &table_key(to))?;
        let rename = |batch: &mut dyn Batch| {
            let mut table =
                TableRecord::load(batch, from)?.ok_or_else(|| catalog::no_table(from))?;
            claim::admit_write(batch, from, &mut table)?;
            catalog::check_name_is_free(batch, to)?;
            self.0.registry.expect_move(table.space);
            batch.put(&table.space.successor_key(), &[VERSION])?;
            batch.remove(&table_key(from))?;
            table.save(batch, to)
        };
        self.edit_catalog(rename).map_err(|error| error.in_table(from))
    }

    fn edit_catalog<T>(&self, mut edit: impl FnMut(&mut dyn Batch) -> Result<T>) -> Result<T> {
        let work = |batch: &mut dyn Batch, _| {
            Arrival::check_none(&*batch.base()?)?;
            edit(batch)
        };
        Ok(self.0.committer.write(Weight::Urgent, work)?.0)
    }

    /// Carries out all of `transaction` or none of it, and returns an outcome for each operation.
    pub fn apply(&self, transaction: &Transaction) -> Result<Vec<Outcome>> {
        transaction::apply(&self.0, transaction)
    }

    /// [`apply`](Self::apply) for async code: it writes on another thread.
    ///
    /// If the future is dropped after it was polled, the transaction may still be applied.
    pub fn apply_async(
        &self,
        transaction: Transaction,
    ) -> impl Future<Output = Result<Vec<Outcome>>> + Send + use<> {
        let store = self.clone();
        unblock(move || store.apply(&transaction))
    }

    /// The present state of all tables and indexes, which later commits leave alone.
    pub fn snapshot(&self) -> Result<Snapshot> {
        let view = self.0.committer.view()?;
        view.identity()?;
        Ok(Snapshot { view, store: self.0.clone() })
    }

    /// Flushes, and sets when later commits are flushed. On etcd every commit is durable anyway.
    pub fn set_durability(&self, durability: Durability) -> Result<()> {
        self.0.committer.set_durability(durability)
    }

    /// Puts all commits so far on disk.
    pub fn flush(&self) -> Result<()> {
        self.0.committer.flush()
    }

    /// The number of changes that a crash could lose now. It waits for a commit that is under way.
    pub fn unflushed_changes(&self) -> u64 {
        self.0.committer.unflushed_changes()
    }

    /// Frees the room that old data takes. Returns false if the engine cannot, as persy cannot.
    ///
    /// redb shrinks its file, and is [`Busy`](ErrorKind::Busy) while a snapshot or a scan is
    /// open. etcd discards the history of **the whole cluster**, which ends all its snapshots.
    pub fn compact(&self) -> Result<bool> {
        self.0.committer.compact()
    }

    /// Flushes and closes the store. All that refers to it is then
    /// [`Closed`](ErrorKind::Closed).
    pub fn close(self) -> Result<()> {
        self.0.committer.close()
    }
}

impl fmt::Debug for Store {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
