//! The answering side.

use alloc::vec::Vec;
use core::fmt;

use super::programs::Programs;
use super::{Call, Outcome, Procedure, Request};
use crate::format::Xdr;
use crate::{Codec, Error, Result};

/// One version of one program, as a server with the state `S` has it.
pub struct Service<S> {
    program: u32,
    version: u32,
    dispatch: fn(&mut S, Request<'_>) -> Outcome<()>,
}

impl<S> Service<S> {
    /// The service whose calls go to `dispatch`.
    pub const fn new(
        program: u32,
        version: u32,
        dispatch: fn(&mut S, Request<'_>) -> Outcome<()>,
    ) -> Self {
        Self { program, version, dispatch }
    }
}

impl<S> Clone for Service<S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Copy for Service<S> {}

impl<S> fmt::Debug for Service<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Service({}, {})", self.program, self.version)
    }
}

/// Answers calls to its [`Service`]s, which share the state `S`.
///
/// It takes `AUTH_NONE` and `AUTH_SYS`, and leaves it to each procedure what a caller may do. To
/// serve connections at once, give each a clone whose state is a reference or an `Arc`.
#[derive(Clone, Debug)]
pub struct Server<S> {
    state: S,
    pub(super) programs: Programs<Service<S>>,
}

impl<S> Server<S> {
    /// A server with no services and the default limits.
    pub fn new(state: S) -> Self {
        Self { state, programs: Programs::new(Codec::new()) }
    }

    /// Adds a service, in place of any that has its program and version.
    #[must_use]
    pub fn with(mut self, service: Service<S>) -> Self {
        self.programs.add(service.program, service.version, service);
        self
    }

    /// Says that `procedure` is batched: its calls get no reply, not even if they fail.
    #[must_use]
    pub fn batched<A>(mut self, procedure: Procedure<A, ()>) -> Self {
        self.programs.add_batched(procedure);
        self
    }

    /// Sets the limits for calls and replies, and whether padding is checked.
    #[must_use]
    pub fn codec(mut self, codec: Codec<Xdr>) -> Self {
        self.programs.codec = codec;
        self
    }

    /// Has `report` told why arguments did not decode or a result did not encode. A reply has no
    /// room for that.
    #[must_use]
    pub fn on_error(mut self, report: fn(&Call, &Error)) -> Self {
        self.programs.report = report;
        self
    }

    /// The state.
    pub fn state(&self) -> &S {
        &self.state
    }

    /// The state, to change.
    pub fn state_mut(&mut self) -> &mut S {
        &mut self.state
    }

    /// Appends the reply to `message`, which is one datagram or record, to `reply`.
    ///
    /// It fails, and appends nothing, only if there is no call to reply to. For a
    /// [`batched`](Self::batched) call it succeeds and appends nothing.
    pub fn handle(&mut self, message: &[u8], reply: &mut Vec<u8>) -> Result<()> {
        self.handle_within(usize::MAX, message, reply)
    }

    /// [`handle`](Self::handle), for a transport that carries at most `max_bytes`.
    pub(super) fn handle_within(
        &mut self,
        max_bytes: usize,
        message: &[u8],
        reply: &mut Vec<u8>,
    ) -> Result<()> {
        let Some(admitted) = self.programs.admit(message, reply)? else {
            return Ok(());
        };
        let start = reply.len();
        let outcome = admitted.service.and_then(|service| {
            (service.dispatch)(&mut self.state, self.programs.request(&admitted, max_bytes, reply))
        });
        self.programs.conclude(&admitted.call, outcome, reply, start);
        Ok(())
    }
}
