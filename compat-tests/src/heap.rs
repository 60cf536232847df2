//! Counts allocations, for the tests that show a parser to need none.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::hint::black_box;

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

/// The `#[global_allocator]` of a test that calls [`allocations`].
pub struct Counting;

#[allow(unsafe_code)]
// SAFETY: both calls go on to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(pointer, layout) }
    }
}

/// How often this thread allocates during `work`.
pub fn allocations(work: impl FnOnce()) -> usize {
    let start = ALLOCATIONS.get();
    drop(black_box(Box::new(0)));
    let before = ALLOCATIONS.get();
    assert!(before > start, "`Counting` is not the global allocator");
    work();
    ALLOCATIONS.get() - before
}
