//! Typed tables, with derived keys and values, on redb, persy or etcd.
//!
//! ```
//! use codec::{Decode, Encode};
//! use codec_store::{Store, Table, Transaction};
//!
//! #[derive(Encode, Decode)]
//! struct User {
//!     email: String,
//! }
//!
//! let store = Store::in_memory()?;
//! let users: Table<u64, User> = store.table("users")?;
//! let by_email = users.unique_index_by("email", |_, user| user.email.clone())?;
//!
//! let mut transaction = Transaction::new();
//! transaction.insert(&users, &7, &User { email: "ann@example.com".into() })?;
//! transaction.push(&users, &User { email: "bob@example.com".into() })?;
//! store.apply(&transaction)?;
//!
//! assert_eq!(by_email.get("bob@example.com")?.unwrap().key, 8);
//! assert_eq!(users.range(..8).count_rows()?, 1);
//! # Ok::<(), codec_store::Error>(())
//! ```
//!
//! | Feature | Adds |
//! |---|---|
//! | `pot` | `codec::pot::Config` as a [`ValueFormat`] |
//! | `schema` | `Store::checked_table`, and `Store::dump` for such a table |
//! | `persy` | `Store::open_persy` and its kin |
//! | `etcd` | `Store::connect_etcd`; building it needs `protoc` |
//! | `etcd-tls` | `etcd`, with `Etcd::ca_certificate` and `Etcd::client_certificate` |

// A module imports only from the groups above its own, and from its own without a circle.
mod error;
mod format;
mod revision;
mod shape;
mod unblock;

mod engine;

mod catalog;
#[cfg(feature = "schema")]
mod checked;
mod claim;
mod commit;
mod durability;
mod evolve;
mod layout;
mod registry;
mod shared;
mod snapshot;

mod read;
mod write;

mod counter;
mod index;
mod table;
mod transaction;

mod store;

mod operate;

#[cfg(feature = "schema")]
pub use checked::Checked;
pub use counter::Counter;
pub use durability::Durability;
#[cfg(feature = "etcd")]
pub use engine::etcd::Etcd;
pub use error::{Error, ErrorKind, Result};
pub use format::{Adapted, ValueFormat};
pub use index::Index;
#[cfg(feature = "schema")]
pub use operate::Dump;
pub use operate::{Progress, Report};
pub use read::{Keys, Row, Scan, ScanStream, TableReader};
pub use revision::Revision;
pub use snapshot::Snapshot;
pub use store::Store;
pub use table::Table;
pub use transaction::{Outcome, Transaction};
pub use unblock::unblock;
