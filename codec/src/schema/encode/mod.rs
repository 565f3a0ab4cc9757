//! JSON to bytes, by a plan. An error's offset is in the JSON.

mod fields;
mod layers;
mod lengths;
mod lists;

use alloc::vec::Vec;

use super::json::{Cursor, FIRST_CAPACITY, OPAQUE, SOME};
use super::plan::Plan;
use super::plan::number::{Form, Number, padding};
use super::plan::op::{Content, Extent, Id, Integer, Letter, Op, Run};
use super::trail::{Trail, no_values, opaque, refuse_nan};
use crate::io::Fence;
use crate::limits::{Settings, Unit};
use crate::{Error, ErrorKind, Result};

pub(super) struct Encoder<'p, 'j> {
    plan: &'p Plan,
    settings: Settings,
    trail: Trail,
    json: Cursor<'j>,
    bytes: Vec<u8>,
    /// The lesser of `max_bytes` and the budget of `max_alloc`.
    most_bytes: usize,
    /// The tag that the JSON of a catch-all has given.
    caught: Option<i128>,
    lengths: lengths::Lengths,
}

impl<'p, 'j> Encoder<'p, 'j> {
    pub fn new(plan: &'p Plan, settings: Settings, json: &'j str) -> Self {
        let most_bytes = settings.max_bytes.min(settings.alloc_budget(json.len()));
        // JSON mostly takes two letters or more for a byte. Growing costs most for small values.
        let bytes = Vec::with_capacity((json.len() / 2).min(most_bytes).min(FIRST_CAPACITY));
        let (trail, json) = (Trail::new(&settings), Cursor::new(json));
        Self {
            plan,
            settings,
            trail,
            json,
            bytes,
            most_bytes,
            caught: None,
            lengths: Default::default(),
        }
    }

    /// Encodes all of the JSON as the step at `id`, which is the type that has `name`.
    pub fn whole(mut self, id: Id, name: &str) -> Result<Vec<u8>> {
        match self.part(name, |this| this.value(id)) {
            Ok(()) if self.json.peek().is_none() => Ok(self.bytes),
            Ok(()) => {
                Err(Error::new(ErrorKind::TrailingBytes, "JSON is left over after the value")
                    .at(self.json.position))
            }
            Err(error) => Err(self.trail.locate(error.at(self.json.position))),
        }
    }

    /// Each arm is a function of its own, so that an unoptimised build takes little stack here.
    fn value(&mut self, id: Id) -> Result<()> {
        let (op, levels) = self.plan.enter(id);
        self.json.peek();
        let start = self.json.position;
        if op.is_leaf() {
            return self.leaf(op).map_err(|error| error.at(start));
        }
        let depth = self.trail.descend(levels)?;
        let result = match op {
            Op::Body(body) => self.body(body, None),
            Op::Enum(choice) => self.tagged(choice),
            Op::List(list) => self.list(list),
            Op::Option { flag, of } => self.option(*flag, *of),
            _ => self.layer(op),
        };
        self.trail.ascend(depth);
        result.map_err(|error| error.at(start))
    }

    #[inline]
    fn leaf(&mut self, op: &Op) -> Result<()> {
        match op {
            Op::Int(integer) => {
                let value = self.integer(integer)?;
                integer.number.write(value, &mut self.bytes)
            }
            Op::Run(run) => self.run(run),
            Op::Unit => self.json.expect("null"),
            Op::Bool(flag) => {
                let value = self.flag()?;
                flag.write(value, &mut self.bytes)
            }
            Op::Float { number, allows_nan } => match self.json.float(number.bits)? {
                (_, true) if !allows_nan => Err(refuse_nan()),
                (bits, _) => number.write(bits.into(), &mut self.bytes),
            },
            Op::Char(letter) => self.letter(letter),
            Op::Opaque { is_framed: true, .. } if self.json.enter(OPAQUE)? => {
                self.json.hex(&mut self.bytes)?;
                self.json.expect("}")
            }
            Op::Opaque { what, .. } => Err(opaque(what)),
            _ => Err(no_values()),
        }
    }

    fn flag(&mut self) -> Result<u128> {
        self.trail.number = self.json.flag()?.into();
        Ok(self.trail.number.cast_unsigned())
    }

    #[inline]
    fn integer(&mut self, integer: &Integer) -> Result<u128> {
        let value = self.json.integer(integer.number.is_signed)?;
        let value = self.lengths.forced.take().map_or(value, |length| length as u128);
        self.trail.number = integer.number.widen(value);
        integer.check(self.trail.number).map(|()| value)
    }

    fn letter(&mut self, letter: &Letter) -> Result<()> {
        let mut before = self.json;
        let text = self.json.string()?;
        let value: char = text.parse().map_err(|_| before.unexpected("one character"))?;
        match letter {
            Letter::CodePoint(number) => number.write(value.into(), &mut self.bytes),
            Letter::Utf8 { align } => {
                self.bytes.extend(text.as_bytes());
                self.pad(self.bytes.len() - text.len(), *align)
            }
            Letter::Text(run) => {
                self.json = before;
                self.run(run)
            }
        }
    }

