//! When a call's time is up.

use core::time::Duration;
use std::io::{self, Read};
use std::time::Instant;

#[derive(Clone, Copy)]
pub(super) struct Deadline {
    start: Instant,
    /// Kept apart from `start`, since their sum can overflow.
    timeout: Duration,
}

impl Deadline {
    pub fn after(timeout: Duration) -> Self {
        Self { start: Instant::now(), timeout }
    }

    /// The time that is left, unless it is none.
    pub fn left(&self) -> Option<Duration> {
        self.timeout.checked_sub(self.start.elapsed()).filter(|left| !left.is_zero())
    }

    pub fn has_passed(&self) -> bool {
        self.left().is_none()
    }
}

/// Unix and Windows differ in what a socket's timeout gives.
pub(super) fn is_timeout(error: &io::Error) -> bool {
    matches!(error.kind(), io::ErrorKind::WouldBlock | io::ErrorKind::TimedOut)
}

/// A reader that times out at a deadline, however steadily bytes trickle in.
pub(super) struct Until<R>(pub R, pub Option<Deadline>);

impl<R: Read> Read for Until<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.1 {
            Some(deadline) if deadline.has_passed() => Err(io::ErrorKind::TimedOut.into()),
            _ => self.0.read(buffer),
        }
    }
}

/// The first success of `connect` among `addresses`, or else its last error.
pub(super) fn first_of<T>(
    addresses: impl std::net::ToSocketAddrs,
    mut connect: impl FnMut(core::net::SocketAddr) -> io::Result<T>,
) -> io::Result<T> {
    let none = Err(io::Error::new(io::ErrorKind::InvalidInput, "the name has no address"));
    addresses.to_socket_addrs()?.fold(none, |last, address| last.or_else(|_| connect(address)))
}
