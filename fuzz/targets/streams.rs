#![no_main]

use std::collections::BTreeMap;
use std::io::BufReader;

use codec::stream::{Decoder, Encoder, Framing, decode, encode};
use codec::xdr::ByteString;
use codec::{Codec, ErrorKind};

const COMPACT: Codec = Codec::new().max_bytes(300);
const FRAMINGS: [Framing; 6] = [
    Framing::XdrRecord,
    Framing::U8,
    Framing::U16Le,
    Framing::U64Be,
    Framing::Varint,
    Framing::Cobs,
];

type Message = (Vec<String>, Option<u16>, BTreeMap<u8, ByteString>);

/// The items, and the kind of the first error, when `bytes` arrive `size` at a time.
fn run<D: Decoder>(
    decoder: &mut D,
    bytes: &[u8],
    size: usize,
) -> (Vec<D::Item>, Option<ErrorKind>) {
    decoder.reset();
    let mut items = Vec::new();
    for (mut piece, eos) in bytes.chunks(size).map(|piece| (piece, false)).chain([(&[][..], true)])
    {
        while !piece.is_empty() || eos && !decoder.is_idle() {
            match decoder.feed(&mut piece, eos) {
                Ok(item) => items.extend(item),
                Err(error) => return (items, Some(error.kind())),
            }
        }
    }
    (items, None)
}

/// Any split must give the same. Returns the items if they are all of the input.
fn check<D: Decoder<Item: PartialEq>>(
    mut decoder: D,
    bytes: &[u8],
    size: usize,
) -> Option<Vec<D::Item>> {
    let whole = run(&mut decoder, bytes, usize::MAX);
    assert!(run(&mut decoder, bytes, size) == whole);
    whole.1.is_none().then_some(whole.0)
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [choice, size, bytes @ ..] = input else {
        return;
    };
    let (framing, size) =
        (FRAMINGS[usize::from(choice / 4) % FRAMINGS.len()], usize::from(size % 16) + 1);
    match choice % 4 {
        0 => {
            // A record may come in any fragments, and a COBS frame after any zeros.
            if let Some(frames) = check(decode::frames(framing, 300), bytes, size)
                .filter(|_| !matches!(framing, Framing::XdrRecord | Framing::Cobs))
            {
                assert_eq!(
                    encode::frames(framing, 300).repeat().encode_into_bytes(frames).unwrap(),
                    bytes
                );
            }
        }
        1 => drop(check(decode::framed::<Message, _, _>(COMPACT, framing), bytes, size)),
        2 => {
            let codec = COMPACT.max_alloc(usize::from(*choice) * 8);
            let records = codec.records::<Message>(BufReader::with_capacity(size, bytes));
            let messages = check(decode::value::<Message, _, _>(codec), bytes, size);
            assert_eq!(records.collect::<Result<Vec<_>, _>>().ok(), messages);
            if let Some(messages) = messages {
                assert_eq!(
                    messages
                        .iter()
                        .flat_map(|message| COMPACT.encode(message).unwrap())
                        .collect::<Vec<_>>(),
                    bytes
                );
            }
        }
        _ => {
            let text = decode::u8().and_then(|len| decode::utf8().length(len.into()));
            let list =
                decode::u8().and_then(|count| decode::be::<u16>().collectn::<Vec<_>>(count.into()));
            check(text.chain(list).max_bytes(100), bytes, size);
        }
    }
});
