//! Requests and replies as bytes.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use super::Api;
use crate::action::PermissionDenied;
use crate::{Codec, Decode, Encode, Error, Result};

/// Why a server gave a call no outcome.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode)]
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
    /// A reason that this version does not know.
    #[codec(other, tag = 127)]
    Other,
}

impl fmt::Display for Refusal {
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
}

impl<E: fmt::Display> fmt::Display for CallError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Api(error) => error.fmt(f),
            Self::Refused(refusal) => refusal.fmt(f),
            Self::Codec(error) => error.fmt(f),
            Self::Disconnected => f.write_str("the connection ended before the reply came"),
        }
    }
}

impl<E: fmt::Debug + fmt::Display> core::error::Error for CallError<E> {}

#[derive(Encode, Decode)]
enum Reply<R, E> {
    Response(R),
    Error(E),
    Refusal(Refusal),
}

/// The limits of one side of a connection.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub(super) codec: Codec,
    #[cfg_attr(
        not(feature = "tokio"),
        expect(dead_code, reason = "only a connection has calls in flight")
    )]
    pub(super) max_in_flight: usize,
}

impl Limits {
    /// The defaults: messages of 8 MiB, 64 calls in flight, and otherwise those of [`Codec`].
    pub const fn new() -> Self {
        Self { codec: Codec::new().max_bytes(8 << 20), max_in_flight: 64 }
    }

    /// Sets the most bytes of a request, its name included, and of a reply. It is at most 2 GiB.
    #[must_use]
    pub const fn max_bytes(self, bytes: usize) -> Self {
        Self { codec: self.codec.max_bytes(if bytes > 1 << 31 { 1 << 31 } else { bytes }), ..self }
    }

    /// Sets [`Codec::max_depth`] for each message.
    #[must_use]
    pub const fn max_depth(self, levels: usize) -> Self {
        Self { codec: self.codec.max_depth(levels), ..self }
    }

    /// Sets [`Codec::max_alloc`] for each message.
    #[must_use]
    pub const fn max_alloc(self, bytes: usize) -> Self {
        Self { codec: self.codec.max_alloc(bytes), ..self }
    }

    /// Sets how many calls of one connection are under way at once, from 1 to 65,535. Further ones
    /// wait.
    #[must_use]
    pub const fn max_in_flight(self, calls: u16) -> Self {
        Self { max_in_flight: if calls == 0 { 1 } else { calls as usize }, ..self }
    }

    /// The bytes that [`Router::handle`](super::Router::handle) takes, for a transport of your own.
    pub fn encode_request<A: Api>(&self, request: &A) -> Result<Vec<u8>> {
        self.codec.encode(&Named(request))
    }

    /// Reads the bytes that [`Router::handle`](super::Router::handle) gives.
    pub fn decode_reply<A: Api>(&self, reply: &[u8]) -> Result<A::Response, CallError<A::Error>> {
        match self.codec.decode(reply).map_err(CallError::Codec)? {
            Reply::Response(response) => Ok(response),
            Reply::Error(error) => Err(CallError::Api(error)),
            Reply::Refusal(refusal) => Err(CallError::Refused(refusal)),
        }
    }

    pub(super) fn encode_reply<A: Api>(
        &self,
        outcome: Result<A::Response, A::Error>,
    ) -> Result<Vec<u8>, Refusal> {
        let reply = outcome.map_or_else(Reply::Error, Reply::Response);
        self.codec.encode(&reply).map_err(|error| Refusal::BadReply(error.to_string()))
    }

    pub(super) fn too_large(&self) -> Refusal {
        Refusal::TooLarge(self.codec.settings.max_bytes as u64)
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::new()
    }
}

/// A request after its name. Unlike a tuple of references it takes no depth, as on the reading side.
struct Named<'a, A>(&'a A);

impl<A: Api> Encode for Named<'_, A> {
    fn encode<W: crate::Writer>(&self, writer: &mut W) -> Result<()> {
        <str as Encode>::encode(A::NAME, writer)?;
        self.0.encode(writer)
    }
}

impl Refusal {
    /// No limit applies: the caller must learn why, however small the server's messages are.
    pub(super) fn into_reply(self) -> Vec<u8> {
        crate::encode(&Reply::<(), ()>::Refusal(self)).unwrap_or_else(|_| Self::Other.into_reply())
    }
}
