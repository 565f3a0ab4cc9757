//! A document that is being read: its atoms, its symbols, and what they can be read as.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use serde::Deserialize;
use serde::de::{Expected, Visitor};

use super::atom::{self, Kind, read_argument};
use super::{Float, Integer, Symbols};
use crate::impls::text::invalid_utf8;
use crate::limits::saturate;
use crate::serde::guard::{ascend, descend};
use crate::{Error, ErrorKind, Reader, Result, raw};

/// The names that a document defines, in the order of their ids.
pub(super) type Names<'de> = Vec<Cow<'de, str>>;

/// How much of a field's or variant's name is not charged each time it is referred to. Few visitors
/// keep such names, and the default budget covers this much for each byte of input.
const FREE_NAME: usize = 64;

pub(super) struct Input<'a, 'de, R> {
    pub reader: &'a mut R,
    /// The byte that was taken from a stream to look at it.
    peeked: Option<u8>,
    kept: &'a Symbols,
    names: Names<'de>,
    /// The symbol that was read last, for error paths.
    pub last_symbol: usize,
    pub is_v4: bool,
    /// Whether the bytes are those of a `Value`, in which a variant is a map of one pair.
    pub is_from_value: bool,
    /// See [`size_hint`](crate::serde::guard::size_hint).
    pub spoken_for: usize,
}

