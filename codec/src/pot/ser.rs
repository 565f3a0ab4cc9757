//! serde's data model, written as atoms.

use serde::{Serialize, ser};

use super::atom::{self, Kind, write_header};
use super::number::write_integer;
use super::symbols::Written;
use super::{Float, Mode, Symbols};
use crate::serde::guard::{Open, unknown_length};
use crate::{Error, Result, Writer};

/// Writes a whole document. `kept` are the names of earlier ones, which it adds to.
pub(super) fn write<T: Serialize + ?Sized, W: Writer>(
    value: &T,
    mode: Mode,
    kept: Option<&mut Symbols>,
    writer: &mut W,
) -> Result<()> {
    writer.write_array(atom::MAGIC)?;
    writer.write_array([u8::from(mode == Mode::V4)])?;
    // Going no levels down puts the depth back, even if the value's impl gave up half-way.
    writer.descend(0, |writer| {
        value.serialize(&mut Output { writer, mode, written: Written::default(), kept })
    })
}

struct Output<'w, W> {
    writer: &'w mut W,
    mode: Mode,
    written: Written,
    kept: Option<&'w mut Symbols>,
}

impl<'w, W: Writer> Output<'w, W> {
    #[inline(always)]
    fn special(&mut self, atom: u8) -> Result<()> {
        self.writer.write_array([atom])
    }

    #[inline(always)]
    fn symbol(&mut self, name: &'static str) -> Result<()> {
        match self.written.id(name) {
            Some(id) => write_header(Kind::Symbol, 2 * id as u64 + 1, self.writer),
            None => self.first_symbol(name),
        }
    }

    /// Writes a name that this document has not had yet.
    #[inline(never)]
    fn first_symbol(&mut self, name: &'static str) -> Result<()> {
        let next_id = self.kept.as_ref().map_or(self.written.len(), |kept| kept.len());
        if let Some(kept) = &mut self.kept {
            if let Some(id) = kept.id(name) {
                self.written.insert(name, id);
                return self.symbol(name);
            }
            kept.push(name);
        }
        self.written.insert(name, next_id);
        write_header(Kind::Symbol, 2 * name.len() as u64, self.writer)?;
        self.writer.write_bytes(name.as_bytes())
    }

    #[inline]
    fn variant(&mut self, name: &'static str) -> Result<&mut Self> {
        self.special(atom::NAMED)?;
        self.symbol(name)?;
        Ok(self)
    }

    #[inline]
    fn nested<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        let open = Open::new(self.writer, None)?;
        value.serialize(&mut *self)?;
        open.close(self.writer)
    }

    #[inline(always)]
    fn open(&mut self, kind: Kind, name: &'static str, len: usize) -> Result<Parts<'_, 'w, W>> {
        write_header(kind, len as u64, self.writer)?;
        Ok(Parts { open: Open::new(self.writer, Some(len))?, output: self, name, needs_end: false })
    }

    fn wide_integer(&mut self, kind: Kind, bytes: [u8; 16]) -> Result<()> {
        self.writer.write_array([kind.with(15)])?;
        self.writer.write_array(bytes)
    }
}

macro_rules! widened {
    ($wide:ident: $($method:ident $type:ty),*) => {$(
        #[inline]
        fn $method(self, value: $type) -> Result<()> {
            self.$wide(value.into())
        }
    )*};
}

impl<'o, 'w, W: Writer> ser::Serializer for &'o mut Output<'w, W> {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = Parts<'o, 'w, W>;
    type SerializeTuple = Parts<'o, 'w, W>;
    type SerializeTupleStruct = Parts<'o, 'w, W>;
    type SerializeTupleVariant = Parts<'o, 'w, W>;
    type SerializeMap = Parts<'o, 'w, W>;
    type SerializeStruct = Parts<'o, 'w, W>;
    type SerializeStructVariant = Parts<'o, 'w, W>;

    widened!(serialize_u64: serialize_u8 u8, serialize_u16 u16, serialize_u32 u32, serialize_char char);
    widened!(serialize_i64: serialize_i8 i8, serialize_i16 i16, serialize_i32 i32);

    #[inline]
    fn serialize_u64(self, value: u64) -> Result<()> {
        write_integer(Kind::Unsigned, value, 64 - value.leading_zeros(), self.writer)
    }

    #[inline]
    fn serialize_i64(self, value: i64) -> Result<()> {
        let bits = 65 - (value ^ value >> 63).leading_zeros();
        write_integer(Kind::Signed, value.cast_unsigned(), bits, self.writer)
    }

    fn serialize_u128(self, value: u128) -> Result<()> {
        match value.try_into() {
            Ok(value) => self.serialize_u64(value),
            Err(_) => self.wide_integer(Kind::Unsigned, value.to_le_bytes()),
        }
    }

