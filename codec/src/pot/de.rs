//! serde's data model, read from atoms.

use alloc::vec::Vec;

use serde::de::{self, Deserialize, Visitor};

use super::access::{Entries, Items, Named, Variant};
use super::atom::{self, Kind};
use super::input::{Input, Piece, out_of_range};
use super::{Float, Integer};
use crate::impls::text::invalid_utf8;
use crate::raw::{ShortText, new_string};
use crate::{Error, Reader, Result};

/// What text is read for.
#[derive(Clone, Copy, PartialEq)]
enum Use {
    Name,
    Borrow,
    Own,
}

impl<'de, R: Reader<'de>> Input<'_, 'de, R> {
    #[inline]
    fn text<V: Visitor<'de>>(&mut self, purpose: Use, visitor: V) -> Result<V::Value> {
        let mut first = self.next()?;
        while first == atom::NAMED {
            first = self.next()?;
        }
        match (Kind::of(first), first) {
            (Kind::Bytes, _) => {
                let (len, start) = (self.count(first)?, self.position());
                if purpose == Use::Own && !R::IS_STREAM {
                    self.reader.claim(len)?;
                    self.reader.charge(len)?;
                    if let Some(text) = self
                        .reader
                        .window()
                        .first_chunk()
                        .and_then(|bytes| ShortText::new(len, bytes))
                    {
                        let text = text.to_owned()?;
                        self.reader.advance(len);
                        return visitor.visit_string(text);
                    }
                }
                let text =
                    self.bytes(len)?.text(len).map_err(|valid| invalid_utf8(start + valid))?;
                if purpose == Use::Own {
                    visitor.visit_string(new_string(text.get())?)
                } else {
                    text.visit(visitor)
                }
            }
            (Kind::Symbol, _) => {
                let id = self.symbol(first)?;
                self.visit_symbol(id, purpose == Use::Name, visitor)
            }
            (_, atom::NONE | atom::UNIT) if purpose != Use::Name => Piece::Lent("").visit(visitor),
            _ => Err(self.mismatch(first, &visitor)),
        }
    }

    #[inline]
    fn sequence<V: Visitor<'de>>(&mut self, first: u8, visitor: V) -> Result<V::Value> {
        let len = match (Kind::of(first), first) {
            (Kind::Sequence, _) => self.count(first)?,
            (_, atom::NONE | atom::UNIT) => 0,
            _ => return Err(self.mismatch(first, &visitor)),
        };
        self.nested(|input| Items::new(input, len).visit(visitor))
    }

    /// Reads a map, or a struct if there are `fields`.
    #[inline]
    fn map<V: Visitor<'de>>(
        &mut self,
        first: u8,
        fields: Option<&'static [&'static str]>,
        visitor: V,
    ) -> Result<V::Value> {
        let len = match (Kind::of(first), first) {
            (Kind::Map, _) => Some(self.count(first)?),
            (_, atom::OPEN_MAP) => None,
            (_, atom::NONE | atom::UNIT) => Some(0),
            _ => return Err(self.mismatch(first, &visitor)),
        };
        self.nested(|input| Entries::new(input, len, fields).visit(visitor))
    }

    /// Reads what follows [`atom::NAMED`] with no type to go by: a map of one pair.
    fn any_variant<V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value> {
        let first = self.peek()?;
        if Kind::of(first) != Kind::Symbol {
            return self.nested(|input| Entries::new(input, Some(1), None).visit(visitor));
        }
        self.next()?;
        let id = self.symbol(first)?;
        // In `Mode::Full` no content starts with these atoms, so the variant must be a unit.
        let next = self.peek()?;
        if !self.is_v4 && (Kind::of(next) == Kind::Symbol || next == atom::END) {
            return self.visit_symbol(id, false, visitor);
        }
        self.nested(|input| Named::new(input, id).visit(visitor))
    }
}

macro_rules! integers {
    ($($method:ident $visit:ident),*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            let first = self.next()?;
            let integer = self.integer(first, &visitor)?;
            match integer.get() {
                Some(value) => visitor.$visit(value),
                None => Err(out_of_range(&{ integer }, &visitor)),
            }
        }
    )*};
}

