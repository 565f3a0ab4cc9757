//! COBS frames and CRCs, against the postcard crate.

use std::io::BufReader;

use bytes::{Buf, BytesMut};
use codec::format::{Postcard, Xdr};
use codec::frame::{CobsAccumulator, Crc, WithCrc, max_cobs_len};
use codec::stream::{Decoder, Encoder, FrameCodec, Framing, decode, encode};
use codec::{Codec, Decode, Encode, ErrorKind, MaxSize};
use fastrand::Rng;
use postcard::ser_flavors::crc::{self as crc_flavour, CrcModifier};
use postcard::ser_flavors::{AllocVec, Cobs};
use test_support::{assert_bytes, hex, measure};

const WIRE: Codec<Postcard> = Codec::new();

/// Runs of every length around the longest, with and without zeros at their ends.
fn bodies() -> impl Iterator<Item = Vec<u8>> {
    let edges = (0..4).chain(249..257).chain(503..511).flat_map(|len| {
        let run = vec![7; len];
        [[&run[..], &[0]].concat(), [&[0], &run[..]].concat(), [&run[..], &[0], &run].concat(), run]
    });
    let mut rng = Rng::with_seed(14);
    edges.chain((0..100).map(move |_| {
        let most = [1, 9, 255][rng.usize(..3)];
        (0..rng.usize(..1000)).map(|_| rng.u8(..=most)).collect()
    }))
}

#[test]
fn cobs_frames_are_postcards() {
    for value in bodies() {
        let theirs = postcard::to_stdvec_cobs(&value).unwrap();
        assert_eq!(encode::framed(WIRE, Framing::Cobs).encode_into_bytes(&value).unwrap(), theirs);
        assert_eq!(
            decode::framed(WIRE, Framing::Cobs).decode_from_bytes(&theirs),
            Ok(value.clone())
        );

        let (mut buffer, mut frames) = (vec![0xaa; theirs.len()], CobsAccumulator::<1100>::new());
        let ((), usage) = measure(|| {
            assert_eq!(WIRE.encode_cobs(&value, &mut buffer), Ok(theirs.len()));
            assert_eq!(buffer, theirs);
            assert_eq!(WIRE.decode_cobs(&mut buffer), Ok(&value[..]));
            assert_eq!(
                WIRE.decode(frames.feed(&mut &theirs[..]).unwrap().unwrap()),
                Ok(&value[..])
            );
        });
        assert_eq!(usage.allocations, 0);

        let most = max_cobs_len(WIRE.encoded_len(&value).unwrap());
        for room in [0, theirs.len() - 1] {
            let needed = WIRE.encode_cobs(&value, &mut buffer[..room]).unwrap_err().needed();
            assert!((theirs.len()..=most).contains(&needed.unwrap()));
        }
    }
    assert_eq!(
        encode::framed(WIRE, Framing::Cobs).encode_into_bytes(()),
        Ok(postcard::to_stdvec_cobs(&()).unwrap())
    );
}

#[test]
fn a_damaged_frame_gets_postcards_verdict() {
    let frame = postcard::to_stdvec_cobs(&[1u8, 0, 0, 2, 3, 0]).unwrap();
    for (at, byte) in (0..frame.len() - 1).flat_map(|at| (1..10).map(move |byte| (at, byte))) {
        let mut damaged = frame.clone();
        damaged[at] = byte;
        let theirs = postcard::from_bytes_cobs::<[u8; 6]>(&mut damaged.clone()).ok();
        assert_eq!(WIRE.decode_cobs(&mut damaged.clone()).ok(), theirs);
        assert_eq!(WIRE.decode_cobs(&mut damaged.clone()[..frame.len() - 1]).ok(), theirs);
        assert_eq!(decode::framed(WIRE, Framing::Cobs).decode_from_bytes(&damaged).ok(), theirs);
    }
    let error = WIRE.decode_cobs::<u8>(&mut hex("020700 020800")).unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::TrailingBytes, 3));
}

/// A run that is cut, a frame that is too long, a body that is no text, stray zeros, and a good one.
const NOISY: &str = "0201 0561 00  060461626364 00  0301ff 00  0000  04026f6b 00";

#[test]
fn reading_goes_on_after_a_bad_frame() {
    use ErrorKind::{Damaged, InvalidUtf8, MaxBytes};

    let expected =
        [Err((Damaged, 2)), Err((MaxBytes, 0)), Err((InvalidUtf8, 1)), Ok("ok".to_owned())];
    let brief = |text: codec::Result<String>| text.map_err(|error| (error.kind(), error.offset()));
    let (stream, codec) = (hex(NOISY), WIRE.max_bytes(4));
    for size in 1..=stream.len() {
        let (mut texts, mut frames) =
            (decode::framed(codec, Framing::Cobs), CobsAccumulator::<4>::new());
        let (mut tokio, mut source) = (FrameCodec::new(codec, Framing::Cobs), BytesMut::new());
        let mut seen = [const { Vec::new() }; 3];
        for piece in stream.chunks(size) {
            let (mut first, mut second) = (piece, piece);
            while let Some(text) = texts.feed(&mut first, false).transpose() {
                assert!(texts.is_idle());
                seen[0].push(brief(text));
            }
            while let Some(body) = frames.feed(&mut second).transpose() {
                seen[1].push(brief(body.and_then(|body| codec.decode(body))));
            }
            source.extend_from_slice(piece);
            while let Some(text) =
                tokio_util::codec::Decoder::decode(&mut tokio, &mut source).unwrap()
            {
                seen[2].push(brief(text));
            }
        }
        assert_eq!(seen, [&expected; 3].map(|all| all.to_vec()), "in pieces of {size}");
    }
}

