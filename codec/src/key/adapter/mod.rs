//! Adapters: types that say how another type is written in a key. Every field attribute stands for one.
//!
//! | Adapter | Attribute |
//! |---|---|
//! | [`Plain`] | none: the type's own impl |
//! | [`Desc`] | `desc` |
//! | [`Varint`] | `varint`: an [ordered varint](super::VarInt), for integers and [times](super::time) |
//! | [`MaxLen`] | `max_len` |
//! | [`DenyNulls`], [`AllowNulls`] | `nulls` |
//!
//! `Option<A>` and `Vec<A>` apply `A` to what they hold. Yours are written the same way as these:
//!
//! ```
//! use codec::key::adapter::{DecodeKeyWith, KeyWith};
//! use codec::key::{self, Decoder, Describer, KeyWriter};
//! use codec::{Key, Result};
//! use std::net::SocketAddrV4;
//!
//! /// Sorts by port, and then by address.
//! struct ByPort;
//!
//! impl KeyWith<SocketAddrV4> for ByPort {
//!     fn encode<W: KeyWriter>(socket: &SocketAddrV4, writer: &mut W) -> Result<()> {
//!         (socket.port(), socket.ip()).encode_key(writer)
//!     }
//!
//!     fn describe(describer: &mut Describer) {
//!         describer.write("socket by port");
//!     }
//! }
//!
//! impl DecodeKeyWith<'_, SocketAddrV4> for ByPort {
//!     fn decode(decoder: &mut Decoder) -> Result<SocketAddrV4> {
//!         decoder.read().map(|(port, ip)| SocketAddrV4::new(ip, port))
//!     }
//! }
//!
//! #[derive(Key)]
//! struct Listener(#[key(with = ByPort)] SocketAddrV4);
//!
//! assert_eq!(key::encode(&Listener("10.0.0.1:80".parse().unwrap()))?, [0, 80, 10, 0, 0, 1]);
//! # Ok::<(), codec::Error>(())
//! ```

mod desc;
mod max_len;
mod nulls;
pub(super) mod traits;

pub use desc::Desc;
pub use max_len::MaxLen;
pub use nulls::{AllowNulls, DenyNulls, Unescaped};
pub(super) use traits::LookupWith;
pub use traits::{DecodeKeyWith, KeyWith};

use super::{DecodeKey, Decoder, Describer, Key, KeyWriter, Lookup};
use crate::Result;
pub use crate::adapter::{Plain, Varint};

impl<T: Key + ?Sized> KeyWith<T> for Plain {
    const FIXED_LEN: Option<usize> = T::FIXED_LEN;

    #[inline]
    fn encode<W: KeyWriter>(value: &T, writer: &mut W) -> Result<()> {
        value.encode_key(writer)
    }

    fn describe(describer: &mut Describer<'_>) {
        T::describe_key(describer);
    }
}

impl<'de, T: DecodeKey<'de>> DecodeKeyWith<'de, T> for Plain {
    #[inline]
    fn decode(decoder: &mut Decoder<'de>) -> Result<T> {
        T::decode_key(decoder)
    }
}

impl<T, Q: Lookup<T> + ?Sized> LookupWith<T, Q> for Plain {
    #[inline]
    fn encode_lookup<W: KeyWriter>(lookup: &Q, writer: &mut W) -> Result<()> {
        lookup.encode_lookup(writer)
    }
}

impl<T: ?Sized> KeyWith<&T> for Varint
where
    Self: KeyWith<T>,
{
    #[inline]
    fn encode<W: KeyWriter>(value: &&T, writer: &mut W) -> Result<()> {
        <Self as KeyWith<T>>::encode(value, writer)
    }

    fn describe(describer: &mut Describer<'_>) {
        <Self as KeyWith<T>>::describe(describer);
    }
}

/// Lets an adapter for single values serve an `Option` of them, and whatever stands for them.
macro_rules! leaf_adapter {
    ([$($generics:tt)*] $adapter:ty) => {
        impl<T, $($generics)*> KeyWith<Option<T>> for $adapter
        where
            Self: KeyWith<T>,
        {
            #[inline]
            fn encode<W: KeyWriter>(value: &Option<T>, writer: &mut W) -> Result<()> {
                <Option<Self> as KeyWith<Option<T>>>::encode(value, writer)
            }

            fn describe(describer: &mut Describer<'_>) {
                <Option<Self> as KeyWith<Option<T>>>::describe(describer);
            }
        }

        impl<'de, T, $($generics)*> DecodeKeyWith<'de, Option<T>> for $adapter
        where
            Self: DecodeKeyWith<'de, T>,
        {
            #[inline]
            fn decode(decoder: &mut Decoder<'de>) -> Result<Option<T>> {
                decoder.read_with::<Option<Self>, _>()
            }
        }

        impl<T, Q: Lookup<T> + ?Sized, $($generics)*> LookupWith<T, Q> for $adapter
        where
            Self: KeyWith<Q>,
        {
            #[inline]
            fn encode_lookup<W: KeyWriter>(lookup: &Q, writer: &mut W) -> Result<()> {
                <Self as KeyWith<Q>>::encode(lookup, writer)
            }
        }
    };
}

leaf_adapter!([] Varint);
leaf_adapter!([const DENY: bool] Unescaped<DENY>);
