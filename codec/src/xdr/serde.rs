//! Lets generated types derive serde's traits too.

use ::serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Char, Quadruple};

macro_rules! transparent {
    ($($type:ident)*) => {$(
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                self.0.serialize(serializer)
            }
        }

        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                Deserialize::deserialize(deserializer).map(Self)
            }
        }
    )*};
}
transparent!(Char Quadruple);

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
