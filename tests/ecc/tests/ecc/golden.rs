//! The layouts of docs/ecc.md. All bytes but the Reed-Solomon parity were worked out from that page
//! by a separate program. The CRC-32C of "123456789" is its standard check value, `e3069283`.

use codec::ecc::ReedSolomon;
use codec::format::{Compact, Xdr};
use codec::{Decode, Encode};
use test_support::{assert_bytes, hex};

#[derive(Encode, Decode, Debug, PartialEq)]
struct Repaired<T>(#[codec(ecc)] T);

#[derive(Encode, Decode, Debug, PartialEq)]
struct Checked<T>(#[codec(checksum)] T);

const DIGITS: [u8; 9] = *b"123456789";

#[test]
fn sec_ded() {
    assert_bytes::<Compact, _>(&Repaired(()), &hex("0000000000 89ff 9b  00000000 00"));
    assert_bytes::<Compact, _>(
        &Repaired(DIGITS),
        &hex("4800000000 7dbc e6  313233343536373839 839206e3 f9fa"),
    );
    assert_bytes::<Xdr, _>(
        &Repaired(DIGITS),
        &hex("6200000000 2c12 db  313233343536373839000000 d7c88fc4 f2a2 0000"),
    );
}

#[test]
fn sec_ded_of_several_blocks() {
    let payload: [u8; 600] = std::array::from_fn(|index| (index % 251) as u8);
    let bytes = codec::encode(&Repaired(payload)).unwrap();
    let crc_and_checks = "612603b3
        cff6c0f990a99fa660596f563f0630090930063f566f5960a69fa980f1e7fedf
        a99fa660596f563f0630090930063f566f5960a69fa980f1e7fedf84928b91e0
        c0f91f26204ed8aac8eef4d2";
    assert_bytes::<Compact, _>(
        &Repaired(payload),
        &[&bytes[..8], &payload, &hex(crc_and_checks)].concat(),
    );
}

#[test]
fn checksum() {
    assert_bytes::<Compact, _>(
        &Checked(DIGITS),
        &hex("4800000000 894f 6f  313233343536373839 839206e3"),
    );
}

#[test]
fn reed_solomon() {
    #[derive(Encode, Decode, Debug, PartialEq)]
    struct Spread(#[codec(ecc = ReedSolomon<10>)] [u8; 1200]);

    let value = Spread(std::array::from_fn(|index| (index % 251) as u8));
    let bytes = codec::encode(&value).unwrap();
    assert_bytes::<Compact, _>(&value, &bytes);
    let blocks = bytes.as_chunks::<512>().0;
    let data: Vec<u8> = blocks[..3].iter().flat_map(|block| &block[12..508]).copied().collect();
    assert_eq!(data, [&value.0[..], &[0; 288]].concat());
    assert!(blocks.iter().all(|block| block.starts_with(&hex("01 b004000000 0200 ad8a4255"))));
    // Each block's CRC pins all its bytes.
    let crcs: Vec<u8> = blocks.iter().flat_map(|block| &block[508..]).copied().collect();
    assert_eq!(crcs, hex("16c1d3dc b226630c 19deea29 e575c0a8 11d52e26"));
}