#[test]
fn a_frame_without_an_end_takes_no_more_than_the_limit() {
    let (mut frames, noise) = (decode::frames(Framing::Cobs, 1000), vec![0xff; 1 << 20]);
    let (item, usage) = measure(|| frames.feed(&mut &noise[..], false));
    assert!(item == Ok(None) && usage.peak <= 2000, "{usage:?}");
    assert_eq!(frames.feed(&mut &[][..], true).unwrap_err().kind(), ErrorKind::UnexpectedEnd);
    assert_eq!(frames.decode_from_bytes(&[2, 7, 0]), Ok(vec![7]));
}

macro_rules! algorithms {
    ($($name:ident $width:ident $algorithm:ident),*) => {$(
        struct $name;

        impl $name {
            const CRC: &'static crc::Crc<$width> = &crc::Crc::<$width>::new(&crc::$algorithm);
        }

        impl Crc for $name {
            type Value = $width;

            fn of(bytes: &[u8]) -> $width {
                Self::CRC.checksum(bytes)
            }
        }
    )*};
}
algorithms!(Smbus u8 CRC_8_SMBUS, Modbus u16 CRC_16_MODBUS, Iscsi u32 CRC_32_ISCSI, Xz u64 CRC_64_XZ, Darc u128 CRC_82_DARC);

#[test]
fn crcs_of_every_width_are_postcards() {
    fn check<C: Crc>(value: &(u32, String), theirs: postcard::Result<Vec<u8>>) {
        assert_bytes::<Postcard, _>(&WithCrc::<_, C>::new(value.clone()), &theirs.unwrap());
    }

    let value = &(300, String::from("hello"));
    check::<Smbus>(value, crc_flavour::to_allocvec_u8(value, Smbus::CRC.digest()));
    check::<Modbus>(value, crc_flavour::to_allocvec_u16(value, Modbus::CRC.digest()));
    check::<Iscsi>(value, crc_flavour::to_allocvec_u32(value, Iscsi::CRC.digest()));
    check::<Xz>(value, crc_flavour::to_allocvec_u64(value, Xz::CRC.digest()));
    check::<Darc>(value, crc_flavour::to_allocvec_u128(value, Darc::CRC.digest()));
}

#[test]
fn a_crc_inside_a_frame_is_postcards_too() {
    let flavour = CrcModifier::new(Cobs::try_new(AllocVec::new()).unwrap(), Iscsi::CRC.digest());
    let theirs = postcard::serialize_with_flavor(&(0u8, "hi"), flavour).unwrap();

    let (value, mut buffer) = (WithCrc::<_, Iscsi>::new((0u8, "hi")), [0; max_cobs_len(8)]);
    let ((), usage) = measure(|| {
        assert_eq!(WIRE.encode_cobs(&value, &mut buffer), Ok(buffer.len()));
        assert_eq!(buffer[..], theirs);
        assert_eq!(WIRE.decode_cobs(&mut buffer), Ok(value));
    });
    assert_eq!(usage.allocations, 0);
}

#[test]
fn a_wrong_crc_is_an_error_with_its_place_by_every_way_in() {
    #[derive(Encode, Decode, Debug, PartialEq)]
    #[codec(extensible)]
    struct Node(u8, Vec<WithCrc<Node, Modbus>>);

    let node = Node(1, vec![WithCrc::new(Node(2, vec![WithCrc::new(Node(3, vec![]))]))]);
    let mut bytes = WIRE.encode(&node).unwrap();
    let read = |bytes: &[u8]| {
        let (front, back) = bytes.split_at(5);
        [
            WIRE.decode::<Node>(bytes),
            WIRE.decode_from_reader(bytes),
            WIRE.decode_from_buf_read(BufReader::with_capacity(4, bytes)),
            WIRE.decode_from_buf(&mut front.chain(back)),
        ]
    };
    assert!(read(&bytes).iter().all(|found| found.as_ref() == Ok(&node)));
    bytes[7] ^= 1;
    for found in read(&bytes) {
        let error = found.unwrap_err();
        assert_eq!(error.to_string(), "Node.1[0].1[0] at byte 9: the CRC does not match");
        assert_eq!(error.kind(), ErrorKind::Damaged);
    }
}

#[test]
fn a_crc_is_padded_like_bytes() {
    assert_bytes::<Xdr, _>(&WithCrc::<_, Smbus>::new(1u8), &hex("00000001 07000000"));
    assert_eq!(<WithCrc<u8, Smbus> as MaxSize<Xdr>>::MAX_SIZE, 8);
}
