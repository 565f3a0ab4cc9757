//! The steps that stand for attributes.

use super::{Decoder, rest};
use crate::entry::read_all;
use crate::io::{Fence, SliceReader, bytes_left};
use crate::schema::plan::op::{Extent, Id, Op};
use crate::schema::{Protection, record};
use crate::{Error, ErrorKind, Reader, Result};

impl Decoder<'_> {
    pub(super) fn layer<'de, R: Reader<'de>>(&mut self, op: &Op, reader: &mut R) -> Result<()> {
        let start = reader.position();
        match op {
            Op::Linked { flag, node, after, is_non_empty } => {
                self.linked(*flag, (*node, *after), *is_non_empty, reader)
            }
            Op::When { condition, of } => match self.trail.evaluate(condition) {
                Ok(holds) => self.maybe((holds != 0).then_some(*of), reader),
                Err(error) => Err(error),
            },
            Op::Untagged { tag, of } => match self.trail.evaluate(tag) {
                Ok(tag) => self.untagged(self.plan.choice(*of), tag, reader),
                Err(error) => Err(error),
            },
            Op::Framed { extent, align, of } => self.framed(extent, *align, *of, reader),
            Op::MaxBytes { max, of } => {
                reader.fenced(Fence::max_bytes(start, *max), |reader| self.value(*of, reader))
            }
            Op::Pad { to, of } => {
                self.value(*of, reader).and_then(|()| self.padding(start, *to, reader))
            }
            Op::Magic { bytes, align, of } => {
                self.magic(bytes, *align, reader).and_then(|()| self.value(*of, reader))
            }
            Op::Protected { by, of, .. } => self.protected(*by, *of, reader),
            Op::Checked { of, .. } => self.value(*of, reader),
            _ => unreachable!("a struct reads its own bits and tag"),
        }
    }

    fn framed<'de, R: Reader<'de>>(
        &mut self,
        extent: &Extent,
        align: usize,
        of: Id,
        reader: &mut R,
    ) -> Result<()> {
        let stated = self.stated_len(extent, reader)?;
        let start = reader.position();
        let Some(len) = stated.or_else(|| bytes_left(reader)) else {
            let bytes = rest(reader)?;
            return self.held(&bytes, start, reader, |this, reader| this.value(of, reader));
        };
        reader.framed(len, |reader| self.value(of, reader))?;
        if let Extent::Told(_) = extent {
            self.trail.length = len;
        }
        self.padding(start, align, reader)
    }

    fn magic<'de, R: Reader<'de>>(
        &mut self,
        magic: &[u8],
        align: usize,
        reader: &mut R,
    ) -> Result<()> {
        let start = reader.position();
        let found = reader.read_bytes(magic.len())?;
        if found != magic {
            let message = format_args!(
                "magic \"{}\", not \"{}\"",
                found.escape_ascii(),
                magic.escape_ascii()
            );
            return Err(Error::formatted(ErrorKind::InvalidValue, message).at(start));
        }
        self.note(start..reader.position(), format_args!("magic \"{}\"", magic.escape_ascii()));
        self.padding(start, align, reader)
    }

    fn protected<'de, R: Reader<'de>>(
        &mut self,
        by: Protection,
        of: Id,
        reader: &mut R,
    ) -> Result<()> {
        let (start, payload) = (reader.position(), record::open(by, reader)?);
        let read = |this: &mut Self, reader: &mut SliceReader<'_, '_>| this.value(of, reader);
        if let Protection::ReedSolomon { .. } = by {
            // The payload is spread over the blocks, so no byte has one meaning.
            self.note(start..reader.position(), format_args!("Reed-Solomon blocks"));
            let recorder = self.recorder.take();
            return self.held(&payload, start, reader, read).map(|()| self.recorder = recorder);
        }
        let first = start + record::HEADER;
        self.note(start..first, format_args!("record of {} bytes", payload.len()));
        self.held(&payload, first, reader, read)?;
        self.note(first + payload.len()..reader.position(), format_args!("check bytes"));
        Ok(())
    }

    /// Runs `read` on all of `bytes`, which `reader` has given from position `start` on.
    pub(super) fn held<'de, R: Reader<'de>>(
        &mut self,
        bytes: &[u8],
        start: usize,
        reader: &R,
        read: impl FnOnce(&mut Self, &mut SliceReader<'_, '_>) -> Result<()>,
    ) -> Result<()> {
        let state = reader.state();
        // The bytes have passed the fence that is in force, which may end before them.
        let outer = state.fence.replace(Fence::frame(start, bytes.len()));
        let result =
            read_all(SliceReader::new(bytes, start, state), start + bytes.len(), |reader| {
                read(self, reader)
            });
        state.fence.set(outer);
        result
    }
}
