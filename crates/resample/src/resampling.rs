//! Which resamples to draw, and the loop that draws them.

use std::ops::Range;

use permstat_core::{Cost, Limits, Result, parallel};

use crate::{Stream, Tally};

/// A range of numbered resamples of one seed. See the [crate's example](crate).
///
/// In the methods, `work` is the cost of one resample in steps of about a nanosecond. It sets how the range is cut
/// up and how progress is reported, and never affects a count.
#[derive(Debug, Clone)]
pub struct Resampling {
    range: Range<u64>,
    seed: u64,
    limits: Limits,
}

impl Resampling {
    /// The seed that is used unless another is given.
    pub const DEFAULT_SEED: u64 = 1;

    /// The first `count` resamples.
    pub fn new(count: u64) -> Self {
        Self::range(0..count)
    }

    /// The resamples with these numbers.
    pub fn range(range: Range<u64>) -> Self {
        Self { range, seed: Self::DEFAULT_SEED, limits: Limits::default() }
    }

    /// Sets the seed.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Sets the watcher and the memory limit. The work is not limited, as the caller chose it.
    #[must_use]
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// As many resamples again, independent of these, for a second purpose or for the row numbered `branch`.
    #[must_use]
    pub fn branch(&self, branch: u64) -> Self {
        self.clone().seed(Stream::new(self.seed, !branch).bits())
    }

    /// The number of resamples.
    pub fn count(&self) -> u64 {
        self.range.end.saturating_sub(self.range.start)
    }

    /// The numbers of the resamples.
    pub fn numbers(&self) -> Range<u64> {
        self.range.clone()
    }

    /// The seed in use.
    pub fn seed_used(&self) -> u64 {
        self.seed
    }

    /// The limits in use.
    pub fn limits_used(&self) -> &Limits {
        &self.limits
    }

    /// The random numbers of the resample with this `number`.
    #[inline]
    pub fn stream(&self, number: u64) -> Stream {
        Stream::new(self.seed, number)
    }

    /// Counts the resamples that are extreme.
    ///
    /// `sampler` sets up scratch space and returns the function that draws and judges one resample. That function
    /// must depend on its stream alone, never on what an earlier draw left in the scratch space.
    ///
    /// # Errors
    /// The work is cancelled.
    pub fn tally<F: FnMut(&mut Stream) -> bool>(
        &self,
        work: f64,
        sampler: impl Fn() -> F + Sync + Send,
    ) -> Result<Tally> {
        let count = |numbers: Range<u64>| {
            let mut is_extreme = sampler();
            Ok(numbers.map(|number| u64::from(is_extreme(&mut self.stream(number)))).sum::<u64>())
        };
        let mut hits = 0;
        self.pieces(work, 1, count, |more| hits += more)?;
        Ok(Tally::new(hits, self.count()))
    }

    /// The value of each resample, in order. `sampler` is as for [`tally`](Self::tally).
    ///
    /// # Errors
    /// The values would exceed the memory limit, or the work is cancelled.
    pub fn collect<T: Send, F: FnMut(&mut Stream) -> T>(
        &self,
        work: f64,
        sampler: impl Fn() -> F + Sync + Send,
    ) -> Result<Vec<T>> {
        self.limits.admit("keeping every resample", Cost::new(0.0, self.count() as f64 * size_of::<T>() as f64))?;
        let draw = |numbers: Range<u64>| {
            let mut value = sampler();
            Ok(numbers.map(|number| value(&mut self.stream(number))).collect::<Vec<T>>())
        };
        let mut values = Vec::new();
        self.pieces(work, 1, draw, |more| values.extend(more))?;
        Ok(values)
    }

    /// Runs `task` in parallel on ranges of the resamples' numbers, multiples of `batch` long, and hands its results
    /// to `absorb` in order. This is for kernels that treat many resamples at once.
    ///
    /// # Errors
    /// A task fails, or the work is cancelled.
    pub fn pieces<T: Send>(
        &self,
        work: f64,
        batch: u64,
        task: impl Fn(Range<u64>) -> Result<T> + Sync + Send,
        absorb: impl FnMut(T),
    ) -> Result<()> {
        let meter = self.limits.track("resampling", self.count() as f64 * work);
        parallel::pieces(self.numbers(), (work, batch), &meter, task, absorb)
    }
}
