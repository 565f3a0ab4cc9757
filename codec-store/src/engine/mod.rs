//! What the tables ask of a storage engine: one ordered map of bytes, with atomic writes.

mod entry;
pub(crate) mod file;
mod guard;
mod page;
mod traits;
mod view;

#[cfg(feature = "etcd")]
pub(crate) mod etcd;
#[cfg(feature = "persy")]
pub(crate) mod persy;
pub(crate) mod redb;

pub(crate) use entry::{Entry, OwnedEntry};
use guard::guard;
pub(crate) use guard::unpoison;
pub(crate) use page::{Direction, Page, Room, Span};
pub(crate) use traits::{Batch, Engine, Profile, Work};
use view::new_identity;
pub(crate) use view::{View, Visit};
