//! Compiles `specs/`, and the corpus of real files if `XDR_CORPUS` names it.

use std::path::{Path, PathBuf};
use std::{env, fs};

use codec_xdrgen::{Builder, Error};

fn main() -> Result<(), Error> {
    for name in ["comments", "language", "lists", "names", "peer", "tally"] {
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
    env::var_os("XDR_CORPUS").map_or(Ok(()), |folder| corpus(folder.as_ref()))
}

/// Makes a module of each file, which is a file of its own here.
fn corpus(folder: &Path) -> Result<(), Error> {
    let entries = fs::read_dir(folder).expect("XDR_CORPUS is the folder that fetch-corpus made");
    let paths = entries.map(|entry| entry.unwrap().path());
    let out_dir = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    let (mut index, mut names) = (String::new(), Vec::new());
    for path in paths.filter(|path| path.extension().is_some_and(|extension| extension == "x")) {
        let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
        let output = out_dir.join(format!("corpus_{name}.rs"));
        with_outside_names(Builder::new().file(&path), &name, folder).compile(&output)?;
        index += &format!("#[path = {output:?}]\npub mod {name};\n");
        names.push((name, output));
    }
    index += &format!("pub const FILES: &[(&str, &str)] = &{names:?};\n");
    fs::write(out_dir.join("corpus.rs"), index).unwrap();
    println!("cargo:rustc-cfg=corpus");
    Ok(())
}

/// Supplies what a file leaves to a C header or to a sibling.
fn with_outside_names(builder: Builder, name: &str, folder: &Path) -> Builder {
    let nfs41 = |builder: Builder| {
        let builder = builder.define("AUTH_NONE", 0).define("AUTH_SYS", 1).define("RPCSEC_GSS", 6);
        builder.extern_type("authsys_parms", "codec::xdr::rpc::AuthSys")
    };
    match name {
        "key_prot" => builder.define("MAXNETNAMELEN", 255),
        "nlm_prot" => builder.define("LM_MAXSTRLEN", 1024).define("MAXNAMELEN", "LM_MAXSTRLEN+1"),
        "nis_callback" => builder.file(folder.join("nis_object.x")),
        "ganesha_mount" => builder.define("FHSIZE3", 64),
        "ganesha_nfs4" => builder.define("RPCSEC_GSS", 6),
        "ganesha_nfsv41" => nfs41(builder),
        "ganesha_nfsacl" => builder.file(folder.join("ganesha_nfs23.x")),
        "ganesha_flex_files_prot" => nfs41(builder)
            .file(folder.join("ganesha_nfsv41.x"))
            .extern_type("device_error4", "([u8; 16], u32, u32)"),
        _ => builder,
    }
}
