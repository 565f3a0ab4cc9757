//! Writes the tests of generated types. It has the derives' own table and checks, so it knows every
//! attribute, and which combinations get a diagnostic.

#[allow(dead_code, reason = "it needs only their first half")]
#[path = "../../../codec-derive/src"]
mod derives {
    pub mod attr;
    pub mod errors;
    pub mod input;
    pub mod names;
    pub mod quiet;
    pub mod syntax;
    pub mod wire;
}

mod foreign;
mod pairs;
mod random;
mod samples;

use std::path::PathBuf;

use derives::{attr, errors, input, names, quiet, syntax, wire};

const FORMATS: [&str; 5] = ["Compact", "Xdr", "Postcard", "Borsh", "BincodeStandard"];

/// Whether a derive has an error for the type that `definition` is.
fn gets_diagnostic(definition: &str) -> bool {
    let input = input::Input::parse(definition.parse().unwrap()).unwrap();
    let has_error = |derive| !wire::understand(derive, &input).1.errors.is_empty();
    has_error(wire::Derive::Encode) || has_error(wire::Derive::Decode)
}

/// Every pair of `items`.
fn each_pair<T>(items: &[T]) -> impl Iterator<Item = [&T; 2]> {
    items
        .iter()
        .enumerate()
        .flat_map(move |(index, one)| items[index + 1..].iter().map(move |other| [one, other]))
}

fn main() {
    println!("cargo::rerun-if-changed=generator");
    // Every pair, and not only a sample of them, takes minutes to compile.
    println!("cargo::rerun-if-env-changed=ALL_PAIRS");
    let is_all = std::env::var_os("ALL_PAIRS").is_some();
    let folder = PathBuf::from(std::env::var_os("OUT_DIR").unwrap());
    let tests = [
        ("pairs", pairs::tests(), 41),
        ("foreign", foreign::tests(), 5),
        ("random", random::tests(if is_all { 150 } else { 12 }), 1),
    ];
    for (name, tests, step) in tests {
        let chosen: String = tests.into_iter().step_by(if is_all { 1 } else { step }).collect();
        std::fs::write(folder.join(format!("{name}.rs")), chosen).unwrap();
    }
}
