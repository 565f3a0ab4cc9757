//! Types that between them use every impl and attribute that reads input.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, LinkedList, VecDeque};
use std::ffi::{CString, OsString};
use std::net::SocketAddr;
use std::num::NonZero;
use std::ops::Bound;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use codec::adapter::{Delimited, MaxLen, Varint};
use codec::bitmap::{BitMap, Prunable};
use codec::frame::{Crc, WithCrc};
use codec::{Decode, Encode, Lazy};

#[derive(Encode, Decode)]
#[repr(C)]
pub struct Point(f32, f32);

#[derive(Encode, Decode)]
pub struct Numbers {
    small: (u8, i8, bool, Option<u16>, Option<[u8; 3]>),
    wide: Option<(i16, u32, i64, usize, i128, f64, char)>,
    points: Vec<Point>,
    flags: Vec<bool>,
    words: Vec<u16>,
}

#[derive(Encode, Decode)]
pub struct Collections {
    texts: Vec<String>,
    bytes: Vec<Vec<u8>>,
    map: BTreeMap<i8, Box<str>>,
    set: BTreeSet<u16>,
    queues: (VecDeque<u8>, LinkedList<bool>),
    empty: Vec<()>,
    array: Option<[String; 2]>,
}

#[derive(Encode, Decode)]
pub enum Others {
    Time(Duration, SystemTime),
    Socket(SocketAddr),
    Text(CString, PathBuf, Cow<'static, str>),
    Choice(Result<NonZero<u16>, Bound<u8>>),
    Shared(Arc<[u32]>),
    Bits(BitMap<2>, Prunable<1>),
    Inline(heapless::String<4>, heapless::Vec<u8, 3>, smallvec::SmallVec<[u16; 2]>),
    Id(uuid::Uuid),
    Later(Lazy<Vec<u8>>, Lazy<u16>),
    Foreign(OsString, smol_str::SmolStr, ordered_float::NotNan<f32>),
    Decimal(rust_decimal::Decimal),
    Peers(BTreeMap<(SocketAddr, bool), u8>),
    Checked(Box<WithCrc<Vec<Others>, Parity>>),
}

/// So weak that the fuzzer finds inputs that pass.
pub struct Parity;

impl Crc for Parity {
    type Value = u8;

    fn of(bytes: &[u8]) -> u8 {
        bytes.iter().fold(0, |parity, byte| parity ^ byte & 1)
    }
}

#[derive(Encode, Decode)]
#[codec(max_bytes = 200)]
pub struct Attributed {
    #[codec(varint)]
    signed: i32,
    #[codec(with = Vec<(MaxLen<3>, Varint)>, min_len = 1, max_len = 9)]
    pairs: Vec<(String, u128)>,
    #[codec(pad = 3)]
    padded: Vec<u8>,
    #[codec(xdr)]
    other_format: Option<String>,
    #[codec(with = Delimited)]
    delimited: Tree,
}

#[derive(Encode, Decode)]
#[repr(i8)]
pub enum Tree {
    Leaf = -1,
    Boxed(Box<Tree>),
    Listed(Vec<Tree>),
    Mapped(BTreeMap<String, Tree>) = 100,
}

#[derive(Encode, Decode)]
#[codec(extensible)]
pub enum Grown {
    Old {
        id: u8,
        #[codec(default)]
        children: Vec<Grown>,
        #[codec(other)]
        rest: Vec<u8>,
    },
    Bare,
    #[codec(other)]
    Unknown(u8, Vec<u8>),
}

#[derive(Encode, Decode)]
pub struct View<'a>(&'a str, &'a [u8], Cow<'a, str>, &'a [u8; 2]);

/// serde's data model.
#[derive(serde::Serialize, serde::Deserialize)]
pub enum Loose {
    Unit,
    Text(String, char),
    Numbers { small: i8, wide: u128, float: f32 },
    Map(BTreeMap<u8, Loose>),
    List(Vec<Option<Loose>>),
}
