//! Structs and enums.

use alloc::vec::Vec;

use super::{Decoder, rest};
use crate::io::{Tracer, bytes_left};
use crate::schema::json::{FIELDS, TAG, UNKNOWN, write_hex};
use crate::schema::plan::number::extend;
use crate::schema::plan::op::{BitPlace, Body, Choice, Id, Integer, Member, Op, Style};
use crate::schema::trail::opaque;
use crate::{Reader, Result};

/// The tag that has led to a catch-all.
#[derive(Clone, Copy)]
pub(super) struct Caught<'p> {
    choice: &'p Choice,
    wire: i128,
    /// Whether nothing else in the JSON tells it.
    is_needed: bool,
}

/// What has been read of a body.
#[derive(Default)]
struct Progress {
    count: usize,
    /// The run of bit fields at hand, and where it starts.
    run: (Vec<u8>, usize),
    unknown: Vec<u8>,
}

impl Decoder<'_> {
    pub(super) fn tagged<'de, R: Reader<'de>>(
        &mut self,
        choice: &Choice,
        reader: &mut R,
    ) -> Result<()> {
        let start = reader.position();
        let wire = choice.tag.read(reader)?.cast_signed();
        if let Some(case) = self.recorder.and_then(|_| choice.listed(wire).or(choice.catch_all())) {
            self.note(start..reader.position(), format_args!("{}", case.name));
        }
        self.variant(choice, (wire, start), true, reader)
    }

    pub(super) fn untagged<'de, R: Reader<'de>>(
        &mut self,
        choice: &Choice,
        tag: i128,
        reader: &mut R,
    ) -> Result<()> {
        let wire = choice.to_wire(tag).ok_or_else(|| choice.unknown(tag))?;
        self.variant(choice, (wire, reader.position()), false, reader)
    }

    /// Reads the variant whose tag is `wire`, which was found at `start`.
    fn variant<'de, R: Reader<'de>>(
        &mut self,
        choice: &Choice,
        (wire, start): (i128, usize),
        has_own_tag: bool,
        reader: &mut R,
    ) -> Result<()> {
        let Some(case) = choice.listed(wire).or(choice.catch_all()) else {
            return Err(choice.unknown(choice.to_number(wire, choice.is_signed)).at(start));
        };
        if case.is_bare {
            self.json.extend_from_slice(case.quoted.as_bytes());
            return Ok(());
        }
        let (first, body) = (self.json.len(), self.plan.body(case.body));
        self.json.push(b'{');
        self.json.extend_from_slice(case.quoted.as_bytes());
        self.json.push(b':');
        let caught = Caught { choice, wire, is_needed: has_own_tag && case.tag != Some(wire) };
        self.body(body, Some(caught), reader)?;
        if body.style == Style::Null && self.json.ends_with(b"null") {
            self.json.truncate(first);
            self.json.extend_from_slice(case.quoted.as_bytes());
        } else {
            self.json.push(b'}');
        }
        Ok(())
    }

    pub(super) fn body<'de, R: Reader<'de>>(
        &mut self,
        body: &Body,
        caught: Option<Caught<'_>>,
        reader: &mut R,
    ) -> Result<()> {
        let (start, mut progress) = (self.json.len(), Progress::default());
        match body.style {
            Style::Object => self.json.push(b'{'),
            Style::Array => self.json.push(b'['),
            Style::Null | Style::Newtype => {}
        }
        match body.frame {
            None => self.members(body, caught, &mut progress, reader)?,
            Some(count) => {
                let len = self.prefix(count, reader)?;
                let first = reader.position();
                reader.framed(len, |reader| {
                    self.members(body, caught, &mut progress, reader)?;
                    let known = reader.position();
                    progress.unknown = rest(reader)?;
                    self.note(known..reader.position(), format_args!("unknown to this version"));
                    Ok(())
                })?;
                self.padding(first, body.align, reader)?;
            }
        }
        match body.style {
            _ if body.may_have_extras() => self.close_with_extras(body, start, caught, &progress),
            Style::Object => self.json.push(b'}'),
            Style::Array => self.json.push(b']'),
            Style::Null => self.json.extend(b"null"),
            Style::Newtype => {}
        }
        Ok(())
    }

    /// Ends the JSON of `body`, which began at `start`, with the tag and bytes that no field keeps.
    fn close_with_extras(
        &mut self,
        body: &Body,
        start: usize,
        caught: Option<Caught<'_>>,
        progress: &Progress,
    ) {
        let tag = caught.filter(|caught| body.forgets_tag && caught.is_needed);
        let is_bare = tag.is_none() && progress.unknown.is_empty();
        match body.style {
            Style::Object => {}
            Style::Null if is_bare => return self.json.extend(b"null"),
            Style::Array if is_bare => return self.json.push(b']'),
            Style::Newtype
                if is_bare && progress.count == 1 && !self.json[start..].starts_with(b"{\"$") =>
            {
                return;
            }
            Style::Null => self.json.push(b'{'),
            style => {
                self.insert(start, |this| {
                    this.open_object(FIELDS);
                    this.json.extend((style == Style::Newtype).then_some(b'['));
                });
                self.json.push(b']');
            }
        }
        if let Some(Caught { choice, wire, .. }) = tag {
            self.extra(TAG);
            let number = choice.to_number(wire, choice.is_signed);
            let quote = (number.unsigned_abs() > u32::MAX.into()).then_some(b'"');
            self.json.extend(quote);
            self.json.extend(itoa::Buffer::new().format(number).as_bytes());
            self.json.extend(quote);
        }
        if !progress.unknown.is_empty() {
            self.extra(UNKNOWN);
            write_hex(&progress.unknown, &mut self.json);
        }
        self.json.push(b'}');
    }

    fn extra(&mut self, key: &str) {
        self.json.extend((!self.json.ends_with(b"{")).then_some(b','));
        self.key(key);
    }

    fn members<'de, R: Reader<'de>>(
        &mut self,
        body: &Body,
        caught: Option<Caught<'_>>,
        progress: &mut Progress,
        reader: &mut R,
    ) -> Result<()> {
        let outer = body.is_tied.then(|| self.trail.open_fields());
        for member in &body.members {
            if member.has_default && bytes_left(reader) == Some(0) {
                break;
            }
            self.json.extend((progress.count > 0).then_some(b','));
            progress.count += 1;
            if body.style == Style::Object {
                self.json.extend_from_slice(member.key.as_bytes());
            }
            let start = reader.position();
            // Bit fields share bytes, so for `explain` each begins and ends where its run began.
            let place =
                member.bits.map(|bits| if bits.offset == 0 { start } else { progress.run.1 });
            self.part(&member.label, place, reader, |this, reader| {
                match (&this.plan.ops[member.op], caught) {
                    (Op::Bits { of, .. }, _) => {
                        this.bits(body, member, *of, &mut progress.run, reader)
                    }
                    (Op::UnknownTag(of), Some(caught)) => this.kept_tag(*of, caught, reader),
                    _ => this.value(member.op, reader),
                }?;
                if body.is_tied {
                    this.trail.settle(member).map_err(|error| error.at(start))
                } else {
                    Ok(())
                }
            })?;
        }
        outer.inspect(|&outer| self.trail.close_fields(outer));
        Ok(())
    }

    fn kept_tag<'de, R: Reader<'de>>(
        &mut self,
        of: Id,
        Caught { choice, wire, .. }: Caught<'_>,
        reader: &R,
    ) -> Result<()> {
        let recorder = self.recorder.take();
        let result = match self.plan.resolve(of) {
            Op::Int(integer) => {
                self.narrow(integer, choice.to_number(wire, integer.number.is_signed))
            }
            // The discriminant of an XDR union may be of any four-byte type.
            _ => self.held(
                &(wire as u32).to_be_bytes(),
                reader.position(),
                reader,
                |this, reader| this.value(of, reader),
            ),
        };
        self.recorder = recorder;
        result.map_err(|_| choice.unknown(choice.to_number(wire, choice.is_signed)))
    }

    /// Writes a `number` that may be outside the type of `integer`.
    fn narrow(&mut self, integer: &Integer, number: i128) -> Result<()> {
        integer.check(number)?;
        self.integer(integer, number.cast_unsigned())
    }

    fn bits<'de, R: Reader<'de>>(
        &mut self,
        body: &Body,
        member: &Member,
        of: Id,
        (run, start): &mut (Vec<u8>, usize),
        reader: &mut R,
    ) -> Result<()> {
        let place @ BitPlace { offset, width, run_bytes } =
            member.bits.expect("each bit field has a place");
        if offset == 0 {
            (*start, *run) = (reader.position(), reader.read_bytes(run_bytes)?.into());
        }
        let (first, shown, mut masks, mut value) = (offset / 8, self.json.len(), [0; 9], 0);
        for (bit, (byte, mask)) in place.bits(body.is_lsb_first).enumerate() {
            value |= u128::from(run[byte] & mask != 0) << bit;
            masks[byte - first] |= mask;
        }
        let signed = |is_signed| extend(value, width, is_signed).cast_signed();
        let result = match self.plan.resolve(of) {
            Op::Int(integer) => self.narrow(integer, signed(integer.number.is_signed)),
            Op::Enum(choice) => match choice.to_wire(signed(choice.is_signed)) {
                Some(wire) => self.held(&[], *start + first, reader, |this, reader| {
                    let depth = this.trail.descend(0)?;
                    this.variant(choice, (wire, *start + first), true, reader)
                        .map(|()| this.trail.ascend(depth))
                }),
                None => Err(choice.unknown(signed(choice.is_signed))),
            },
            Op::Opaque { what, .. } => Err(opaque(what)),
            _ => self.flag(value),
        };
        if let Some(recorder) = self.recorder {
            let masks = &masks[..(offset + width as usize).div_ceil(8) - first];
            recorder.note_bits(
                "",
                *start + first,
                masks,
                format_args!("{}", self.json_from(shown)),
            );
        }
        result.map_err(|error| error.at(*start + first))?;
        if place.ends_run() { self.padding(*start, body.align, reader) } else { Ok(()) }
    }
}
