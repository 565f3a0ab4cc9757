//! Bytes to JSON, by a plan.

mod fields;
mod layers;
mod lists;

use alloc::string::String;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::fmt;

use super::json::{FIRST_CAPACITY, HEX, OPAQUE, SOME, write_float, write_hex, write_string};
use super::plan::Plan;
use super::plan::number::{Number, read_padding};
use super::plan::op::{Content, Extent, Id, Integer, Letter, Op, Run};
use super::trail::{Trail, no_values, opaque, refuse_nan, to_length};
use crate::adapter::{DecodeWith, Rest};
use crate::explain::Recorder;
use crate::impls::text::invalid_utf8;
use crate::io::Tracer;
use crate::limits::{Settings, Unit};
use crate::{Error, ErrorKind, Reader, Result};

pub(super) struct Decoder<'p> {
    plan: &'p Plan,
    settings: Settings,
    trail: Trail,
    json: Vec<u8>,
    /// How much of `json` has been charged to `max_alloc`.
    paid: usize,
    recorder: Option<&'p RefCell<Recorder>>,
}

impl<'p> Decoder<'p> {
    pub fn new(
        plan: &'p Plan,
        settings: Settings,
        recorder: Option<&'p RefCell<Recorder>>,
    ) -> Self {
        let json = Vec::with_capacity(FIRST_CAPACITY.min(settings.alloc_budget(0)));
        Self { plan, settings, trail: Trail::new(&settings), json, paid: 0, recorder }
    }

    /// Reads a value of the step at `id`, which is the type that has `name`.
    pub fn whole<'de, R: Reader<'de>>(
        mut self,
        id: Id,
        name: &str,
        reader: &mut R,
    ) -> Result<String> {
        match self.part(name, None, reader, |this, reader| this.value(id, reader)) {
            Ok(()) => Ok(String::from_utf8(self.json).expect("it is made of text")),
            Err(error) => Err(self.trail.locate(error)),
        }
    }

    /// Reads a value and writes its JSON.
    ///
    /// Each arm is a function of its own, so that an unoptimised build takes little stack here.
    fn value<'de, R: Reader<'de>>(&mut self, id: Id, reader: &mut R) -> Result<()> {
        let (op, levels) = self.plan.enter(id);
        if op.is_leaf() {
            return self.leaf(op, reader);
        }
        let depth = self.trail.descend(levels)?;
        let result = match op {
            Op::Body(body) => self.body(body, None, reader),
            Op::Enum(choice) => self.tagged(choice, reader),
            Op::List(list) => self.list(list, reader),
            Op::Option { flag, of } => self.option(*flag, *of, reader),
            _ => self.layer(op, reader),
        };
        self.trail.ascend(depth);
        result
    }

    #[inline]
    fn leaf<'de, R: Reader<'de>>(&mut self, op: &Op, reader: &mut R) -> Result<()> {
        let (start, shown) = (reader.position(), self.json.len());
        match op {
            Op::Int(integer) => {
                integer.number.read(reader).and_then(|value| self.integer(integer, value))
            }
            Op::Run(run) => return self.run(run, reader),
            _ => self.rare_leaf(op, reader),
        }
        .map_err(|error| error.at(start))?;
        self.note_json(start..reader.position(), shown);
        Ok(())
    }

    fn rare_leaf<'de, R: Reader<'de>>(&mut self, op: &Op, reader: &mut R) -> Result<()> {
        match op {
            Op::Unit => self.json.extend(b"null"),
            Op::Bool(flag) => {
                let value = flag.read(reader)?;
                self.flag(value)?;
            }
            Op::Float { number, allows_nan } => {
                if write_float(number.read(reader)? as u64, number.bits, &mut self.json)
                    && !allows_nan
                {
                    return Err(refuse_nan());
                }
            }
            Op::Char(letter) => {
                let letter = self.letter(letter, reader)?;
                let letter = letter.ok_or_else(|| {
                    Error::new(ErrorKind::InvalidValue, "this is not one character")
                })?;
                write_string(letter.encode_utf8(&mut [0; 4]), &mut self.json);
            }
            Op::Opaque { is_framed: true, .. } => {
                self.open_object(OPAQUE);
                write_hex(&rest(reader)?, &mut self.json);
                self.json.push(b'}');
            }
            Op::Opaque { what, .. } => return Err(opaque(what)),
            _ => return Err(no_values()),
        }
        Ok(())
    }

    fn flag(&mut self, value: u128) -> Result<()> {
        if value > 1 {
            return Err(Error::figures(
                ErrorKind::InvalidValue,
                "a bool is {}, not 0 or 1",
                value as u64,
                0,
            ));
        }
        self.trail.number = value.cast_signed();
        self.json.extend_from_slice(if value == 1 { b"true" } else { b"false" });
        Ok(())
    }

