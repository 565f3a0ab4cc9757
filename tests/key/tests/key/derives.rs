//! The shapes of type that the derive takes.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::marker::PhantomData;

use codec::{Key, key};

use crate::{check, refusal};

#[test]
fn unit_tuple_packed_and_empty() {
    #[derive(Key, Debug, PartialEq)]
    struct Unit;

    #[derive(Key, Debug, PartialEq, Clone, Copy)]
    #[repr(C, packed)]
    struct Packed<T: Copy>(u8, #[key(desc)] T);

    #[derive(Key, Debug, PartialEq, Clone, Copy)]
    #[repr(C, packed)]
    struct PackedId(u32);

    #[derive(Key, Debug)]
    enum Never {}

    check(Unit, "");
    check(Packed(1, 2u32), "01 fffffffd");
    check(key::Serial::next_value(&PackedId(1)).unwrap(), "00000002");
    assert_eq!(refusal::<Never>("80").to_string(), "Never at byte 0: no variant has the tag 0");
}

#[test]
fn fixed_lengths() {
    #[derive(Key)]
    enum Even {
        A(u16),
        B([bool; 2]),
    }

    #[derive(Key)]
    enum Uneven {
        A(u16),
        B,
    }

    #[derive(Key)]
    struct Fixed(Even, #[key(desc)] u64, std::time::Duration);

    #[derive(Key)]
    struct Variable(#[key(varint)] u64);

    const LEN: usize = key::fixed_len::<Fixed>();
    assert_eq!(LEN, 3 + 8 + 12);
    assert_eq!([Uneven::FIXED_LEN, Variable::FIXED_LEN, <(u8, String)>::FIXED_LEN], [None; 3]);
}

#[test]
fn only_what_is_encoded_gets_a_bound() {
    #[derive(Debug, PartialEq)]
    struct NotAKey;

    trait Table {
        type Id;
    }

    impl Table for NotAKey {
        type Id = u8;
    }

    #[derive(Key, Debug, PartialEq)]
    struct Typed<'a, T: Table, U: Clone = u8, const N: usize = 1>
    where
        U: Ord,
    {
        id: T::Id,
        set: BTreeSet<U>,
        #[key(varint)]
        number: U,
        #[key(max_len = N)]
        name: String,
        marker: PhantomData<&'a T>,
    }

    #[derive(Key, Debug, PartialEq)]
    enum Nested<T> {
        Leaf(T),
        Node(#[key(desc, max_len = 2)] Vec<Self>),
    }

    #[derive(Key, Debug, PartialEq)]
    struct Id<T: Table>(T::Id);

    #[derive(Key, Debug, PartialEq)]
    #[key(bound(T::Id: Key))]
    struct Indirect<T: Table<Id: std::fmt::Debug + PartialEq>>(Id<T>);

    let typed: Typed<NotAKey> =
        Typed { id: 1, set: [2].into(), number: 3, name: "a".into(), marker: PhantomData };
    check(typed, "01 0200 03 6100");
    check(Nested::Node(vec![Nested::Leaf(1u8)]), "81 7ffe ff");
    check(Indirect::<NotAKey>(Id(4)), "04");
}

#[test]
fn a_static_cow_is_owned() {
    #[derive(Key, Debug, PartialEq)]
    struct Label(Cow<'static, str>, #[key(nulls = "deny", max_len = 1)] Cow<'static, [u8]>);

    check(Label("a".into(), vec![1].into()), "6100 0100");
    assert_eq!(key::encode_as::<Label>(&("a", [1u8].as_slice())).unwrap(), b"a\0\x01\0");
}

#[test]
fn attributes_and_discriminants_take_constants() {
    const FAMILY: u8 = 9;

    #[derive(Key, Debug, PartialEq)]
    #[key(prefix = FAMILY + 1, prefix_bits = Self::BITS)]
    #[repr(u64)]
    enum Limits {
        Text(#[key(max_len = Self::BITS as usize / 4)] String) = Self::BITS as u64,
        Top = u64::MAX,
    }

    impl Limits {
        const BITS: u32 = 8;
    }

    check(Limits::Text("ab".into()), "0a 88 616200");
    check(Limits::Top, "0a ff c0ffffffffffffffff");
    assert!(key::encode(&Limits::Text("abc".into())).is_err());
}

#[test]
fn more_fields_than_a_tuple_holds() {
    #[derive(Key, Debug, PartialEq)]
    struct Wide(u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8);

    check(Wide(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12), "000102030405060708090a0b0c");
}

/// Generated code means the same whatever is in scope.
#[allow(dead_code, non_camel_case_types, non_upper_case_globals)]
mod hostile {
    use ::codec as renamed;

    struct Option;
    struct Result;
    struct Sized;
    struct usize;
    struct bool;
    struct i128;
    struct Ok;
    struct Some;
    const writer: () = ();
    const decoder: () = ();

    #[derive(renamed::Key, Debug, PartialEq)]
    #[key(crate = renamed, prefix = 1)]
    pub struct Clash<W, Q> {
        pub writer: W,
        pub r#type: Q,
        pub __codec_0: Choice,
    }

    #[derive(renamed::Key, Debug, PartialEq)]
    pub enum Choice {
        Ok,
        Err { decoder: u8 },
    }

    /// A public key may have a private field type.
    #[derive(renamed::Key)]
    pub struct Public(Private);

    #[derive(renamed::Key)]
    struct Private(u8);
}

#[test]
fn names_do_not_clash() {
    let choice = hostile::Choice::Err { decoder: 4 };
    check(hostile::Clash { writer: 2u8, r#type: 3u8, __codec_0: choice }, "01 02 03 8104");
}

#[test]
fn a_list_type_by_hand_has_the_keys_of_a_vec() {
    use codec::key::{DecodeKey, Decoder, Describer, Description, KeyWriter, Lookup};

    #[derive(Debug, PartialEq)]
    struct AtMostTwo<T>([Option<T>; 2]);

    impl<T: Key> Key for AtMostTwo<T> {
        fn encode_key<W: KeyWriter>(&self, writer: &mut W) -> codec::Result<()> {
            writer.write_list(self.0.iter().flatten())
        }

        fn describe_key(describer: &mut Describer) {
            describer.list::<T>();
        }
    }

    impl<'de, T: DecodeKey<'de>> DecodeKey<'de> for AtMostTwo<T> {
        fn decode_key(decoder: &mut Decoder<'de>) -> codec::Result<Self> {
            let mut items = [None, None];
            let mut free = items.iter_mut();
            decoder.read_list(|item| {
                *free.next().ok_or_else(|| codec::Error::custom("no room"))? = Some(item);
                Ok(())
            })?;
            Ok(Self(items))
        }
    }

    impl<T: Key> Lookup<Self> for AtMostTwo<T> {
        fn encode_lookup<W: KeyWriter>(&self, writer: &mut W) -> codec::Result<()> {
            self.encode_key(writer)
        }
    }

    check(AtMostTwo([Some(0u8), Some(9)]), "0100 09 00");
    assert_eq!(refusal::<AtMostTwo<u8>>("070809 00").to_string(), "[2] at byte 2: no room");
    assert_eq!(Description::of::<AtMostTwo<u8>>(), Description::of::<Vec<u8>>());
}
