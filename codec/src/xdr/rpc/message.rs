//! The headers of calls and replies. Arguments and results follow them directly.

use core::fmt;

use super::{Auth, AuthStatus};
use crate::format::{Format, Xdr};
use crate::{Decode, Encode, Error, ErrorKind, Reader, Result, Writer};

pub(super) const RPC_VERSION: u32 = 2;

pub(super) const CALL: u32 = 0;
const REPLY: u32 = 1;

const MSG_ACCEPTED: u32 = 0;
const MSG_DENIED: u32 = 1;

const SUCCESS: u32 = 0;
const PROG_UNAVAIL: u32 = 1;
const PROG_MISMATCH: u32 = 2;
const PROC_UNAVAIL: u32 = 3;
const GARBAGE_ARGS: u32 = 4;
const SYSTEM_ERR: u32 = 5;

const RPC_MISMATCH: u32 = 0;
const AUTH_ERROR: u32 = 1;

/// The xid of `message` if it is a call. Nothing else of it is checked.
#[cfg(feature = "tokio")]
pub(super) fn call_xid(message: &[u8]) -> Option<u32> {
    xid(message).filter(|_| is_call(message))
}

/// The xid of `message`, unless it is a call: a server may make calls of its own, with any xid.
pub(super) fn reply_xid(message: &[u8]) -> Option<u32> {
    xid(message).filter(|_| !is_call(message))
}

fn xid(message: &[u8]) -> Option<u32> {
    message.first_chunk().map(|&word| u32::from_be_bytes(word))
}

fn is_call(message: &[u8]) -> bool {
    message.get(4..8) == Some(&CALL.to_be_bytes())
}

/// The header of a call.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Call {
    /// The number that the reply will repeat.
    pub xid: u32,
    /// The program's number.
    pub program: u32,
    /// The program's version.
    pub version: u32,
    /// The procedure's number.
    pub procedure: u32,
    /// Who calls.
    pub credential: Auth,
    /// What backs the credential.
    pub verifier: Auth,
}

/// The header of a reply.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reply {
    /// The number of the call.
    pub xid: u32,
    /// The server's verifier. It is not sent with `RpcMismatch` and `AuthError`.
    pub verifier: Auth,
    /// `Ok` if the result follows.
    pub status: Result<(), Rejection>,
}

/// A server's reason for giving no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rejection {
    /// It does not have the program.
    ProgUnavail,
    /// It has the program in other versions.
    ProgMismatch {
        /// Its lowest.
        low: u32,
        /// Its highest.
        high: u32,
    },
    /// It does not have the procedure.
    ProcUnavail,
    /// It cannot decode the arguments.
    GarbageArgs,
    /// It has failed.
    SystemErr,
    /// It speaks other versions of RPC.
    RpcMismatch {
        /// Its lowest.
        low: u32,
        /// Its highest.
        high: u32,
    },
    /// It refuses the caller.
    AuthError(AuthStatus),
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the server ")?;
        match self {
            Self::ProgUnavail => f.write_str("does not have the program (PROG_UNAVAIL)"),
            Self::ProgMismatch { low, high } => {
                write!(f, "has versions {low} to {high} of the program (PROG_MISMATCH)")
            }
            Self::ProcUnavail => f.write_str("does not have the procedure (PROC_UNAVAIL)"),
            Self::GarbageArgs => f.write_str("cannot decode the arguments (GARBAGE_ARGS)"),
            Self::SystemErr => f.write_str("has failed (SYSTEM_ERR)"),
            Self::RpcMismatch { low, high } => {
                write!(f, "speaks versions {low} to {high} of RPC (RPC_MISMATCH)")
            }
            Self::AuthError(AuthStatus(status)) => {
                write!(f, "refuses the caller, with auth_stat {status} (AUTH_ERROR)")
            }
        }
    }
}

impl core::error::Error for Rejection {}

fn write<W: Writer>(value: impl Encode<Xdr>, writer: &mut W) -> Result<()> {
    value.encode(writer)
}

fn read<'de, T: Decode<'de, Xdr>, R: Reader<'de>>(name: &'static str, reader: &mut R) -> Result<T> {
    reader.field(name, T::decode)
}

