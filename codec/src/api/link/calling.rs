//! The calling side: who waits for which reply, and the task that drives the connection.

use alloc::collections::VecDeque;
use alloc::collections::btree_map::{BTreeMap, Entry};
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::future::poll_fn;
use core::mem;
use core::pin::{Pin, pin};
use core::task::{Context, Poll, Waker, ready};
use std::sync::{Mutex, MutexGuard, PoisonError};

use bytes::Bytes;
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::sync::{Semaphore, SemaphorePermit, oneshot};

use super::wire::{Batch, Deframe, Input, Message, Output};
use crate::{Error, ErrorKind, Result};

/// Makes the frame that tells a server to drop the call with this number.
type Cancel = fn(u64) -> Vec<u8>;

/// The callers' end of a connection. Dropping it ends the task.
#[derive(Debug)]
pub(crate) struct Link(Arc<Shared>);

#[derive(Debug)]
struct Shared {
    /// One for each call that may be in flight. It is closed when the connection ends.
    places: Semaphore,
    max_in_flight: usize,
    cancel: Option<Cancel>,
    state: Mutex<State>,
}

#[derive(Debug, Default)]
struct State {
    awaited: BTreeMap<u64, Caller>,
    unsent: VecDeque<Unsent>,
    /// That of the task, while it has nothing to do.
    waker: Option<Waker>,
    /// Why the connection has ended, if it has.
    end: Option<Error>,
    is_abandoned: bool,
}

#[derive(Debug)]
struct Caller {
    reply: oneshot::Sender<Result<Bytes>>,
    /// Whether its call is still in `unsent`.
    is_queued: bool,
}

#[derive(Debug)]
struct Unsent {
    number: u64,
    frame: Vec<u8>,
    /// Whether its caller waits only until it is written.
    is_one_way: bool,
}

impl Shared {
    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Changes the state, and has the task look at it.
    fn tell(&self, change: impl FnOnce(&mut State)) {
        let mut state = self.state();
        change(&mut state);
        let waker = state.waker.take();
        drop(state);
        waker.into_iter().for_each(Waker::wake);
    }

    fn end(&self) -> Error {
        let end = self.state().end.clone();
        end.unwrap_or_else(hung_up)
    }
}

#[cold]
fn hung_up() -> Error {
    Error::new(ErrorKind::UnexpectedEnd, "the connection ended before the reply came")
}

impl Link {
    /// A link, and the end of it that a task must drive.
    pub fn new(max_in_flight: usize, cancel: Option<Cancel>) -> (Self, Task) {
        let places = Semaphore::new(max_in_flight);
        let shared = Arc::new(Shared { places, max_in_flight, cancel, state: Mutex::default() });
        (Self(shared.clone()), Task(shared))
    }

    /// A link over `stream`, with its task spawned.
    pub fn spawn(
        stream: impl AsyncRead + AsyncWrite + Send + 'static,
        deframer: impl Deframe + Send + 'static,
        max_in_flight: usize,
        cancel: Option<Cancel>,
    ) -> Self {
        let (link, task) = Self::new(max_in_flight, cancel);
        tokio::spawn(async move {
            if let Err(error) = task.drive(pin!(stream), Input::new(deframer)).await {
                task.fail(error);
            }
        });
        link
    }

    /// Waits for a place for the call with `number`. An error is why the connection has ended.
    pub async fn enter(&self, number: u64) -> Result<Ticket<'_>> {
        let shared = &*self.0;
        let place = shared.places.acquire().await.map_err(|_| shared.end())?;
        let (sender, reply) = oneshot::channel();
        let mut state = shared.state();
        // The task closes the places before it takes this lock to fail the calls.
        if !shared.places.is_closed() {
            state.awaited.insert(number, Caller { reply: sender, is_queued: false });
        }
        Ok(Ticket { shared, number, reply, is_open: true, _place: place })
    }
}

impl Drop for Link {
    fn drop(&mut self) {
        self.0.tell(|state| state.is_abandoned = true);
    }
}

/// A call that has its place. Dropping it takes back all that can still be taken back.
pub(crate) struct Ticket<'a> {
    shared: &'a Shared,
    number: u64,
    reply: oneshot::Receiver<Result<Bytes>>,
    is_open: bool,
    _place: SemaphorePermit<'a>,
}

