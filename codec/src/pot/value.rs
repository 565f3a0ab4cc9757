//! [`Value`], for documents whose type is not known.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use serde::de::{DeserializeOwned, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Config, Float, Integer, Mode, Symbols};

/// Any value of a document.
///
/// A variant with content is a map of one pair, and a unit variant is its name. Bytes that are
/// valid UTF-8 are read as a `String`, and the two are equal if their content is. Printing escapes
/// control characters.
///
/// ```
/// use codec::pot::Value;
///
/// let value = Value::from_typed(&[Ok::<u8, &str>(1), Err("no")])?;
/// assert_eq!(value.to_string(), "[{Ok: 1}, {Err: no}]");
/// assert_eq!(value.to_typed::<Vec<Result<u64, String>>>()?, [Ok(1), Err("no".into())]);
/// # Ok::<(), codec::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub enum Value {
    /// An absent value.
    #[default]
    None,
    /// `()`, or a unit struct.
    Unit,
    /// A `bool`.
    Bool(bool),
    /// An integer or a `char`.
    Integer(Integer),
    /// A float.
    Float(Float),
    /// Bytes.
    Bytes(Vec<u8>),
    /// Text, or a name.
    String(String),
    /// A list or a tuple.
    Sequence(Vec<Value>),
    /// The pairs of a map or a struct, in their order and with any repeats.
    Mappings(Vec<(Value, Value)>),
}

/// Conversions go through a document, so that they follow exactly the format's rules.
const THROUGH: Config = Config::new().mode(Mode::V4).max_alloc(usize::MAX);

impl Value {
    /// The value that a document of `typed` would be read as.
    pub fn from_typed<T: Serialize + ?Sized>(typed: &T) -> crate::Result<Self> {
        THROUGH.from_slice(&THROUGH.to_vec(typed)?)
    }

    /// Reads this value as a `T`.
    pub fn to_typed<T: DeserializeOwned>(&self) -> crate::Result<T> {
        THROUGH.read_slice(&THROUGH.to_vec(self)?, &Symbols::new(), true).map(|(typed, _)| typed)
    }

    /// The value of the first pair whose key is the text `key`, if this is a map.
    pub fn get(&self, key: &str) -> Option<&Self> {
        let Self::Mappings(pairs) = self else {
            return None;
        };
        pairs.iter().find(|pair| pair.0.as_bytes() == Some(key.as_bytes())).map(|pair| &pair.1)
    }

    /// The content of text or bytes.
    pub fn as_bytes(&self) -> Option<&[u8]> {
        match self {
            Self::Bytes(bytes) => Some(bytes),
            Self::String(text) => Some(text.as_bytes()),
            _ => None,
        }
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::None, Self::None) | (Self::Unit, Self::Unit) => true,
            (Self::Bool(a), Self::Bool(b)) => a == b,
            (Self::Integer(a), Self::Integer(b)) => a == b,
            (Self::Float(a), Self::Float(b)) => a == b,
            (Self::Sequence(a), Self::Sequence(b)) => a == b,
            (Self::Mappings(a), Self::Mappings(b)) => a == b,
            _ => self.as_bytes().is_some_and(|bytes| other.as_bytes() == Some(bytes)),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let comma = |index| if index > 0 { ", " } else { "" };
        match self {
            Self::None => f.write_str("None"),
            Self::Unit => f.write_str("()"),
            Self::Bool(value) => value.fmt(f),
            Self::Integer(value) => value.fmt(f),
            Self::Float(value) => value.fmt(f),
            Self::String(text) => text.chars().try_for_each(|c| match c.is_control() {
                true => write!(f, "{}", c.escape_debug()),
                false => write!(f, "{c}"),
            }),
            Self::Bytes(bytes) => {
                f.write_str("0x")?;
                bytes.iter().enumerate().try_for_each(|(index, byte)| {
                    write!(f, "{}{byte:02x}", if index > 0 && index % 4 == 0 { "_" } else { "" })
                })
            }
            Self::Sequence(items) => {
                f.write_str("[")?;
                for (index, item) in items.iter().enumerate() {
                    write!(f, "{}{item}", comma(index))?;
                }
                f.write_str("]")
            }
            Self::Mappings(pairs) => {
                f.write_str("{")?;
                for (index, (key, value)) in pairs.iter().enumerate() {
                    write!(f, "{}{key}: {value}", comma(index))?;
                }
                f.write_str("}")
            }
        }
    }
}

