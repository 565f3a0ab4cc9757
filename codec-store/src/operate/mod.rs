//! Running a store: copying it, checking it, and changing its tables' types.

mod copy;
#[cfg(feature = "schema")]
mod dump;
mod migrate;
mod report;
mod verify;

pub use copy::Progress;
#[cfg(feature = "schema")]
pub use dump::Dump;
pub use report::Report;
