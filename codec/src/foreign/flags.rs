//! Feature `bitflags`: a type that `bitflags!` defines travels as its bits.
//!
//! Those are the bytes of its serde impl. As there, bits that have no name are kept.
//!
//! ```
//! bitflags::bitflags! {
//!     #[derive(Debug, PartialEq)]
//!     struct Access: u16 {
//!         const READ = 1;
//!         const WRITE = 2;
//!     }
//! }
//!
//! codec::flags::as_bits!(Access);
//!
//! assert_eq!(codec::encode(&Access::all())?, [3, 0]);
//! assert_eq!(codec::key::encode(&Access::WRITE)?, [0, 2]);
//! # Ok::<(), codec::Error>(())
//! ```

use bitflags::Flags;

use crate::adapter::{DecodeWith, EncodeWith, MaxSizeWith};
use crate::format::Format;
use crate::key::adapter::{DecodeKeyWith, KeyWith};
use crate::key::{DecodeKey, Decoder, Describer, KeyWriter};
use crate::{Decode, Encode, Key, MaxSize, Reader, Result, Size, Writer};

/// The adapter for a field whose flags another crate defines: `#[codec(with = Bits)]`, or
/// `#[key(with = Bits)]`.
#[derive(Clone, Copy, Debug)]
pub struct Bits;

impl<T: Flags<Bits: Encode<F>>, F: Format> EncodeWith<T, F> for Bits {
    #[inline]
    fn encode<W: Writer>(flags: &T, writer: &mut W) -> Result<()> {
        flags.bits().encode(writer)
    }
}

impl<'de, T: Flags<Bits: Decode<'de, F>>, F: Format> DecodeWith<'de, T, F> for Bits {
    const SIZE: Size = T::Bits::SIZE;

    #[inline]
    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<T> {
        T::Bits::decode(reader).map(T::from_bits_retain)
    }
}

impl<T: Flags<Bits: MaxSize<F>>, F: Format> MaxSizeWith<T, F> for Bits {
    const MAX_SIZE: usize = T::Bits::MAX_SIZE;
}

impl<T: Flags<Bits: Key>> KeyWith<T> for Bits {
    const FIXED_LEN: Option<usize> = T::Bits::FIXED_LEN;

    #[inline]
    fn encode<W: KeyWriter>(flags: &T, writer: &mut W) -> Result<()> {
        flags.bits().encode_key(writer)
    }

    fn describe(describer: &mut Describer<'_>) {
        describer.key::<T::Bits>();
    }
}

impl<'de, T: Flags<Bits: DecodeKey<'de>>> DecodeKeyWith<'de, T> for Bits {
    #[inline]
    fn decode(decoder: &mut Decoder<'de>) -> Result<T> {
        decoder.read().map(T::from_bits_retain)
    }
}

/// Implements `Encode`, `Decode`, `MaxSize`, `Schema` and `Key` for your own flags, by way of [`Bits`].
///
/// A derive cannot, since `bitflags!` hides the field. The key sorts as a derived `Ord` does.
#[doc(hidden)]
#[macro_export]
macro_rules! __flags_as_bits {
    ($($flags:ty),+ $(,)?) => {$(
        impl<__F: $crate::format::Format> $crate::Encode<__F> for $flags {
            #[inline]
            fn encode<__W: $crate::Writer>(&self, writer: &mut __W) -> $crate::Result<()> {
                <$crate::flags::Bits as $crate::adapter::EncodeWith<Self, __F>>::encode(self, writer)
            }
        }

        impl<'de, __F: $crate::format::Format> $crate::Decode<'de, __F> for $flags {
            const SIZE: $crate::Size = <$crate::flags::Bits as $crate::adapter::DecodeWith<'de, Self, __F>>::SIZE;

            #[inline]
            fn decode<__R: $crate::Reader<'de>>(reader: &mut __R) -> $crate::Result<Self> {
                <$crate::flags::Bits as $crate::adapter::DecodeWith<'de, Self, __F>>::decode(reader)
            }
        }

        impl<__F: $crate::format::Format> $crate::MaxSize<__F> for $flags {
            const MAX_SIZE: usize = <$crate::flags::Bits as $crate::adapter::MaxSizeWith<Self, __F>>::MAX_SIZE;
        }

        $crate::__flags_schema!($flags);

        impl $crate::Key for $flags {
            const FIXED_LEN: ::core::option::Option<usize> = <$crate::flags::Bits as $crate::key::adapter::KeyWith<Self>>::FIXED_LEN;

            #[inline]
            fn encode_key<__W: $crate::key::KeyWriter>(&self, writer: &mut __W) -> $crate::Result<()> {
                <$crate::flags::Bits as $crate::key::adapter::KeyWith<Self>>::encode(self, writer)
            }

            fn describe_key(describer: &mut $crate::key::Describer<'_>) {
                <$crate::flags::Bits as $crate::key::adapter::KeyWith<Self>>::describe(describer);
            }
        }

        impl $crate::key::DecodeKey<'_> for $flags {
            #[inline]
            fn decode_key(decoder: &mut $crate::key::Decoder<'_>) -> $crate::Result<Self> {
                decoder.read_with::<$crate::flags::Bits, Self>()
            }
        }

        impl $crate::key::Lookup<Self> for $flags {
            #[inline]
            fn encode_lookup<__W: $crate::key::KeyWriter>(&self, writer: &mut __W) -> $crate::Result<()> {
                $crate::Key::encode_key(self, writer)
            }
        }
    )+};
}

#[doc(hidden)]
#[macro_export]
#[cfg(feature = "schema")]
macro_rules! __flags_schema {
    ($flags:ty) => {
        impl<__F: $crate::format::Format> $crate::Schema<__F> for $flags {
            fn describe(registry: &mut $crate::schema::Registry<'_>) -> $crate::schema::Type {
                <$crate::flags::Bits as $crate::schema::SchemaWith<Self, __F>>::describe(registry)
            }
        }
    };
}

#[doc(hidden)]
#[macro_export]
#[cfg(not(feature = "schema"))]
macro_rules! __flags_schema {
    ($flags:ty) => {};
}

#[doc(inline)]
pub use __flags_as_bits as as_bits;
