//! Reading a key by its description, into the text that Rust would print for it.

use std::cmp::Reverse;
use std::fmt::{self, Debug, Write};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::num::NonZero;
use std::time::{Duration, SystemTime};

use codec::key::{self, Description, OwnedKey, VarInt};

use super::parse::{Field, Shape};

/// How many bytes of text are shown of one key.
const MAX_SHOWN: usize = 160;
const MAX_DEPTH: usize = 256;

/// A key as a value. One that its description does not explain is [`ShownBytes`].
pub(crate) struct ShownKey<'a>(pub &'a Description, pub &'a [u8]);

impl fmt::Display for ShownKey<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match read(&Shape::of(&self.0.to_string()), self.1, Some(String::new())) {
            Ok(Walk { rest: [], text: Some(text), .. }) => {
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
        read(&self.0, bytes, None).map_or_else(|it| it == Stop::Invalid, |it| !it.rest.is_empty())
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
    (integer(to)?.encode)(&read(from, id, Some(String::new())).ok()?.text?)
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
    /// `None` if the key is only tested.
    text: Option<String>,
    is_inverted: bool,
    /// The structs and enums that are being read, outermost first.
    outer: Vec<&'a Shape<'a>>,
    depth: usize,
    /// Parts that have no bytes could otherwise go on for ever.
    steps_left: usize,
}

fn read<'a>(shape: &'a Shape<'a>, bytes: &'a [u8], text: Option<String>) -> Step<Walk<'a>> {
    let steps_left = bytes.len().saturating_mul(16).saturating_add(1024);
    let mut walk =
        Walk { rest: bytes, text, is_inverted: false, outer: Vec::new(), depth: 0, steps_left };
    walk.shape(shape).map(|()| walk)
}

impl<'a> Walk<'a> {
    fn write(&mut self, words: impl fmt::Display) {
        if let Some(text) = self.text.as_mut().filter(|text| text.len() <= MAX_SHOWN) {
            _ = write!(text, "{words}");
        }
    }

    fn take<T: OwnedKey>(&mut self) -> Step<T> {
        let taken = match self.is_inverted {
            true => key::decode_prefix(self.rest).map(|(Reverse(value), rest)| (value, rest)),
            false => key::decode_prefix(self.rest),
        };
        let (value, rest) = taken.map_err(|_| Stop::Invalid)?;
        self.rest = rest;
        Ok(value)
    }

    fn show<T: OwnedKey + Debug>(&mut self) -> Step {
        self.take::<T>().map(|value| self.write(format_args!("{value:?}")))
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
                self.write(variant.name);
                let Some(first) = variant.fields.first() else { return Ok(()) };
                self.write(first.name.map_or("", |_| " "));
                self.inside(shape, |walk| walk.fields(&variant.fields))
            }
            Shape::Generic(kind, parts) => self.generic(kind, parts),
            Shape::Array(element, len) => {
                self.write("[");
                for place in 0..*len {
                    self.write(if place == 0 { "" } else { ", " });
                    self.shape(element)?;
                }
                self.write("]");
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

    fn fields(&mut self, fields: &'a [Field<'a>]) -> Step {
        let is_named = fields.first().is_some_and(|field| field.name.is_some());
        self.write(if is_named { "{" } else { "(" });
        for (place, field) in fields.iter().enumerate() {
            self.write(if place == 0 { "" } else { ", " });
            field.name.inspect(|name| self.write(format_args!("{name}: ")));
            self.shape(&field.shape)?;
        }
        self.write(if is_named { "}" } else { ")" });
        Ok(())
    }

    fn generic(&mut self, kind: &str, parts: &'a [Shape<'a>]) -> Step {
        let (name, content) = match (kind, parts) {
            ("option", [some]) => match self.take()? {
                true => ("Some", Some(some)),
                false => ("None", None),
            },
            ("result", [ok, error]) => match self.take()? {
                true => ("Err", Some(error)),
                false => ("Ok", Some(ok)),
            },
            ("list" | "set", [_]) | ("map", [_, _]) => return self.list(parts),
            _ => return Err(Stop::Unknown),
        };
        self.write(name);
        let Some(content) = content else { return Ok(()) };
        self.write("(");
        self.shape(content).map(|()| self.write(")"))
    }

    fn list(&mut self, parts: &'a [Shape<'a>]) -> Step {
        self.write("[");
        for place in 0.. {
            let element = self.rest;
            match self.take::<u8>()? {
                0 => break,
                1 => {}
                _ => self.rest = element,
            }
            self.write(if place == 0 { "" } else { ", " });
            for (place, part) in parts.iter().enumerate() {
                self.write(if place == 0 { "" } else { ": " });
                self.shape(part)?;
            }
        }
        self.write("]");
        Ok(())
    }

    fn words(&mut self, words: &str) -> Step {
        let is_ticks = |words: &str| words.starts_with("span(") || words.starts_with("timestamp(");
        match words {
            "text" => self.show::<String>(),
            "bool" => self.show::<bool>(),
            "char" => self.show::<char>(),
            "f32" => self.show::<f32>(),
            "f64" => self.show::<f64>(),
            "duration" => self.show::<Duration>(),
            "system time" => self.show::<SystemTime>(),
            "ip" => self.show::<IpAddr>(),
            "ipv4" => self.show::<Ipv4Addr>(),
            "ipv6" => self.show::<Ipv6Addr>(),
            _ if words.starts_with("unescaped ") => {
                let mut content = Vec::new();
                while let byte @ 1.. = self.take::<u8>()? {
                    content.push(byte);
                }
                self.write(format_args!("{:?}", String::from_utf8_lossy(&content)));
                Ok(())
            }
            _ if is_ticks(words) => self.show::<i64>(),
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
                    show: |walk| walk.show::<$int>(),
                    encode: |digits| key::encode(&digits.parse::<$int>().ok()?).ok(),
                },
                concat!("nonzero ", stringify!($int)) => Integer {
                    show: |walk| walk.show::<NonZero<$int>>(),
                    encode: |digits| key::encode(&digits.parse::<NonZero<$int>>().ok()?).ok(),
                },
                concat!("varint ", stringify!($int)) => Integer {
                    show: |walk| walk.take::<VarInt<$int>>().map(|it| walk.write(it.0)),
                    encode: |digits| key::encode(&VarInt(digits.parse::<$int>().ok()?)).ok(),
                },
            )* _ => return None }
        };
    }
    Some(of!(u8 u16 u32 u64 u128 i8 i16 i32 i64 i128))
}
