//! The writer over memory: a cursor and an end pointer into a slice or a vector's spare capacity.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::cell::Cell;
use core::mem::MaybeUninit;
use core::ptr::NonNull;

use super::{Scope, Sink};
use crate::error::attempt;
use crate::raw::{self, MaskedMoves, Words};
use crate::{Error, Result};

/// Invariant: `memory.start..cursor` is initialised, `cursor..end` is writable, and nothing else
/// uses either while the buffer does. Only initialised bytes are ever written.
///
/// `GROWS` is true for a vector, whose spare capacity may also be scribbled on.
#[repr(C)]
pub(crate) struct Buffer<'m, const GROWS: bool> {
    cursor: *mut u8,
    _after_cursor: Gap,
    end: *mut u8,
    _after_end: Gap,
    memory: &'m Memory<'m>,
}

/// Side by side, two words are copied by one load, which stalls if either has just been written.
type Gap = MaybeUninit<usize>;

struct Memory<'c> {
    start: Cell<*mut u8>,
    scope: Scope<'c>,
    masked_moves: Option<MaskedMoves>,
    /// Null for a slice. While it is written to, the vector's length stays that of its old content.
    /// As long as it has no capacity, the output may lie on a stage.
    #[cfg(feature = "alloc")]
    vec: *mut Vec<u8>,
}

/// Appends what `write` writes. If it fails or panics, the vector keeps its old content.
#[cfg(feature = "alloc")]
#[inline]
pub(crate) fn write_to_vec(
    vec: &mut Vec<u8>,
    scope: Scope<'_>,
    write: impl FnOnce(&mut Buffer<'_, true>) -> Result<()>,
) -> Result<()> {
    let (cursor, end) = room(vec.spare_capacity_mut(), &scope);
    let memory =
        Memory { start: Cell::new(cursor), scope, masked_moves: MaskedMoves::detect(), vec };
    let written = Buffer::new(cursor, end, &memory).run(write)?;
    // SAFETY: the buffer has initialised this many bytes directly after the old content.
    unsafe { vec.set_len(vec.len() + written) };
    Ok(())
}

/// Returns what `write` writes. A small value is staged on the stack, so that its vector is
/// allocated once and has no room to spare.
#[cfg(feature = "alloc")]
#[inline]
pub(crate) fn write_to_new_vec(
    scope: Scope<'_>,
    write: impl FnOnce(&mut Buffer<'_, true>) -> Result<()>,
) -> Result<Vec<u8>> {
    let (mut stage, mut vec) = ([const { MaybeUninit::uninit() }; STAGE], Vec::new());
    let (cursor, end) = room(&mut stage, &scope);
    let masked_moves = MaskedMoves::detect();
    let memory = Memory { start: Cell::new(cursor), scope, masked_moves, vec: &raw mut vec };
    let written = attempt!(Buffer::new(cursor, end, &memory).run(write));
    // SAFETY: the buffer has initialised this many bytes: of the vector if it has moved there, and
    // else of the stage. They are copied to new memory that has room for them.
    unsafe {
        if vec.capacity() == 0 {
            let mut exact = attempt!(raw::with_capacity::<u8>(written));
            exact.as_mut_ptr().copy_from_nonoverlapping(cursor, written);
            exact.set_len(written);
            return Ok(exact);
        }
        vec.set_len(written);
    }
    Ok(vec)
}

/// [`write_to_new_vec`] for output that is known to have `len` bytes.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(crate) fn write_exactly(
    len: usize,
    scope: Scope<'_>,
    write: impl FnOnce(&mut Buffer<'_, false>) -> Result<()>,
) -> Result<Vec<u8>> {
    let mut vec = attempt!(raw::with_capacity(len));
    let written = attempt!(write_to_uninit(vec.spare_capacity_mut(), scope, write)).len();
    // SAFETY: this many bytes at the start have been initialised.
    unsafe { vec.set_len(written) };
    Ok(vec)
}

#[cfg(feature = "alloc")]
const STAGE: usize = 1024;

/// Returns the start of `slice`, holding what `write` wrote. The rest is left as it was.
#[inline]
pub(crate) fn write_to_uninit<'a>(
    slice: &'a mut [MaybeUninit<u8>],
    scope: Scope<'_>,
    write: impl FnOnce(&mut Buffer<'_, false>) -> Result<()>,
) -> Result<&'a mut [u8]> {
    let (cursor, end) = room(slice, &scope);
    let memory = Memory {
        start: Cell::new(cursor),
        scope,
        masked_moves: MaskedMoves::detect(),
        #[cfg(feature = "alloc")]
        vec: core::ptr::null_mut(),
    };
    let written = Buffer::new(cursor, end, &memory).run(write)?;
    // SAFETY: the buffer has initialised this many bytes at the start of `slice`.
    Ok(unsafe { core::slice::from_raw_parts_mut(cursor, written) })
}

/// [`write_to_uninit`] for memory that is initialised.
#[inline]
pub(crate) fn write_to_slice<'a>(
    slice: &'a mut [u8],
    scope: Scope<'_>,
    write: impl FnOnce(&mut Buffer<'_, false>) -> Result<()>,
) -> Result<&'a mut [u8]> {
    // SAFETY: the layouts are equal, and a buffer never writes an uninitialised byte.
    let slice = unsafe { &mut *(core::ptr::from_mut(slice) as *mut [MaybeUninit<u8>]) };
    write_to_uninit(slice, scope, write)
}

