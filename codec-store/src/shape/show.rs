//! Reading a key by its description, into text.

use std::cmp::Reverse;
use std::fmt::{self, Debug};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::num::NonZero;
use std::time::{Duration, SystemTime};

use codec::key::{self, Description, OwnedKey, VarInt};

use super::notation::{MAX_SHOWN, Text};
use super::parse::{Field, Shape, Variant};

const MAX_DEPTH: usize = 256;

/// A key as a value. One that its description does not explain is [`ShownBytes`].
pub(crate) struct ShownKey<'a>(pub &'a Description, pub &'a [u8]);

impl fmt::Display for ShownKey<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match read(&Shape::of(&self.0.to_string()), self.1, Text::Rust(String::new())) {
            Ok(Walk { rest: [], text: Text::Rust(text), .. }) => {
                let end = (MAX_SHOWN..text.len()).find(|&end| text.is_char_boundary(end));
                match end {
                    Some(end) => write!(f, "{}...", &text[..end]),
                    None => f.write_str(&text),
                }
            }
            _ => fmt::Display::fmt(&ShownBytes(self.1), f),
        }
    }
}

/// The start of some bytes: as text if they look like text, and otherwise in hex.
pub(crate) struct ShownBytes<'a>(pub &'a [u8]);

impl fmt::Display for ShownBytes<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (shown, rest) = self.0.split_at(self.0.len().min(64));
        let printable = shown.iter().filter(|byte| matches!(byte, b' '..=b'~')).count();
        if printable * 3 >= shown.len() * 2 {
            write!(f, "\"{}\"", shown.escape_ascii())?;
        } else {
            f.write_str(&Vec::from_iter(shown.iter().map(|byte| format!("{byte:02x}"))).join(" "))?;
        }
        if !rest.is_empty() {
            write!(f, " and {} more bytes", rest.len())?;
        }
        Ok(())
    }
}

/// Tests many keys against one description.
pub(crate) struct KeyReader<'a>(Shape<'a>);

impl<'a> KeyReader<'a> {
    pub fn new(description: &'a str) -> Self {
        Self(Shape::of(description))
    }

    /// Whether `bytes` are surely no key. Of a hand-written part nothing is sure.
    pub fn refuses(&self, bytes: &[u8]) -> bool {
        read(&self.0, bytes, Text::None)
            .map_or_else(|it| it == Stop::Invalid, |it| !it.rest.is_empty())
    }

    /// The key in the shape that a value's JSON has, or its bytes if the description cannot tell.
    #[cfg(feature = "schema")]
    pub fn to_json(&self, bytes: &[u8]) -> String {
        match read(&self.0, bytes, Text::Json(String::new())) {
            Ok(Walk { rest: [], text, .. }) => text.into_string(),
            _ => format!(
                r#"{{"$opaque":"{}"}}"#,
                String::from_iter(bytes.iter().map(|byte| format!("{byte:02x}")))
            ),
        }
    }
}

/// The same number as a key of another type, if both types are integers and the other holds it.
pub(crate) fn convert_id(id: &[u8], from: &Description, to: &Description) -> Option<Vec<u8>> {
    fn core<'a>(shape: &'a Shape<'a>) -> &'a Shape<'a> {
        shape.sole_field().map_or(shape, core)
    }

    let (from, to) = (from.to_string(), to.to_string());
    let (from, to) = (Shape::of(&from), Shape::of(&to));
    let (from @ Shape::Words(_), Shape::Words(to)) = (core(&from), core(&to)) else { return None };
    (integer(to)?.encode)(&read(from, id, Text::Rust(String::new())).ok()?.text.into_string())
}

#[derive(PartialEq)]
enum Stop {
    Invalid,
    /// The description does not say enough, or following it would take too long.
    Unknown,
}

type Step<T = ()> = Result<T, Stop>;

struct Walk<'a> {
    rest: &'a [u8],
    text: Text,
    is_inverted: bool,
    /// The structs and enums that are being read, outermost first.
    outer: Vec<&'a Shape<'a>>,
    depth: usize,
    /// Parts that have no bytes could otherwise go on for ever.
    steps_left: usize,
}

fn read<'a>(shape: &'a Shape<'a>, bytes: &'a [u8], text: Text) -> Step<Walk<'a>> {
    let steps_left = bytes.len().saturating_mul(16).saturating_add(1024);
    let mut walk =
        Walk { rest: bytes, text, is_inverted: false, outer: Vec::new(), depth: 0, steps_left };
    walk.shape(shape).map(|()| walk)
}

