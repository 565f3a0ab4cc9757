//! `KeyCodec`, against a model that works on single bits and vectors recorded from `exoware-sdk-rs`.

use codec::key::{self, KeyCodec, KeyRange};
use codec::{ErrorKind, Key, Result};
use serde_json::Value;
use test_support::{hex, vectors};

use crate::sample::{rng, sample, samples};

const ONE: KeyCodec = KeyCodec::of::<4, 1>();

fn packed_bit_by_bit(family: KeyCodec, payload: &[u8]) -> Vec<u8> {
    let mut bits =
        format!("{:016b}", family.prefix())[16 - usize::from(family.bits())..].to_owned();
    bits.extend(payload.iter().map(|byte| format!("{byte:08b}")));
    let byte =
        |bits| u8::from_str_radix(&format!("{:0<8}", str::from_utf8(bits).unwrap()), 2).unwrap();
    bits.as_bytes().chunks(8).map(byte).collect()
}

#[test]
fn every_width_agrees_with_the_model() -> Result<()> {
    let rng = &mut rng();
    for bits in (0..=16).cycle().take(17 * 30) {
        let family = KeyCodec::new(bits, (u32::from(sample::<u16>(rng)) % (1 << bits)) as u16)?;
        let len = rng.usize(..6);
        let mut payload = samples::<u8>(rng, len);
        let mut key = family.encode(&payload)?;
        assert_eq!(key, packed_bit_by_bit(family, &payload));
        assert_eq!((family.key_len(len)?, family.payload_len(key.len())), (key.len(), len));
        assert_eq!(family.decode(&key)?, payload);
        assert!(family.matches(&key) && family.bounds().contains(&key));
        assert!(family.bounds_for_len(key.len())?.contains(&key));

        let offset = rng.usize(..=len);
        let part = offset..rng.usize(offset..=len);
        assert_eq!(family.read_payload(&key, offset, part.len())?, payload[part.clone()]);
        let (bytes, filler) = (samples::<u8>(rng, part.len()), sample(rng));
        family.write_payload(&mut key, offset, &bytes)?;
        payload[part.clone()].copy_from_slice(&bytes);
        assert_eq!(key, packed_bit_by_bit(family, &payload));
        family.fill_payload(&mut key, offset, part.len(), filler)?;
        payload[part].fill(filler);
        assert_eq!(key, packed_bit_by_bit(family, &payload));

        for other in [sample::<Vec<u8>>(rng), key] {
            assert_eq!(KeyRange::from(family).contains(&other), family.matches(&other));
        }
    }
    Ok(())
}

#[test]
fn the_derive_writes_the_same_layout() -> Result<()> {
    #[derive(Key, Debug, PartialEq)]
    #[key(prefix = 1, prefix_bits = 4)]
    struct Named(String);

    assert_eq!(Named::FAMILY, Some(ONE));
    assert_eq!(key::encode(&Named("ab".into()))?, ONE.encode(b"ab\0")?);
    let long = Named("a".repeat(300));
    assert_eq!(key::decode(&key::encode(&long)?), Ok(long));
    Ok(())
}

fn kind<T: std::fmt::Debug>(result: Result<T>) -> ErrorKind {
    result.unwrap_err().kind()
}

#[test]
fn mistakes_are_errors() {
    assert_eq!(
        KeyCodec::new(17, 0).unwrap_err().to_string(),
        "a prefix has at most 16 bits, not 17"
    );
    assert_eq!(KeyCodec::new(4, 16).unwrap_err().to_string(), "4 bits cannot hold the prefix 16");
    assert_eq!(kind(ONE.encode(&[0; 254])), ErrorKind::MaxBytes);
    assert_eq!(ONE.encode_to_slice(&[0; 2], &mut [0; 2]).unwrap_err().needed(), Some(3));
    assert_eq!(ONE.decode_to_slice(&[0x10, 0], &mut []).unwrap_err().needed(), Some(1));
    assert_eq!(kind(ONE.decode(&hex("1abf"))), ErrorKind::InvalidPadding);
    assert_eq!(kind(ONE.decode(&hex("2ab0"))), ErrorKind::InvalidTag);
    assert_eq!(kind(ONE.decode(&[0x10; 255])), ErrorKind::InvalidLength);
    assert!(ONE.matches(&[0x10; 254]) && !ONE.matches(&[0x10; 255]) && !ONE.matches(&[]));
    assert_eq!(
        kind(ONE.read_payload(&[0x10, 0], usize::MAX, usize::MAX)),
        ErrorKind::UnexpectedEnd
    );
    assert_eq!(kind(ONE.fill_payload(&mut [0x20, 0], 0, 1, 0)), ErrorKind::InvalidTag);
    assert_eq!(kind(KeyCodec::next_key(&[0; 255])), ErrorKind::InvalidLength);
}

