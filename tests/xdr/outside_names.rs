//! What the files of the corpus leave to a C header or to a sibling.

use std::path::Path;

use codec_xdrgen::Builder;

/// A type that no file defines: its name, a Rust type for it, and its fields.
pub type Missing = [&'static str; 3];

const AUTH_SYS: Missing = [
    "authsys_parms",
    "codec::xdr::rpc::AuthSys",
    "unsigned stamp; string machine_name<255>; unsigned uid; unsigned gid; unsigned gids<16>;",
];
const DEVICE_ERROR: Missing =
    ["device_error4", "([u8; 16], u32, u32)", "opaque id[16]; unsigned status; unsigned op;"];

/// The builder for the file `name` in `folder`.
pub fn builder(name: &str, folder: &Path, supply: fn(Builder, Missing) -> Builder) -> Builder {
    let builder = Builder::new().file(folder.join(format!("{name}.x")));
    let nfs41 = |builder: Builder| {
        let builder = builder.define("AUTH_NONE", 0).define("AUTH_SYS", 1).define("RPCSEC_GSS", 6);
        supply(builder, AUTH_SYS)
    };
    match name {
        "key_prot" => builder.define("MAXNETNAMELEN", 255),
        "nlm_prot" => builder.define("LM_MAXSTRLEN", 1024).define("MAXNAMELEN", "LM_MAXSTRLEN+1"),
        "nis_callback" => builder.file(folder.join("nis_object.x")),
        "ganesha_mount" => builder.define("FHSIZE3", 64),
        "ganesha_nfs4" => builder.define("RPCSEC_GSS", 6),
        "ganesha_nfsv41" => nfs41(builder),
        "ganesha_nfsacl" => builder.file(folder.join("ganesha_nfs23.x")),
        "ganesha_flex_files_prot" => {
            supply(nfs41(builder).file(folder.join("ganesha_nfsv41.x")), DEVICE_ERROR)
        }
        _ => builder,
    }
}
