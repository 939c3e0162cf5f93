//! The system's allocator, with huge pages for large arrays.
//!
//! Linux hands out fresh memory 4 kB at a time, which takes a fifth of a large elastic analysis.
#![allow(unsafe_code, reason = "an allocator is unsafe by its trait, and the gain is measured")]

use std::alloc::{GlobalAlloc, Layout, System};

struct HugePages;

#[global_allocator]
static ALLOCATOR: HugePages = HugePages;

/// Asks for huge pages in a block. A refusal changes nothing.
fn advised(block: *mut u8, size: usize) -> *mut u8 {
    const HUGE_PAGE: usize = 2 << 20;
    const PAGE: usize = 4096;
    if size >= 2 * HUGE_PAGE && !block.is_null() {
        // All its pages get the advice: a mapping that is split by it would be copied to grow.
        let offset = block.addr() % PAGE;
        // SAFETY: the pages are mapped, and this advice changes neither content nor access.
        unsafe {
            libc::madvise(block.wrapping_sub(offset).cast(), offset + size, libc::MADV_HUGEPAGE);
        }
    }
    block
}

// SAFETY: every call goes to `System` with its arguments, and its result comes back unchanged.
unsafe impl GlobalAlloc for HugePages {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        advised(unsafe { System.realloc(block, layout, size) }, size)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}
