//! [`Limits`], and the messages that they bound.

use alloc::string::ToString;
use alloc::vec::Vec;
use core::time::Duration;

use super::Api;
use super::link::Bounds;
use super::message::{CallError, Named, Refusal, Reply};
use crate::{Codec, Result};

/// The limits of one side of a connection.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub(super) codec: Codec,
    pub(super) bounds: Bounds,
}

impl Limits {
    /// The defaults: messages of 8 MiB, 64 calls in flight, 1,024 connections, no timeouts, a grace
    /// of 10 seconds, and otherwise those of [`Codec`].
    pub const fn new() -> Self {
        Self { codec: Codec::new().max_bytes(8 << 20), bounds: Bounds::DEFAULT }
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
    pub const fn max_in_flight(mut self, calls: u16) -> Self {
        self.bounds.max_in_flight = Bounds::at_least_one(calls as usize);
        self
    }

    /// Sets how long a call on a connection may take.
    ///
    /// On a client this includes the wait for a place; the call then fails with
    /// [`CallError::TimedOut`]. On a server it counts from the start of the handler, which is then
    /// dropped, and the caller gets [`Refusal::TimedOut`]. The runtime needs its time driver.
    #[must_use]
    pub const fn timeout(mut self, duration: Duration) -> Self {
        self.bounds.timeout = Some(duration);
        self
    }

    /// Has a server close a connection on which no byte has moved and no handler runs, after once
    /// or at most twice this time.
    #[must_use]
    pub const fn idle_timeout(mut self, duration: Duration) -> Self {
        self.bounds.idle_timeout = Some(duration);
        self
    }

    /// Sets how long a server that is told to stop lets its running calls go on.
    #[must_use]
    pub const fn grace(mut self, duration: Duration) -> Self {
        self.bounds.grace = duration;
        self
    }

    /// Sets how many connections of a listener are served at once, at least 1. Further ones wait.
    #[must_use]
    pub const fn max_connections(mut self, count: usize) -> Self {
        self.bounds.max_connections = Bounds::at_least_one(count);
        self
    }

    /// The bytes that [`Router::handle`](super::Router::handle) takes, for a transport of your own.
    pub fn encode_request<A: Api>(&self, request: &A) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.append_request(request, &mut bytes).map(|()| bytes)
    }

    /// Reads the bytes that [`Router::handle`](super::Router::handle) gives.
    pub fn decode_reply<A: Api>(&self, reply: &[u8]) -> Result<A::Response, CallError<A::Error>> {
        match self.codec.decode(reply).map_err(CallError::Codec)? {
            Reply::Response(response) => Ok(response),
            Reply::Error(error) => Err(CallError::Api(error)),
            Reply::Refusal(refusal) => Err(CallError::Refused(refusal)),
        }
    }

    pub(super) fn append_request<A: Api>(&self, request: &A, bytes: &mut Vec<u8>) -> Result<()> {
        self.codec.append(&Named(request), bytes)
    }

    pub(super) fn append_reply<A: Api>(
        &self,
        outcome: Result<A::Response, A::Error>,
        bytes: &mut Vec<u8>,
    ) -> Result<(), Refusal> {
        let reply = outcome.map_or_else(Reply::Error, Reply::Response);
        self.codec.append(&reply, bytes).map_err(|error| Refusal::BadReply(error.to_string()))
    }

    pub(super) fn message_bytes(&self) -> usize {
        self.codec.settings.max_bytes
    }

    pub(super) fn too_large(&self) -> Refusal {
        Refusal::TooLarge(self.message_bytes() as u64)
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::new()
    }
}
