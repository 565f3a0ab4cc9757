//! The standard library's types that hold no others.

use alloc::ffi::CString;
use alloc::string::String;
use core::ffi::CStr;
use core::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};
use core::num::NonZero;
use core::time::Duration;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::containers::choice;
use super::{describe, describe_with, nanoseconds, of};
use crate::adapter::Varint;
use crate::key::VarInt;
use crate::schema::traits::Nature;
use crate::schema::{Int, Type};

macro_rules! integers {
    ($($int:ident $kind:ident),*) => {$(
        describe! {
            [] $int: Nature { is_byte: matches!(Int::$kind, Int::U8), ..Nature::ORDERED } => |_| Type::Int(Int::$kind);
            [] NonZero<$int>: Nature::ORDERED => |_| Type::NonZero(Type::Int(Int::$kind).into());
            [] VarInt<$int>: Nature::ORDERED => |_| Type::OrderedVarint(Int::$kind);
        }
        describe_with! {
            [] Varint, $int: Nature::ORDERED => |_| Type::Varint(Int::$kind);
        }
    )*};
}
integers!(u8 U8, u16 U16, u32 U32, u64 U64, u128 U128, usize Usize);
integers!(i8 I8, i16 I16, i32 I32, i64 I64, i128 I128, isize I64);

macro_rules! atomics {
    ($($width:literal: $($atomic:ident $value:ident),*;)*) => {$($(
        #[cfg(target_has_atomic = $width)]
        describe!([] core::sync::atomic::$atomic => |registry| of!($value, registry););
    )*)*};
}
atomics! {
    "8": AtomicBool bool, AtomicU8 u8, AtomicI8 i8;
    "16": AtomicU16 u16, AtomicI16 i16;
    "32": AtomicU32 u32, AtomicI32 i32;
    "64": AtomicU64 u64, AtomicI64 i64;
    "ptr": AtomicUsize usize, AtomicIsize isize;
}

describe! {
    [] (): Nature::ORDERED => |_| Type::Unit;
    [] core::ops::RangeFull => |_| Type::Unit;
    [T: ?Sized,] core::marker::PhantomData<T>: Nature::ORDERED => |_| Type::Unit;
    [] core::convert::Infallible => |_| Type::Never;
    [] bool: Nature::ORDERED => |_| Type::Bool;
    [] char: Nature::ORDERED => |_| Type::Char;
    [] f32 => |_| Type::F32;
    [] f64 => |_| Type::F64;

    [] str: Nature::TEXT => |_| Type::Text;
    [] String: Nature::TEXT => |_| Type::Text;
    [] core::fmt::Arguments<'_> => |_| Type::Text;
    [] Path => |_| Type::Text;
    [] PathBuf => |_| Type::Text;
    [] CStr: Nature::ORDERED => |_| Type::ByteText.checked("CString");
    [] CString: Nature::ORDERED => |registry| of!(CStr, registry);

    [] Duration => |_| Type::record([
        ("secs", Type::Int(Int::U64)),
        ("nanos", if F::CANONICAL { nanoseconds() } else { Type::Int(Int::U32) }),
    ]);
    [] SystemTime => |_| Type::record([
        ("secs_since_epoch", Type::Int(if F::SIGNED_TIME { Int::I64 } else { Int::U64 })),
        ("nanos_since_epoch", if F::CANONICAL || F::SIGNED_TIME { nanoseconds() } else { Type::Int(Int::U32) }),
    ]);

    [] Ipv4Addr: Nature::ORDERED => |_| Type::ByteArray(4);
    [] Ipv6Addr: Nature::ORDERED => |_| Type::ByteArray(16);
    [] IpAddr => |registry| choice(F::IP_TAGS, [("V4", Some(of!(Ipv4Addr, registry))), ("V6", Some(of!(Ipv6Addr, registry)))]);
    [] SocketAddrV4 => |registry| Type::record([("ip", of!(Ipv4Addr, registry)), ("port", of!(u16, registry))]);
    [] SocketAddrV6 => |registry| {
        let address = [("ip", of!(Ipv6Addr, registry)), ("port", of!(u16, registry))];
        let scope = [("flowinfo", of!(u32, registry)), ("scope_id", of!(u32, registry))];
        Type::record(address.into_iter().chain(scope.into_iter().filter(|_| F::KEEPS_IPV6_SCOPE)))
    };
    [] SocketAddr => |registry| choice(F::IP_TAGS, [("V4", Some(of!(SocketAddrV4, registry))), ("V6", Some(of!(SocketAddrV6, registry)))]);
}

#[cfg(any(unix, windows))]
describe! {
    [] std::ffi::OsStr => |registry| {
        choice([0, 1], [("Unix", Some(Type::ByteText)), ("Windows", Some(of!([u16], registry)))]).checked("OsString")
    };
    [] std::ffi::OsString => |registry| of!(std::ffi::OsStr, registry);
}
