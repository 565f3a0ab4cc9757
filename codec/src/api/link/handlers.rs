//! The calls of one connection on the answering side: those that run, and those that wait to.

use alloc::collections::{BTreeMap, VecDeque};
use alloc::vec::Vec;
use core::mem;
use core::task::{Context, Poll};

use bytes::Bytes;
use tokio::task::{AbortHandle, JoinSet};

use super::wire::Message;

/// What a waiting call costs beyond its bytes.
const OVERHEAD: usize = 128;

/// What a message asks of a server.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Call,
    /// A call that must end before any later one starts.
    Barrier,
    /// Drop the call that has this number.
    Cancel,
}

/// A protocol's server. Replies are whole frames, or empty where none is due.
pub(crate) trait Answerer: Clone + Send + 'static {
    fn role(&self, message: &Message) -> Role;

    /// How many bytes of calls may wait for a place. Reading that far finds the cancels behind them.
    fn max_waiting(&self) -> usize;

    fn answer(self, call: Message) -> impl Future<Output = Vec<u8>> + Send;

    /// The reply to a call that does not run, since the server is stopping.
    fn turn_away(&self, call: &Message) -> Vec<u8>;
}

/// A call's number, which a peer may repeat, and its rank in the order of arrival.
type Key = (u64, u64);

pub(super) struct Handlers<A> {
    answerer: A,
    max_in_flight: usize,
    /// A call keeps its place here until its reply is taken for writing.
    tasks: JoinSet<(Key, Vec<u8>)>,
    /// Every call that can be cancelled. It has no handle while it waits.
    calls: BTreeMap<Key, Option<AbortHandle>>,
    waiting: BTreeMap<u64, Message>,
    waiting_bytes: usize,
    barrier: Option<AbortHandle>,
    turned_away: VecDeque<Vec<u8>>,
    arrivals: u64,
    is_stopping: bool,
}

fn cost(call: &Message) -> usize {
    OVERHEAD + call.body.as_ref().map_or(0, Bytes::len)
}

impl<A: Answerer> Handlers<A> {
    pub fn new(answerer: A, max_in_flight: usize) -> Self {
        Self {
            answerer,
            max_in_flight,
            tasks: JoinSet::new(),
            calls: BTreeMap::new(),
            waiting: BTreeMap::new(),
            waiting_bytes: 0,
            barrier: None,
            turned_away: VecDeque::new(),
            arrivals: 0,
            is_stopping: false,
        }
    }

    pub fn has_room(&self) -> bool {
        self.waiting_bytes <= self.answerer.max_waiting()
            && self.turned_away.len() < self.max_in_flight
    }

    /// Whether every call has had its reply taken.
    pub fn is_empty(&self) -> bool {
        self.tasks.is_empty() && self.waiting.is_empty() && self.turned_away.is_empty()
    }

    pub fn in_flight(&self) -> usize {
        self.tasks.len()
    }

    pub fn is_any_running(&self) -> bool {
        self.calls.values().flatten().any(|task| !task.is_finished())
    }

    pub fn is_stopping(&self) -> bool {
        self.is_stopping
    }

    pub fn receive(&mut self, mut message: Message) {
        let rank = self.arrivals;
        self.arrivals += 1;
        match self.answerer.role(&message) {
            Role::Cancel => self.cancel(message.number),
            _ if self.is_stopping => self.turned_away.push_back(self.answerer.turn_away(&message)),
            _ if self.waiting.is_empty() && self.has_place() => self.start(rank, message),
            _ => {
                // A few bytes could otherwise hold a whole read buffer, uncounted.
                message.body = message.body.map(|body| Bytes::copy_from_slice(&body));
                self.waiting_bytes += cost(&message);
                self.calls.insert((message.number, rank), None);
                self.waiting.insert(rank, message);
            }
        }
    }

    /// Gives free places to waiting calls, and tells whether there were any.
    pub fn start_waiting(&mut self) -> bool {
        let before = self.waiting.len();
        while self.has_place()
            && let Some((rank, call)) = self.waiting.pop_first()
        {
            self.waiting_bytes -= cost(&call);
            self.start(rank, call);
        }
        self.waiting.len() < before
    }

    /// A reply that is ready. If there is none, the next one wakes the task.
    pub fn next_reply(&mut self, context: &mut Context<'_>) -> Option<Vec<u8>> {
        if let Some(reply) = self.turned_away.pop_front() {
            return Some(reply);
        }
        while let Poll::Ready(Some(ended)) = self.tasks.poll_join_next(context) {
            match ended {
                Ok((key, reply)) => {
                    self.calls.remove(&key);
                    return Some(reply);
                }
                Err(error) if error.is_cancelled() => {}
                // Handlers catch their panics, so this was one in dropping a handler.
                Err(_) => self
                    .calls
                    .retain(|_, task| task.as_ref().is_none_or(|task| !task.is_finished())),
            }
        }
        None
    }

    /// Turns away all calls that have not started.
    pub fn stop(&mut self) {
        self.is_stopping = true;
        let waiting = mem::take(&mut self.waiting);
        self.turned_away.extend(waiting.values().map(|call| self.answerer.turn_away(call)));
        self.calls.retain(|_, task| task.is_some());
        self.waiting_bytes = 0;
    }

    /// Waits for the running calls, whose replies have nowhere to go.
    pub async fn outlast(&mut self) {
        while self.tasks.join_next().await.is_some() {}
    }

    pub async fn abort(&mut self) {
        self.tasks.shutdown().await;
    }

    fn has_place(&self) -> bool {
        self.tasks.len() < self.max_in_flight
            && self.barrier.as_ref().is_none_or(AbortHandle::is_finished)
    }

    fn start(&mut self, rank: u64, call: Message) {
        let (key, role) = ((call.number, rank), self.answerer.role(&call));
        let answerer = self.answerer.clone();
        let task = self.tasks.spawn(async move { (key, answerer.answer(call).await) });
        self.barrier = (role == Role::Barrier).then(|| task.clone());
        self.calls.insert(key, Some(task));
    }

    fn cancel(&mut self, number: u64) {
        let Some((&key, _)) = self.calls.range((number, 0)..=(number, u64::MAX)).next() else {
            return;
        };
        match self.calls.remove(&key).flatten() {
            Some(task) => task.abort(),
            None => self.waiting_bytes -= self.waiting.remove(&key.1).as_ref().map_or(0, cost),
        }
    }
}

impl<A> Drop for Handlers<A> {
    /// A handler is not cut off just because its connection has gone.
    fn drop(&mut self) {
        self.tasks.detach_all();
    }
}
