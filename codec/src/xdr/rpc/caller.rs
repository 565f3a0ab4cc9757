//! The calling side, without I/O.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use super::message::reply_xid;
use super::{Auth, Call, Rejection, Reply};
use crate::format::Xdr;
use crate::{Codec, Decode, Encode, Error, Result};

/// A procedure that takes an `A` and returns an `R`.
pub struct Procedure<A, R> {
    program: u32,
    version: u32,
    number: u32,
    types: PhantomData<fn(A) -> R>,
}

impl<A, R> Procedure<A, R> {
    /// The procedure with these numbers.
    pub const fn new(program: u32, version: u32, number: u32) -> Self {
        Self { program, version, number, types: PhantomData }
    }

    /// The number of its program.
    pub const fn program(self) -> u32 {
        self.program
    }

    /// The version of its program.
    pub const fn version(self) -> u32 {
        self.version
    }

    /// Its own number.
    pub const fn number(self) -> u32 {
        self.number
    }
}

impl<A, R> Clone for Procedure<A, R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<A, R> Copy for Procedure<A, R> {}

impl<A, R> fmt::Debug for Procedure<A, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Procedure({}, {}, {})", self.program, self.version, self.number)
    }
}

/// Numbers calls and writes them as messages, for any transport.
#[derive(Clone, Debug)]
pub struct Caller {
    pub(super) codec: Codec<Xdr>,
    /// The header of the next call, but for the procedure.
    next: Call,
}

impl Caller {
    /// A caller with `AUTH_NONE` and the default limits.
    #[cfg_attr(on_demand, inline)]
    pub fn new() -> Self {
        Self { codec: Codec::new(), next: Call { xid: first_xid(), ..Call::default() } }
    }

    /// Sets the limits for calls and replies, and whether padding is checked.
    #[must_use]
    pub fn codec(mut self, codec: Codec<Xdr>) -> Self {
        self.codec = codec;
        self
    }

    /// Sets the credential of every call.
    #[must_use]
    pub fn credential(mut self, credential: impl Into<Auth>) -> Self {
        self.next.credential = credential.into();
        self
    }

    /// Sets the number of the next call. By default the first is random, or 1 without `std`.
    #[must_use]
    pub fn next_xid(mut self, xid: u32) -> Self {
        self.next.xid = xid;
        self
    }

    /// Appends a call to `message`, which an error leaves as it was.
    pub fn call<A: Encode<Xdr>, R>(
        &mut self,
        procedure: Procedure<A, R>,
        arguments: &A,
        message: &mut Vec<u8>,
    ) -> Result<Pending<R>> {
        let (start, xid) = (message.len(), self.next.xid);
        let pending = self.begin(procedure, message)?;
        self.codec.append(arguments, message).inspect_err(|_| {
            message.truncate(start);
            self.next.xid = xid;
        })?;
        Ok(pending)
    }

    /// Appends the header of a call.
    pub(super) fn begin<A, R>(
        &mut self,
        procedure: Procedure<A, R>,
        message: &mut Vec<u8>,
    ) -> Result<Pending<R>> {
        let call = &mut self.next;
        (call.program, call.version) = (procedure.program, procedure.version);
        call.procedure = procedure.number;
        self.codec.append(call, message)?;
        let xid = call.xid;
        call.xid = xid.wrapping_add(1);
        Ok(Pending { xid, codec: self.codec, result: PhantomData })
    }
}

impl Default for Caller {
    #[cfg_attr(on_demand, inline)]
    fn default() -> Self {
        Self::new()
    }
}

/// A server may take a call for a repeat if an earlier run of the program gave one its number.
#[cfg_attr(on_demand, inline)]
fn first_xid() -> u32 {
    #[cfg(feature = "std")]
    return core::hash::BuildHasher::hash_one(&std::hash::RandomState::new(), ()) as u32;
    #[cfg(not(feature = "std"))]
    1
}

/// A call that waits for its `R`.
#[derive(Debug)]
pub struct Pending<R> {
    xid: u32,
    codec: Codec<Xdr>,
    result: PhantomData<fn() -> R>,
}

impl<R> Pending<R> {
    /// The number of the call, which is also the first word of its reply.
    pub fn xid(&self) -> u32 {
        self.xid
    }

    /// The result in `message`, or `None` if that is anything but the reply to this call.
    pub fn finish<'de>(&self, message: &'de [u8]) -> Result<Option<R>, CallError>
    where
        R: Decode<'de, Xdr>,
    {
        let is_ours = reply_xid(message) == Some(self.xid);
        is_ours.then(|| self.result(message)).transpose()
    }

    /// The result in a message that is known to have this call's xid.
    pub(super) fn result<'de>(&self, message: &'de [u8]) -> Result<R, CallError>
    where
        R: Decode<'de, Xdr>,
    {
        let (reply, result) = self.codec.decode_prefix::<Reply>(message)?;
        reply.status?;
        Ok(self.codec.decode(result)?)
    }
}

/// Why a call gave no result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CallError {
    /// The server answered, and said why.
    Rejected(Rejection),
    /// The call could not be encoded or sent, or its reply could not be read or decoded.
    Failed(Error),
    /// No reply came within the client's timeout. The procedure may or may not have run.
    TimedOut,
}

impl From<Rejection> for CallError {
    fn from(rejection: Rejection) -> Self {
        Self::Rejected(rejection)
    }
}

impl From<Error> for CallError {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

impl fmt::Display for CallError {
    #[cfg_attr(on_demand, inline)]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rejected(rejection) => rejection.fmt(f),
            Self::Failed(error) => error.fmt(f),
            Self::TimedOut => f.write_str("no reply came within the timeout"),
        }
    }
}

impl core::error::Error for CallError {}
