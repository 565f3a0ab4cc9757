//! `int x<>` with a million elements.

use std::hint::black_box;

use harness::{Race, at_most, table, targets};
use nfs3_types::xdr_codec::{Pack, Unpack};

use crate::{XDR, add_encoder, add_our_encoder, times_row};

const NAMES: [&str; 4] = ["codec", "memcpy", "xdr-codec", "nfs3_types"];

pub fn run() {
    let rng = &mut harness::rng();
    let ints: Vec<u32> = (0..1_000_000).map(|_| rng.u32(..)).collect();
    let bytes = &XDR.encode(&ints).unwrap()[..];

    let decode = Race::new()
        .add("codec", || XDR.decode::<Vec<u32>>(black_box(bytes)).unwrap())
        .add("memcpy", || black_box(bytes).to_vec())
        .add("xdr-codec", || xdr_codec::unpack::<_, Vec<u32>>(&mut black_box(bytes)).unwrap())
        .add("nfs3_types", || Vec::<u32>::unpack(&mut black_box(bytes)).unwrap())
        .run();

    let mut race = Race::new();
    add_our_encoder(&mut race, &ints, bytes);
    add_encoder(&mut race, "memcpy", bytes, |output| output.extend_from_slice(black_box(bytes)));
    add_encoder(&mut race, "xdr-codec", bytes, |output| xdr_codec::pack(&ints, output).unwrap());
    add_encoder(&mut race, "nfs3_types", bytes, |output| _ = ints.pack(output).unwrap());
    let results = [("decode", decode), ("encode", race.run())];

    table("A million ints (µs)", ["Task"].iter().chain(&NAMES));
    results.iter().for_each(|(task, times)| times_row(task, times, &NAMES));
    targets("A million ints: our time over that of memcpy");
    results.iter().for_each(|(task, times)| at_most(task, times.ratio("codec", "memcpy"), 1.25));
}