    #[inline]
    fn integer(&mut self, integer: &Integer, value: u128) -> Result<()> {
        self.trail.number = integer.number.widen(value);
        integer.check(self.trail.number)?;
        let mut digits = itoa::Buffer::new();
        let digits = match i64::try_from(self.trail.number) {
            Ok(small) => digits.format(small),
            Err(_) if integer.number.is_signed => digits.format(self.trail.number),
            Err(_) => digits.format(value),
        };
        self.json.extend(integer.is_quoted().then_some(b'"'));
        self.json.extend_from_slice(digits.as_bytes());
        self.json.extend(integer.is_quoted().then_some(b'"'));
        Ok(())
    }

    fn letter<'de, R: Reader<'de>>(
        &mut self,
        letter: &Letter,
        reader: &mut R,
    ) -> Result<Option<char>> {
        let mut bytes = Vec::new();
        let align = match letter {
            Letter::CodePoint(number) => return Ok(char::from_u32(number.read(reader)? as u32)),
            Letter::Text(run) => {
                let len = self.stated_len(&run.extent, reader)?.unwrap_or(0);
                bytes.extend_from_slice(reader.read_bytes(len)?);
                run.align
            }
            Letter::Utf8 { align } => {
                bytes.extend(reader.read_array::<1>()?);
                if let len @ 2..=4 = bytes[0].leading_ones() {
                    bytes.extend_from_slice(reader.read_bytes(len as usize - 1)?);
                }
                *align
            }
        };
        let text =
            str::from_utf8(&bytes).map_err(|_| invalid_utf8(reader.position() - bytes.len()))?;
        read_padding(text.len(), align, reader)?;
        Ok(text.parse().ok())
    }

    /// The count or size of `extent`, if it is known before the content is read.
    #[inline]
    fn stated_len<'de, R: Reader<'de>>(
        &mut self,
        extent: &Extent,
        reader: &mut R,
    ) -> Result<Option<usize>> {
        match extent {
            Extent::Prefix(number) => self.prefix(*number, reader).map(Some),
            Extent::Fixed(len) => Ok(Some(*len)),
            Extent::Told(term) => self.trail.evaluate_length(term).map(Some),
            Extent::Until(_) | Extent::Fill => Ok(None),
        }
    }

    fn prefix<'de, R: Reader<'de>>(&mut self, number: Number, reader: &mut R) -> Result<usize> {
        let start = reader.position();
        let len = to_length(number.widen(number.read(reader)?)).map_err(|error| error.at(start))?;
        self.note(start..reader.position(), format_args!("length {len}"));
        Ok(len)
    }

    fn run<'de, R: Reader<'de>>(&mut self, run: &Run, reader: &mut R) -> Result<()> {
        let unit = if run.content == Content::Bytes { Unit::Elements } else { Unit::Bytes };
        let first = reader.position();
        let stated = self.stated_len(&run.extent, reader)?;
        let (start, shown) = (reader.position(), self.json.len());
        if let Some(len) = stated {
            run.bounds.check(len, unit, first)?;
            reader.claim(len)?;
            if !R::IS_STREAM {
                self.pay(len, reader)?;
            }
            self.content(run.content, reader.read_bytes(len)?, start)?;
        } else {
            let bytes = match run.extent {
                Extent::Until(terminator) => until(terminator, run.bounds.max, reader)?,
                _ => rest(reader)?,
            };
            run.bounds.check(bytes.len(), unit, start)?;
            self.content(run.content, &bytes, start)?;
        }
        self.note_json(start..reader.position(), shown);
        self.padding(start, run.align, reader)
    }

    fn content(&mut self, content: Content, bytes: &[u8], start: usize) -> Result<()> {
        self.trail.length = bytes.len();
        if let Content::Bytes | Content::Unknown = content {
            write_hex(bytes, &mut self.json);
            return Ok(());
        }
        match str::from_utf8(bytes) {
            Ok(text) => write_string(text, &mut self.json),
            Err(fault) if content == Content::Text => {
                return Err(invalid_utf8(start + fault.valid_up_to()));
            }
            Err(_) => {
                self.open_object(HEX);
                write_hex(bytes, &mut self.json);
                self.json.push(b'}');
            }
        }
        Ok(())
    }

    fn is_some<'de, R: Reader<'de>>(&mut self, flag: Number, reader: &mut R) -> Result<bool> {
        let (start, value) = (reader.position(), flag.read(reader)?);
        if value > 1 {
            let template = "the flag of an Option is {}, not 0 or 1";
            return Err(Error::figures(ErrorKind::InvalidTag, template, value as u64, 0).at(start));
        }
        self.note(start..reader.position(), format_args!("{}", ["None", "Some"][value as usize]));
        Ok(value == 1)
    }

