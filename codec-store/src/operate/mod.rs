//! Running a store: copying it, checking it, and changing its tables' types.

mod copy;
mod migrate;
mod report;
mod verify;

pub use copy::Progress;
pub use report::Report;