    fn serialize_i128(self, value: i128) -> Result<()> {
        match value.try_into() {
            Ok(value) => self.serialize_i64(value),
            Err(_) => self.wide_integer(Kind::Signed, value.to_le_bytes()),
        }
    }

    #[inline]
    fn serialize_f32(self, value: f32) -> Result<()> {
        Float::F32(value).write(self.writer)
    }

    #[inline]
    fn serialize_f64(self, value: f64) -> Result<()> {
        Float::F64(value).write(self.writer)
    }

    #[inline]
    fn serialize_bool(self, value: bool) -> Result<()> {
        self.special(if value { atom::TRUE } else { atom::FALSE })
    }

    #[inline]
    fn serialize_str(self, text: &str) -> Result<()> {
        self.serialize_bytes(text.as_bytes())
    }

    #[inline]
    fn serialize_bytes(self, bytes: &[u8]) -> Result<()> {
        write_header(Kind::Bytes, bytes.len() as u64, self.writer)?;
        if self.writer.put_short(&[], bytes) { Ok(()) } else { self.writer.write_bytes(bytes) }
    }

    #[inline]
    fn serialize_none(self) -> Result<()> {
        self.special(atom::NONE)
    }

    #[inline]
    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<()> {
        self.nested(value)
    }

    #[inline]
    fn serialize_unit(self) -> Result<()> {
        self.special(atom::UNIT)
    }

    #[inline]
    fn serialize_unit_struct(self, _: &'static str) -> Result<()> {
        self.special(atom::UNIT)
    }

    #[inline]
    fn serialize_unit_variant(self, _: &'static str, _: u32, variant: &'static str) -> Result<()> {
        match self.mode {
            Mode::Full => self.variant(variant).map(drop),
            Mode::V4 => self.symbol(variant),
        }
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
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Result<()> {
        self.variant(variant)?.nested(value)
    }

    #[inline]
    fn serialize_seq(self, len: Option<usize>) -> Result<Self::SerializeSeq> {
        self.open(Kind::Sequence, "", len.ok_or_else(unknown_length)?)
    }

    #[inline]
    fn serialize_tuple(self, len: usize) -> Result<Self::SerializeTuple> {
        self.open(Kind::Sequence, "", len)
    }

    #[inline]
    fn serialize_tuple_struct(
        self,
        name: &'static str,
        len: usize,
    ) -> Result<Self::SerializeTupleStruct> {
        self.open(Kind::Sequence, name, len)
    }

    #[inline]
    fn serialize_tuple_variant(
        self,
        name: &'static str,
        _: u32,
        variant: &'static str,
        len: usize,
    ) -> Result<Self::SerializeTupleVariant> {
        self.variant(variant)?.open(Kind::Sequence, name, len)
    }

    #[inline]
    fn serialize_map(self, len: Option<usize>) -> Result<Self::SerializeMap> {
        if let Some(len) = len {
            return self.open(Kind::Map, "", len);
        }
        self.special(atom::OPEN_MAP)?;
        Ok(Parts { open: Open::new(self.writer, None)?, output: self, name: "", needs_end: true })
    }

    #[inline]
    fn serialize_struct(self, name: &'static str, len: usize) -> Result<Self::SerializeStruct> {
        self.open(Kind::Map, name, len)
    }

    #[inline]
    fn serialize_struct_variant(
        self,
        name: &'static str,
        _: u32,
        variant: &'static str,
        len: usize,
    ) -> Result<Self::SerializeStructVariant> {
        self.variant(variant)?.open(Kind::Map, name, len)
    }

    #[inline]
    fn is_human_readable(&self) -> bool {
        false
    }
}

/// The elements, entries or fields of the type `name`.
struct Parts<'o, 'w, W> {
    output: &'o mut Output<'w, W>,
    open: Open,
    name: &'static str,
    needs_end: bool,
}

impl<W: Writer> Parts<'_, '_, W> {
    #[inline(always)]
    fn part<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        value.serialize(&mut *self.output).map_err(|error| error.in_element(self.open.count))
    }

    #[inline(always)]
    fn field<T: Serialize + ?Sized>(&mut self, field: &'static str, value: &T) -> Result<()> {
        self.output.symbol(field)?;
        value.serialize(&mut *self.output).map_err(|error| error.in_member(self.name, field))
    }

    #[inline(always)]
    fn finish(self) -> Result<()> {
        if self.needs_end {
            self.output.special(atom::END)?;
        }
        self.open.close(self.output.writer)
    }
}

crate::serde::serialize_parts!([W: Writer] Parts<'_, '_, W>, {});
