//! The command's allocator, which ends a run that outgrows its memory with a refusal instead of an abort.
//!
//! The engines estimate their memory and refuse beforehand, but a run also holds its files, their copies and its rows. Only
//! the allocator sees all of that, and Rust has no safe way to be told that it has failed.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::io::{self, Write};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicIsize};

use crate::failure::BAD_INPUT;

/// What the command may hold besides `--max-memory`, for its buffers. So a tiny limit still only steers the engines.
const ALLOWANCE: isize = 16_000_000;

/// A thread adds to the common count in steps of so many bytes, so that threads hardly contend for it.
const STEP: isize = 1 << 16;

/// The bytes of `--max-memory`, or `UNCAPPED`. Nothing is counted until it is set.
static CAP: AtomicIsize = AtomicIsize::new(UNCAPPED);
const UNCAPPED: isize = -1;

static HELD: AtomicIsize = AtomicIsize::new(0);
static IS_ENDING: AtomicBool = AtomicBool::new(false);

thread_local! {
    // These need no allocation and no destructor, so the allocator may use them at any time.
    static UNCOUNTED: Cell<isize> = const { Cell::new(0) };
    static IS_ENDING_HERE: Cell<bool> = const { Cell::new(false) };
}

/// Lets the process take so many more `bytes` at most, if its allocator is [`Guarded`].
pub(crate) fn cap(bytes: f64) {
    CAP.store(bytes as isize, Relaxed);
}

/// The system's allocator, held to the cap.
#[derive(Debug, Clone, Copy)]
pub struct Guarded;

// SAFETY: Each method hands its arguments on to `System` and returns that one's answer, and none unwinds.
unsafe impl GlobalAlloc for Guarded {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        // SAFETY: The caller's promises about `layout` are those that `System` needs.
        granted(unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        // SAFETY: As for `alloc`.
        granted(unsafe { System.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size as isize - layout.size() as isize);
        // SAFETY: `block` came from `System`, as all of ours do, and the caller promises the rest.
        granted(unsafe { System.realloc(block, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        // SAFETY: As for `realloc`.
        unsafe { System.dealloc(block, layout) }
    }
}

#[inline]
fn count(bytes: isize) {
    let cap = CAP.load(Relaxed);
    if cap == UNCAPPED {
        return;
    }
    let uncounted = UNCOUNTED.get().saturating_add(bytes);
    if (-STEP..STEP).contains(&uncounted) {
        return UNCOUNTED.set(uncounted);
    }
    UNCOUNTED.set(0);
    let held = HELD.fetch_add(uncounted, Relaxed).saturating_add(uncounted);
    if bytes > 0 && held > cap.saturating_add(ALLOWANCE) {
        refuse(format_args!("the {} MB of --max-memory; raise that, or analyse fewer rows", cap as f64 / 1e6));
    }
}

#[inline]
fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        refuse(format_args!("the system gives it; analyse fewer rows, or use a machine with more"));
    }
    block
}

/// Ends the process. It returns only to the thread that is ending it, should that need memory on its way out.
#[cold]
fn refuse(limit: std::fmt::Arguments) {
    if IS_ENDING_HERE.replace(true) {
        return;
    }
    while IS_ENDING.swap(true, Relaxed) {
        std::thread::sleep(std::time::Duration::from_secs(1));
    }
    // Standard error has no buffer, so this allocates nothing.
    let _ = writeln!(io::stderr(), "error: the run needs more memory than {limit}");
    std::process::exit(BAD_INPUT.into());
}
