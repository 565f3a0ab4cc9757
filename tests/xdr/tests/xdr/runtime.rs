//! The types of `codec::xdr`, used by hand.

use std::collections::HashSet;

use codec::format::Xdr;
use codec::xdr::{Array, Bounded, BoundedString, ByteString, Char, FixedOpaque, Opaque, padding};
use codec::{Codec, ErrorKind, MaxSize};
use test_support::{assert_bytes, in_every_format, measure};

use crate::{XDR, check, refusal, words};

#[test]
fn a_string_of_any_length_and_bytes_is_written_as_opaque_data() {
    fn like_bytes<F: codec::format::Format>(bytes: &[u8]) {
        assert_bytes::<F, _>(&ByteString::from(bytes), &Codec::<F>::new().encode(bytes).unwrap());
    }

    for len in (0..70).chain([10_000]) {
        let bytes: Vec<u8> = (0..len).map(|index| (index * 37) as u8).collect();
        let expected = [&(len as u32).to_be_bytes(), &bytes[..], &vec![0; padding(len)]].concat();
        assert_bytes::<Xdr, _>(&ByteString::from(bytes.clone()), &expected);
        in_every_format!(like_bytes(&bytes));
    }
}

#[test]
fn a_string_is_the_same_however_it_is_stored() {
    let input = [words("2 61620000"), vec![0xff; 80]].concat();
    let (decoded, usage) = measure(|| XDR.decode_prefix::<ByteString>(&input).unwrap().0);
    assert_eq!(usage.allocations, 0);
    let set = HashSet::from([decoded.clone(), "ab".into(), String::from("ab").into()]);
    assert!(set.len() == 1 && set.contains(&b"ab"[..]));
    assert_eq!((format!("{decoded:>3}"), decoded.into_bytes()), (" ab".into(), b"ab".to_vec()));
}

#[test]
fn a_strings_count_and_padding_are_checked() {
    let (claim, tail) = (words("10000000 0"), "0 ".repeat(20));
    let (result, usage) = measure(|| XDR.decode_from_reader::<ByteString>(&claim[..]));
    assert!(result.unwrap_err().kind() == ErrorKind::UnexpectedEnd && usage.peak < 32 << 10);
    assert!(refusal::<ByteString>(&format!("1 61000900 {tail}")).contains("a padding byte is 9"));
    let error = refusal::<BoundedString<1>>(&format!("2 61620000 {tail}"));
    assert_eq!(error, "at byte 0: 2 bytes is over max_len = 1");
}

#[test]
fn bounded_types() {
    check::<FixedOpaque<3>>([1, 2, 3], "01020300");
    check::<Opaque<3>>(Bounded(vec![1, 2, 3]), "3 01020300");
    check::<Array<i16, 2>>(Bounded(vec![-1, 2]), "2 ffffffff 2");
    assert_eq!(refusal::<Array<i32, 1>>("2 0 0"), "at byte 0: 2 elements is over max_len = 1");
    assert_eq!(<(BoundedString<5>, Array<u64, 2>) as MaxSize<Xdr>>::MAX_SIZE, 12 + 20);
}

#[test]
fn a_char_is_read_with_either_sign() {
    check([Char(0x61), Char(0xe9)], "61 ffffffe9");
    assert_eq!(XDR.decode(&words("e9")), Ok(Char(0xe9)));
    assert_eq!(refusal::<Char>("100"), "at byte 0: the number does not fit a char");
}
