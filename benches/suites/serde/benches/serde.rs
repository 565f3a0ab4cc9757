//! Pot against the pot crate, and the serde bridge against bincode, on the log records.

use std::hint::black_box;

use codec::Codec;
use codec::format::{BincodeLegacy, BincodeStandard, Format};
use codec::serde::Compat;
use formats::logs::{self, Log};
use harness::{Race, at_least, row, table, targets};

type Logs = Vec<Log>;

#[derive(Default)]
struct Races<'a> {
    encode: Race<'a>,
    decode: Race<'a>,
}

impl<'a> Races<'a> {
    /// `encode` appends to an empty buffer that it keeps, and must write `bytes`.
    fn enter(
        &mut self,
        name: &str,
        (logs, bytes): (&'a Logs, &'a [u8]),
        encode: impl Fn(&Logs, &mut Vec<u8>) + 'a,
        decode: impl Fn(&[u8]) -> Logs + 'a,
    ) {
        let mut buffer = Vec::new();
        encode(logs, &mut buffer);
        assert!(buffer == bytes && decode(bytes) == *logs, "{name} disagrees");
        self.encode.add(name, move || {
            buffer.clear();
            encode(black_box(logs), black_box(&mut buffer));
        });
        self.decode.add(name, move || decode(black_box(bytes)));
    }

    /// Also enters a peer's encoder for slices. The faster of its two counts.
    fn enter_slice(
        &mut self,
        name: &str,
        (logs, bytes): (&'a Logs, &[u8]),
        encode: impl Fn(&Logs, &mut [u8]) + 'a,
    ) {
        let mut buffer = bytes.to_vec();
        self.encode.add(name, move || encode(black_box(logs), black_box(&mut buffer)));
    }

    fn enter_bridge<F: Format>(&mut self, data: (&'a Logs, &'a [u8])) {
        let codec = Codec::<F>::new();
        let encode =
            move |logs: &Logs, buffer: &mut _| codec.append(&Compat(logs), buffer).unwrap();
        self.enter(F::NAME, data, encode, move |bytes| codec.deserialize(bytes).unwrap());
    }
}

fn main() {
    let logs = logs::generate(10_000);
    let (config, standard) = (codec::pot::Config::new(), bincode2::config::standard());
    let in_pot = pot::to_vec(&logs).unwrap();
    let in_legacy = bincode1::serialize(&logs).unwrap();
    let in_standard = bincode2::serde::encode_to_vec(&logs, standard).unwrap();
    let mut races = Races::default();

    let data = (&logs, &in_pot[..]);
    races.enter(
        "Pot",
        data,
        |logs, buffer| config.append(logs, buffer).unwrap(),
        |bytes| config.from_slice(bytes).unwrap(),
    );
    races.enter(
        "pot",
        data,
        |logs, buffer| pot::to_writer(logs, buffer).unwrap(),
        |bytes| pot::from_slice(bytes).unwrap(),
    );
    races.enter_slice("pot", data, |logs, slice| pot::to_writer(logs, slice).unwrap());

    let data = (&logs, &in_legacy[..]);
    races.enter_bridge::<BincodeLegacy>(data);
    races.enter(
        "bincode 1",
        data,
        |logs, buffer| bincode1::serialize_into(buffer, logs).unwrap(),
        |bytes| bincode1::deserialize(bytes).unwrap(),
    );
    races.enter_slice("bincode 1", data, |logs, slice| {
        bincode1::serialize_into(slice, logs).unwrap()
    });

    let data = (&logs, &in_standard[..]);
    races.enter_bridge::<BincodeStandard>(data);
    races.enter(
        "bincode 2",
        data,
        |logs, buffer| _ = bincode2::serde::encode_into_std_write(logs, buffer, standard).unwrap(),
        |bytes| bincode2::serde::borrow_decode_from_slice(bytes, standard).unwrap().0,
    );
    races.enter_slice("bincode 2", data, |logs, slice| {
        _ = bincode2::serde::encode_into_slice(logs, slice, standard).unwrap()
    });

    let (encode, decode) = (races.encode.run(), races.decode.run());
    // Until now glibc has handed back the memory of each turn, and every contender paid for new pages.
    harness::keep_freed_memory();
    let warm = races.decode.run();
    targets("Through serde, on 10,000 log records");
    for (ours, peer, to_encode, to_decode) in [
        ("Pot", "pot", 1.5, 1.5),
        ("BincodeLegacy", "bincode 1", 2.0, 1.5),
        ("BincodeStandard", "bincode 2", 2.0, 1.5),
    ] {
        for (task, times, target) in [
            ("encode", &encode, to_encode),
            ("decode", &decode, to_decode),
            ("decode, with freed memory kept", &warm, to_decode),
        ] {
            at_least(&format!("{peer} / {ours}: {task}"), times.ratio(peer, ours), target);
        }
    }

    let mut in_cbor = Vec::new();
    ciborium::into_writer(&logs, &mut in_cbor).unwrap();
    table("Their size", ["Format", "Holds field names", "KiB"]);
    for (name, has_names, bytes) in [
        ("Pot", "yes", &in_pot),
        ("CBOR", "yes", &in_cbor),
        ("MessagePack, as maps", "yes", &rmp_serde::to_vec_named(&logs).unwrap()),
        ("MessagePack, as arrays", "no", &rmp_serde::to_vec(&logs).unwrap()),
    ] {
        row([name, has_names, &(bytes.len() >> 10).to_string()]);
    }
}
