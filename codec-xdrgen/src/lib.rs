//! Compiles XDR (RFC 4506) and ONC RPC (RFC 5531) `.x` files to Rust that uses `codec`'s derives.
//!
//! In `build.rs`:
//!
//! ```no_run
//! fn main() -> Result<(), codec_xdrgen::Error> {
//!     codec_xdrgen::Builder::new().file("mount.x").define("FHSIZE3", 64).compile("mount.rs")
//! }
//! ```
//!
//! And in the crate, which depends on `codec`:
//!
//! ```text
//! mod mount {
//!     include!(concat!(env!("OUT_DIR"), "/mount.rs"));
//! }
//! ```
//!
//! The `codec-xdrgen` command does the same from a shell. Neither needs a C preprocessor.
//!
//! With the feature `schema`, `Builder::schema` describes the files as data, with no Rust at all.

#![allow(clippy::needless_doctest_main, reason = "the example is a whole build script")]

mod builder;
mod emit;
mod error;
mod model;
mod options;
mod output;
#[cfg(feature = "schema")]
mod schema;
mod source;
mod syntax;

pub use builder::Builder;
pub use error::Error;
pub use output::Output;