/// The error for the word `found`, which was the last to be read.
fn unexpected<'de, R: Reader<'de>>(template: &'static str, found: u32, reader: &R) -> Error {
    Error::figures(ErrorKind::InvalidTag, template, found.into(), 0).at(reader.position() - 4)
}

impl<F: Format> Encode<F> for Call {
    fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
        write([self.xid, CALL, RPC_VERSION, self.program, self.version, self.procedure], writer)?;
        write(&self.credential, writer).map_err(|error| error.in_field("Call.credential"))?;
        write(&self.verifier, writer).map_err(|error| error.in_field("Call.verifier"))
    }
}

impl<'de, F: Format> Decode<'de, F> for Call {
    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<Self> {
        let xid = read("Call.xid", reader)?;
        match read("Call.type", reader)? {
            CALL => {}
            other => return Err(unexpected("the message has type {}, not CALL", other, reader)),
        }
        match read("Call.rpc_version", reader)? {
            RPC_VERSION => {}
            other => return Err(unexpected("the call has RPC version {}, not 2", other, reader)),
        }
        Ok(Self {
            xid,
            program: read("Call.program", reader)?,
            version: read("Call.version", reader)?,
            procedure: read("Call.procedure", reader)?,
            credential: read("Call.credential", reader)?,
            verifier: read("Call.verifier", reader)?,
        })
    }
}

impl<F: Format> Encode<F> for Reply {
    fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
        write([self.xid, REPLY], writer)?;
        let accepted: &[u32] = match self.status {
            Ok(()) => &[SUCCESS],
            Err(Rejection::ProgUnavail) => &[PROG_UNAVAIL],
            Err(Rejection::ProgMismatch { low, high }) => &[PROG_MISMATCH, low, high],
            Err(Rejection::ProcUnavail) => &[PROC_UNAVAIL],
            Err(Rejection::GarbageArgs) => &[GARBAGE_ARGS],
            Err(Rejection::SystemErr) => &[SYSTEM_ERR],
            Err(Rejection::RpcMismatch { low, high }) => {
                return write([MSG_DENIED, RPC_MISMATCH, low, high], writer);
            }
            Err(Rejection::AuthError(AuthStatus(status))) => {
                return write([MSG_DENIED, AUTH_ERROR, status], writer);
            }
        };
        write(MSG_ACCEPTED, writer)?;
        write(&self.verifier, writer).map_err(|error| error.in_field("Reply.verifier"))?;
        accepted.iter().try_for_each(|&word| write(word, writer))
    }
}

impl<'de, F: Format> Decode<'de, F> for Reply {
    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<Self> {
        let xid = read("Reply.xid", reader)?;
        match read("Reply.type", reader)? {
            REPLY => {}
            other => return Err(unexpected("the message has type {}, not REPLY", other, reader)),
        }
        let (verifier, status) = match read(STATUS, reader)? {
            MSG_ACCEPTED => (read("Reply.verifier", reader)?, read_accepted(reader)?),
            MSG_DENIED => (Auth::None, Err(read_denied(reader)?)),
            other => return Err(unexpected("no reply_stat is {}", other, reader)),
        };
        Ok(Self { xid, verifier, status })
    }
}

const STATUS: &str = "Reply.status";

fn read_accepted<'de, R: Reader<'de>>(reader: &mut R) -> Result<Result<(), Rejection>> {
    Ok(Err(match read(STATUS, reader)? {
        SUCCESS => return Ok(Ok(())),
        PROG_UNAVAIL => Rejection::ProgUnavail,
        PROG_MISMATCH => {
            Rejection::ProgMismatch { low: read(STATUS, reader)?, high: read(STATUS, reader)? }
        }
        PROC_UNAVAIL => Rejection::ProcUnavail,
        GARBAGE_ARGS => Rejection::GarbageArgs,
        SYSTEM_ERR => Rejection::SystemErr,
        other => return Err(unexpected("no accept_stat is {}", other, reader)),
    }))
}

fn read_denied<'de, R: Reader<'de>>(reader: &mut R) -> Result<Rejection> {
    match read(STATUS, reader)? {
        RPC_MISMATCH => {
            Ok(Rejection::RpcMismatch { low: read(STATUS, reader)?, high: read(STATUS, reader)? })
        }
        AUTH_ERROR => read(STATUS, reader).map(Rejection::AuthError),
        other => Err(unexpected("no reject_stat is {}", other, reader)),
    }
}
