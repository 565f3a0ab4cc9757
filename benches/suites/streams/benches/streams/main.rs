//! What it costs to decode in pieces, and the combinators against bytecodec's.
//!
//! `cargo bench -p streams -- frames` runs one part: `frames`, `bare` or `pipelines`.

mod pieces;
mod pipelines;

/// The size of the pieces that input arrives in, and of the buffers that output goes to.
const PIECE: usize = 1024;

fn main() {
    let chosen = Vec::from_iter(std::env::args().skip(1).filter(|name| !name.starts_with('-')));
    let parts: [(&str, fn()); 3] =
        [("frames", pieces::frames), ("bare", pieces::bare), ("pipelines", pipelines::run)];
    for (name, run) in parts {
        if chosen.is_empty() || chosen.iter().any(|chosen| chosen == name) {
            run();
        }
    }
}

fn word(rng: &mut harness::Rng, len: std::ops::Range<usize>) -> String {
    (0..rng.usize(len)).map(|_| rng.alphanumeric()).collect()
}
