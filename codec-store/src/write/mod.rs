//! Changing rows, and their index entries with them.

pub(crate) mod build;
mod entries;
mod rows;

pub(crate) use rows::{Expected, RowWriter};
