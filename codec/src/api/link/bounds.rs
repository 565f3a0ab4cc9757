//! The limits that every protocol has.

use core::time::Duration;

/// How long a listener rests when it cannot accept, as when the process is out of files.
pub(crate) const ACCEPT_PAUSE: Duration = Duration::from_millis(50);

#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "tokio"), allow(dead_code, reason = "some bound only async servers"))]
pub(crate) struct Bounds {
    pub timeout: Option<Duration>,
    pub idle_timeout: Option<Duration>,
    pub grace: Duration,
    pub max_in_flight: usize,
    pub max_connections: usize,
}

impl Bounds {
    pub const DEFAULT: Self = Self {
        timeout: None,
        idle_timeout: None,
        grace: Duration::from_secs(10),
        max_in_flight: 64,
        max_connections: 1024,
    };

    /// With no room at all, everything would wait for ever.
    pub const fn at_least_one(count: usize) -> usize {
        if count == 0 { 1 } else { count }
    }
}
