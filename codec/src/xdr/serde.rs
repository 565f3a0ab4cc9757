//! Lets generated types derive serde's traits too. A wrapper has the form of what it wraps.

use ::serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Char, Quadruple};

macro_rules! transparent {
    ($type:ident $(<$item:ident $(, $max:ident)?>)?) => {
        impl$(<$item: Serialize $(, const $max: usize)?>)? Serialize for $type$(<$item $(, $max)?>)? {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                self.0.serialize(serializer)
            }
        }

        impl<'de $(, $item: Deserialize<'de> $(, const $max: usize)?)?> Deserialize<'de>
            for $type$(<$item $(, $max)?>)?
        {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                Deserialize::deserialize(deserializer).map(Self)
            }
        }
    };
}
transparent!(Char);
transparent!(Quadruple);

#[cfg(feature = "alloc")]
mod containers {
    use super::{Deserialize, Deserializer, Serialize, Serializer};
    use crate::xdr::{Bounded, List, NonEmptyList};

    transparent!(List<T>);
    transparent!(NonEmptyList<T>);
    transparent!(Bounded<T, MAX>);
}

#[cfg(all(feature = "alloc", feature = "derive"))]
mod auth {
    use alloc::vec::Vec;

    use super::{Deserialize, Deserializer, Serialize, Serializer};
    use crate::xdr::ByteString;
    use crate::xdr::rpc::AuthSys;

    #[derive(Serialize, Deserialize)]
    #[serde(remote = "AuthSys", rename = "AuthSys")]
    struct Fields {
        stamp: u32,
        machine_name: ByteString,
        uid: u32,
        gid: u32,
        gids: Vec<u32>,
    }

    impl Serialize for AuthSys {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            Fields::serialize(self, serializer)
        }
    }

    impl<'de> Deserialize<'de> for AuthSys {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            Fields::deserialize(deserializer)
        }
    }
}

#[cfg(feature = "alloc")]
mod string {
    use alloc::vec::Vec;
    use core::fmt;

    use ::serde::de::{Error, SeqAccess, Visitor};

    use super::{Deserialize, Deserializer, Serialize, Serializer};
    use crate::xdr::ByteString;

    /// Text if it is UTF-8 and the format is for people to read, and otherwise bytes.
    impl Serialize for ByteString {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            match self.to_str() {
                Ok(text) if serializer.is_human_readable() => serializer.serialize_str(text),
                _ => serializer.serialize_bytes(self),
            }
        }
    }

    impl<'de> Deserialize<'de> for ByteString {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            match deserializer.is_human_readable() {
                true => deserializer.deserialize_any(TextOrBytes),
                false => deserializer.deserialize_byte_buf(TextOrBytes),
            }
        }
    }

    struct TextOrBytes;

    impl<'de> Visitor<'de> for TextOrBytes {
        type Value = ByteString;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("text or bytes")
        }

        fn visit_str<E: Error>(self, text: &str) -> Result<ByteString, E> {
            Ok(text.into())
        }

        fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<ByteString, E> {
            Ok(bytes.into())
        }

        fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<ByteString, A::Error> {
            let bytes = core::iter::from_fn(|| items.next_element().transpose());
            bytes.collect::<Result<Vec<u8>, _>>().map(ByteString::from)
        }
    }
}
