//! Filling a vector's spare capacity.

use alloc::vec::Vec;

use super::{Filled, Slot, slot};
use crate::{Error, ErrorKind, Result};

/// Like `Vec::with_capacity`, but it is always inlined and never panics.
#[inline(always)]
pub(crate) fn with_capacity<T>(capacity: usize) -> Result<Vec<T>> {
    let Ok(layout) = core::alloc::Layout::array::<T>(capacity) else {
        return Err(out_of_memory());
    };
    if layout.size() == 0 {
        return Ok(Vec::new());
    }
    // SAFETY: the size is not zero.
    let memory = unsafe { alloc::alloc::alloc(layout) };
    if memory.is_null() {
        return Err(out_of_memory());
    }
    // SAFETY: the global allocator gave this memory for exactly `capacity` elements.
    Ok(unsafe { Vec::from_raw_parts(memory.cast(), 0, capacity) })
}

#[cold]
#[inline(never)]
pub(crate) fn out_of_memory() -> Error {
    Error::new(ErrorKind::MaxAlloc, "the system has no memory for the value")
}

/// Appends `count` elements, each built in its place. The vector must have the capacity.
///
/// On an early exit the finished elements stay in the vector.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn fill_spare<T>(
    vec: &mut Vec<T>,
    count: usize,
    mut fill: impl for<'s> FnMut(usize, Slot<'s, T>) -> Result<Filled<'s, T>>,
) -> Result<()> {
    /// Keeps the length in a register while the loop runs.
    struct Growing<'a, T>(&'a mut Vec<T>, usize);

    impl<T> Drop for Growing<'_, T> {
        #[inline(always)]
        fn drop(&mut self) {
            // SAFETY: the length counts only initialised elements.
            unsafe { self.0.set_len(self.1) };
        }
    }

    let (first, len) = (vec.as_mut_ptr(), vec.len());
    assert!(count <= vec.capacity() - len);
    let mut growing = Growing(vec, len);
    while growing.1 < len + count {
        // SAFETY: the element lies within the capacity and past the initialised ones.
        let element = unsafe { &mut *first.add(growing.1).cast() };
        slot::init(element, |slot| fill(growing.1, slot))?;
        growing.1 += 1;
    }
    Ok(())
}
