//! `like = serde`, with both derives on each type and bincode and postcard as the judges.

use std::borrow::Cow;
use std::fmt::Debug;
use std::marker::PhantomData;

use codec::format::{BincodeLegacy, Postcard};
use codec::{Codec, Decode, DecodeOwned, Encode};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

/// Both write the same bytes, and read the same value from them, which is returned.
#[track_caller]
fn agree<T>(value: &T) -> T
where
    T: Serialize + DeserializeOwned + Debug + PartialEq,
    T: Encode<BincodeLegacy>
        + DecodeOwned<BincodeLegacy>
        + Encode<Postcard>
        + DecodeOwned<Postcard>,
{
    let (bincode, postcard) =
        (bincode1::serialize(value).unwrap(), postcard::to_stdvec(value).unwrap());
    assert_eq!(Codec::<BincodeLegacy>::new().encode(value).unwrap(), bincode);
    assert_eq!(Codec::<Postcard>::new().encode(value).unwrap(), postcard);
    let theirs: T = postcard::from_bytes(&postcard).unwrap();
    assert_eq!(Codec::<Postcard>::new().decode::<T>(&postcard).unwrap(), theirs);
    assert_eq!(
        Codec::<BincodeLegacy>::new().decode_from_reader::<T>(&bincode[..]).unwrap(),
        theirs
    );
    theirs
}

macro_rules! both {
    ($($item:item)*) => {$(
        #[derive(Serialize, Deserialize, Encode, Decode, Clone, Debug, PartialEq)]
        #[codec(like = serde)]
        $item
    )*};
}

fn seven() -> u8 {
    7
}

#[test]
fn skip_and_its_defaults() {
    both! {
        struct Login {
            name: String,
            #[serde(skip)]
            password: String,
            #[serde(skip_serializing, skip_deserializing, default = "seven")]
            tries: u8,
            #[serde(default = "seven")]
            present: u8,
        }

        #[serde(default)]
        struct Settings {
            #[serde(skip)]
            from_struct: u8,
            #[serde(skip, default)]
            from_field: u8,
            kept: u8,
        }

        struct Newtype(#[serde(skip)] u8);

        #[serde(transparent)]
        struct Id<T> {
            value: u16,
            marker: PhantomData<T>,
            #[serde(skip_serializing, default = "seven")]
            cache: u8,
        }
    }

    impl Default for Settings {
        fn default() -> Self {
            Self { from_struct: 1, from_field: 2, kept: 3 }
        }
    }

    #[derive(Serialize, Deserialize, Encode, Decode, Debug, PartialEq)]
    #[codec(like = serde)]
    #[serde(default = "Named::standard")]
    struct Named {
        #[serde(skip)]
        value: u8,
    }

    impl Named {
        fn standard() -> Self {
            Self { value: 5 }
        }
    }

    let login = agree(&Login { name: "a".into(), password: "secret".into(), tries: 1, present: 2 });
    assert_eq!((login.password.as_str(), login.tries, login.present), ("", 7, 2));
    let settings = agree(&Settings { from_struct: 9, from_field: 9, kept: 9 });
    assert_eq!(settings, Settings { from_struct: 1, from_field: 0, kept: 9 });
    assert_eq!((agree(&Named { value: 9 }).value, agree(&Newtype(9)).0), (5, 9));
    assert_eq!(agree(&Id { value: 300, marker: PhantomData::<()>, cache: 1 }).cache, 7);
}

#[test]
fn variants() {
    both! {
        enum Event {
            Key(#[serde(skip)] u8),
            Move { x: u8, #[serde(skip)] cached: u8 },
            Last(u8),
            #[serde(skip_serializing)]
            Retired(u8),
            #[serde(other)]
            Unknown,
        }

        enum Gap {
            #[serde(skip)]
            Local,
            #[serde(skip_deserializing)]
            Written,
            After(u8),
        }
    }

    for event in [Event::Key(1), Event::Move { x: 1, cached: 2 }, Event::Unknown, Event::Last(3)] {
        agree(&event);
    }
    let codec = Codec::<Postcard>::new();
    for bytes in [&[3, 1][..], &[5], &[99]] {
        assert_eq!(codec.decode::<Event>(bytes).unwrap(), postcard::from_bytes(bytes).unwrap());
    }
    assert!(
        codec.encode(&Event::Retired(1)).is_err()
            && postcard::to_stdvec(&Event::Retired(1)).is_err()
    );

    // serde numbers variants afresh when it reads, and so cannot read these. We read what it wrote.
    let written = postcard::to_stdvec(&Gap::After(5)).unwrap();
    assert!(postcard::from_bytes::<Gap>(&written).is_err());
    assert_eq!(
        (codec.encode(&Gap::After(5)), codec.decode(&written)),
        (Ok(written.clone()), Ok(Gap::After(5)))
    );
    assert_eq!(codec.encode(&Gap::Written).unwrap(), postcard::to_stdvec(&Gap::Written).unwrap());
    assert!(codec.encode(&Gap::Local).is_err() && codec.decode::<Gap>(&[1]).is_err());
}

mod as_text {
    use std::fmt::Display;
    use std::str::FromStr;

    use serde::{Deserialize, Deserializer, Serializer, de::Error};

    pub fn serialize<S: Serializer>(
        value: &impl Display,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&value.to_string())
    }

    pub fn deserialize<'de, T: FromStr, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<T, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(|_| D::Error::custom("it is no number"))
    }
}

#[test]
fn functions() {
    both! {
        struct Fixed {
            #[serde(with = "postcard::fixint::le")]
            x: u32,
            #[serde(serialize_with = "as_text::serialize", deserialize_with = "as_text::deserialize")]
            y: u16,
            #[codec(serde)]
            #[serde(with = "as_text")]
            z: u8,
            #[serde(skip, with = "as_text")]
            gone: u8,
        }

        struct Generic<T> {
            #[serde(with = "as_text", bound(serialize = "T: std::fmt::Display", deserialize = "T: std::str::FromStr"))]
            value: T,
        }
    }

    let fixed = Fixed { x: 1, y: 300, z: 4, gone: 0 };
    assert_eq!(agree(&fixed), fixed);
    assert_eq!(Codec::<Postcard>::new().encode(&fixed).unwrap(), b"\x01\0\0\0\x03300\x014");
    assert_eq!(agree(&Generic { value: 1.5f32 }).value, 1.5);
    let error = Codec::<Postcard>::new().decode::<Fixed>(b"\x01\0\0\0\x01x").unwrap_err();
    assert_eq!(error.to_string(), "Fixed.y at byte 4: it is no number");
}

#[test]
fn a_function_may_borrow() {
    fn trimmed<'de: 'a, 'a, D: serde::Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Cow<'a, str>, D::Error> {
        <&str>::deserialize(deserializer).map(|text| text.trim().into())
    }

    #[derive(Deserialize, Decode, Debug, PartialEq)]
    #[codec(like = serde)]
    struct Line<'a>(#[serde(borrow, deserialize_with = "trimmed")] Cow<'a, str>, u8);

    let line: Line = Codec::<Postcard>::new().decode(b"\x02 a\x01").unwrap();
    assert_eq!(line, postcard::from_bytes(b"\x02 a\x01").unwrap());
    assert!(matches!(line.0, Cow::Borrowed("a")));
}

