//! A type with both derives for every pair of another library's attributes.

use crate::each_pair;
use crate::wire::row::Place::{self, Enum, Field, Struct, Variant};

/// Its place and its text, after a name. The library refuses two with the same name in one place.
type Sample = (&'static str, Place, &'static str);

const SERDE: &[Sample] = &[
    ("skip", Field, "skip"),
    ("skip", Field, "skip_serializing, skip_deserializing"),
    ("default", Field, "default"),
    ("default", Field, "default = \"seven\""),
    ("with", Field, "with = \"postcard::fixint::be\""),
    ("with", Field, "serialize_with = \"write_doubled\", deserialize_with = \"read_doubled\""),
    ("rename", Field, "rename = \"other\", alias = \"another\""),
    ("default", Struct, "default"),
    ("default", Struct, "default = \"Case::other\""),
    ("from", Struct, "from = \"u8\", into = \"u8\""),
    ("from", Struct, "try_from = \"u8\", into = \"u8\""),
    ("rename", Struct, "rename_all = \"UPPERCASE\", deny_unknown_fields"),
    ("skip", Variant, "skip"),
    ("skip", Variant, "skip_serializing"),
    ("other", Variant, "other"),
];

const BORSH: &[Sample] = &[
    ("skip", Field, "skip"),
    // borsh refuses these beside `skip`.
    ("skip", Field, "serialize_with = \"write_swapped\", deserialize_with = \"read_swapped\""),
    ("bound", Field, "bound(serialize = \"\", deserialize = \"\")"),
    ("init", Struct, "init = touch"),
    ("crate", Struct, "crate = \"borsh\""),
    ("use_discriminant", Enum, "use_discriminant = true"),
    ("use_discriminant", Enum, "use_discriminant = false"),
];

pub fn tests() -> Vec<String> {
    let libraries = [
        ("serde", "serde::Serialize, serde::Deserialize", SERDE),
        ("borsh", "borsh::BorshSerialize, borsh::BorshDeserialize", BORSH),
    ];
    let of_library = |(library, derives, samples)| {
        let pairs = each_pair::<Sample>(samples).enumerate();
        pairs.filter_map(move |(number, pair)| test(library, derives, number, pair))
    };
    libraries.into_iter().flat_map(of_library).collect()
}

fn test(library: &str, derives: &str, number: usize, pair: [&Sample; 2]) -> Option<String> {
    let is_enum = pair.iter().any(|sample| matches!(sample.1, Enum | Variant));
    let is_refused = (pair[0].0, pair[0].1) == (pair[1].0, pair[1].1)
        || (is_enum && pair.iter().any(|sample| (sample.0, sample.1) == ("default", Struct)));
    if is_refused {
        return None;
    }
    let on = |places: &[Place]| {
        let texts: Vec<_> = pair
            .iter()
            .filter(|sample| places.contains(&sample.1))
            .map(|sample| sample.2)
            .collect();
        if texts.is_empty() { String::new() } else { format!("#[{library}({})]", texts.join(", ")) }
    };
    let fields = format!("{{ before: u8, {} field: u16, after: u8 }}", on(&[Field]));
    let (body, path) = match (is_enum, library) {
        (true, "borsh") => {
            (format!("#[repr(u8)] enum Case {{ Empty = 5, Full {fields} = 3 }}"), "Case::Full")
        }
        (true, _) => {
            (format!("enum Case {{ Empty, Full {fields}, {} Last }}", on(&[Variant])), "Case::Full")
        }
        _ => (format!("struct Case {fields}"), "Case"),
    };
    let (head, value) = (on(&[Struct, Enum]), |field: &str| {
        format!("{path} {{ before: 1, field: {field}, after: 2 }}")
    });
    let (ours, default, other, converted) =
        (value("300"), value("11"), value("12"), value("number.into()"));
    Some(format!(
        "#[test] fn {library}_{number}() {{
            #[derive({derives}, Encode, Decode, Clone, Debug, PartialEq)]
            #[codec(like = {library})] {head} {body}
            impl Default for Case {{ fn default() -> Self {{ {default} }} }}
            impl Case {{ fn other() -> Self {{ {other} }} fn touch(&mut self) {{ *self = Self::other(); }} }}
            impl From<u8> for Case {{ fn from(number: u8) -> Self {{ {converted} }} }}
            impl From<Case> for u8 {{ fn from(_: Case) -> Self {{ 9 }} }}
            beside_{library}({ours});
        }}\n"
    ))
}