    fn run(&mut self, run: &Run) -> Result<()> {
        let (start, place) = (self.open(&run.extent), self.json.position);
        let unit = match run.content {
            Content::Text => self
                .json
                .string()
                .map(|text| self.bytes.extend(text.as_bytes()))
                .map(|()| Unit::Bytes),
            Content::ByteText => self.json.byte_text(&mut self.bytes).map(|()| Unit::Bytes),
            Content::Bytes | Content::Unknown => {
                self.json.hex(&mut self.bytes).map(|()| Unit::Elements)
            }
        }?;
        let len = self.bytes.len() - start;
        run.bounds.check(len, unit, place)?;
        if let Extent::Until(terminator) = run.extent {
            if let Some(index) = self.bytes[start..].iter().position(|&byte| byte == terminator) {
                let template = "byte {} is the terminator, so the value would end there";
                return Err(Error::figures(ErrorKind::InvalidValue, template, index as u64, 0));
            }
            self.bytes.push(terminator);
        }
        self.trail.length = len;
        self.close(&run.extent, start, len, run.align)
    }

    /// Leaves room for the count of `extent`, and returns where the content starts.
    #[inline]
    fn open(&mut self, extent: &Extent) -> usize {
        if let Extent::Prefix(Number { form: Form::Fixed { bytes, .. }, .. }) = extent {
            self.bytes.resize(self.bytes.len() + bytes, 0);
        }
        self.bytes.len()
    }

    /// Ends the content that began at `start` and has the count `len`, which `extent` must allow.
    #[inline]
    fn close(&mut self, extent: &Extent, start: usize, len: usize, align: usize) -> Result<()> {
        self.pad(start, align)?;
        self.measured(extent);
        let stated = match extent {
            Extent::Prefix(number) if len as i128 > number.range().1 => {
                let template = "a length of {} does not fit the {} bits that hold it";
                return Err(Error::figures(
                    ErrorKind::InvalidLength,
                    template,
                    len as u64,
                    number.bits.into(),
                ));
            }
            Extent::Prefix(number @ Number { form: Form::Fixed { bytes, .. }, .. }) => {
                let end = self.bytes.len();
                number.write(len as u128, &mut self.bytes)?;
                self.bytes.copy_within(end.., start - bytes);
                self.bytes.truncate(end);
                len
            }
            Extent::Prefix(number) => self.insert(start, *number, len as u128).map(|()| len)?,
            Extent::Fixed(len) => *len,
            Extent::Told(term) => self.trail.evaluate_length(term)?,
            Extent::Until(_) | Extent::Fill => len,
        };
        if stated != len {
            let template = "its length is {}, but must be {}";
            return Err(Error::figures(
                ErrorKind::InvalidLength,
                template,
                len as u64,
                stated as u64,
            ));
        }
        Ok(())
    }

    /// Writes `value` in front of the bytes from `place` on.
    fn insert(&mut self, place: usize, number: Number, value: u128) -> Result<()> {
        let end = self.bytes.len();
        number.write(value, &mut self.bytes)?;
        let len = self.bytes.len() - end;
        self.bytes[place..].rotate_right(len);
        Ok(())
    }

    /// Brings the bytes from `start` on up to a multiple of `align`.
    #[inline]
    fn pad(&mut self, start: usize, align: usize) -> Result<()> {
        let zeros = padding(self.bytes.len() - start, align);
        self.make_room(zeros).map(|()| self.bytes.resize(self.bytes.len() + zeros, 0))
    }

    /// Fails if the bytes so far and `more` are over a limit.
    #[inline]
    fn make_room(&self, more: usize) -> Result<()> {
        match self.bytes.len().saturating_add(more) {
            needed if needed <= self.most_bytes => Ok(()),
            needed => Err(self.too_large(needed)),
        }
    }

    #[cold]
    fn too_large(&self, needed: usize) -> Error {
        if needed > self.settings.max_bytes {
            return Fence::max_bytes(0, self.settings.max_bytes).crossed(needed);
        }
        let template = "the value needs at least {} bytes of memory, which is over max_alloc = {}";
        Error::figures(ErrorKind::MaxAlloc, template, needed as u64, self.most_bytes as u64)
    }

    fn option(&mut self, flag: Number, of: Id) -> Result<()> {
        let is_some = !self.json.take("null");
        flag.write(is_some.into(), &mut self.bytes)?;
        if is_some { self.some(of) } else { Ok(()) }
    }

    fn some(&mut self, of: Id) -> Result<()> {
        let is_wrapped = self.json.enter(SOME)?;
        self.value(of)?;
        if is_wrapped { self.json.expect("}") } else { Ok(()) }
    }

    /// Runs `write` as the part with this `label`.
    #[inline]
    fn part(
        &mut self,
        label: impl core::fmt::Display,
        write: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        match write(self).and_then(|()| self.make_room(0)) {
            Ok(()) => Ok(()),
            Err(error) => Err(self.trail.passed(error, label)),
        }
    }
}
