//! What the decoders and their combinators do with good and bad input.

use codec::stream::{Decoder, decode};
use codec::{ErrorKind, Size};
use test_support::{hex, measure};

use crate::in_pieces;

#[test]
fn numbers_have_both_byte_orders() {
    let mut numbers = decode::tuple((
        decode::be::<i16>(),
        decode::le::<u32>(),
        decode::be::<f32>(),
        decode::le::<f64>(),
        decode::be::<u128>(),
    ));
    let bytes = hex("fffe 04030201 3fc00000 00000000000004c0 00000000000000010000000000000002");
    let expected = (-2, 0x01020304, 1.5, -2.5, (1 << 64) + 2);
    assert_eq!(numbers.needed(), Size::exactly(34));
    assert_eq!(in_pieces(&mut numbers, &bytes, 3), Ok(Some(expected)));
    assert_eq!(numbers.decode_from_bytes(&bytes), Ok(expected));
}

#[test]
fn an_error_names_its_place_in_the_whole_item() {
    let names = decode::utf8().length(2).collectn::<Vec<_>>(2);
    let mut record = decode::be::<u16>().chain(names).map_err(|error| error.in_field("Record"));

    let error = record.decode_from_bytes(b"\0\0oko\xff").unwrap_err();
    assert_eq!(error.to_string(), "Record.1[1] at byte 5: the text is not UTF-8");

    let error = record.decode_from_bytes(b"\0\0oko").unwrap_err();
    let message =
        "Record.1[1] at byte 4: the value needs at least 6 bytes, but the input ends after 5";
    assert_eq!((error.to_string().as_str(), error.needed()), (message, Some(6)));
}

#[test]
fn length_takes_exactly_its_bytes_whatever_is_in_them() {
    for (len, kind) in [(1, ErrorKind::InvalidLength), (3, ErrorKind::TrailingBytes)] {
        let mut input = &[1, 2, 3, 4][..];
        let error = decode::be::<u16>().length(len).feed(&mut input, false).unwrap_err();
        assert_eq!((error.kind(), input.len()), (kind, 4 - len));
    }
}

#[test]
fn a_length_or_count_from_the_input_reserves_nothing() {
    let claim = hex("3fffffff 0000000000000000");
    let ((), usage) = measure(|| {
        let mut blob = decode::be::<u32>().and_then(|len| decode::bytes().length(len as usize));
        assert_eq!(blob.feed(&mut &claim[..], false), Ok(None));
        let mut list = decode::be::<u32>()
            .and_then(|count| decode::be::<u64>().collectn::<Vec<_>>(count as usize));
        assert_eq!(list.feed(&mut &claim[..], false), Ok(None));
    });
    assert!(usage.peak < 200, "{usage:?}");
}

#[test]
fn items_that_read_nothing_cannot_go_on_for_ever() {
    let nothing = || decode::u8().omit(true);
    let error = nothing().collect::<Vec<_>>().decode_from_bytes(&[1]).unwrap_err();
    let message = "[0] at byte 0: an item takes no bytes, so `collect` cannot end";
    assert_eq!(error.to_string(), message);

    assert_eq!(nothing().collectn(2).decode_from_bytes(&[]), Ok(vec![None, None]));
    let error = nothing().collectn::<Vec<_>>(usize::MAX).decode_from_bytes(&[]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidLength);
}

#[test]
fn max_bytes_allows_the_limit_and_no_more() {
    let mut list = decode::u8().collect::<Vec<_>>().max_bytes(2);
    assert_eq!(list.decode_from_bytes(&[1, 2]), Ok(vec![1, 2]));
    let error = list.feed(&mut &[1, 2, 3][..], false).unwrap_err();
    let message = "at byte 0: the value needs at least 3 bytes, which is over max_bytes = 2";
    assert_eq!(error.to_string(), message);
    assert_eq!(list.decode_from_bytes(&[4]), Ok(vec![4]));
}

#[test]
fn a_slice_sees_the_end_only_within_its_grant() {
    let (mut rest, mut input) = (decode::bytes().slice(), &[1, 2, 3][..]);
    rest.grant(2);
    assert_eq!((rest.feed(&mut input, true), input, rest.granted()), (Ok(None), &[3][..], 0));
    rest.grant(5);
    assert_eq!((rest.feed(&mut input, true), rest.granted()), (Ok(Some(vec![1, 2, 3])), 4));
}

#[test]
fn a_tag_picks_among_decoders_of_several_types() {
    let mut number = decode::u8().and_then(|tag| -> Box<dyn Decoder<Item = u32>> {
        match tag {
            0 => Box::new(decode::u8().map(u32::from)),
            _ => Box::new(decode::be()),
        }
    });
    assert_eq!(
        (&mut number).collect().decode_from_bytes(&hex("0007 0100000100")),
        Ok(vec![7, 256])
    );
}

#[test]
fn reset_forgets_half_an_item() {
    let mut pair = decode::u8().chain(decode::u8().and_then(|_| decode::be::<u16>()));
    assert_eq!(pair.feed(&mut &[1, 2, 3][..], false), Ok(None));
    assert!(!pair.is_idle());
    pair.reset();
    assert_eq!(pair.decode_from_bytes(&[4, 0, 0, 5]), Ok((4, 5)));
}
