//! The `Deserializer` that a caller drives.

use core::fmt;
use core::marker::PhantomData;

use serde::de::{self, Visitor};

use super::de::Input;
use crate::format::{Compact, Format};
use crate::io::{ReadState, SliceReader};
use crate::{Codec, ContextRef, Error, Reader, Result};

/// serde's `Deserializer` over a slice, as `&mut Deserializer`. [`Codec::deserializer`] makes one.
///
/// It can read several values in a row, and the limits apply to all of them together. The formats
/// do not describe themselves, so `deserialize_any` is an error.
///
/// ```
/// use codec::{Codec, format::Postcard};
/// use serde::Deserialize;
///
/// const WIRE: Codec<Postcard> = Codec::new();
///
/// let mut input = WIRE.deserializer(b"\x02hi\x07");
/// assert_eq!(<&str>::deserialize(&mut input)?, "hi");
/// assert_eq!(input.rest(), [7]);
/// # Ok::<(), codec::Error>(())
/// ```
pub struct Deserializer<'de, 'c, F = Compact> {
    bytes: &'de [u8],
    position: usize,
    state: ReadState<'c>,
    format: PhantomData<fn() -> F>,
}

impl<F: Format, C: ContextRef> Codec<F, C> {
    /// A serde [`Deserializer`] at the start of `bytes`.
    pub fn deserializer<'de>(&self, bytes: &'de [u8]) -> Deserializer<'de, '_, F> {
        Deserializer {
            bytes,
            position: 0,
            state: self.read_state(bytes.len()),
            format: PhantomData,
        }
    }
}

impl<'de, F: Format> Deserializer<'de, '_, F> {
    /// The bytes that have not been read. A value that fails leaves its own among them.
    pub fn rest(&self) -> &'de [u8] {
        &self.bytes[self.position..]
    }

    /// Fails if input is left over.
    pub fn end(self) -> Result<()> {
        match self.rest().len() {
            0 => Ok(()),
            left => Err(Error::trailing_bytes(left).at(self.position)),
        }
    }

    fn read<T>(
        &mut self,
        read: impl FnOnce(Input<'_, F, SliceReader<'de, '_>>) -> Result<T>,
    ) -> Result<T> {
        let mut reader = SliceReader::new(self.rest(), self.position, &self.state);
        let value = read(Input::new(&mut reader)).map_err(|error| error.at(self.position))?;
        self.position = reader.position();
        Ok(value)
    }
}

macro_rules! forward {
    ($($method:ident $(($($argument:ident: $type:ty),*))?)*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, $($($argument: $type,)*)? visitor: V) -> Result<V::Value> {
            self.read(|input| input.$method($($($argument,)*)? visitor))
        }
    )*};
}

impl<'de, F: Format> de::Deserializer<'de> for &mut Deserializer<'de, '_, F> {
    type Error = Error;

    forward! {
        deserialize_bool deserialize_char deserialize_f32 deserialize_f64
        deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128
        deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128
        deserialize_str deserialize_string deserialize_bytes deserialize_byte_buf
        deserialize_option deserialize_unit deserialize_seq deserialize_map
        deserialize_any deserialize_identifier deserialize_ignored_any
        deserialize_unit_struct(name: &'static str)
        deserialize_newtype_struct(name: &'static str)
        deserialize_tuple(len: usize)
        deserialize_tuple_struct(name: &'static str, len: usize)
        deserialize_struct(name: &'static str, fields: &'static [&'static str])
        deserialize_enum(name: &'static str, variants: &'static [&'static str])
    }

    fn is_human_readable(&self) -> bool {
        false
    }
}

impl<F: Format> fmt::Debug for Deserializer<'_, '_, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Deserializer");
        fields.field("format", &F::NAME).field("position", &self.position).finish_non_exhaustive()
    }
}
