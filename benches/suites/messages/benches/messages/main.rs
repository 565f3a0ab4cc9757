//! One message at a time: to a new vector, from a slice, and from a reader.
//!
//! `cargo bench -p messages --profile dev` measures a debug build. A release build also draws its
//! part of the chart.

mod races;
mod shapes;

use harness::{Times, at_least, at_most, geometric_mean, row, table, targets};
use races::{MESSAGES, Results};

const PEERS: [&str; 2] = ["wincode", "bincode 1"];
const BUILD: &str = if cfg!(debug_assertions) { "debug" } else { "release" };

type Shape = (&'static str, Results);

fn nanoseconds(times: &Times, name: &str) -> String {
    format!("{:.1}", times.of(name).as_secs_f64() * 1e9 / MESSAGES as f64)
}

fn cell(times: &Times, numerator: &str, denominator: &str) -> String {
    times
        .get(numerator)
        .map_or("-".into(), |_| format!("{:.2}", times.ratio(numerator, denominator)))
}

fn over_faster_peer(times: &Times) -> f64 {
    PEERS.iter().map(|peer| times.ratio(peer, "codec")).fold(f64::INFINITY, f64::min)
}

fn over_deserialize_from(results: &Results) -> f64 {
    results.read_each.ratio("bincode 1", "reader")
}

fn print_tables(shapes: &[Shape]) {
    let title = format!("One message, {BUILD} build: the peer's time over ours");
    table(&title, ["Task", "Ours, ns"].iter().chain(&PEERS));
    for (shape, results) in shapes {
        for (task, times) in [("encode", &results.encode), ("decode", &results.decode)] {
            let first = [format!("{shape}, {task}"), nanoseconds(times, "codec")];
            row(first.into_iter().chain(PEERS.map(|peer| cell(times, peer, "codec"))));
        }
    }
    let columns = [
        "Data",
        "Slice, ns",
        "bincode 1 / `decode_from_reader`",
        "`decode_from_buf_read` / slice",
        "`records` / slice",
        "the buffer alone / slice",
    ];
    table(&format!("From a `BufReader`, {BUILD} build"), columns);
    for (shape, results) in shapes {
        for (how, times) in [("one by one", &results.read_each), ("one list", &results.read_list)] {
            let over_slice = ["buf_read", "records", "buffer"].map(|way| cell(times, way, "slice"));
            let (data, reader) = (format!("{shape}, {how}"), cell(times, "bincode 1", "reader"));
            row([data, nanoseconds(times, "slice"), reader].into_iter().chain(over_slice));
        }
    }
}

fn mean(shapes: &[Shape], ratio: impl Fn(&Results) -> f64) -> f64 {
    geometric_mean(shapes.iter().map(|(_, results)| ratio(results)))
}

fn print_targets(shapes: &[Shape]) {
    let target = |release| if cfg!(debug_assertions) { 0.8 } else { release };
    targets(&format!("Targets for single messages, {BUILD} build, as geometric means"));
    let (fixed, text) = shapes.split_at(2);
    for (kind, shapes, least) in [("fixed", fixed, 0.95), ("text", text, 1.1)] {
        let encode = mean(shapes, |results| over_faster_peer(&results.encode));
        at_least(&format!("faster peer / encode: {kind}"), encode, target(least));
        let decode = mean(shapes, |results| over_faster_peer(&results.decode));
        at_least(&format!("faster peer / decode: {kind}"), decode, target(least));
    }
    for (kind, shapes) in [("fixed", fixed), ("text", text)] {
        let reader = mean(shapes, over_deserialize_from);
        at_least(&format!("bincode 1 / decode_from_reader: {kind}"), reader, target(1.3));
        for way in ["buf_read", "records"].into_iter().filter(|_| !cfg!(debug_assertions)) {
            let ratio = mean(shapes, |results| results.read_each.ratio(way, "slice"));
            at_most(&format!("{way} / slice: {kind}"), ratio, 1.3);
        }
    }
}

fn draw(shapes: &[Shape]) {
    let (mut single, mut readers) = (Vec::new(), Vec::new());
    for (kind, shapes) in [("fixed struct", &shapes[..2]), ("message with text", &shapes[2..])] {
        let encode = mean(shapes, |results| over_faster_peer(&results.encode));
        let decode = mean(shapes, |results| over_faster_peer(&results.decode));
        single.extend([(format!("{kind}, encode"), encode), (format!("{kind}, decode"), decode)]);
        readers.push((kind.to_owned(), mean(shapes, over_deserialize_from)));
    }
    let groups = [
        ("One message, against the faster of wincode and bincode 1", single),
        ("One message from a BufReader, against bincode 1", readers),
    ];
    harness::chart::redraw("messages", &groups);
}

fn main() {
    harness::keep_freed_memory();
    let shapes = [
        ("quote", races::run(shapes::quote)),
        ("pose", races::run(shapes::pose)),
        ("event", races::run(shapes::event)),
        ("order", races::run(shapes::order)),
    ];
    print_tables(&shapes);
    print_targets(&shapes);
    if !cfg!(debug_assertions) {
        draw(&shapes);
    }
}
