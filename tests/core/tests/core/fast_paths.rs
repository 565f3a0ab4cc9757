//! Each `unsafe` fast path gives what the plain way would, at every length and alignment.

use codec::format::{Commonware, Compact, Format, Xdr};
use codec::{Codec, Decode, Encode, ErrorKind};
use test_support::{assert_bytes, in_every_format};

#[test]
fn text_of_every_short_length() {
    for len in 0..=100 {
        let text: String = ('!'..='~').cycle().take(len).collect();
        assert_bytes::<Compact, _>(&text, &[&[len as u8], text.as_bytes()].concat());
    }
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
            let mut input = vec![b'a'; 200];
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
            let mut damaged = [&bytes[..], &[0; 40]].concat();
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
