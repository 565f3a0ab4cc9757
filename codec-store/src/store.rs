//! A store, and what can be asked of it as a whole.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use codec::format::Compact;
use codec::key::OwnedKey;
use codec::{Codec, DecodeOwned, Encode};

use crate::commit::{Committer, Weight};
use crate::engine::Engine;
use crate::engine::redb::Redb;
use crate::layout::table_key;
use crate::registry::Registry;
use crate::shared::Shared;
use crate::{Durability, Outcome, Result, Snapshot, Table, Transaction, ValueFormat};
use crate::{catalog, transaction, unblock};

/// A set of named tables on one engine.
///
/// Clones are cheap, and any thread can use one. The store closes when the last clone, table, index,
/// scan and snapshot is dropped, or on [`close`](Self::close).
#[derive(Clone)]
pub struct Store(Arc<Shared>);

impl Store {
    /// Opens the redb file at `path`, or creates it. Only one `Store` can have it open.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::on_file(path.as_ref(), Redb::open)
    }

    /// An empty store on redb that has no file.
    pub fn in_memory() -> Result<Self> {
        Self::new(Redb::in_memory()?)
    }

    /// Opens the persy file at `path`, or creates it. Only one `Store` can have it open.
    #[cfg(feature = "persy")]
    pub fn open_persy(path: impl AsRef<Path>) -> Result<Self> {
        Self::on_file(path.as_ref(), crate::engine::persy::Persy::open)
    }

    /// Connects to a store on an etcd cluster. Any number of processes can share it.
    #[cfg(feature = "etcd")]
    pub fn connect_etcd(etcd: crate::Etcd) -> Result<Self> {
        Self::new(crate::engine::etcd::Cluster::new(etcd)?)
    }

    fn on_file<E: Engine + 'static>(path: &Path, open: fn(&Path) -> Result<E>) -> Result<Self> {
        open(path).and_then(Self::new).map_err(|error| {
            let kind = error.kind();
            error.recast(kind, format_args!("cannot open {}", path.display()))
        })
    }

    fn new(engine: impl Engine + 'static) -> Result<Self> {
        let committer = Arc::new(Committer::new(Box::new(engine))?);
        Ok(Self(Arc::new(Shared { committer, registry: Registry::default() })))
    }

    /// Opens the table with `name`, or creates it. Its values are in the format [`Compact`].
    ///
    /// It is a [`Mismatch`](crate::ErrorKind::Mismatch) if the table was created with another key
    /// type or format. The type of the values is not stored, so that it can evolve.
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
        Table::open(&self.0, name, Arc::new(format))
    }

    /// The names of all tables, in order.
    pub fn tables(&self) -> Result<Vec<String>> {
        catalog::table_names(&*self.0.committer.view()?)
    }

    /// Whether there is a table with `name`.
    pub fn has_table(&self, name: &str) -> Result<bool> {
        Ok(self.0.committer.view()?.read(&table_key(name), |_| Ok(()))?.is_some())
    }

    /// Removes a table with its rows and indexes, and returns whether there was one.
    ///
    /// Its handles then fail with [`NotFound`](crate::ErrorKind::NotFound), even if a new table
    /// takes the name.
    pub fn drop_table(&self, name: &str) -> Result<bool> {
        let (space, _) =
            self.0.committer.write(Weight::Urgent, |batch, _| catalog::drop_table(batch, name))?;
        Ok(space.map(|space| self.0.registry.forget(space)).is_some())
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
    /// redb shrinks its file, and is [`Busy`](crate::ErrorKind::Busy) while a snapshot or a scan is
    /// open. etcd discards the history of **the whole cluster**, which ends all its snapshots.
    pub fn compact(&self) -> Result<bool> {
        self.0.committer.compact()
    }

    /// Flushes and closes the store. All that refers to it is then
    /// [`Closed`](crate::ErrorKind::Closed).
    pub fn close(self) -> Result<()> {
        self.0.committer.close()
    }
}

impl fmt::Debug for Store {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
