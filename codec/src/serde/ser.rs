//! serde's data model, written in a [`Format`].

use core::fmt::Display;
use core::marker::PhantomData;

use serde::{Serialize, ser};

use super::de::needs_pot;
use super::guard::{Open, unknown_length};
use super::serialize_parts;
use crate::format::scalar::{FormatTag, Wire};
use crate::format::wire::{set_count, write_byte_string};
use crate::format::{Format, write_len};
use crate::{Encode, Error, ErrorKind, Result, Writer};

pub(super) struct Output<'w, F, W>(&'w mut W, PhantomData<F>);

impl<'w, F: Format, W: Writer> Output<'w, F, W> {
    #[inline(always)]
    pub(super) fn new(writer: &'w mut W) -> Self {
        Self(writer, PhantomData)
    }

    #[inline(always)]
    fn tagged(self, index: u32) -> Result<Self> {
        if u64::from(index) > const { F::TAG.mask() } {
            let template = "the variant's position, {}, does not fit the format's tag";
            return Err(Error::figures(ErrorKind::InvalidTag, template, index.into(), 0));
        }
        Wire::<FormatTag, F>::write(index.into(), self.0)?;
        Ok(self)
    }

    #[inline(always)]
    fn nested<T: Serialize + ?Sized>(self, value: &T) -> Result<()> {
        self.0.nested(|writer| value.serialize(Output::<F, W>::new(writer)))
    }

    #[inline(always)]
    fn open(self, name: &'static str, len: Option<usize>) -> Result<Parts<'w, F, W>> {
        Ok(Parts {
            open: Open::new(self.0, len)?,
            writer: self.0,
            name,
            count_at: None,
            format: PhantomData,
        })
    }

    /// Writes the count of a sequence or map, or leaves room for one that is not yet known.
    #[inline(always)]
    fn counted(self, len: Option<usize>, unknown: fn() -> Error) -> Result<Parts<'w, F, W>> {
        let count_at = match len {
            Some(_) => None,
            None if self.0.scope().settings.counts_unknown_lengths => Some(self.0.position()),
            None => return Err(unknown()),
        };
        write_len::<F, W>(len.unwrap_or(0), self.0)?;
        Ok(Parts { count_at, ..self.open("", len)? })
    }
}

macro_rules! primitives {
    ($($method:ident $type:ty),*) => {$(
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn $method(self, value: $type) -> Result<()> {
            Encode::<F>::encode(&value, self.0)
        }
    )*};
}

impl<'w, F: Format, W: Writer> ser::Serializer for Output<'w, F, W> {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = Parts<'w, F, W>;
    type SerializeTuple = Parts<'w, F, W>;
    type SerializeTupleStruct = Parts<'w, F, W>;
    type SerializeTupleVariant = Parts<'w, F, W>;
    type SerializeMap = Parts<'w, F, W>;
    type SerializeStruct = Parts<'w, F, W>;
    type SerializeStructVariant = Parts<'w, F, W>;

    primitives! {
        serialize_bool bool, serialize_char char, serialize_f32 f32, serialize_f64 f64,
        serialize_u8 u8, serialize_u16 u16, serialize_u32 u32, serialize_u64 u64, serialize_u128 u128,
        serialize_i8 i8, serialize_i16 i16, serialize_i32 i32, serialize_i64 i64, serialize_i128 i128
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_str(self, text: &str) -> Result<()> {
        Encode::<F>::encode(text, self.0)
    }

    #[inline]
    fn serialize_bytes(self, bytes: &[u8]) -> Result<()> {
        write_byte_string::<F, W>(bytes, self.0)
    }

    #[inline]
    fn serialize_none(self) -> Result<()> {
        self.serialize_bool(false)
    }

    #[inline]
    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<()> {
        Encode::<F>::encode(&true, self.0)?;
        self.nested(value)
    }

    #[inline]
    fn serialize_unit(self) -> Result<()> {
        Ok(())
    }

    #[inline]
    fn serialize_unit_struct(self, _: &'static str) -> Result<()> {
        Ok(())
    }

    #[inline]
    fn serialize_unit_variant(self, _: &'static str, index: u32, _: &'static str) -> Result<()> {
        self.tagged(index).map(drop)
    }

    #[inline]
    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        value: &T,
    ) -> Result<()> {
        value.serialize(self)
    }

    #[inline]
    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        index: u32,
        _: &'static str,
        value: &T,
    ) -> Result<()> {
        self.tagged(index)?.nested(value)
    }

    #[inline]
    fn serialize_seq(self, len: Option<usize>) -> Result<Self::SerializeSeq> {
        self.counted(len, unknown_length)
    }

    #[inline]
    fn serialize_map(self, len: Option<usize>) -> Result<Self::SerializeMap> {
        self.counted(len, || needs_pot("`flatten`, or a map of unknown length,"))
    }

    #[inline]
    fn serialize_tuple(self, _: usize) -> Result<Self::SerializeTuple> {
        self.open("", None)
    }

    #[inline]
    fn serialize_tuple_struct(
        self,
        name: &'static str,
        _: usize,
    ) -> Result<Self::SerializeTupleStruct> {
        self.open(name, None)
    }

    #[inline]
    fn serialize_struct(self, name: &'static str, _: usize) -> Result<Self::SerializeStruct> {
        self.open(name, None)
    }

    #[inline]
    fn serialize_tuple_variant(
        self,
        name: &'static str,
        index: u32,
        _: &'static str,
        _: usize,
    ) -> Result<Self::SerializeTupleVariant> {
        self.tagged(index)?.open(name, None)
    }

    #[inline]
    fn serialize_struct_variant(
        self,
        name: &'static str,
        index: u32,
        _: &'static str,
        _: usize,
    ) -> Result<Self::SerializeStructVariant> {
        self.tagged(index)?.open(name, None)
    }

    /// Writes the text as it is formatted, with no allocation.
    fn collect_str<T: Display + ?Sized>(self, value: &T) -> Result<()> {
        Encode::<F>::encode(&format_args!("{value}"), self.0)
    }

    #[inline]
    fn is_human_readable(&self) -> bool {
        false
    }
}

/// The elements, entries or fields of the type `name`.
pub struct Parts<'w, F, W> {
    writer: &'w mut W,
    open: Open,
    name: &'static str,
    /// Where the count goes, if it was not known at the start.
    count_at: Option<usize>,
    format: PhantomData<F>,
}

impl<F: Format, W: Writer> Parts<'_, F, W> {
    #[inline(always)]
    fn part<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        let written = value.serialize(Output::<F, W>::new(self.writer));
        written.map_err(|error| error.in_element(self.open.count))
    }

    #[inline(always)]
    fn field<T: Serialize + ?Sized>(&mut self, field: &'static str, value: &T) -> Result<()> {
        let written = value.serialize(Output::<F, W>::new(self.writer));
        written.map_err(|error| error.in_member(self.name, field))
    }

    #[inline(always)]
    fn finish(self) -> Result<()> {
        if let Some(start) = self.count_at {
            set_count::<F, W>(start, self.open.count, self.writer)?;
        }
        self.open.close(self.writer)
    }
}

serialize_parts!([F: Format, W: Writer] Parts<'_, F, W>, {
    /// No reader could tell that the field is missing.
    fn skip_field(&mut self, field: &'static str) -> Result<()> {
        Err(needs_pot("`skip_serializing_if`").in_member(self.name, field))
    }
});
