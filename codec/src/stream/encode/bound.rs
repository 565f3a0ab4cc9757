//! Encoders that bound how many bytes another may write.

use super::like_inner;
use crate::stream::{Encoder, NOTHING, over_max_bytes};
use crate::{Error, ErrorKind, Result, Size};

/// An encoder whose items may have at most `limit` bytes, or if `EXACT`, just that many.
#[derive(Clone, Debug)]
struct Bounded<E, const EXACT: bool> {
    inner: E,
    limit: usize,
    written: usize,
}

impl<E: Encoder, const EXACT: bool> Bounded<E, EXACT> {
    fn new(inner: E, limit: usize) -> Self {
        Self { inner, limit, written: 0 }
    }

    #[inline]
    fn start(&mut self, item: E::Item) -> Result<()> {
        self.inner.start(item)?;
        self.written = 0;
        self.check()
    }

    #[inline]
    fn fill(&mut self, buffer: &mut [u8]) -> Result<usize> {
        if self.inner.is_idle() {
            return Ok(0);
        }
        let room = buffer.len().min(self.limit - self.written);
        let len = self.inner.fill(&mut buffer[..room])?;
        self.written += len;
        self.check()?;
        Ok(len)
    }

    #[inline]
    fn check(&mut self) -> Result<()> {
        let remaining = self.inner.remaining();
        let reach = self.written.saturating_add(remaining.min().max((remaining != NOTHING).into()));
        if reach > self.limit || EXACT && reach < self.limit && remaining.fixed().is_some() {
            return Err(self.refuse(reach));
        }
        Ok(())
    }

    #[cold]
    fn refuse(&mut self, reach: usize) -> Error {
        self.inner.reset();
        let template = match (EXACT, reach > self.limit) {
            (false, _) => return over_max_bytes(reach, self.limit),
            (true, true) => "the value needs at least {} bytes, but its stated length is {}",
            (true, false) => "the value has {} bytes, but its stated length is {}",
        };
        Error::figures(ErrorKind::InvalidLength, template, reach as u64, self.limit as u64).at(0)
    }
}

macro_rules! bounded {
    ($name:ident, $method:literal, $exact:literal) => {
        #[doc = concat!("The encoder of [`Encoder::", $method, "`].")]
        #[derive(Clone, Debug)]
        pub struct $name<E>(Bounded<E, $exact>);

        impl<E: Encoder> $name<E> {
            pub(super) fn new(inner: E, limit: usize) -> Self {
                Self(Bounded::new(inner, limit))
            }
        }

        impl<E: Encoder> Encoder for $name<E> {
            type Item = E::Item;

            #[inline]
            fn start(&mut self, item: E::Item) -> Result<()> {
                self.0.start(item)
            }

            #[inline]
            fn fill(&mut self, buffer: &mut [u8]) -> Result<usize> {
                self.0.fill(buffer)
            }

            #[inline]
            fn remaining(&self) -> Size {
                match self.0.limit - self.0.written {
                    left @ 1.. if $exact && !self.0.inner.is_idle() => Size::exactly(left),
                    _ => self.0.inner.remaining(),
                }
            }

            fn reset(&mut self) {
                self.0.inner.reset();
            }
        }
    };
}
bounded!(Length, "length", true);
bounded!(MaxBytes, "max_bytes", false);

/// The encoder of [`Encoder::slice`].
#[derive(Clone, Debug)]
pub struct Slice<E> {
    inner: E,
    granted: usize,
}

impl<E> Slice<E> {
    pub(super) fn new(inner: E) -> Self {
        Self { inner, granted: 0 }
    }

    /// Lets it write `bytes` more. What one item leaves of them goes to the next.
    pub fn grant(&mut self, bytes: usize) {
        self.granted = self.granted.saturating_add(bytes);
    }

    /// How many bytes it may still write.
    pub fn granted(&self) -> usize {
        self.granted
    }
}

impl<E: Encoder> Encoder for Slice<E> {
    type Item = E::Item;

    #[inline]
    fn start(&mut self, item: E::Item) -> Result<()> {
        self.inner.start(item)
    }

    #[inline]
    fn fill(&mut self, buffer: &mut [u8]) -> Result<usize> {
        let room = buffer.len().min(self.granted);
        let len = self.inner.fill(&mut buffer[..room])?;
        self.granted -= len;
        Ok(len)
    }

    like_inner!(remaining, reset);
}
