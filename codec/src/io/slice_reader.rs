//! The reader over a slice: a cursor and an end pointer, so that a read updates one word.

use core::marker::PhantomData;

use super::{Fence, ReadState, Source};
use crate::{Error, Result};

/// Invariant: `cursor..end` is part of a slice that is borrowed for `'de`.
#[derive(Clone)]
pub(crate) struct SliceReader<'de, 's, const TRACED: bool = false> {
    cursor: *const u8,
    end: *const u8,
    /// The address that position 0 has, or would have.
    origin: usize,
    state: &'s ReadState<'s>,
    input: PhantomData<&'de [u8]>,
}

impl<'de, 's, const TRACED: bool> SliceReader<'de, 's, TRACED> {
    /// A reader whose first byte has `position`. It stops at the state's fence.
    #[inline(always)]
    pub(crate) fn new(input: &'de [u8], position: usize, state: &'s ReadState<'s>) -> Self {
        let allowed = state.fence.get().end().saturating_sub(position);
        let range = input[..input.len().min(allowed)].as_ptr_range();
        Self {
            cursor: range.start,
            end: range.end,
            origin: range.start.addr().wrapping_sub(position),
            state,
            input: PhantomData,
        }
    }

    #[inline(always)]
    fn rest(&self) -> &'de [u8] {
        // SAFETY: by the type's invariant both pointers are in one live slice, in this order.
        unsafe {
            core::slice::from_raw_parts(self.cursor, self.end.offset_from_unsigned(self.cursor))
        }
    }

    #[inline(always)]
    fn overrun(&self, wanted: usize) -> Error {
        self.state.overrun(self.consumed(), wanted, self.rest().len())
    }
}

impl<'de, const TRACED: bool> Source<'de> for SliceReader<'de, '_, TRACED> {
    const IS_STREAM: bool = false;
    const IS_TRACED: bool = TRACED;

    #[inline(always)]
    fn state(&self) -> &ReadState<'_> {
        self.state
    }

    #[inline(always)]
    fn consumed(&self) -> usize {
        self.cursor.addr().wrapping_sub(self.origin)
    }

    #[inline(always)]
    fn window(&self) -> &[u8] {
        self.rest()
    }

    #[inline(always)]
    fn lendable(&self) -> &'de [u8] {
        self.rest()
    }

    #[inline(always)]
    fn advance(&mut self, len: usize) {
        self.cursor = self.rest()[len..].as_ptr();
    }

    #[inline(always)]
    fn take_array<const N: usize>(&mut self) -> Result<[u8; N]> {
        match self.rest().split_first_chunk() {
            Some((bytes, rest)) => {
                self.cursor = rest.as_ptr();
                Ok(*bytes)
            }
            None => Err(self.overrun(N)),
        }
    }

    #[inline(always)]
    fn take_window(&mut self, len: usize) -> Result<&[u8]> {
        self.lend_window(len)
    }

    #[inline(always)]
    fn lend_window(&mut self, len: usize) -> Result<&'de [u8]> {
        let window = self.rest();
        match window.get(len..) {
            Some(rest) => self.cursor = rest.as_ptr(),
            None => return Err(self.overrun(len)),
        }
        Ok(window)
    }

    #[inline(always)]
    fn claim(&self, len: usize) -> Result<()> {
        if len > self.rest().len() { Err(self.overrun(len)) } else { Ok(()) }
    }

    #[inline]
    fn fenced<T>(&mut self, fence: Fence, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.state.within(fence, || {
            let mut inner = Self::new(self.rest(), self.consumed(), self.state);
            let result = read(&mut inner);
            self.advance(inner.consumed() - self.consumed());
            result
        })
    }

    /// A frame that fits the window is nearer than any fence, so nothing need be compared.
    #[inline]
    fn take_frame<T>(
        &mut self,
        len: usize,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let Some(content) = self.rest().get(..len).map(<[u8]>::as_ptr_range) else {
            return Err(self.overrun(len));
        };
        let outer = self.state.fence.replace(Fence::frame(self.consumed(), len));
        let mut inner = Self { end: content.end, ..*self };
        let result = read(&mut inner);
        self.state.fence.set(outer);
        self.cursor = inner.cursor;
        match result {
            Ok(_) if inner.cursor != content.end => {
                Err(Error::trailing_bytes(inner.rest().len()).at(self.consumed()))
            }
            result => result,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn with_local<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let mut local = self.clone();
        let result = read(&mut local);
        self.cursor = local.cursor;
        result
    }
}
