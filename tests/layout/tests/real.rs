//! The examples' types on real files, beside other readers of those files.

use std::io::Cursor;

use bitcoin::hashes::{Hash, sha256d};
use codec::format::{BigEndian, Compact};
use codec::{Codec, ErrorKind};
use etherparse::{LinkSlice, NetSlice, SlicedPacket, TransportSlice};
use layout_examples::bitcoin::{BITCOIN, Block, Marker, Transaction};
use layout_examples::packets::{Application, Mode, Network, Transport};
use layout_examples::{pcap, pcapng, wav};
use test_support::shared_file;

const LITTLE: Codec = Codec::new();
const BIG: Codec<BigEndian<Compact>> = Codec::new();

const SOUNDS: [&str; 5] = [
    "pcmwaveformat-16bit-44100Hz-mono-extra",
    "pcmwaveformat-8bit-44100Hz-mono",
    "pop",
    "waveformatex-16bit-44100Hz-stereo",
    "waveformatextensible-24bit-192kHz-mono",
];

fn read(name: &str) -> Vec<u8> {
    std::fs::read(shared_file(&format!("real/{name}"))).unwrap()
}

/// Decodes `bytes`, and asserts that they encode back and that `explain` fits its width.
macro_rules! both_ways {
    ($codec:expr, $type:ty, $bytes:expr) => {{
        let value: $type = $codec.decode($bytes).unwrap();
        assert!($codec.encode(&value).unwrap() == *$bytes);
        assert_eq!($codec.encoded_len(&value), Ok($bytes.len()));
        let dump = $codec.explain::<$type>($bytes).to_string();
        assert_eq!(dump.lines().find(|line| line.chars().count() > 100), None);
        value
    }};
}

#[test]
#[ignore = "reads ../shared"]
fn pcap_agrees_with_pcap_parser_and_etherparse() {
    let bytes = read("pcap/ntp.pcap");
    let capture = both_ways!(LITTLE, pcap::Capture, &bytes);
    let (_, theirs) = pcap_parser::parse_pcap(&bytes).unwrap();
    assert_eq!((capture.records.len(), theirs.blocks.len()), (12, 12));
    for (record, block) in capture.records.iter().zip(&theirs.blocks) {
        assert_eq!(
            (record.seconds, record.fraction, record.original_length),
            (block.ts_sec, block.ts_usec, block.origlen)
        );
        let SlicedPacket {
            link: Some(LinkSlice::Ethernet2(link)),
            net: Some(NetSlice::Ipv4(net)),
            transport: Some(TransportSlice::Udp(their_udp)),
            ..
        } = SlicedPacket::from_ethernet(block.data).unwrap()
        else {
            panic!("etherparse finds no UDP")
        };
        let (Network::Ipv4(ip), header) = (&record.frame.payload, net.header()) else {
            panic!("no IPv4")
        };
        assert_eq!(
            (record.frame.source, record.frame.destination),
            (link.source(), link.destination())
        );
        assert_eq!(
            (ip.source, ip.destination, ip.identification),
            (header.source(), header.destination(), header.identification())
        );
        assert_eq!(
            (ip.dscp, ip.ecn, ip.time_to_live),
            (header.dcp().value(), header.ecn().value(), header.ttl())
        );
        assert_eq!(
            (ip.dont_fragment, ip.more_fragments),
            (header.dont_fragment(), header.more_fragments())
        );
        let Transport::Udp(udp) = &ip.payload else { panic!("no UDP") };
        assert_eq!(
            (udp.source_port, udp.checksum),
            (their_udp.source_port(), their_udp.checksum())
        );
        let (Application::Ntp(ntp), payload) = (&udp.payload, their_udp.payload()) else {
            panic!("no NTP")
        };
        assert_eq!((ntp.version, ntp.mode == Mode::Client || ntp.mode == Mode::Server), (4, true));
        assert_eq!((ntp.leap as u8) << 6 | ntp.version << 3 | ntp.mode as u8, payload[0]);
        assert_eq!(ntp.transmit_time.to_be_bytes(), payload[40..]);
    }
}

