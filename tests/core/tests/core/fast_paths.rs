//! Each `unsafe` fast path gives what the plain way would, at every length and alignment.

use codec::format::{Commonware, Compact, Format, Xdr};
use codec::{Codec, Decode, Encode, ErrorKind};
use test_support::{assert_bytes, hex, in_every_format, measure};

#[test]
fn text_of_every_short_length() {
    for len in 0..=100 {
        let text: String = ('!'..='~').cycle().take(len).collect();
        assert_bytes::<Compact, _>(&text, &[&[len as u8], text.as_bytes()].concat());
    }
}

/// A count, `content`, and zeros up to the format's alignment, put together without a fast path.
fn spelt_out<F: Format>(count: usize, content: &[u8]) -> Vec<u8> {
    let mut bytes = Codec::<F>::new().encode(&vec![(); count]).unwrap();
    bytes.extend(content);
    bytes.resize(bytes.len().next_multiple_of(F::ALIGN), 0);
    bytes
}

#[test]
fn short_lists_of_every_length_in_every_format() {
    fn lists<F: Format>() {
        let codec = Codec::<F>::new();
        for len in 0..=70u8 {
            let bytes: Vec<u8> = (0..len).map(|index| b'0' + index).collect();
            let expected = spelt_out::<F>(len.into(), &bytes);
            assert_bytes::<F, _>(&String::from_utf8(bytes.clone()).unwrap(), &expected);
            assert_bytes::<F, _>(&bytes, &expected);

            let words: Vec<u32> = (0..len).map(|index| u32::from(index) * 0x0102_0304).collect();
            let content = words.iter().flat_map(|word| codec.encode(word).unwrap());
            assert_bytes::<F, _>(&words, &spelt_out::<F>(len.into(), &Vec::from_iter(content)));
        }
    }
    in_every_format!(lists());
}

#[test]
fn short_values_replace_old_ones_of_any_capacity() {
    type Record = (String, Vec<[u8; 3]>, Vec<u16>, [u64; 10]);

    for (capacity, len) in (0..=34).flat_map(|capacity| (0..=34).map(move |len| (capacity, len))) {
        let mut old: Record =
            ("o".repeat(capacity), vec![[7; 3]; capacity], vec![7; capacity], [7; 10]);
        let new: Record = ("n".repeat(len), vec![[1, 2, 3]; len], vec![0x0102; len], [0; 10]);
        let bytes = codec::encode(&new).unwrap();
        let (result, usage) = measure(|| Codec::<Compact>::new().decode_into(&mut old, &bytes));
        assert_eq!((result, old), (Ok(()), new));
        assert!(len > capacity || usage.allocations == 0, "{len} elements in {capacity}");
    }
}

#[test]
fn options_of_small_numbers() {
    let options = (Some(0x0102u16), None::<u16>, Some(-2i64), None::<f32>, Some([1u8, 2, 3]));
    let bytes = hex("01 0201  00  01 feffffffffffffff  00  01 010203");
    assert_bytes::<Compact, _>(&options, &bytes);

    let error = Codec::<Compact>::new().decode_prefix::<Option<u16>>(&[2; 80]).unwrap_err();
    assert_eq!(error.to_string(), "at byte 0: the flag of an Option is 2, not 0 or 1");
}

#[test]
fn short_values_obey_the_limits() {
    #[derive(Decode, Debug)]
    struct Bounded<'a> {
        #[codec(max_len = 2)]
        lent: &'a str,
        #[codec(max_len = 2)]
        owned: String,
        #[codec(min_len = 1)]
        list: Vec<u16>,
    }

    let input = |start: &[u8]| [start, &[0; 80]].concat();
    let codec = Codec::<Compact>::new();
    for (start, path) in [("\x03abc", "lent"), ("\0\x03abc", "owned"), ("\0\0\0", "list")] {
        let error = codec.decode_prefix::<Bounded>(&input(start.as_bytes())).unwrap_err();
        assert_eq!(error.path(), format!("Bounded.{path}").as_str());
    }
    let (list, two) = (vec![0u16; 2], input(&[2]));
    let refusal = |codec: Codec| codec.decode_prefix::<Vec<u16>>(&two).unwrap_err().kind();
    assert_eq!(refusal(codec.max_alloc(3)), ErrorKind::MaxAlloc);
    assert_eq!(refusal(codec.max_bytes(4)), ErrorKind::MaxBytes);
    assert_eq!(refusal(codec.max_depth(0)), ErrorKind::MaxDepth);
    assert_eq!(codec.max_depth(0).encode(&list).unwrap_err().kind(), ErrorKind::MaxDepth);
    assert_eq!(codec.max_depth(0).encode(&list[..0]).unwrap(), [0]);
    let error = codec.max_alloc(1).decode_prefix::<String>(&two).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::MaxAlloc);
}

