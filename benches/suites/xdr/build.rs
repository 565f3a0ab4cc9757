//! Generates the types that are measured.

use std::path::PathBuf;
use std::{env, fs};

use codec_xdrgen::{Builder, Error};

fn main() -> Result<(), Error> {
    Builder::new().file("../../../examples/xdr/nfs_server/nfs3.x").compile("nfs3.rs")?;
    Builder::new().source("stellar.x", stellar_definitions()).compile("stellar.rs")
}

/// stellar-xdr ships no `.x` file, but the doc comment of each type quotes its definition.
fn stellar_definitions() -> String {
    let home = env::var_os("CARGO_HOME").map(PathBuf::from);
    let home = home.or_else(|| Some(env::home_dir()?.join(".cargo"))).expect("Cargo has a home");
    let entries =
        |folder: PathBuf| fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let folder = entries(home.join("registry/src"))
        .map(|registry| registry.join("stellar-xdr-30.0.0/src/generated"))
        .find(|folder| folder.exists())
        .expect("Cargo unpacks dependencies before it runs build scripts");
    let mut files: Vec<_> = entries(folder).filter(|path| path.is_file()).collect();
    files.sort();

    let mut definitions = String::new();
    for text in files.iter().map(|path| fs::read_to_string(path).unwrap()) {
        let docs = text.split(" is an XDR ").skip(1).filter(|docs| !docs.starts_with("Nested"));
        for quote in docs.filter_map(|docs| docs.split("/// ```").nth(1)) {
            definitions
                .extend(quote.split_inclusive('\n').skip(1).map(|line| &line["///".len()..]));
        }
    }
    definitions
}
