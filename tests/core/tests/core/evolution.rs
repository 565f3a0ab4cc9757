//! Old code reads new data, and new code reads old data.

use std::fmt::Debug;

use codec::format::{Borsh, Compact, Format, Xdr};
use codec::{Codec, Decode, DecodeOwned, Encode, ErrorKind, MaxSize};
use test_support::in_every_format;

use crate::{check, refusal};

macro_rules! version {
    ($module:ident, user { $($user:tt)* }, role { $($role:tt)* }) => {
        mod $module {
            use super::*;

            #[derive(Encode, Decode, Debug, PartialEq)]
            #[codec(extensible)]
            pub struct User {
                pub id: u32,
                pub role: Role,
                $($user)*
            }

            #[derive(Encode, Decode, Debug, PartialEq)]
            #[codec(extensible)]
            pub enum Role {
                Guest,
                $($role)*
                #[codec(other)]
                Unknown(u32, Vec<u8>),
            }

            /// The trailer shows that reading goes on at the right place.
            pub type Team = (Vec<User>, u8);
        }
    };
}

version!(v1, user {}, role {});
version!(v2, user { #[codec(default)] pub name: String, }, role { Member { since: u16 }, });
version!(
    v3,
    user { #[codec(default)] pub name: String, #[codec(default = 100)] pub quota: u64, },
    role { Member { since: u16, #[codec(default)] paid: bool }, Admin(String), }
);

fn read_as<F: Format, T: DecodeOwned<F> + PartialEq + Debug>(value: &impl Encode<F>) -> T {
    let codec = Codec::<F>::new();
    let bytes = codec.encode(value).unwrap();
    let decoded = codec.decode(&bytes).unwrap();
    assert_eq!(codec.decode_from_reader::<T>(&bytes[..]).unwrap(), decoded);
    decoded
}

fn three_versions<F: Format>() {
    fn payload<F: Format>(fields: impl Encode<F>) -> Vec<u8> {
        Codec::<F>::new().encode(&fields).unwrap()
    }
    let one = (vec![v1::User { id: 1, role: v1::Role::Guest }], 9u8);
    let two =
        (vec![v2::User { id: 2, role: v2::Role::Member { since: 2020 }, name: "b".into() }], 9u8);
    let user = |id, role, name: &str, quota| v3::User { id, role, name: name.into(), quota };
    let three = (
        vec![
            user(3, v3::Role::Member { since: 7, paid: true }, "c", 5),
            user(4, v3::Role::Admin("root".into()), "d", 6),
        ],
        9u8,
    );

    assert_eq!(
        read_as::<F, v2::Team>(&one),
        (vec![v2::User { id: 1, role: v2::Role::Guest, name: String::new() }], 9)
    );
    assert_eq!(read_as::<F, v3::Team>(&one), (vec![user(1, v3::Role::Guest, "", 100)], 9));
    assert_eq!(
        read_as::<F, v3::Team>(&two),
        (vec![user(2, v3::Role::Member { since: 2020, paid: false }, "b", 100)], 9)
    );
    assert_eq!(
        read_as::<F, v1::Team>(&two),
        (vec![v1::User { id: 2, role: v1::Role::Unknown(1, payload::<F>(2020u16)) }], 9)
    );
    let as_one = vec![
        v1::User { id: 3, role: v1::Role::Unknown(1, payload::<F>((7u16, true))) },
        v1::User { id: 4, role: v1::Role::Unknown(2, payload::<F>("root")) },
    ];
    assert_eq!(read_as::<F, v1::Team>(&three), (as_one, 9));
    let as_two = vec![
        v2::User { id: 3, role: v2::Role::Member { since: 7 }, name: "c".into() },
        v2::User { id: 4, role: v2::Role::Unknown(2, payload::<F>("root")), name: "d".into() },
    ];
    assert_eq!(read_as::<F, v2::Team>(&three), (as_two, 9));
}

#[test]
fn each_of_three_versions_reads_the_other_two() {
    in_every_format!(three_versions());
}

#[test]
fn a_relay_loses_nothing() {
    #[derive(Encode, Decode)]
    #[codec(extensible)]
    struct Relayed<'a> {
        id: u32,
        role: v1::Role,
        #[codec(other)]
        rest: &'a [u8],
    }

    fn relay<F: Format>(user: &v3::User) {
        let codec = Codec::<F>::new();
        let bytes = codec.encode(user).unwrap();
        assert_eq!(codec.encode(&codec.decode::<Relayed>(&bytes).unwrap()).unwrap(), bytes);
    }
    in_every_format!(relay(&v3::User {
        id: 1,
        role: v3::Role::Admin("x".repeat(300)),
        name: "n".into(),
        quota: 2
    }));
}

#[test]
fn an_added_field_does_not_eat_what_follows() {
    #[derive(Encode, Decode, MaxSize, Debug, PartialEq)]
    #[codec(extensible)]
    struct Inner {
        a: u8,
        #[codec(default)]
        b: u8,
    }

    check(Compact, (Inner { a: 1, b: 2 }, 9u8), "02 0102 09");
    check(Xdr, Inner { a: 1, b: 2 }, "00000008 00000001 00000002");
    assert_eq!(codec::decode(&[1, 1, 9]), Ok((Inner { a: 1, b: 0 }, 9u8)));
    assert_eq!(<Inner as MaxSize<Borsh>>::MAX_SIZE, 6);
    let error = refusal::<Compact, (Inner, u8)>("00 09");
    assert_eq!(
        error.to_string(),
        "0.a at byte 1: the value needs at least 1 bytes, but its stated length is 0"
    );
    assert_eq!(refusal::<Compact, Inner>("05 01").kind(), ErrorKind::UnexpectedEnd);
}

#[test]
fn a_catch_all_of_plain_tags_needs_no_length() {
    #[derive(Encode, Decode, MaxSize, Debug, PartialEq)]
    enum Color {
        Red,
        #[codec(other)]
        Unknown(i16),
    }
    #[derive(Encode, Decode, Debug, PartialEq)]
    enum Forgetful {
        Known,
        #[codec(other)]
        Unknown,
    }
    #[derive(Encode, Decode, Debug, PartialEq)]
    enum Fallback {
        Known,
        #[codec(other, tag = 99)]
        Unknown,
    }

    check(Compact, [Color::Red, Color::Unknown(1), Color::Unknown(300)], "00 01 ac02");
    check(Xdr, Color::Unknown(-5), "fffffffb");
    assert_eq!(refusal::<Xdr, Color>("00010000").kind(), ErrorKind::InvalidTag);
    assert_eq!(codec::encode(&Color::Unknown(0)).unwrap_err().kind(), ErrorKind::InvalidTag);
    assert_eq!(
        Codec::<Borsh>::new().encode(&Color::Unknown(300)).unwrap_err().kind(),
        ErrorKind::InvalidTag
    );

    assert_eq!(codec::decode(&[1]), Ok(Forgetful::Unknown));
    assert_eq!(codec::encode(&Forgetful::Unknown).unwrap_err().path(), "Forgetful::Unknown");
    assert_eq!(codec::decode(&[1]), Ok(Fallback::Unknown));
    check(Compact, Fallback::Unknown, "63");
}

#[test]
fn the_default_arm_of_an_xdr_union_keeps_its_discriminant() {
    #[derive(Encode, Decode, MaxSize, Debug, PartialEq)]
    enum Status {
        Ok,
        Stale = 70,
    }
    #[derive(Encode, Decode, MaxSize, Debug, PartialEq)]
    #[codec(xdr)]
    enum Reply {
        #[codec(tag = Status::Ok)]
        Ok(u64),
        #[codec(other)]
        Failed(Status, bool),
    }

    check(Compact, Reply::Ok(1), "00000000 0000000000000001");
    check(Compact, Reply::Failed(Status::Stale, true), "00000046 00000001");
    assert_eq!(refusal::<Xdr, Reply>("00000047 00000001").kind(), ErrorKind::InvalidTag);
    assert_eq!(
        codec::encode(&Reply::Failed(Status::Ok, true)).unwrap_err().kind(),
        ErrorKind::InvalidTag
    );
    assert_eq!(<Reply as MaxSize>::MAX_SIZE, 12);
}
