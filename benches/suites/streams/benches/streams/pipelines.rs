//! The same pipelines of combinators, here and in bytecodec.

use std::hint::black_box;

use bytecodec::bytes::{BytesDecoder, Utf8Decoder, Utf8Encoder};
use bytecodec::fixnum::{
    U8Decoder, U8Encoder, U16beDecoder, U16beEncoder, U32beDecoder, U32beEncoder, U64leDecoder,
    U64leEncoder,
};
use bytecodec::tuple::{TupleDecoder, TupleEncoder};
use bytecodec::{DecodeExt, EncodeExt, Eos};
use codec::stream::{Decoder, Encoder, decode, encode};
use harness::{Race, at_least, targets};

use crate::{PIECE, word};

const COUNT: usize = 20_000;

/// Feeds all of `bytes`, and hands each item to `take`.
fn our_items<D: Decoder>(decoder: &mut D, bytes: &[u8], mut take: impl FnMut(D::Item)) {
    for mut piece in black_box(bytes).chunks(PIECE) {
        while let Some(item) = decoder.feed(&mut piece, false).unwrap() {
            take(item);
        }
    }
}

fn their_items<D: bytecodec::Decode>(decoder: &mut D, bytes: &[u8], mut take: impl FnMut(D::Item)) {
    for mut piece in black_box(bytes).chunks(PIECE) {
        while !piece.is_empty() {
            piece = &piece[decoder.decode(piece, Eos::new(false)).unwrap()..];
            if decoder.is_idle() {
                take(decoder.finish_decoding().unwrap());
            }
        }
    }
}

fn decoding<T: PartialEq>(
    name: &str,
    bytes: &[u8],
    mut ours: impl Decoder<Item = T>,
    mut theirs: impl bytecodec::Decode<Item = T>,
) {
    let (mut our_list, mut their_list) = (Vec::new(), Vec::new());
    our_items(&mut ours, bytes, |item| our_list.push(item));
    their_items(&mut theirs, bytes, |item| their_list.push(item));
    assert!(!our_list.is_empty() && our_list == their_list);

    let times = Race::new()
        .add("ours", || our_items(&mut ours, bytes, |item| drop(black_box(item))))
        .add("theirs", || their_items(&mut theirs, bytes, |item| drop(black_box(item))))
        .run();
    at_least(&format!("decode {name}"), times.ratio("theirs", "ours"), 1.0);
}

/// Races the encoders on `item`, and returns its bytes.
fn encoding<T: Clone>(
    name: &str,
    item: T,
    mut ours: impl Encoder<Item = T>,
    mut theirs: impl bytecodec::Encode<Item = T>,
) -> Vec<u8> {
    let bytes = ours.encode_into_bytes(item.clone()).unwrap();
    assert!(theirs.encode_into_bytes(item.clone()).unwrap() == bytes);

    let (mut our_buffer, mut their_buffer) = ([0; PIECE], [0; PIECE]);
    let times = Race::new()
        .add("ours", || {
            ours.start(item.clone()).unwrap();
            while !ours.is_idle() {
                ours.fill(black_box(&mut our_buffer[..])).unwrap();
            }
        })
        .add("theirs", || {
            theirs.start_encoding(item.clone()).unwrap();
            while !theirs.is_idle() {
                theirs.encode(black_box(&mut their_buffer[..]), Eos::new(false)).unwrap();
            }
        })
        .run();
    at_least(&format!("encode {name}"), times.ratio("theirs", "ours"), 1.0);
    bytes
}

pub fn run() {
    targets("Combinators in 1 KiB pieces: bytecodec's time / ours");
    headers();
    texts();
    lists();
}

fn headers() {
    let (name, mut rng) = ("a tuple of three numbers", harness::rng());
    let headers = Vec::from_iter((0..COUNT).map(|_| (rng.u8(..), rng.u16(..), rng.u64(..))));
    let bytes = encoding(
        name,
        headers.iter().copied(),
        encode::tuple((encode::u8(), encode::be(), encode::le())).repeat(),
        TupleEncoder::<(U8Encoder, U16beEncoder, U64leEncoder)>::default().repeat(),
    );
    decoding(
        name,
        &bytes,
        decode::tuple((decode::u8(), decode::be(), decode::le())),
        TupleDecoder::<(U8Decoder, U16beDecoder, U64leDecoder)>::default(),
    );
}

fn texts() {
    let (name, mut rng) = ("a length, then text", harness::rng());
    let texts = Vec::from_iter((0..COUNT).map(|_| word(&mut rng, 1..60)));
    fn with_len(text: &String) -> (u8, &String) {
        (text.len() as u8, text)
    }
    let bytes = encoding(
        name,
        texts.iter(),
        encode::u8().chain(encode::utf8()).map_from(with_len).repeat(),
        U8Encoder::new().chain(Utf8Encoder::new()).map_from(with_len).repeat(),
    );
    let ours = || decode::u8().and_then(|len| decode::utf8().length(len.into()));
    let theirs = U8Decoder::new().and_then(|len| Utf8Decoder::new().length(len.into()));
    decoding(name, &bytes, ours(), theirs);

    let presized = U8Decoder::new()
        .and_then(|len| Utf8Decoder::with_bytes_decoder(BytesDecoder::new(vec![0; len.into()])));
    decoding("the same, bytecodec allocating by the length", &bytes, ours(), presized);
}

fn lists() {
    let (name, mut rng) = ("a count, then numbers", harness::rng());
    let lists = Vec::from_iter(
        (0..COUNT / 10).map(|_| Vec::from_iter((0..rng.u8(1..60)).map(|_| rng.u32(..)))),
    );
    let counted = lists.iter().map(|list| (list.len() as u8, list.iter().copied()));
    let bytes = encoding(
        name,
        counted,
        encode::u8().chain(encode::be().repeat()).repeat(),
        U8Encoder::new().chain(U32beEncoder::new().repeat()).repeat(),
    );
    decoding(
        name,
        &bytes,
        decode::u8().and_then(|count| decode::be::<u32>().collectn::<Vec<_>>(count.into())),
        U8Decoder::new().and_then(|count| U32beDecoder::new().collectn(count.into())),
    );
}
