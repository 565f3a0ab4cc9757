//! [`Limits`].

use core::time::Duration;

use crate::api::link::Bounds;

/// Limits on time and on numbers. Those on a message's size are the `Codec`'s.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub(super) bounds: Bounds,
    retransmit: Duration,
    pub(super) reply_cache: usize,
}

impl Limits {
    /// The defaults, which each method gives.
    pub const fn new() -> Self {
        Self {
            bounds: Bounds::DEFAULT,
            retransmit: Duration::from_millis(500),
            reply_cache: 8 << 20,
        }
    }

    /// Sets how long a call may take in all.
    ///
    /// A client then fails it with [`TimedOut`](super::CallError::TimedOut); its default is
    /// rpcgen's 25 seconds. An async server drops the procedure and answers `SYSTEM_ERR`; by
    /// default it never does.
    #[must_use]
    pub const fn timeout(mut self, duration: Duration) -> Self {
        self.bounds.timeout = Some(duration);
        self
    }

    /// Sets how long a client over UDP waits before it first repeats a call: half a second by
    /// default, and at least a millisecond. The wait then doubles, up to 16 times this.
    #[must_use]
    pub const fn retransmit(mut self, duration: Duration) -> Self {
        self.retransmit =
            if duration.as_millis() == 0 { Duration::from_millis(1) } else { duration };
        self
    }

    /// Sets the memory in which a server over UDP keeps its latest replies, 8 MiB by default.
    /// Each takes its length and 256 bytes.
    #[must_use]
    pub const fn reply_cache(mut self, bytes: usize) -> Self {
        self.reply_cache = bytes;
        self
    }

    /// Sets how many async calls of one connection or socket are under way at once: 64 by default,
    /// and at least 1. Further ones wait.
    #[must_use]
    pub const fn max_in_flight(mut self, calls: u16) -> Self {
        self.bounds.max_in_flight = Bounds::at_least_one(calls as usize);
        self
    }

    /// Sets how many connections of a listener are served at once: 1,024 by default, and at least
    /// one. Further ones wait.
    #[must_use]
    pub const fn max_connections(mut self, count: usize) -> Self {
        self.bounds.max_connections = Bounds::at_least_one(count);
        self
    }

    /// Has a server close a connection on which no byte has moved and no procedure runs, after
    /// once or at most twice this time. By default it never does.
    #[must_use]
    pub const fn idle_timeout(mut self, duration: Duration) -> Self {
        self.bounds.idle_timeout = Some(duration);
        self
    }

    /// Sets how long an async server that is told to stop lets its running calls go on, 10 seconds
    /// by default.
    #[must_use]
    pub const fn grace(mut self, duration: Duration) -> Self {
        self.bounds.grace = duration;
        self
    }

    pub(super) fn call_timeout(&self) -> Duration {
        self.bounds.timeout.unwrap_or(Duration::from_secs(25))
    }

    /// How long to wait for a reply when a datagram has been repeated this many times.
    pub(super) fn wait_after(&self, repeats: u32) -> Duration {
        self.retransmit.saturating_mul(1 << repeats.min(4))
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::new()
    }
}
