//! Procedures that are async.

use alloc::boxed::Box;
use core::fmt;
use core::pin::Pin;

use crate::format::Xdr;
use crate::xdr::rpc::{Call, Outcome, Request};
use crate::{Decode, Encode};

/// One version of one program, as an async server with the state `S` has it.
pub struct AsyncService<S> {
    pub(super) program: u32,
    pub(super) version: u32,
    pub(super) dispatch: for<'a> fn(&'a S, Request<'a>) -> Answer<'a>,
}

impl<S> AsyncService<S> {
    /// The service whose calls go to `dispatch`.
    pub const fn new(
        program: u32,
        version: u32,
        dispatch: for<'a> fn(&'a S, Request<'a>) -> Answer<'a>,
    ) -> Self {
        Self { program, version, dispatch }
    }
}

impl<S> Clone for AsyncService<S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Copy for AsyncService<S> {}

impl<S> fmt::Debug for AsyncService<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "AsyncService({}, {})", self.program, self.version)
    }
}

/// The answer to a [`Request`], under way. It comes from [`Request::answer_async`], or by `into`
/// from an answer that is ready.
#[must_use]
pub struct Answer<'a>(pub(super) Pin<Box<dyn Future<Output = Outcome<()>> + Send + 'a>>);

impl From<Outcome<()>> for Answer<'_> {
    fn from(outcome: Outcome<()>) -> Self {
        Self(Box::pin(core::future::ready(outcome)))
    }
}

impl fmt::Debug for Answer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Answer").finish_non_exhaustive()
    }
}

impl<'a> Request<'a> {
    /// [`answer`](Self::answer), for an async `procedure`.
    pub fn answer_async<S, A: Decode<'a, Xdr>, R: Encode<Xdr>, Running>(
        self,
        state: &'a S,
        procedure: impl FnOnce(&'a S, &'a Call, A) -> Running,
    ) -> Answer<'a>
    where
        Running: Future<Output = Outcome<R>> + Send + 'a,
    {
        match self.decode().map(|arguments| procedure(state, self.call, arguments)) {
            Ok(running) => Answer(Box::pin(async move {
                let result = running.await?;
                self.encode(&result)
            })),
            Err(rejection) => Err(rejection).into(),
        }
    }
}
