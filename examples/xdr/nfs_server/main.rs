//! An NFSv3 server that has just enough to be listed.
//!
//! `cargo run --example nfs_server -- [PORT]` prints the `nfs-ls` command that lists it.

mod directory;

mod nfs3 {
    include!(concat!(env!("OUT_DIR"), "/nfs3.rs"));
}

use std::net::TcpListener;

use codec::xdr::rpc::Limits;
use directory::Directory;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let port = std::env::args().nth(1).map_or(Ok(0), |port| port.parse::<u16>())?;
    let listener = TcpListener::bind(("127.0.0.1", port))?;
    let port = listener.local_addr()?.port();
    println!("nfs-ls 'nfs://127.0.0.1/export?version=3&nfsport={port}&mountport={port}'");

    // The last name is Latin-1, as on an old disk.
    let files = vec![("README".into(), 120), ("café".into(), 4096), (b"caf\xe9".into(), 7)];
    Directory { files }.server().listen(&listener, Limits::new())
}
