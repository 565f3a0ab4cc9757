//! The schema of each type that the crate encodes agrees with its impls.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};
use std::ffi::{CString, OsString};
use std::net::{IpAddr, SocketAddr};
use std::num::{NonZero, Wrapping};
use std::ops::Bound;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::atomic::AtomicU32;
use std::sync::{Arc, Mutex};
use std::time::{Duration, UNIX_EPOCH};

use codec::adapter::{Delimited, InFormat, Unordered, Varint};
use codec::bitmap::{BitMap, Prunable};
use codec::dialect::{Dialect, InDialect, NamedDialect, Pattern};
use codec::ecc::ReedSolomon;
use codec::format::{BigEndian, BincodeStandard, Commonware, Format, IntLayout, Leb128, Xdr};
use codec::frame::{Crc, WithCrc};
use codec::key::{Signed, VarInt};
use codec::xdr::rpc::{Auth, AuthStatus, AuthSys, Call, Rejection, Reply};
use codec::xdr::{self, ByteString, SplitList, Widened};
use codec::{Decode, Encode, Lazy, Schema};
use test_support::in_every_format;
use test_support::schema::Fidelity::{Exact, Wider};
use test_support::schema::check_schema;

/// One format that pads, one with varints that follows serde, and one that packs.
macro_rules! check {
    ($fidelity:ident: $($value:expr),* $(,)?) => {$(
        check_schema::<Xdr, _>($value, $fidelity);
        check_schema::<BincodeStandard, _>($value, $fidelity);
        check_schema::<Commonware, _>($value, $fidelity);
    )*};
}

