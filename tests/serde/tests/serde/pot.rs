use std::collections::BTreeMap;

use codec::format::{Compact, Xdr};
use codec::pot::{self, Config, Mode, Pot, Symbols, Value};
use codec::{Decode, Encode, ErrorKind};
use proptest::prelude::*;
use serde::{Deserialize, Serialize};
use test_support::{assert_bytes, for_all, hex, measure, on_small_stack};

use crate::{Choice, Model, Tree, User};

const V4: Config = Config::new().mode(Mode::V4);

fn document(atoms: &str) -> Vec<u8> {
    [&b"Pot\0"[..], &hex(atoms)].concat()
}

/// The kind of the error for `bytes`, which must be the same from a slice and from a stream.
#[track_caller]
fn refusal<T: serde::de::DeserializeOwned + std::fmt::Debug>(bytes: &[u8]) -> ErrorKind {
    let kind = pot::from_slice::<T>(bytes).unwrap_err().kind();
    assert_eq!(pot::from_reader::<T>(bytes).unwrap_err().kind(), kind);
    kind
}

#[derive(Deserialize, Debug, PartialEq)]
struct OnlyId {
    id: u64,
}

#[test]
fn the_user_of_the_crates_readme() {
    let bytes = hex("50 6f 74 00 a2 c4 69 64 40 2a c8 6e 61 6d 65 e5 65 63 74 6f 6e");
    assert_eq!(pot::to_vec(&User { id: 42, name: "ecton" }).unwrap(), bytes);
    let user: User = pot::from_slice(&bytes).unwrap();
    assert_eq!((user.id, user.name.as_ptr()), (42, bytes[16..].as_ptr()));
}

#[test]
fn both_modes_agree_with_the_pot_crate_both_ways() {
    let modes = [(Mode::Full, ::pot::Compatibility::Full), (Mode::V4, ::pot::Compatibility::V4)];
    for_all(200, any::<Model>(), |model| {
        for (ours, theirs) in modes {
            let bytes = Config::new().mode(ours).to_vec(&model).unwrap();
            assert_eq!(
                bytes,
                ::pot::Config::new().compatibility(theirs).serialize(&model).unwrap()
            );
            assert_eq!(::pot::from_slice::<Model>(&bytes).unwrap(), model);
            assert_eq!(pot::from_slice::<Model>(&bytes).unwrap(), model);

            let mut stream = Vec::new();
            Config::new().mode(ours).to_writer(&model, &mut stream).unwrap();
            stream.push(7);
            let mut rest = &stream[..];
            assert_eq!(
                (pot::from_reader::<Model>(&mut rest).unwrap(), rest),
                (model.clone(), &[7][..])
            );
        }
    });
}

#[test]
fn every_half_precision_float_agrees_with_the_pot_crate() {
    for half in (0..=u16::MAX).filter(|half| half & 0x7fff <= 0x7c00) {
        let bytes = [&b"Pot\0\x61"[..], &half.to_le_bytes()].concat();
        let value: f32 = pot::from_slice(&bytes).unwrap();
        assert_eq!(value.to_bits(), ::pot::from_slice::<f32>(&bytes).unwrap().to_bits());
        assert_eq!(pot::to_vec(&value).unwrap(), bytes);
    }
}

#[test]
fn a_value_converts_to_and_from_a_typed_one() {
    for_all(100, any::<Model>(), |model| {
        let value = Value::from_typed(&model).unwrap();
        assert_eq!(value.to_typed::<Model>().unwrap(), model);
        assert_eq!(value.get("bytes"), Some(&Value::from(model.bytes)));
        assert_eq!(pot::from_slice::<Value>(&pot::to_vec(&value).unwrap()).unwrap(), value);
    });
    let value =
        Value::from_typed(&(Choice::Unit, Choice::Tuple(1, true), "a\n", None::<u8>)).unwrap();
    assert_eq!(value.to_string(), r"[Unit, {Tuple: [1, true]}, a\n, None]");
}

#[test]
fn a_value_keeps_the_kind_of_an_integer_and_compares_by_value() {
    let signed: Value = pot::from_slice(&document("21 c800")).unwrap();
    assert_eq!(pot::to_vec(&signed).unwrap(), document("21 c800"));
    assert_eq!(signed, Value::from(200u8));
    assert_ne!(Value::from(-1i128), Value::from(u128::MAX));
}

