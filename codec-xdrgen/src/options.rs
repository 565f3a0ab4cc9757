//! The settings that shape the Rust.

use std::collections::BTreeMap;

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub outside_types: BTreeMap<String, String>,
    pub derives: Vec<String>,
    pub derives_by_type: BTreeMap<String, Vec<String>>,
    pub crate_path: Option<String>,
    pub has_async_servers: bool,
    /// Whether no Rust is wanted, so that advice about it would not help.
    pub is_for_schema: bool,
}
