//! What a store makes of a key's description: which types may replace it, and how keys are shown.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::net::IpAddr;
use std::num::NonZero;
use std::time::Duration;

use codec::Key;
use codec::key::{DecodeKey, Decoder, Describer, KeyWriter, Lookup, OwnedKey, VarInt};
use codec_store::ErrorKind::{Conflict, Mismatch};
use codec_store::{Store, Transaction};

use crate::fails;

/// Whether a table that has this one key opens with the key type `New`.
fn opens<New: OwnedKey, Old: OwnedKey + Lookup<Old>>(key: Old) -> bool {
    let store = Store::in_memory().unwrap();
    store.table::<Old, ()>("t").unwrap().insert(&key, &()).unwrap();
    let table = store.table::<New, ()>("t").map_err(|error| assert_eq!(error.kind(), Mismatch));
    table.is_ok_and(|table| table.all().next().unwrap().map(|_| true).unwrap())
}

#[derive(Key)]
struct Route {
    from: u8,
    to: u8,
}

#[derive(Key)]
enum Tree {
    Leaf(u8),
    Node(Vec<Tree>),
}

/// A key that is written by hand.
struct Colour<const IS_BRITISH: bool>(u8);

impl<const IS_BRITISH: bool> Key for Colour<IS_BRITISH> {
    fn encode_key<W: KeyWriter>(&self, writer: &mut W) -> codec::Result<()> {
        self.0.encode_key(writer)
    }

    fn describe_key(describer: &mut Describer<'_>) {
        describer.write(if IS_BRITISH { "colour (red, green)" } else { "color (red, green)" });
    }
}

impl<const IS_BRITISH: bool> DecodeKey<'_> for Colour<IS_BRITISH> {
    fn decode_key(decoder: &mut Decoder<'_>) -> codec::Result<Self> {
        decoder.read().map(Self)
    }
}

#[derive(Key)]
struct Painted<C, N>(C, N);

#[test]
fn a_rename_is_harmless_and_a_move_is_not() {
    #[derive(Key)]
    struct Renamed {
        source: u8,
        to: u8,
    }

    #[derive(Key)]
    struct Swapped {
        to: u8,
        from: u8,
    }

    #[derive(Key)]
    struct Shifted {
        to: u8,
        via: u8,
    }

    let route = || Route { from: 1, to: 2 };
    assert!(opens::<Renamed, _>(route()) && opens::<(u8, u8), _>(route()));
    assert!(opens::<Route, _>((1_u8, 2_u8)));
    assert!(!opens::<Swapped, _>(route()) && !opens::<Shifted, _>(route()));
    assert!(!opens::<(u8, u8, ()), _>(route()) && !opens::<(u8, Reverse<u8>), _>(route()));

    // The record follows a rename, so that the next change is judged by the names in use.
    #[derive(Key, Debug)]
    struct Next {
        target: u8,
        source: u8,
    }

    let store = Store::in_memory().unwrap();
    store.table::<Route, ()>("t").unwrap();
    store.table::<Renamed, ()>("t").unwrap();
    fails(store.table::<Next, ()>("t"), Mismatch);
}

#[test]
fn a_number_keeps_its_bytes_and_its_value() {
    #[derive(Key)]
    struct Id(u32);

    assert!(opens::<Id, _>(7_u32) && opens::<u32, _>(Id(7)) && opens::<usize, _>(7_u64));
    assert!(!opens::<u64, _>(7_u32) && !opens::<i32, _>(7_u32) && !opens::<f32, _>(7_u32));
    assert!(opens::<VarInt<u64>, _>(VarInt(300_u16)) && !opens::<VarInt<i64>, _>(VarInt(3_u16)));
    assert!(opens::<VarInt<u8>, _>(VarInt(3_u16)) && !opens::<VarInt<u8>, _>(VarInt(300_u16)));
    assert!(opens::<u8, _>(NonZero::<u8>::MIN));
    assert!(opens::<NonZero<u8>, _>(1_u8) && !opens::<NonZero<u8>, _>(0_u8));
}

