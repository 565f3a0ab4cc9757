//! A key's stored description, taken apart so that keys can be handled without their Rust type.
//!
//! `docs/keys.md` specifies the words and the bytes. Both come from outside, so all work is bounded.

mod compare;
mod notation;
mod parse;
mod show;

pub(crate) use compare::{Fit, fit};
pub(crate) use show::{KeyReader, ShownBytes, ShownKey, convert_id};
