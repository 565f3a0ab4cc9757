//! The code that this process has supplied for its tables. Writes see only bytes, and look here.

use std::collections::HashMap;
use std::sync::{Arc, RwLock};

use codec::key::{self, OwnedKey, Serial};

use crate::Result;
use crate::catalog::IndexDefinition;
use crate::engine::unpoison;
use crate::layout::Space;

/// Checks that bytes are a key of the table, or one of its values.
pub(crate) type Check = Arc<dyn Fn(&[u8]) -> codec::Result<()> + Send + Sync>;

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
    /// For keys, and for values.
    pub checks: Option<(Check, Check)>,
    pub next_id: Option<NextId>,
    pub indexers: HashMap<IndexDefinition, Indexer>,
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

    pub fn forget(&self, table: Space) {
        unpoison(self.0.write()).remove(&table);
    }
}