#[test]
fn offsets_overlaps_and_successors() {
    assert_eq!((ONE.bit_offset(2), ONE.min_key_len(), ONE.max_payload_len()), (20, 1, 253));
    assert!(
        ONE.overlaps(KeyCodec::of::<8, 0x1f>())
            && KeyCodec::of::<0, 0>().overlaps(KeyCodec::of::<16, 9>())
    );
    assert!(!ONE.overlaps(KeyCodec::of::<8, 0x20>()));
    assert_eq!(KeyCodec::next_key(&[0xff]), Ok(Some(vec![0xff, 0])));
    assert_eq!(KeyCodec::next_key(&[&[7][..], &[0xff; 253]].concat()), Ok(Some(vec![8])));
    assert_eq!(KeyCodec::next_key(&[0xff; 254]), Ok(None));
}

fn number(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

fn bytes(value: &Value) -> Vec<u8> {
    hex(value.as_str().unwrap())
}

fn rows(value: &Value) -> &[Value] {
    value.as_array().filter(|rows| !rows.is_empty()).unwrap()
}

fn family(bits: &Value, prefix: &Value) -> KeyCodec {
    KeyCodec::new(number(bits) as u8, number(prefix) as u16).unwrap()
}

#[track_caller]
fn assert_outcome(found: Result<Vec<u8>>, recorded: &Value) {
    let expected = match recorded.as_str().unwrap() {
        "err:PayloadTooLarge" => Err(ErrorKind::MaxBytes),
        "err:InvalidKeyLength" => Err(ErrorKind::InvalidLength),
        "err:PayloadRangeOutOfBounds" => Err(ErrorKind::UnexpectedEnd),
        bytes => Ok(hex(bytes)),
    };
    assert_eq!(found.map_err(|error| error.kind()), expected);
}

#[test]
#[ignore = "needs ../shared"]
fn recorded_vectors() {
    let vectors = vectors("key-prefix");
    for row in rows(&vectors["codecs"]) {
        let family = family(&row["r"], &row["prefix"]);
        assert_eq!(family.min_key_len(), number(&row["min_len"]));
        assert_eq!(family.max_payload_len(), number(&row["capacity"]));
        assert_eq!(family.bounds(), bytes(&row["low"])..=bytes(&row["high"]));
        for pair in rows(&row["encode"]) {
            assert_outcome(family.encode(&bytes(&pair[0])), &pair[1]);
        }
        for pair in rows(&row["bounds"]) {
            match family.bounds_for_len(number(&pair[0])) {
                Ok(bounds) => assert_eq!(bounds, bytes(&pair[1][0])..=bytes(&pair[1][1])),
                Err(error) => assert_outcome(Err(error), &pair[1]),
            }
        }
    }
    for row in rows(&vectors["decode"]) {
        let (family, key) = (family(&row[0], &row[1]), bytes(&row[2]));
        // The recorded crate lets a key that is too long match.
        assert_eq!(family.matches(&key), row[4] == true && key.len() <= 254, "{row}");
        match family.read_payload(&key, 0, number(&row[3])) {
            found if row[5] != "err:PrefixMismatch" => assert_outcome(found, &row[5]),
            found if key.len() < family.min_key_len() => {
                assert_eq!(kind(found), ErrorKind::InvalidLength)
            }
            found => assert_eq!(kind(found), ErrorKind::InvalidTag),
        }
    }
    for row in rows(&vectors["write"]) {
        let (family, mut key) = (family(&row[0], &row[1]), bytes(&row[2]));
        let written = family.write_payload(&mut key, number(&row[3]), &bytes(&row[4]));
        // The recorded crate writes into a key of another family.
        match row[2] == "20000000" {
            true => assert_eq!((kind(written), key), (ErrorKind::InvalidTag, bytes(&row[2]))),
            false => assert_outcome(written.map(|()| key), &row[5]),
        }
    }
    for row in rows(&vectors["next"]) {
        assert_eq!(KeyCodec::next_key(&bytes(&row[0])), Ok(row[1].as_str().map(hex)));
    }
}
