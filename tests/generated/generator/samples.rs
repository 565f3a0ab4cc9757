//! A use of each attribute, and the fields that it suits.

use crate::errors::Errors;
use crate::wire::attrs::Attrs;
use crate::wire::row::Place::{self, Enum, Field, Struct, Variant};
use crate::wire::table::ROWS;

/// A field's type, with a value of it.
#[derive(Clone, Copy, PartialEq)]
pub struct Kind {
    pub ty: &'static str,
    pub value: &'static str,
    pub is_bounded: bool,
}

pub const NUMBER: Kind = Kind { ty: "u16", value: "2", is_bounded: true };
pub const CHOICE: Kind = Kind { ty: "Choice", value: "Choice::Second", is_bounded: true };
pub const TEXT: Kind = Kind { ty: "String", value: "String::from(\"hi\")", is_bounded: false };
pub const LIST: Kind = Kind { ty: "Vec<u16>", value: "vec![300, 1]", is_bounded: false };
pub const BYTES: Kind = Kind { ty: "Vec<u8>", value: "vec![7, 1]", is_bounded: false };

pub const ANY: &[Kind] = &[TEXT, NUMBER, LIST, CHOICE, BYTES];
const COUNTED: &[Kind] = &[TEXT, LIST, BYTES];

#[derive(Clone, Copy)]
pub struct Sample {
    pub name: &'static str,
    pub place: Place,
    /// `$` stands for the field's type. Before the field stand `two`, `yes` and `length`.
    pub text: &'static str,
    pub suits: &'static [Kind],
}

fn sample(name: &'static str, place: Place) -> Sample {
    let (text, suits): (_, &[_]) = match (name, place) {
        ("format", _) => ("format = Commonware", ANY),
        ("with", _) => ("with = Plain", ANY),
        ("varint", _) => (name, &[NUMBER]),
        ("max_len", _) => ("max_len = 4", COUNTED),
        ("min_len", _) => ("min_len = 1", COUNTED),
        ("len_type", _) => ("len_type = u16", COUNTED),
        ("terminator", _) => ("terminator = 0", &[TEXT, BYTES]),
        ("count", _) => ("count = two", COUNTED),
        ("tag_from", _) => ("tag_from = two - 1", &[CHOICE]),
        ("size", _) => ("size = length", ANY),
        ("when", _) => ("when = *yes", ANY),
        ("len_of", _) => ("len_of = list", &[NUMBER]),
        ("assert", _) => ("assert = *two == 2", ANY),
        ("bits", _) => ("bits = 16", &[NUMBER, CHOICE]),
        ("bit_order", _) => ("bit_order = lsb", ANY),
        ("magic", _) => ("magic = b\"abc\"", ANY),
        ("pad", _) => ("pad = 8", ANY),
        ("max_bytes", _) => ("max_bytes = 200", ANY),
        ("from", Field) => ("from = $", ANY),
        ("try_from", Field) => ("try_from = $", ANY),
        ("into", Field) => ("into = $", ANY),
        ("described_as", Field) => ("described_as = $", ANY),
        ("described_as", _) => ("from = u8, into = u8, described_as = u8", ANY),
        // A type is read as it is written only if it is converted both ways.
        ("from" | "into", _) => ("from = u8, into = u8", ANY),
        ("try_from", _) => ("try_from = u8, into = u8", ANY),
        ("other", Field) => (name, &[BYTES]),
        ("since", _) => ("since = 2", ANY),
        ("until", _) => ("until = 4", ANY),
        ("tag", _) => ("tag = 9", ANY),
        ("tag_type", _) => ("tag_type = u16", ANY),
        ("after_decode", _) => ("after_decode = leave", ANY),
        ("validate", _) => ("validate = accept", ANY),
        ("like", _) => ("like = serde", ANY),
        ("remote", _) => ("remote = Foreign", ANY),
        ("bound", _) => ("bound(u8: Copy)", ANY),
        ("crate", _) => ("crate = ::codec", ANY),
        _ => (name, ANY),
    };
    Sample { name, place, text, suits }
}

/// One for each row of the table and each place, where structs stand for enums too.
pub fn all() -> Vec<Sample> {
    let each = |&row: &&'static crate::wire::row::Row| {
        let places =
            row.places.iter().filter(|&&place| place != Enum || !row.places.contains(&Struct));
        places.map(move |&place| sample(row.name, place))
    };
    let samples: Vec<_> = ROWS.iter().flat_map(each).collect();
    for Sample { name, place, text, .. } in &samples {
        let attr = format!("#[codec({})]", text.replace('$', "u8"));
        let attrs = syn::parse::Parser::parse_str(syn::Attribute::parse_outer, &attr).unwrap();
        let mut found = Errors::default();
        Attrs::parse(&attrs, *place, &mut found);
        assert!(found.errors.is_empty(), "`{name}` needs a sample");
    }
    samples
}

/// The attribute that gives those of `samples` that stand in one of `places`.
pub fn attribute(samples: &[&Sample], places: &[Place], ty: &str) -> String {
    let here = samples.iter().filter(|sample| places.contains(&sample.place));
    here.map(|sample| format!("#[codec({})] ", sample.text.replace('$', ty))).collect()
}

pub fn has(samples: &[&Sample], place: Place, names: &[&str]) -> bool {
    samples.iter().any(|sample| sample.place == place && names.contains(&sample.name))
}

pub fn needs_enum(samples: &[&Sample]) -> bool {
    samples.iter().any(|sample| matches!(sample.place, Enum | Variant))
}