#[test]
fn parts_are_judged_wherever_they_lie() {
    #[derive(Key)]
    enum Forest {
        Leaf(u8),
        Branch(Vec<Forest>),
        Stump,
    }

    #[derive(Key)]
    #[key(prefix = 1)]
    struct First(u8);

    #[derive(Key)]
    #[key(prefix = 2)]
    struct Second(u8);

    assert!(opens::<Forest, _>(Tree::Node(vec![Tree::Leaf(1)])));
    assert!(
        opens::<Tree, _>(Forest::Leaf(1)) && !opens::<Tree, _>(Forest::Branch(vec![Forest::Stump]))
    );
    assert!(opens::<Option<Reverse<VarInt<u64>>>, _>(Some(Reverse(VarInt(1_u8)))));
    assert!(!opens::<Second, _>(First(1)) && !opens::<u8, _>(First(1)));
    assert!(!opens::<[u8; 3], _>([0_u8; 2]) && !opens::<String, _>(vec![b'a']));

    let painted = || Painted(Colour::<true>(1), VarInt(1_u8));
    assert!(opens::<Painted<Colour<true>, VarInt<u16>>, _>(painted()));
    assert!(!opens::<Painted<Colour<false>, VarInt<u8>>, _>(painted()));
}

/// How an error shows `key`, which `verify` must also accept by its description alone.
fn shown<K: OwnedKey + Lookup<K>>(key: K) -> String {
    let (store, copy) = (Store::in_memory().unwrap(), Store::in_memory().unwrap());
    let table = store.table::<K, ()>("t").unwrap();
    table.insert(&key, &()).unwrap();
    store.copy_to(&copy).unwrap();
    assert!(copy.verify().unwrap().is_sound());
    let error = fails(table.insert(&key, &()), Conflict).to_string();
    error["table `t`, key ".len()..error.len() - ": the key exists".len()].to_owned()
}

#[test]
fn a_key_is_shown_as_a_value() {
    #[derive(Key)]
    #[key(prefix = 5)]
    #[repr(i16)]
    enum Event {
        Login {
            #[key(desc)]
            user: String,
            #[key(varint, desc)]
            at: i64,
            #[key(nulls = "deny")]
            host: String,
        } = -300,
        Tick = 126,
    }

    #[derive(Key)]
    #[key(prefix = 1, prefix_bits = 4)]
    struct Shifted(u8);

    let login = Event::Login { user: "a\0ü".into(), at: -9, host: "h".into() };
    assert_eq!(shown(login), r#"Login {user: "a\0ü", at: -9, host: "h"}"#);
    assert_eq!(shown(Event::Tick), "Tick");
    assert_eq!(shown(Route { from: 1, to: 2 }), "{from: 1, to: 2}");
    let tree = Tree::Node(vec![Tree::Leaf(0), Tree::Node(vec![Tree::Leaf(1)])]);
    assert_eq!(shown(tree), "Node([Leaf(0), Node([Leaf(1)])])");
    assert_eq!(shown((-1.5_f32, 'x', true, (), [0_u8, 1])), "(-1.5, 'x', true, (), [0, 1])");
    assert_eq!(shown(Reverse((vec![0_u8, 1, 2], vec![(); 2]))), "([0, 1, 2], [(), ()])");
    let choices = (None::<u8>, Some(Err::<u8, i8>(-1)), BTreeMap::from([(0_u8, Reverse(5_u16))]));
    assert_eq!(shown(choices), "(None, Some(Err(-1)), [0: 5])");
    assert_eq!(shown((IpAddr::from([10, 0, 0, 1]), Duration::from_millis(5))), "(10.0.0.1, 5ms)");
    assert_eq!(shown("é".repeat(500)), format!("\"{}...", "é".repeat(80)));

    assert_eq!(shown(Painted(Colour::<true>(1), 2_u8)), "01 02");
    assert_eq!(shown(Shifted(0xab)), "1a b0");
}

#[test]
fn a_description_of_any_text_is_safe() {
    let store = Store::in_memory().unwrap();
    store.table::<Tree, ()>("t").unwrap();
    let deep = ["(", "desc ", "[", "list<", "struct(", "enum {A("].map(|open| open.repeat(50_000));
    let odd =
        ["", "^0", "^9", "enum {", "[(); 99999999999999999]", "family(1 in", "é)", "struct(^1)"];
    for description in deep.iter().map(String::as_str).chain(odd) {
        let table = ("t", description, "Compact");
        let bytes = codec::encode(&(1_u8, vec![table], vec![(0_u8, 4_u8, vec![1_u8])])).unwrap();
        let transaction: Transaction = codec::decode(&bytes).unwrap();
        fails(store.apply(&transaction), Mismatch);
    }
}
