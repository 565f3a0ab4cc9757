//! `BigEndian` and `LittleEndian`, and bincode's varints in either order.

use std::time::Duration;

use codec::format::{
    BigEndian, BincodeLegacy, BincodeStandard, BincodeVarint, ByteOrder, Commonware, Compact,
    Format, LittleEndian, Xdr,
};
use proptest::prelude::*;
use test_support::{assert_bytes, for_all, in_every_format};

use crate::check;

#[test]
fn big_endian_bincode() {
    use bincode1::Options;
    use bincode2::config::{legacy, standard};

    let numbers = (any::<u128>(), 0..128u32).prop_map(|(bits, shift)| {
        let wide = bits >> shift;
        (wide, wide as u64, wide as u32, wide as u16, -(wide as i16 / 2), wide as i64, wide as f32)
    });
    for_all(300, (numbers, any::<(Vec<u32>, char, Result<Duration, String>)>()), |value| {
        let fixed = bincode2::encode_to_vec(&value, legacy().with_big_endian()).unwrap();
        assert_bytes::<BigEndian<BincodeLegacy>, _>(&value, &fixed);
        let varints = bincode2::encode_to_vec(&value, standard().with_big_endian()).unwrap();
        assert_bytes::<BigEndian<BincodeStandard>, _>(&value, &varints);
        assert_eq!(bincode1::options().with_big_endian().serialize(&value).unwrap(), varints);
    });
}

#[test]
fn a_users_big_endian_format_has_big_endian_varints() {
    struct Own;

    impl Format for Own {
        const NAME: &'static str = "Own";
        const BYTE_ORDER: ByteOrder = ByteOrder::Big;
        const VARINT_INTEGERS: bool = true;
        type Varint = BincodeVarint;
    }

    check(Own, 300u32, "fb 012c");
}

#[test]
fn only_the_order_changes() {
    fn keeps_the_rest<F: Format>() {
        fn settings<F: Format>() -> String {
            let layouts = (F::LENGTH, F::TAG, F::TAG_SOURCE, F::ALIGN, F::USIZE, F::CHAR);
            let tags = (F::RESULT_TAGS, F::IP_TAGS);
            let numbers = (F::VARINT_INTEGERS, F::CANONICAL, F::ALLOWS_NAN);
            let types = (F::KEEPS_IPV6_SCOPE, F::SIGNED_TIME, F::FOLLOWS_SERDE);
            format!("{:?}", (layouts, tags, numbers, types))
        }

        assert_eq!(settings::<BigEndian<F>>(), settings::<F>());
        assert_eq!(settings::<LittleEndian<F>>(), settings::<F>());
    }

    in_every_format!(keeps_the_rest());
    check(BigEndian::<Compact>::default(), (1u16, vec![2u32]), "0001 01 00000002");
    check(LittleEndian::<Xdr>::default(), (1u8, vec![2u8]), "01000000 01000000 02000000");
    check(LittleEndian::<BigEndian<Compact>>::default(), 1u16, "0100");
}

#[test]
fn names_differ_exactly_where_bytes_do() {
    assert_eq!(BigEndian::<Compact>::NAME, "BigEndian<Compact>");
    assert_eq!(BigEndian::<BigEndian<Compact>>::NAME, "BigEndian<Compact>");
    assert_eq!(BigEndian::<LittleEndian<Compact>>::NAME, "BigEndian<Compact>");
    assert_eq!(LittleEndian::<Compact>::NAME, "Compact");
    assert_eq!(LittleEndian::<BigEndian<Compact>>::NAME, "Compact");
    assert_eq!(LittleEndian::<Commonware>::NAME, "LittleEndian<Commonware>");
    assert_eq!(BigEndian::<LittleEndian<Xdr>>::NAME, "Xdr");
}
