#![no_main]

use codec::ecc::{ReedSolomon, SecDedDynamic, WordCodec, scrub};
use codec::{Codec, Decode, DecodeOwned, Encode};

const COMPACT: Codec = Codec::new();

#[derive(Encode, Decode, PartialEq)]
struct Repaired(#[codec(ecc)] Vec<u8>);

#[derive(Encode, Decode, PartialEq)]
struct Checked(#[codec(checksum)] Vec<u8>);

#[derive(Encode, Decode, PartialEq)]
struct Spread(#[codec(ecc = ReedSolomon<20>)] Vec<u8>);

/// A fuzzer cannot guess a CRC, so `damage` goes into a sound record: two bytes of place, one of bits.
fn check<T: Encode + DecodeOwned + PartialEq>(value: T, damage: &[u8]) {
    let sound = codec::encode(&value).unwrap();
    let mut bytes = sound.clone();
    for &[low, high, bits] in damage.as_chunks().0 {
        bytes[usize::from(u16::from_le_bytes([low, high])) % sound.len()] ^= bits;
    }
    let decoded = COMPACT.decode_with_repairs::<T>(&bytes);
    assert_eq!(COMPACT.decode_from_reader::<T>(&bytes[..]).is_ok(), decoded.is_ok());
    if let Ok((decoded, repairs)) = decoded {
        assert!(decoded == value && repairs.is_empty() == (bytes == sound));
        assert_eq!((scrub(&mut bytes), bytes), (Ok(repairs), sound));
    }
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [choice, split, bytes @ ..] = input else {
        return;
    };
    let (damage, payload) = bytes.split_at(bytes.len().min(usize::from(*split)));
    match choice {
        0..80 => check(Repaired(payload.to_vec()), damage),
        80..120 => check(Checked(payload.to_vec()), damage),
        120 => check(Spread(payload.to_vec()), damage),
        121..180 => {
            drop((
                codec::decode::<Repaired>(bytes),
                codec::decode::<Checked>(bytes),
                codec::decode::<Spread>(bytes),
            ));
            drop(scrub(&mut bytes.to_vec()));
        }
        _ => {
            let (code, mut word) =
                (SecDedDynamic::new(usize::from(*split) + 1).unwrap(), bytes.to_vec());
            if let Ok(flipped) = code.decode(&mut word) {
                code.encode(&mut word).unwrap();
                let distance: u32 = word.iter().zip(bytes).map(|(a, b)| (a ^ b).count_ones()).sum();
                assert_eq!(distance, u32::from(flipped.is_some()));
            }
        }
    }
});
