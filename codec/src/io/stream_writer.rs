//! The writer over `std::io::Write`, which holds only the latest bytes.

use alloc::vec::Vec;
use std::io::Write;

use super::writer::Fold;
use super::{Scope, Sink};
use crate::{Error, ErrorKind, Result, raw};

/// The most that is held, unless an impl insists.
const CAPACITY: usize = 256 << 10;
/// How many of the latest bytes stay within reach of a patch. Long runs are written in such steps.
const REACH: usize = 32 << 10;

#[derive(Clone, Copy)]
enum Mode {
    Flowing,
    /// Nothing from this position on may be sent.
    Holding(usize),
    /// The same, but when the bytes are too many it goes over to counting.
    Trying(usize),
    Counting,
}

/// The checksum of a part that is still being written, up to `position`.
struct Sum {
    fold: Fold,
    value: u32,
    position: usize,
}

impl Sum {
    /// Takes in what is new of `bytes`, which start at position `start`.
    fn catch_up(&mut self, bytes: &[u8], start: usize) {
        if let Some(news) = bytes.get(self.position - start..) {
            self.value = (self.fold)(self.value, news);
            self.position += news.len();
        }
    }
}

pub(crate) struct StreamWriter<'a> {
    /// It ends no later than `max_bytes` allows, so that one comparison checks both.
    buffer: Vec<u8>,
    filled: usize,
    /// The position of the buffer's first byte.
    start: usize,
    mode: Mode,
    sums: Vec<Sum>,
    /// Once the stream has failed, it is not known how much of the buffer it took.
    stream: Result<&'a mut dyn Write>,
    scope: Scope<'a>,
}

impl<'a> StreamWriter<'a> {
    pub(crate) fn new(stream: &'a mut dyn Write, scope: Scope<'a>) -> Self {
        let (buffer, sums) = (Vec::new(), Vec::new());
        Self { buffer, filled: 0, start: 0, mode: Mode::Flowing, sums, stream: Ok(stream), scope }
    }

    /// Sends the rest, and returns the length of all.
    #[cfg_attr(on_demand, inline)]
    pub(crate) fn finish(mut self) -> Result<usize> {
        self.send(self.filled).map(|()| self.start)
    }

    /// Lets go of the first `len` bytes.
    #[cfg_attr(on_demand, inline)]
    fn send(&mut self, len: usize) -> Result<()> {
        let (bytes, stream) = (&self.buffer[..len], self.stream.as_mut().map_err(|e| e.clone())?);
        if let Err(error) = stream.write_all(bytes) {
            let error = Error::from(error).at(self.start);
            self.stream = Err(error.clone());
            return Err(error);
        }
        self.sums.iter_mut().for_each(|sum| sum.catch_up(bytes, self.start));
        self.buffer.copy_within(len..self.filled, 0);
        (self.start, self.filled) = (self.start + len, self.filled - len);
        Ok(())
    }

    /// Makes room for `len` bytes, which are no more than [`REACH`].
    #[cold]
    #[inline(never)]
    fn make_room(&mut self, len: usize) -> Result<()> {
        self.scope.allow_output(self.written(), len)?;
        if self.filled + len > CAPACITY {
            let old = self.filled - REACH;
            match self.mode {
                Mode::Flowing => self.send(old)?,
                Mode::Holding(from) | Mode::Trying(from) if from > self.start => {
                    self.send(old.min(from - self.start))?;
                }
                _ => {}
            }
        }
        if self.filled + len > CAPACITY && matches!(self.mode, Mode::Trying(_) | Mode::Counting) {
            (self.start, self.filled, self.mode) = (self.written(), 0, Mode::Counting);
        }
        let size = match self.filled + len {
            ..=1024 if self.start == 0 => 1024,
            ..=CAPACITY => CAPACITY,
            needed => needed.saturating_add(needed / 2),
        };
        let size = size.min(self.scope.settings.max_bytes - self.start);
        let more = size.saturating_sub(self.buffer.len());
        self.buffer.try_reserve_exact(more).map_err(|_| raw::out_of_memory())?;
        self.buffer.resize(size, 0);
        Ok(())
    }

    /// Moves past `len` bytes, no more than [`REACH`], and returns them to be written.
    #[inline(always)]
    fn allot(&mut self, len: usize) -> Result<&mut [u8]> {
        if self.filled + len > self.buffer.len() {
            self.make_room(len)?;
        }
        self.filled += len;
        Ok(&mut self.buffer[self.filled - len..self.filled])
    }

    #[inline(never)]
    fn put_long(&mut self, bytes: &[u8]) -> Result<()> {
        self.scope.allow_output(self.written(), bytes.len())?;
        bytes.chunks(REACH).try_for_each(|run| self.put_bytes(run))
    }

    /// Runs `write` in `mode` and returns the mode that it ended in, unless an outer part has set one.
    fn in_mode(&mut self, mode: Mode, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<Mode> {
        let (is_outermost, start) = (matches!(self.mode, Mode::Flowing), self.written());
        if is_outermost {
            self.mode = mode;
        }
        let result = write(self);
        let ended =
            if is_outermost { core::mem::replace(&mut self.mode, Mode::Flowing) } else { mode };
        if let Mode::Counting = ended {
            (self.start, self.filled) = (start, 0);
        }
        result.map(|()| ended)
    }
}

impl Sink for StreamWriter<'_> {
    const IS_STREAM: bool = true;

    #[inline(always)]
    fn scope(&self) -> &Scope<'_> {
        &self.scope
    }

    #[inline(always)]
    fn written(&self) -> usize {
        self.start + self.filled
    }

    #[cfg_attr(on_demand, inline)]
    fn output_from(&mut self, start: usize) -> Result<Option<&mut [u8]>> {
        match (self.mode, start.checked_sub(self.start)) {
            (Mode::Counting, _) => Ok(None),
            (_, Some(index)) => Ok(Some(&mut self.buffer[index..self.filled])),
            (_, None) => {
                let message =
                    "the bytes to patch have been sent; write them inside `Writer::patchable`";
                Err(Error::new(ErrorKind::Unsupported, message).at(start))
            }
        }
    }

    #[inline(always)]
    fn put_bytes(&mut self, bytes: &[u8]) -> Result<()> {
        if bytes.len() > REACH {
            return self.put_long(bytes);
        }
        self.allot(bytes.len()).map(|room| room.copy_from_slice(bytes))
    }

    #[cfg_attr(on_demand, inline)]
    fn put_zeros(&mut self, len: usize) -> Result<()> {
        self.scope.allow_output(self.written(), len)?;
        let mut steps = (0..len).step_by(REACH).map(|done| REACH.min(len - done));
        steps.try_for_each(|step| self.allot(step).map(|room| room.fill(0)))
    }

    fn holding(&mut self, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.in_mode(Mode::Holding(self.written()), write).map(drop)
    }

    fn try_holding(&mut self, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<bool> {
        let ended = self.in_mode(Mode::Trying(self.written()), write)?;
        Ok(!matches!(ended, Mode::Counting))
    }

    fn summing(&mut self, fold: Fold, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<u32> {
        self.sums.push(Sum { fold, value: 0, position: self.written() });
        let result = write(self);
        let mut sum = self.sums.pop().expect("it was pushed above");
        if !matches!(self.mode, Mode::Counting) {
            sum.catch_up(&self.buffer[..self.filled], self.start);
        }
        result.map(|()| sum.value)
    }
}
