//! The sequence builder.

use std::mem::MaybeUninit;

use codec::format::Xdr;
use codec::sequence::Sequence;
use codec::{Codec, ErrorKind};
use test_support::{hex, measure};

#[test]
fn numbers_are_big_endian_with_little_endian_twins() {
    let big = ().u8(1).u16(2).u32(3).u64(4).u128(5).usize(6);
    let bytes =
        "01 0002 00000003 0000000000000004 00000000000000000000000000000005 0000000000000006";
    assert_eq!(codec::encode(&big), Ok(hex(bytes)));

    let little = ().u16_le(2).u32_le(3).u64_le(4).u128_le(5).usize_le(6);
    let bytes = "0200 03000000 0400000000000000 05000000000000000000000000000000 0600000000000000";
    assert_eq!(codec::encode(&little), Ok(hex(bytes)));
}

#[test]
fn only_then_follows_the_format() {
    let packet = "a".then(2u16).u16(3).verbatim(b"z");
    assert_eq!(codec::encode(&packet), Ok(hex("0161 0200 0003 7a")));
    assert_eq!(Codec::<Xdr>::new().encode(&packet), Ok(hex("00000001 61000000 00000002 0003 7a")));
}

#[test]
fn writing_allocates_nothing() {
    let (mut memory, mut buffer) = ([MaybeUninit::uninit(); 16], [0xaa; 6]);
    let ((), usage) = measure(|| {
        let packet = ().u16(0x0102).then("hi");
        assert_eq!(packet.write_to_uninit(&mut memory).unwrap(), b"\x01\x02\x02hi");
        assert_eq!(packet.write_to(&mut buffer), Ok(5));
    });
    assert_eq!((usage.allocations, &buffer), (0, b"\x01\x02\x02hi\xaa"));
}

#[test]
fn a_buffer_that_is_too_small_gives_the_size_needed() {
    let packet = ().u32(1).then("hello").u8(2);
    for len in 0..11 {
        let error = packet.write_to_uninit(&mut [MaybeUninit::uninit(); 11][..len]).unwrap_err();
        assert_eq!((error.kind(), error.needed()), (ErrorKind::BufferTooSmall, Some(11)));
    }
}
