//! Length prefixes and record marks.

use codec::stream::{Decoder, Encoder, Framing, decode, encode};
use codec::{ErrorKind, Size};
use test_support::{hex, measure};

use crate::{COMPACT, FRAMINGS, in_pieces};

fn frame(framing: Framing, body: &[u8]) -> Vec<u8> {
    encode::frames(framing, usize::MAX).encode_into_bytes(body).unwrap()
}

#[test]
fn the_next_frame_is_readable_after_a_bad_body() {
    use ErrorKind::{InvalidLength, InvalidUtf8, TrailingBytes};

    let bodies: [&[u8]; 5] = [b"\x01\xff", b"\x05ab", b"", b"\x01ab", b"\x02ok"];
    let expected = [
        Err(InvalidUtf8),
        Err(InvalidLength),
        Err(InvalidLength),
        Err(TrailingBytes),
        Ok("ok".into()),
    ];
    for framing in FRAMINGS {
        let stream = bodies.map(|body| frame(framing, body)).concat();
        for size in [1, 3, stream.len()] {
            let (mut texts, mut seen) =
                (decode::framed::<String, _, _>(COMPACT, framing), Vec::new());
            for mut piece in stream.chunks(size) {
                while let Some(text) = texts.feed(&mut piece, false).transpose() {
                    assert!(texts.is_idle());
                    seen.push(text.map_err(|error| error.kind()));
                }
            }
            assert_eq!(seen, expected, "{framing:?} in pieces of {size}");
        }
    }
}

#[test]
fn a_frame_over_the_limit_is_refused_by_its_length_alone() {
    for framing in FRAMINGS {
        let (bytes, mut frames) = (frame(framing, &[0; 101]), decode::frames(framing, 100));
        let error = in_pieces(&mut frames, &bytes[..bytes.len() - 101], 1).unwrap_err();
        assert!(error.to_string().ends_with("101 bytes is over max_bytes = 100"), "{error}");

        // Its body must not be mistaken for frames.
        let good = frame(framing, &[0; 100]);
        assert_eq!((frames.feed(&mut &good[..], false), frames.is_idle()), (Err(error), false));
        frames.reset();
        assert_eq!(frames.decode_from_bytes(&good), Ok(vec![0; 100]));
    }
}

#[test]
fn fragments_count_together_against_the_limit() {
    let mut records = decode::frames(Framing::XdrRecord, 3);
    assert_eq!(
        records.decode_from_bytes(&hex("00000002 0102 00000000 80000001 03")),
        Ok(vec![1, 2, 3])
    );
    let error = records.feed(&mut &hex("00000002 0102 80000002")[..], false).unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::MaxBytes, 6));
}

#[test]
fn a_stream_that_ends_inside_a_frame_is_an_error() {
    for framing in FRAMINGS {
        let (bytes, mut frames) =
            (frame(framing, &[7; 200]), decode::frames(framing, 200).maybe_eos());
        for len in 1..bytes.len() {
            let error = frames.decode_from_bytes(&bytes[..len]).unwrap_err();
            assert!((len + 1..=bytes.len()).contains(&error.needed().unwrap()), "{error}");
        }
        assert_eq!(frames.decode_from_bytes(&[]), Ok(None));
    }
}

#[test]
fn memory_follows_the_bytes_and_is_given_back() {
    for framing in [Framing::U32Be, Framing::XdrRecord] {
        let (bytes, mut frames) =
            (frame(framing, &vec![0; 1 << 20]), decode::frames(framing, 1 << 20));
        let (_, usage) = measure(|| in_pieces(&mut frames, &bytes[..104], 10).unwrap());
        assert!(usage.peak <= 1600, "{usage:?}");
        assert_eq!(frames.needed().min(), (1 << 20) - 100);

        let (len, usage) =
            measure(|| in_pieces(&mut frames, &bytes[104..], 1024).unwrap().unwrap().len());
        assert!(len == 1 << 20 && usage.live <= 0 && usage.allocations < 16, "{usage:?}");
    }
}

#[test]
fn a_varint_length_is_shortest_and_fits_64_bits() {
    let refusal = |bytes| {
        in_pieces(&mut decode::frames(Framing::Varint, 9), &hex(bytes), 1).unwrap_err().kind()
    };
    assert_eq!(refusal("8100"), ErrorKind::NonCanonical);
    assert_eq!(refusal("ffffffffffffffffff01"), ErrorKind::MaxBytes);
    assert_eq!(refusal("ffffffffffffffffff02"), ErrorKind::InvalidValue);
    assert_eq!(refusal("80808080808080808080"), ErrorKind::InvalidValue);
}

#[test]
fn a_body_that_does_not_fit_writes_nothing() {
    let mut frames = encode::frames(Framing::U8, 300);
    let message = "at byte 0: a frame of 256 bytes is over its length prefix's maximum of 255";
    assert_eq!(frames.start(vec![0; 256]).unwrap_err().to_string(), message);
    assert_eq!(frames.start(vec![0; 301]).unwrap_err().kind(), ErrorKind::MaxBytes);
    assert_eq!(frames.remaining(), Size::exactly(0));

    let mut texts = encode::framed(COMPACT.max_bytes(3), Framing::XdrRecord);
    assert_eq!(texts.start("abc").unwrap_err().kind(), ErrorKind::MaxBytes);
    assert_eq!(texts.encode_into_bytes("ab"), Ok(hex("80000003 026162")));
}
