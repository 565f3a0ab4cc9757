//! Ordered varints, against the `ordered-varint` crate and vectors recorded from it.

use codec::format::{Compact, Xdr};
use codec::key::{self, DecodeKey, Signed, Unsigned, VarInt};
use codec::{ErrorKind, MaxSize};
use ordered_varint::Variable;
use test_support::{assert_bytes, hex, vectors};

use crate::sample::{rng, samples};
use crate::{check, refusal};

#[test]
fn bytes_depend_on_the_value_and_its_signedness_only() {
    check((Unsigned(0), VarInt(15u8), VarInt(16u16), VarInt(4095u64)), "00 0f 1010 1fff");
    check(
        (Signed(0), VarInt(7i8), VarInt(8i32), VarInt(-8isize), VarInt(-9i128)),
        "80 87 8808 78 77f7",
    );
    check(Unsigned((1 << 124) - 1), "ffffffffffffffff ffffffffffffffff");
    check(Signed(-1 << 123), "0000000000000000 0000000000000000");
}

#[test]
fn they_are_those_of_the_crate() {
    for (unsigned, signed) in samples::<(u128, i128)>(&mut rng(), 5000) {
        assert_eq!(key::encode(&Unsigned(unsigned)).ok(), unsigned.to_variable_vec().ok());
        assert_eq!(key::encode(&Signed(signed)).ok(), signed.to_variable_vec().ok());
    }
    for value in i16::MIN..=i16::MAX {
        assert_eq!(key::decode(&value.to_variable_vec().unwrap()), Ok(VarInt(value)));
        let value = value.cast_unsigned();
        assert_eq!(key::decode(&value.to_variable_vec().unwrap()), Ok(VarInt(value)));
    }
}

#[test]
fn long_forms_and_values_out_of_range_are_refused() {
    assert_eq!(refusal::<Unsigned>("1005").kind(), ErrorKind::NonCanonical);
    assert_eq!(refusal::<Signed>("77ff").kind(), ErrorKind::NonCanonical);
    assert_eq!(refusal::<VarInt<u8>>("1100").to_string(), "at byte 0: 256 does not fit in u8");
    assert_eq!(refusal::<VarInt<i8>>("88ff").kind(), ErrorKind::InvalidValue);
    assert_eq!(key::encode(&Unsigned(1 << 124)).unwrap_err().kind(), ErrorKind::InvalidValue);
    assert_eq!(key::encode(&Signed(i128::MIN)).unwrap_err().kind(), ErrorKind::InvalidValue);
    assert_eq!(u8::try_from(Unsigned::from(255u64)), Ok(255));
    assert!(i8::try_from(Signed::from(128)).is_err());
}

#[test]
fn formats_write_the_same_bytes() {
    assert_bytes::<Compact, _>(&(Unsigned(16), VarInt(-9i16)), &hex("1010 77f7"));
    assert_bytes::<Xdr, _>(&Unsigned(16), &hex("1010 0000"));
    assert_eq!(<VarInt<u64> as MaxSize>::MAX_SIZE, key::encode(&VarInt(u64::MAX)).unwrap().len());
}

fn decoded<'de, K: DecodeKey<'de> + ToString>(bytes: &'de [u8]) -> Option<String> {
    key::decode_prefix::<K>(bytes).ok().map(|(value, _)| value.to_string())
}

#[test]
#[ignore = "needs ../shared"]
fn recorded_vectors() {
    let vectors = vectors("ordered-varint");
    let rows = |name: &str| vectors[name].as_array().filter(|rows| !rows.is_empty()).unwrap();
    for (name, row) in ["unsigned", "signed"]
        .iter()
        .flat_map(|name| rows(name).iter().map(move |row| (*name, row)))
    {
        let (value, bytes) = (row[0].as_str().unwrap(), row[1].as_str().unwrap());
        match (name, bytes) {
            ("unsigned", "err:InvalidData") => {
                assert!(key::encode(&Unsigned(value.parse().unwrap())).is_err())
            }
            (_, "err:InvalidData") => {
                assert!(key::encode(&Signed(value.parse().unwrap())).is_err())
            }
            ("unsigned", _) => check(Unsigned(value.parse().unwrap()), bytes),
            _ => check(Signed(value.parse().unwrap()), bytes),
        }
    }
    for row in rows("decode") {
        let bytes = hex(row["hex"].as_str().unwrap());
        let found = match row["type"].as_str().unwrap() {
            "Unsigned" => decoded::<Unsigned>(&bytes),
            "Signed" => decoded::<Signed>(&bytes),
            "u8" => decoded::<VarInt<u8>>(&bytes),
            "u16" => decoded::<VarInt<u16>>(&bytes),
            "u64" => decoded::<VarInt<u64>>(&bytes),
            "i8" => decoded::<VarInt<i8>>(&bytes),
            "i16" => decoded::<VarInt<i16>>(&bytes),
            "i64" => decoded::<VarInt<i64>>(&bytes),
            other => panic!("no such type: {other}"),
        };
        assert_eq!(
            found.as_deref(),
            row["crate"].as_str().filter(|_| row["valid"] == true),
            "{row}"
        );
    }
}
