//! Generated XDR types against other crates: `cargo bench --bench xdr [-- stellar|directory|ints]`.
//!
//! Each side decodes to owned values, and encodes into a vector that it reuses.

mod directory;
mod ints;
mod stellar;

use std::hint::black_box;

use codec::format::Xdr;
use codec::{Codec, Encode};
use harness::{Race, Times, row};

const XDR: Codec<Xdr> = Codec::new();

fn main() {
    let chosen: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let parts =
        [("stellar", stellar::run as fn()), ("directory", directory::run), ("ints", ints::run)];
    for (name, run) in parts {
        if chosen.is_empty() || chosen.iter().any(|word| word == name) {
            run();
        }
    }
}

/// Enters an encoder, once it has shown that it writes `expected`.
fn add_encoder<'a>(
    race: &mut Race<'a>,
    name: &str,
    expected: &[u8],
    encode: impl Fn(&mut Vec<u8>) + 'a,
) {
    let mut bytes = Vec::new();
    encode(&mut bytes);
    assert!(bytes == expected, "{name} writes other bytes");
    race.add(name, move || {
        bytes.clear();
        encode(black_box(&mut bytes));
    });
}

fn add_our_encoder<'a>(race: &mut Race<'a>, value: &'a impl Encode<Xdr>, expected: &[u8]) {
    add_encoder(race, "codec", expected, |bytes| XDR.append(black_box(value), bytes).unwrap());
}

/// A row of times in microseconds.
fn times_row(task: &str, times: &Times, names: &[&str]) {
    let cells = names.iter().map(|name| format!("{:.1}", times.of(name).as_secs_f64() * 1e6));
    row([task.to_owned()].into_iter().chain(cells));
}