/// The part of `memory` that `max_bytes` allows, so that one comparison checks both.
#[inline]
fn room(memory: &mut [MaybeUninit<u8>], scope: &Scope<'_>) -> (*mut u8, *mut u8) {
    let len = memory.len().min(scope.settings.max_bytes);
    let range = memory[..len].as_mut_ptr_range();
    (range.start.cast(), range.end.cast())
}

/// A cursor and an end. One is not null, so that a `Result` of them fits in two registers.
type Room = (NonNull<u8>, *mut u8);

impl Memory<'_> {
    /// Makes room for `wanted` bytes at `cursor` and returns the new cursor and end, or fails
    /// and changes nothing. The pointers come by value so that the caller's stay in registers.
    #[cold]
    #[inline(never)]
    fn grow(&self, cursor: *mut u8, end: *mut u8, wanted: usize) -> Result<Room> {
        let start = self.start.get().addr();
        let written = cursor.addr() - start;
        let needed = match written.checked_add(wanted) {
            Some(needed) if needed <= self.scope.settings.max_bytes => needed,
            needed => return Err(self.scope.too_large(needed.unwrap_or(usize::MAX)).at(written)),
        };
        // SAFETY: a pointer that is not null is to the vector of the function that made this
        // memory, which does not use it until the buffer is gone.
        #[cfg(feature = "alloc")]
        if let Some(vec) = unsafe { self.vec.as_mut() } {
            let (old_len, more) = (vec.len(), wanted.max(2 * raw::SHORT));
            let reserved = match vec.capacity() {
                0 => vec.try_reserve(written.saturating_add(more)).map(|()| {
                    // SAFETY: whatever has been written lies on the stage, apart from the new room.
                    unsafe { vec.as_mut_ptr().copy_from_nonoverlapping(self.start.get(), written) }
                }),
                // SAFETY: the written bytes are initialised. They count only while the vector
                // reallocates, which must keep them.
                _ => unsafe {
                    vec.set_len(old_len + written);
                    let reserved = vec.try_reserve(more);
                    vec.set_len(old_len);
                    reserved
                },
            };
            if reserved.is_err() {
                let message = "the system has no memory for the output";
                return Err(Error::new(crate::ErrorKind::MaxAlloc, message).at(written));
            }
            let (start, end) = room(vec.spare_capacity_mut(), &self.scope);
            self.start.set(start);
            return Ok((
                NonNull::new(start.wrapping_add(written)).expect("a vector is not null"),
                end,
            ));
        }
        Err(Error::buffer_too_small(needed, end.addr() - start).at(written))
    }
}

impl<'m, const GROWS: bool> Buffer<'m, GROWS> {
    #[inline(always)]
    fn new(cursor: *mut u8, end: *mut u8, memory: &'m Memory<'m>) -> Self {
        Self { cursor, _after_cursor: Gap::uninit(), end, _after_end: Gap::uninit(), memory }
    }

    #[inline]
    fn run(mut self, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<usize> {
        match write(&mut self) {
            Ok(()) => Ok(self.written()),
            Err(error) => Err(error.at(self.written())),
        }
    }

    #[inline(always)]
    fn free(&self) -> usize {
        self.end.addr() - self.cursor.addr()
    }

    /// Moves past `len` bytes and returns their start. The caller must initialise them at once.
    #[inline(always)]
    fn allot(&mut self, len: usize) -> Result<*mut u8> {
        if self.free() < len {
            let (cursor, end) = self.memory.grow(self.cursor, self.end, len)?;
            (self.cursor, self.end) = (cursor.as_ptr(), end);
        }
        let start = self.cursor;
        // SAFETY: `len` bytes are free, or `grow` has made them so.
        self.cursor = unsafe { start.add(len) };
        Ok(start)
    }
}

impl<const GROWS: bool> Sink for Buffer<'_, GROWS> {
    const MAY_SCRIBBLE: bool = GROWS;

