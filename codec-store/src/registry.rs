//! The code that this process has supplied for its tables. Writes see only bytes, and look here.

use std::collections::HashMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, RwLock};

use codec::key::{self, OwnedKey, Serial};

use crate::Result;
use crate::catalog::IndexDefinition;
use crate::engine::unpoison;
use crate::layout::Space;
use crate::shape::{Fit, fit};

/// What a table's key and value types can tell of bytes.
pub(crate) trait RowTypes: Send + Sync {
    fn check_key(&self, bytes: &[u8]) -> codec::Result<()>;

    fn check_value(&self, bytes: &[u8]) -> codec::Result<()>;

    fn has_unknown_fields(&self, value: &[u8]) -> bool;
}

/// Gives the sum of a row's value, if there is a row, and an amount: encoded, and in decimal.
pub(crate) type Adder =
    Arc<dyn Fn(Option<&[u8]>, &[u8]) -> Result<(Vec<u8>, String)> + Send + Sync>;

/// Gives the keys in one index, in order and each once, of a row's key and value.
pub(crate) type Indexer = Arc<dyn Fn(&[u8], &[u8]) -> Result<Vec<Vec<u8>>> + Send + Sync>;

/// Gives the id to generate when the greatest key so far is the one given.
pub(crate) type NextId = fn(Option<&[u8]>) -> codec::Result<Vec<u8>>;

pub(crate) fn next_id<K: OwnedKey + Serial>(greatest: Option<&[u8]>) -> codec::Result<Vec<u8>> {
    let first = key::encode(&K::first_value())?;
    match greatest {
        Some(bytes) if bytes >= &first[..] => key::encode(&key::decode::<K>(bytes)?.next_value()?),
        _ => Ok(first),
    }
}

#[derive(Clone, Default)]
pub(crate) struct TableCode {
    /// Those that the table was last opened with.
    pub types: Option<Arc<dyn RowTypes>>,
    pub next_id: Option<NextId>,
    pub adder: Option<Adder>,
    pub indexers: HashMap<IndexDefinition, Indexer>,
    /// Set for good before the table is migrated or renamed, which leaves rows in its space.
    pub may_have_moved: Arc<AtomicBool>,
}

impl TableCode {
    /// The function of an index, whose key type another program may have widened.
    pub fn indexer(&self, stored: &IndexDefinition) -> Option<&Indexer> {
        let serves = |own: &IndexDefinition| {
            (&own.name, own.is_unique) == (&stored.name, stored.is_unique)
                && fit(&stored.key, &own.key) == Fit::ReadsAll
        };
        let other = || self.indexers.iter().find(|(own, _)| serves(own)).map(|(_, it)| it);
        self.indexers.get(stored).or_else(other)
    }
}

#[derive(Default)]
pub(crate) struct Registry(RwLock<HashMap<Space, Arc<TableCode>>>);

impl Registry {
    pub fn get(&self, table: Space) -> Arc<TableCode> {
        unpoison(self.0.read()).get(&table).cloned().unwrap_or_default()
    }

    pub fn edit(&self, table: Space, edit: impl FnOnce(&mut TableCode)) {
        edit(Arc::make_mut(unpoison(self.0.write()).entry(table).or_default()));
    }

    pub fn expect_move(&self, table: Space) {
        self.edit(table, |code| code.may_have_moved.store(true, Ordering::SeqCst));
    }

    pub fn forget(&self, table: Space) {
        unpoison(self.0.write()).remove(&table);
    }
}
