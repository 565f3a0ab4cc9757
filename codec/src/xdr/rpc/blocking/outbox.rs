//! Calls that a stream has not taken yet, and taking one back.

use alloc::vec::Vec;
use std::io::{self, Write};

use crate::xdr::RecordWriter;
use crate::xdr::record::MARK;
use crate::xdr::rpc::{Caller, Pending, Procedure};
use crate::{Encode, Error, ErrorKind, Result, format::Xdr};

/// Long calls go in fragments, as libtirpc's do, so that one can be ended early.
const FRAGMENT: usize = 128 << 10;

/// The offset in a record of the length of a call's credential.
const CREDENTIAL_LEN: usize = MARK + 7 * 4;

#[derive(Debug, Default)]
pub(super) struct Outbox {
    bytes: Vec<u8>,
    /// How many of them the stream has taken.
    written: usize,
    /// Where the last call starts.
    last: usize,
    is_broken: bool,
}

impl Outbox {
    pub fn len(&self) -> usize {
        self.bytes.len() - self.written
    }

    pub fn push<A: Encode<Xdr>, R>(
        &mut self,
        caller: &mut Caller,
        procedure: Procedure<A, R>,
        arguments: &A,
    ) -> Result<Pending<R>> {
        self.check()?;
        self.bytes.drain(..core::mem::take(&mut self.written));
        self.last = self.bytes.len();
        let writer = RecordWriter::new().max_bytes(caller.codec.settings.max_bytes);
        let append = |record: &mut Vec<u8>| caller.call(procedure, arguments, record);
        writer.max_fragment(FRAGMENT).append_with(&mut self.bytes, append)
    }

    /// Puts `record` before all others, of which none may be written in part.
    #[cfg_attr(on_demand, inline)]
    pub fn push_front(&mut self, record: &[u8]) {
        self.bytes.splice(self.written..self.written, record.iter().copied());
        self.last += record.len();
    }

    #[cfg_attr(on_demand, inline)]
    pub fn check(&self) -> Result<()> {
        let message = "an earlier call failed part way through being written; connect anew";
        if self.is_broken { Err(Error::new(ErrorKind::Io, message)) } else { Ok(()) }
    }

    /// Writes once, leaving at least `kept` bytes, and tells how many were taken.
    pub fn write(&mut self, stream: &mut impl Write, kept: usize) -> io::Result<usize> {
        match stream.write(&self.bytes[self.written..self.bytes.len() - kept])? {
            0 => Err(io::ErrorKind::WriteZero.into()),
            len => {
                self.written += len;
                Ok(len)
            }
        }
    }

    /// Sees to it that the last call never runs, unless all of it has been written.
    ///
    /// Half a record would garble all that follow, so one that has begun gets an end that makes it
    /// no valid call. Where there is none, nothing more can be sent.
    pub fn withdraw(&mut self) {
        if self.len() == 0 {
            return;
        }
        let (record, sent) = (self.last, self.written.saturating_sub(self.last));
        let fragment_end = record + sent.next_multiple_of(MARK + FRAGMENT);
        if sent == 0 {
            self.bytes.truncate(record);
        } else if fragment_end < self.bytes.len() {
            // An empty last fragment cuts the arguments short.
            self.bytes.truncate(fragment_end);
            self.bytes.extend_from_slice(&[0x80, 0, 0, 0]);
        } else if sent <= CREDENTIAL_LEN {
            self.bytes[record + sent.max(MARK)..].fill(0xff);
        } else {
            *self = Self { is_broken: true, ..Self::default() };
        }
    }
}
