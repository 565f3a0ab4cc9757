use std::collections::BTreeSet;

use codec::ecc::scrub;
use codec::format::{Compact, Format, Xdr};
use codec::{Codec, Decode, Encode, ErrorKind, MaxSize};
use test_support::{assert_bytes, in_every_format, measure, on_small_stack};

use crate::{COMPACT, Protected, flipped, noise, rng};

fn every_flip_is_repaired<F: Format>(lens: &[usize]) {
    let (codec, rng) = (Codec::<F>::new(), &mut rng());
    for value in lens.iter().map(|&len| Protected(noise(rng, len))) {
        let bytes = codec.encode(&value).unwrap();
        for bit in 0..8 * bytes.len() {
            let (decoded, repairs) =
                codec.decode_with_repairs::<Protected>(&flipped(&bytes, [bit])).unwrap();
            assert_eq!((&decoded, repairs.bits), (&value, 1), "bit {bit} in {}", F::NAME);
        }
    }
}

#[test]
fn every_single_flip_is_repaired() {
    every_flip_is_repaired::<Compact>(&Vec::from_iter((0..=200).chain([251, 252, 600])));
    in_every_format!(every_flip_is_repaired(&[0, 1, 4, 9, 20]));
}

#[test]
fn every_pair_of_flips_is_repaired_or_reported() {
    for value in [0, 1, 5, 13].map(|len| Protected(noise(&mut rng(), len))) {
        let bytes = codec::encode(&value).unwrap();
        for (first, second) in
            (0..8 * bytes.len()).flat_map(|first| (0..first).map(move |second| (first, second)))
        {
            match codec::decode::<Protected>(&flipped(&bytes, [first, second])) {
                Ok(decoded) => assert_eq!(decoded, value),
                Err(error) => assert_eq!(error.kind(), ErrorKind::Damaged, "{error}"),
            }
        }
    }
}

#[test]
fn a_million_trials_of_many_flips_give_no_wrong_value() {
    let (rng, mut repaired, mut mistaken) = (&mut rng(), 0, 0);
    for _ in 0..1000 {
        let len = rng.usize(..100);
        let value = Protected(noise(rng, len));
        let bytes = codec::encode(&value).unwrap();
        for _ in 0..1000 {
            // Few flips are the likeliest to pass for a repairable record.
            let count = if rng.bool() { rng.usize(3..=8) } else { rng.usize(3..=64) };
            match codec::decode::<Protected>(&flipped(
                &bytes,
                (0..count).map(|_| rng.usize(..8 * bytes.len())),
            )) {
                Ok(decoded) => {
                    assert_eq!(decoded, value);
                    repaired += 1;
                }
                Err(error) => mistaken += usize::from(error.kind() != ErrorKind::Damaged),
            }
        }
    }
    assert!(repaired > 10_000, "only {repaired} trials tested a repair");
    // A wrong length passes its own check once in 65,536 times, and then gives another error.
    assert!(mistaken < 10, "{mistaken} errors were not called damage");
}

#[test]
fn three_flips_in_a_word_are_caught_by_the_checksum() {
    let bytes = codec::encode(&Protected(vec![1, 2, 3])).unwrap();
    let messages: BTreeSet<_> = (66..128)
        .map(|third| {
            codec::decode::<Protected>(&flipped(&bytes, [64, 65, third])).unwrap_err().to_string()
        })
        .collect();
    assert!(
        messages.contains(
            "at byte 0: the record is damaged beyond repair: its checksum does not match"
        )
    );
}

#[test]
fn erased_memory_is_damage() {
    for byte in [0x00, 0xff] {
        assert_eq!(codec::decode::<Protected>(&[byte; 64]).unwrap_err().kind(), ErrorKind::Damaged);
        assert_eq!(scrub(&mut [byte; 2048]).unwrap_err().kind(), ErrorKind::Damaged);
    }
}

#[test]
fn a_damaged_or_cut_record_reserves_nothing() {
    let bytes = codec::encode(&Protected(vec![0; 1 << 20])).unwrap();
    let ((), usage) = measure(|| {
        for len in 0..40 {
            let cut = &bytes[..len];
            assert_eq!(
                codec::decode::<Protected>(cut).unwrap_err().kind(),
                ErrorKind::UnexpectedEnd
            );
            assert_eq!(
                COMPACT.decode_from_reader::<Protected>(cut).unwrap_err().kind(),
                ErrorKind::UnexpectedEnd
            );
            let damaged = flipped(&bytes[..40], [len, (len + 1) % 40, (len + 7) % 40]);
            assert_eq!(
                COMPACT.decode_from_reader::<Protected>(&damaged[..]).unwrap_err().kind(),
                ErrorKind::Damaged
            );
        }
    });
    assert!(usage.peak < 16 << 10, "{usage:?}");
}