impl<'de, R: Reader<'de>> de::Deserializer<'de> for &mut Input<'_, 'de, R> {
    type Error = Error;

    integers! {
        deserialize_u8 visit_u8, deserialize_u16 visit_u16, deserialize_u32 visit_u32,
        deserialize_u64 visit_u64, deserialize_u128 visit_u128,
        deserialize_i8 visit_i8, deserialize_i16 visit_i16, deserialize_i32 visit_i32,
        deserialize_i64 visit_i64, deserialize_i128 visit_i128
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let first = self.next()?;
        match (Kind::of(first), first) {
            (Kind::Signed | Kind::Unsigned, _) => match self.integer(first, &visitor)? {
                Integer::Signed(value) => match value.try_into() {
                    Ok(value) => visitor.visit_i64(value),
                    Err(_) => visitor.visit_i128(value),
                },
                Integer::Unsigned(value) => match value.try_into() {
                    Ok(value) => visitor.visit_u64(value),
                    Err(_) => visitor.visit_u128(value),
                },
            },
            (Kind::Float, _) => match self.float(first, 0, &visitor)? {
                Float::F32(value) => visitor.visit_f32(value),
                Float::F64(value) => visitor.visit_f64(value),
            },
            (Kind::Sequence, _) => self.sequence(first, visitor),
            (Kind::Map, _) | (_, atom::OPEN_MAP) => self.map(first, None, visitor),
            (Kind::Symbol, _) => {
                let id = self.symbol(first)?;
                self.visit_symbol(id, false, visitor)
            }
            (Kind::Bytes, _) => {
                let len = self.count(first)?;
                let bytes = self.bytes_to_keep(len)?;
                match bytes.text(len) {
                    Ok(text) => text.visit(visitor),
                    Err(_) => bytes.visit(len, visitor),
                }
            }
            (_, atom::NONE) => visitor.visit_none(),
            (_, atom::UNIT) => visitor.visit_unit(),
            (_, atom::FALSE | atom::TRUE) => visitor.visit_bool(first == atom::TRUE),
            (_, atom::NAMED) => self.any_variant(visitor),
            (Kind::Special, _) => Err(self.mismatch(first, &"a value")),
        }
    }

    #[inline]
    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let value = match self.next()? {
            first @ (atom::FALSE | atom::TRUE) => first == atom::TRUE,
            first => self.integer(first, &visitor)?.get() != Some(0u8),
        };
        visitor.visit_bool(value)
    }

    #[inline]
    fn deserialize_f32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let first = self.next()?;
        let float = self.float(first, f32::MANTISSA_DIGITS, &visitor)?;
        match float.to_f32() {
            Some(value) => visitor.visit_f32(value),
            None => Err(out_of_range(&float, &visitor)),
        }
    }

    #[inline]
    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let first = self.next()?;
        let float = self.float(first, f64::MANTISSA_DIGITS, &visitor)?;
        visitor.visit_f64(float.to_f64())
    }

    fn deserialize_char<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let first = self.next()?;
        let integer = self.integer(first, &visitor)?;
        match integer.get().and_then(char::from_u32) {
            Some(value) => visitor.visit_char(value),
            None => Err(out_of_range(&integer, &visitor)),
        }
    }

    #[inline]
    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.text(Use::Borrow, visitor)
    }

    #[inline]
    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.text(Use::Own, visitor)
    }

    #[inline]
    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.text(Use::Name, visitor)
    }

    fn deserialize_bytes<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let first = self.peek()?;
        if Kind::of(first) == Kind::Sequence {
            return visitor.visit_byte_buf(Vec::deserialize(self)?);
        }
        self.next()?;
        let len = match (Kind::of(first), first) {
            (Kind::Bytes, _) => self.count(first)?,
            (_, atom::NONE | atom::UNIT) => 0,
            _ => return Err(self.mismatch(first, &visitor)),
        };
        self.bytes(len)?.visit(len, visitor)
    }

    fn deserialize_byte_buf<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let first = self.peek()?;
        if Kind::of(first) != Kind::Bytes {
            return self.deserialize_bytes(visitor);
        }
        self.next()?;
        let len = self.count(first)?;
        self.bytes_to_keep(len)?.visit(len, visitor)
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.skip(atom::NONE)? {
            visitor.visit_none()
        } else {
            self.nested(|input| visitor.visit_some(input))
        }
    }

    #[inline]
    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.next()? {
            atom::UNIT => visitor.visit_unit(),
            first => Err(self.mismatch(first, &visitor)),
        }
    }

    #[inline]
    fn deserialize_unit_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value> {
        self.deserialize_unit(visitor)
    }

    #[inline]
    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    #[inline]
    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let first = self.next()?;
        self.sequence(first, visitor)
    }

    #[inline]
    fn deserialize_tuple<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value> {
        self.deserialize_seq(visitor)
    }

    #[inline]
    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: usize,
        visitor: V,
    ) -> Result<V::Value> {
        self.deserialize_seq(visitor)
    }

    #[inline]
    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let first = self.next()?;
        self.map(first, None, visitor)
    }

    #[inline]
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        let first = self.next()?;
        let value = self.map(first, Some(fields), visitor);
        value.map_err(|error| if name.is_empty() { error } else { error.in_field(name) })
    }

    #[inline]
    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        let is_marked =
            self.skip(atom::NAMED)? || self.is_from_value && self.skip(Kind::Map.with(1))?;
        visitor
            .visit_enum(Variant::new(self, variants, is_marked))
            .map_err(|error| error.in_field(name))
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserialize_any(visitor)
    }

    #[inline]
    fn is_human_readable(&self) -> bool {
        false
    }
}
