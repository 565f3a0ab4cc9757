//! A type for every pair of attributes that gets no diagnostic.

use crate::samples::{self, ANY, Kind, Sample, attribute, has, needs_enum};
use crate::wire::row::Place::{Enum, Field, Struct, Variant};
use crate::{FORMATS, each_pair, gets_diagnostic};

pub fn tests() -> Vec<String> {
    let samples = samples::all();
    each_pair(&samples).enumerate().filter_map(|(number, pair)| test(number, &pair)).collect()
}

fn test(number: usize, pair: &[&Sample]) -> Option<String> {
    let kinds: Vec<_> =
        ANY.iter().filter(|kind| pair.iter().all(|sample| sample.suits.contains(kind))).collect();
    let kind = kinds.get(number % kinds.len().max(1)).copied();
    let case = Case {
        pair,
        kind: *kind.unwrap_or(&ANY[0]),
        is_enum: needs_enum(pair) || number.is_multiple_of(3),
    };
    let definition = case.definition("Case", true);
    if gets_diagnostic(&definition) {
        return None;
    }
    assert!(
        kind.is_some(),
        "no field suits these attributes, and yet they get no diagnostic: {definition}"
    );

    let names: Vec<_> = pair
        .iter()
        .map(|sample| format!("{:?}_{}", sample.place, sample.name).to_lowercase())
        .collect();
    let (name, format) = (names.join("_and_"), FORMATS[number % FORMATS.len()]);
    let max_size = if case.is_bounded() { "MaxSize," } else { "" };
    let (subject, tested, wrap) = match has(pair, Struct, &["remote"]) {
        true => ("Foreign", "Holder", "Holder"),
        false => ("Case", "Case", "std::convert::identity"),
    };
    let (value, derives) = (
        case.value(subject),
        format!("#[derive(Encode, Decode, Schema, {max_size} Clone, Debug, PartialEq)]"),
    );
    let bridged = match (has(pair, Struct, &["serde"]), has(pair, Struct, &["borsh"])) {
        (true, _) => "#[derive(serde::Serialize, serde::Deserialize)]",
        (_, true) => "#[derive(borsh::BorshSerialize, borsh::BorshDeserialize)]",
        _ => "",
    };
    let foreign = format!(
        "#[derive(Clone, Debug, PartialEq)] {bridged} {} {derives} struct Holder(#[codec(with = Case)] Foreign);",
        case.definition("Foreign", false),
    );
    let conversions = format!(
        "impl From<u8> for {subject} {{ fn from(_: u8) -> Self {{ {value} }} }}
        impl From<{subject}> for u8 {{ fn from(_: {subject}) -> Self {{ 7 }} }}"
    );
    let foreign = if subject == "Foreign" { &*foreign } else { "" };
    let conversions = if has(pair, Struct, &["from", "try_from", "into", "described_as"]) {
        &*conversions
    } else {
        ""
    };
    let most = if case.is_bounded() {
        format!("<{tested} as MaxSize<{format}>>::MAX_SIZE")
    } else {
        "usize::MAX".into()
    };
    // What holds a length is given it when it is written.
    let is_exact = !has(pair, Field, &["size"]);
    let is_opaque = [Struct, Field]
        .into_iter()
        .any(|place| has(pair, place, &["serde", "borsh"]) && !has(pair, place, &["described_as"]));
    // Nothing says that an adapter writes the number which the list's `count` sees.
    let is_opaque = is_opaque || (case.has(&["len_of"]) && case.has(&["with", "described_as"]));
    let fidelity = if is_opaque { "Opaque" } else { "Exact" };
    Some(format!(
        "#[test] fn {name}() {{
            {derives} {bridged} {definition} {foreign} {conversions}
            check::<{format}, _>({wrap}({value}), {is_exact}, {most});
            check_schema::<{format}, _>({wrap}({value}), Fidelity::{fidelity});
        }}\n"
    ))
}

struct Case<'a> {
    pair: &'a [&'a Sample],
    kind: Kind,
    is_enum: bool,
}

impl Case<'_> {
    fn has(&self, names: &[&str]) -> bool {
        has(self.pair, Field, names)
    }

    fn is_extensible(&self) -> bool {
        self.has(&["default", "other"]) || has(self.pair, Struct, &["extensible"])
    }

    fn is_bounded(&self) -> bool {
        if has(self.pair, Struct, &["serde", "borsh"]) {
            return has(self.pair, Struct, &["max_bytes"]);
        }
        let is_unbounded = self.has(&["serde", "borsh", "other", "len_of"])
            || !(self.kind.is_bounded || self.has(&["max_len"]));
        let keeps_bytes = has(self.pair, Variant, &["other"]) && self.is_extensible();
        let has_own_bound = self.has(&["max_bytes"]) && !self.has(&["len_of"]);
        has(self.pair, Struct, &["max_bytes"]) || (!keeps_bytes && (has_own_bound || !is_unbounded))
    }

    fn definition(&self, name: &str, has_attributes: bool) -> String {
        let only = |text: String| if has_attributes { text } else { String::new() };
        let on = |places| only(attribute(self.pair, places, self.kind.ty));
        let grows = self.is_extensible() && !has(self.pair, Struct, &["extensible"]);
        let versions: Vec<_> = self
            .pair
            .iter()
            .copied()
            .filter(|sample| ["since", "until"].contains(&sample.name))
            .collect();
        let versions = only(attribute(&versions, &[Field], ""));
        let [extensible, default, len_of] = [
            (grows, "#[codec(extensible)]"),
            (self.has(&["default"]), "#[codec(default)]"),
            (self.has(&["size"]), &format!("{versions} #[codec(len_of = field)]")),
        ]
        .map(|(is_needed, text)| only(if is_needed { text.into() } else { String::new() }));
        let ty = if self.has(&["when"]) {
            format!("Option<{}>", self.kind.ty)
        } else {
            self.kind.ty.into()
        };
        let list = match self.has(&["len_of"]) {
            true => format!(
                "{default} {versions} {} list: Vec<u8>,",
                only("#[codec(count = field)]".into())
            ),
            false => String::new(),
        };
        let fields = format!(
            "{{ two: u8, yes: bool, {len_of} length: u8, {} field: {ty}, {list} }}",
            on(&[Field])
        );
        let head = format!("{extensible} {}", on(&[Struct, Enum]));
        match (self.is_enum, has(self.pair, Variant, &["skip", "other"])) {
            (false, _) => format!("{head} struct {name} {fields}"),
            (true, false) => {
                format!("{head} enum {name} {{ Empty, {} Full {fields} }}", on(&[Variant]))
            }
            (true, true) => {
                let kept = match (has(self.pair, Variant, &["other"]), self.is_extensible()) {
                    (true, true) => "(u32, Vec<u8>)".into(),
                    (true, false) => format!("(u32, {} [u8; 0])", only("#[codec(rest)]".into())),
                    _ => String::new(),
                };
                format!("{head} enum {name} {{ Full {fields}, {} Special{kept} }}", on(&[Variant]))
            }
        }
    }

    fn value(&self, name: &str) -> String {
        let field = match self.kind.value {
            _ if self.has(&["skip"]) => "Default::default()".into(),
            value if self.has(&["when"]) => format!("Some({value})"),
            value => value.into(),
        };
        let list = if self.has(&["len_of"]) { "list: vec![5, 6]" } else { "" };
        let variant = if self.is_enum { "::Full" } else { "" };
        format!("{name}{variant} {{ two: 2, yes: true, length: 0, field: {field}, {list} }}")
    }
}