macro_rules! conversions {
    ($($($type:ty),+ => |$value:ident| $convert:expr;)*) => {$($(
        impl From<$type> for Value {
            #[allow(clippy::useless_conversion, reason = "the widest type needs none")]
            fn from($value: $type) -> Self {
                $convert
            }
        }
    )+)*};
}

conversions! {
    bool => |value| Self::Bool(value);
    u8, u16, u32, u64, u128 => |value| Self::Integer(Integer::Unsigned(value.into()));
    i8, i16, i32, i64, i128 => |value| Self::Integer(Integer::Signed(value.into()));
    f32 => |value| Self::Float(Float::F32(value));
    f64 => |value| Self::Float(Float::F64(value));
    &str, String => |text| Self::String(text.into());
    &[u8], Vec<u8> => |bytes| Self::Bytes(bytes.into());
}

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::None => serializer.serialize_none(),
            Self::Unit => serializer.serialize_unit(),
            Self::Bool(value) => serializer.serialize_bool(value),
            // Not every other format has 128 bits.
            Self::Integer(Integer::Signed(value)) => match value.try_into() {
                Ok(value) => serializer.serialize_i64(value),
                Err(_) => serializer.serialize_i128(value),
            },
            Self::Integer(Integer::Unsigned(value)) => match value.try_into() {
                Ok(value) => serializer.serialize_u64(value),
                Err(_) => serializer.serialize_u128(value),
            },
            Self::Float(Float::F32(value)) => serializer.serialize_f32(value),
            Self::Float(Float::F64(value)) => serializer.serialize_f64(value),
            Self::Bytes(ref bytes) => serializer.serialize_bytes(bytes),
            Self::String(ref text) => serializer.serialize_str(text),
            Self::Sequence(ref items) => serializer.collect_seq(items),
            Self::Mappings(ref pairs) => {
                serializer.collect_map(pairs.iter().map(|(key, value)| (key, value)))
            }
        }
    }
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(AnyValue)
    }
}

struct AnyValue;

macro_rules! visit_by_from {
    ($($method:ident $type:ty),*) => {$(
        fn $method<E>(self, value: $type) -> Result<Value, E> {
            Ok(value.into())
        }
    )*};
}

/// Another format's hint may be a bare claim.
fn capacity(hint: Option<usize>) -> usize {
    hint.unwrap_or(1).min(1024)
}

impl<'de> Visitor<'de> for AnyValue {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any value")
    }

    visit_by_from! {
        visit_bool bool, visit_u64 u64, visit_u128 u128, visit_i64 i64, visit_i128 i128,
        visit_f32 f32, visit_f64 f64, visit_str &str, visit_bytes &[u8]
    }

    fn visit_none<E>(self) -> Result<Value, E> {
        Ok(Value::None)
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Unit)
    }

    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        Value::deserialize(deserializer)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(
        self,
        deserializer: D,
    ) -> Result<Value, D::Error> {
        Value::deserialize(deserializer)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Value, A::Error> {
        let mut items = Vec::with_capacity(capacity(access.size_hint()));
        while let Some(item) = access.next_element()? {
            items.push(item);
        }
        Ok(Value::Sequence(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Value, A::Error> {
        let mut pairs = Vec::with_capacity(capacity(access.size_hint()));
        while let Some(pair) = access.next_entry()? {
            pairs.push(pair);
        }
        Ok(Value::Mappings(pairs))
    }
}