#[test]
#[ignore = "reads ../shared"]
fn pcapng_is_the_same_in_both_byte_orders_and_agrees_with_pcap_parser() {
    use pcap_parser::Block as Theirs;

    for (name, count) in [("test001", 6), ("test016", 9)] {
        let (little, big) =
            (read(&format!("pcap/{name}-le.pcapng")), read(&format!("pcap/{name}-be.pcapng")));
        assert_eq!((pcapng::is_big_endian(&little), pcapng::is_big_endian(&big)), (false, true));
        let capture = both_ways!(LITTLE, pcapng::Capture, &little);
        assert_eq!(
            (&both_ways!(BIG, pcapng::Capture, &big), capture.blocks.len()),
            (&capture, count)
        );

        let mut rest = &big[..];
        for block in &capture.blocks {
            let theirs;
            (rest, theirs) = pcap_parser::parse_block_be(rest).unwrap();
            match (&block.body, theirs) {
                (
                    pcapng::Body::EnhancedPacket { timestamp, data, .. },
                    Theirs::EnhancedPacket(packet),
                ) => {
                    assert_eq!(
                        (*timestamp, *data),
                        ([packet.ts_high, packet.ts_low], &packet.data[..packet.caplen as usize])
                    );
                }
                (pcapng::Body::SimplePacket { data, .. }, Theirs::SimplePacket(packet)) => {
                    assert_eq!(*data, packet.data)
                }
                (pcapng::Body::SectionHeader { options, .. }, Theirs::SectionHeader(header)) => {
                    let theirs = header
                        .options
                        .iter()
                        .map(|option| (option.code.0, &option.value[..option.len.into()]));
                    assert!(options.iter().map(|option| (option.code, option.value)).eq(theirs));
                }
                (
                    pcapng::Body::Interface { snap_length, .. },
                    Theirs::InterfaceDescription(interface),
                ) => {
                    assert_eq!(*snap_length, interface.snaplen);
                }
                (pcapng::Body::NameResolution(entries), Theirs::NameResolution(names)) => {
                    assert_eq!(entries[0].value, names.nr[0].record_value);
                }
                (ours, theirs) => panic!("{ours:?} is not {theirs:?}"),
            }
        }
    }
}

#[test]
#[ignore = "reads ../shared"]
fn wav_agrees_with_hound() {
    for name in SOUNDS {
        let bytes = read(&format!("wav/{name}.wav"));
        let (sound, mut theirs) = (
            both_ways!(LITTLE, wav::Wav, &bytes),
            hound::WavReader::new(Cursor::new(&bytes)).unwrap(),
        );
        let [
            wav::Chunk { body: wav::Body::Format(format), .. },
            ..,
            wav::Chunk { body: wav::Body::Samples(data), .. },
        ] = &sound.form.chunks[..]
        else {
            panic!("{name} has other chunks")
        };
        let spec = theirs.spec();
        assert_eq!(
            (format.channels, format.sample_rate, format.bits_per_sample),
            (spec.channels, spec.sample_rate, spec.bits_per_sample)
        );
        let samples =
            data.chunks(usize::from(format.bits_per_sample / 8)).map(|sample| match *sample {
                [unsigned] => i32::from(unsigned) - 128,
                [low, high] => i16::from_le_bytes([low, high]).into(),
                [low, middle, high] => i32::from_le_bytes([0, low, middle, high]) >> 8,
                _ => panic!("{name} has other samples"),
            });
        assert!(samples.eq(theirs.samples::<i32>().map(Result::unwrap)), "{name}");
    }
}

