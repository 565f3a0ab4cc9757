//! borsh's `serialize_with` and `deserialize_with`.

use core::marker::PhantomData;

pub use borsh::{BorshDeserialize, BorshSerialize, io};

use crate::adapter::{DecodeWith, EncodeWith, read_borsh, write_borsh};
use crate::format::Format;
use crate::{Reader, Result, Writer};

/// Stands for a function that writes a `T`.
pub trait Write<T: ?Sized> {
    fn write<W: io::Write>(value: &T, output: &mut W) -> io::Result<()>;
}

/// Stands for a function that reads a `T`.
pub trait Read<T> {
    fn read<R: io::Read>(input: &mut R) -> io::Result<T>;
}

/// The adapter that calls the function for which `M` stands.
pub struct With<M>(PhantomData<M>);

impl<M: Write<T>, T: ?Sized, F: Format> EncodeWith<T, F> for With<M> {
    #[inline]
    fn encode<W: Writer>(value: &T, writer: &mut W) -> Result<()> {
        write_borsh(writer, |output| M::write(value, output))
    }
}

impl<'de, M: Read<T>, T, F: Format> DecodeWith<'de, T, F> for With<M> {
    #[inline]
    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<T> {
        read_borsh(reader, |input| M::read(input))
    }
}