#[test]
fn utf8_is_judged_as_the_standard_library_does() {
    let oddities: [&[u8]; 9] = [
        b"\x80",
        b"\xc3",
        b"\xc3\xa9",
        b"\xc0\x80",
        b"\xe2\x82\xac",
        b"\xe2\x82",
        b"\xed\xa0\x80",
        b"\xf0\x9f\x98\x80",
        b"\xf4\x90\x80\x80",
    ];
    for len in (1..=70).chain([127]) {
        for (oddity, at) in oddities.iter().flat_map(|oddity| (0..len).map(move |at| (oddity, at)))
        {
            // An oddity may run over the end of the text, into what follows it.
            let mut input = [b'a'; 200];
            input[0] = len as u8;
            input[1 + at..][..oddity.len()].copy_from_slice(oddity);
            let expected = str::from_utf8(&input[1..=len])
                .map_err(|error| (ErrorKind::InvalidUtf8, 1 + error.valid_up_to()));
            for input in [&input[..], &input[..=len]] {
                let decoded = Codec::<Compact>::new().decode_prefix::<&str>(input);
                assert_eq!(
                    decoded.map(|(text, _)| text).map_err(|error| (error.kind(), error.offset())),
                    expected
                );
            }
        }
    }
}

#[test]
fn big_endian_lists_of_every_length() {
    macro_rules! lists {
        ($($int:ty),*) => {$(
            for len in 0..100u8 {
                let list: Vec<$int> = (0..len).map(|index| <$int>::from(index).wrapping_mul(<$int>::MAX / 7)).collect();
                let bytes: Vec<u8> = [len].into_iter().chain(list.iter().flat_map(|value| value.to_be_bytes())).collect();
                assert_bytes::<Commonware, _>(&list, &bytes);
            }
        )*};
    }
    lists!(u16, u32, i64, u128);
}

#[test]
fn bools_are_checked_wherever_they_stand() {
    for len in 1..=70u8 {
        let flags: Vec<bool> = (0..len).map(|index| index % 3 == 0).collect();
        let bytes: Vec<u8> =
            [len].into_iter().chain(flags.iter().map(|&flag| flag.into())).collect();
        assert_bytes::<Compact, _>(&flags, &bytes);
        for at in 1..bytes.len() {
            let mut damaged = [&bytes[..], &[0; 80]].concat();
            damaged[at] = 2;
            let error = Codec::<Compact>::new().decode_prefix::<Vec<bool>>(&damaged).unwrap_err();
            assert_eq!(
                error.to_string(),
                format!("[{}] at byte {at}: a bool is 2, not 0 or 1", at - 1)
            );
        }
    }
}

/// Structs against tuples of the same fields, which are never copied whole.
macro_rules! like_a_tuple {
    ($($name:ident $(#[$repr:meta])? ($($type:ty = $value:expr),+);)*) => {$(
        #[test]
        fn $name() {
            #[derive(Encode, Decode, Clone, Copy, Debug, PartialEq)]
            $(#[$repr])?
            struct Struct($($type),+);

            fn same<F: Format>() {
                let (value, tuple): (_, ($($type,)+)) = (Struct($($value),+), ($($value,)+));
                let bytes = Codec::<F>::new().encode(&(tuple, vec![tuple; 9], [tuple; 2])).unwrap();
                assert_bytes::<F, _>(&(value, vec![value; 9], [value; 2]), &bytes);
            }
            in_every_format!(same());
        }
    )*};
}

like_a_tuple! {
    a_plain_struct (f32 = 1.5, [f32; 2] = [2.5, 3.5]);
    a_struct_that_rust_reorders (u8 = 1, u16 = 2, u8 = 3);
    a_struct_with_padding #[repr(C)] (u8 = 1, u32 = 2);
    a_struct_with_padding_at_its_end #[repr(C, align(16))] (u32 = 1, u32 = 2);
    a_struct_of_mixed_words #[repr(C)] (u64 = 1, u32 = 2, [u8; 4] = [3, 4, 5, 6]);
    a_struct_with_a_bool #[repr(C)] (u8 = 1, bool = true);
}

#[test]
fn a_plain_struct_that_is_cut_short_names_the_field() {
    #[derive(Decode, Debug)]
    struct Point {
        x: u32,
        y: u32,
    }

    assert_eq!(Codec::<Xdr>::new().decode::<Point>(&[0; 7]).unwrap_err().path(), "Point.y");
}
