//! Several writes as one.

mod apply;
mod list;
mod operation;

pub use apply::Outcome;
pub(crate) use apply::apply;
pub use list::Transaction;
