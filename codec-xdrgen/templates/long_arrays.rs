//! serde for arrays of any length, in the form that it gives short ones.

extern crate alloc;

use self::alloc::{boxed::Box, vec::Vec};
use ::core::{convert::TryInto, fmt, marker::PhantomData};
use ::serde::de::{Deserialize, Deserializer, Error, SeqAccess, Visitor};
use ::serde::ser::{Serialize, SerializeTuple, Serializer};

/// `A` is a field's type with `()` in place of what serde can do alone.
pub struct Shaped<A>(PhantomData<A>);

impl<A> Shaped<A> {
    pub fn serialize<T, S: Serializer>(value: &T, to: S) -> Result<S::Ok, S::Error>
    where
        A: Write<T>,
    {
        A::write(value, to)
    }

    pub fn deserialize<'de, T, D: Deserializer<'de>>(from: D) -> Result<T, D::Error>
    where
        A: Read<'de, T>,
    {
        A::read(from)
    }
}

pub trait Write<T> {
    fn write<S: Serializer>(value: &T, to: S) -> Result<S::Ok, S::Error>;
}

pub trait Read<'de, T> {
    fn read<D: Deserializer<'de>>(from: D) -> Result<T, D::Error>;
}

struct Part<A, T>(T, PhantomData<A>);

fn part<A, T>(value: T) -> Part<A, T> {
    Part(value, PhantomData)
}

impl<A: Write<T>, T> Serialize for Part<A, &T> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        A::write(self.0, to)
    }
}

impl<'de, A: Read<'de, T>, T> Deserialize<'de> for Part<A, T> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        A::read(from).map(part)
    }
}

impl<T: Serialize> Write<T> for () {
    fn write<S: Serializer>(value: &T, to: S) -> Result<S::Ok, S::Error> {
        value.serialize(to)
    }
}

impl<'de, T: Deserialize<'de>> Read<'de, T> for () {
    fn read<D: Deserializer<'de>>(from: D) -> Result<T, D::Error> {
        T::deserialize(from)
    }
}

impl<A: Write<T>, T> Write<Box<T>> for Box<A> {
    fn write<S: Serializer>(value: &Box<T>, to: S) -> Result<S::Ok, S::Error> {
        A::write(value, to)
    }
}

impl<'de, A: Read<'de, T>, T> Read<'de, Box<T>> for Box<A> {
    fn read<D: Deserializer<'de>>(from: D) -> Result<Box<T>, D::Error> {
        A::read(from).map(Box::new)
    }
}

impl<A: Write<T>, T> Write<Option<T>> for Option<A> {
    fn write<S: Serializer>(value: &Option<T>, to: S) -> Result<S::Ok, S::Error> {
        value.as_ref().map(part::<A, &T>).serialize(to)
    }
}

impl<'de, A: Read<'de, T>, T> Read<'de, Option<T>> for Option<A> {
    fn read<D: Deserializer<'de>>(from: D) -> Result<Option<T>, D::Error> {
        Ok(Option::<Part<A, T>>::deserialize(from)?.map(|part| part.0))
    }
}

impl<A: Write<T>, T> Write<Vec<T>> for Vec<A> {
    fn write<S: Serializer>(items: &Vec<T>, to: S) -> Result<S::Ok, S::Error> {
        to.collect_seq(items.iter().map(part::<A, &T>))
    }
}

impl<'de, A: Read<'de, T>, T> Read<'de, Vec<T>> for Vec<A> {
    fn read<D: Deserializer<'de>>(from: D) -> Result<Vec<T>, D::Error> {
        let parts = Vec::<Part<A, T>>::deserialize(from)?;
        Ok(parts.into_iter().map(|part| part.0).collect())
    }
}

impl<A: Write<T>, T, const N: usize> Write<[T; N]> for [A; N] {
    fn write<S: Serializer>(items: &[T; N], to: S) -> Result<S::Ok, S::Error> {
        let mut tuple = to.serialize_tuple(N)?;
        for item in items {
            tuple.serialize_element(&part::<A, &T>(item))?;
        }
        tuple.end()
    }
}

impl<'de, A: Read<'de, T>, T, const N: usize> Read<'de, [T; N]> for [A; N] {
    fn read<D: Deserializer<'de>>(from: D) -> Result<[T; N], D::Error> {
        from.deserialize_tuple(N, Elements::<A, T, N>(PhantomData))
    }
}

struct Elements<A, T, const N: usize>(PhantomData<(A, T)>);

impl<'de, A: Read<'de, T>, T, const N: usize> Visitor<'de> for Elements<A, T, N> {
    type Value = [T; N];

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "an array of length {}", N)
    }

    fn visit_seq<S: SeqAccess<'de>>(self, mut parts: S) -> Result<[T; N], S::Error> {
        let mut items = Vec::new();
        while items.len() < N {
            match parts.next_element::<Part<A, T>>()? {
                Some(part) => items.push(part.0),
                None => break,
            }
        }
        let len = items.len();
        TryInto::try_into(items).map_err(|_| Error::invalid_length(len, &self))
    }
}
