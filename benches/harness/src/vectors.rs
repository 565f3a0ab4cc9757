//! `CODEC_WITHOUT=avx512,avx2,neon` turns those vector paths of ours off, in any suite.

use std::sync::Once;

pub use codec::__private::Vectors;

pub(crate) fn obey_environment() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        let names = std::env::var("CODEC_WITHOUT").unwrap_or_default();
        for name in names.split_terminator(',') {
            let vectors = match name {
                "avx512" => Vectors::Avx512,
                "avx2" => Vectors::Avx2,
                "neon" => Vectors::Neon,
                _ => panic!("CODEC_WITHOUT takes avx512, avx2 and neon, not `{name}`"),
            };
            vectors.turn(false);
            println!("\nOur paths for {name} are turned off.");
        }
    });
}

/// Runs `work` with `vectors` turned off, so that it can race against itself.
pub fn without<T>(vectors: Vectors, work: impl FnOnce() -> T) -> T {
    let were_on = vectors.are_on();
    vectors.turn(false);
    let output = work();
    vectors.turn(were_on);
    output
}
