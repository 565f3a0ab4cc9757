//! Finding frames in bytes that arrive in pieces.

use alloc::vec::Vec;

use super::Framing;
use super::prefix::{MAX_SIZE, Prefix};
use crate::format::Format;
use crate::frame::cobs::Unstuffer;
use crate::stream::decode::cut_short;
use crate::xdr::RecordReader;
use crate::{Codec, ContextRef, DecodeOwned, Error, ErrorKind, Result, Size, raw};

/// The body of a frame.
pub(crate) enum Frame<'a> {
    /// It lay in one piece, and is the last that was used of it.
    InPlace(&'a [u8]),
    Gathered(Vec<u8>),
    /// It is unreadable, but where the next one starts is known.
    Lost(Error),
}

impl Frame<'_> {
    #[inline]
    pub(crate) fn decode<T: DecodeOwned<F>, F: Format, C: ContextRef>(
        self,
        codec: &Codec<F, C>,
    ) -> Result<T> {
        let (len, value) = match self {
            Self::InPlace(body) => (body.len(), codec.decode(body)),
            #[cfg(feature = "bytes")]
            Self::Gathered(body) => (body.len(), codec.decode_shared(&body.into())),
            #[cfg(not(feature = "bytes"))]
            Self::Gathered(body) => (body.len(), codec.decode(&body)),
            Self::Lost(error) => return Err(error),
        };
        value.map_err(|error| error.in_frame_of(len))
    }
}

/// Takes frames out of a stream. It holds no memory between them.
#[derive(Clone, Debug)]
pub(crate) struct Deframer {
    max_bytes: usize,
    state: State,
}

#[derive(Clone, Debug)]
enum State {
    Prefixed(Prefixed),
    Records(RecordReader),
    Cobs(Unstuffer, Vec<u8>),
}

impl Deframer {
    pub(crate) fn new(framing: Framing, max_bytes: usize) -> Self {
        let state = match framing.prefix() {
            Some(prefix) => State::Prefixed(Prefixed::new(prefix)),
            None if framing == Framing::Cobs => State::Cobs(Unstuffer::new(), Vec::new()),
            None => State::Records(RecordReader::new().max_bytes(max_bytes)),
        };
        Self { max_bytes, state }
    }

    #[inline]
    pub(crate) fn feed<'a>(
        &mut self,
        input: &mut &'a [u8],
        eos: bool,
    ) -> Result<Option<Frame<'a>>> {
        let frame = match &mut self.state {
            State::Prefixed(prefixed) => prefixed.read(input, self.max_bytes)?,
            State::Records(records) => read_record(records, input)?,
            State::Cobs(unstuffer, body) => read_cobs(unstuffer, body, input, self.max_bytes),
        };
        if frame.is_none() && eos { Err(self.end_early()) } else { Ok(frame) }
    }

    #[cold]
    #[cfg_attr(on_demand, inline)]
    fn end_early(&mut self) -> Error {
        let (read, fault) = match &self.state {
            State::Prefixed(prefixed) => (prefixed.head_len + prefixed.body.len(), None),
            State::Records(records) => (0, records.finish().err()),
            State::Cobs(unstuffer, _) => (unstuffer.position(), None),
        };
        let needed = read.saturating_add(self.needed().min());
        self.reset();
        fault.unwrap_or_else(|| cut_short(needed, read))
    }

    pub(crate) fn needed(&self) -> Size {
        match &self.state {
            State::Prefixed(Prefixed { len: Some(len), body, .. }) => {
                Size::exactly(len - body.len())
            }
            State::Prefixed(Prefixed { prefix, head_len, .. }) => {
                Size::at_least(prefix.min_size().saturating_sub(*head_len).max(1))
            }
            State::Records(records) => Size::at_least(records.needed()),
            State::Cobs(..) => Size::at_least(1),
        }
    }

    pub(crate) fn committed(&self) -> usize {
        self.needed().min()
    }

    #[inline]
    pub(crate) fn is_idle(&self) -> bool {
        match &self.state {
            State::Prefixed(prefixed) => prefixed.head_len == 0,
            State::Records(records) => records.is_idle(),
            State::Cobs(unstuffer, _) => unstuffer.is_idle(),
        }
    }

    pub(crate) fn reset(&mut self) {
        match &mut self.state {
            State::Prefixed(prefixed) => *prefixed = Prefixed::new(prefixed.prefix),
            State::Records(records) => *records = RecordReader::new().max_bytes(self.max_bytes),
            State::Cobs(unstuffer, body) => (*unstuffer, *body) = (Unstuffer::new(), Vec::new()),
        }
    }
}