#[test]
fn names_are_interned_by_their_text() {
    use serde::ser::SerializeStruct;

    struct Fields(Vec<&'static str>);

    impl Serialize for Fields {
        fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let mut fields = serializer.serialize_struct("", self.0.len())?;
            self.0.iter().try_for_each(|name| fields.serialize_field(name, &()))?;
            fields.end()
        }
    }

    let (long, copy) = ("ab", &*String::from("ab").leak());
    assert_eq!(
        pot::to_vec(&Fields(vec![long, &long[..1], copy])).unwrap(),
        document("a3 c46162 01 c261 01 c1 01")
    );

    let names: Vec<_> = (0..3000).map(|index| &*format!("name_{index}_name").leak()).collect();
    let twice = Fields(names.repeat(2));
    assert_eq!(pot::to_vec(&twice).unwrap(), ::pot::to_vec(&twice).unwrap());
}

#[test]
fn serdes_self_describing_features_work() {
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    #[serde(untagged)]
    enum Untagged {
        Number(u8),
        Text(String),
    }
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    #[serde(tag = "kind")]
    enum Tagged {
        Point { x: i8, choice: Choice },
    }
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    struct Loose {
        #[serde(default, skip_serializing_if = "Option::is_none")]
        absent: Option<u8>,
        tagged: Tagged,
        #[serde(flatten)]
        rest: BTreeMap<String, Untagged>,
    }

    let rest = [("a".into(), Untagged::Number(1)), ("b".into(), Untagged::Text("x".into()))].into();
    let loose = Loose { absent: None, tagged: Tagged::Point { x: -1, choice: Choice::Unit }, rest };
    let bytes = V4.to_vec(&loose).unwrap();
    assert_eq!(pot::from_slice::<Loose>(&bytes).unwrap(), loose);
    assert_eq!(pot::from_reader::<Loose>(&bytes[..]).unwrap(), loose);
}

#[test]
fn unknown_fields_and_variants_are_skipped() {
    #[derive(Serialize)]
    struct Newer {
        before: Choice,
        id: u64,
    }
    #[derive(Deserialize, Debug, PartialEq)]
    enum Older {
        Unit,
        #[serde(other)]
        Unknown,
    }

    for config in [Config::new(), V4] {
        for before in [Choice::Unit, Choice::Tuple(1, true)] {
            assert_eq!(
                pot::from_slice(&config.to_vec(&Newer { before, id: 1 }).unwrap()),
                Ok(OnlyId { id: 1 })
            );
        }
    }
    let bytes = V4.to_vec(&[Choice::Newtype(1), Choice::Unit]).unwrap();
    assert_eq!(pot::from_slice(&bytes), Ok([Older::Unknown, Older::Unit]));
}

