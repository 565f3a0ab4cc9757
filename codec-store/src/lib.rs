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
//! let by_email = users.unique_index("email", |_, user| [user.email.clone()])?;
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
//! | `persy` | `Store::open_persy` |
//! | `etcd` | `Store::connect_etcd`; building it needs `protoc` |

mod error;
mod format;
mod layout;

mod engine;

mod catalog;
mod commit;
mod durability;
mod registry;

mod read;
mod write;

mod index;
mod store;
mod table;

pub use durability::Durability;
#[cfg(feature = "etcd")]
pub use engine::etcd::Etcd;
pub use error::{Error, ErrorKind, Result};
pub use format::{Adapted, ValueFormat};
pub use index::Index;
pub use layout::Revision;
pub use read::{Row, Scan, ScanStream, TableReader};
pub use store::{Snapshot, Store, unblock};
pub use table::{Counter, Table};
pub use write::{Outcome, Transaction};
