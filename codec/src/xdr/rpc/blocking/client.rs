//! Calls over a blocking stream.

use alloc::vec::Vec;
use core::time::Duration;
use std::io::{self, Read, Write};
use std::net::{TcpStream, ToSocketAddrs};

use super::deadline::{Deadline, Until, first_of, is_timeout};
use super::outbox::Outbox;
use crate::format::Xdr;
use crate::xdr::rpc::message::reply_xid;
use crate::xdr::rpc::{CallError, Caller, Limits, Procedure};
use crate::xdr::{RecordReader, RecordWriter};
use crate::{DecodeOwned, Encode, Error, ErrorKind, Result};

/// So many bytes fit in a stream's buffers, and so can be written to a server that is not reading.
const BUFFERED: usize = 16 << 10;

/// Batched calls are held back until they have this many bytes.
const BATCH: usize = 32 << 10;

/// A stream's own timeout never ends a flood of other messages, so their number does.
const MAX_STRAYS: usize = 1 << 18;

/// Makes one call at a time over a stream, such as a `TcpStream`.
///
/// It passes over every message but the reply that it waits for, so it stays usable after a
/// timeout. A call that fails before it is all written never runs. If the write stopped within its
/// last 128 KiB, and past its first 32 bytes, that takes the connection: all later calls fail.
#[derive(Debug)]
pub struct Client<S> {
    stream: S,
    caller: Caller,
    records: RecordReader,
    outbox: Outbox,
    timeout: Option<Duration>,
    /// The last call that was sent, if its reply has not come, and a ping of its program.
    owed: Option<(u32, Procedure<(), ()>)>,
    /// The bytes that the server may not have read: those written since the last answered call.
    unconfirmed: usize,
    /// Whether a read, or a write, is known not to block for ever.
    reads_end: bool,
    writes_end: bool,
}

impl Client<TcpStream> {
    /// Connects over TCP, with `TCP_NODELAY`. The timeout of `limits` bounds connecting, and each
    /// call.
    pub fn connect(address: impl ToSocketAddrs, caller: Caller, limits: Limits) -> Result<Self> {
        let timeout = limits.call_timeout();
        let stream = first_of(address, |address| TcpStream::connect_timeout(&address, timeout))?;
        let glance = (timeout / 16).clamp(Duration::from_millis(1), Duration::from_millis(100));
        stream.set_nodelay(true)?;
        stream.set_read_timeout(Some(glance))?;
        stream.set_write_timeout(Some(glance))?;
        Ok(Self::with_caller(stream, caller).timeout(timeout))
    }
}

impl<S: Read + Write> Client<S> {
    /// A client with `AUTH_NONE` and the default limits. A call fails when the stream times out.
    pub fn new(stream: S) -> Self {
        Self::with_caller(stream, Caller::new())
    }

    /// A client with the credential and the limits of `caller`. `max_bytes` bounds each record.
    pub fn with_caller(stream: S, caller: Caller) -> Self {
        Self {
            stream,
            records: RecordReader::new().max_bytes(caller.codec.settings.max_bytes).passing_over(),
            caller,
            outbox: Outbox::default(),
            timeout: None,
            owed: None,
            unconfirmed: 0,
            reads_end: false,
            writes_end: false,
        }
    }

    /// Gives each call this long in all, after which it fails with [`CallError::TimedOut`].
    ///
    /// The stream must have shorter timeouts of its own, for both reading and writing. They then
    /// only say how often the client looks at the clock.
    #[must_use]
    pub fn timeout(self, duration: Duration) -> Self {
        Self { timeout: Some(duration), reads_end: true, writes_end: true, ..self }
    }

    /// Calls `procedure` and waits for its result.
    pub fn call<A: Encode<Xdr>, R: DecodeOwned<Xdr>>(
        &mut self,
        procedure: Procedure<A, R>,
        arguments: &A,
    ) -> Result<R, CallError> {
        let deadline = self.timeout.map(Deadline::after);
        let pending = self.outbox.push(&mut self.caller, procedure, arguments)?;
        self.send(deadline).inspect_err(|_| self.outbox.withdraw())?;
        let ping = Procedure::new(procedure.program(), procedure.version(), 0);
        self.owed = Some((pending.xid(), ping));
        while let Err(error) = self.read_owed(deadline) {
            bear(error, deadline)?;
        }
        let (reply, is_whole) = self.records.last();
        is_whole?;
        pending.result(reply)
    }

