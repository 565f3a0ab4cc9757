//! Structs and enums.

use alloc::format;

use super::Encoder;
use crate::schema::json::{Cursor, FIELDS, Items, Object, TAG, UNKNOWN, excerpt};
use crate::schema::plan::number::extend;
use crate::schema::plan::op::{Body, Case, Choice, Extent, Id, Member, Op, Style};
use crate::schema::plan::term::Term;
use crate::schema::trail::opaque;
use crate::{Error, ErrorKind, Result};

/// Where the values of a body's fields are.
enum Source<'j> {
    Object(Object<'j>),
    Array(Items),
    /// The next value is that of the one field.
    One,
    None,
}

/// A body that is being written.
struct Open<'j> {
    source: Source<'j>,
    /// The object around its fields, if they have no names and there is more to tell.
    wrapper: Option<Object<'j>>,
    /// Where its bytes start, after their count.
    start: usize,
}

impl<'j> Encoder<'_, 'j> {
    pub(super) fn tagged(&mut self, choice: &Choice) -> Result<()> {
        let (case, has_body) = self.case(choice)?;
        let start = self.bytes.len();
        if let Some(wire) = case.tag.filter(|_| !choice.is_catch_all(case)) {
            choice.tag.write(wire.cast_unsigned(), &mut self.bytes)?;
            return self.payload(choice, case, has_body);
        }
        let wire = self.variant(choice, case, has_body)?.ok_or_else(lacks_tag)?;
        self.insert(start, choice.tag, wire.cast_unsigned())
    }

    pub(super) fn untagged(&mut self, choice: &Choice, tag: &Term) -> Result<()> {
        let (tag, (case, has_body)) = (self.trail.evaluate(tag)?, self.case(choice)?);
        let given = choice.to_wire(tag).ok_or_else(|| choice.unknown(tag))?;
        match self.variant(choice, case, has_body)? {
            Some(wire) if wire == given => Ok(()),
            _ if case.tag.is_some()
                || !self.plan.body(case.body).forgets_tag
                || choice.listed(given).is_some() =>
            {
                let message =
                    format_args!("its `tag_from` is {tag}, which is not the tag of its variant");
                Err(Error::formatted(ErrorKind::InvalidTag, message))
            }
            _ => Ok(()),
        }
    }

    /// Reads a variant's name, and says whether its fields follow.
    fn case<'c>(&mut self, choice: &'c Choice) -> Result<(&'c Case, bool)> {
        let has_body = self.json.take("{");
        if self.json.peek() != Some(b'"') {
            return Err(self.json.unexpected("the name of a variant"));
        }
        let name = self.json.string()?;
        let case = choice.named(&name).ok_or_else(|| {
            Error::formatted(
                ErrorKind::InvalidTag,
                format_args!("no variant is named {}", excerpt(&name)),
            )
        })?;
        if has_body { self.json.expect(":").map(|()| (case, true)) } else { Ok((case, false)) }
    }

    /// Writes a variant's fields, and returns its tag unless that is unknown.
    fn variant(&mut self, choice: &Choice, case: &Case, has_body: bool) -> Result<Option<i128>> {
        let outer = self.caught.take();
        self.payload(choice, case, has_body)?;
        match core::mem::replace(&mut self.caught, outer) {
            Some(wire) if case.tag != Some(wire) && choice.listed(wire).is_some() => Err(
                Error::new(ErrorKind::InvalidTag, "the catch-all holds the tag of another variant"),
            ),
            caught => Ok(caught.or(case.tag)),
        }
    }

    #[inline]
    fn payload(&mut self, choice: &Choice, case: &Case, has_body: bool) -> Result<()> {
        if !has_body && case.is_bare {
            return Ok(());
        }
        let body = self.plan.body(case.body);
        match has_body {
            true => self.body(body, Some(choice)).and_then(|()| self.json.expect("}")),
            false => self.without_fields(case, body),
        }
    }

    /// Writes a variant whose JSON is only its name.
    fn without_fields(&mut self, case: &Case, body: &Body) -> Result<()> {
        if body.style != Style::Null {
            let message = format!("the variant has fields, so write `{{{}: ...}}`", case.quoted);
            return Err(Error::formatted(ErrorKind::InvalidValue, message));
        }
        body.frame.map_or(Ok(()), |count| count.write(0, &mut self.bytes))
    }

    /// Writes the fields of a struct, or of a variant of `choice`.
    #[inline]
    pub(super) fn body(&mut self, body: &Body, choice: Option<&Choice>) -> Result<()> {
        match &body.members[..] {
            _ if body.is_tied => self.tied_body(body, choice),
            // Most variants hold one value, which needs none of the work of `fields`.
            [only] if body.style == Style::Newtype && !body.may_have_extras() => {
                self.part(&only.label, |this| this.member(body, only, choice, &mut 0))
            }
            _ => self.fields(body, choice),
        }
    }

    pub(super) fn fields(&mut self, body: &Body, choice: Option<&Choice>) -> Result<()> {
        let mut open = Open { source: Source::None, wrapper: None, start: 0 };
        self.open_body(body, &mut open)?;
        let absent = self.members(body, choice, &mut open.source)?;
        self.close_body(body, choice, absent, &mut open)
    }

    /// It stands apart from `fields`, like `close_body`, so that recursion takes little stack.
    fn open_body(&mut self, body: &Body, open: &mut Open<'j>) -> Result<()> {
        let is_wrapped = body.may_have_extras()
            && match body.style {
                Style::Object => false,
                Style::Null | Style::Array => self.json.peek() == Some(b'{'),
                Style::Newtype => self.json.first_key().is_some_and(|key| key.starts_with('$')),
            };
        let has_fields = match is_wrapped {
            true => Some(open.wrapper.insert(Object::open(&mut self.json)?).seek(
                FIELDS,
                "",
                &mut self.json,
            )?),
            false => None,
        };
        open.source = match (has_fields, body.style) {
            (Some(false), _) => Source::None,
            (Some(true), _) | (_, Style::Array) => Source::Array(Items::array(&mut self.json)?),
            (_, Style::Object) => Source::Object(Object::open(&mut self.json)?),
            (_, Style::Newtype) => Source::One,
            (_, Style::Null) => self.json.expect("null").map(|()| Source::None)?,
        };
        open.start = body.frame.map_or(0, |count| self.open(&Extent::Prefix(count)));
        Ok(())
    }

    fn close_body(
        &mut self,
        body: &Body,
        choice: Option<&Choice>,
        absent: Option<&Member>,
        open: &mut Open<'j>,
    ) -> Result<()> {
        let object = match &mut open.source {
            Source::Object(object) => Some(object),
            Source::Array(items) => items.finish(&mut self.json).map(|()| open.wrapper.as_mut())?,
            Source::One | Source::None => open.wrapper.as_mut(),
        };
        if let Some(object) = object {
            if body.may_have_extras() {
                self.extras(body, choice, absent, object)?;
            }
            object.finish(&mut self.json)?;
        }
        let len = self.bytes.len() - open.start;
        body.frame
            .map_or(Ok(()), |count| self.close(&Extent::Prefix(count), open.start, len, body.align))
    }

    /// The tag and the bytes that no field keeps.
    fn extras(
        &mut self,
        body: &Body,
        choice: Option<&Choice>,
        absent: Option<&Member>,
        object: &mut Object<'j>,
    ) -> Result<()> {
        if let Some(choice) = choice.filter(|_| body.forgets_tag)
            && object.seek(TAG, "", &mut self.json)?
        {
            let tag = self.json.integer(true)?.cast_signed();
            self.catch(choice, tag)?;
        }
        if body.frame.is_some() && object.seek(UNKNOWN, "", &mut self.json)? {
            absent.map_or(Ok(()), |absent| Err(missing(absent)))?;
            self.json.hex(&mut self.bytes)?;
        }
        Ok(())
    }

    fn catch(&mut self, choice: &Choice, tag: i128) -> Result<()> {
        let refuse =
            || Error::new(ErrorKind::InvalidTag, "the catch-all holds a tag that does not fit");
        self.caught = Some(choice.to_wire(tag).ok_or_else(refuse)?);
        Ok(())
    }

    /// Returns the first field that was left out, if one was.
    fn members<'b>(
        &mut self,
        body: &'b Body,
        choice: Option<&Choice>,
        source: &mut Source<'j>,
    ) -> Result<Option<&'b Member>> {
        let (mut absent, mut run) = (None, 0);
        for member in &body.members {
            let is_there = match source {
                Source::Object(object) => object.seek(&member.name, &member.key, &mut self.json)?,
                Source::Array(items) => items.next(&mut self.json)?,
                Source::One => true,
                Source::None => false,
            };
            match absent {
                Some(absent) if is_there => return Err(missing(absent)),
                _ if is_there => {
                    self.part(&member.label, |this| this.member(body, member, choice, &mut run))?
                }
                _ if member.has_default => absent = absent.or(Some(member)),
                _ => self.left_out(body, member, source)?,
            }
        }
        Ok(absent)
    }

    #[inline]
    fn member(
        &mut self,
        body: &Body,
        member: &Member,
        choice: Option<&Choice>,
        run: &mut usize,
    ) -> Result<()> {
        self.json.peek();
        let start = self.json.position;
        let mut write = |this: &mut Self| match (&this.plan.ops[member.op], choice) {
            (Op::Bits { of, .. }, _) => this.bits(body, member, *of, run),
            (Op::UnknownTag(of), Some(choice)) => this.kept_tag(*of, choice),
            _ => this.value(member.op),
        };
        let result = if body.is_tied { self.tied_member(member, write) } else { write(self) };
        result.map_err(|error| error.at(start))
    }

    /// As in serde, a field that may be `null` need not be given.
    fn left_out(&mut self, body: &Body, member: &Member, source: &Source<'j>) -> Result<()> {
        let is_optional = matches!(self.plan.core(member.op), Op::Option { .. } | Op::When { .. });
        let json = core::mem::replace(&mut self.json, Cursor::new("null"));
        let is_null = body.style == Style::Object
            && is_optional
            && self.member(body, member, None, &mut 0).is_ok();
        self.json = json;
        // A key that names no field is most likely this one's, misspelt.
        let is_field =
            |key: &str| key.starts_with('$') || body.members.iter().any(|it| it.name == key);
        match source {
            _ if is_null => Ok(()),
            Source::Object(object) => {
                Err(object.stray_key(is_field).unwrap_or_else(|| missing(member)))
            }
            _ => Err(missing(member)),
        }
    }

    fn kept_tag(&mut self, of: Id, choice: &Choice) -> Result<()> {
        if let Op::Int(integer) = self.plan.resolve(of) {
            self.integer(integer)?;
            return self.catch(choice, self.trail.number);
        }
        // The discriminant of an XDR union may be of any four-byte type.
        let start = self.bytes.len();
        self.value(of)?;
        let word = self.bytes.split_off(start).try_into().map(u32::from_be_bytes);
        let tag = word.map(|word| extend(word.into(), 32, choice.tag.is_signed).cast_signed());
        self.catch(choice, tag.unwrap_or(i128::MAX))
    }

    /// Writes a bit field into its run, which starts at `run`.
    fn bits(&mut self, body: &Body, member: &Member, of: Id, run: &mut usize) -> Result<()> {
        let place = member.bits.expect("each bit field has a place");
        if place.offset == 0 {
            *run = self.bytes.len();
            self.bytes.resize(*run + place.run_bytes, 0);
        }
        let (number, is_signed) = match self.plan.resolve(of) {
            Op::Int(integer) => (self.integer(integer)?, integer.number.is_signed),
            Op::Enum(choice) => {
                let ((case, has_body), depth) = (self.case(choice)?, self.trail.descend(0)?);
                let wire = self.variant(choice, case, has_body)?.ok_or_else(lacks_tag)?;
                self.trail.ascend(depth);
                if self.bytes.len() != *run + place.run_bytes {
                    return Err(Error::new(
                        ErrorKind::InvalidValue,
                        "an enum in bits can have no fields",
                    ));
                }
                (choice.to_number(wire, choice.is_signed).cast_unsigned(), choice.is_signed)
            }
            Op::Opaque { what, .. } => return Err(opaque(what)),
            _ => (self.flag()?, false),
        };
        if extend(number, place.width, is_signed) != number {
            let message =
                format_args!("{} does not fit in {} bits", number.cast_signed(), place.width);
            return Err(Error::formatted(ErrorKind::InvalidValue, message));
        }
        for (bit, (byte, mask)) in place.bits(body.is_lsb_first).enumerate() {
            self.bytes[*run + byte] |= if number >> bit & 1 == 1 { mask } else { 0 };
        }
        if place.ends_run() { self.pad(*run, body.align) } else { Ok(()) }
    }
}

#[cold]
fn missing(member: &Member) -> Error {
    Error::formatted(
        ErrorKind::InvalidValue,
        format_args!("the field `{}` is missing", member.name),
    )
}

#[cold]
fn lacks_tag() -> Error {
    Error::new(ErrorKind::InvalidValue, "a catch-all needs the `$tag` that it stands for")
}
