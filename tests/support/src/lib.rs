//! What the test packages share.

mod allocator;
#[cfg(feature = "schema")]
pub mod schema;

use std::fmt::Debug;
use std::path::{Path, PathBuf};

pub use allocator::{CountingAllocator, Usage, measure};
use codec::format::Format;
use codec::{Codec, DecodeOwned, Encode};
use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// The bytes that `text` spells in hex. White space is ignored.
pub fn hex(text: &str) -> Vec<u8> {
    let digits: Vec<_> = text.chars().filter(|c| !c.is_whitespace()).collect();
    assert!(digits.len() % 2 == 0, "{text:?} has half a byte");
    let digit = |c: char| c.to_digit(16).expect("a hex digit") as u8;
    digits.chunks(2).map(|pair| digit(pair[0]) << 4 | digit(pair[1])).collect()
}

/// Runs `test` on `cases` values of `strategy`, the same ones every time, and shrinks a failure.
/// The variable `MAX_CASES` lowers their number, for an emulator.
#[track_caller]
pub fn for_all<S: Strategy>(cases: u32, strategy: S, test: impl Fn(S::Value)) {
    let cases = std::env::var("MAX_CASES").map_or(cases, |most| cases.min(most.parse().unwrap()));
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(0xc0dec),
        failure_persistence: None,
        max_shrink_iters: 100,
        ..Config::default()
    };
    let result = TestRunner::new(config).run(&strategy, |value| {
        test(value);
        Ok(())
    });
    if let Err(failure) = result {
        panic!("{failure}");
    }
}

/// Asserts that `value` and `bytes` stand for each other in `F`, by every way in and out.
#[track_caller]
pub fn assert_bytes<F: Format, T: Encode<F> + DecodeOwned<F> + PartialEq + Debug>(
    value: &T,
    bytes: &[u8],
) {
    let codec = Codec::<F>::new();
    assert_eq!(codec.encode(value).unwrap(), bytes, "{value:?} in {}", F::NAME);
    assert_eq!(codec.encoded_len(value), Ok(bytes.len()));
    let mut exact = vec![0xaa; bytes.len()];
    assert_eq!(codec.encode_to_slice(value, &mut exact), Ok(bytes.len()));
    assert_eq!(exact, bytes);
    let mut roomy = vec![0xaa; bytes.len() + 80];
    assert_eq!(codec.encode_to_slice(value, &mut roomy), Ok(bytes.len()));
    assert_eq!(roomy, [bytes, &[0xaa; 80]].concat());

    let mut decoded: T = codec.decode(bytes).unwrap();
    assert_eq!(&decoded, value);
    codec.decode_into(&mut decoded, bytes).unwrap();
    assert_eq!(&decoded, value);
    // Fast paths look ahead, so they run only when more input follows.
    let longer = [bytes, &[0xff; 80]].concat();
    let (decoded, rest) = codec.decode_prefix::<T>(&longer).unwrap();
    assert_eq!((&decoded, rest.len()), (value, 80));
    let mut stream = &longer[..];
    assert_eq!(&codec.decode_from_reader::<T>(&mut stream).unwrap(), value);
    assert_eq!(stream.len(), 80);
}

/// Calls the function `$test` with each built-in format as its first type argument.
#[macro_export]
macro_rules! in_every_format {
    ($test:ident $(::<$($type:ty),+>)? ($($argument:expr),* $(,)?)) => {{
        $test::<::codec::format::Compact $($(, $type)+)?>($($argument),*);
        $test::<::codec::format::Xdr $($(, $type)+)?>($($argument),*);
        $test::<::codec::format::BincodeLegacy $($(, $type)+)?>($($argument),*);
        $test::<::codec::format::BincodeStandard $($(, $type)+)?>($($argument),*);
        $test::<::codec::format::Borsh $($(, $type)+)?>($($argument),*);
        $test::<::codec::format::Postcard $($(, $type)+)?>($($argument),*);
        $test::<::codec::format::Commonware $($(, $type)+)?>($($argument),*);
    }};
}

/// Runs `work` on a thread with a stack of 2 MiB.
pub fn on_small_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(2 << 20).spawn_scoped(scope, work);
        thread.unwrap().join().unwrap()
    })
}

/// The root of the checkout.
pub fn project_root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap()
}

/// A file in the `shared` folder beside the checkout. Tests that call this are `#[ignore]`d.
pub fn shared_file(name: &str) -> PathBuf {
    let path = project_root().join("../shared").join(name);
    assert!(path.exists(), "{} is missing", path.display());
    path
}

/// The vector file `name` from the `shared` folder.
pub fn vectors(name: &str) -> serde_json::Value {
    serde_json::from_slice(&std::fs::read(shared_file(&format!("vectors/{name}.json"))).unwrap())
        .unwrap()
}

/// `bytes`, some of their beginnings, and copies with one byte changed.
pub fn variations(bytes: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    let mut rng = fastrand::Rng::with_seed(0xc0dec);
    let damaged = (0..if bytes.is_empty() { 0 } else { 120 }).map(move |round| {
        let (mut copy, index) = (bytes.to_vec(), rng.usize(..bytes.len()));
        match round % 3 {
            0 => copy.truncate(index),
            1 => copy[index] = rng.u8(..4),
            _ => copy[index] = rng.u8(..),
        }
        copy
    });
    [bytes.to_vec(), [bytes, &[0]].concat()].into_iter().chain(damaged)
}
