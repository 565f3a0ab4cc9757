//! The recorded output of the pot crate, with the right behaviour in place of its oddities.

use std::fmt::Debug;

use codec::pot::{self, Config, Mode, Symbols, Value};
use serde::de::DeserializeOwned;
use serde::ser::{SerializeMap, SerializeStruct};
use serde::{Deserialize, Serialize, Serializer};
use serde_json::Value as Json;
use test_support::{hex, vectors};

/// A value in the notation of the vector file.
struct Described<'a>(&'a Json);

fn text(json: &Json) -> &str {
    json.as_str().unwrap()
}

fn name(json: &Json) -> &'static str {
    text(json).to_owned().leak()
}

fn rows(json: &Json) -> &[Json] {
    json.as_array().unwrap()
}

impl Serialize for Described<'_> {
    fn serialize<S: Serializer>(&self, output: S) -> Result<S::Ok, S::Error> {
        let content = &self.0[1];
        let bits = || u64::from_str_radix(text(content), 16).unwrap();
        match text(&self.0[0]) {
            "none" => output.serialize_none(),
            "unit" => output.serialize_unit(),
            "some" => output.serialize_some(&Self(content)),
            "bool" => output.serialize_bool(content.as_bool().unwrap()),
            "u" => output.serialize_u128(text(content).parse().unwrap()),
            "i" => output.serialize_i128(text(content).parse().unwrap()),
            "f32" => output.serialize_f32(f32::from_bits(bits() as u32)),
            "f64" => output.serialize_f64(f64::from_bits(bits())),
            "char" => output.serialize_char(text(content).parse().unwrap()),
            "str" => output.serialize_str(text(content)),
            "bytes" => output.serialize_bytes(&hex(text(content))),
            "seq" => output.collect_seq(rows(content).iter().map(Self)),
            kind @ ("map" | "dynmap") => {
                let mut map =
                    output.serialize_map((kind == "map").then_some(rows(content).len()))?;
                rows(content)
                    .iter()
                    .try_for_each(|pair| map.serialize_entry(&Self(&pair[0]), &Self(&pair[1])))?;
                map.end()
            }
            "struct" => {
                let mut fields = output.serialize_struct("", rows(content).len())?;
                rows(content).iter().try_for_each(|field| {
                    fields.serialize_field(name(&field[0]), &Self(&field[1]))
                })?;
                fields.end()
            }
            "variant" if self.0[2].is_null() => output.serialize_unit_variant("", 0, name(content)),
            "variant" => output.serialize_newtype_variant("", 0, name(content), &Self(&self.0[2])),
            other => panic!("unknown kind {other}"),
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn atom_headers() {
    for row in rows(&vectors("pot")["atom_headers"]).iter().filter(|row| row[0] != 6) {
        let (kind, argument) = (row[0].as_u64().unwrap(), text(&row[1]).parse::<u64>().unwrap());
        // A count shows in the error for the input that it lacks, when it is that of a bytes atom.
        let mut header = hex(text(&row[2]));
        assert_eq!(u64::from(header[0] >> 5), kind);
        header[0] |= 0xe0;
        let bytes = [&b"Pot\0"[..], &header].concat();
        let result = Config::new().max_bytes(usize::MAX).from_slice::<&str>(&bytes);
        assert_eq!(
            result.map_or_else(|error| error.needed().unwrap(), |_| bytes.len()) - bytes.len(),
            argument as usize
        );
        if argument < 1 << 20 {
            assert!(pot::to_vec(&" ".repeat(argument as usize)).unwrap().starts_with(&bytes));
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn encoding() {
    for row in rows(&vectors("pot")["encode"]) {
        let (value, full) = (Described(&row["value"]), hex(text(&row["full"])));
        let v4 = row["v4"].as_str().map_or_else(|| [&b"Pot\x01"[..], &full[4..]].concat(), hex);
        assert_eq!(pot::to_vec(&value).unwrap(), full, "{row}");
        assert_eq!(Config::new().mode(Mode::V4).to_vec(&value).unwrap(), v4, "{row}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn persistent_symbols() {
    for row in rows(&vectors("pot")["persistent"]) {
        let config = Config::new().mode(if row["v4"] == true { Mode::V4 } else { Mode::Full });
        let mut symbols = Symbols::from_iter(rows(&row["preloaded"]).iter().map(text));
        for (value, document) in rows(&row["values"]).iter().zip(rows(&row["documents"])) {
            assert_eq!(
                config.to_vec_with(&Described(value), &mut symbols).unwrap(),
                hex(text(document))
            );
        }
        let table = hex(text(&row["table"]));
        assert_eq!(pot::to_vec(&symbols).unwrap(), table);
        assert_eq!(pot::from_slice(&table), Ok(symbols));
    }
}

#[expect(dead_code, reason = "the fields are printed")]
mod types {
    use super::Deserialize;

    #[derive(Deserialize, Debug)]
    pub struct User {
        id: u64,
        name: String,
    }

    #[derive(Deserialize, Debug)]
    pub struct OnlyId {
        id: u64,
    }

    #[derive(Deserialize, Debug)]
    pub enum E {
        A,
        B(u8),
        C(u8, u8),
        D { x: u8 },
    }

    #[derive(Deserialize, Debug)]
    pub struct Bb(#[serde(with = "serde_bytes")] Vec<u8>);
}

/// What a slice and a stream give.
fn outcomes<T: DeserializeOwned>(bytes: &[u8], print: fn(T) -> String) -> [String; 2] {
    [pot::from_slice(bytes), pot::from_reader(bytes)]
        .map(|result| result.map_or("err".into(), print))
}

fn debug<T: DeserializeOwned + Debug>(bytes: &[u8]) -> [String; 2] {
    outcomes::<T>(bytes, |value| format!("{value:?}"))
}

/// The oddities whose right outcome is a value. All others are errors.
const CORRECTED: [(&str, &str); 5] = [
    ("506f740021c800", "200"),
    ("506f7400410100", "1"),
    ("506f740050002a", "42"),
    ("506f74004001", "1.0"),
    ("506f7400a2c26504c241c469644001", "OnlyId { id: 1 }"),
];

#[test]
#[ignore = "needs ../shared"]
fn decoding() {
    for row in rows(&vectors("pot")["decode"]) {
        let read = match text(&row["type"]) {
            "bool" => debug::<bool>,
            "u8" => debug::<u8>,
            "i8" => debug::<i8>,
            "u16" => debug::<u16>,
            "u64" => debug::<u64>,
            "f32" => debug::<f32>,
            "f64" => debug::<f64>,
            "char" => debug::<char>,
            "String" => debug::<String>,
            "bytes" => debug::<types::Bb>,
            "()" => debug::<()>,
            "Vec<u8>" => debug::<Vec<u8>>,
            "(u8,u8)" => debug::<(u8, u8)>,
            "Option<u8>" => debug::<Option<u8>>,
            "Option<()>" => debug::<Option<()>>,
            "Option<Option<u8>>" => debug::<Option<Option<u8>>>,
            "E" => debug::<types::E>,
            "User" => debug::<types::User>,
            "OnlyId" => debug::<types::OnlyId>,
            "Value" => |bytes: &[u8]| outcomes::<Value>(bytes, |value| value.to_string()),
            other => panic!("unknown type {other}"),
        };
        let corrected = CORRECTED.iter().find(|fix| row["hex"] == fix.0).map_or("err", |fix| fix.1);
        let expected = match row["oddity"] == true {
            true => [corrected; 2],
            false => [text(&row["slice"]), text(&row["stream"])],
        };
        assert_eq!(read(&hex(text(&row["hex"]))), expected, "{row}");
    }
}
