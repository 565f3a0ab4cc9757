//! One small value at a time. Each entry point has a path of its own for that.

use std::io::{BufReader, Read};

use codec::adapter::Delimited;
use codec::format::{BincodeLegacy, Compact, Xdr};
use codec::{Codec, Decode, Encode, ErrorKind, Reader, Size};
use test_support::{hex, measure};

const BINCODE: Codec<BincodeLegacy> = Codec::new();

#[derive(Encode, Decode, serde::Serialize, Clone, Copy, Debug, PartialEq)]
enum Side {
    Bid,
    Ask,
}

#[derive(Encode, Decode, serde::Serialize, Clone, Copy, Debug, PartialEq)]
struct Quote {
    symbol: [u8; 3],
    side: Side,
    price: Point,
    is_firm: bool,
}

#[derive(Encode, Decode, serde::Serialize, Clone, Copy, Debug, PartialEq)]
struct Point(f32, u32);

const QUOTE: Quote =
    Quote { symbol: *b"TEA", side: Side::Ask, price: Point(1.5, 2), is_firm: true };

#[test]
fn a_small_encoding_is_allocated_once_and_has_no_room_to_spare() {
    let bytes = BINCODE.encode(&QUOTE).unwrap();
    assert_eq!((bytes.capacity(), &bytes), (16, &bincode1::serialize(&QUOTE).unwrap()));
    assert_eq!(Codec::<Xdr>::new().encode(&QUOTE).unwrap().capacity(), 20);
    assert_eq!(BINCODE.encode(&()).unwrap().capacity(), 0);
    for len in [0, 5, 100, 1000] {
        let text = "x".repeat(len);
        let (bytes, usage) = measure(|| BINCODE.encode(&(&text, QUOTE)).unwrap());
        assert_eq!(bytes, bincode1::serialize(&(&text, QUOTE)).unwrap());
        assert_eq!((bytes.capacity(), usage.allocations), (len + 24, 1));
    }
}

#[test]
fn a_value_may_outgrow_the_stack_at_any_byte() {
    #[derive(Encode)]
    struct Parts<'a>(&'a [u8], #[codec(with = Delimited, checksum)] (&'a str, u64), u8);

    let bytes: Vec<u8> = (0..1100u32).map(|index| (index % 251) as u8).collect();
    let (codec, text) = (Codec::<Compact>::new(), "x".repeat(130));
    for len in 850..1100 {
        let (parts, mut expected) = (Parts(&bytes[..len], (&text, 9), 7), [0; 2000]);
        let len = codec.encode_to_slice(&parts, &mut expected).unwrap();
        assert_eq!(codec.max_bytes(len).encode(&parts).unwrap(), expected[..len]);
        assert_eq!(
            codec.max_bytes(len - 1).encode(&parts).unwrap_err().kind(),
            ErrorKind::MaxBytes
        );
    }
}

#[test]
fn a_fixed_value_keeps_to_max_bytes() {
    let (codec, bytes) = (BINCODE.max_bytes(15), BINCODE.encode(&QUOTE).unwrap());
    let expected =
        "Quote.is_firm at byte 15: the value needs at least 16 bytes, which is over max_bytes = 15";
    assert_eq!(codec.encode(&QUOTE).unwrap_err().to_string(), expected);
    assert_eq!(codec.decode::<Quote>(&bytes).unwrap_err().to_string(), expected);
    assert_eq!(codec.decode_from_buf_read::<Quote>(&bytes[..]).unwrap_err().to_string(), expected);
    assert_eq!(
        codec.records::<Quote>(&bytes[..]).next().unwrap().unwrap_err().to_string(),
        expected
    );
    let error = BINCODE.max_bytes(7).decode::<Point>(&[0; 8]).unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::MaxBytes, 4));
}

#[test]
fn a_fixed_value_has_one_error_however_it_is_read() {
    /// Hides how many bytes it has.
    struct Opaque<'a>(&'a [u8]);

    impl Read for Opaque<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            self.0.read(buffer)
        }
    }

    for (bytes, expected) in [
        ("544541 02000000 0000c03f 02000000 01", "Quote.side at byte 3: no variant has the tag 2"),
        (
            "544541 01000000 0000c03f 02000000 05",
            "Quote.is_firm at byte 15: a bool is 5, not 0 or 1",
        ),
        (
            "544541 01000000 0000c03f 0200",
            "Quote.price.1 at byte 11: the value needs at least 15 bytes, but the input ends after 13",
        ),
    ] {
        let bytes = &hex(bytes)[..];
        assert_eq!(BINCODE.decode::<Quote>(bytes).unwrap_err().to_string(), expected);
        for capacity in 1..20 {
            let reader = || BufReader::with_capacity(capacity, Opaque(bytes));
            let mut records: Vec<_> = BINCODE.records::<Quote>(reader()).collect();
            assert_eq!(records.len(), 1);
            let others =
                [BINCODE.decode_from_reader(reader()), BINCODE.decode_from_buf_read(reader())];
            records.extend(others);
            records
                .into_iter()
                .for_each(|result| assert_eq!(result.unwrap_err().to_string(), expected));
        }
    }
    let error = BINCODE.decode::<Point>(&[0; 9]).unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::TrailingBytes, 8));
}

#[test]
fn fixed_values_may_lie_across_a_readers_buffers() {
    let bytes = bincode1::serialize(&([QUOTE; 5], [QUOTE.price; 5], 7u8)).unwrap();
    for capacity in 1..40 {
        let mut reader = BufReader::with_capacity(capacity, &bytes[..]);
        assert_eq!(BINCODE.decode_from_reader(&mut reader), Ok(QUOTE));
        assert_eq!(BINCODE.decode_from_buf_read(&mut reader), Ok(QUOTE));
        let quotes: Vec<_> =
            BINCODE.records(&mut reader).take(3).map(Result::unwrap).collect::<Vec<Quote>>();
        assert_eq!(quotes, [QUOTE; 3]);
        let mut points = BINCODE.records::<Point>(&mut reader);
        assert!(points.by_ref().take(5).all(|point| point == Ok(QUOTE.price)));
        assert_eq!(points.position(), 40);
        assert_eq!(points.next().unwrap().unwrap_err().offset(), 40);
        assert!(points.next().is_none());
    }
}

#[test]
fn a_wrong_size_does_not_stop_a_value_that_stands_alone() {
    #[derive(Debug, PartialEq)]
    struct Short(u16);

    impl<'de> Decode<'de> for Short {
        const SIZE: Size = Size::exactly(4);

        fn decode<R: Reader<'de>>(reader: &mut R) -> codec::Result<Self> {
            reader.read_array().map(u16::from_le_bytes).map(Self)
        }
    }

    assert_eq!(codec::decode(&[1, 0]), Ok(Short(1)));
    let mut rest = &[1, 0, 2, 0][..];
    assert_eq!(<Codec>::new().decode_from_reader(&mut rest), Ok(Short(1)));
    assert_eq!(rest, [2, 0]);
}

#[test]
fn a_byte_that_is_not_text_is_found_wherever_it_lies() {
    for len in (1..70).chain([127, 128, 129, 191, 255, 256, 257]) {
        for place in 0..len {
            let mut bytes = BINCODE.encode(&"x".repeat(len)).unwrap();
            bytes[8 + place] = 0x80;
            let error = BINCODE.decode::<String>(&bytes).unwrap_err();
            assert_eq!((error.kind(), error.offset()), (ErrorKind::InvalidUtf8, 8 + place));
        }
    }
}
