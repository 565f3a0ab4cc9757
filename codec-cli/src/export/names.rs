//! Identifiers that every language takes.

use std::collections::HashSet;

/// The names that are taken in one place.
#[derive(Default)]
pub struct Scope {
    taken: HashSet<String>,
    clashes: usize,
}

impl Scope {
    /// A new identifier like `name`: `Pair<u8, String>` becomes `Pair_u8_String`.
    pub fn take(&mut self, name: &str, is_reserved: impl Fn(&str) -> bool) -> String {
        let words = name.split(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_');
        let mut stem = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_");
        if !stem.starts_with(|first: char| first.is_ascii_alphabetic()) {
            stem.insert(0, 'v');
        }
        if is_reserved(&stem) {
            stem.push('_');
        }
        let mut name = stem.clone();
        while !self.taken.insert(name.clone()) {
            self.clashes += 1;
            name = format!("{stem}_{}", self.clashes + 1);
        }
        name
    }
}