#[test]
fn a_field_holds_a_document() {
    #[derive(Encode, Decode, Debug, PartialEq)]
    struct Holder(#[codec(with = Pot)] Choice, u8);

    let holder = Holder(Choice::Unit, 9);
    assert_bytes::<Compact, _>(&holder, &hex("09 506f7401 c8556e6974 09"));
    assert_bytes::<Xdr, _>(&holder, &hex("00000009 506f7401 c8556e6974 000000 00000009"));
}

#[test]
fn kept_symbols_agree_with_the_pot_crate_and_survive_failures() {
    let (mut ours, mut theirs, mut received) =
        (Symbols::new(), ::pot::ser::SymbolMap::new(), Symbols::new());
    let mut streamed = Symbols::new();
    for choice in [Choice::Unit, Choice::Struct { left: None, right: [1, 2] }, Choice::Unit] {
        assert!(
            Config::new().max_bytes(30).to_vec_with(&(Tree::Leaf, [0; 32]), &mut ours).is_err()
        );
        let bytes = Config::new().to_vec_with(&choice, &mut ours).unwrap();
        assert_eq!(bytes, theirs.serialize_to_vec(&choice).unwrap());

        let cut = &bytes[..bytes.len() - 1];
        assert!(Config::new().from_slice_with::<Choice>(cut, &mut received).is_err());
        assert_eq!(Config::new().from_reader_with(&bytes[..], &mut streamed).as_ref(), Ok(&choice));
        assert_eq!(Config::new().from_slice_with(&bytes, &mut received), Ok(choice));
    }
    assert_eq!(Vec::from_iter(ours.names()), ["Unit", "Struct", "left", "right"]);
    assert_eq!((&received, &streamed), (&ours, &ours));

    let error = Config::new().max_alloc(100).from_slice_with::<()>(b"Pot\0\x01", &mut received);
    assert_eq!(error.unwrap_err().kind(), ErrorKind::MaxAlloc);
}

#[test]
fn errors_name_the_field_and_the_byte() {
    let message = |atoms| pot::from_slice::<Vec<OnlyId>>(&document(atoms)).unwrap_err().to_string();
    assert_eq!(message("81 a1 c46964 e0"), "[0].id at byte 9: expected u64, found text or bytes");
    assert_eq!(message("81 a1 c46964 20ff"), "[0].id at byte 9: expected u64, found -1");
    assert_eq!(message("81 a0"), "[0] at byte 5: the field `id` is missing");
    assert_eq!(message("81 a1 c3"), "[0] at byte 6: no symbol has the id 1; 0 have been defined");
}

#[test]
fn a_stream_loses_no_byte_in_silence() {
    // Only the byte after this document shows that its last variant is a unit.
    assert_eq!(refusal::<Value>(b"Pot\0\x04\0\x04\xc0\xc0"), ErrorKind::TrailingBytes);
}

#[test]
fn every_prefix_is_an_unexpected_end() {
    for_all(3, any::<Model>(), |model| {
        let bytes = V4.to_vec(&model).unwrap();
        for cut in (0..bytes.len()).map(|len| &bytes[..len]) {
            assert_eq!(refusal::<Model>(cut), ErrorKind::UnexpectedEnd);
            assert_eq!(refusal::<Value>(cut), ErrorKind::UnexpectedEnd);
            assert_eq!(refusal::<OnlyId>(cut), ErrorKind::UnexpectedEnd);
        }
    });
}

#[test]
fn nesting_is_limited_also_in_a_skipped_field() {
    #[derive(Deserialize, Debug)]
    struct Endless(#[expect(dead_code, reason = "it is never built")] Option<Box<Endless>>);

    on_small_stack(|| {
        for level in ["81", "a1", "05", "04", "04 c0", "a1 00"] {
            let deep = level.repeat(100_000);
            assert_eq!(refusal::<Value>(&document(&deep)), ErrorKind::MaxDepth, "{level}");
            assert_eq!(
                refusal::<OnlyId>(&document(&format!("a1 c278 {deep}"))),
                ErrorKind::MaxDepth
            );
        }
        assert_eq!(
            refusal::<Tree>(&document(&"04 ca426f786564".repeat(1000))),
            ErrorKind::MaxDepth
        );
        assert_eq!(refusal::<Endless>(&document("03")), ErrorKind::MaxDepth);

        let nested = |depth| (0..depth).fold(Value::None, |value, _| Value::Sequence(vec![value]));
        assert_eq!(pot::from_slice(&pot::to_vec(&nested(128)).unwrap()), Ok(nested(128)));
        assert_eq!(pot::to_vec(&nested(129)).unwrap_err().kind(), ErrorKind::MaxDepth);
    });
}

#[test]
fn claims_reserve_no_more_than_the_input_could_fill() {
    let ((), usage) = measure(|| {
        for kind in [0x9f, 0xbf, 0xde, 0xff] {
            for count in ["ffff7f", "ffffffff7f", "ffffffffffffffff0f", "ffffffffffffffff7f"] {
                refusal::<Value>(&document(&format!("{kind:02x}{count}")));
                refusal::<OnlyId>(&document(&format!("a1 c278 {kind:02x}{count}")));
            }
        }
        refusal::<Value>(&document(&"9fffff7f".repeat(100)));
    });
    assert!(usage.peak < 64 << 10, "{usage:?}");
}

#[test]
fn a_long_name_is_paid_for_each_time_it_is_used() {
    let name = "61".repeat(0x4_0000);
    let bytes = document(&format!("9fff7f d0808002 {name} {}", "c1".repeat(0x3_fffe)));
    let (kind, usage) = measure(|| refusal::<Vec<String>>(&bytes));
    assert_eq!(kind, ErrorKind::MaxAlloc);
    assert!((usage.peak as usize) < (17 << 20) + 128 * bytes.len(), "{usage:?}");
}
