use alloc::boxed::Box;
use alloc::collections::btree_map::{BTreeMap, Entry};
use alloc::string::ToString;
use alloc::vec::Vec;
use core::fmt;
use core::future::poll_fn;
use core::panic::AssertUnwindSafe;
use core::pin::{Pin, pin};
use core::task::Poll;

use super::{Api, Limits, Protection, Refusal, Session};
use crate::Error;

type Running = Pin<Box<dyn Future<Output = Result<Vec<u8>, Refusal>> + Send>>;

/// Decodes and checks a request's body, and starts its handler.
type Route<I> = Box<dyn Fn(&Session<I>, &[u8]) -> Result<Running, Refusal> + Send + Sync>;

/// A handler for each request type. `I` is the identity of a caller.
pub struct Router<I> {
    routes: BTreeMap<&'static str, Route<I>>,
    pub(super) limits: Limits,
}

fn bad_request(error: Error) -> Refusal {
    Refusal::BadRequest(error.to_string())
}

impl<I: Send + Sync + 'static> Router<I> {
    /// A router with no handlers, under the default limits.
    pub fn new() -> Self {
        Self::with_limits(Limits::new())
    }

    /// A router with no handlers.
    pub fn with_limits(limits: Limits) -> Self {
        Self { routes: BTreeMap::new(), limits }
    }

    /// Has `handler` serve the requests of type `A` that pass `protection`.
    pub fn register<A: Api, Outcome>(
        &mut self,
        protection: Protection<A, I>,
        handler: impl Fn(Session<I>, A) -> Outcome + Send + Sync + 'static,
    ) -> Result<&mut Self, DuplicateName>
    where
        Outcome: Future<Output = Result<A::Response, A::Error>> + Send + 'static,
    {
        let (Entry::Vacant(entry), limits) = (self.routes.entry(A::NAME), self.limits) else {
            return Err(DuplicateName(A::NAME));
        };
        entry.insert(Box::new(move |session, body| {
            let request = limits.codec.decode(body).map_err(bad_request)?;
            (protection.0)(session, &request).map_err(Refusal::Denied)?;
            let outcome = handler(session.clone(), request);
            Ok(Box::pin(async move { limits.encode_reply::<A>(outcome.await) }))
        }));
        Ok(self)
    }

    /// Turns the bytes of a request into those of its reply. Whatever goes wrong is a reply too.
    pub async fn handle(&self, session: &Session<I>, request: &[u8]) -> Vec<u8> {
        let mut work = pin!(async { self.start(session, request)?.await });
        // Nothing of the router's own can be left half-changed.
        let reply = poll_fn(|context| {
            let polled = std::panic::catch_unwind(AssertUnwindSafe(|| work.as_mut().poll(context)));
            polled.unwrap_or(Poll::Ready(Err(Refusal::Panicked)))
        });
        reply.await.unwrap_or_else(Refusal::into_reply)
    }

    fn start(&self, session: &Session<I>, request: &[u8]) -> Result<Running, Refusal> {
        if request.len() > self.limits.codec.settings.max_bytes {
            return Err(self.limits.too_large());
        }
        let (name, body) = self.limits.codec.decode_prefix::<&str>(request).map_err(bad_request)?;
        self.routes.get(name).ok_or(Refusal::UnknownRequest)?(session, body)
    }
}

impl<I: Send + Sync + 'static> Default for Router<I> {
    fn default() -> Self {
        Self::new()
    }
}

impl<I> fmt::Debug for Router<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Router")
            .field("routes", &self.routes.keys())
            .field("limits", &self.limits)
            .finish()
    }
}

/// A [`Router`] already has a handler for a request's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DuplicateName(&'static str);

impl DuplicateName {
    /// The name.
    pub fn name(&self) -> &'static str {
        self.0
    }
}

impl fmt::Display for DuplicateName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a handler for {:?} is already registered", self.0)
    }
}

impl core::error::Error for DuplicateName {}