#[cfg_attr(on_demand, inline)]
fn read_record<'a>(records: &mut RecordReader, input: &mut &'a [u8]) -> Result<Option<Frame<'a>>> {
    let piece = *input;
    let Some(record) = records.read(input)? else {
        return Ok(None);
    };
    let used = &piece[..piece.len() - input.len()];
    Ok(Some(match used.len().checked_sub(record.len()).map(|start| &used[start..]) {
        Some(body) if core::ptr::eq(body, record) => Frame::InPlace(body),
        _ => Frame::Gathered(records.take_record()),
    }))
}

#[cfg_attr(on_demand, inline)]
fn read_cobs(
    unstuffer: &mut Unstuffer,
    body: &mut Vec<u8>,
    input: &mut &[u8],
    max_bytes: usize,
) -> Option<Frame<'static>> {
    let ended = unstuffer.feed(input, max_bytes, |_, run| body.extend_from_slice(run))?;
    let body = core::mem::take(body);
    Some(ended.map_or_else(Frame::Lost, |_| Frame::Gathered(body)))
}

/// A frame behind a length prefix, as far as it has come.
#[derive(Clone, Debug)]
struct Prefixed {
    prefix: Prefix,
    /// A prefix that was refused stays here, and so is refused again.
    head: [u8; MAX_SIZE],
    head_len: usize,
    len: Option<usize>,
    body: Vec<u8>,
}

impl Prefixed {
    fn new(prefix: Prefix) -> Self {
        Self { prefix, head: [0; MAX_SIZE], head_len: 0, len: None, body: Vec::new() }
    }

    #[inline]
    fn read<'a>(&mut self, input: &mut &'a [u8], max_bytes: usize) -> Result<Option<Frame<'a>>> {
        if self.head_len == 0
            && let Ok(Some((len, size))) = self.prefix.read(input)
            && len <= max_bytes as u64
            && let Some((body, rest)) = input[size..].split_at_checked(len as usize)
        {
            *input = rest;
            return Ok(Some(Frame::InPlace(body)));
        }
        self.gather(input, max_bytes)
    }

    #[cfg_attr(on_demand, inline)]
    fn gather<'a>(&mut self, input: &mut &'a [u8], max_bytes: usize) -> Result<Option<Frame<'a>>> {
        if self.len.is_none() {
            self.len = self.read_len(input, max_bytes)?;
        }
        let Some(len) = self.len else {
            return Ok(None);
        };
        let (piece, rest) = input.split_at(input.len().min(len - self.body.len()));
        let arrived = self.body.len() + piece.len();
        if arrived > self.body.capacity() {
            let capacity = capacity_for(arrived, len);
            self.body
                .try_reserve_exact(capacity - self.body.len())
                .map_err(|_| raw::out_of_memory())?;
        }
        self.body.extend_from_slice(piece);
        *input = rest;
        if arrived < len {
            return Ok(None);
        }
        (self.head_len, self.len) = (0, None);
        Ok(Some(Frame::Gathered(core::mem::take(&mut self.body))))
    }

    #[cfg_attr(on_demand, inline)]
    fn read_len(&mut self, input: &mut &[u8], max_bytes: usize) -> Result<Option<usize>> {
        loop {
            match self.prefix.read(&self.head[..self.head_len])? {
                Some((len, _)) if len <= max_bytes as u64 => return Ok(Some(len as usize)),
                Some((len, _)) => return Err(too_long(len, max_bytes)),
                None => {}
            }
            let Some(&byte) = input.split_off_first() else {
                return Ok(None);
            };
            self.head[self.head_len] = byte;
            self.head_len += 1;
        }
    }
}

/// The room for a body of `len` bytes of which some have `arrived`: under 16 times as many.
///
/// The steps are counted down from `len`, so that growing moves at most a fifteenth of the body.
fn capacity_for(arrived: usize, len: usize) -> usize {
    let mut capacity = len;
    while capacity / 16 >= arrived.max(1) {
        capacity /= 16;
    }
    capacity
}

#[cold]
#[cfg_attr(on_demand, inline)]
fn too_long(len: u64, max_bytes: usize) -> Error {
    let template = "a frame of {} bytes is over max_bytes = {}";
    Error::figures(ErrorKind::MaxBytes, template, len, max_bytes as u64).at(0)
}
