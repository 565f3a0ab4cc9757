//! `Option` and `Result`: `00` for the variant that sorts first, `01` for the other, then its content.

use crate::key::__private::{len_of_all, len_of_any};
use crate::key::adapter::{DecodeKeyWith, KeyWith, Plain};
use crate::key::{DecodeKey, Decoder, Describer, KeyWriter, Lookup};
use crate::{Key, Result};

#[inline]
fn write_option<T, W: KeyWriter>(
    option: &Option<T>,
    writer: &mut W,
    write: impl FnOnce(&T, &mut W) -> Result<()>,
) -> Result<()> {
    option.is_some().encode_key(writer)?;
    option.as_ref().map_or(Ok(()), |value| write(value, writer))
}

impl<A: KeyWith<T>, T> KeyWith<Option<T>> for Option<A> {
    #[inline]
    fn encode<W: KeyWriter>(option: &Option<T>, writer: &mut W) -> Result<()> {
        write_option(option, writer, A::encode)
    }

    fn describe(describer: &mut Describer<'_>) {
        describer.write("option<").part(A::describe).write(">");
    }
}

impl<'de, A: DecodeKeyWith<'de, T>, T> DecodeKeyWith<'de, Option<T>> for Option<A> {
    #[inline]
    fn decode(decoder: &mut Decoder<'de>) -> Result<Option<T>> {
        decoder.take_flag()?.then(|| decoder.read_with::<A, T>()).transpose()
    }
}

impl<T: Key> Key for Option<T> {
    #[inline]
    fn encode_key<W: KeyWriter>(&self, writer: &mut W) -> Result<()> {
        write_option(self, writer, T::encode_key)
    }

    fn describe_key(describer: &mut Describer<'_>) {
        <Option<Plain> as KeyWith<Self>>::describe(describer);
    }
}

impl<'de, T: DecodeKey<'de>> DecodeKey<'de> for Option<T> {
    #[inline]
    fn decode_key(decoder: &mut Decoder<'de>) -> Result<Self> {
        <Option<Plain> as DecodeKeyWith<Self>>::decode(decoder)
    }
}

impl<T, Q: Lookup<T>> Lookup<Option<T>> for Option<Q> {
    #[inline]
    fn encode_lookup<W: KeyWriter>(&self, writer: &mut W) -> Result<()> {
        write_option(self, writer, Q::encode_lookup)
    }
}

impl<T: Key, E: Key> Key for Result<T, E> {
    const FIXED_LEN: Option<usize> =
        len_of_all(&[Some(1), len_of_any(&[T::FIXED_LEN, E::FIXED_LEN])]);

    #[inline]
    fn encode_key<W: KeyWriter>(&self, writer: &mut W) -> Result<()> {
        self.is_err().encode_key(writer)?;
        match self {
            Ok(value) => value.encode_key(writer),
            Err(error) => error.encode_key(writer),
        }
    }

    fn describe_key(describer: &mut Describer<'_>) {
        describer.write("result<").key::<T>().write(", ").key::<E>().write(">");
    }
}

impl<'de, T: DecodeKey<'de>, E: DecodeKey<'de>> DecodeKey<'de> for Result<T, E> {
    #[inline]
    fn decode_key(decoder: &mut Decoder<'de>) -> Result<Self> {
        match decoder.take_flag()? {
            false => decoder.read().map(Ok),
            true => decoder.read().map(Err),
        }
    }
}

impl<T, E, Q: Lookup<T>, R: Lookup<E>> Lookup<Result<T, E>> for Result<Q, R> {
    #[inline]
    fn encode_lookup<W: KeyWriter>(&self, writer: &mut W) -> Result<()> {
        self.is_err().encode_key(writer)?;
        match self {
            Ok(value) => value.encode_lookup(writer),
            Err(error) => error.encode_lookup(writer),
        }
    }
}