#[test]
fn the_overhead_is_an_eighth_and_at_most_sixteen_bytes() {
    fn overhead<F: Format>() {
        for len in (0..300).chain([100_000]) {
            let bare = Codec::<F>::new().encoded_len(&vec![0u8; len]).unwrap();
            let protected = Codec::<F>::new().encode(&Protected(vec![0; len])).unwrap().len();
            assert!(
                8 * protected <= 9 * bare + 8 * 16 && protected.is_multiple_of(F::ALIGN),
                "{len} in {}",
                F::NAME
            );
        }
    }
    in_every_format!(overhead());
}

#[test]
fn a_bounded_type_is_repaired_with_no_allocation() {
    #[derive(Encode, Decode, MaxSize, Debug, PartialEq)]
    #[codec(ecc)]
    struct Calibration {
        gains: [f32; 8],
        offset: Option<i16>,
    }

    let value = Calibration { gains: [1.5; 8], offset: Some(-2) };
    let mut buffer = [0; <Calibration as MaxSize<Xdr>>::MAX_SIZE];
    let (decoded, usage) = measure(|| {
        assert_eq!(Codec::<Xdr>::new().encode_to_slice(&value, &mut buffer), Ok(buffer.len()));
        buffer[20] ^= 1;
        Codec::<Xdr>::new().decode(&buffer)
    });
    assert_eq!((decoded, usage.allocations), (Ok(value), 0));
}

#[test]
fn a_field_is_protected_and_errors_inside_it_keep_their_place() {
    #[derive(Encode, Decode, Debug, PartialEq)]
    struct Packet {
        before: u8,
        #[codec(ecc, max_len = 4)]
        flags: Vec<bool>,
        after: u8,
    }

    let packet = Packet { before: 1, flags: vec![true], after: 2 };
    let bytes = [&[1], &codec::encode(&Protected(vec![1])).unwrap()[..], &[2]].concat();
    assert_bytes::<Compact, _>(&packet, &bytes);
    assert_eq!(COMPACT.decode_from_reader(&flipped(&bytes, [80])[..]), Ok(packet));

    let message = |bytes: &[u8]| codec::decode::<Packet>(bytes).unwrap_err().to_string();
    assert_eq!(
        message(&flipped(&bytes, [80, 81])),
        "Packet.flags at byte 1: a word of the record has more than one flipped bit"
    );
    let bytes = codec::encode(&(1u8, Protected(vec![7]), 2u8)).unwrap();
    assert_eq!(message(&bytes), "Packet.flags[0] at byte 10: a bool is 7, not 0 or 1");
    assert!(
        COMPACT
            .explain::<(u8, Protected, u8)>(&flipped(&bytes, [80]))
            .to_string()
            .contains("1 repaired")
    );
}

#[test]
fn protected_types_nest_and_obey_the_depth_limit() {
    #[derive(Encode, Decode, Debug, PartialEq)]
    #[codec(ecc)]
    struct Chain(Option<Box<Chain>>);

    on_small_stack(|| {
        let chain = (0..30).fold(Chain(None), |chain, _| Chain(Some(Box::new(chain))));
        let bytes = flipped(&codec::encode(&chain).unwrap(), [999]);
        assert_eq!(codec::decode(&bytes), Ok(chain));
        assert_eq!(
            COMPACT.max_depth(29).decode::<Chain>(&bytes).unwrap_err().kind(),
            ErrorKind::MaxDepth
        );
    });
}

#[test]
fn scrubbing_restores_every_byte_of_every_record() {
    let (rng, xdr) = (&mut rng(), Codec::<Xdr>::new());
    let mut sound = xdr.encode(&Protected(noise(rng, 9))).unwrap();
    let second = sound.len();
    COMPACT.append(&Protected(noise(rng, 700)), &mut sound).unwrap();
    for bit in 0..8 * second {
        let mut bytes = flipped(&sound, [bit, 8 * second + 23 * bit]);
        assert_eq!(scrub(&mut bytes).unwrap().bits, 2);
        assert_eq!(bytes, sound);
    }
    assert!(scrub(&mut sound.clone()).unwrap().is_empty());

    let hopeless = flipped(&sound, [0, 1, 2].map(|bit| 8 * (second + 100) + bit));
    let mut bytes = flipped(&hopeless, [3]);
    let error = scrub(&mut bytes).unwrap_err();
    assert_eq!((error.kind(), error.offset(), bytes), (ErrorKind::Damaged, second, hopeless));
    assert_eq!(scrub(&mut sound[..second + 50]).unwrap_err().needed(), Some(second + 803));
}
