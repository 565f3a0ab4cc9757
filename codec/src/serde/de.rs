//! serde's data model, read from a [`Format`].

use core::marker::PhantomData;

use serde::de::value::U32Deserializer;
use serde::de::{self, DeserializeSeed, Visitor};

use super::guard::{ascend, charge, descend, size_hint, surplus};
use crate::error::Segment;
use crate::format::scalar::{FormatTag, Wire};
use crate::format::wire::read_flag;
use crate::format::{Format, read_len};
use crate::impls::sequence::read_packed;
use crate::impls::text::read_text;
use crate::io::trace;
use crate::limits::LenBounds;
use crate::{Decode, Error, ErrorKind, Reader, Result};

#[cold]
pub(super) fn needs_pot(what: &'static str) -> Error {
    let message = format_args!("use codec::pot: {what} needs a self-describing format");
    Error::formatted(ErrorKind::Unsupported, message)
}

pub(super) struct Input<'r, F, R> {
    reader: &'r mut R,
    /// See [`size_hint`].
    spoken_for: usize,
    format: PhantomData<F>,
}

impl<'r, 'de, F: Format, R: Reader<'de>> Input<'r, F, R> {
    #[inline(always)]
    pub(super) fn new(reader: &'r mut R) -> Self {
        Self { reader, spoken_for: 0, format: PhantomData }
    }

    #[inline(always)]
    fn reborrow(&mut self) -> Input<'_, F, R> {
        Input { reader: self.reader, ..*self }
    }

    /// Runs `read` on the parts of a `T`.
    #[inline(always)]
    fn nested<T>(mut self, read: impl FnOnce(Input<'_, F, R>) -> Result<T>) -> Result<T> {
        let depth = descend::<T, R>(self.reader)?;
        let result = read(self.reborrow());
        ascend(self.reader, depth);
        result
    }

    /// Reads one part of a value, as `segment` of the path.
    #[inline(always)]
    fn part<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
        segment: impl Fn() -> Segment,
    ) -> Result<S::Value> {
        let start = self.reader.position();
        if R::IS_TRACED {
            self.reader.trace_enter(segment());
        }
        match seed.deserialize(self.reborrow()) {
            Ok(value) => {
                self.reader.trace_leave();
                Ok(value)
            }
            Err(error) => Err(error.at(start).in_segment(segment())),
        }
    }

    /// Reads a count, and lets `visit` read that many elements or entries.
    #[inline(always)]
    fn counted<T>(self, visit: impl FnOnce(&mut Elements<'_, F, R>) -> Result<T>) -> Result<T> {
        let start = self.reader.position();
        let len = read_len::<F, R>(self.reader)?;
        self.nested(|input| {
            let mut elements = Elements { around: input.spoken_for, input, len, left: len };
            let value = visit(&mut elements)?;
            if elements.left > 0 { Err(surplus(len, elements.left).at(start)) } else { Ok(value) }
        })
    }

    /// Lets `visitor` read up to `len` fields of the type `name`, whose `names` may be unknown.
    #[inline(always)]
    fn fields<V: Visitor<'de>>(
        self,
        name: &'static str,
        names: &'static [&'static str],
        len: usize,
        visitor: V,
    ) -> Result<V::Value> {
        let fields = self.nested(|input| visitor.visit_seq(Fields { input, names, len, index: 0 }));
        fields.map_err(|error| if name.is_empty() { error } else { error.in_field(name) })
    }
}

macro_rules! primitives {
    ($($method:ident $visit:ident),*) => {$(
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            visitor.$visit(Decode::<F>::decode(self.reader)?)
        }
    )*};
}

impl<'de, F: Format, R: Reader<'de>> de::Deserializer<'de> for Input<'_, F, R> {
    type Error = Error;

    primitives! {
        deserialize_bool visit_bool, deserialize_char visit_char,
        deserialize_f32 visit_f32, deserialize_f64 visit_f64,
        deserialize_u8 visit_u8, deserialize_u16 visit_u16, deserialize_u32 visit_u32,
        deserialize_u64 visit_u64, deserialize_u128 visit_u128,
        deserialize_i8 visit_i8, deserialize_i16 visit_i16, deserialize_i32 visit_i32,
        deserialize_i64 visit_i64, deserialize_i128 visit_i128
    }

    #[cfg(feature = "alloc")]
    primitives!(deserialize_byte_buf visit_byte_buf);

