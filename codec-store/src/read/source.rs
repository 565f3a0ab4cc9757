//! What a handle reads: a table or one of its indexes, now or in a snapshot.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use crate::catalog::{self, Definition, TableRecord};
use crate::engine::{Batch, View};
use crate::layout::Space;
use crate::shared::Shared;
use crate::{Error, ErrorKind, Result, Snapshot, claim};

pub(crate) struct Source {
    /// Before `store`, so that it is dropped while that is still open.
    snapshot: Option<Arc<dyn View>>,
    pub store: Arc<Shared>,
    pub definition: Arc<Definition>,
    /// That of the table.
    pub space: Space,
    pub prefix: Vec<u8>,
    pub index: Option<(String, Space)>,
    /// The identity of the last view that was seen to have the table and the index.
    confirmed: AtomicU64,
    may_have_moved: Arc<AtomicBool>,
}

impl Source {
    pub fn new(store: Arc<Shared>, definition: Arc<Definition>, space: Space) -> Self {
        let (prefix, confirmed) = (space.prefix(), AtomicU64::new(0));
        let may_have_moved = store.registry.get(space).may_have_moved.clone();
        Self {
            snapshot: None,
            store,
            definition,
            space,
            prefix,
            index: None,
            confirmed,
            may_have_moved,
        }
    }

    pub fn with_index(&self, index: Option<(String, Space)>) -> Self {
        Self { index, ..Self::new(self.store.clone(), self.definition.clone(), self.space) }
    }

    pub fn at(&self, snapshot: &Snapshot) -> Result<Self> {
        if !Arc::ptr_eq(&self.store, &snapshot.store) {
            let error = Error::new(ErrorKind::Invalid, "the snapshot is of another store");
            return Err(self.place(error));
        }
        let mut source = self.with_index(self.index.clone());
        source.snapshot = Some(snapshot.view.clone());
        source.confirm(&*source.view()?)?;
        Ok(source)
    }

    pub fn name(&self) -> &str {
        &self.definition.name
    }

    /// A row's own key, without the prefix that it is stored under.
    #[inline]
    pub fn row_key<'a>(&self, stored_key: &'a [u8]) -> &'a [u8] {
        stored_key.get(self.prefix.len()..).unwrap_or_default()
    }

    pub fn view(&self) -> Result<Arc<dyn View>> {
        if let Some(view) = &self.snapshot {
            return self.store.committer.check_open().map(|()| view.clone());
        }
        let view = self.store.committer.view()?;
        if self.may_have_moved.load(Ordering::SeqCst) {
            self.confirm(&*view)?;
        }
        Ok(view)
    }

    pub fn record(&self, view: &dyn View) -> Result<TableRecord> {
        self.own(TableRecord::read(view, self.name())?)
    }

    /// The record for a write, which a migration under way forbids.
    pub fn load(&self, batch: &mut dyn Batch) -> Result<TableRecord> {
        let mut record = self.load_as_it_is(batch)?;
        claim::admit_write(batch, self.name(), &mut record).map(|()| record)
    }

    pub fn load_as_it_is(&self, batch: &mut dyn Batch) -> Result<TableRecord> {
        self.own(TableRecord::load(batch, self.name())?)
    }

    fn own(&self, record: Option<TableRecord>) -> Result<TableRecord> {
        match record {
            Some(record) if record.space == self.space => Ok(record),
            Some(_) => Err(catalog::replaced(self.name())),
            None => Err(catalog::no_table(self.name())),
        }
    }

    /// Fails unless `view` has the table and the index.
    ///
    /// A drop empties a space for good, so only a read that finds nothing has to ask, unless the
    /// table may have moved.
    pub fn confirm(&self, view: &dyn View) -> Result<()> {
        let identity = view.identity()?;
        if self.confirmed.load(Ordering::Relaxed) != identity {
            let record = self.record(view)?;
            if let Some((name, space)) = &self.index
                && !record.indexes.iter().any(|index| index.space == *space && index.is_built)
            {
                return Err(self.place(catalog::no_index(name)));
            }
            self.confirmed.store(identity, Ordering::Relaxed);
        }
        Ok(())
    }

    /// Names the table and the index in `error`.
    #[cold]
    pub fn place(&self, error: Error) -> Error {
        self.index
            .iter()
            .fold(self.definition.place(error), |error, (name, _)| error.in_index(name))
    }

    /// The error for a row's key or value that does not decode.
    #[cold]
    pub fn damaged(&self, key: &[u8], part: &str, cause: codec::Error) -> Error {
        self.place(Error::damaged(part, cause).at_key(key))
    }
}