#[test]
#[ignore = "reads ../shared"]
fn the_block_agrees_with_the_bitcoin_crate() {
    let hash = |bytes: &[u8]| sha256d::Hash::hash(bytes).to_byte_array();
    let bytes = read("bitcoin/mainnet-block.raw");
    let (block, theirs) = (
        both_ways!(BITCOIN, Block<&[u8]>, &bytes),
        bitcoin::consensus::deserialize::<bitcoin::Block>(&bytes).unwrap(),
    );
    let own_hash = sha256d::Hash::hash(&BITCOIN.encode(&block.header).unwrap());
    assert_eq!(
        own_hash.to_string(),
        "000000000000000000000c835b2adcaedc20fdf6ee440009c249452c726dafae"
    );
    assert_eq!((block.transactions.len(), theirs.txdata.len()), (2500, 2500));

    let mut level = Vec::new();
    for (ours, theirs) in block.transactions.iter().zip(&theirs.txdata) {
        let outputs = theirs
            .output
            .iter()
            .map(|output| (output.value.to_sat(), output.script_pubkey.as_bytes()));
        assert!(ours.outputs.iter().map(|output| (output.satoshis, output.script)).eq(outputs));
        let stacks: Vec<Vec<_>> =
            theirs.input.iter().map(|input| input.witness.iter().collect()).collect();
        assert_eq!(ours.witnesses.clone().unwrap_or(vec![Vec::new(); ours.inputs.len()]), stacks);
        // A transaction's id leaves its witnesses out.
        let bare = Transaction {
            marker: Marker { has_witnesses: false, ..ours.marker },
            witnesses: None,
            ..ours.clone()
        };
        level.push(hash(&BITCOIN.encode(&bare).unwrap()));
        assert_eq!(level.last(), Some(&theirs.compute_txid().to_byte_array()));
    }
    while level.len() > 1 {
        level =
            level.chunks(2).map(|pair| hash(&[pair[0], pair[pair.len() - 1]].concat())).collect();
    }
    assert_eq!(level, [block.header.merkle_root]);

    let owned: Block<Vec<u8>> = BITCOIN.decode_from_reader(&bytes[..]).unwrap();
    assert!(BITCOIN.encode(&owned).unwrap() == bytes);
}

#[test]
#[ignore = "reads ../shared"]
fn every_cut_and_every_changed_byte_is_refused_or_encodes_back() {
    fn try_all(original: &[u8], round_trip: impl Fn(&[u8]) -> codec::Result<Vec<u8>>) {
        let is_accepted = |bytes: &[u8]| match round_trip(bytes) {
            Ok(again) => again == bytes || panic!("{bytes:02x?} encodes to {again:02x?}"),
            Err(error) => error.kind() == ErrorKind::Custom && panic!("{error}"),
        };
        let mut changed = original.to_vec();
        let mut accepted = (0..original.len()).filter(|&len| is_accepted(&original[..len])).count();
        for (index, &byte) in original.iter().enumerate() {
            for other in (0..=u8::MAX).filter(|&other| other != byte) {
                changed[index] = other;
                accepted += usize::from(is_accepted(&changed));
            }
            changed[index] = byte;
        }
        assert!(0 < accepted && accepted < 255 * original.len());
    }

    // A value that was read must also be written, so a failure there is a `Custom` one.
    macro_rules! through {
        ($codec:expr, $type:ty) => {
            |bytes| $codec.encode(&$codec.decode::<$type>(bytes)?).map_err(codec::Error::custom)
        };
    }
    try_all(&read("pcap/ntp.pcap"), through!(LITTLE, pcap::Capture));
    for name in ["test001", "test016"] {
        try_all(&read(&format!("pcap/{name}-le.pcapng")), through!(LITTLE, pcapng::Capture));
        try_all(&read(&format!("pcap/{name}-be.pcapng")), through!(BIG, pcapng::Capture));
    }
    for name in SOUNDS {
        try_all(&read(&format!("wav/{name}.wav")), through!(LITTLE, wav::Wav));
    }
}
