//! Limits on work and memory, progress and cancelling.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use crate::watch::Watch;
use crate::{Error, Progress, Pulse, Result};

/// The watcher hears from a computation about once in this many steps.
const STEPS_PER_REPORT: u64 = 1 << 22;

/// What a computation takes. It is counted, never timed, so that a decision made on it is reproducible.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Cost {
    #[cfg_attr(feature = "serde", serde(with = "crate::stored"))]
    work: f64,
    #[cfg_attr(feature = "serde", serde(with = "crate::stored"))]
    memory: f64,
}

impl Cost {
    /// `work` in steps, each about a nanosecond of one core, and peak `memory` in bytes.
    pub const fn new(work: f64, memory: f64) -> Self {
        Self { work, memory }
    }

    /// The steps of work.
    pub fn work(self) -> f64 {
        self.work
    }

    /// The bytes of memory.
    pub fn memory(self) -> f64 {
        self.memory
    }
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let amount = |value: f64| {
            if value.is_finite() { format!("{value:.1e}") } else { "over 1e308".to_owned() }
        };
        write!(f, "{} steps and ", amount(self.work))?;
        match self.memory / 1e6 {
            megabytes if megabytes < 1e3 => write!(f, "{} MB", megabytes.ceil()),
            megabytes if megabytes < 1e7 => write!(f, "{:.1} GB", megabytes / 1e3),
            _ => write!(f, "{} bytes", amount(self.memory)),
        }
    }
}

/// How much work and memory an exact computation may take, and who watches it.
///
/// The defaults are 6e10 steps, about a minute of one core, and 4 GB. Stored limits have no watcher.
///
/// ```
/// use std::ops::ControlFlow;
///
/// use permstat_core::{Cost, Error, Limits};
///
/// let limits = Limits::default().max_memory(1e6).watch(|_progress| ControlFlow::Break(()));
/// assert!(limits.admit("a large table", Cost::new(1e3, 1e9)).unwrap_err().is_beyond_reach());
/// let meter = limits.admit("a long sum", Cost::new(1e9, 0.0))?;
/// assert_eq!(meter.advance(1e8), Err(Error::Cancelled));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct Limits {
    most: Cost,
    #[cfg_attr(feature = "serde", serde(skip))]
    watch: Option<Arc<Watch>>,
}

impl Default for Limits {
    fn default() -> Self {
        Self { most: Cost::new(6e10, 4e9), watch: None }
    }
}

impl fmt::Debug for Limits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Limits").field("most", &self.most).field("watched", &self.watch.is_some()).finish()
    }
}

impl Limits {
    /// Sets the most steps of work, each about a nanosecond of one core.
    #[must_use]
    pub fn max_work(mut self, steps: f64) -> Self {
        self.most.work = steps;
        self
    }

    /// Sets the most bytes of memory.
    #[must_use]
    pub fn max_memory(mut self, bytes: f64) -> Self {
        self.most.memory = bytes;
        self
    }

    /// Calls `watcher` when work begins and then every few hundredths of a second, from any thread. `Break` ends in
    /// [`Error::Cancelled`]. One step that cannot be divided, such as a sort or a call of your closure, ends first.
    #[must_use]
    pub fn watch(mut self, watcher: impl Fn(Progress) -> ControlFlow<()> + Send + Sync + 'static) -> Self {
        self.watch = Some(Arc::new(Watch::new(watcher)));
        self
    }

    /// These limits, lowered to `cost` where they are above it.
    #[must_use]
    pub fn capped(&self, cost: Cost) -> Self {
        self.clone().max_work(self.most.work.min(cost.work)).max_memory(self.most.memory.min(cost.memory))
    }

    /// The most that is allowed.
    pub fn most(&self) -> Cost {
        self.most
    }

    /// Whether `cost` is within the limits.
    pub fn allows(&self, cost: Cost) -> bool {
        cost.work <= self.most.work && cost.memory <= self.most.memory
    }

    /// The error for a `task` that would take `needed`.
    pub fn refuse(&self, task: &'static str, needed: Cost) -> Error {
        Error::BeyondReach { task, needed, limit: self.most, instead: None }
    }

    /// Starts a `task` whose `estimate` is within the limits. The meter stops it if it outgrows them after all.
    ///
    /// # Errors
    /// [`Error::BeyondReach`].
    pub fn admit(&self, task: &'static str, estimate: Cost) -> Result<Meter> {
        if self.allows(estimate) {
            Ok(Meter::new(task, estimate, self.clone()))
        } else {
            Err(self.refuse(task, estimate))
        }
    }