impl Ticket<'_> {
    /// Queues the call. If it is one-way, an empty reply tells that it has been written.
    pub fn send(&self, frame: Vec<u8>, is_one_way: bool) {
        self.shared.tell(|state| {
            if let Some(caller) = state.awaited.get_mut(&self.number) {
                caller.is_queued = true;
                state.unsent.push_back(Unsent { number: self.number, frame, is_one_way });
            }
        });
    }

    /// The body of the reply. The outer error is why the connection has ended.
    pub async fn reply(&mut self) -> Result<Result<Bytes>> {
        let reply = (&mut self.reply).await;
        self.is_open = false;
        reply.map_err(|_| self.shared.end())
    }
}

impl Drop for Ticket<'_> {
    fn drop(&mut self) {
        if !self.is_open {
            return;
        }
        let number = self.number;
        self.shared.tell(|state| {
            let Some(caller) = state.awaited.remove(&number) else {
                return;
            };
            if caller.is_queued {
                let index = state.unsent.iter().position(|call| call.number == number);
                index.and_then(|index| state.unsent.remove(index));
            } else if let Some(cancel) = self.shared.cancel {
                // It goes before any call that takes this place. There is at most one for each
                // call that was written, so a peer that does not read cannot make them pile up.
                state.unsent.push_front(Unsent {
                    number,
                    frame: cancel(number),
                    is_one_way: false,
                });
            }
        });
    }
}

/// The task's end of a connection. However that ends, a runtime's shutdown included, calls fail.
pub(crate) struct Task(Arc<Shared>);

impl Drop for Task {
    fn drop(&mut self) {
        self.0.places.close();
        let mut state = self.0.state();
        let failed = (mem::take(&mut state.awaited), mem::take(&mut state.unsent));
        drop(state);
        drop(failed);
    }
}

impl Task {
    /// Is ready when the link has been dropped. Until then, whatever callers do wakes the task.
    pub fn poll_abandoned(&self, context: &Context<'_>) -> Poll<()> {
        let mut state = self.0.state();
        state.waker = Some(context.waker().clone());
        if state.is_abandoned { Poll::Ready(()) } else { Poll::Pending }
    }

    /// Says why the task is about to end.
    pub fn fail(&self, error: Error) {
        self.0.state().end = Some(error);
    }

    /// Hands a reply to its caller. One that is late, repeated or stray has none.
    pub fn deliver(&self, Message { number, body }: Message) {
        let caller = match self.0.state().awaited.entry(number) {
            Entry::Occupied(entry) if !entry.get().is_queued => entry.remove(),
            _ => return,
        };
        drop(caller.reply.send(body));
    }

    async fn drive(
        &self,
        mut stream: Pin<&mut (impl AsyncRead + AsyncWrite)>,
        mut input: Input<impl Deframe>,
    ) -> Result<()> {
        let (mut output, mut one_way) = (Output::default(), Vec::new());
        poll_fn(|context| {
            let in_flight = self.0.max_in_flight - self.0.places.available_permits();
            ready!(output.poll_gather(context, in_flight));
            let is_abandoned = self.poll_abandoned(context).is_ready();
            let fill = |_: &mut Context<'_>, batch: &mut Batch| self.fill(batch, &mut one_way);
            let sent = output.poll_send(context, stream.as_mut(), fill);
            if is_abandoned {
                // Nobody is left to wait for a peer that does not read.
                if sent.is_ready() {
                    drop(stream.as_mut().poll_shutdown(context));
                }
                return Poll::Ready(Ok(()));
            }
            // Even if writing has failed, the replies that have come are good.
            while let Poll::Ready(message) = input.poll_next(context, stream.as_mut()) {
                self.deliver(message?.ok_or_else(hung_up)?);
            }
            ready!(sent)?;
            Poll::Pending
        })
        .await
    }

    /// `one_way` has the numbers of such calls in the batch, and at first those of the last batch.
    fn fill(&self, batch: &mut Batch, one_way: &mut Vec<u64>) {
        for number in one_way.drain(..) {
            self.deliver(Message { number, body: Ok(Bytes::new()) });
        }
        let mut state = self.0.state();
        batch.fill(|| {
            let unsent = state.unsent.pop_front()?;
            state.awaited.entry(unsent.number).and_modify(|caller| caller.is_queued = false);
            one_way.extend(unsent.is_one_way.then_some(unsent.number));
            Some(unsent.frame)
        });
    }
}
