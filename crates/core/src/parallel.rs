//! Loops that run on the caller's rayon pool with the `parallel` feature, and in turn without it.
//!
//! The caller cuts the work into pieces and gets their results in order, so no result depends on the threads.

use std::cell::Cell;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

#[cfg(feature = "parallel")]
use rayon::prelude::*;

use crate::{Meter, Result};

/// A piece of a long range takes about this many steps, so that progress and cancelling are prompt.
const LONG_PIECE: f64 = 4e6;

/// A piece is not cut below this many steps, where sharing it would cost more than it saves.
const SHORT_PIECE: f64 = 5e4;

/// This many pieces run together, which bounds the memory of their results.
const PIECES_AT_ONCE: u64 = 64;

/// Many small tasks are shared out in this many runs.
const MOST_RUNS: usize = 256;

thread_local! {
    /// Whether this thread is within [`alone`].
    static IS_ALONE: Cell<bool> = const { Cell::new(false) };
}

/// Runs `work` with all its loops on this thread, which then touches no pool. That is for work too brief to hand over,
/// and for a caller's closure that must stay on its thread.
#[doc(hidden)]
pub fn alone<T>(work: impl FnOnce() -> T) -> T {
    /// Restores the earlier state, also if `work` unwinds.
    struct Earlier(bool);

    impl Drop for Earlier {
        fn drop(&mut self) {
            IS_ALONE.set(self.0);
        }
    }

    let _earlier = Earlier(IS_ALONE.replace(true));
    work()
}

/// Runs `task` for each of `0..count`. Every loop here comes down to this one, which is not generic: rayon's machinery
/// is compiled once rather than for each closure and type of count.
fn share(count: usize, task: &(dyn Fn(usize) + Sync)) {
    #[cfg(feature = "parallel")]
    if count > 1 && !IS_ALONE.get() {
        return (0..count).into_par_iter().with_max_len(1).for_each(task);
    }
    (0..count).for_each(task);
}

/// A place where one thread leaves a value for another.
struct Slot<T>(Mutex<Option<T>>);

impl<T> Slot<T> {
    fn new(value: Option<T>) -> Self {
        Self(Mutex::new(value))
    }

    fn replace(&self, value: Option<T>) -> Option<T> {
        std::mem::replace(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner), value)
    }
}

/// Runs two tasks.
pub fn join<A: Send, B: Send>(first: impl FnOnce() -> A + Send, second: impl FnOnce() -> B + Send) -> (A, B) {
    #[cfg(feature = "parallel")]
    if !IS_ALONE.get() {
        return rayon::join(first, second);
    }
    (first(), second())
}

/// The results of `task` for `0..count`, in order.
pub fn map<T: Send>(count: usize, task: impl Fn(usize) -> T + Sync + Send) -> Vec<T> {
    map_with(count, || (), |(), index| task(index))
}

/// As [`map`], with scratch space that is made once for many tasks. It must carry nothing between them.
pub fn map_with<S, T: Send>(
    count: usize,
    scratch: impl Fn() -> S + Sync + Send,
    task: impl Fn(&mut S, usize) -> T + Sync + Send,
) -> Vec<T> {
    let length = count.div_ceil(MOST_RUNS).max(1);
    let runs: Vec<Slot<Vec<T>>> = (0..count.div_ceil(length)).map(|_| Slot::new(None)).collect();
    share(runs.len(), &|run| {
        let mut scratch = scratch();
        let mut results = Vec::with_capacity(length);
        for index in run * length..count.min((run + 1) * length) {
            results.push(task(&mut scratch, index));
        }
        runs[run].replace(Some(results));
    });
    let mut results = Vec::with_capacity(count);
    for run in &runs {
        results.append(&mut run.replace(None).unwrap_or_default());
    }
    results
}

/// As [`map`], for a task that can fail. The tasks after a failure are skipped.
///
/// # Errors
/// That of the first task, in order, that fails.
pub fn try_map<T: Send>(count: usize, task: impl Fn(usize) -> Result<T> + Sync + Send) -> Result<Vec<T>> {
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

    let first_failure = AtomicUsize::new(usize::MAX);
    let attempt = |index| {
        (index < first_failure.load(Relaxed)).then(|| {
            task(index).inspect_err(|_| {
                first_failure.fetch_min(index, Relaxed);
            })
        })
    };
    map(count, attempt).into_iter().flatten().collect()
}

/// Gives `task` each item with its index, and returns the results in order. Items may be disjoint `&mut` slices.
pub fn map_items<I: Send, T: Send>(items: Vec<I>, task: impl Fn(usize, I) -> T + Sync + Send) -> Vec<T> {
    let items: Vec<Slot<I>> = items.into_iter().map(|item| Slot::new(Some(item))).collect();
    map(items.len(), |index| items[index].replace(None).map(|item| task(index, item))).into_iter().flatten().collect()
}

/// Gives `task` each run of `length` items with the run's index, and returns the results in order.
pub fn map_chunks<I: Send, T: Send>(
    items: &mut [I],
    length: usize,
    task: impl Fn(usize, &mut [I]) -> T + Sync + Send,
) -> Vec<T> {
    map_items(items.chunks_mut(length.max(1)).collect(), task)
}

/// Cuts `range` into pieces, runs `task` on each, and hands the results to `absorb` in order.
///
/// The pieces depend only on the range, on the `work` of one item and on `batch`, of which each piece but the last
/// is a multiple.
///
/// # Errors
/// A task fails, or the `meter` stops the work.
pub fn pieces<T: Send>(
    range: Range<u64>,
    (work, batch): (f64, u64),
    meter: &Meter,
    task: impl Fn(Range<u64>) -> Result<T> + Sync + Send,
    mut absorb: impl FnMut(T),
) -> Result<()> {
    let items = range.end.saturating_sub(range.start);
    let work = work.max(1.0);
    let batch = batch.max(1);
    let length = (items as f64 / 16.0).clamp(SHORT_PIECE / work, LONG_PIECE / work).ceil() as u64;
    let length = length.max(1).next_multiple_of(batch);
    let count = items.div_ceil(length);
    for first in (0..count).step_by(PIECES_AT_ONCE as usize) {
        let results = try_map((count - first).min(PIECES_AT_ONCE) as usize, |piece| {
            let start = range.start + (first + piece as u64) * length;
            let end = range.end.min(start.saturating_add(length));
            meter.advance((end - start) as f64 * work)?;
            let result = task(start..end)?;
            // A task that was interrupted by its `Pulse` has only part of a result.
            meter.advance(0.0).map(|()| result)
        })?;
        results.into_iter().for_each(&mut absorb);
    }
    Ok(())
}

/// Sorts `items`. Equal items must be interchangeable, as their order is not defined.
pub fn sort<T: Ord + Send>(items: &mut [T]) {
    #[cfg(feature = "parallel")]
    if items.len() > 1 << 14 && !IS_ALONE.get() {
        return items.par_sort_unstable();
    }
    items.sort_unstable();
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Error;

    #[test]
    fn work_alone_stays_on_its_thread() {
        let thread = || std::thread::current().id();
        let (threads, other) = alone(|| join(|| map(1000, |_| thread()), thread));
        assert!(threads.into_iter().chain([other]).all(|id| id == thread()));
        assert!(!IS_ALONE.get());
    }

    #[test]
    fn the_first_failure_is_reported() {
        let result =
            try_map(1000, |index| if index % 300 == 299 { Err(Error::data(index.to_string())) } else { Ok(index) });
        assert_eq!(result, Err(Error::data("299")));
    }
}
