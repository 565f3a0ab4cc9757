//! Calls over a blocking stream.

use alloc::vec::Vec;
use std::io::{self, Read, Write};

use super::{CallError, Caller, Procedure};
use crate::format::Xdr;
use crate::xdr::{RecordReader, RecordWriter};
use crate::{DecodeOwned, Encode, Error, ErrorKind, Result};

/// Makes one call at a time over a stream, such as a `TcpStream`.
///
/// Set timeouts on the stream. After one, the client stays usable and passes over the late reply.
#[derive(Debug)]
pub struct Client<S> {
    stream: S,
    caller: Caller,
    records: RecordReader,
    /// What the stream has not taken yet. Dropping half a record would garble all that follow.
    unsent: Vec<u8>,
    /// How many calls have had no reply.
    unanswered: usize,
}

impl<S: Read + Write> Client<S> {
    /// A client with `AUTH_NONE` and the default limits.
    pub fn new(stream: S) -> Self {
        Self::with_caller(stream, Caller::new())
    }

    /// A client with the credential and the limits of `caller`. `max_bytes` bounds each record.
    pub fn with_caller(stream: S, caller: Caller) -> Self {
        let records = RecordReader::new().max_bytes(caller.codec.settings.max_bytes);
        Self { stream, caller, records, unsent: Vec::new(), unanswered: 0 }
    }

    /// Calls `procedure` and waits for its result.
    pub fn call<A: Encode<Xdr>, R: DecodeOwned<Xdr>>(
        &mut self,
        procedure: Procedure<A, R>,
        arguments: &A,
    ) -> Result<R, CallError> {
        self.send()?;
        let writer = RecordWriter::new().max_bytes(self.caller.codec.settings.max_bytes);
        let pending = writer.append_with(&mut self.unsent, |record| {
            self.caller.call(procedure, arguments, record)
        })?;
        self.unanswered += 1;
        self.send()?;
        while self.unanswered > 0 {
            let reply = self.records.read_from(&mut self.stream)?.ok_or_else(|| {
                Error::new(ErrorKind::UnexpectedEnd, "the server hung up before it replied")
            })?;
            self.unanswered -= 1;
            if let Some(result) = pending.finish(reply)? {
                return Ok(result);
            }
        }
        // The true reply may yet come.
        self.unanswered = 1;
        Err(Error::new(ErrorKind::InvalidValue, "the reply has the xid of no call").into())
    }

    /// The stream.
    pub fn get_ref(&self) -> &S {
        &self.stream
    }

    /// Gives up the stream. Nothing past the last reply has been read from it.
    pub fn into_inner(self) -> S {
        self.stream
    }

    fn send(&mut self) -> Result<()> {
        let mut rest = &self.unsent[..];
        let result = loop {
            if rest.is_empty() {
                break self.stream.flush();
            }
            match self.stream.write(rest) {
                Ok(0) => break Err(io::ErrorKind::WriteZero.into()),
                Ok(len) => rest = &rest[len..],
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => break Err(error),
            }
        };
        self.unsent.drain(..self.unsent.len() - rest.len());
        Ok(result?)
    }
}
