//! Real ledgers of Stellar's public network.

use std::hint::black_box;
use std::path::Path;

use codec::format::Xdr;
use codec::{DecodeOwned, Encode};
use harness::{Race, Times, at_least, table, targets};
use stellar_xdr::{Limited, Limits, ReadXdr, WriteXdr};

use crate::{XDR, add_encoder, add_our_encoder, times_row};

mod ours {
    include!(concat!(env!("OUT_DIR"), "/stellar.rs"));
}

const NAMES: [&str; 2] = ["codec", "stellar-xdr"];

pub fn run() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../../shared/xdr/data");
    if !folder.exists() {
        return println!("\nStellar is **not measured**: {} is missing.", folder.display());
    }
    let read = |name: &str| std::fs::read(folder.join(format!("pubnet-{name}.xdr"))).unwrap();
    table("Stellar ledgers (µs)", ["Task", NAMES[0], NAMES[1]]);
    let ledger =
        |name| compare::<ours::LedgerCloseMeta, stellar_xdr::LedgerCloseMeta>(name, &read(name));
    let batch = |name| {
        compare::<ours::LedgerCloseMetaBatch, stellar_xdr::LedgerCloseMetaBatch>(name, &read(name))
    };
    let results = [ledger("meta-3"), ledger("meta-4"), ledger("meta-5"), batch("batch-53312000")];

    targets("Stellar ledgers: the time of stellar-xdr over ours, as the geometric mean");
    for (index, (task, target)) in [("decode", 4.0), ("encode", 3.0)].into_iter().enumerate() {
        let ratios = results.iter().map(|times| times[index].ratio(NAMES[1], NAMES[0]));
        at_least(task, harness::geometric_mean(ratios), target);
    }
}

/// The times to decode and to encode. stellar-xdr runs with no limits, and we with the defaults.
fn compare<Ours, Theirs>(name: &str, bytes: &[u8]) -> [Times; 2]
where
    Ours: Encode<Xdr> + DecodeOwned<Xdr>,
    Theirs: ReadXdr + WriteXdr,
{
    let ours = || XDR.decode::<Ours>(black_box(bytes)).unwrap();
    let theirs = || Theirs::read_xdr(&mut Limited::new(black_box(bytes), Limits::none())).unwrap();
    let decode = Race::new()
        .add(NAMES[0], ours)
        .add(NAMES[1], theirs)
        .add(NAMES[1], || Theirs::from_xdr(black_box(bytes), Limits::none()).unwrap())
        .run();

    let (ours, theirs) = (ours(), theirs());
    let mut race = Race::new();
    add_our_encoder(&mut race, &ours, bytes);
    add_encoder(&mut race, NAMES[1], bytes, |bytes| {
        black_box(&theirs).write_xdr(&mut Limited::new(bytes, Limits::none())).unwrap();
    });
    let encode = race.run();

    times_row(&format!("decode {name}, {} kB", bytes.len() / 1000), &decode, &NAMES);
    times_row(&format!("encode {name}"), &encode, &NAMES);
    [decode, encode]
}
