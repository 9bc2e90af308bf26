//! The caller's watcher, and when it is asked.
//!
//! This is the one place where the libraries read a clock. It decides how soon a watcher hears from the work, and
//! never what the work gives.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use crate::{Error, Meter, Result};

/// A watcher that has heard nothing for so many nanoseconds is asked at the next chance. Counted work reports sooner,
/// so the small tasks inside a large one do not interrupt its progress.
const PATIENCE: u64 = 20_000_000;

/// A [`Pulse`] reads the clock more seldom while its readings are fewer than so many nanoseconds apart.
const BRIEF: u64 = 100_000;

/// It reads the clock at least once in so many turns, in case they get slower.
const LONGEST_STRIDE: u64 = 256;

/// How far a computation has come.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// What is being computed.
    pub task: &'static str,
    /// The steps done. They stay at 0 in a task that cannot count them, such as an iteration until convergence.
    pub done: f64,
    /// The steps expected in all, which is an estimate, positive, and never below `done`.
    pub total: f64,
}

pub(crate) struct Watch {
    watcher: Box<dyn Fn(Progress) -> ControlFlow<()> + Send + Sync>,
    /// `None` where there is no clock, and the watcher is then asked at every chance.
    started: Option<Instant>,
    /// When the watcher is to be asked again, in nanoseconds from the start.
    due: AtomicU64,
}

impl Watch {
    pub(crate) fn new(watcher: impl Fn(Progress) -> ControlFlow<()> + Send + Sync + 'static) -> Self {
        let has_clock = !cfg!(all(target_family = "wasm", target_os = "unknown"));
        Self { watcher: Box::new(watcher), started: has_clock.then(Instant::now), due: AtomicU64::new(0) }
    }

    pub(crate) fn is_due(&self) -> bool {
        self.started.is_none() || self.now() >= self.due.load(Relaxed)
    }

    pub(crate) fn ask(&self, task: &'static str, done: f64, expected: f64) -> Result<()> {
        let answer = (self.watcher)(Progress { task, done, total: expected.max(done).max(1.0) });
        // After a `Break` it stays due, so that the other threads learn of it at once.
        self.due.store(if answer.is_break() { 0 } else { self.now() + PATIENCE }, Relaxed);
        if answer.is_break() { Err(Error::Cancelled) } else { Ok(()) }
    }

    fn now(&self) -> u64 {
        self.started.map_or(0, |started| started.elapsed().as_nanos() as u64)
    }
}

/// Lets the watcher interrupt a loop whose turns may take nanoseconds or seconds, as a caller's closure can.
#[doc(hidden)]
#[derive(Debug)]
pub struct Pulse<'a> {
    meter: &'a Meter,
    /// The turns between two readings of the clock, and those `left` until the next.
    stride: u64,
    left: u64,
    last_reading: u64,
}

impl<'a> Pulse<'a> {
    pub(crate) fn new(meter: &'a Meter) -> Self {
        match meter.watch() {
            Some(watch) => Self { meter, stride: 1, left: 1, last_reading: watch.now() },
            None => Self { meter, stride: u64::MAX, left: u64::MAX, last_reading: 0 },
        }
    }

    /// Counts one turn, and says whether to go on. If not, the meter's next [`advance`](Meter::advance) fails.
    #[inline]
    pub fn goes_on(&mut self) -> bool {
        self.left -= 1;
        self.left > 0 || self.beat()
    }

    #[cold]
    fn beat(&mut self) -> bool {
        let now = self.meter.watch().map_or(0, Watch::now);
        let is_quick = now - self.last_reading < BRIEF;
        let goes_on = self.meter.goes_on();
        self.stride = if is_quick && goes_on { self.stride.saturating_mul(2).min(LONGEST_STRIDE) } else { 1 };
        self.left = self.stride;
        self.last_reading = now;
        goes_on
    }
}
