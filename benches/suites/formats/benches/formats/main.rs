//! The formats against their own libraries and the fastest others. It also draws its part of the chart.
//!
//! Name data sets as arguments to run only those: `logs`, `triangles`, `saves`, `updates`.

mod contenders;

use std::hint::black_box;

use contenders::{Races, UNMASKED, races};
use formats::{logs, mesh, saves, updates};
use harness::{Times, at_least, at_most, geometric_mean, row, table, targets};

const PEERS: [&str; 8] =
    ["wincode", "speedy", "bitcode", "rkyv", "bincode 1", "bincode 2", "borsh", "postcard"];
const LIBRARIES: [(&str, &str); 4] = [
    ("BincodeLegacy", "bincode 1"),
    ("BincodeStandard", "bincode 2"),
    ("Borsh", "borsh"),
    ("Postcard", "postcard"),
];

#[derive(Default)]
struct Results {
    /// Encode and owned decode of each data set.
    rows: Vec<(String, Times)>,
    sizes: Vec<(&'static str, Vec<(&'static str, usize)>)>,
    borrowed: Option<Times>,
}

impl Results {
    fn add(&mut self, set: &'static str, mut races: Races) {
        self.rows.push((format!("{set}, encode"), races.encode.run()));
        self.rows.push((format!("{set}, decode"), races.decode.run()));
        self.sizes.push((set, races.sizes));
    }

    fn row(&self, name: &str) -> Option<&Times> {
        self.rows.iter().find(|row| row.0 == name).map(|row| &row.1)
    }

    fn mean(&self, peer: &str, ours: &str) -> f64 {
        geometric_mean(self.rows.iter().map(|(_, times)| times.ratio(peer, ours)))
    }

    fn all_rows(&self) -> impl Iterator<Item = (&str, &Times)> {
        let owned = self.rows.iter().map(|(name, times)| (name.as_str(), times));
        owned.chain(self.borrowed.iter().map(|times| ("logs, borrowed decode", times)))
    }
}

fn cell(times: &Times, peer: &str, ours: &str) -> String {
    times.get(peer).map_or("-".to_owned(), |_| format!("{:.2}", times.ratio(peer, ours)))
}

fn over_fastest_peer(times: &Times, ours: &str) -> f64 {
    PEERS.iter().map(|peer| times.ratio(peer, ours)).fold(f64::INFINITY, f64::min)
}

fn print_tables(results: &Results) {
    table("The peer's time over Compact's", ["Task", "Compact, µs"].iter().chain(&PEERS));
    for (name, times) in results.all_rows() {
        let first = [name.to_owned(), times.of("Compact").as_micros().to_string()];
        row(first.into_iter().chain(PEERS.map(|peer| cell(times, peer, "Compact"))));
    }
    let means = PEERS.map(|peer| format!("{:.2}", results.mean(peer, "Compact")));
    row(["geometric mean, without borrowed".to_owned(), "-".to_owned()].into_iter().chain(means));

    table(
        "Each library's time over ours, for the same bytes",
        ["Task"].into_iter().chain(LIBRARIES.map(|pair| pair.1)),
    );
    for (name, times) in results.all_rows() {
        row([name.to_owned()]
            .into_iter()
            .chain(LIBRARIES.map(|(ours, peer)| cell(times, peer, ours))));
    }

    table("Encoded size in KiB", ["Data", "Compact"].iter().chain(&PEERS));
    for (set, sizes) in &results.sizes {
        let size =
            |name: &&str| (sizes.iter().find(|size| size.0 == *name).unwrap().1 >> 10).to_string();
        row([set.to_string()].into_iter().chain(["Compact"].iter().chain(&PEERS).map(size)));
    }
}

fn print_targets(results: &Results) {
    targets("Targets for the formats");
    for peer in ["wincode", "speedy"] {
        at_least(&format!("{peer} / Compact, geometric mean"), results.mean(peer, "Compact"), 1.3);
    }
    for (ours, peer) in LIBRARIES {
        at_least(&format!("{peer} / {ours}, geometric mean"), results.mean(peer, ours), 1.5);
    }
    for (name, times) in &results.rows {
        at_least(
            &format!("fastest peer / Compact: {name}"),
            over_fastest_peer(times, "Compact"),
            0.97,
        );
    }
    for name in ["logs, encode", "saves, encode", "updates, encode"] {
        if let Some(times) = results.row(name) {
            let what = format!("fastest peer / {UNMASKED}: {name}");
            at_least(&what, over_fastest_peer(times, UNMASKED), 1.0);
        }
    }
    for name in ["triangles, encode", "triangles, decode"] {
        if let Some(times) = results.row(name) {
            at_most(&format!("Compact / memcpy: {name}"), times.ratio("Compact", "memcpy"), 1.1);
        }
    }
    for name in ["logs, decode", "saves, decode"] {
        if let Some(times) = results.row(name) {
            at_least(
                &format!("fastest peer / decode_into: {name}"),
                over_fastest_peer(times, "decode_into"),
                3.0,
            );
        }
    }
    if let Some(times) = &results.borrowed {
        at_least(
            "wincode / Compact: logs, borrowed decode",
            times.ratio("wincode", "Compact"),
            2.5,
        );
        at_least(
            "bitcode / Compact: logs, borrowed decode",
            times.ratio("bitcode", "Compact"),
            1.0,
        );
    }
}

fn main() {
    let chosen: Vec<_> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let is_chosen = |set: &str| chosen.is_empty() || chosen.iter().any(|name| name == set);
    let mut results = Results::default();
    if is_chosen("logs") {
        let logs = logs::generate(10_000);
        results.add("logs", races!(&logs, logs::Log));
        results.borrowed = Some(contenders::borrowed(&logs).run());
    }
    if is_chosen("triangles") {
        let triangles = mesh::generate(125_000);
        let bytes = codec::encode(&triangles).unwrap();
        let mut copy = triangles.clone();
        let mut races = races!(&triangles, mesh::Triangle);
        races.encode.add("memcpy", || black_box(&mut copy).copy_from_slice(black_box(&triangles)));
        races.decode.add("memcpy", || black_box(&bytes).to_vec());
        results.add("triangles", races);
    }
    if is_chosen("saves") {
        let saves = saves::generate(500);
        results.add("saves", races!(&saves, saves::Save));
    }
    if is_chosen("updates") {
        let updates = updates::generate(1_000);
        results.add("updates", races!(&updates, updates::Update));
    }
    if results.rows.is_empty() {
        return;
    }
    print_tables(&results);
    print_targets(&results);
    if chosen.is_empty() {
        let against_compact = PEERS[..4]
            .iter()
            .map(|&peer| (format!("Compact vs {peer}"), results.mean(peer, "Compact")));
        let against_own =
            LIBRARIES.map(|(ours, peer)| (format!("{ours} vs {peer}"), results.mean(peer, ours)));
        let groups = [
            ("Bulk data, encode and decode, with the same bytes", against_own.to_vec()),
            ("Bulk data, encode and decode, each in its own format", against_compact.collect()),
        ];
        harness::chart::redraw("formats", &groups);
    }
}
