//! The parts of sequences, maps and variants, handed to a visitor one by one.

use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, IgnoredAny, Visitor};

use super::atom;
use super::input::Input;
use crate::error::Segment;
use crate::serde::guard::{charge, size_hint, surplus};
use crate::{Error, ErrorKind, Reader, Result};

/// The elements of a sequence, or the pairs of a map that has a count.
pub(super) struct Items<'i, 'a, 'de, R> {
    input: &'i mut Input<'a, 'de, R>,
    /// The bytes that are spoken for outside this collection.
    around: usize,
    len: usize,
    left: usize,
}

impl<'i, 'a, 'de, R: Reader<'de>> Items<'i, 'a, 'de, R> {
    #[inline]
    pub(super) fn new(input: &'i mut Input<'a, 'de, R>, len: usize) -> Self {
        Self { around: input.spoken_for, input, len, left: len }
    }

    #[inline]
    pub(super) fn visit<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value> {
        let value = visitor.visit_seq(&mut self)?;
        if self.left > 0 { Err(surplus(self.len, self.left)) } else { Ok(value) }
    }

    /// Counts off an element, if one is left.
    #[inline]
    fn advance(&mut self) -> bool {
        let has_more = self.left > 0;
        self.left -= usize::from(has_more);
        has_more
    }

    /// Reads and pays for a part of the element that was counted last.
    #[inline]
    fn read<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        let start = self.input.position();
        charge::<S::Value, R>(self.input.reader)?;
        let value = seed.deserialize(&mut *self.input);
        value.map_err(|error| error.at(start).in_element((self.len - self.left).wrapping_sub(1)))
    }
}

impl<'de, R: Reader<'de>> de::SeqAccess<'de> for Items<'_, '_, 'de, R> {
    type Error = Error;

    #[inline]
    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        if !self.advance() {
            return Ok(None);
        }
        self.input.spoken_for = self.around.saturating_add(self.left);
        self.read(seed).map(Some)
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        Some(size_hint(self.input.reader, self.left, self.around))
    }
}

/// The pairs of a map or a struct.
pub(super) struct Entries<'i, 'a, 'de, R> {
    /// An open map counts down from the largest number.
    pairs: Items<'i, 'a, 'de, R>,
    is_open: bool,
    fields: Option<&'static [&'static str]>,
}

impl<'i, 'a, 'de, R: Reader<'de>> Entries<'i, 'a, 'de, R> {
    #[inline]
    pub(super) fn new(
        input: &'i mut Input<'a, 'de, R>,
        len: Option<usize>,
        fields: Option<&'static [&'static str]>,
    ) -> Self {
        Self { pairs: Items::new(input, len.unwrap_or(usize::MAX)), is_open: len.is_none(), fields }
    }

    #[inline]
    pub(super) fn visit<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value> {
        let value = visitor.visit_map(&mut self)?;
        match (self.pairs.left, self.is_open) {
            (0, _) => Ok(value),
            (_, true) if self.pairs.input.skip(atom::END)? => Ok(value),
            (_, true) => Err(Error::new(
                ErrorKind::InvalidLength,
                "the map has more pairs than the type takes",
            )),
            (left, false) => Err(surplus(self.pairs.len, left)),
        }
    }

    /// Puts the field that the symbol `id` names in front of the error's path.
    #[cold]
    #[inline(never)]
    fn in_field(
        input: &Input<'a, 'de, R>,
        fields: &[&'static str],
        id: usize,
        error: Error,
    ) -> Error {
        let name = input.name(id);
        let field =
            fields.iter().find(|field| name.as_ref().is_some_and(|name| name.get() == **field));
        error.in_segment(Segment::Member(field.unwrap_or(&"?")))
    }
}

impl<'de, R: Reader<'de>> de::MapAccess<'de> for Entries<'_, '_, 'de, R> {
    type Error = Error;