    #[cfg(feature = "alloc")]
    #[inline]
    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_string(super::string::read::<F, R>(self.reader)?)
    }

    #[cfg(not(feature = "alloc"))]
    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserialize_str(visitor)
    }

    #[cfg(not(feature = "alloc"))]
    fn deserialize_byte_buf<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserialize_bytes(visitor)
    }

    #[inline]
    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if R::IS_STREAM {
            read_text::<true, F, R, _>(self.reader, LenBounds::ANY, |text| visitor.visit_str(text))
        } else {
            visitor.visit_borrowed_str(Decode::<F>::decode(self.reader)?)
        }
    }

    #[inline]
    fn deserialize_bytes<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if R::IS_STREAM {
            let len = read_len::<F, R>(self.reader)?;
            self.reader.paying(len, len, |reader| {
                read_packed::<F, R, _>(len, reader, |bytes| visitor.visit_bytes(bytes))?
            })
        } else {
            visitor.visit_borrowed_bytes(Decode::<F>::decode(self.reader)?)
        }
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let is_some = read_flag::<F, R>(ErrorKind::InvalidTag, self.reader)?;
        trace!(
            self.reader,
            self.reader.position() - F::ALIGN,
            "{}",
            if is_some { "Some" } else { "None" }
        );
        if is_some { self.nested(|input| visitor.visit_some(input)) } else { visitor.visit_none() }
    }

    #[inline]
    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_unit()
    }

    #[inline]
    fn deserialize_unit_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value> {
        visitor.visit_unit()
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
        self.counted(|elements| visitor.visit_seq(elements))
    }

    #[inline]
    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.counted(|entries| visitor.visit_map(entries))
    }

    #[inline]
    fn deserialize_tuple<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value> {
        self.fields("", &[], len, visitor)
    }

    #[inline]
    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        len: usize,
        visitor: V,
    ) -> Result<V::Value> {
        self.fields(name, &[], len, visitor)
    }

    #[inline]
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        self.fields(name, names, names.len(), visitor)
    }

    #[inline]
    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        visitor.visit_enum(self).map_err(|error| error.in_field(name))
    }

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value> {
        Err(needs_pot("an untagged enum or untyped value"))
    }

    fn deserialize_identifier<V: Visitor<'de>>(self, _: V) -> Result<V::Value> {
        Err(needs_pot("reading a name, as `flatten` does,"))
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value> {
        Err(needs_pot("skipping an unknown value"))
    }

    #[inline]
    fn is_human_readable(&self) -> bool {
        false
    }
}

impl<'de, F: Format, R: Reader<'de>> de::EnumAccess<'de> for Input<'_, F, R> {
    type Error = Error;
    type Variant = Self;

    #[inline]
    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self)> {
        let start = self.reader.position();
        let tag = Wire::<FormatTag, F>::read(self.reader)?;
        trace!(self.reader, start, "variant {tag}");
        match u32::try_from(tag).map(|tag| seed.deserialize(U32Deserializer::<Error>::new(tag))) {
            Ok(Ok(variant)) => Ok((variant, self)),
            _ => Err(Error::unknown_tag(tag, false).at(start)),
        }
    }
}

impl<'de, F: Format, R: Reader<'de>> de::VariantAccess<'de> for Input<'_, F, R> {
    type Error = Error;

    #[inline]
    fn unit_variant(self) -> Result<()> {
        Ok(())
    }

    #[inline]
    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value> {
        self.nested(|input| seed.deserialize(input))
    }

    #[inline]
    fn tuple_variant<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value> {
        self.fields("", &[], len, visitor)
    }

    #[inline]
    fn struct_variant<V: Visitor<'de>>(
        self,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        self.fields("", names, names.len(), visitor)
    }
}

/// The fields of a struct or tuple, whose number the type gives.
struct Fields<'r, F, R> {
    input: Input<'r, F, R>,
    /// serde lists a field's aliases here too, and paths after one then name the wrong field.
    names: &'static [&'static str],
    len: usize,
    index: usize,
}

impl<'de, F: Format, R: Reader<'de>> de::SeqAccess<'de> for Fields<'_, F, R> {
    type Error = Error;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        let (index, names) = (self.index, self.names);
        if index == self.len {
            return Ok(None);
        }
        self.index += 1;
        let segment =
            || names.get(index).map_or(Segment::Index(index), |name| Segment::Member(name));
        self.input.part(seed, segment).map(Some)
    }

    /// The default, but inlined, so that each field's index is a constant.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_element<T: de::Deserialize<'de>>(&mut self) -> Result<Option<T>> {
        self.next_element_seed(PhantomData)
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        Some(self.len - self.index)
    }
}

/// The elements or entries of a collection, whose number the input claims.
struct Elements<'r, F, R> {
    input: Input<'r, F, R>,
    /// The bytes that are spoken for outside this collection.
    around: usize,
    len: usize,
    left: usize,
}

impl<'de, F: Format, R: Reader<'de>> Elements<'_, F, R> {
    /// Reads a part of the element that was counted last.
    #[inline(always)]
    fn read<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        let index = (self.len - self.left).wrapping_sub(1);
        charge::<S::Value, R>(self.input.reader)?;
        self.input.spoken_for = self.around.saturating_add(self.left);
        self.input.part(seed, || Segment::Index(index))
    }
}

impl<'de, F: Format, R: Reader<'de>> de::SeqAccess<'de> for Elements<'_, F, R> {
    type Error = Error;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        if self.left == 0 {
            return Ok(None);
        }
        self.left -= 1;
        self.read(seed).map(Some)
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        Some(size_hint(self.input.reader, self.left, self.around))
    }
}

impl<'de, F: Format, R: Reader<'de>> de::MapAccess<'de> for Elements<'_, F, R> {
    type Error = Error;

    #[inline]
    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        de::SeqAccess::next_element_seed(self, seed)
    }

    #[inline]
    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        self.read(seed)
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        de::SeqAccess::size_hint(self)
    }
}
