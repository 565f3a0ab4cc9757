//! `like = bincode`, with bincode 2's own derives as the judge.

use codec::format::BincodeStandard;
use codec::{Decode, Encode};
use test_support::assert_bytes;

#[test]
fn with_serde_and_what_is_passed_over() {
    #[derive(serde::Serialize, serde::Deserialize, Debug, PartialEq)]
    struct OnlySerde(#[serde(with = "postcard::fixint::be")] u32, u32);

    #[derive(bincode2::Encode, bincode2::Decode, Encode, Decode, Debug, PartialEq)]
    #[codec(like = bincode)]
    #[bincode(crate = "bincode2", encode_bounds = "", decode_context = "()")]
    #[repr(u8)]
    enum Entry {
        Empty = 9,
        Full(#[bincode(with_serde)] OnlySerde, #[serde(skip)] u32) = 4,
    }

    for entry in [Entry::Empty, Entry::Full(OnlySerde(1, 300), 300)] {
        let bytes = bincode2::encode_to_vec(&entry, bincode2::config::standard()).unwrap();
        assert_bytes::<BincodeStandard, _>(&entry, &bytes);
    }
}
