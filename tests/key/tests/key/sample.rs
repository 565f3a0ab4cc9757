//! Seeded values that favour what breaks keys: `00`, `01`, `FF`, the empty and the extreme.

use std::cmp::{Ordering, Reverse};
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::num::NonZero;
use std::time::{Duration, SystemTime};

use codec::Key;
use codec::key::time::Timestamp;
use codec::key::{Signed, Unsigned, VarInt};
pub use fastrand::Rng;

pub fn rng() -> Rng {
    Rng::with_seed(0xc0dec)
}

pub trait Sample: Sized {
    fn sample(rng: &mut Rng) -> Self;
}

pub fn sample<T: Sample>(rng: &mut Rng) -> T {
    T::sample(rng)
}

pub fn samples<T: Sample>(rng: &mut Rng, count: usize) -> Vec<T> {
    (0..count).map(|_| sample(rng)).collect()
}

/// `rule! { [generics] Type => |rng| value; ... }`
macro_rules! rules {
    ($([$($generics:tt)*] $type:ty => |$rng:ident| $value:expr;)*) => {$(
        impl<$($generics)*> $crate::sample::Sample for $type {
            fn sample($rng: &mut $crate::sample::Rng) -> Self {
                $value
            }
        }
    )*};
}

pub(crate) use rules;

macro_rules! integers {
    ($($int:ident)*) => {$(rules! {
        [] $int => |rng| match rng.u8(..6) {
            0 => rng.choice([Self::MIN, Self::MIN + 1, Self::MAX - 1, Self::MAX]).unwrap(),
            1 | 2 => rng.i8(-2..=2) as Self,
            3 => ((1 as Self) << rng.u32(..Self::BITS)).wrapping_sub(rng.$int(0..=1)),
            4 => Self::from_be_bytes([0; _].map(|_: u8| rng.choice([0, 1, 0x80, 0xfe, 0xff]).unwrap())),
            _ => rng.$int(..) >> rng.u32(..Self::BITS),
        };
        [] NonZero<$int> => |rng| Self::new(sample(rng)).unwrap_or(Self::MAX);
    })*};
}

integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

rules! {
    [] () => |_rng| {};
    [] bool => |rng| rng.bool();
    [] char => |rng| rng.choice(['\0', '\u{1}', '\u{2}', 'a', 'a', 'b', '\u{7f}', 'ÿ', char::MAX]).unwrap();
    [] String => |rng| {
        // A long common start reaches the code for long text.
        let start = if rng.u8(..8) == 0 { rng.usize(..140) } else { 0 };
        std::iter::repeat_n('a', start).chain(sample::<Vec<char>>(rng)).collect()
    };
    [] Duration => |rng| Self::new(sample(rng), rng.choice([0, 1, 256, 999_999_999]).unwrap());
    [] SystemTime => |rng| {
        let distance = Duration::new(sample::<u32>(rng).into(), rng.choice([0, 100, 999_999_900]).unwrap());
        if rng.bool() { Self::UNIX_EPOCH + distance } else { Self::UNIX_EPOCH - distance }
    };
    [] IpAddr => |rng| match rng.bool() {
        true => Ipv4Addr::from_bits(sample(rng)).into(),
        false => Ipv6Addr::from_bits(sample(rng)).into(),
    };
    [] Unsigned => |rng| Self(sample::<u128>(rng) >> 4);
    [] Signed => |rng| Self(sample::<i128>(rng) >> 4);
    [] Float => |rng| Self(match rng.bool() {
        true => f64::from_bits(sample(rng)),
        false => rng.choice([0.0, 1.0, f64::INFINITY, f64::NAN]).unwrap().copysign(rng.f64() - 0.5),
    }, f32::from_bits(sample(rng)));
    [const TICK: u64] Timestamp<TICK> => |rng| Self::from_ticks(sample(rng));
    [T: Sample] VarInt<T> => |rng| Self(sample(rng));
    [T: Sample] Reverse<T> => |rng| Self(sample(rng));
    [T: Sample] Box<T> => |rng| Self::new(sample(rng));
    [T: Sample] Option<T> => |rng| (rng.u8(..3) > 0).then(|| sample(rng));
    [T: Sample, E: Sample] Result<T, E> => |rng| if rng.bool() { Ok(sample(rng)) } else { Err(sample(rng)) };
    [T: Sample, const N: usize] [T; N] => |rng| std::array::from_fn(|_| sample(rng));
    [T: Sample] Vec<T> => |rng| {
        let len = rng.choice([0, 0, 1, 1, 2, 3]).unwrap();
        samples(rng, len)
    };
    [T: Sample] VecDeque<T> => |rng| sample::<Vec<T>>(rng).into();
    [T: Sample + Ord] BTreeSet<T> => |rng| Self::from_iter(sample::<Vec<T>>(rng));
    [K: Sample + Ord, V: Sample] BTreeMap<K, V> => |rng| Self::from_iter(sample::<Vec<(K, V)>>(rng));
    [A: Sample, B: Sample] (A, B) => |rng| (sample(rng), sample(rng));
    [A: Sample, B: Sample, C: Sample] (A, B, C) => |rng| (sample(rng), sample(rng), sample(rng));
}

/// Floats in the order of `total_cmp`.
#[derive(Key, Clone, Copy, Debug)]
pub struct Float(f64, f32);

impl Ord for Float {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.total_cmp(&other.0).then(self.1.total_cmp(&other.1))
    }
}

impl PartialOrd for Float {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Float {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Float {}