impl<'a, 'de, R: Reader<'de>> Input<'a, 'de, R> {
    /// Reads a whole document, which may refer to the names in `kept`.
    pub(super) fn read<T: Deserialize<'de>>(
        reader: &'a mut R,
        kept: &'a Symbols,
        is_from_value: bool,
    ) -> Result<(T, Names<'de>)> {
        let start = reader.position();
        let [magic @ .., version] = reader.read_array::<4>()?;
        if magic != atom::MAGIC {
            let message = "this is not Pot, which starts with the bytes \"Pot\"";
            return Err(Error::new(ErrorKind::InvalidValue, message).at(start));
        }
        if version > 1 {
            let template = "the version of Pot is {}, and only 0 and 1 are known";
            return Err(
                Error::figures(ErrorKind::Unsupported, template, version.into(), 0).at(start + 3)
            );
        }
        reader.charge(kept.cost())?;
        let mut input = Self {
            reader,
            peeked: None,
            kept,
            names: Vec::new(),
            last_symbol: usize::MAX,
            is_v4: version == 1,
            is_from_value,
            spoken_for: 0,
        };
        let value = T::deserialize(&mut input).map_err(|error| error.at(start + 4))?;
        if input.peeked.is_some() {
            // A stream cannot take the byte back, so whatever follows would be misread.
            return Err(Error::trailing_bytes(1).at(input.position()));
        }
        Ok((value, input.names))
    }

    #[inline]
    pub(super) fn position(&self) -> usize {
        self.reader.position() - usize::from(R::IS_STREAM && self.peeked.is_some())
    }

    /// Reads the first byte of an atom.
    #[inline]
    pub(super) fn next(&mut self) -> Result<u8> {
        if R::IS_STREAM
            && let Some(first) = self.peeked.take()
        {
            return Ok(first);
        }
        self.reader.read_array().map(|[first]| first)
    }

    #[inline]
    pub(super) fn peek(&mut self) -> Result<u8> {
        if !R::IS_STREAM
            && let Some(&first) = self.reader.window().first()
        {
            return Ok(first);
        }
        let first = self.next()?;
        self.peeked = Some(first);
        Ok(first)
    }

    /// Reads the special atom `atom`, if it is next.
    #[inline]
    pub(super) fn skip(&mut self, atom: u8) -> Result<bool> {
        Ok(self.peek()? == atom && self.next().is_ok())
    }

    #[inline]
    pub(super) fn count(&mut self, first: u8) -> Result<usize> {
        read_argument(first, self.reader).map(saturate)
    }

    /// Runs `read` on the parts of a `T`.
    #[inline]
    pub(super) fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let (depth, spoken_for) = (descend::<T, R>(self.reader)?, self.spoken_for);
        let result = read(self);
        ascend(self.reader, depth);
        self.spoken_for = spoken_for;
        result
    }

    /// The error for the atom that starts with `first`, which is no `wanted`.
    #[cold]
    #[inline(never)]
    pub(super) fn mismatch(&self, first: u8, wanted: &dyn Expected) -> Error {
        let found = match (Kind::of(first), first) {
            (Kind::Signed | Kind::Unsigned, _) => "an integer",
            (Kind::Float, _) => "a float",
            (Kind::Sequence, _) => "a sequence",
            (Kind::Map, _) | (_, atom::OPEN_MAP) => "a map",
            (Kind::Symbol, _) => "a name",
            (Kind::Bytes, _) => "text or bytes",
            (_, atom::NONE) => "None",
            (_, atom::UNIT) => "()",
            (_, atom::FALSE | atom::TRUE) => "a bool",
            (_, atom::NAMED) => "a variant",
            (_, atom::END) => "the end of a map",
            (Kind::Special, _) => "an atom that Pot does not have",
        };
        Error::formatted(ErrorKind::InvalidValue, format_args!("expected {wanted}, found {found}"))
            .at(self.position() - 1)
    }

    /// Reads an integer of either kind. None and unit are 0.
    #[inline]
    pub(super) fn integer(&mut self, first: u8, wanted: &dyn Expected) -> Result<Integer> {
        // One load and a shift, so that nothing branches on the number of bytes.
        let (is_unsigned, argument) = (Kind::of(first) == Kind::Unsigned, first & 31);
        if (is_unsigned || Kind::of(first) == Kind::Signed)
            && 0b1010_1111_u32 >> argument & 1 == 1
            && let Some(&bytes) = self.reader.window().first_chunk()
        {
            self.reader.advance(usize::from(argument) + 1);
            let unused = 56 - 8 * argument;
            let word = u64::from_le_bytes(bytes) << unused;
            return Ok(match is_unsigned {
                true => Integer::Unsigned((word >> unused).into()),
                false => Integer::Signed((word.cast_signed() >> unused).into()),
            });
        }
        self.rare_integer(first, wanted)
    }

    #[inline(never)]
    fn rare_integer(&mut self, first: u8, wanted: &dyn Expected) -> Result<Integer> {
        match (Kind::of(first), first) {
            (kind @ (Kind::Signed | Kind::Unsigned), _) => {
                Integer::read(kind, read_argument(first, self.reader)?, self.reader)
            }
            (_, atom::NONE | atom::UNIT) => Ok(Integer::Unsigned(0)),
            _ => Err(self.mismatch(first, wanted)),
        }
    }

    /// Reads a float, or an integer that a significand of `bits` bits is sure to hold.
    #[inline]
    pub(super) fn float(&mut self, first: u8, bits: u32, wanted: &dyn Expected) -> Result<Float> {
        if Kind::of(first) == Kind::Float {
            return Float::read(read_argument(first, self.reader)?, self.reader);
        }
        let integer = self.rare_integer(first, wanted)?;
        match integer.get::<i64>() {
            Some(value) if (-1 << bits..1 << bits).contains(&value) => Ok(Float::F64(value as f64)),
            _ => Err(out_of_range(&integer, wanted)),
        }
    }

    /// Reads the text of a new symbol or the id of a known one, and returns the id.
    #[inline]
    pub(super) fn symbol(&mut self, first: u8) -> Result<usize> {
        let argument = read_argument(first, self.reader)?;
        let (number, count) = (saturate(argument >> 1), self.kept.len() + self.names.len());
        self.last_symbol = match argument & 1 {
            0 => self.define(number).map(|()| count)?,
            _ if number < count => number,
            _ => {
                let template = "no symbol has the id {}; {} have been defined";
                return Err(Error::figures(
                    ErrorKind::InvalidValue,
                    template,
                    argument >> 1,
                    count as u64,
                ));
            }
        };
        Ok(self.last_symbol)
    }

    #[inline(never)]
    fn define(&mut self, len: usize) -> Result<()> {
        let start = self.reader.position();
        let name = match self.bytes(len)?.text(len).map_err(|valid| invalid_utf8(start + valid))? {
            Piece::Lent(name) => Cow::Borrowed(name),
            Piece::Passing(name) => Cow::Owned(name.into()),
        };
        self.reader.charge(Symbols::cost_of(&name))?;
        self.names.push(name);
        Ok(())
    }

    #[inline]
    pub(super) fn name(&self, id: usize) -> Option<Piece<'_, 'de, str>> {
        match id.checked_sub(self.kept.len()) {
            None => self.kept.name(id).map(Piece::Passing),
            Some(index) => match self.names.get(index)? {
                Cow::Borrowed(name) => Some(Piece::Lent(name)),
                Cow::Owned(name) => Some(Piece::Passing(name)),
            },
        }
    }

    /// Hands a symbol to `visitor`. Two bytes can refer to a long name, so each use is paid for.
    #[inline]
    pub(super) fn visit_symbol<V: Visitor<'de>>(
        &self,
        id: usize,
        is_name: bool,
        visitor: V,
    ) -> Result<V::Value> {
        let name = self.name(id).unwrap_or(Piece::Lent(""));
        let cost = name.get().len().saturating_sub(if is_name { FREE_NAME } else { 0 });
        if cost > 0 {
            self.reader.state().charge(cost, self.position())?;
        }
        name.visit(visitor)
    }

    /// Reads `len` bytes. The result may go on past them.
    #[inline]
    pub(super) fn bytes(&mut self, len: usize) -> Result<Piece<'_, 'de, [u8]>> {
        if R::IS_STREAM {
            // An explicit budget is known now. The default one grows only as the bytes arrive.
            if self.reader.state().scope.settings.max_alloc.is_some() {
                self.reader.claim(len)?;
                self.reader.charge(len)?;
            }
            self.reader.take_window(len).map(Piece::Passing)
        } else {
            self.reader.lend_window(len).map(Piece::Lent)
        }
    }

    /// Like `bytes`, for a visitor that is likely to copy them.
    #[inline]
    pub(super) fn bytes_to_keep(&mut self, len: usize) -> Result<Piece<'_, 'de, [u8]>> {
        if !R::IS_STREAM {
            self.reader.claim(len)?;
            self.reader.charge(len)?;
        }
        self.bytes(len)
    }
}

