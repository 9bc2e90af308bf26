//! Which resamples to draw, and the loop that draws them.

use std::ops::Range;

use permstat_core::{Cost, Limits, Meter, Result, parallel};

use crate::ledger::{Ledger, Word};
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
    /// Where the loops write or read what they find, if the run is drawn in parts.
    ledger: Option<Ledger>,
}

impl Resampling {
    /// The seed that is used unless another is given.
    pub const DEFAULT_SEED: u64 = 1;

    /// The first `count` resamples.
    pub fn new(count: u64) -> Self {
        Self::range(0..count)
    }

    /// The resamples of a run that is drawn in parts.
    #[doc(hidden)]
    pub fn of_ledger(ledger: &Ledger) -> Self {
        Self { ledger: Some(ledger.clone()), ..Self::range(ledger.range()) }
    }

    /// The resamples with these numbers.
    pub fn range(range: Range<u64>) -> Self {
        Self { range, seed: Self::DEFAULT_SEED, limits: Limits::default(), ledger: None }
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
        let hits = self.add_up(1, |own| {
            let meter = own.meter(work);
            let count = |numbers| {
                let mut is_extreme = sampler();
                Ok(own.streams(numbers, &meter).map(|mut stream| u64::from(is_extreme(&mut stream))).sum::<u64>())
            };
            let mut hits = 0;
            parallel::pieces(own.numbers(), (work, 1), &meter, count, |more| hits += more)?;
            Ok(vec![hits])
        })?;
        Ok(Tally::new(hits[0], self.count()))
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
        self.check_whole()?;
        self.limits.admit("keeping every resample", Cost::new(0.0, self.count() as f64 * size_of::<T>() as f64))?;
        let meter = self.meter(work);
        let draw = |numbers| {
            let mut value = sampler();
            Ok(self.streams(numbers, &meter).map(|mut stream| value(&mut stream)).collect::<Vec<T>>())
        };
        let mut values = Vec::new();
        parallel::pieces(self.numbers(), (work, 1), &meter, draw, |more| values.extend(more))?;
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
        self.check_whole()?;
        parallel::pieces(self.numbers(), (work, batch), &self.meter(work), task, absorb)
    }

    /// The meter for resamples of so much `work` each.
    #[doc(hidden)]
    pub fn meter(&self, work: f64) -> Meter {
        self.limits.track("resampling", self.count() as f64 * work)
    }

    /// The streams with these `numbers`. They end early if the `meter` is cancelled.
    fn streams(&self, numbers: Range<u64>, meter: &Meter) -> impl Iterator<Item = Stream> {
        let mut pulse = meter.pulse();
        numbers.take_while(move |_| pulse.goes_on()).map(|number| self.stream(number))
    }
}

/// Loops that also serve a run in parts: see [`ledger`](crate::ledger). Each hands its closure the resamples to draw
/// here and now.
#[doc(hidden)]
impl Resampling {
    /// Whether the run is drawn in parts.
    pub fn is_in_parts(&self) -> bool {
        self.ledger.is_some()
    }

    /// Refuses a run in parts, for a loop whose results do not add up.
    pub fn check_whole(&self) -> Result<()> {
        if self.is_in_parts() { Err(Ledger::refusal()) } else { Ok(()) }
    }

    /// The `width` counts over the resamples that `count` gives.
    pub fn add_up(&self, width: usize, count: impl FnOnce(&Self) -> Result<Vec<u64>>) -> Result<Vec<u64>> {
        match &self.ledger {
            None => count(self),
            Some(ledger) => ledger.counts(width, || count(&self.unrecorded())),
        }
    }

    /// The `width` values of each resample in turn that `draw` gives.
    pub fn line_up<T: Word>(&self, width: usize, draw: impl FnOnce(&Self) -> Result<Vec<T>>) -> Result<Vec<T>> {
        let Some(ledger) = &self.ledger else { return draw(self) };
        let words = ledger.values(width, || Ok(draw(&self.unrecorded())?.into_iter().map(T::to_word).collect()))?;
        Ok(words.into_iter().map(T::from_word).collect())
    }

    /// Marks the next loops by some numbers that depend on the data, so that parts of other data are refused.
    pub fn identify(&self, numbers: impl FnOnce() -> Result<Vec<f64>>) -> Result<()> {
        let Some(ledger) = &self.ledger else { return Ok(()) };
        // In single precision, as the last digits of a logarithm differ between systems.
        ledger.subject(numbers()?.into_iter().map(|number| f64::from(number as f32).to_word()).collect())
    }

    /// The same resamples, for a loop that a ledger does not hear of.
    #[must_use]
    pub fn unrecorded(&self) -> Self {
        Self { ledger: None, ..self.clone() }
    }
}
