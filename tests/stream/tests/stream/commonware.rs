//! `Lazy`, `Bytes` and the bitmaps against commonware's crate and vectors.

use std::fmt::Debug;

use bytes::Bytes;
use codec::bitmap::{BitMap, Prunable};
use codec::format::Commonware;
use codec::{Codec, Decode, DecodeOwned, Encode, ErrorKind, Lazy};
use serde_json::{Value, json};
use test_support::{assert_bytes, hex, vectors};

const CODEC: Codec<Commonware> = Codec::new().max_bytes(usize::MAX);

#[test]
fn the_same_bytes_as_commonware_codec() {
    use commonware_codec::types::lazy::Lazy as TheirLazy;

    let blob = Bytes::from(vec![7; 300]);
    let theirs = (TheirLazy::new(4000u16), blob.clone(), TheirLazy::new([1u8, 2, 3]));
    let ours = (Lazy::new(4000u16), blob, Lazy::new([1u8, 2, 3]));
    assert_bytes::<Commonware, _>(&ours, &commonware_codec::Encode::encode(&theirs));
}

fn their_name(kind: ErrorKind) -> Value {
    json!(match kind {
        ErrorKind::UnexpectedEnd => "err:EndOfBuffer",
        ErrorKind::TrailingBytes => "err:ExtraData",
        ErrorKind::InvalidLength => "err:InvalidLength",
        ErrorKind::InvalidValue => "err:Invalid",
        _ => panic!("they have no name for {kind:?}"),
    })
}

fn bytes_of(field: &Value) -> Vec<u8> {
    hex(field.as_str().unwrap())
}

/// What `bytes` are as a `T`, as the vectors write it. Whatever decodes must encode back.
fn outcome<T: Encode<Commonware> + DecodeOwned<Commonware> + PartialEq + Debug>(
    bytes: &[u8],
    show: fn(T) -> Value,
) -> Value {
    match CODEC.decode(bytes) {
        Ok(value) => {
            assert_bytes::<Commonware, T>(&value, bytes);
            show(value).to_string().into()
        }
        Err(error) => their_name(error.kind()),
    }
}

#[test]
#[ignore = "reads ../shared"]
fn the_vectors_of_lazy_and_bytes_pass() {
    let file = vectors("commonware");
    let encode = file["encode"].as_array().unwrap().iter().map(|row| (&row[0], &row[2], &row[1]));
    let decode = file["decode"].as_array().unwrap().iter().map(|row| (&row[0], &row[1], &row[3]));
    let mut checked = 0;
    for (name, bytes, expected) in encode.chain(decode) {
        let bytes = bytes_of(bytes);
        let found = match name.as_str().unwrap() {
            "Bytes" => outcome(&bytes, |bytes: Bytes| json!(bytes[..])),
            "Lazy<bool>" => outcome(&bytes, |lazy: Lazy<bool>| json!(lazy.get().ok())),
            "Lazy<u16>" => outcome(&bytes, |lazy: Lazy<u16>| json!(lazy.get().ok())),
            _ => continue,
        };
        assert_eq!(&found, expected, "{name} {bytes:02x?}");
        checked += 1;
    }
    assert!(checked >= 9, "only {checked} rows");
}

fn build<const N: usize>(row: &Value) {
    let bits = row["bits"].as_str().unwrap().chars().map(|bit| bit == '1');
    let mut map = Prunable::from(BitMap::<N>::from_iter(bits));
    map.prune_to(row["prune_to"].as_u64().unwrap()).unwrap();
    assert_eq!(json!([map.len(), map.pruned_chunks()]), json!([row["len"], row["pruned"]]));
    let bytes = bytes_of(&row["hex"]);
    assert_bytes::<Commonware, _>(&map, &bytes);
    assert_bytes::<Commonware, _>(map.kept(), &bytes[8..]);
}

fn read<const N: usize>(row: &Value) {
    #[derive(Decode)]
    struct Limited<const N: usize>(#[codec(max_len = |max: &usize| *max)] Prunable<N>);

    let max = usize::try_from(row["max"].as_u64().unwrap()).unwrap_or(usize::MAX);
    let found = match CODEC.with_context(&max).decode(&bytes_of(&row["hex"])) {
        Ok(Limited::<N>(map)) => {
            let bits = String::from_iter(map.kept().iter().map(|bit| if bit { '1' } else { '0' }));
            json!([map.pruned_chunks(), map.len(), bits])
        }
        Err(error) => their_name(error.kind()),
    };
    assert_eq!(found, row["result"], "{row}");
}

#[test]
#[ignore = "reads ../shared"]
fn the_vectors_of_the_bitmaps_pass() {
    let file = vectors("commonware");
    let [built, decoded] = ["bitmap", "bitmap_decode"].map(|name| file[name].as_array().unwrap());
    assert!(built.len() >= 50 && decoded.len() >= 12);
    for row in built {
        match row["n"].as_u64().unwrap() {
            1 => build::<1>(row),
            3 => build::<3>(row),
            4 => build::<4>(row),
            8 => build::<8>(row),
            32 => build::<32>(row),
            n => panic!("no test for chunks of {n}"),
        }
    }
    for row in decoded {
        match row["n"].as_u64().unwrap() {
            1 => read::<1>(row),
            4 => read::<4>(row),
            n => panic!("no test for chunks of {n}"),
        }
    }
}