/// Text or bytes, which a visitor may be able to borrow from the input.
pub(super) enum Piece<'a, 'de, T: ?Sized> {
    Lent(&'de T),
    Passing(&'a T),
}

impl<T: ?Sized> Piece<'_, '_, T> {
    #[inline]
    pub(super) fn get(&self) -> &T {
        match self {
            Self::Lent(piece) => piece,
            Self::Passing(piece) => piece,
        }
    }
}

impl<'de> Piece<'_, 'de, str> {
    #[inline]
    pub(super) fn visit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self {
            Self::Lent(text) => visitor.visit_borrowed_str(text),
            Self::Passing(text) => visitor.visit_str(text),
        }
    }
}

impl<'a, 'de> Piece<'a, 'de, [u8]> {
    /// The first `len` bytes as text, or how many of them are valid.
    #[inline]
    pub(super) fn text(&self, len: usize) -> Result<Piece<'a, 'de, str>, usize> {
        match *self {
            Self::Lent(window) => raw::as_str(window, len).map(Piece::Lent),
            Self::Passing(window) => raw::as_str(window, len).map(Piece::Passing),
        }
    }

    #[inline]
    pub(super) fn visit<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value> {
        match self {
            Self::Lent(window) => visitor.visit_borrowed_bytes(&window[..len]),
            Self::Passing(window) => visitor.visit_bytes(&window[..len]),
        }
    }
}

#[cold]
pub(super) fn out_of_range(number: &dyn core::fmt::Display, wanted: &dyn Expected) -> Error {
    Error::formatted(ErrorKind::InvalidValue, format_args!("expected {wanted}, found {number}"))
}
