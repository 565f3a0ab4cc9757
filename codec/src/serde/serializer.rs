//! The `Serializer` that a caller drives.

use alloc::vec::Vec;
use core::fmt::{self, Display};
use core::marker::PhantomData;

use serde::{Serialize, ser};

use super::ser::{Output, Parts};
use crate::format::{Compact, Format};
use crate::io::VecWriter;
use crate::{Codec, ContextRef, Error, Result};

/// serde's `Serializer` onto a vector, as `&mut Serializer`. [`Codec::serializer`] makes one.
///
/// It can write several values in a row, and `max_bytes` applies to all of them together. After an
/// error the vector may hold the start of a value.
///
/// ```
/// use codec::{Codec, format::Postcard};
/// use serde::Serialize;
///
/// let mut bytes = Vec::new();
/// (7u8, "hi").serialize(&mut Codec::<Postcard>::new().serializer(&mut bytes))?;
/// assert_eq!(bytes, b"\x07\x02hi");
/// # Ok::<(), codec::Error>(())
/// ```
pub struct Serializer<'a, F = Compact> {
    writer: VecWriter<'a>,
    format: PhantomData<fn() -> F>,
}

impl<F: Format, C: ContextRef> Codec<F, C> {
    /// A serde [`Serializer`] onto the end of `bytes`.
    pub fn serializer<'a>(&'a self, bytes: &'a mut Vec<u8>) -> Serializer<'a, F> {
        Serializer { writer: VecWriter::new(bytes, self.scope()), format: PhantomData }
    }
}

impl<'a, F: Format> Serializer<'a, F> {
    /// Accepts sequences and maps that do not state their length, such as those that come from a
    /// JSON parser, and fills in their counts afterwards.
    ///
    /// A struct with a `flatten` field is such a map. It is then written, but cannot read itself back.
    #[must_use]
    pub fn count_unknown_lengths(mut self) -> Self {
        self.writer.scope.settings.counts_unknown_lengths = true;
        self
    }

    /// Starts a value at the top, even if the one before it gave up half-way down.
    fn output(&mut self) -> Output<'_, F, VecWriter<'a>> {
        self.writer.scope.depth_left.set(self.writer.scope.settings.max_depth);
        Output::new(&mut self.writer)
    }
}

macro_rules! forward {
    ($output:ty: $($method:ident $(<$T:ident: $bound:ident>)? ($($argument:ident: $type:ty),*))*) => {$(
        #[inline]
        fn $method $(<$T: $bound + ?Sized>)? (self, $($argument: $type),*) -> Result<$output> {
            self.output().$method($($argument),*)
        }
    )*};
}

type Name = &'static str;

impl<'s, 'a, F: Format> ser::Serializer for &'s mut Serializer<'a, F> {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = Parts<'s, F, VecWriter<'a>>;
    type SerializeTuple = Self::SerializeSeq;
    type SerializeTupleStruct = Self::SerializeSeq;
    type SerializeTupleVariant = Self::SerializeSeq;
    type SerializeMap = Self::SerializeSeq;
    type SerializeStruct = Self::SerializeSeq;
    type SerializeStructVariant = Self::SerializeSeq;

    forward! {
        ():
        serialize_bool(value: bool) serialize_char(value: char)
        serialize_f32(value: f32) serialize_f64(value: f64)
        serialize_u8(value: u8) serialize_u16(value: u16) serialize_u32(value: u32)
        serialize_u64(value: u64) serialize_u128(value: u128)
        serialize_i8(value: i8) serialize_i16(value: i16) serialize_i32(value: i32)
        serialize_i64(value: i64) serialize_i128(value: i128)
        serialize_str(text: &str) serialize_bytes(bytes: &[u8]) collect_str<T: Display>(value: &T)
        serialize_none() serialize_some<T: Serialize>(value: &T)
        serialize_unit() serialize_unit_struct(name: Name)
        serialize_unit_variant(name: Name, index: u32, variant: Name)
        serialize_newtype_struct<T: Serialize>(name: Name, value: &T)
        serialize_newtype_variant<T: Serialize>(name: Name, index: u32, variant: Name, value: &T)
    }

    forward! {
        Self::SerializeSeq:
        serialize_seq(len: Option<usize>) serialize_map(len: Option<usize>)
        serialize_tuple(len: usize)
        serialize_tuple_struct(name: Name, len: usize) serialize_struct(name: Name, len: usize)
        serialize_tuple_variant(name: Name, index: u32, variant: Name, len: usize)
        serialize_struct_variant(name: Name, index: u32, variant: Name, len: usize)
    }

    fn is_human_readable(&self) -> bool {
        false
    }
}

impl<F: Format> fmt::Debug for Serializer<'_, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Serializer").field("format", &F::NAME).finish_non_exhaustive()
    }
}
