//! Compiles the `.x` files of the examples.

use codec_xdrgen::{Builder, Error};

fn main() -> Result<(), Error> {
    Builder::new().file("inventory.x").compile("inventory.rs")?;
    Builder::new().file("nfs_server/nfs3.x").compile("nfs3.rs")
}
