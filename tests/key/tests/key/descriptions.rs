//! Stores keep descriptions, so their words are pinned here.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::num::NonZero;
use std::time::{Duration, SystemTime};

use codec::key::adapter::Varint;
use codec::key::time::{SECONDS, Span, Timestamp};
use codec::key::{Describer, Description, KeyWriter, Signed, VarInt};
use codec::{ErrorKind, Key};

fn words<K: Key + ?Sized>() -> String {
    Description::of::<K>().unwrap().to_string()
}

#[test]
fn standard_types() {
    assert_eq!(
        words::<(u8, i128, usize, NonZero<isize>, bool, char, f32, ())>(),
        "(u8, i128, u64, nonzero i64, bool, char, f32, ())"
    );
    assert_eq!(
        words::<(String, Vec<u8>, [u8; 4], Option<Result<u8, i8>>, Reverse<u8>)>(),
        "(text, list<u8>, [u8; 4], option<result<u8, i8>>, desc u8)"
    );
    assert_eq!(
        words::<(VecDeque<u8>, BTreeSet<u8>, BTreeMap<u8, i8>, VarInt<u32>, Signed)>(),
        "(list<u8>, set<u8>, map<u8, i8>, varint u32, varint i128)"
    );
    assert_eq!(
        words::<(Duration, SystemTime, IpAddr, Ipv4Addr, Ipv6Addr)>(),
        "(duration, system time, ip, ipv4, ipv6)"
    );
    assert_eq!(
        words::<(Span<1000>, Timestamp<SECONDS, -5>)>(),
        "(span(1000 ns), timestamp(1000000000 ns, epoch -5))"
    );
}

#[derive(Key)]
#[key(prefix = 1, prefix_bits = 4)]
struct Event {
    #[key(varint)]
    tenant: u32,
    #[key(desc, nulls = "deny", max_len = 9)]
    r#type: String,
    #[key(with = Vec<Varint>)]
    path: Vec<i8>,
    source: Source,
}

#[derive(Key)]
#[repr(i8)]
enum Source {
    Nobody = -1,
    User(u8, Marker),
    Service { port: u16 },
}

#[derive(Key)]
struct Marker;

#[test]
fn derived_types() {
    assert_eq!(
        words::<Event>(),
        "family(1 in 4 bits) struct {tenant: varint u32, type: desc unescaped text, \
         path: list<varint i8>, \
         source: enum {Nobody = -1, User(u8, struct) = 0, Service {port: u16} = 1}}"
    );
}

#[test]
fn only_a_change_of_structure_shows() {
    macro_rules! described {
        ($name:ident $fields:tt) => {{
            #[derive(Key)]
            struct $name<'a> $fields
            Description::of::<$name>().unwrap()
        }};
    }

    let original = described!(A { id: u32, name: &'a str });
    assert_eq!(
        original,
        described!(Renamed { id: Box<u32>, #[key(max_len = 9)] name: Cow<'a, str> })
    );
    assert_ne!(original, described!(A { id: i32, name: &'a str }));
    assert_ne!(original, described!(A { key: u32, name: &'a str }));
    assert_ne!(original, described!(A { name: &'a str, id: u32 }));
    assert_ne!(original, described!(A { #[key(desc)] id: u32, name: &'a str }));
}

#[test]
fn it_is_stored_as_its_text() {
    let description = Description::of::<(u8, String)>().unwrap();
    assert_eq!(codec::encode(&description).unwrap(), b"\x0a(u8, text)");
    assert_eq!(codec::decode(b"\x0a(u8, text)"), Ok(description));
}

#[test]
fn a_recursive_type_refers_back_to_itself() {
    #[derive(Key)]
    struct Directory(Vec<Node>);

    #[derive(Key)]
    enum Node {
        Alias(Box<Node>),
        Inner(Directory),
    }

    assert_eq!(words::<Directory>(), "struct(list<enum {Alias(^1) = 0, Inner(^2) = 1}>)");
}

#[test]
fn endless_recursion_by_hand_is_an_error() {
    struct Forked;

    impl Key for Forked {
        fn encode_key<W: KeyWriter>(&self, _: &mut W) -> codec::Result<()> {
            Ok(())
        }

        fn describe_key(describer: &mut Describer) {
            describer.key::<Self>().key::<Self>();
        }
    }

    assert_eq!(Description::of::<Forked>().unwrap_err().kind(), ErrorKind::MaxDepth);
}
