//! serde's `with`, `serialize_with` and `deserialize_with`.

use core::marker::PhantomData;

pub use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::adapter::{DecodeWith, EncodeWith};
use crate::format::Format;
use crate::serde::Serde;
use crate::{Reader, Result, Writer};

/// Stands for a function that writes a `T`.
pub trait Write<T: ?Sized> {
    fn write<S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error>;
}

/// Stands for a function that reads a `T`.
pub trait Read<'de, T> {
    fn read<D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error>;
}

/// The adapter that calls the function for which `M` stands.
pub struct With<M>(PhantomData<M>);

/// A value whose serde impl is that function.
struct Through<M, T>(T, PhantomData<M>);

impl<M: Write<T>, T: ?Sized> Serialize for Through<M, &T> {
    #[inline]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        M::write(self.0, serializer)
    }
}

impl<'de, M: Read<'de, T>, T> Deserialize<'de> for Through<M, T> {
    #[inline]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        M::read(deserializer).map(|value| Self(value, PhantomData))
    }
}

impl<M: Write<T>, T: ?Sized, F: Format> EncodeWith<T, F> for With<M> {
    #[inline]
    fn encode<W: Writer>(value: &T, writer: &mut W) -> Result<()> {
        <Serde as EncodeWith<_, F>>::encode(&Through(value, PhantomData::<M>), writer)
    }
}

impl<'de, M: Read<'de, T>, T, F: Format> DecodeWith<'de, T, F> for With<M> {
    #[inline]
    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<T> {
        <Serde as DecodeWith<Through<M, T>, F>>::decode(reader).map(|through| through.0)
    }
}
