//! The allocator of the driver and the stages. The system's is slower on long programs, and
//! mimalloc on short ones: docs/performance.md has the figures.
//!
//! A compiler makes millions of small nodes and then ends. So each thread cuts blocks one after the
//! other from large chunks, which keeps a tree's nodes in the order in which they are walked, and a
//! freed block waits on a list for the next request of its size. Chunks are never given back, not
//! even by a thread that ends: this suits short-lived tools with few threads, and no others.
//!
//! Chunks and large blocks come from the system's allocator. All but the first chunk ask for huge
//! pages, which spare a long run most of its page faults and would only slow a short one.
//!
//! It is sound because a block is either in use or on one thread's list, and because the layout
//! that comes with a freed block is the one that it was made for, and so names the same class.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr::null_mut;

/// For `#[global_allocator]`.
pub struct Heap;

/// Every block in a chunk has this alignment, and a size that is a multiple of it.
const GRAIN: usize = 16;
/// Sizes are rounded up to one of this many steps between a power of 2 and the next.
const STEPS: usize = 4;
/// A larger block is left to the system.
const MAX_BLOCK: usize = 1 << 20;
const CLASSES: usize = Class::of_size(MAX_BLOCK).index + 1;

const HUGE_PAGE: usize = 2 << 20;
const FIRST_CHUNK: Layout = layout(MAX_BLOCK, GRAIN);
const LATER_CHUNK: Layout = layout(16 * HUGE_PAGE, HUGE_PAGE);

const fn layout(size: usize, align: usize) -> Layout {
    let Ok(layout) = Layout::from_size_align(size, align) else { panic!("not a layout") };
    layout
}

/// Blocks of one size.
#[derive(Clone, Copy, PartialEq)]
struct Class {
    index: usize,
    size: usize,
}

impl Class {
    /// `None` for a block that is left to the system.
    fn of(layout: Layout) -> Option<Class> {
        (layout.size() <= MAX_BLOCK && layout.align() <= GRAIN)
            .then(|| Class::of_size(layout.size()))
    }

    const fn of_size(size: usize) -> Class {
        let grains = size.div_ceil(GRAIN);
        if grains <= 2 * STEPS {
            return Class { index: grains, size: grains * GRAIN };
        }
        let doublings = ((grains - 1) / STEPS).ilog2() as usize;
        let steps = ((grains - 1) >> doublings) + 1;
        Class { index: doublings * STEPS + steps, size: (steps << doublings) * GRAIN }
    }
}

/// One thread's memory.
struct Pool {
    /// The first free block of each class, or null. A free block starts with the next one's address.
    free: [Cell<*mut u8>; CLASSES],
    /// The unused end of the newest chunk, and its length.
    rest: Cell<*mut u8>,
    rest_bytes: Cell<usize>,
}

thread_local! {
    // With nothing to drop, it stays usable for the whole life of its thread.
    static POOL: Pool = const {
        Pool {
            free: [const { Cell::new(null_mut()) }; CLASSES],
            rest: Cell::new(null_mut()),
            rest_bytes: Cell::new(0),
        }
    };
}

impl Pool {
    /// A block, or null if memory has run out.
    fn take(&self, class: Class) -> *mut u8 {
        let block = self.free[class.index].get();
        if !block.is_null() {
            // SAFETY: `give_back` has written an address there.
            self.free[class.index].set(unsafe { block.cast::<*mut u8>().read() });
            return block;
        }
        if self.rest_bytes.get() < class.size && !self.add_chunk() {
            return null_mut();
        }
        self.rest_bytes.update(|bytes| bytes - class.size);
        self.rest.replace(self.rest.get().wrapping_add(class.size))
    }

    /// # Safety
    /// `block` must have come from some pool's `take` for this class, and be out of use.
    unsafe fn give_back(&self, block: *mut u8, class: Class) {
        // SAFETY: every block is large and aligned enough for an address.
        unsafe { block.cast::<*mut u8>().write(self.free[class.index].replace(block)) }
    }

    #[cold]
    fn add_chunk(&self) -> bool {
        let layout = if self.rest.get().is_null() { FIRST_CHUNK } else { LATER_CHUNK };
        // SAFETY: the size is not 0.
        let chunk = with_huge_pages(unsafe { System.alloc(layout) }, layout.size());
        if !chunk.is_null() {
            self.rest.set(chunk);
            self.rest_bytes.set(layout.size());
        }
        !chunk.is_null()
    }
}

