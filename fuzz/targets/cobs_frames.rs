#![no_main]

use codec::frame::CobsAccumulator;
use codec::stream::{Decoder, Encoder, Framing, decode, encode};
use codec::{Codec, Decode, ErrorKind, Reader, Result};

const LIMIT: usize = 600;

/// All the bytes of a body.
struct Body(Vec<u8>);

impl<'de> Decode<'de> for Body {
    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<Self> {
        Ok(Self(std::iter::from_fn(|| reader.read_array().ok().map(|[byte]| byte)).collect()))
    }
}

/// What `feed` makes of each frame when `bytes` arrive `size` at a time.
fn frames(
    bytes: &[u8],
    size: usize,
    mut feed: impl FnMut(&mut &[u8]) -> Result<Option<Vec<u8>>>,
) -> Vec<Result<Vec<u8>>> {
    let mut frames = Vec::new();
    for mut piece in bytes.chunks(size) {
        frames.extend(std::iter::from_fn(|| feed(&mut piece).transpose()));
        assert!(piece.is_empty());
    }
    frames
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&size, bytes)) = input.split_first() else {
        return;
    };
    let (mut decoder, mut accumulator) =
        (decode::frames(Framing::Cobs, LIMIT), CobsAccumulator::<LIMIT>::new());
    let whole = frames(bytes, usize::MAX, |piece| decoder.feed(piece, false));
    let in_pieces = frames(bytes, usize::from(size) + 1, |piece| {
        Ok(accumulator.feed(piece)?.map(<[u8]>::to_vec))
    });
    assert_eq!(whole, in_pieces);

    let ended =
        bytes.split_inclusive(|&byte| byte == 0).filter(|frame| matches!(frame, [_, .., 0]));
    assert_eq!(ended.clone().count(), whole.len());
    for (frame, found) in ended.zip(whole) {
        let in_place = <Codec>::new().decode_cobs(&mut frame.to_vec()).map(|Body(body)| body);
        assert_eq!(in_place.as_ref().ok(), cobs::decode_vec(frame).ok().as_ref());
        match in_place {
            Ok(body) if body.len() > LIMIT => {
                assert!(found.is_err_and(|error| error.kind() == ErrorKind::MaxBytes))
            }
            _ => assert_eq!(in_place, found),
        }
    }

    let frame = encode::frames(Framing::Cobs, usize::MAX).encode_into_bytes(bytes).unwrap();
    assert_eq!(frame.iter().position(|&byte| byte == 0), Some(frame.len() - 1));
    assert!(frame.len() <= codec::frame::max_cobs_len(bytes.len()));
    assert_eq!(cobs::decode_vec(&frame).unwrap(), bytes);
});
