use alloc::boxed::Box;
use alloc::collections::btree_map::{BTreeMap, Entry};
use alloc::string::ToString;
use alloc::vec::Vec;
use core::fmt;
use core::pin::{Pin, pin};

use super::link::unless_panicking;
use super::{Api, Limits, Protection, Refusal, Session};
use crate::Error;

pub(super) type Running = Pin<Box<dyn Future<Output = Result<Vec<u8>, Refusal>> + Send>>;

/// Decodes and checks a request's body, and starts its handler, whose reply follows the bytes given.
type Route<I> = Box<dyn Fn(&Session<I>, &[u8], Vec<u8>) -> Result<Running, Refusal> + Send + Sync>;

/// A handler for each request type. `I` is the identity of a caller.
pub struct Router<I> {
    routes: BTreeMap<&'static str, Route<I>>,
    pub(super) limits: Limits,
}

#[cfg_attr(on_demand, inline)]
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
    ///
    /// An async closure that captures anything needs [`register_cloned`](Self::register_cloned).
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
        entry.insert(Box::new(move |session, body, mut reply| {
            let request = limits.codec.decode(body).map_err(bad_request)?;
            (protection.0)(session, &request).map_err(Refusal::Denied)?;
            let outcome = handler(session.clone(), request);
            Ok(Box::pin(async move {
                limits.append_reply::<A>(outcome.await, &mut reply).map(|()| reply)
            }))
        }));
        Ok(self)
    }

    /// Like [`register`](Self::register), but each call runs a clone of `handler`. So an async
    /// closure can hold shared state:
    ///
    /// ```
    /// use std::sync::{Arc, Mutex};
    ///
    /// use codec::api::{Protection, Router};
    /// use codec::{Api, Decode, Encode};
    ///
    /// #[derive(Api, Encode, Decode)]
    /// #[api(name = "note", response = ())]
    /// struct Note(String);
    ///
    /// let (mut router, notes) = (Router::<()>::new(), Arc::new(Mutex::new(Vec::new())));
    /// router.register_cloned(Protection::none(), async move |_, Note(text)| {
    ///     notes.lock().unwrap().push(text);
    ///     Ok(())
    /// })?;
    /// # Ok::<(), codec::api::DuplicateName>(())
    /// ```
    pub fn register_cloned<A: Api, Outcome>(
        &mut self,
        protection: Protection<A, I>,
        handler: impl FnOnce(Session<I>, A) -> Outcome + Clone + Send + Sync + 'static,
    ) -> Result<&mut Self, DuplicateName>
    where
        Outcome: Future<Output = Result<A::Response, A::Error>> + Send + 'static,
    {
        self.register(protection, move |session, request| handler.clone()(session, request))
    }

    /// Turns the bytes of a request into those of its reply. Whatever goes wrong is a reply too.
    ///
    /// It needs no runtime, and so has no [`timeout`](Limits::timeout).
    pub async fn handle(&self, session: &Session<I>, request: &[u8]) -> Vec<u8> {
        let work = pin!(async { self.start(session, request, Vec::new())?.await });
        let reply = unless_panicking(work).await.unwrap_or(Err(Refusal::Panicked));
        reply.unwrap_or_else(|refusal| refusal.into_reply(Vec::new()))
    }

    /// Starts the handler of `request`, which appends its reply to `bytes`.
    pub(super) fn start(
        &self,
        session: &Session<I>,
        request: &[u8],
        bytes: Vec<u8>,
    ) -> Result<Running, Refusal> {
        if request.len() > self.limits.message_bytes() {
            return Err(self.limits.too_large());
        }
        let (name, body) = self.limits.codec.decode_prefix::<&str>(request).map_err(bad_request)?;
        self.routes.get(name).ok_or(Refusal::UnknownRequest)?(session, body, bytes)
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
