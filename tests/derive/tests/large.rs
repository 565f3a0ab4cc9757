//! Types so large that a derive, or a constant of its, could not afford to be quadratic.

use codec::format::{Compact, Postcard, Xdr};
use codec::{Action, Decode, Encode, ErrorKind, Key, MaxSize};
use rewrite::repeat;
use test_support::assert_bytes;

repeat!(
    2000,
    "V@ = -@,",
    "#[derive(Encode, Decode, MaxSize, Key, Action, Debug, PartialEq)] enum Negative { ... }"
);
repeat!(
    2000,
    "#[codec(tag = (@ - 1000) * 65536)] V@,",
    "#[derive(Encode, Decode, Debug, PartialEq)] #[codec(tag_type = i32)] enum Spread { ... }"
);
repeat!(2000, "f@: u8,", "#[derive(Encode, MaxSize, Default)] struct Wide { ... }");

#[test]
fn two_thousand_negative_discriminants() {
    assert_bytes::<Xdr, _>(&Negative::V1, &(-1i32).to_be_bytes());
    assert_bytes::<Xdr, _>(&Negative::V2000, &(-2000i32).to_be_bytes());
    assert_bytes::<Postcard, _>(&Negative::V2000, &postcard::to_stdvec(&1999u32).unwrap());
    assert_eq!((<Negative as MaxSize<Xdr>>::MAX_SIZE, Negative::variants().len()), (4, 2000));
    assert!(
        codec::key::encode(&Negative::V2000).unwrap() < codec::key::encode(&Negative::V1).unwrap()
    );

    let xdr = codec::Codec::<Xdr>::new();
    for tag in -2100..100 {
        let decoded = xdr.decode::<Negative>(&i32::to_be_bytes(tag));
        let expected = if (-2000..0).contains(&tag) { Ok(tag) } else { Err(ErrorKind::InvalidTag) };
        assert_eq!(decoded.map(|value| value as i32).map_err(|error| error.kind()), expected);
    }
}

#[test]
fn two_thousand_chosen_tags() {
    assert_bytes::<Compact, _>(&Spread::V1, &(-999 * 65536i32).to_le_bytes());
    for position in 0..2000 {
        let bytes = i32::to_le_bytes((position - 999) * 65536);
        assert_eq!(codec::decode::<Spread>(&bytes).map(|value| value as i32), Ok(position));
    }
    assert_eq!(codec::decode::<Spread>(&[1, 0, 0, 0]).unwrap_err().kind(), ErrorKind::InvalidTag);
}

#[test]
fn two_thousand_fields() {
    let bytes = codec::encode(&Wide { f2000: 9, ..Wide::default() }).unwrap();
    assert_eq!((bytes.len(), bytes[1999], <Wide as MaxSize>::MAX_SIZE), (2000, 9, 2000));
}
