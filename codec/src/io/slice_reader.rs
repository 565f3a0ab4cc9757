//! The reader over a slice: a cursor and an end pointer, so that a read updates one word.

use core::marker::PhantomData;

use super::{Fence, ReadState, Source};
use crate::{Error, Result};

/// Invariant: `cursor..end` is part of a slice that is borrowed for `'de`.
///
/// `FIXED` only makes it another type, for input whose length is a constant. A decoder then has
/// one caller, so it is inlined there and loses its checks.
#[derive(Clone)]
pub(crate) struct SliceReader<'de, 's, const TRACED: bool = false, const FIXED: bool = false> {
    cursor: *const u8,
    end: *const u8,
    /// The address that position 0 has, or would have.
    origin: usize,
    state: &'s ReadState<'s>,
    input: PhantomData<&'de [u8]>,
}

impl<'de, 's, const TRACED: bool, const FIXED: bool> SliceReader<'de, 's, TRACED, FIXED> {
    /// A reader whose first byte has `position`. It stops at the state's fence.
    #[inline(always)]
    pub(crate) fn new(input: &'de [u8], position: usize, state: &'s ReadState<'s>) -> Self {
        let allowed = state.fence.get().end().saturating_sub(position);
        Self::unfenced(&input[..input.len().min(allowed)], position, state)
    }

    /// The same for input that is known to end before the fence.
    #[inline(always)]
    pub(crate) fn unfenced(input: &'de [u8], position: usize, state: &'s ReadState<'s>) -> Self {
        let range = input.as_ptr_range();
        Self {
            cursor: range.start,
            end: range.end,
            origin: range.start.addr().wrapping_sub(position),
            state,
            input: PhantomData,
        }
    }

    #[inline(always)]
    pub(super) fn left(&self) -> usize {
        // An unoptimised build would check the better form with a call.
        if cfg!(not(shortcuts)) {
            return self.end as usize - self.cursor as usize;
        }
        // SAFETY: by the type's invariant both pointers are in one live slice, in this order.
        unsafe { self.end.offset_from_unsigned(self.cursor) }
    }

    #[inline(always)]
    fn rest(&self) -> &'de [u8] {
        // SAFETY: the type's invariant.
        unsafe { &*core::ptr::slice_from_raw_parts(self.cursor, self.left()) }
    }

    #[inline(always)]
    fn overrun(&self, wanted: usize) -> Error {
        self.state.overrun(self.consumed(), wanted, self.left())
    }
}

impl<'de, const TRACED: bool, const FIXED: bool> Source<'de>
    for SliceReader<'de, '_, TRACED, FIXED>
{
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
    fn take_chunk<const N: usize>(&mut self) -> Result<&[u8; N]> {
        if self.left() < N {
            return Err(self.overrun(N));
        }
        // SAFETY: `N` bytes of the slice are left, and a byte array needs no alignment.
        unsafe {
            let bytes = &*(self.cursor as *const [u8; N]);
            self.cursor = self.cursor.add(N);
            Ok(bytes)
        }
    }

    #[inline(always)]
    fn take_window(&mut self, len: usize) -> Result<&[u8]> {
        self.lend_window(len)
    }

    #[inline(always)]
    fn lend_window(&mut self, len: usize) -> Result<&'de [u8]> {
        if self.left() < len {
            return Err(self.overrun(len));
        }
        let window = self.rest();
        // SAFETY: `len` bytes of the slice are left.
        self.cursor = unsafe { self.cursor.add(len) };
        Ok(window)
    }

    #[inline(always)]
    fn claim(&self, len: usize) -> Result<()> {
        if len > self.left() { Err(self.overrun(len)) } else { Ok(()) }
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

    #[cfg(shortcuts)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn with_local<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let mut local = self.clone();
        let result = read(&mut local);
        self.cursor = local.cursor;
        result
    }
}
