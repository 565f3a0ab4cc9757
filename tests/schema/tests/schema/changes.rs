//! Everyday changes, with the verdict for each format.
//!
//! Each is held to the types themselves: the old value is written, and the new type reads it. It
//! must come out as the value that means the same just where the verdict is yes.

use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};
use std::fmt::Debug;
use std::marker::PhantomData;
use std::num::NonZero;

use codec::format::{
    BincodeLegacy, BincodeStandard, Borsh, Commonware, Compact, Format, Postcard, Xdr,
};
use codec::{Codec, Decode, DecodeOwned, Encode, Schema};

/// The verdict, and whether `old` is read as `same`.
fn outcome<F: Format, Old: Encode<F> + Schema<F>, New: DecodeOwned<F> + Schema<F> + PartialEq>(
    old: &Old,
    same: Option<&New>,
) -> [char; 2] {
    let codec = Codec::<F>::new();
    let read = codec.decode::<New>(&codec.encode(old).unwrap()).ok();
    let verdict = codec.schema::<New>().can_read(&codec.schema::<Old>()).is_ok();
    [verdict, same.is_some() && read.as_ref() == same].map(|is_yes| if is_yes { 'y' } else { '-' })
}

/// The verdicts are for `Compact`, `Xdr`, `BincodeLegacy`, `BincodeStandard`, `Borsh`, `Postcard`
/// and `Commonware`. The new value is `None` if the new type has none that means the same.
macro_rules! changes {
    ($($name:ident: $verdicts:literal, $old:expr => $new:expr $(, { $($item:item)* })?;)*) => {$(
        #[test]
        fn $name() {
            $($(#[derive(Encode, Decode, Schema, PartialEq, Debug)] $item)*)?

            let (old, new) = ($old, $new);
            let outcomes = changes!(@each old, new: Compact Xdr BincodeLegacy BincodeStandard Borsh Postcard Commonware);
            assert_eq!(String::from_iter(outcomes.map(|[verdict, _]| verdict)), $verdicts, "the verdicts");
            assert_eq!(String::from_iter(outcomes.map(|[_, truth]| truth)), $verdicts, "the truth");
        }
    )*};
    (@each $old:ident, $new:ident: $($format:ident)*) => {
        [$(outcome::<$format, _, _>(&$old, Option::as_ref(&$new))),*]
    };
}

changes! {
    rename_a_type_and_its_field: "yyyyyyy", Old { a: 1 } => Some(New { b: 1 }), { struct Old { a: u8 } struct New { b: u8 } };
    swap_two_fields: "-------", Old { a: 1, b: 2 } => Some(New { a: 1, b: 2 }), { struct Old { a: u8, b: u8 } struct New { b: u8, a: u8 } };
    add_a_field: "-------", Old { a: 1 } => Some(New { a: 1, b: 0 }), { struct Old { a: u8 } struct New { a: u8, b: u8 } };
    remove_a_field: "-------", Old { a: 1, b: 2 } => Some(New { a: 1 }), { struct Old { a: u8, b: u8 } struct New { a: u8 } };
    add_fields_with_no_bytes: "yyyyyyy", Old { a: 1 } => Some(New { marker: PhantomData, a: 1, cache: 0 }), {
        struct Old { a: u8 }
        struct New { marker: PhantomData<u8>, a: u8, #[codec(skip)] cache: u8 }
    };
    add_a_default_field: "yyyyyyy", Old { a: 1 } => Some(New { a: 1, b: 0 }), {
        #[codec(extensible)] struct Old { a: u8 }
        #[codec(extensible)] struct New { a: u8, #[codec(default)] b: u8 }
    };
    add_a_field_without_default: "-------", Old { a: 1 } => Some(New { a: 1, b: 0 }), {
        #[codec(extensible)] struct Old { a: u8 }
        #[codec(extensible)] struct New { a: u8, b: u8 }
    };
    read_a_later_version: "yyyyyyy", Old { a: 1, b: 2 } => Some(New { a: 1 }), {
        #[codec(extensible)] struct Old { a: u8, #[codec(default)] b: u8 }
        #[codec(extensible)] struct New { a: u8 }
    };
    become_extensible: "-------", Old(1) => Some(New(1)), { struct Old(u8); #[codec(extensible)] struct New(u8); };
    wrap_in_a_newtype: "yyyyyyy", 300u32 => Some(Id(300)), { struct Id(u32); };
    wrap_in_a_struct: "yyyyyyy", (1u8, 2u8) => Some(New { pair: (1, 2) }), { struct New { pair: (u8, u8) } };
    name_the_fields_of_a_tuple: "yyyyyyy", (1u8, 2u16) => Some(New { a: 1, b: 2 }), { struct New { a: u8, b: u16 } };
    box_a_value: "yyyyyyy", 300u32 => Some(Box::new(300u32));
    make_it_optional: "-------", 1u8 => Some(Some(1u8));

    widen_u8: "-y-----", 251u8 => Some(251u16);
    widen_u16: "-y-y-y-", 300u16 => Some(300u32);
    widen_u32: "---y-y-", 300u32 => Some(300u64);
    widen_i16: "-y-y-y-", -300i16 => Some(-300i32);
    narrow_u64: "-------", u64::MAX => None::<u32>;
    add_a_sign: "-------", u32::MAX => None::<i32>;
    widen_and_add_a_sign: "-y-----", 300u16 => Some(300i32);
    usize_to_u64: "yyyyyy-", 300usize => Some(300u64);
    forbid_zero: "-------", 0u8 => None::<NonZero<u8>>;
    allow_zero: "yyyyyyy", NonZero::<u8>::MAX => Some(255u8);
    widen_a_float: "-------", 1.5f32 => Some(1.5f64);
    make_it_a_varint: "---y-y-", 300u32 => Some(New(300)), { struct New(#[codec(varint)] u32); };
    pin_the_byte_order: "-y----y", 300u32 => Some(New(300)), { struct New(#[codec(big_endian)] u32); };

    raise_max_len: "yyyyyyy", Old("ab".into()) => Some(New("ab".into())), {
        struct Old(#[codec(max_len = 2)] String);
        struct New(#[codec(max_len = 3)] String);
    };
    add_max_len: "-------", "abc" => None::<New>, { struct New(#[codec(max_len = 2)] String); };
    bytes_to_text: "-------", vec![0xffu8] => None::<String>;
    array_to_list: "-------", [1u16, 2] => Some(vec![1u16, 2]);
    grow_an_array: "-------", [1u16, 2] => None::<[u16; 3]>;
    list_to_deque: "yyyyyyy", vec![1u16] => Some(VecDeque::from([1u16]));
    list_to_set: "-------", vec![1u16, 1] => None::<BTreeSet<u16>>;
    set_to_list: "yyyyyyy", BTreeSet::from([1u16]) => Some(vec![1u16]);
    set_of_bytes_to_list: "y-yyyyy", BTreeSet::from([1u8]) => Some(vec![1u8]);
    tree_to_hash_map: "yyyyyyy", BTreeMap::from([(1u8, 2u8)]) => Some(HashMap::from([(1u8, 2u8)]));
    map_to_pairs: "yyyyyyy", BTreeMap::from([(1u8, 2u8)]) => Some(vec![(1u8, 2u8)]);
    add_a_checksum: "-------", 1u8 => Some(New(1)), { #[codec(checksum)] struct New(u8); };

    rename_a_variant: "yyyyyyy", Old::B => Some(New::C), { enum Old { A, B } enum New { A, C } };
    append_a_variant: "yyyyyyy", Old::B => Some(New::B), { enum Old { A, B } enum New { A, B, C(u8) } };
    insert_a_variant: "-------", Old::B => Some(New::B), { enum Old { A, B } enum New { A, C, B } };
    insert_between_discriminants: "yy-----", Old::B => Some(New::B), { enum Old { A = 1, B = 5 } enum New { A = 1, C = 3, B = 5 } };
    change_a_discriminant: "--yyyyy", Old::B => Some(New::B), { enum Old { A, B = 5 } enum New { A, B = 6 } };
    reorder_tagged_variants: "yyyyyyy", Old::A => Some(New::A), {
        enum Old { A, B }
        enum New { #[codec(tag = 1)] B, #[codec(tag = 0)] A }
    };
    remove_a_variant: "-------", Old::B => None::<New>, { enum Old { A, B } enum New { A } };
    give_a_variant_a_field: "-------", Old::A => Some(New::A(0)), { enum Old { A } enum New { A(u8) } };
    keep_a_later_variant: "yyyyyyy", Old::B => Some(New::Other(1)), { enum Old { A, B } enum New { A, #[codec(other)] Other(u8) } };
    forget_a_variant: "-------", Old::B => None::<New>, { enum Old { A, B } enum New { A, #[codec(other)] Other } };
    state_the_tag_type: "-yyy-y-", Old::B => Some(New::B), { enum Old { A, B } #[codec(tag_type = u32)] enum New { A, B } };
}

#[track_caller]
fn breaks<Old: Schema, New: Schema>() -> Vec<String> {
    let codec = Codec::<Compact>::new();
    let breaks = codec.schema::<New>().can_read(&codec.schema::<Old>()).unwrap_err();
    breaks.iter().map(ToString::to_string).collect()
}

#[test]
fn each_break_names_its_path_the_change_and_what_old_data_would_become() {
    mod old {
        #[derive(codec::Schema)]
        pub struct Order(pub u32, pub Vec<Line>, pub Status);
        #[derive(codec::Schema)]
        pub struct Line {
            sku: u8,
            note: String,
            cents: i32,
        }
        #[derive(codec::Schema)]
        pub enum Status {
            Open,
            Paid { by: String },
        }
    }

    #[derive(Schema)]
    #[codec(validate = accept)]
    struct Order(u64, Vec<Line>, Status);
    #[derive(Schema)]
    struct Line {
        sku: i8,
        cents: i32,
    }
    #[derive(Schema)]
    enum Status {
        Open,
        Held,
        Paid { by: String },
    }

    assert_eq!(
        breaks::<old::Order, Order>(),
        [
            "Order: it is now checked by validate, so old data may be refused",
            "Order.0: it was u32 in 4 bytes, little-endian, and is u64 in 8 bytes, little-endian, so old bytes would be read as other values, or refused",
            "Order.2::Paid: its tag was 1, and is 2, so old values of it would turn into `Held`",
            "Order.1[].note: it was removed, so its bytes would be read as `cents`",
            "Order.1[].cents: it moved from place 3 to place 2, so it would get the value of `note`",
            "Order.1[].sku: it has gained a sign, so old values over 127 would turn negative, or be refused",
        ]
    );
}

#[test]
fn data_that_only_an_older_version_wrote_stays_protected() {
    #[derive(Schema)]
    #[codec(extensible)]
    struct Optional(u8, #[codec(default)] u8);
    #[derive(Schema)]
    #[codec(extensible)]
    struct Required(u8, u8);
    #[derive(Schema)]
    #[codec(extensible)]
    struct Shorter(u8);

    assert_eq!(
        breaks::<Optional, Required>(),
        [
            "Required.1: it no longer has a `default`, so older data, which ends before it, would be refused"
        ]
    );
    assert_eq!(
        breaks::<BTreeSet<Optional>, BTreeSet<Shorter>>(),
        ["[].1: it was removed from a key, so old keys that differ only there would clash"]
    );
}

#[test]
fn a_new_arm_of_a_union_takes_values_from_its_default_arm() {
    #[derive(Schema)]
    #[codec(xdr)]
    enum Old {
        Ok,
        #[codec(other)]
        Failed(i32, String),
    }
    #[derive(Schema)]
    #[codec(xdr)]
    enum New {
        Ok,
        Busy(u32),
        #[codec(other)]
        Failed(i32, String),
    }

    assert_eq!(
        breaks::<Old, New>(),
        [
            "New::Busy: it is new, and has a tag that the catch-all had, so old values of `Failed` with that tag would be read as it"
        ]
    );
}

#[test]
fn formats_and_versions_are_compared_by_their_bytes() {
    #[derive(Schema)]
    struct Old(u32, bool);
    #[derive(Schema)]
    struct New(u32, #[codec(since = 2)] String, bool);

    let (borsh, bincode) = (Codec::<Borsh>::new(), Codec::<BincodeLegacy>::new());
    assert_eq!(borsh.schema::<Old>().can_read(&bincode.schema::<Old>()), Ok(()));
    assert!(borsh.schema::<New>().can_read(&bincode.schema::<New>()).is_err());
    assert!(borsh.schema::<f32>().can_read(&bincode.schema::<f32>()).is_err());
    assert_eq!(bincode.at_version(1).schema::<New>().can_read(&bincode.schema::<Old>()), Ok(()));
    assert!(bincode.schema::<New>().can_read(&bincode.schema::<Old>()).is_err());
}
