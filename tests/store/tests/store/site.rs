//! A place for a store, which tests can also reach through the engine's own library.

use std::path::PathBuf;

use codec_store::{Result, Store};
use persy::ByteVec;
use redb::{ReadableDatabase, ReadableTable};
use tempfile::TempDir;

const MAP: &str = "codec-store";
const REDB_MAP: redb::TableDefinition<'_, &[u8], &[u8]> = redb::TableDefinition::new(MAP);

pub enum Site {
    Redb(TempDir),
    Persy(TempDir),
    #[cfg(feature = "etcd")]
    Etcd(crate::servers::Cluster),
}

impl Site {
    pub fn redb() -> Self {
        Self::Redb(TempDir::new().unwrap())
    }

    pub fn persy() -> Self {
        Self::Persy(TempDir::new().unwrap())
    }

    #[cfg(feature = "etcd")]
    pub fn etcd() -> Self {
        Self::Etcd(crate::servers::Cluster::start(1, &[]))
    }

    /// A new place on the same engine, which keeps a file.
    pub fn sibling(&self) -> Self {
        if self.engine() == "redb" { Self::redb() } else { Self::persy() }
    }

    pub fn engine(&self) -> &'static str {
        match self {
            Self::Redb(_) => "redb",
            Self::Persy(_) => "persy",
            #[cfg(feature = "etcd")]
            Self::Etcd(_) => "etcd",
        }
    }

    pub fn file(&self) -> PathBuf {
        match self {
            Self::Redb(folder) | Self::Persy(folder) => folder.path().join("store"),
            #[cfg(feature = "etcd")]
            Self::Etcd(_) => panic!("etcd has no file"),
        }
    }

    pub fn try_open(&self) -> Result<Store> {
        match self {
            Self::Redb(_) => Store::open(self.file()),
            Self::Persy(_) => Store::open_persy(self.file()),
            #[cfg(feature = "etcd")]
            Self::Etcd(cluster) => Store::connect_etcd(cluster.settings()),
        }
    }

    pub fn open_existing(&self) -> Result<Store> {
        let is_redb = self.engine() == "redb";
        (if is_redb { Store::open_existing } else { Store::open_persy_existing })(self.file())
    }

    pub fn open_read_only(&self) -> Result<Store> {
        match self {
            Self::Redb(_) => Store::open_read_only(self.file()),
            Self::Persy(_) => Store::open_persy_read_only(self.file()),
            #[cfg(feature = "etcd")]
            Self::Etcd(cluster) => Store::connect_etcd(cluster.settings().read_only()),
        }
    }

    pub fn open(&self) -> Store {
        self.try_open().unwrap()
    }

    /// All keys and values in the engine. The store must be closed.
    pub fn dump(&self) -> Vec<(Vec<u8>, Vec<u8>)> {
        match self {
            Self::Redb(_) => {
                let database = redb::Database::open(self.file()).unwrap();
                let map = database.begin_read().unwrap().open_table(REDB_MAP).unwrap();
                let entries = map.iter().unwrap().map(|entry| entry.unwrap());
                entries.map(|(key, value)| (key.value().to_vec(), value.value().to_vec())).collect()
            }
            Self::Persy(_) => {
                let database = persy::Persy::open(self.file(), persy::Config::new()).unwrap();
                let entries = database.range::<ByteVec, ByteVec, _>(MAP, ..).unwrap();
                entries.map(|(key, mut it)| (key.to_vec(), it.next().unwrap().to_vec())).collect()
            }
            #[cfg(feature = "etcd")]
            Self::Etcd(cluster) => cluster.dump(),
        }
    }

    /// Sets a key in the engine, or removes it. The store must be closed.
    pub fn tamper(&self, key: &[u8], value: Option<&[u8]>) {
        match self {
            Self::Redb(_) => {
                let database = redb::Database::open(self.file()).unwrap();
                let transaction = database.begin_write().unwrap();
                let mut map = transaction.open_table(REDB_MAP).unwrap();
                match value {
                    Some(value) => drop(map.insert(key, value).unwrap()),
                    None => drop(map.remove(key).unwrap().unwrap()),
                }
                drop(map);
                transaction.commit().unwrap();
            }
            Self::Persy(_) => {
                let database = persy::Persy::open(self.file(), persy::Config::new()).unwrap();
                let (mut transaction, key) = (database.begin().unwrap(), ByteVec::from(key));
                match value {
                    Some(value) => transaction.put(MAP, key, ByteVec::from(value)).unwrap(),
                    None => transaction.remove::<_, ByteVec>(MAP, key, None).unwrap(),
                }
                transaction.commit().unwrap();
            }
            #[cfg(feature = "etcd")]
            Self::Etcd(cluster) => cluster.tamper(key, value),
        }
    }
}
