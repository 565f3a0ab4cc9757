//! Holds the rules to the table in the manual, and the derives to the rules.

use std::collections::BTreeSet;

use super::{LIBRARIES, Library, Verdict};
use crate::input::Input;
use crate::wire::row::Place;
use crate::wire::{Derive, understand};

/// A library, an attribute, its place and its verdict, all in the manual's words.
type Entry = [String; 4];

fn word_for(place: Place) -> &'static str {
    match place {
        Place::Struct => "struct",
        Place::Enum => "enum",
        Place::Variant => "variant",
        Place::Field => "field",
    }
}

fn rules() -> impl Iterator<Item = (&'static Library, &'static str, Place, &'static Verdict)> {
    LIBRARIES.into_iter().flat_map(|library| {
        library.rules.iter().flat_map(move |(places, names, verdict)| {
            names.iter().flat_map(move |name| {
                places.iter().map(move |place| (library, *name, *place, verdict))
            })
        })
    })
}

#[test]
fn the_manual_has_every_verdict_and_no_other() {
    let mut documented = BTreeSet::<Entry>::new();
    for line in include_str!("../../../../docs/migration.md").lines() {
        let cells: Vec<_> = line.split('|').map(str::trim).collect();
        let ["", library @ ("serde" | "borsh" | "bincode"), names, places, verdict, ""] = cells[..]
        else {
            continue;
        };
        let (verdict, places) =
            (verdict.split(':').next().unwrap(), places.replace("type", "struct, enum"));
        for name in names.split(", ").map(|name| name.trim_matches('`')) {
            documented.extend(
                places.split(", ").map(|place| [library, name, place, verdict].map(String::from)),
            );
        }
    }
    let entry = |(library, name, place, verdict): (&Library, _, _, &Verdict)| {
        let verdict = match verdict {
            Verdict::PassedOver => "no effect",
            Verdict::Obeyed(..) | Verdict::ObeyedOffTheWire(..) | Verdict::ObeyedByFields => {
                "obeyed"
            }
            Verdict::Refused(_) => "error",
        };
        [library.name, name, word_for(place), verdict].map(String::from)
    };
    let implemented: BTreeSet<Entry> = rules().map(entry).collect();
    let differences: Vec<_> = documented.symmetric_difference(&implemented).collect();
    assert!(differences.is_empty(), "{differences:?}");
}

/// The numbers of errors and of warnings for a type with the foreign attribute `name` in `place`.
fn judge(like: &str, library: &Library, name: &str, place: Place) -> (usize, usize) {
    let attr = format!("#[{}({name} = \"x\")]", library.name);
    let item = match place {
        Place::Struct => format!("{attr} struct S {{ a: u8 }}"),
        Place::Enum => format!("{attr} enum E {{ A }}"),
        Place::Variant => format!("enum E {{ {attr} A }}"),
        Place::Field => format!("struct S {{ {attr} a: u8 }}"),
    };
    let input = Input::parse(format!("#[codec({like})] {item}").parse().unwrap()).unwrap();
    let (_, found) = understand(Derive::Encode, &input);
    (found.errors.len(), found.warnings.len())
}

#[test]
fn what_is_refused_or_unknown_is_an_error_and_what_is_passed_over_is_silent() {
    for (library, name, place, verdict) in rules() {
        let like = format!("like = {}", library.name);
        let found = [&*like, "", "like = none"].map(|like| judge(like, library, name, place));
        match verdict {
            Verdict::PassedOver => assert_eq!(found, [(0, 0); 3], "{name}"),
            Verdict::Refused(_) => assert_eq!(found, [(1, 0), (0, 1), (0, 0)], "{name}"),
            _ => assert_eq!((found[1].0, found[2]), (0, (0, 0)), "{name}"),
        }
        assert_eq!(judge(&like, library, "unheard_of", place), (1, 0));
    }
}
