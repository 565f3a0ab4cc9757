//! SEC-DED records against the secded crate, and dialects against `memcpy`, on 1 MiB.

use std::hint::black_box;

use codec::dialect::{Dialect, Pattern};
use codec::ecc::{ReedSolomon, scrub};
use codec::{Codec, Decode, Encode};
use harness::{Race, at_least, at_most, row, table, targets};
use secded::{SecDed64, SecDedCodec};

const LEN: usize = 1 << 20;
const COMPACT: Codec = Codec::new();

#[derive(Encode, Decode)]
struct Protected(#[codec(ecc)] Vec<u8>);

#[derive(Encode, Decode)]
struct Checked(#[codec(checksum)] Vec<u8>);

#[derive(Encode, Decode)]
struct Spread(#[codec(ecc = ReedSolomon<10>)] Vec<u8>);

/// Enters writing into a kept buffer, and reading into a new value.
fn enter<T: Encode + for<'de> Decode<'de> + 'static>(race: &mut Race, name: &str, value: T) {
    let (bytes, mut buffer) = (codec::encode(&value).unwrap(), Vec::new());
    race.add(&format!("{name}, encode"), move || {
        buffer.clear();
        COMPACT.append(black_box(&value), &mut buffer).unwrap();
    });
    race.add(&format!("{name}, decode"), move || codec::decode::<T>(black_box(&bytes)).unwrap());
}

/// The crate holds seven bytes in each word of eight. It works in place on words that are laid out
/// beforehand, so unlike ours its time includes no checksum, and one copy.
fn enter_secded(race: &mut Race, payload: &[u8]) {
    let word = |bytes: &[u8]| std::array::from_fn(|index| bytes.get(index).copied().unwrap_or(0));
    let plain: Vec<[u8; 8]> = payload.chunks(7).map(word).collect();
    let (code, mut protected) = (&*Box::leak(Box::new(SecDed64::new(57))), plain.clone());
    protected.iter_mut().for_each(|word| code.encode(word));

    let mut words = plain.clone();
    race.add("secded, encode", move || {
        words.copy_from_slice(&plain);
        black_box(&mut words).iter_mut().for_each(|word| code.encode(word));
    });
    let mut words = protected.clone();
    race.add("secded, decode", move || {
        words.copy_from_slice(&protected);
        black_box(&mut words).iter_mut().for_each(|word| code.decode(word).unwrap());
    });
}

fn enter_dialect(race: &mut Race, name: &str, letters: &[&str], payload: &[u8]) {
    let patterns = Vec::from_iter(letters.iter().map(|letters| Pattern::literal(letters))).leak();
    let (dialect, payload) = (Dialect::literal(patterns), payload.to_vec());
    let text = dialect.encode(&payload);
    let (mut written, mut read) = (vec![0; text.len()], payload.clone());
    race.add(&format!("{name}, encode"), move || {
        dialect.encode_to_slice(black_box(&payload), &mut written).unwrap()
    });
    race.add(&format!("{name}, decode"), move || {
        dialect.decode_to_slice(black_box(&text), &mut read).unwrap()
    });
}

fn main() {
    const DIALECTS: [(&str, &[&str]); 2] = [
        ("dialect of one pattern", &["01"]),
        ("dialect of five", &["01", "abc", "xyzw", "aeiou", "MNOPQR"]),
    ];

    let mut payload = vec![0; LEN];
    harness::rng().fill(&mut payload);
    let (mut race, mut copy, source) = (Race::new(), payload.clone(), payload.clone());
    race.add("memcpy", move || black_box(&mut copy).copy_from_slice(black_box(&source)));
    enter(&mut race, "ecc", Protected(payload.clone()));
    enter(&mut race, "checksum", Checked(payload.clone()));
    enter(&mut race, "Reed-Solomon", Spread(payload.clone()));
    let mut record = codec::encode(&Protected(payload.clone())).unwrap();
    race.add("ecc, scrub", move || scrub(black_box(&mut record)).unwrap());
    enter_secded(&mut race, &payload);
    DIALECTS.iter().for_each(|(name, letters)| enter_dialect(&mut race, name, letters, &payload));
    let times = race.run();

    let speed = |name: &str| format!("{:.1}", LEN as f64 / times.of(name).as_nanos() as f64);
    table("GB/s on 1 MiB", ["Scheme", "encode", "decode"]);
    for name in ["ecc", "checksum", "Reed-Solomon", "secded"] {
        row([
            name.to_owned(),
            speed(&format!("{name}, encode")),
            speed(&format!("{name}, decode")),
        ]);
    }
    targets("Targets for damage");
    for (ours, theirs) in
        [("ecc, encode", "encode"), ("ecc, decode", "decode"), ("ecc, scrub", "decode")]
    {
        at_least(
            &format!("secded / {ours}"),
            times.ratio(&format!("secded, {theirs}"), ours),
            15.0,
        );
    }
    for (name, _) in DIALECTS {
        for (task, target) in [("encode", 100.0), ("decode", 400.0)] {
            at_most(
                &format!("{name}, {task} / memcpy"),
                times.ratio(&format!("{name}, {task}"), "memcpy"),
                target,
            );
        }
    }
}
