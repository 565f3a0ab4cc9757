//! What the encoders and their combinators write, in buffers of every size.

use codec::stream::{Encoder, Framing, encode};
use codec::{Error, ErrorKind, Size};
use test_support::hex;

use crate::COMPACT;

/// Asserts that `item` is `bytes` in buffers of every size, and that `remaining` tells the truth.
#[track_caller]
fn check<E: Encoder<Item: Clone>>(mut encoder: E, item: E::Item, bytes: &str) {
    let bytes = hex(bytes);
    assert_eq!(encoder.encode_into_bytes(item.clone()).unwrap(), bytes);
    for size in 1..bytes.len() + 2 {
        let (mut buffer, mut written) = (vec![0; size], Vec::<u8>::new());
        encoder.start(item.clone()).unwrap();
        assert_eq!(encoder.fill(&mut []), Ok(0));
        while !encoder.is_idle() {
            let (left, remaining) = (bytes.len() - written.len(), encoder.remaining());
            assert!(remaining.min() <= left && remaining.fixed().is_none_or(|size| size == left));
            let len = encoder.fill(&mut buffer).unwrap();
            assert_eq!(len, size.min(left));
            written.extend(&buffer[..len]);
        }
        assert_eq!((&written, encoder.remaining()), (&bytes, Size::exactly(0)));
        assert_eq!(encoder.fill(&mut buffer), Ok(0));
    }
}

#[test]
fn any_buffer_gets_the_same_bytes() {
    let numbers = encode::tuple((encode::be::<i16>(), encode::le::<u32>(), encode::be::<f32>()));
    check(numbers, (-2, 0x01020304, 1.5), "fffe 04030201 3fc00000");
    check(encode::utf8().chain(encode::bytes()), ("é", [0, 1]), "c3a9 0001");
    check(
        encode::be::<u16>().optional().repeat(),
        [None, Some(1), None, Some(2), None],
        "0001 0002",
    );
    check(encode::u8().repeat().repeat(), [0..2, 0..0, 5..6], "0001 05");
    check(encode::u8().repeat().length(3).chain(encode::u8()), (0..3, 9), "000102 09");
    check(encode::u8().map_from(|n: u8| n * 2).repeat().max_bytes(3), 0..3, "000204");
    check(encode::value(COMPACT), (1u16, "hi"), "0100 026869");
    check(encode::framed(COMPACT, Framing::U16Be).repeat(), ["a", ""], "0002 0161 0001 00");

    let summed = encode::u8().repeat().pre_encode().with_prefix(encode::be(), |body| {
        Ok(body.as_bytes().iter().map(|&byte| u16::from(byte)).sum::<u16>())
    });
    check(summed, [200, 100], "012c c864");
}

#[test]
fn a_second_item_is_refused_and_the_first_is_kept() {
    fn check<E: Encoder>(mut encoder: E, first: E::Item, second: E::Item) {
        let mut buffer = [0; 4];
        encoder.start(first).unwrap();
        assert_eq!(encoder.fill(&mut buffer[..1]), Ok(1));
        assert_eq!(encoder.start(second).unwrap_err().kind(), ErrorKind::Unsupported);
        assert_eq!((encoder.fill(&mut buffer[1..]), buffer), (Ok(1), [1, 2, 0, 0]));
    }
    check(encode::be::<u16>(), 0x0102, 0);
    check(encode::bytes().optional(), Some([1, 2]), None);
    check(encode::u8().chain(encode::u8()), (1, 2), (0, 0));
    check(encode::u8().repeat().length(2), 1..3, 0..0);
    check(encode::u8().repeat().pre_encode(), 1..3, 0..0);
    check(encode::u8().with_prefix(encode::u8(), |_| Ok(1)), 2, 0);
    check(encode::value(COMPACT), 0x0201u16, 0);
}

#[test]
fn a_failed_item_leaves_nothing_for_the_next() {
    let byte =
        encode::u8().try_map_from(|n: u16| n.try_into().map_err(|_| Error::custom("too large")));
    let mut record = encode::tuple((encode::u8(), byte.repeat(), encode::u8()));
    for (list, message) in [([256, 1], "1[0]: too large"), ([1, 256], "1[1]: too large")] {
        let error = record.encode_into_bytes((7, list, 8)).unwrap_err();
        assert!(error.to_string().ends_with(message), "{error}");
        assert_eq!(record.encode_into_bytes((3, [4, 5], 6)), Ok(vec![3, 4, 5, 6]));
    }
}

#[test]
fn a_known_size_is_refused_before_any_byte_is_written() {
    assert_eq!(encode::utf8().max_bytes(2).start("abc").unwrap_err().kind(), ErrorKind::MaxBytes);
    let error = encode::utf8().length(4).start("abc").unwrap_err();
    assert_eq!(error.to_string(), "at byte 0: the value has 3 bytes, but its stated length is 4");
}

#[test]
fn an_endless_iterator_is_written_as_far_as_there_is_room() {
    let mut buffer = [0; 4];
    encode::u8().repeat().last((1..3).cycle()).unwrap().fill(&mut buffer).unwrap();
    assert_eq!(buffer, [1, 2, 1, 2]);

    let error = encode::u8().repeat().max_bytes(99).encode_into_bytes((1..3).cycle()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::MaxBytes);
}

#[test]
fn a_slice_with_too_small_a_grant_cannot_be_drained() {
    let error = encode::u8().slice().encode_into_bytes(1).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unsupported);
}
