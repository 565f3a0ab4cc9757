//! The attributes of bincode 2's own derives.

use super::rule::Verdict::{Obeyed, PassedOver};
use super::rule::{Library, TYPE, flag};
use crate::wire::row::Place::Field;
use crate::wire::table::SERDE;

#[rustfmt::skip]
pub static BINCODE: Library = Library { name: "bincode", standalone: &[], rules: &[
    (TYPE, &["crate", "bounds", "encode_bounds", "decode_bounds", "borrow_decode_bounds", "decode_context"], PassedOver),
    (&[Field], &["with_serde"], Obeyed(&SERDE, flag)),
]};
