//! Compiles `specs/`, and the corpus of real files if `XDR_CORPUS` names it.

mod outside_names;

use std::path::{Path, PathBuf};
use std::{env, fs};

use codec_xdrgen::{Builder, Error};

fn main() -> Result<(), Error> {
    let (out_dir, mut index) = (PathBuf::from(env::var_os("OUT_DIR").unwrap()), String::new());
    for name in ["arrays", "language", "lists", "names"] {
        let builder = Builder::new().file(format!("specs/{name}.x")).async_servers();
        let derives = ["codec::Schema", "serde::Serialize", "serde::Deserialize"];
        let output = out_dir.join(format!("{name}.rs"));
        derives.into_iter().fold(builder, Builder::derive).compile(&output)?;
        index += &format!("({name:?}, {}),\n", schemas(&format!("xdr_tests::{name}"), &output));
    }
    fs::write(out_dir.join("schemas.rs"), format!("&[{index}]")).unwrap();
    for name in ["comments", "peer", "tally"] {
        let builder = Builder::new().file(format!("specs/{name}.x")).async_servers();
        builder.compile(format!("{name}.rs"))?;
    }
    Builder::new()
        .file("../../examples/xdr/inventory.x")
        .async_servers()
        .compile("inventory.rs")?;
    Builder::new().file("../../examples/xdr/nfs_server/nfs3.x").compile("nfs3.rs")?;
    Builder::new()
        .file("specs/outside.x")
        .define("MAX_TAGS", 2)
        .define("KIND_PLAIN", 0)
        .define("KIND_NAMED", "(1 << 4)")
        .extern_type("uuid_t", "Uuid")
        .extern_type("seconds", "u64")
        .derive("serde::Serialize")
        .derive("serde::Deserialize")
        .derive("Clone")
        .derive_for("version", "PartialOrd")
        .compile("outside.rs")?;

    println!("cargo:rustc-check-cfg=cfg(corpus)");
    println!("cargo:rerun-if-env-changed=XDR_CORPUS");
    env::var_os("XDR_CORPUS").map_or(Ok(()), |folder| corpus(folder.as_ref(), &out_dir))
}

/// Makes a module of each file, which is a file of its own here.
fn corpus(folder: &Path, out_dir: &Path) -> Result<(), Error> {
    let entries = fs::read_dir(folder).expect("XDR_CORPUS is the folder that fetch-corpus made");
    let paths = entries.map(|entry| entry.unwrap().path());
    let (mut index, mut names, mut described) = (String::new(), Vec::new(), String::new());
    for path in paths.filter(|path| path.extension().is_some_and(|extension| extension == "x")) {
        let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
        let output = out_dir.join(format!("corpus_{name}.rs"));
        outside_names::builder(&name, folder, |builder, [name, rust, _]| {
            builder.extern_type(name, rust)
        })
        .derive("codec::Schema")
        .compile(&output)?;
        described += &format!("({name:?}, {}),\n", schemas(&format!("generated::{name}"), &output));
        index += &format!("#[path = {output:?}]\npub mod {name};\n");
        names.push((name, output));
    }
    index += &format!("pub const FILES: &[(&str, &str)] = &{names:?};\n");
    fs::write(out_dir.join("corpus.rs"), index).unwrap();
    fs::write(out_dir.join("corpus_schemas.rs"), format!("&[{described}]")).unwrap();
    println!("cargo:rustc-cfg=corpus");
    Ok(())
}

/// An expression for the name and schema of each struct and enum of the module at `path`.
fn schemas(module: &str, path: &Path) -> String {
    let rust = fs::read_to_string(path).unwrap();
    let names = rust
        .split("#[codec(xdr")
        .skip(1)
        .filter_map(|item| item.split_once("pub ")?.1.split([' ', '(']).nth(1));
    let entries = names.map(|name| format!("({name:?}, || XDR.schema::<{module}::{name}>()),"));
    format!("&[{}]", String::from_iter(entries))
}