    fn option<'de, R: Reader<'de>>(&mut self, flag: Number, of: Id, reader: &mut R) -> Result<()> {
        let is_some = self.is_some(flag, reader)?;
        self.maybe(is_some.then_some(of), reader)
    }

    /// `null`, or the value, which is wrapped if it could be taken for `null` or for a wrapper.
    fn maybe<'de, R: Reader<'de>>(&mut self, of: Option<Id>, reader: &mut R) -> Result<()> {
        let Some(of) = of else {
            self.trail.length = 0;
            self.json.extend(b"null");
            return Ok(());
        };
        let start = self.json.len();
        self.value(of, reader)?;
        let json = &self.json[start..];
        if json == b"null"
            || json
                .strip_prefix(b"{\"")
                .is_some_and(|key| key.starts_with(SOME.as_bytes()) && key[SOME.len()] == b'"')
        {
            self.insert(start, |this| this.open_object(SOME));
            self.json.push(b'}');
        }
        Ok(())
    }

    fn key(&mut self, key: &str) {
        write_string(key, &mut self.json);
        self.json.push(b':');
    }

    fn open_object(&mut self, key: &str) {
        self.json.push(b'{');
        self.key(key);
    }

    /// Puts what `write` writes at `place` in the JSON.
    fn insert(&mut self, place: usize, write: impl FnOnce(&mut Self)) {
        let end = self.json.len();
        write(self);
        let len = self.json.len() - end;
        self.json[place..].rotate_right(len);
    }

    /// Charges for the JSON so far, and for `more` bytes to come.
    #[inline]
    fn pay<'de, R: Reader<'de>>(&mut self, more: usize, reader: &mut R) -> Result<()> {
        let due = self.json.len().saturating_add(more).saturating_sub(self.paid);
        self.paid = self.paid.saturating_add(due);
        reader.charge(due)
    }

    /// Reads the zeros that bring the bytes from `start` on up to a multiple of `align`.
    #[inline]
    fn padding<'de, R: Reader<'de>>(
        &mut self,
        start: usize,
        align: usize,
        reader: &mut R,
    ) -> Result<()> {
        let end = reader.position();
        read_padding(end - start, align, reader)?;
        self.note(end..reader.position(), format_args!("padding"));
        Ok(())
    }

    #[inline]
    fn note(&self, bytes: core::ops::Range<usize>, meaning: fmt::Arguments<'_>) {
        if let Some(recorder) = self.recorder {
            recorder.note(bytes, meaning);
        }
    }

    /// Tells `explain` that `bytes` mean the JSON from `shown` on.
    #[inline]
    fn note_json(&self, bytes: core::ops::Range<usize>, shown: usize) {
        if let Some(recorder) = self.recorder {
            recorder.note(bytes, format_args!("{}", self.json_from(shown)));
        }
    }

    fn json_from(&self, start: usize) -> &str {
        str::from_utf8(&self.json[start..]).unwrap_or_default()
    }

    /// Runs `read` as the part with this `label`, for error paths and `explain`. The latter takes it
    /// to lie at `place`, if there is one.
    #[inline]
    fn part<'de, R: Reader<'de>>(
        &mut self,
        label: &str,
        place: Option<usize>,
        reader: &mut R,
        read: impl FnOnce(&mut Self, &mut R) -> Result<()>,
    ) -> Result<()> {
        if let Some(recorder) = self.recorder {
            recorder.borrow_mut().enter_described(label, place.unwrap_or(reader.position()));
        }
        if let Err(error) = read(self, reader).and_then(|()| self.pay(0, reader)) {
            return Err(self.trail.passed(error, label));
        }
        self.recorder.inspect(|recorder| recorder.leave(place.unwrap_or(reader.position())));
        Ok(())
    }
}

/// All that is left of the enclosing frame, or else of the input.
fn rest<'de, R: Reader<'de>>(reader: &mut R) -> Result<Vec<u8>> {
    <Rest as DecodeWith<Vec<u8>>>::decode(reader)
}

/// The bytes before `terminator`, or more than `most` of them.
fn until<'de, R: Reader<'de>>(terminator: u8, most: usize, reader: &mut R) -> Result<Vec<u8>> {
    let (start, mut bytes) = (reader.position(), Vec::new());
    while bytes.len() <= most {
        match reader.read_array().map_err(|error| error.at(start))? {
            [byte] if byte == terminator => break,
            [byte] => reader.charge(1).map(|()| bytes.push(byte))?,
        }
    }
    Ok(bytes)
}
