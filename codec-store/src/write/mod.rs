//! Changing rows, and their index entries with them.

mod apply;
pub(crate) mod build;
mod entries;
mod rows;
mod transaction;

pub use apply::Outcome;
pub(crate) use apply::apply;
pub(crate) use rows::{Expected, RowWriter};
pub use transaction::Transaction;
