//! However the input is split, the items and the kind of the first error are the same.

use std::collections::BTreeMap;
use std::fmt::Debug;

use codec::ecc::ReedSolomon;
use codec::format::{Format, Postcard, Xdr};
use codec::stream::{Decoder, Encoder, Framing, decode, encode};
use codec::xdr::ByteString;
use codec::{Codec, Decode, DecodeOwned, Encode, Error, ErrorKind};
use fastrand::Rng;

use crate::{COMPACT, FRAMINGS, Guarded, Message, list, mutate};

/// What came out, printed, with how much input had been used by then.
type Outcome = (Vec<(String, usize)>, Option<ErrorKind>);

type Printer<'a> = &'a mut dyn Decoder<Item = String>;

/// Feeds `bytes` in pieces of the sizes that `size` gives, and checks each promise of `needed`.
fn run(
    decoder: Printer,
    bytes: &[u8],
    ends_apart: bool,
    mut size: impl FnMut() -> usize,
) -> Outcome {
    decoder.reset();
    let (mut items, mut start, mut promises) = (Vec::new(), 0, Vec::new());
    loop {
        let end = bytes.len().min(start + size());
        let eos = if ends_apart { start } else { end } == bytes.len();
        let mut piece = &bytes[start..end];
        while !(piece.is_empty() && decoder.is_idle()) {
            promises.push((end - piece.len(), decoder.needed()));
            match decoder.feed(&mut piece, eos) {
                Err(error) => return (items, Some(error.kind())),
                Ok(None) => {
                    assert!(piece.is_empty() && !eos);
                    break;
                }
                Ok(Some(item)) => {
                    let used = end - piece.len();
                    for (at, needed) in promises.drain(..) {
                        assert!(used - at >= needed.min());
                        assert!(needed.fixed().is_none_or(|size| used - at == size));
                    }
                    assert!(decoder.is_idle());
                    items.push((item, used));
                }
            }
        }
        if eos {
            return (items, None);
        }
        start = end;
    }
}

#[track_caller]
fn check<D: Decoder<Item: Debug>>(decoder: D, mut input: impl FnMut(&mut Rng) -> Vec<u8>) {
    check_printed(&mut decoder.map(|item| format!("{item:?}")), &mut input);
}

#[track_caller]
fn check_printed(decoder: Printer, input: &mut dyn FnMut(&mut Rng) -> Vec<u8>) {
    let (mut rng, mut items, mut errors) = (Rng::with_seed(6), 0, 0);
    for _ in 0..300 {
        let mut bytes = input(&mut rng);
        mutate(&mut rng, &mut bytes);
        let whole = run(decoder, &bytes, false, || bytes.len());
        for ends_apart in [false, true] {
            assert_eq!(run(decoder, &bytes, ends_apart, || 1), whole, "{bytes:02x?}");
            assert_eq!(run(decoder, &bytes, ends_apart, || rng.usize(..12)), whole, "{bytes:02x?}");
        }
        items += whole.0.len();
        errors += usize::from(whole.1.is_some());
    }
    assert!(items > 20 && errors > 5, "{items} items and {errors} errors prove too little");
}

/// Mostly small numbers, which make plausible lengths, tags and text.
fn noise(rng: &mut Rng) -> Vec<u8> {
    (0..rng.usize(..24)).map(|_| if rng.u8(..16) == 0 { rng.u8(..) } else { rng.u8(..5) }).collect()
}

fn text() -> impl Decoder<Item = String> {
    decode::u8().and_then(|len| decode::utf8().length(len.into()))
}

#[test]
fn of_combinators() {
    let small = |n: u8| if n < 4 { Ok(n) } else { Err(Error::custom("too large")) };

    check(decode::tuple((decode::be::<u16>(), decode::le::<f32>(), decode::array::<3>())), noise);
    check(text(), noise);
    check(text().max_bytes(4), noise);
    check(text().peekable().maybe_eos(), noise);
    check(text().collect::<Vec<_>>(), noise);
    check(text().collect::<Vec<_>>().max_bytes(9), noise);
    check(decode::u8().try_map(small).chain(text()).chain(decode::be::<u16>()).max_bytes(7), noise);
    check(decode::u8().and_then(|n| text().collectn::<Vec<_>>(n.into())).max_bytes(12), noise);
    check(decode::u8().and_then(|n| text().collect::<Vec<_>>().length(n.into())), noise);
    check(decode::u8().and_then(|n| decode::be::<u16>().omit(n == 0).length(n.into())), noise);
    check(decode::u8().and_then(|n| decode::bytes().max_bytes(3).length(n.into())), noise);
    check(decode::u8().chain(decode::utf8().max_bytes(10)), noise);
    check(decode::value::<Vec<String>, _, _>(COMPACT).max_bytes(8), noise);
    check(decode::frames(FRAMINGS[0], 3).collect::<Vec<_>>().max_bytes(10), noise);
}

