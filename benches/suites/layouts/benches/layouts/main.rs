//! Real packets and a real Bitcoin block, against binrw, deku and code written by hand.
//!
//! Run it with `cargo bench -p layouts` in `benches/`. It reads the folder `shared`.

mod by_hand;
mod with_binrw;
mod with_deku;

use std::hint::black_box;
use std::io::Cursor;

use binrw::{BinRead, BinWrite};
use bitcoin::consensus::Encodable;
use codec::Codec;
use deku::{DekuContainerRead, DekuWriter};
use harness::{Race, Times, at_least, at_most, row, table, targets};
use layout_examples::bitcoin::{BITCOIN, Block};
use layout_examples::packets::Ethernet;

const PEERS: [&str; 4] = ["binrw", "deku", "by hand", "bitcoin"];

fn real_file(name: &str) -> Vec<u8> {
    let path = format!("{}/../../../../shared/real/{name}", env!("CARGO_MANIFEST_DIR"));
    std::fs::read(&path).unwrap_or_else(|error| panic!("{path}: {error}"))
}

/// Reads each frame, and drops it.
fn each<'a, T>(frames: &'a [&[u8]], decode: impl Fn(&'a [u8]) -> T) -> impl FnMut() {
    move || frames.iter().for_each(|frame| drop(black_box(decode(black_box(frame)))))
}

/// Writes each value into one buffer, after checking that this gives the `expected` bytes.
fn writing<'a, T>(
    values: Vec<T>,
    expected: &[&[u8]],
    encode: impl Fn(&T, &mut Vec<u8>) + 'a,
) -> impl FnMut() + 'a
where
    T: 'a,
{
    let mut buffer = Vec::new();
    for (value, expected) in values.iter().zip(expected) {
        buffer.clear();
        encode(value, &mut buffer);
        assert!(buffer == *expected);
    }
    move || {
        for value in &values {
            buffer.clear();
            encode(black_box(value), &mut buffer);
            black_box(&buffer);
        }
    }
}

fn deku_write(value: &impl DekuWriter, buffer: &mut Vec<u8>) {
    let mut writer = deku::writer::Writer::new(Cursor::new(buffer));
    value.to_writer(&mut writer, ()).and_then(|()| writer.finalize()).unwrap();
}

fn packets(frames: &[&[u8]]) -> [Times; 2] {
    const CODEC: Codec = Codec::new();
    fn ours(frame: &[u8]) -> Ethernet<'_> {
        CODEC.decode(frame).unwrap()
    }
    let binrw = |frame: &[u8]| with_binrw::Ethernet::read(&mut Cursor::new(frame)).unwrap();
    let deku = |frame: &[u8]| with_deku::Ethernet::from_bytes((frame, 0)).unwrap().1;
    let decode = Race::new()
        .add("codec", each(frames, ours))
        .add("binrw", each(frames, binrw))
        .add("deku", each(frames, deku))
        .add("by hand", each(frames, |frame| by_hand::read_frame(frame).unwrap()))
        .run();
    let values = || frames.iter().map(|frame| ours(frame)).collect();
    let encode = Race::new()
        .add(
            "codec",
            writing(values(), frames, |value, buffer| CODEC.append(value, buffer).unwrap()),
        )
        .add(
            "binrw",
            writing(frames.iter().map(|frame| binrw(frame)).collect(), frames, |value, buffer| {
                value.write(&mut Cursor::new(buffer)).unwrap()
            }),
        )
        .add("deku", writing(frames.iter().map(|frame| deku(frame)).collect(), frames, deku_write))
        .add(
            "by hand",
            writing(values(), frames, |value, buffer| by_hand::write_frame(value, buffer).unwrap()),
        )
        .run();
    [decode, encode]
}

/// binrw and deku cannot borrow, so every contender builds a block that owns its scripts.
fn block(bytes: &[u8]) -> [Times; 2] {
    let ours = || BITCOIN.decode::<Block<Vec<u8>>>(bytes).unwrap();
    let binrw = || with_binrw::Block::read(&mut Cursor::new(bytes)).unwrap();
    let deku = || with_deku::Block::from_bytes((bytes, 0)).unwrap().1;
    let bitcoin = || bitcoin::consensus::deserialize::<bitcoin::Block>(bytes).unwrap();
    assert!(by_hand::read_block(bytes) == Some(ours()));
    let decode = Race::new()
        .add("codec", ours)
        .add("binrw", binrw)
        .add("deku", deku)
        .add("by hand", || by_hand::read_block(bytes).unwrap())
        .add("bitcoin", bitcoin)
        .add("borrowed", || BITCOIN.decode::<Block<&[u8]>>(bytes).unwrap())
        .run();
    let encode = Race::new()
        .add(
            "codec",
            writing(vec![ours()], &[bytes], |value, buffer| BITCOIN.append(value, buffer).unwrap()),
        )
        .add(
            "binrw",
            writing(vec![binrw()], &[bytes], |value, buffer| {
                value.write(&mut Cursor::new(buffer)).unwrap()
            }),
        )
        .add("deku", writing(vec![deku()], &[bytes], deku_write))
        .add(
            "by hand",
            writing(vec![ours()], &[bytes], |value, buffer| {
                by_hand::write_block(value, buffer).unwrap()
            }),
        )
        .add(
            "bitcoin",
            writing(vec![bitcoin()], &[bytes], |value, buffer| {
                assert!(value.consensus_encode(buffer).is_ok())
            }),
        )
        .run();
    [decode, encode]
}

fn main() {
    harness::keep_freed_memory();
    let capture = real_file("pcap/ntp.pcap");
    // After the file's header, each record has 16 bytes of its own and a frame of 90.
    let frames: Vec<_> =
        capture[24..].chunks(106).map(|record| &record[16..]).cycle().take(1200).collect();
    let ([packet_decode, packet_encode], [block_decode, block_encode]) =
        (packets(&frames), block(&real_file("bitcoin/mainnet-block.raw")));
    let races = [
        ("decode 1,200 packets", &packet_decode),
        ("encode them", &packet_encode),
        ("decode the block", &block_decode),
        ("encode it", &block_encode),
    ];

    table("Layouts: each peer's time over ours", ["Work", "Ours"].iter().chain(&PEERS));
    for (work, times) in races {
        let ratio = |peer: &&str| {
            times.get(peer).map_or(String::new(), |_| format!("{:.2}", times.ratio(peer, "codec")))
        };
        row([work.to_owned(), format!("{:.1?}", times.of("codec"))]
            .into_iter()
            .chain(PEERS.iter().map(ratio)));
    }
    println!(
        "\nBorrowing its scripts, the block decodes {:.2} times as fast.",
        block_decode.ratio("codec", "borrowed")
    );

    targets("Layouts");
    for (work, times) in races {
        at_least(
            &format!("{work}: over the faster of binrw and deku"),
            times.ratio("binrw", "codec").min(times.ratio("deku", "codec")),
            3.0,
        );
        at_most(&format!("{work}: time over that by hand"), times.ratio("codec", "by hand"), 1.25);
    }
    at_least(
        "decode the block: over the bitcoin crate",
        block_decode.ratio("bitcoin", "codec"),
        1.0,
    );
}
