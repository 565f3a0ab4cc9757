//! An allocator that counts, for each thread apart.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

/// Install it with `#[global_allocator]`, then call [`measure`].
pub struct CountingAllocator;

/// What a piece of work did with the heap.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Usage {
    /// Calls that allocated or reallocated.
    pub allocations: usize,
    /// Bytes allocated and not freed.
    pub live: isize,
    /// The most that `live` ever was.
    pub peak: isize,
}

thread_local! {
    static USAGE: Cell<Usage> = const { Cell::new(Usage { allocations: 0, live: 0, peak: 0 }) };
}

fn count(allocations: usize, change: isize) {
    let usage = USAGE.get();
    let live = usage.live + change;
    USAGE.set(Usage {
        allocations: usage.allocations + allocations,
        live,
        peak: usage.peak.max(live),
    });
}

// SAFETY: every call is passed on to the system allocator unchanged.
unsafe impl GlobalAlloc for CountingAllocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(1, layout.size() as isize);
        // SAFETY: the caller's promises are passed on.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        count(0, -(layout.size() as isize));
        // SAFETY: the caller's promises are passed on.
        unsafe { System.dealloc(memory, layout) }
    }

    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(1, size as isize - layout.size() as isize);
        // SAFETY: the caller's promises are passed on.
        unsafe { System.realloc(memory, layout, size) }
    }
}

/// Runs `work` and says what it did with the heap on this thread.
pub fn measure<T>(work: impl FnOnce() -> T) -> (T, Usage) {
    USAGE.set(Usage::default());
    drop(std::hint::black_box(Box::new(0u8)));
    assert_eq!(USAGE.take().allocations, 1, "CountingAllocator is not the global allocator");
    let result = work();
    (result, USAGE.get())
}
