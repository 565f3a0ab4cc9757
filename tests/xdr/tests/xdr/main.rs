//! XDR and ONC RPC from a user's side: `.x` files, the code made of them, and real peers.

mod comments;
mod corpus;
mod diagnostics;
mod golden;
mod language;
mod lists;
mod network;
mod peers;
mod preprocessor;
mod record;
mod rpc;
mod runtime;
mod schema;
mod serde_derives;

use std::fmt::Debug;
use std::path::PathBuf;

use codec::format::Xdr;
use codec::{Codec, DecodeOwned, Encode};
use codec_xdrgen::Builder;
use test_support::{CountingAllocator, assert_bytes, hex};
use xdr_tests::nfs3;

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

const XDR: Codec<Xdr> = Codec::new();

/// The bytes of hex words, each of which may leave out its leading zeros.
fn words(text: &str) -> Vec<u8> {
    text.split_whitespace().flat_map(|word| hex(&format!("{word:0>8}"))).collect()
}

#[track_caller]
fn check<T: Encode<Xdr> + DecodeOwned<Xdr> + PartialEq + Debug>(value: T, expected: &str) {
    assert_bytes::<Xdr, T>(&value, &words(expected));
}

#[track_caller]
fn refusal<T: DecodeOwned<Xdr> + Debug>(input: &str) -> String {
    XDR.decode::<T>(&words(input)).unwrap_err().to_string()
}

fn source(text: impl Into<Vec<u8>>) -> Builder {
    Builder::new().source("test.x", text)
}

#[track_caller]
fn generate(text: impl Into<Vec<u8>>) -> String {
    source(text).generate().unwrap().rust().into()
}

/// An empty folder for the test `name`, with these files in it.
fn folder(name: &str, files: &[(&str, &str)]) -> PathBuf {
    let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("xdr").join(name);
    if folder.exists() {
        std::fs::remove_dir_all(&folder).unwrap();
    }
    std::fs::create_dir_all(&folder).unwrap();
    for (name, content) in files {
        std::fs::create_dir_all(folder.join(name).parent().unwrap()).unwrap();
        std::fs::write(folder.join(name), content).unwrap();
    }
    folder
}
