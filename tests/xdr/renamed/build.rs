//! Generates code for a crate that knows `codec` by another name.

fn main() -> Result<(), codec_xdrgen::Error> {
    codec_xdrgen::Builder::new().file("../specs/peer.x").crate_path("wire").compile("peer.rs")
}