    #[inline(always)]
    fn scope(&self) -> &Scope<'_> {
        &self.memory.scope
    }

    #[inline(always)]
    fn written(&self) -> usize {
        self.cursor.addr() - self.memory.start.get().addr()
    }

    #[inline]
    fn output_from(&mut self, start: usize) -> Result<Option<&mut [u8]>> {
        // SAFETY: by the type's invariant these bytes are initialised and ours alone.
        let all =
            unsafe { core::slice::from_raw_parts_mut(self.memory.start.get(), self.written()) };
        Ok(Some(&mut all[start..]))
    }

    #[inline(always)]
    fn put_array<const N: usize>(&mut self, bytes: [u8; N]) -> Result<()> {
        let target = attempt!(self.allot(N));
        // SAFETY: `target` has room for `N` bytes, and a byte array needs no alignment.
        unsafe { target.cast::<[u8; N]>().write(bytes) };
        Ok(())
    }

    #[inline(always)]
    fn put_prefix<const N: usize>(&mut self, bytes: [u8; N], len: usize) -> Result<()> {
        if GROWS && len <= N && N <= self.free() {
            // SAFETY: `N` bytes are free, and the cursor moves past no more than are written.
            unsafe {
                self.cursor.cast::<[u8; N]>().write(bytes);
                self.cursor = self.cursor.add(len);
            }
            return Ok(());
        }
        self.with_local(|buffer| buffer.put_prefix_exactly(bytes, len))
    }

    #[inline(always)]
    fn put_bytes(&mut self, bytes: &[u8]) -> Result<()> {
        let target = attempt!(self.allot(bytes.len()));
        // SAFETY: `target` has room for `bytes`, and no reference can point into that room.
        unsafe { raw::copy_bytes(bytes, target) };
        Ok(())
    }

    #[inline(always)]
    fn put_short(&mut self, head: &[u8], bytes: &[u8]) -> bool {
        if self.free() < head.len() + raw::SHORT {
            return false;
        }
        // SAFETY: both parts fit the free room, into which no reference can point.
        unsafe {
            let target = self.cursor.add(head.len());
            if !raw::copy_if_short::<GROWS>(bytes, target, self.memory.masked_moves) {
                return false;
            }
            self.cursor.copy_from_nonoverlapping(head.as_ptr(), head.len());
            self.cursor = target.add(bytes.len());
        }
        true
    }

    #[inline(always)]
    fn put_words(&mut self, bytes: &[u8], words: Words) -> Result<()> {
        let target = attempt!(self.allot(bytes.len()));
        // SAFETY: `target` has room for `bytes`, and no reference can point into that room.
        unsafe { raw::copy_words(bytes, target, words) };
        Ok(())
    }

    #[inline]
    fn put_zeros(&mut self, len: usize) -> Result<()> {
        let target = self.allot(len)?;
        // SAFETY: `target` has room for `len` bytes.
        unsafe { target.write_bytes(0, len) };
        Ok(())
    }

    #[cfg(shortcuts)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn with_local(&mut self, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        /// Writes back on unwinding too: the vector may have moved, and the panic may be caught.
        struct Local<'a, 'm, const GROWS: bool> {
            copy: &'a mut Buffer<'m, GROWS>,
            original: &'a mut Buffer<'m, GROWS>,
        }

        impl<const GROWS: bool> Drop for Local<'_, '_, GROWS> {
            #[inline(always)]
            fn drop(&mut self) {
                (self.original.cursor, self.original.end) = (self.copy.cursor, self.copy.end);
            }
        }

        let mut copy = Buffer::new(self.cursor, self.end, self.memory);
        let local = Local { copy: &mut copy, original: self };
        write(local.copy)
    }
}

impl<const GROWS: bool> Buffer<'_, GROWS> {
    #[inline(never)]
    fn put_prefix_exactly<const N: usize>(&mut self, bytes: [u8; N], len: usize) -> Result<()> {
        self.put_bytes(&bytes[..len])
    }
}
