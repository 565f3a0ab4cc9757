//! Changing rows, and their index entries with them.

pub(crate) mod build;
mod clear;
mod entries;
mod rows;
mod steps;

pub(crate) use clear::{clear, clear_range};
pub(crate) use rows::{Expected, RowWriter};
pub(crate) use steps::in_steps;
