//! The steps that stand for attributes.

use super::Encoder;
use crate::io::Fence;
use crate::schema::plan::op::{Extent, Id, Op};
use crate::schema::plan::term::Term;
use crate::schema::{Protection, record};
use crate::{Error, ErrorKind, Result};

impl Encoder<'_, '_> {
    pub(super) fn layer(&mut self, op: &Op) -> Result<()> {
        let start = self.bytes.len();
        match op {
            Op::Linked { flag, node, after, is_non_empty } => {
                self.linked(*flag, (*node, *after), *is_non_empty)
            }
            Op::When { condition, of } => self.when(condition, *of),
            Op::Untagged { tag, of } => self.untagged(self.plan.choice(*of), tag),
            Op::Framed { extent, align, of } => self.framed(extent, *align, *of),
            Op::MaxBytes { max, of } => {
                self.value(*of).and_then(|()| match self.bytes.len() - start {
                    len if len > *max => Err(Fence::max_bytes(0, *max).crossed(len)),
                    _ => Ok(()),
                })
            }
            Op::Pad { to, of } => self.value(*of).and_then(|()| self.pad(start, *to)),
            Op::Magic { bytes, align, of } => {
                self.bytes.extend(bytes);
                self.pad(start, *align).and_then(|()| self.value(*of))
            }
            Op::Protected { by, align, of } => {
                self.value(*of).and_then(|()| self.protect(*by, *align, start))
            }
            Op::Checked { of, .. } => self.value(*of),
            _ => unreachable!("a struct writes its own bits and tag"),
        }
    }

    fn when(&mut self, condition: &Term, of: Id) -> Result<()> {
        self.trail.length = 0;
        let message = match (self.trail.evaluate(condition)? != 0, !self.json.take("null")) {
            (true, true) => return self.some(of),
            (false, false) => return Ok(()),
            (false, true) => "the field has a value, but its `when` is false",
            (true, false) => "the field is `null`, but its `when` is true",
        };
        Err(Error::new(ErrorKind::InvalidValue, message))
    }

    fn framed(&mut self, extent: &Extent, align: usize, of: Id) -> Result<()> {
        let start = self.open(extent);
        self.value(of)?;
        let len = self.bytes.len() - start;
        if let Extent::Told(_) = extent {
            self.trail.length = len;
        }
        self.close(extent, start, len, align)
    }

    fn protect(&mut self, by: Protection, align: usize, start: usize) -> Result<()> {
        let record = record::seal(by, align, &self.bytes[start..])?;
        self.bytes.truncate(start);
        self.make_room(record.len()).map(|()| self.bytes.extend(record))
    }
}
