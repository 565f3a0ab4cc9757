//! Messages to and from a stream, in few system calls.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::mem;
use core::pin::{Pin, pin};
use core::task::{Context, Poll, ready};
use std::io::{self, IoSlice};

use bytes::{Bytes, BytesMut};
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite};

use crate::Result;

/// The room for what follows the message that is being read.
const READ_AHEAD: usize = 8 << 10;

/// The most room that is set aside on a peer's word alone, or kept for the next message.
const TRUSTED: usize = 128 << 10;

/// After reading so much, the task lets others work on it while it is in the processor's cache.
const TURN: usize = 128 << 10;

/// Frames are gathered for one write until they have this many bytes.
const BATCH: usize = 256 << 10;

/// Shorter frames are copied together, since not every stream can write several buffers at once.
const JOINED: usize = 16 << 10;

/// The most buffers in one write.
const BUFFERS: usize = 8;

pub(crate) struct Message {
    /// The number of the call.
    pub number: u64,
    /// It is an error if it was over the limit, and so was passed over.
    pub body: Result<Bytes>,
}

pub(crate) enum Found {
    Message(Message),
    /// It takes at least this many more bytes.
    Lacking(usize),
}

/// Tells a protocol's messages apart.
pub(crate) trait Deframe {
    /// Takes the first message out of `buffer`. An error ends the connection.
    fn next(&mut self, buffer: &mut BytesMut) -> Result<Found>;

    /// Whether it has taken nothing of the next message.
    fn is_idle(&self) -> bool;
}

pub(super) struct Input<D> {
    deframer: D,
    buffer: BytesMut,
    /// The size of the last message. The next is likely to be alike.
    expected: usize,
    /// How many bytes have been read since it last had to wait, or let others work.
    in_turn: usize,
    /// How many bytes have been read.
    pub total: u64,
}

impl<D: Deframe> Input<D> {
    pub fn new(deframer: D) -> Self {
        Self { deframer, buffer: BytesMut::new(), expected: 0, in_turn: 0, total: 0 }
    }

    /// The next message, or `None` at a clean end of the stream.
    pub fn poll_next(
        &mut self,
        context: &mut Context<'_>,
        mut stream: Pin<&mut impl AsyncRead>,
    ) -> Poll<Result<Option<Message>>> {
        loop {
            let lacking = match self.deframer.next(&mut self.buffer)? {
                Found::Lacking(len) => len,
                Found::Message(message) => {
                    self.expected = message.body.as_ref().map_or(0, Bytes::len);
                    if self.expected > TRUSTED {
                        // The little that is left would keep all of the message's memory.
                        (self.buffer, self.expected) = (self.buffer[..].into(), 0);
                    }
                    return Poll::Ready(Ok(Some(message)));
                }
            };
            let in_turn = mem::take(&mut self.in_turn);
            if in_turn >= TURN {
                context.waker().wake_by_ref();
                return Poll::Pending;
            }
            let wanted = if self.buffer.is_empty() { lacking.max(self.expected) } else { lacking };
            let wanted = wanted.min(TRUSTED.max(self.buffer.len()));
            if self.buffer.capacity() - self.buffer.len() < wanted.min(TRUSTED) + READ_AHEAD / 4 {
                self.buffer.reserve(wanted + READ_AHEAD);
            }
            match ready!(pin!(stream.read_buf(&mut self.buffer)).poll(context))? {
                0 if self.buffer.is_empty() && self.deframer.is_idle() => {
                    return Poll::Ready(Ok(None));
                }
                0 => {
                    let message = "the connection ended inside a message";
                    let error = crate::Error::new(crate::ErrorKind::UnexpectedEnd, message);
                    return Poll::Ready(Err(error));
                }
                len => (self.in_turn, self.total) = (in_turn + len, self.total + len as u64),
            }
        }
    }
}

/// The frames that go out in one write.
#[derive(Default)]
pub(super) struct Batch {
    /// None is empty.
    buffers: VecDeque<Vec<u8>>,
    /// How much of the first has been written.
    written: usize,
}

impl Batch {
    /// Takes frames from `next` until there are enough.
    pub fn fill(&mut self, mut next: impl FnMut() -> Option<Vec<u8>>) {
        let mut len = 0;
        while len < BATCH
            && self.buffers.len() < BUFFERS
            && let Some(frame) = next()
        {
            len += frame.len();
            match self.buffers.back_mut() {
                Some(last) if last.len() + frame.len() <= JOINED => last.extend_from_slice(&frame),
                _ if frame.is_empty() => {}
                _ => self.buffers.push_back(frame),
            }
        }
    }

    fn poll_write(
        &mut self,
        context: &mut Context<'_>,
        stream: Pin<&mut impl AsyncWrite>,
    ) -> Poll<io::Result<usize>> {
        let mut slices = [IoSlice::new(&[]); BUFFERS];
        for (slice, buffer) in slices.iter_mut().zip(&self.buffers) {
            *slice = IoSlice::new(buffer);
        }
        slices[0].advance(self.written);
        let len = ready!(match &slices[..self.buffers.len()] {
            [only] => stream.poll_write(context, only),
            several => stream.poll_write_vectored(context, several),
        })?;
        self.written += len;
        while let Some(first) = self.buffers.front()
            && first.len() <= self.written
        {
            self.written -= first.len();
            self.buffers.pop_front();
        }
        Poll::Ready(if len == 0 { Err(io::ErrorKind::WriteZero.into()) } else { Ok(len) })
    }
}

#[derive(Default)]
pub(super) struct Output {
    batch: Batch,
    needs_flush: bool,
    is_gathering: bool,
    /// How many bytes have been written.
    pub total: u64,
}

impl Output {
    /// Every other time, puts the task behind those that are ready to run.
    ///
    /// A runtime with several threads runs a task as soon as it is woken. The first of many calls
    /// would then get a write to itself, and so would each of the others.
    pub fn poll_gather(&mut self, context: &Context<'_>, calls_in_flight: usize) -> Poll<()> {
        self.is_gathering = calls_in_flight > 1 && !self.is_gathering;
        if !self.is_gathering {
            return Poll::Ready(());
        }
        context.waker().wake_by_ref();
        Poll::Pending
    }

    /// Writes until `fill` has no more, and flushes. `fill` is called when all before is written.
    pub fn poll_send(
        &mut self,
        context: &mut Context<'_>,
        mut stream: Pin<&mut impl AsyncWrite>,
        mut fill: impl FnMut(&mut Context<'_>, &mut Batch),
    ) -> Poll<Result<()>> {
        loop {
            if self.batch.buffers.is_empty() {
                fill(context, &mut self.batch);
                if self.batch.buffers.is_empty() {
                    break;
                }
            }
            self.total += ready!(self.batch.poll_write(context, stream.as_mut()))? as u64;
            self.needs_flush = true;
        }
        if self.needs_flush {
            ready!(stream.poll_flush(context))?;
            self.needs_flush = false;
        }
        Poll::Ready(Ok(()))
    }
}