    /// Makes a batched call, which gets no reply.
    ///
    /// It is held back until there are 32 KiB, or until the next [`call`](Self::call) or
    /// [`flush`](Self::flush), and is lost if the client is dropped before. Only the reply to a
    /// later call shows that it has run.
    pub fn batch<A: Encode<Xdr>>(
        &mut self,
        procedure: Procedure<A, ()>,
        arguments: &A,
    ) -> Result<(), CallError> {
        self.outbox.push(&mut self.caller, procedure, arguments)?;
        if self.outbox.len() < BATCH {
            return Ok(());
        }
        self.flush().inspect_err(|_| self.outbox.withdraw())
    }

    /// Sends the batched calls that are held back.
    pub fn flush(&mut self) -> Result<(), CallError> {
        self.outbox.check()?;
        self.send(self.timeout.map(Deadline::after))
    }

    /// The stream.
    pub fn get_ref(&self) -> &S {
        &self.stream
    }

    /// Gives up the stream. Nothing past the last reply has been read from it.
    pub fn into_inner(self) -> S {
        self.stream
    }

    fn send(&mut self, deadline: Option<Deadline>) -> Result<(), CallError> {
        if !self.writes_end && self.unconfirmed + self.outbox.len() > BUFFERED {
            self.catch_up()?;
        }
        self.write(0, deadline)
    }

    /// Waits for a late reply. A server that is stuck writing it does not read, so a long write to
    /// that server would block both for good.
    fn catch_up(&mut self) -> Result<(), CallError> {
        let Some((_, ping)) = self.owed else {
            return Ok(());
        };
        match self.read_owed(None) {
            Err(error) if error.io_error().is_some_and(is_timeout) => {}
            caught_up => return Ok(caught_up?),
        }
        // The reply may be lost. The answer to a ping shows just as well that the server reads.
        let (mut record, kept) = (Vec::new(), self.outbox.len());
        let append = |record: &mut Vec<u8>| self.caller.call(ping, &(), record);
        self.owed = Some((RecordWriter::new().append_with(&mut record, append)?.xid(), ping));
        self.outbox.push_front(&record);
        self.write(kept, None)?;
        Ok(self.read_owed(None)?)
    }

    /// Writes all but the last `kept` bytes of the outbox.
    fn write(&mut self, kept: usize, deadline: Option<Deadline>) -> Result<(), CallError> {
        let mut has_made_way = false;
        loop {
            if deadline.is_some_and(|deadline| deadline.has_passed()) {
                return Err(CallError::TimedOut);
            }
            let written = match self.outbox.len() > kept {
                true => self.outbox.write(&mut self.stream, kept),
                false => self.stream.flush().map(|()| 0),
            };
            let error = match written {
                Ok(0) => return Ok(()),
                Ok(len) => {
                    (self.unconfirmed, has_made_way) =
                        (self.unconfirmed.saturating_add(len), false);
                    continue;
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Err(error) => error,
            };
            self.writes_end = true;
            if !is_timeout(&error) || !self.reads_end || (has_made_way && deadline.is_none()) {
                return Err(Error::from(error).into());
            }
            // The server may be stuck writing to us.
            has_made_way = true;
            match self.read_owed(deadline) {
                Err(error) if !error.io_error().is_some_and(is_timeout) => return Err(error.into()),
                _ => {}
            }
        }
    }

    /// Reads up to the reply that is owed, which is then the last of `records`.
    fn read_owed(&mut self, deadline: Option<Deadline>) -> Result<()> {
        for _ in 0..MAX_STRAYS {
            let record = self.records.read_from(Until(&mut self.stream, deadline));
            let record = record.inspect_err(|error| {
                self.reads_end |= error.io_error().is_some_and(is_timeout);
            })?;
            let xid = reply_xid(record.ok_or_else(|| {
                Error::new(ErrorKind::UnexpectedEnd, "the server hung up before it replied")
            })?);
            if self.owed.take_if(|owed| Some(owed.0) == xid).is_some() {
                self.unconfirmed = 0;
                return Ok(());
            }
        }
        let template = "the server sent {} messages, and none was the reply";
        Err(Error::figures(ErrorKind::InvalidValue, template, MAX_STRAYS as u64, 0))
    }
}

/// Lets a stream's timeout pass if the call has time left.
#[cfg_attr(on_demand, inline)]
fn bear(error: Error, deadline: Option<Deadline>) -> Result<(), CallError> {
    match deadline.filter(|_| error.io_error().is_some_and(is_timeout)) {
        Some(deadline) if deadline.has_passed() => Err(CallError::TimedOut),
        Some(_) => Ok(()),
        None => Err(error.into()),
    }
}
