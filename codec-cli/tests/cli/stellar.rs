//! Real archives of Stellar's public network, from their `.x` file alone.

use std::path::Path;
use std::{env, fs};

use crate::{Folder, assert_has};

const ARCHIVES: [(&str, &str, &str, usize); 11] = [
    ("ledger-00b71dff", "LedgerHeaderHistoryEntry", "xdr", 64),
    ("transactions-00b71dff", "TransactionHistoryEntry", "xdr", 10),
    ("results-00b71dff", "TransactionHistoryResultEntry", "xdr", 10),
    ("scp-00b71dff", "SCPHistoryEntry", "xdr", 64),
    ("bucket-093787e0", "BucketEntry", "xdr", 5808),
    ("meta-1", "LedgerCloseMeta", "none", 1),
    ("meta-2", "LedgerCloseMeta", "none", 1),
    ("meta-3", "LedgerCloseMeta", "none", 1),
    ("meta-4", "LedgerCloseMeta", "none", 1),
    ("meta-5", "LedgerCloseMeta", "single", 1),
    ("batch-53312000", "LedgerCloseMetaBatch", "none", 1),
];

fn folder() -> Folder {
    let corpus = env::var_os("XDR_CORPUS").expect("XDR_CORPUS names what fetch-corpus made");
    let folder = Folder::new();
    folder.write("stellar.x", fs::read(Path::new(&corpus).join("stellar.x")).unwrap());
    folder
}

fn archive(name: &str) -> Vec<u8> {
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/xdr/data");
    fs::read(data.join(format!("pubnet-{name}.xdr"))).unwrap()
}

/// The JSON of `bytes`, which must give them back.
fn there_and_back(folder: &Folder, flags: &str, bytes: &[u8]) -> String {
    let json = folder.run(&format!("decode {flags}"), bytes).text();
    assert!(folder.run(&format!("encode {flags}"), &json).bytes() == bytes, "{flags}");
    json
}

#[test]
#[ignore = "needs the corpus and ../shared"]
fn archives_go_to_json_and_back() {
    let folder = folder();
    for (name, ty, framing, count) in ARCHIVES {
        let flags = format!("--schema stellar.x --type {ty} --framing {framing}");
        let json = there_and_back(&folder, &flags, &archive(name));
        assert_eq!(json.lines().count(), count);
        match name {
            "ledger-00b71dff" => assert_has(&json, &[&format!("\"ledgerSeq\":{},", 0xb7_1dff)]),
            "meta-4" => assert_has(&json, &["\"ledgerSeq\":46154623,"]),
            _ => {}
        }
    }
}

#[test]
#[ignore = "needs the corpus, ../shared, rpcgen and a C compiler"]
fn the_export_reads_them_too_and_suits_rpcgen() {
    let folder = folder();
    folder
        .write("flat.x", folder.run("export --to x stellar.x -t LedgerCloseMetaBatch", "").bytes());
    there_and_back(&folder, "-s flat.x -t LedgerCloseMetaBatch", &archive("batch-53312000"));
    folder.rpcgen("flat", "-fsyntax-only");
}
