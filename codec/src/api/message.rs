//! Requests and replies as bytes.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::Api;
use crate::action::PermissionDenied;
use crate::{Codec, Decode, Encode, Error, Result};

/// Why a server gave a call no outcome.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode)]
#[cfg_attr(feature = "schema", derive(crate::Schema))]
#[codec(extensible)]
#[non_exhaustive]
pub enum Refusal {
    /// No handler has the request's name.
    UnknownRequest,
    /// The request could not be decoded, for the reason given.
    BadRequest(String),
    /// The request is over the server's limit, which is given in bytes.
    TooLarge(u64),
    /// The check failed, and the handler did not run.
    Denied(PermissionDenied),
    /// The check or the handler panicked.
    Panicked,
    /// The handler ran, but its outcome could not be encoded, for the reason given.
    BadReply(String),
    /// The handler outlasted the server's timeout, and was dropped where it had got to.
    TimedOut,
    /// The server is stopping, and the handler did not run.
    Stopping,
    /// A reason that this version does not know.
    #[codec(other, tag = 127)]
    Other,
}

impl fmt::Display for Refusal {
    #[cfg_attr(on_demand, inline)]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownRequest => f.write_str("the server has no handler for the request"),
            Self::BadRequest(reason) => write!(f, "the server cannot decode the request: {reason}"),
            Self::TooLarge(limit) => {
                write!(f, "the request is over the server's max_bytes = {limit}")
            }
            Self::Denied(denied) => denied.fmt(f),
            Self::Panicked => f.write_str("the handler panicked"),
            Self::BadReply(reason) => write!(f, "the server cannot encode the reply: {reason}"),
            Self::TimedOut => f.write_str("the handler outlasted the server's timeout"),
            Self::Stopping => f.write_str("the server is stopping"),
            Self::Other => {
                f.write_str("the server refused for a reason that this version does not know")
            }
        }
    }
}

impl core::error::Error for Refusal {}

/// Why a call gave no response. `E` is the request's own error.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CallError<E> {
    /// The handler failed.
    Api(E),
    /// The server refused.
    Refused(Refusal),
    /// This side could not encode the request or decode the reply.
    Codec(Error),
    /// The connection ended before the reply came. The handler may or may not have run.
    Disconnected,
    /// No reply came within this side's timeout. The handler may or may not have run.
    TimedOut,
}

impl<E: fmt::Display> fmt::Display for CallError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Api(error) => error.fmt(f),
            Self::Refused(refusal) => refusal.fmt(f),
            Self::Codec(error) => error.fmt(f),
            Self::Disconnected => f.write_str("the connection ended before the reply came"),
            Self::TimedOut => f.write_str("no reply came within the timeout"),
        }
    }
}

impl<E: fmt::Debug + fmt::Display> core::error::Error for CallError<E> {}

#[derive(Encode, Decode)]
pub(super) enum Reply<R, E> {
    Response(R),
    Error(E),
    Refusal(Refusal),
}

/// A request after its name. Unlike a tuple of references it takes no depth, as on the reading side.
pub(super) struct Named<'a, A>(pub &'a A);

impl<A: Api> Encode for Named<'_, A> {
    fn encode<W: crate::Writer>(&self, writer: &mut W) -> Result<()> {
        <str as Encode>::encode(A::NAME, writer)?;
        self.0.encode(writer)
    }
}

impl Refusal {
    /// Appends it to `bytes` as a reply.
    ///
    /// No limit applies: the caller must learn why, however small the server's messages are.
    #[cfg_attr(on_demand, inline)]
    pub(super) fn into_reply(self, mut bytes: Vec<u8>) -> Vec<u8> {
        match <Codec>::new().append(&Reply::<(), ()>::Refusal(self), &mut bytes) {
            Ok(()) => bytes,
            Err(_) => Self::Other.into_reply(bytes),
        }
    }
}