    /// Lets the watcher cancel a `task` whose steps are not counted. Call it in each turn of a loop: it costs a reading
    /// of the clock, and nothing without a watcher.
    ///
    /// # Errors
    /// [`Error::Cancelled`].
    pub fn poll(&self, task: &'static str) -> Result<()> {
        match &self.watch {
            Some(watch) if watch.is_due() => watch.ask(task, 0.0, 0.0),
            _ => Ok(()),
        }
    }

    /// Starts a `task` whose `work` the caller chose, such as a number of resamples. Only memory is limited.
    pub fn track(&self, task: &'static str, work: f64) -> Meter {
        Meter::new(task, Cost::new(work, 0.0), self.clone().max_work(f64::INFINITY))
    }
}

/// Counts the work of one computation, on any number of threads.
#[derive(Debug)]
pub struct Meter {
    task: &'static str,
    estimate: Cost,
    limits: Limits,
    done: AtomicU64,
    cancelled: AtomicBool,
}

impl Meter {
    fn new(task: &'static str, estimate: Cost, limits: Limits) -> Self {
        Self { task, estimate, limits, done: AtomicU64::new(0), cancelled: AtomicBool::new(false) }
    }

    /// Records `steps` of work. It costs an atomic addition, so call it once for thousands of steps.
    ///
    /// # Errors
    /// The work limit is passed, or the watcher has cancelled.
    pub fn advance(&self, steps: f64) -> Result<()> {
        let steps = steps.min(1e15) as u64;
        let before = self.done.fetch_add(steps, Relaxed);
        let after = before.saturating_add(steps);
        self.project(Cost::new(after as f64, 0.0))?;
        if let Some(watch) = self.watch()
            && (before / STEPS_PER_REPORT != after / STEPS_PER_REPORT || watch.is_due())
            && watch.ask(self.task, after as f64, self.estimate.work).is_err()
        {
            self.cancelled.store(true, Relaxed);
        }
        if self.cancelled.load(Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// Whether to go on, for a loop that cannot fail. If not, it stops early, and [`advance`](Self::advance) then fails.
    #[doc(hidden)]
    pub fn goes_on(&self) -> bool {
        self.advance(0.0).is_ok()
    }

    /// For one thread's loop over a caller's closure, whose steps are counted elsewhere and may be far too few.
    #[doc(hidden)]
    pub fn pulse(&self) -> Pulse<'_> {
        Pulse::new(self)
    }

    pub(crate) fn watch(&self) -> Option<&Watch> {
        self.limits.watch.as_deref()
    }

    /// Checks, before allocating them, that the computation may hold `bytes` in all.
    ///
    /// # Errors
    /// [`Error::BeyondReach`].
    pub fn hold(&self, bytes: f64) -> Result<()> {
        self.project(Cost::new(self.done(), bytes))
    }

    /// Checks a revised estimate of the whole cost, so that a hopeless computation ends early.
    ///
    /// # Errors
    /// [`Error::BeyondReach`].
    pub fn project(&self, cost: Cost) -> Result<()> {
        if self.limits.allows(cost) {
            return Ok(());
        }
        let needed = Cost::new(cost.work.max(self.estimate.work), cost.memory.max(self.estimate.memory));
        Err(self.limits.refuse(self.task, needed))
    }

    /// The steps recorded so far.
    pub fn done(&self) -> f64 {
        self.done.load(Relaxed) as f64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_refusal_gives_the_cost_and_the_way_out() {
        let error =
            Limits::default().admit("the exact test", Cost::new(3e14, 2.5e10)).unwrap_err().suggesting("resample");
        assert_eq!(
            error.to_string(),
            "the exact test is beyond reach: it needs an estimated 3.0e14 steps and 25.0 GB, and the limits are \
             6.0e10 steps and 4.0 GB; use the resample method, or raise max-work or max-memory"
        );
    }

    #[test]
    fn a_low_estimate_is_caught_on_the_way() {
        let meter = Limits::default().max_work(100.0).admit("a sum", Cost::new(10.0, 0.0)).unwrap();
        assert_eq!(meter.advance(100.0), Ok(()));
        assert!(meter.advance(1.0).unwrap_err().is_beyond_reach());
    }
}
