//! serde's traits on generated types, and on those of `codec::xdr`.

use std::fmt::Debug;

use codec::Codec;
use codec::format::BincodeLegacy;
use codec::xdr::rpc::AuthSys;
use codec::xdr::{Bounded, BoundedString, List, NonEmptyList, Quadruple};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use xdr_tests::arrays::{self, Chained, Chains, Ring, SignedBy};

use crate::source;

#[track_caller]
fn check<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T, json: Value) {
    assert_eq!(serde_json::to_value(&value).unwrap(), json);
    assert_eq!(serde_json::from_value::<T>(json).unwrap(), value);
}

#[test]
fn long_arrays_have_the_form_of_short_ones() {
    let signed = SignedBy {
        direct: [1; 33],
        aliased: [2; 64],
        optional: Some([3; 64]),
        several: vec![[4; 64]],
        grid: [[5; 64]; 2],
        widened: [6; 33],
        newtype: arrays::Bounded(vec![[7; 64]]),
        short_enough: [Quadruple([8; 16])],
    };
    let row = |byte: u8, len: usize| vec![byte; len];
    let json = json!({
        "direct": row(1, 33), "aliased": row(2, 64), "optional": row(3, 64),
        "several": [row(4, 64)], "grid": [row(5, 64), row(5, 64)], "widened": row(6, 33),
        "newtype": [row(7, 64)], "short_enough": [row(8, 16)],
    });
    check(signed, json);

    check(Ring::V1(Box::new([const { Ring::V0 }; 33])), json!({ "V1": vec!["V0"; 33] }));
    let direct = Ring::V2(std::array::from_fn(|_| Box::new(Ring::V0)));
    check(direct, json!({ "V2": vec!["V0"; 33] }));
    let heads = std::array::from_fn(|_| vec![Chained { value: [1; 64] }]);
    check(Chains { heads }, json!({ "heads": vec![json!([{ "value": row(1, 64) }]); 33] }));

    // An array has no count.
    let (bincode, other) = (Codec::<BincodeLegacy>::new(), Ring::Default(9, [1; 64]));
    let bytes = [&[3, 0, 0, 0, 9, 0, 0, 0][..], &[1; 64]].concat();
    assert_eq!(bincode.serialize(&other).unwrap(), bytes);
    assert_eq!(bincode.deserialize::<Ring>(&bytes).unwrap(), other);
}

#[test]
fn a_long_array_of_another_length_is_refused() {
    let read = |len| serde_json::from_value::<Chained>(json!({ "value": vec![0; len] }));
    let error = read(63).unwrap_err().to_string();
    assert_eq!(error, "invalid length 63, expected an array of length 64");
    assert!(read(65).is_err());
}

#[test]
fn only_serdes_derives_get_its_attribute() {
    let has_attribute = |name: &str, derive: &str| {
        let builder = source("struct a { int x[33]; }; struct b { int x[32]; };");
        builder.derive_for(name, derive).generate().unwrap().rust().contains("serde(")
    };
    assert!(has_attribute("a", "::serde::Deserialize"));
    assert!(!has_attribute("a", "rkyv::Serialize") && !has_attribute("b", "serde::Serialize"));
}

#[test]
fn wrappers_have_the_form_of_what_they_wrap() {
    check::<BoundedString<4>>(Bounded("hi".into()), json!("hi"));
    check(List(vec![1, 2]), json!([1, 2]));
    check(NonEmptyList(vec![1]), json!([1]));
    let caller = AuthSys { stamp: 1, machine_name: "a".into(), uid: 2, gid: 3, gids: vec![4] };
    check(caller, json!({ "stamp": 1, "machine_name": "a", "uid": 2, "gid": 3, "gids": [4] }));
}