#[test]
fn conversions_and_remote_types() {
    both! {
        #[serde(from = "String", into = "String")]
        struct Word {
            #[serde(flatten)]
            letters: Vec<char>,
        }

        #[serde(try_from = "u16")]
        struct Small(u16);

        struct Holder(#[serde(with = "SpanCopy")] std::ops::Range<u8>, #[codec(with = SpanCopy)] #[serde(with = "SpanCopy")] std::ops::Range<u8>);
    }

    #[derive(Serialize, Deserialize, Encode, Decode)]
    #[codec(like = serde)]
    #[serde(remote = "std::ops::Range<u8>")]
    struct SpanCopy {
        end: u8,
        start: u8,
    }

    impl From<String> for Word {
        fn from(text: String) -> Self {
            Self { letters: text.chars().collect() }
        }
    }

    impl From<Word> for String {
        fn from(word: Word) -> Self {
            word.letters.into_iter().collect()
        }
    }

    impl TryFrom<u16> for Small {
        type Error = &'static str;

        fn try_from(number: u16) -> Result<Self, Self::Error> {
            if number < 10 { Ok(Self(number)) } else { Err("it is large") }
        }
    }

    assert_eq!(agree(&Word { letters: vec!['é', 'a'] }).letters, ['é', 'a']);
    assert_eq!((agree(&Small(9)), agree(&Holder(1..2, 3..4))), (Small(9), Holder(1..2, 3..4)));
    assert_eq!(
        Codec::<Postcard>::new().decode::<Small>(&[10]).unwrap_err().to_string(),
        "Small at byte 0: it is large"
    );
}

#[test]
fn names_do_not_reach_the_bytes() {
    both! {
        #[serde(rename = "e", rename_all = "snake_case", rename_all_fields = "UPPERCASE")]
        #[serde(deny_unknown_fields, crate = "serde", expecting = "an event", bound = "")]
        enum Event {
            #[serde(rename = "k", alias = "key", rename_all = "camelCase", bound = "")]
            KeyDown { #[serde(rename = "c", alias = "k", bound = "")] key_code: u16 },
        }
    }

    assert_eq!(agree(&Event::KeyDown { key_code: 300 }), Event::KeyDown { key_code: 300 });
}

#[test]
fn the_attributes_hold_without_serdes_derive_and_none_turns_them_off() {
    #[derive(Encode)]
    #[codec(like = serde)]
    struct Alone(
        #[serde(skip)] u8,
        #[serde(with = "postcard::fixint::be")] u16,
        #[codec(like = none)]
        #[serde(skip_serializing_if = "Option::is_none")]
        Option<u8>,
    );

    #[derive(Encode)]
    #[codec(like = none)]
    #[serde(untagged)]
    enum Json {
        Number(#[serde(skip)] u8),
    }

    let alone = Alone(1, 2, None);
    assert_eq!((alone.0, Codec::<Postcard>::new().encode(&alone).unwrap()), (1, vec![0, 2, 0]));
    assert_eq!(codec::encode(&Json::Number(1)).unwrap(), [0, 1]);
}
