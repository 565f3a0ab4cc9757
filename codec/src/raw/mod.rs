//! The fast paths that need `unsafe`, behind safe interfaces.

#![allow(unsafe_code)]

mod compare;
mod copy;
mod masked;
mod plain;
mod record;
mod scan;
mod short;
mod slot;
mod swap;
mod text;
#[cfg(feature = "alloc")]
mod vec;
mod vectors;
mod words;
mod wrap;

pub(crate) use compare::differences;
pub(crate) use copy::{SHORT, copy_bytes, copy_if_short, copy_words};
pub(crate) use masked::MaskedMoves;
pub use plain::{In, Out, Raw};
pub(crate) use scan::two_byte_text;
#[cfg(feature = "alloc")]
pub(crate) use short::ShortList;
#[cfg(all(feature = "alloc", feature = "serde"))]
pub(crate) use short::ShortString;
pub(crate) use short::{ShortText, option_word};
#[cfg(feature = "alloc")]
pub(crate) use slot::new_box;
pub(crate) use slot::new_value;
pub use slot::{Filled, FilledPart, Part, Slot};
pub(crate) use text::as_str;
#[cfg(feature = "alloc")]
pub(crate) use text::{new_string, set_string};
#[cfg(feature = "alloc")]
pub(crate) use vec::{fill_spare, out_of_memory, with_capacity};
pub use vectors::Vectors;
pub use words::Words;