impl<'a> Walk<'a> {
    fn take<T: OwnedKey>(&mut self) -> Step<T> {
        let taken = match self.is_inverted {
            true => key::decode_prefix(self.rest).map(|(Reverse(value), rest)| (value, rest)),
            false => key::decode_prefix(self.rest),
        };
        let (value, rest) = taken.map_err(|_| Stop::Invalid)?;
        self.rest = rest;
        Ok(value)
    }

    fn show<T: OwnedKey + Debug>(&mut self, is_quoted: impl FnOnce(&T) -> bool) -> Step {
        let value = self.take::<T>()?;
        self.text.plain(&value, is_quoted(&value));
        Ok(())
    }

    fn show_text<T: OwnedKey + Debug + fmt::Display>(&mut self) -> Step {
        self.take::<T>().map(|value| self.text.string(format_args!("{value:?}"), &value))
    }

    fn shape(&mut self, shape: &'a Shape<'a>) -> Step {
        self.steps_left = self.steps_left.checked_sub(1).ok_or(Stop::Unknown)?;
        self.depth = Some(self.depth + 1).filter(|&it| it <= MAX_DEPTH).ok_or(Stop::Unknown)?;
        self.any_shape(shape)?;
        self.depth -= 1;
        Ok(())
    }

    fn any_shape(&mut self, shape: &'a Shape<'a>) -> Step {
        match shape {
            Shape::Words(words) => self.words(words),
            Shape::Desc(inner) => {
                self.is_inverted ^= true;
                self.shape(inner).map(|()| self.is_inverted ^= true)
            }
            Shape::Family { prefix, bits: bits @ (0 | 8 | 16), payload } => {
                let mut bytes = 0..bits / 8;
                let found = bytes.try_fold(0, |it, _| Ok(it << 8 | u32::from(self.take::<u8>()?)));
                if found? == *prefix { self.shape(payload) } else { Err(Stop::Invalid) }
            }
            Shape::Family { .. } => Err(Stop::Unknown),
            Shape::Tuple(fields) => self.fields(fields),
            Shape::Struct(fields) => self.inside(shape, |walk| match &fields[..] {
                [Field { name: None, shape }] => walk.shape(shape),
                _ => walk.fields(fields),
            }),
            Shape::Enum(variants) => {
                let tag = match self.take::<i8>()? {
                    i8::MIN | i8::MAX => self.take::<VarInt<i128>>()?.0,
                    tag => tag.into(),
                };
                let variant = variants.iter().find(|it| it.tag == tag).ok_or(Stop::Invalid)?;
                self.inside(shape, |walk| walk.variant(variant))
            }
            Shape::Generic(kind, parts) => self.generic(kind, parts),
            Shape::Array(element, len) => {
                self.text.write("[");
                for place in 0..*len {
                    self.text.separate(place.min(1) as usize);
                    self.shape(element)?;
                }
                self.text.write("]");
                Ok(())
            }
            Shape::Outer(count) => {
                let place = self.outer.len().checked_sub(*count).ok_or(Stop::Unknown)?;
                let inner = self.outer.split_off(place);
                self.shape(inner.first().ok_or(Stop::Unknown)?).map(|()| self.outer.extend(inner))
            }
        }
    }

    fn inside(&mut self, shape: &'a Shape<'a>, read: impl FnOnce(&mut Self) -> Step) -> Step {
        self.outer.push(shape);
        read(self).map(|()| _ = self.outer.pop())
    }

    fn variant(&mut self, Variant { name, fields, .. }: &'a Variant<'a>) -> Step {
        match &fields[..] {
            [] => self.text.string(name, name),
            [Field { name: None, shape }] => self.named_value(name, shape)?,
            [first, ..] => {
                self.open_variant(name, first.name.map_or("", |_| " "));
                self.fields(fields)?;
                self.text.either("", "}");
            }
        }
        Ok(())
    }

    fn open_variant(&mut self, name: &str, after: &str) {
        self.text.either("", "{");
        self.text.string(name, name);
        self.text.either(after, ":");
    }

    fn named_value(&mut self, name: &str, shape: &'a Shape<'a>) -> Step {
        self.open_variant(name, "(");
        self.shape(shape).map(|()| self.text.either(")", "}"))
    }

