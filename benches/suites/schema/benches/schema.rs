//! Stellar's archives to JSON and back: by the schema of their `.x` file, and by stellar-xdr's
//! compiled types with serde_json. Each side has its own JSON, and starts from values in memory.

use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::{env, fs, iter};

use codec::schema::Document;
use codec::xdr::RecordReader;
use harness::{Race, Times, at_least, geometric_mean, row, table, targets};
use serde::Serialize;
use serde::de::DeserializeOwned;
use stellar_xdr::{self as peer, Limited, Limits, ReadXdr, WriteXdr};

const OURS: &str = "codec";
const THEIRS: &str = "stellar-xdr";
const TASKS: [&str; 2] = ["to JSON", "from JSON"];

fn main() {
    let project = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../..");
    let corpus = env::var_os("XDR_CORPUS").map_or(project.join("target/xdr-corpus"), PathBuf::from);
    let (definitions, data) = (corpus.join("stellar.x"), project.join("../shared/xdr/data"));
    if !definitions.exists() || !data.exists() {
        return println!(
            "\nSchemas are **not measured**: they need {} and \
             `tests/xdr/fetch-corpus target/xdr-corpus`.",
            data.display()
        );
    }
    harness::keep_freed_memory();
    let document = codec_xdrgen::Builder::new().file(definitions).schema().unwrap();
    let archives = Archives { document, data };

    let columns = ["Task", "codec (µs)", "stellar-xdr (µs)", "Ratio", "JSON (kB), ours / theirs"];
    table("Stellar's archives and JSON", columns);
    let results = [
        archives.compare::<peer::LedgerHeaderHistoryEntry>(
            "ledger-00b71dff",
            "LedgerHeaderHistoryEntry",
        ),
        archives.compare::<peer::ScpHistoryEntry>("scp-00b71dff", "SCPHistoryEntry"),
        archives.compare::<peer::BucketEntry>("bucket-093787e0", "BucketEntry"),
        archives.compare::<peer::LedgerCloseMeta>("meta-3", "LedgerCloseMeta"),
        archives.compare::<peer::LedgerCloseMeta>("meta-4", "LedgerCloseMeta"),
        archives.compare::<peer::LedgerCloseMeta>("meta-5", "LedgerCloseMeta"),
        archives.compare::<peer::LedgerCloseMetaBatch>("batch-53312000", "LedgerCloseMetaBatch"),
    ];

    targets("Stellar's archives and JSON: the time of stellar-xdr over ours");
    for (index, task) in TASKS.into_iter().enumerate() {
        let ratios = results.iter().map(|times| times[index].ratio(THEIRS, OURS));
        at_least(&format!("{task}, geometric mean"), geometric_mean(ratios.clone()), 1.0);
        at_least(&format!("{task}, worst archive"), ratios.fold(f64::MAX, f64::min), 1.0);
    }
}

struct Archives {
    document: Document,
    data: PathBuf,
}

impl Archives {
    fn values(&self, name: &str, ty: &str) -> Vec<Vec<u8>> {
        let bytes = fs::read(self.data.join(format!("pubnet-{name}.xdr"))).unwrap();
        if ty.starts_with("LedgerCloseMeta") {
            return vec![bytes];
        }
        let (mut records, mut input) = (RecordReader::new(), &bytes[..]);
        iter::from_fn(|| records.read_from(&mut input).unwrap().map(<[u8]>::to_vec)).collect()
    }

    /// stellar-xdr runs with no limits and reuses its output, and we do neither.
    fn compare<T>(&self, name: &str, ty: &str) -> [Times; 2]
    where
        T: ReadXdr + WriteXdr + Serialize + DeserializeOwned,
    {
        let (document, values) =
            (self.document.clone().with_root(ty).unwrap(), self.values(name, ty));
        let their_text = |bytes: &[u8], text: &mut Vec<u8>| {
            let value = T::read_xdr(&mut Limited::new(bytes, Limits::none())).unwrap();
            text.clear();
            serde_json::to_writer(text, &value).unwrap();
        };
        let their_bytes = |text: &str, bytes: &mut Vec<u8>| {
            let value: T = serde_json::from_str(text).unwrap();
            bytes.clear();
            value.write_xdr(&mut Limited::new(bytes, Limits::none())).unwrap();
        };

        let (mut ours, mut theirs, mut output) = (Vec::new(), Vec::new(), Vec::new());
        for bytes in &values {
            let text = document.decode_to_json(bytes).unwrap();
            assert!(document.encode_from_json(&text).unwrap() == *bytes);
            ours.push(text);
            their_text(bytes, &mut output);
            let text = String::from_utf8(output.clone()).unwrap();
            their_bytes(&text, &mut output);
            assert!(output == *bytes);
            theirs.push(text);
        }

        let to_json = Race::new()
            .add(OURS, || each(&values, |bytes| document.decode_to_json(bytes).unwrap()))
            .add(THEIRS, || each(&values, |bytes| their_text(bytes, black_box(&mut output))))
            .run();
        let from_json = Race::new()
            .add(OURS, || each(&ours, |text| document.encode_from_json(text).unwrap()))
            .add(THEIRS, || each(&theirs, |text| their_bytes(text, black_box(&mut output))))
            .run();

        let size = |texts: &[String]| texts.iter().map(String::len).sum::<usize>() / 1000;
        for (task, times) in TASKS.into_iter().zip([&to_json, &from_json]) {
            let micros = |who| times.of(who).as_micros().to_string();
            let (ratio, sizes) =
                (times.ratio(THEIRS, OURS), format!("{} / {}", size(&ours), size(&theirs)));
            row([
                format!("{name} {task}"),
                micros(OURS),
                micros(THEIRS),
                format!("{ratio:.2}"),
                sizes,
            ]);
        }
        [to_json, from_json]
    }
}

fn each<I, O>(inputs: &[I], mut work: impl FnMut(&I) -> O) {
    inputs.iter().for_each(|input| drop(black_box(work(black_box(input)))));
}