fn messages(mut encoder: impl Encoder<Item = Message>) -> impl FnMut(&mut Rng) -> Vec<u8> {
    move |rng| {
        let each = |rng: &mut Rng| encoder.encode_into_bytes(Message::random(rng));
        list::<_, Vec<_>>(rng, each).into_iter().flatten().flatten().collect()
    }
}

#[test]
fn of_bare_values() {
    fn in_format<F: Format>(codec: Codec<F>) {
        check(decode::value::<Message, _, _>(codec), messages(encode::value(Codec::<F>::new())));
    }
    in_format(COMPACT);
    in_format(COMPACT.max_bytes(50));
    in_format(COMPACT.max_alloc(600));
    in_format(Codec::<Xdr>::new());
    in_format(Codec::<Postcard>::new());
}

/// What a value costs differs between platforms, so every budget is tried.
#[test]
fn under_every_budget() {
    fn sweep<T: DecodeOwned + Debug>(value: &[u8]) {
        // Fast paths run only when more input follows.
        let bytes = [value, &[0xff; 80]].concat();
        for budget in 0..400 {
            let codec = COMPACT.max_alloc(budget);
            let brief =
                |found: codec::Result<T>| format!("{:?}", found.map_err(|error| error.kind()));
            let whole = brief(codec.decode_prefix(&bytes).map(|(value, _)| value));
            for size in 1..=value.len() {
                let found = crate::in_pieces(&mut decode::value(codec), &bytes, size);
                assert_eq!(brief(found.map(Option::unwrap)), whole, "{budget} in pieces of {size}");
                let (front, back) = bytes.split_at(size);
                assert_eq!(
                    brief(codec.decode_from_buf(&mut bytes::Buf::chain(front, back))),
                    whole
                );
            }
            assert_eq!(brief(codec.decode_from_reader(&bytes[..])), whole, "{budget}");
        }
    }

    sweep::<BTreeMap<u8, u8>>(&[3, 2, 0, 1, 0, 3, 0]);
    sweep::<BTreeMap<u8, [bool; 2]>>(&[3, 1, 0, 0, 2, 0, 7, 3, 0, 0]);
    sweep::<(ByteString, Vec<bool>)>(b"\x03abc\x02\x01\x07");
    sweep::<Vec<(String, Vec<u16>)>>(b"\x02\x01a\x01\0\0\x01\xff\0");
}

#[test]
fn of_a_record_whose_first_blocks_are_lost() {
    #[derive(Encode, Decode, Debug, PartialEq)]
    struct Sector(#[codec(ecc = ReedSolomon<100>)] Vec<u8>);

    let sector = Sector(vec![7; 2000]);
    let mut bytes = codec::encode(&sector).unwrap();
    bytes[..3 * 512].fill(0);
    let mut sectors = decode::value::<Sector, _, _>(COMPACT);
    for size in [100, 512, 1024, bytes.len()] {
        assert_eq!(crate::in_pieces(&mut sectors, &bytes, size).unwrap().as_ref(), Some(&sector));
    }
    bytes.fill(0);
    assert_eq!(sectors.decode_from_bytes(&bytes).unwrap_err().kind(), ErrorKind::Damaged);
}

#[test]
fn of_values_that_are_repaired() {
    let input = |rng: &mut Rng| codec::encode(&Guarded::random(rng)).unwrap();
    check(decode::value::<Guarded, _, _>(COMPACT), input);
}

#[test]
fn of_frames() {
    for framing in FRAMINGS.into_iter().chain([Framing::Cobs]) {
        for codec in [COMPACT.max_bytes(70), COMPACT.max_alloc(600)] {
            let input = messages(encode::framed(COMPACT, framing));
            check(decode::framed::<Message, _, _>(codec, framing), input);
        }
    }
}

#[test]
fn of_records_in_many_fragments() {
    check(decode::frames(Framing::XdrRecord, 16), |rng| {
        let (writer, mut bytes) = (codec::xdr::RecordWriter::new(), Vec::new());
        for _ in 0..3 {
            writer.max_fragment(rng.usize(1..9)).append(&noise(rng), &mut bytes).unwrap();
        }
        bytes
    });
}
