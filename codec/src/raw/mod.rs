//! The fast paths that need `unsafe`, behind safe interfaces.

#![allow(unsafe_code)]

mod copy;
mod plain;
mod slot;
mod text;
#[cfg(feature = "alloc")]
mod vec;

pub(crate) use copy::{copy_bytes, copy_words};
pub use plain::{In, Out, Raw, Words};
#[cfg(feature = "alloc")]
pub(crate) use slot::new_box;
pub(crate) use slot::new_value;
pub use slot::{Filled, Slot};
pub(crate) use text::as_str;
#[cfg(feature = "alloc")]
pub(crate) use text::{new_string, set_string};
#[cfg(feature = "alloc")]
pub(crate) use vec::{fill_spare, out_of_memory, with_capacity};
