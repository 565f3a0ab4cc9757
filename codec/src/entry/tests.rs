//! The paths that a build chooses between, side by side.

use super::*;
use crate::format::{Postcard, Xdr};

fn agrees_with_a_buffer<F: Format>() {
    let value =
        (7u8, "seven", [Some(300u32), None], [1u16, 2, 3], u64::MAX, format_args!("{}", 1.5));
    let len = Codec::<F>::new().encoded_len(&value).unwrap();
    for (room, max_bytes) in (0..=len + 1).flat_map(|room| [(room, len / 2), (room, len)]) {
        let codec = Codec::<F>::new().max_bytes(max_bytes);
        let (mut ours, mut theirs) = ([9; 99], [9; 99]);
        let mut writer = SliceWriter::new(&mut ours[..room], codec.scope());
        let result = Encode::<F>::encode(&value, &mut writer);
        let expected = write_to_slice(&mut theirs[..room], codec.scope(), |writer| {
            Encode::<F>::encode(&value, writer)
        });
        let expected = expected
            .map(|bytes| bytes.len())
            .map_err(|error| codec.with_size_needed(error, &value, room));
        assert_eq!(writer.finish(result), expected, "room for {room}");
        assert_eq!(ours, theirs);
    }
}

#[test]
fn both_writers_for_a_slice_have_the_same_bytes_and_errors() {
    agrees_with_a_buffer::<Postcard>();
    agrees_with_a_buffer::<Xdr>();
}

/// The two ways to write a varint stop at the same byte when they run out of room.
#[test]
fn a_varint_is_written_in_runs_of_eight_bytes_and_then_byte_by_byte() {
    let codec = Codec::<Postcard>::new();
    for (value, stops) in [
        (1u128 << 55, &[0][..]),
        (1 << 56, &[0, 8]),
        (1 << 70, &[0, 8, 9, 10]),
        (u128::MAX, &[0, 8, 16, 17, 18]),
    ] {
        for room in 0..codec.encoded_len(&value).unwrap() {
            let error = codec.encode_to_slice(&value, &mut [0; 19][..room]).unwrap_err();
            assert_eq!(Some(&error.offset()), stops.iter().rfind(|&&stop| stop <= room));
        }
    }
}