/// Asks for huge pages under a block of the system's, if it is large enough.
#[cfg(target_os = "linux")]
fn with_huge_pages(block: *mut u8, size: usize) -> *mut u8 {
    use rustix::mm::{Advice, madvise};
    const PAGE: usize = 4096;
    if size >= HUGE_PAGE && !block.is_null() {
        let offset = block.addr() % PAGE;
        let first_page = block.wrapping_sub(offset).cast();
        // SAFETY: the pages are mapped, and this advice changes no byte. It may be refused.
        unsafe { madvise(first_page, offset + size, Advice::LinuxHugepage) }.ok();
    }
    block
}

#[cfg(not(target_os = "linux"))]
fn with_huge_pages(block: *mut u8, _size: usize) -> *mut u8 {
    block
}

// SAFETY: see the module's comment. The system gets back exactly the blocks that it has made.
unsafe impl GlobalAlloc for Heap {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        match Class::of(layout) {
            Some(class) => POOL.with(|pool| pool.take(class)),
            // SAFETY: the caller's promises are passed on.
            None => with_huge_pages(unsafe { System.alloc(layout) }, layout.size()),
        }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the block was made for this layout.
        unsafe {
            match Class::of(layout) {
                Some(class) => POOL.with(|pool| pool.give_back(block, class)),
                None => System.dealloc(block, layout),
            }
        }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on, and a new block is ours to fill.
        unsafe {
            if Class::of(layout).is_none() {
                // The system clears only the pages that come to be used, which may be few.
                return System.alloc_zeroed(layout);
            }
            let block = self.alloc(layout);
            if !block.is_null() {
                block.write_bytes(0, layout.size());
            }
            block
        }
    }

    unsafe fn realloc(&self, block: *mut u8, old: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller promises a valid size, and a block that was made for `old`.
        unsafe {
            let new = Layout::from_size_align_unchecked(size, old.align());
            match (Class::of(old), Class::of(new)) {
                (None, None) => with_huge_pages(System.realloc(block, old, size), size),
                (before, after) if before == after => block,
                _ => {
                    let moved = self.alloc(new);
                    if !moved.is_null() {
                        moved.copy_from_nonoverlapping(block, size.min(old.size()));
                        self.dealloc(block, old);
                    }
                    moved
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// All of this crate's unit tests run on it.
    #[global_allocator]
    static HEAP: Heap = Heap;

    #[test]
    fn a_class_has_one_size_which_fits_with_little_to_spare() {
        let mut sizes = [None; CLASSES];
        for size in 1..=MAX_BLOCK {
            let class = Class::of_size(size);
            assert!((size..size + GRAIN + size / STEPS).contains(&class.size), "{size}");
            assert_eq!(class.size % GRAIN, 0);
            assert_eq!(*sizes[class.index].get_or_insert(class.size), class.size);
        }
    }

    #[test]
    fn blocks_keep_their_bytes_as_they_grow_and_shrink() {
        let mut blocks = vec![Vec::new(); 8];
        for size in (0..23).chain((0..23).rev()).map(|power| 1 << power) {
            for (mark, block) in (0u8..).zip(&mut blocks) {
                block.resize(size + usize::from(mark), mark);
                block.shrink_to_fit();
            }
            for (mark, block) in (0..).zip(&blocks) {
                assert!(*block == vec![mark; block.len()], "block {mark} at {size} bytes");
            }
        }
    }

    #[test]
    fn a_block_from_another_thread_is_reused_and_cleared() {
        let foreign = std::thread::spawn(|| vec![0xffu8; 1000]).join().unwrap();
        let address = foreign.as_ptr();
        drop(foreign);
        let cleared = vec![0u8; 999];
        assert_eq!((cleared.as_ptr(), &cleared[..]), (address, &[0; 999][..]));
    }

    #[test]
    fn a_strict_alignment_is_kept() {
        #[repr(align(256))]
        struct Aligned(u8);
        let boxes: Vec<_> = (0..20).map(|number| Box::new(Aligned(number))).collect();
        assert!(boxes.iter().all(|aligned| (&raw const aligned.0).addr().is_multiple_of(256)));
    }
}