    fn fields(&mut self, fields: &'a [Field<'a>]) -> Step {
        let is_named = fields.first().is_some_and(|field| field.name.is_some());
        let ([open, close], json) =
            if is_named { (["{", "}"], ["{", "}"]) } else { (["(", ")"], ["[", "]"]) };
        self.text.either(open, json[0]);
        for (place, field) in fields.iter().enumerate() {
            self.text.separate(place);
            if let Some(name) = field.name {
                self.text.string(name, name);
                self.text.either(": ", ":");
            }
            self.shape(&field.shape)?;
        }
        self.text.either(close, json[1]);
        Ok(())
    }

    fn generic(&mut self, kind: &str, parts: &'a [Shape<'a>]) -> Step {
        match (kind, parts) {
            ("option", [some]) => match (self.take()?, some) {
                (false, _) => self.text.either("None", "null"),
                _ if !self.text.is_json() => self.named_value("Some", some)?,
                (_, Shape::Generic("option", _)) => self.named_value("$some", some)?,
                _ => self.shape(some)?,
            },
            ("result", [ok, error]) => match self.take()? {
                true => self.named_value("Err", error)?,
                false => self.named_value("Ok", ok)?,
            },
            ("list" | "set", [_]) | ("map", [_, _]) => self.list(parts)?,
            _ => return Err(Stop::Unknown),
        }
        Ok(())
    }

    fn list(&mut self, parts: &'a [Shape<'a>]) -> Step {
        self.text.write("[");
        for place in 0.. {
            let element = self.rest;
            match self.take::<u8>()? {
                0 => break,
                1 => {}
                _ => self.rest = element,
            }
            self.text.separate(place);
            if let [key, value] = parts {
                self.text.either("", "[");
                self.shape(key).map(|()| self.text.either(": ", ","))?;
                self.shape(value).map(|()| self.text.either("", "]"))?;
            } else {
                self.shape(&parts[0])?;
            }
        }
        self.text.write("]");
        Ok(())
    }

    fn words(&mut self, words: &str) -> Step {
        let is_ticks = |words: &str| words.starts_with("span(") || words.starts_with("timestamp(");
        match words {
            "text" => self.show_text::<String>(),
            "bool" => self.show::<bool>(|_| false),
            "char" => self.show_text::<char>(),
            "f32" => self.show::<f32>(|it| !it.is_finite()),
            "f64" => self.show::<f64>(|it| !it.is_finite()),
            "duration" => self.show::<Duration>(|_| true),
            "system time" => self.show::<SystemTime>(|_| true),
            "ip" => self.show_text::<IpAddr>(),
            "ipv4" => self.show_text::<Ipv4Addr>(),
            "ipv6" => self.show_text::<Ipv6Addr>(),
            _ if words.starts_with("unescaped ") => {
                let mut content = Vec::new();
                while let byte @ 1.. = self.take::<u8>()? {
                    content.push(byte);
                }
                let text = String::from_utf8_lossy(&content);
                self.text.string(format_args!("{text:?}"), &text);
                Ok(())
            }
            _ if is_ticks(words) => self.show::<i64>(|_| true),
            _ if words.strip_prefix("varint ").is_some_and(is_ticks) => self.words("varint i64"),
            _ => (integer(words).ok_or(Stop::Unknown)?.show)(self),
        }
    }
}

struct Integer {
    show: fn(&mut Walk<'_>) -> Step,
    /// From decimal digits.
    encode: fn(&str) -> Option<Vec<u8>>,
}

fn integer(words: &str) -> Option<Integer> {
    macro_rules! of {
        ($($int:ident)*) => {
            match words {$(
                stringify!($int) => Integer {
                    show: |walk| walk.show::<$int>(|_| $int::BITS >= 64),
                    encode: |digits| key::encode(&digits.parse::<$int>().ok()?).ok(),
                },
                concat!("nonzero ", stringify!($int)) => Integer {
                    show: |walk| walk.show::<NonZero<$int>>(|_| $int::BITS >= 64),
                    encode: |digits| key::encode(&digits.parse::<NonZero<$int>>().ok()?).ok(),
                },
                concat!("varint ", stringify!($int)) => Integer {
                    show: |walk| walk.take::<VarInt<$int>>().map(|it| walk.text.plain(it.0, $int::BITS >= 64)),
                    encode: |digits| key::encode(&VarInt(digits.parse::<$int>().ok()?)).ok(),
                },
            )* _ => return None }
        };
    }
    Some(of!(u8 u16 u32 u64 u128 i8 i16 i32 i64 i128))
}
