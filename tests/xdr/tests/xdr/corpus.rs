//! Real `.x` files, which `fetch-corpus` gathers, and real Stellar data.

#[cfg(not(corpus))]
#[test]
#[ignore = "needs the corpus"]
fn the_corpus_is_built_in() {
    panic!("run `tests/xdr/fetch-corpus DIR`, and set XDR_CORPUS to the absolute path of DIR");
}

#[cfg(corpus)]
#[deny(warnings)]
pub mod generated {
    include!(concat!(env!("OUT_DIR"), "/corpus.rs"));
}

#[cfg(corpus)]
mod built_in {
    use codec::format::Xdr;
    use codec::xdr::RecordReader;
    use codec::{Decode, Encode};
    use sha2::{Digest, Sha256};
    use test_support::{on_small_stack, shared_file};

    use super::generated::{FILES, ganesha_nfs23 as nfs, stellar, yp};
    use crate::{XDR, check, words};

    #[test]
    #[ignore = "needs the corpus and rustfmt"]
    fn all_29_files_compile_and_are_formatted() {
        assert_eq!(FILES.len(), 29);
        let mut rustfmt = std::process::Command::new("rustfmt");
        rustfmt.args(["--check", "--edition=2024", "--config=use_small_heuristics=Default"]);
        assert!(rustfmt.args(FILES.iter().map(|file| file.1)).status().unwrap().success());
    }

    /// Decodes `bytes`, and checks that the value encodes back to them.
    fn round_trip<T: Encode<Xdr> + for<'de> Decode<'de, Xdr>>(bytes: &[u8]) -> T {
        let value = XDR.decode(bytes).unwrap();
        assert!(XDR.encode(&value).unwrap() == bytes);
        value
    }

    fn data(name: &str) -> Vec<u8> {
        std::fs::read(shared_file(&format!("xdr/data/pubnet-{name}.xdr"))).unwrap()
    }

    fn records<T: Encode<Xdr> + for<'de> Decode<'de, Xdr>>(name: &str) -> Vec<T> {
        let (bytes, mut reader) = (data(name), RecordReader::new());
        let mut input = &bytes[..];
        Vec::from_iter(std::iter::from_fn(|| reader.read_from(&mut input).unwrap().map(round_trip)))
    }

    #[test]
    #[ignore = "needs the corpus and ../shared"]
    fn stellar_data_encodes_back_to_its_bytes() {
        use stellar::*;

        on_small_stack(|| {
            let ledgers = records::<LedgerHeaderHistoryEntry>("ledger-00b71dff");
            assert_eq!(ledgers.len(), 64);
            for ledger in ledgers {
                assert_eq!(Sha256::digest(XDR.encode(&ledger.header).unwrap())[..], ledger.hash);
            }
            assert_eq!(records::<TransactionHistoryEntry>("transactions-00b71dff").len(), 10);
            assert_eq!(records::<TransactionHistoryResultEntry>("results-00b71dff").len(), 10);
            assert_eq!(records::<ScpHistoryEntry>("scp-00b71dff").len(), 64);
            assert_eq!(records::<BucketEntry>("bucket-093787e0").len(), 5808);

            let summary = |meta: &LedgerCloseMeta| match meta {
                LedgerCloseMeta::V0(it) => {
                    (it.ledger_header.header.ledger_seq, it.tx_processing.len())
                }
                LedgerCloseMeta::V1(it) => {
                    (it.ledger_header.header.ledger_seq, it.tx_processing.len())
                }
                LedgerCloseMeta::V2(it) => {
                    (it.ledger_header.header.ledger_seq, it.tx_processing.len())
                }
            };
            let metas = [1, 2, 3, 4, 5].map(|n| summary(&round_trip(&data(&format!("meta-{n}")))));
            let expected =
                [(6154623, 0), (16154623, 2), (26154623, 19), (46154623, 212), (36154623, 190)];
            assert_eq!(metas, expected);
            let batch: LedgerCloseMetaBatch = round_trip(&data("batch-53312000"));
            assert_eq!(summary(&batch.ledger_close_metas[0]), (53312000, 163));
        });
    }

    #[test]
    #[ignore = "needs the corpus"]
    fn a_real_nfs_reply_of_100_000_entries_fits_a_small_stack() {
        let entry = words("1  0 5  2 61620000  0 6  0  1 1 07000000");
        let bytes = [words("0  0  0 0"), entry.repeat(100_000), words("0  1")].concat();
        on_small_stack(|| match round_trip(&bytes) {
            nfs::Readdirplus3res::Nfs3Ok(ok) => assert_eq!(ok.reply.entries.len(), 100_000),
            other => panic!("{other:?}"),
        });
    }

    #[test]
    #[ignore = "needs the corpus"]
    fn a_conditional_in_yp_puts_the_value_before_the_key() {
        let (key, val) = (vec![1].into(), vec![2].into());
        check(yp::YprespKeyVal { stat: yp::Ypstat::True, key, val }, "1 1 02000000 1 01000000");
    }
}
