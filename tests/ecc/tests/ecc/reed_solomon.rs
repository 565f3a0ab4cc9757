use codec::ecc::{ReedSolomon, scrub};
use codec::format::Xdr;
use codec::{Codec, Decode, Encode, ErrorKind, MaxSize};

use crate::{COMPACT, Protected, flipped, noise, rng};

#[derive(Encode, Decode, Debug, PartialEq)]
#[codec(ecc = ReedSolomon<10>)]
struct Archive(Vec<u8>);

#[derive(Encode, Decode, MaxSize, Debug, PartialEq)]
struct Sector(#[codec(ecc = ReedSolomon<0, 4096>, max_len = 2000)] Vec<u8>, u8);

fn overwritten(bytes: &[u8], at: usize, burst: &[u8]) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    bytes[at..][..burst.len()].copy_from_slice(burst);
    bytes
}

#[test]
fn a_mebibyte_survives_four_kibibytes_of_zeros_or_noise() {
    let rng = &mut rng();
    let archive = Archive(noise(rng, 1 << 20));
    let bytes = codec::encode(&archive).unwrap();
    assert!(bytes.len() <= (115 << 20) / 100);
    let last = bytes.len() - 4096;
    for at in [0, 1, 1_080_000, last, rng.usize(..last), rng.usize(..last)] {
        for burst in [vec![0; 4096], noise(rng, 4096)] {
            let (decoded, repairs) =
                COMPACT.decode_with_repairs::<Archive>(&overwritten(&bytes, at, &burst)).unwrap();
            assert!(decoded == archive, "at {at}");
            assert_eq!(repairs.blocks, if at % 512 == 0 { 8 } else { 9 });
        }
    }
}

#[test]
fn a_small_record_survives_its_stated_burst_anywhere() {
    let (codec, rng) = (Codec::<Xdr>::new(), &mut rng());
    let sector = Sector(noise(rng, 2000), 9);
    let bytes = codec.encode(&sector).unwrap();
    assert_eq!(bytes.len(), <Sector as MaxSize<Xdr>>::MAX_SIZE);
    for at in (0..=bytes.len() - 4 - 4096).step_by(509) {
        let damaged = overwritten(&bytes, at, &noise(rng, 4096));
        assert_eq!(codec.decode::<Sector>(&damaged).unwrap(), sector);
        assert_eq!(codec.decode_from_reader::<Sector>(&damaged[..]).unwrap(), sector);
    }
}

#[test]
fn too_much_damage_is_an_error_of_its_own() {
    let bytes = codec::encode(&Archive(noise(&mut rng(), 5000))).unwrap();
    for mut damaged in [overwritten(&bytes, 600, &[0; 1100]), vec![0xff; bytes.len()]] {
        assert_eq!(codec::decode::<Archive>(&damaged).unwrap_err().kind(), ErrorKind::Damaged);
        assert_eq!(
            COMPACT.decode_from_reader::<Archive>(&damaged[..]).unwrap_err().kind(),
            ErrorKind::Damaged
        );
        let before = damaged.clone();
        assert_eq!(
            (scrub(&mut damaged).unwrap_err().kind(), damaged),
            (ErrorKind::Damaged, before)
        );
    }
    for cut in [0, 700, bytes.len() - 1].map(|len| &bytes[..len]) {
        assert_eq!(codec::decode::<Archive>(cut).unwrap_err().kind(), ErrorKind::UnexpectedEnd);
        assert_eq!(
            COMPACT.decode_from_reader::<Archive>(cut).unwrap_err().kind(),
            ErrorKind::UnexpectedEnd
        );
    }
}

#[test]
fn stale_and_misplaced_blocks_are_damage() {
    let rng = &mut rng();
    let (old, new) = (Archive(noise(rng, 5000)), Archive(noise(rng, 5000)));
    let (stale, bytes) = (codec::encode(&old).unwrap(), codec::encode(&new).unwrap());
    for foreign in [&stale[..1024], &bytes[1024..2048]] {
        let (decoded, repairs) =
            COMPACT.decode_with_repairs::<Archive>(&overwritten(&bytes, 0, foreign)).unwrap();
        assert_eq!((&decoded, repairs.blocks), (&new, 2));
    }
    let half_and_half = overwritten(&bytes, 0, &stale[..3072]);
    assert_eq!(codec::decode::<Archive>(&half_and_half).unwrap_err().kind(), ErrorKind::Damaged);
}

#[test]
fn a_record_of_several_stripes_is_repaired() {
    #[derive(Encode, Decode, PartialEq)]
    struct Large(#[codec(ecc = ReedSolomon<0>)] Vec<u8>);

    let large = Large(noise(&mut rng(), 16_385 * 496 - 10));
    let bytes = codec::encode(&large).unwrap();
    assert_eq!(bytes.len(), (16_385 + 2 * 2) * 512);
    assert!(
        codec::decode::<Large>(&overwritten(&bytes, 16_383 * 512, &[0; 2048])).unwrap() == large
    );
}

#[test]
fn scrubbing_tells_the_schemes_apart() {
    let rng = &mut rng();
    let sound =
        codec::encode(&(Archive(noise(rng, 3000)), Protected(vec![1]), Archive(vec![]))).unwrap();
    let mut bytes =
        flipped(&overwritten(&sound, 0, &[0; 512]), [8 * (9 * 512 + 9), 8 * sound.len() - 1]);
    let repairs = scrub(&mut bytes).unwrap();
    assert_eq!((repairs.blocks, repairs.bits), (2, 1));
    assert_eq!(bytes, sound);
}