/// Whether `rest` leaves a count out does not show in a type's own bytes.
#[derive(Encode, Decode, Schema)]
struct Rest<T>(#[codec(rest)] T);

fn text() -> String {
    "añb".into()
}

#[test]
fn what_formats_treat_differently() {
    struct Wide;

    impl Format for Wide {
        const NAME: &'static str = "Wide";
        const ALIGN: usize = 8;
        const VARINT_INTEGERS: bool = true;
        const TAG: IntLayout = IntLayout::fixed(16);
        type Varint = Leb128;
    }

    fn check<F: Format>() {
        let numbers =
            (7u8, -7i8, 300u16, -70_000i32, u64::MAX, i128::MIN, u128::MAX, 9usize, -9isize);
        check_schema::<F, _>(numbers, Exact);
        let address: SocketAddr = "[fe80::1]:80".parse().unwrap();
        let others =
            (true, 'é', 1.5f32, -0.0f64, Err::<u8, _>(text()), address, [1u8, 2, 3], Some(()));
        check_schema::<F, _>(others, Exact);
    }
    in_every_format!(check());
    check::<BigEndian<BincodeStandard>>();
    check::<Wide>();
}

#[test]
fn the_standard_library() {
    check!(Exact:
        (NonZero::new(1u16).unwrap(), Wrapping(3u8), AtomicU32::new(4), Mutex::new(5i16)),
        (Duration::new(5, 6), UNIX_EPOCH + Duration::new(7, 8), IpAddr::from([10, 0, 0, 1])),
        (1u8..2, 3u8..=4, 5u8.., ..6u8, ..=7u8, .., Bound::Excluded(8u8), std::rc::Weak::<u8>::new()),
        (Box::new(1u8), Rc::new(text()), Arc::<[u16]>::from([1, 2]), vec![Box::new(1u8)]),
        BTreeMap::from([(-1i8, text()), (0, text()), (1, text())]),
        BTreeSet::from([(None, text()), (Some(false), text()), (Some(true), String::new())]),
        HashMap::from([(vec![1u16], 1u8), (vec![1, 0], 2), (vec![256], 3)]),
        HashSet::from([[1u8, 2], [1, 3], [2, 0]]),
        BinaryHeap::from([2u16, 2, 1, 3]),
        Rest(text()),
        Rest(Box::<str>::from("a")),
        Rest(Box::new(vec![1u8])),
        Rest(VecDeque::from([1u16, 2])),
        Rest(LinkedList::from([1u8, 2])),
        Rest(PathBuf::from("a/b")),
    );
    check!(Wider:
        Rest(CString::new("ab").unwrap()),
        OsString::from("ab"),
        BTreeSet::from([Reverse(1u8), Reverse(2)]),
        BinaryHeap::from([2u8, 1]),
    );
}

#[test]
fn adapters() {
    struct Sheep;

    impl NamedDialect for Sheep {
        const DIALECT: Dialect<'static> = Dialect::literal(&[Pattern::literal("ba")]);
    }

    #[derive(Encode, Decode, Schema)]
    struct Adapted {
        #[codec(with = BTreeMap<Varint, Option<Varint>>)]
        map: BTreeMap<u32, Option<i64>>,
        #[codec(with = Unordered)]
        set: HashSet<u16>,
        #[codec(with = (Delimited, [Widened; 2]))]
        pair: (u16, [u8; 2]),
        #[codec(with = InFormat<Xdr>, len_type = u8)]
        foreign: Vec<u16>,
        #[codec(rest)]
        owned: Cow<'static, str>,
    }

    #[derive(Encode, Decode, Schema)]
    struct Spoken(#[codec(with = InDialect<Sheep>)] Vec<u8>);

    #[derive(Encode, Decode, Schema)]
    #[codec(ecc = ReedSolomon<10, 600>)]
    struct Archive(Vec<u8>);

    check!(Exact:
        Adapted {
            map: [(1, None), (300, Some(-300))].into(),
            set: [1, 2, 256].into(),
            pair: (1, [2, 3]),
            foreign: vec![4, 5],
            owned: "x".into(),
        },
    );
    check_schema::<Xdr, _>(Archive(vec![7; 600]), Exact);
    check!(Wider: Spoken(vec![0x12]));
}

#[test]
fn our_own_types() {
    struct Sum;

    impl Crc for Sum {
        type Value = u16;

        fn of(bytes: &[u8]) -> u16 {
            bytes.iter().map(|&byte| u16::from(byte)).sum()
        }
    }

    #[derive(Encode, Decode, Schema)]
    struct Split(#[codec(with = SplitList)] Vec<(u8, String)>);

    let bits = || {
        let mut bits = BitMap::<2>::default();
        (0..19).for_each(|bit| bits.push(bit % 3 == 0));
        bits
    };
    check!(Exact:
        (VarInt(300u16), Signed(-1 << 100), xdr::Quadruple([7; 16]), xdr::Char(b'a')),
        (xdr::List(vec![1u8, 2]), xdr::NonEmptyList(vec![text()]), xdr::Bounded::<_, 2>(vec![1u16])),
        Split(vec![(1, text()), (2, String::new()), (3, "c".into())]),
        Rest(ByteString::from(&b"\xffa"[..])),
        codec::action::ResourceName::named("users").and(7u64),
    );
    check!(Wider:
        (bits(), Prunable::<2>::with_pruned_chunks(3).unwrap()),
        WithCrc::<_, Sum>::new(text()),
    );
    check_schema::<Xdr, _>((Lazy::new(7u32), Lazy::new(0u64)), Exact);
    let lazy = Lazy::new(text());
    let codec = codec::Codec::<Xdr>::new();
    assert_eq!(codec.schema::<Lazy<String>>().encode_from_json("\"añb\""), codec.encode(&lazy));
}

#[test]
fn rpc_messages() {
    let machine_name = "host".into();
    let credential = Auth::Sys(AuthSys { stamp: 1, machine_name, uid: 2, gid: 3, gids: vec![4] });
    let call =
        Call { xid: 1, program: 2, version: 3, procedure: 4, credential, verifier: Auth::None };
    check_schema::<Commonware, _>(call, Exact);
    let mismatch = Rejection::ProgMismatch { low: 1, high: 2 };
    for status in [Ok(()), Err(mismatch), Err(Rejection::AuthError(AuthStatus::TOO_WEAK))] {
        check_schema::<Xdr, _>(Reply { xid: 1, verifier: Auth::None, status }, Exact);
    }
}

#[test]
fn types_of_other_crates() {
    bitflags::bitflags! {
        #[derive(Clone, Copy)]
        struct Mode: u16 {
            const READ = 256;
        }
    }
    codec::flags::as_bits!(Mode);

    check!(Exact:
        (Mode::READ, glam::Vec3::ONE, glam::U8Vec2::ONE, glam::BVec2::TRUE, ordered_float::OrderedFloat(1.5f32)),
        BTreeSet::from([uuid::Uuid::from_u128(1), uuid::Uuid::from_u128(1 << 64)]),
        (indexmap::IndexMap::from([(2u8, 1u8), (1, 1)]), hashbrown::HashSet::<u8>::from_iter([1, 2])),
        (arrayvec::ArrayString::<2>::from("ab").unwrap(), heapless::Vec::<u16, 2>::from_array([1, 2])),
        Rest(arrayvec::ArrayVec::from([1u8, 2])),
        Rest(heapless::String::<2>::try_from("ab").unwrap()),
        Rest(smallvec::SmallVec::<[u16; 1]>::from_slice(&[1, 2])),
        Rest(smol_str::SmolStr::new("ab")),
        Rest(compact_str::CompactString::new("ab")),
        Rest(bytes::Bytes::from_static(b"ab")),
    );
    let (chrono, time) = (chrono::DateTime::UNIX_EPOCH, time::OffsetDateTime::UNIX_EPOCH);
    let jiff = jiff::civil::DateTime::constant(2024, 2, 29, 1, 2, 3, 4);
    check!(Wider:
        (rust_decimal::Decimal::new(-15, 1), ordered_float::NotNan::new(1.5f64).unwrap()),
        (chrono, chrono.fixed_offset(), chrono.naive_utc(), chrono.date_naive(), chrono.time(), chrono - chrono),
        (time, time.to_utc(), time.date().with_time(time.time()), time.date(), time.time(), time - time),
        (jiff, jiff.date(), jiff.time(), jiff::Timestamp::UNIX_EPOCH, jiff::SignedDuration::from_secs(5)),
    );
}