    #[inline]
    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        let pairs = &mut self.pairs;
        if self.is_open && pairs.left > 0 && pairs.input.skip(atom::END)? {
            pairs.left = 0;
        }
        if !pairs.advance() {
            return Ok(None);
        }
        if self.fields.is_some() {
            // A struct's fields are part of it, and it has been paid for.
            let start = pairs.input.position();
            pairs.input.last_symbol = usize::MAX;
            return seed.deserialize(&mut *pairs.input).map(Some).map_err(|error| error.at(start));
        }
        if !self.is_open {
            pairs.input.spoken_for = pairs.around.saturating_add(pairs.left);
        }
        pairs.read(seed).map(Some)
    }

    #[inline]
    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        let Some(fields) = self.fields else {
            return self.pairs.read(seed);
        };
        let input = &mut *self.pairs.input;
        let (start, id) = (input.position(), input.last_symbol);
        seed.deserialize(&mut *input)
            .map_err(|error| Self::in_field(input, fields, id, error.at(start)))
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        de::SeqAccess::size_hint(&self.pairs).filter(|_| !self.is_open)
    }
}

/// A variant with content, as a map of one pair whose key has been read.
pub(super) struct Named<'i, 'a, 'de, R> {
    input: &'i mut Input<'a, 'de, R>,
    name: Option<usize>,
    has_content: bool,
}

impl<'i, 'a, 'de, R: Reader<'de>> Named<'i, 'a, 'de, R> {
    pub(super) fn new(input: &'i mut Input<'a, 'de, R>, name: usize) -> Self {
        Self { input, name: Some(name), has_content: true }
    }

    pub(super) fn visit<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value> {
        let value = visitor.visit_map(&mut self)?;
        if self.has_content { Err(surplus(1, 1)) } else { Ok(value) }
    }
}

impl<'de, R: Reader<'de>> de::MapAccess<'de> for Named<'_, '_, 'de, R> {
    type Error = Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        let Some(id) = self.name.take() else {
            return Ok(None);
        };
        charge::<S::Value, R>(self.input.reader)?;
        seed.deserialize(Symbol(self.input, id)).map(Some)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        self.has_content = false;
        charge::<S::Value, R>(self.input.reader)?;
        seed.deserialize(&mut *self.input)
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.name.iter().len())
    }
}

/// A symbol that has been read.
struct Symbol<'i, 'a, 'de, R>(&'i Input<'a, 'de, R>, usize);

impl<'de, R: Reader<'de>> Deserializer<'de> for Symbol<'_, '_, 'de, R> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.0.visit_symbol(self.1, false, visitor)
    }

    serde::forward_to_deserialize_any! {
        bool u8 u16 u32 u64 u128 i8 i16 i32 i64 i128 f32 f64 char str string bytes byte_buf option
        unit unit_struct newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}

/// A variant that is read with its enum at hand.
pub(super) struct Variant<'i, 'a, 'de, R> {
    input: &'i mut Input<'a, 'de, R>,
    known: &'static [&'static str],
    /// Whether its name had a mark in front, which in `Mode::V4` means that it has content.
    is_marked: bool,
}

impl<'i, 'a, 'de, R> Variant<'i, 'a, 'de, R> {
    #[inline]
    pub(super) fn new(
        input: &'i mut Input<'a, 'de, R>,
        known: &'static [&'static str],
        is_marked: bool,
    ) -> Self {
        Self { input, known, is_marked }
    }
}

impl<'de, R: Reader<'de>> de::EnumAccess<'de> for Variant<'_, '_, 'de, R> {
    type Error = Error;
    type Variant = Self;

    #[inline]
    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self)> {
        self.input.last_symbol = usize::MAX;
        Ok((seed.deserialize(&mut *self.input)?, self))
    }
}

impl<'de, R: Reader<'de>> de::VariantAccess<'de> for Variant<'_, '_, 'de, R> {
    type Error = Error;

    /// `#[serde(other)]` is a unit, but the unknown variant that it stands for may have content.
    #[inline]
    fn unit_variant(self) -> Result<()> {
        let input = self.input;
        let is_unknown =
            || input.name(input.last_symbol).is_some_and(|name| !self.known.contains(&name.get()));
        if self.is_marked && (input.is_from_value || input.is_v4 && is_unknown()) {
            input.nested(|input| IgnoredAny::deserialize(input))?;
        }
        Ok(())
    }

    #[inline]
    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value> {
        self.input.nested(|input| seed.deserialize(input))
    }

    #[inline]
    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value> {
        self.input.deserialize_seq(visitor)
    }

    #[inline]
    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        self.input.deserialize_struct("", fields, visitor)
    }
}
