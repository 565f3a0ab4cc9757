//! A program that defines many types, and encodes and decodes each of them.

use harness::Rng;

const LEAVES: [&str; 14] = [
    "u8",
    "u16",
    "u32",
    "u64",
    "i32",
    "i64",
    "f32",
    "f64",
    "bool",
    "String",
    "String",
    "Vec<u8>",
    "Option<u32>",
    "[u8; 16]",
];

/// The type of a field of type number `index`. One in five holds an earlier type.
fn field(rng: &mut Rng, index: usize) -> String {
    if index == 0 || rng.u8(..5) > 0 {
        return LEAVES[rng.usize(..LEAVES.len())].to_owned();
    }
    let earlier = format!("T{}", rng.usize(..index));
    match rng.u8(..3) {
        0 => earlier,
        1 => format!("Vec<{earlier}>"),
        _ => format!("Option<Box<{earlier}>>"),
    }
}

fn fields(rng: &mut Rng, index: usize, count: usize) -> String {
    (0..count).map(|number| format!("f{number}: {}, ", field(rng, index))).collect()
}

/// Three in four types are structs of 3 to 10 fields. The others are enums of 2 to 6 variants.
fn definition(rng: &mut Rng, index: usize) -> String {
    if index % 4 < 3 {
        let count = rng.usize(3..=10);
        return format!("struct T{index} {{ {} }}", fields(rng, index, count));
    }
    let variants = (0..rng.usize(2..=6)).map(|number| match rng.u8(..3) {
        0 => format!("V{number}, "),
        1 => format!("V{number}({}), ", field(rng, index)),
        _ => format!("V{number} {{ {} }}, ", fields(rng, index, 3)),
    });
    format!("enum T{index} {{ {} }}", variants.collect::<String>())
}

/// `recode` is the body of a function that decodes `bytes` as a `T` and encodes that again.
pub fn source(count: usize, derives: &str, bounds: &str, recode: &str) -> String {
    let rng = &mut harness::rng();
    let types: String = (0..count)
        .map(|index| format!("#[derive({derives})]\n{}\n", definition(rng, index)))
        .collect();
    let table: String = (0..count).map(|index| format!("recode::<T{index}>, ")).collect();
    format!(
        "{types}
fn recode<T: {bounds}>(bytes: &[u8]) -> Option<Vec<u8>> {{ {recode} }}

static ALL: [fn(&[u8]) -> Option<Vec<u8>>; {count}] = [{table}];

fn main() {{ std::hint::black_box(&ALL); }}
"
    )
}
