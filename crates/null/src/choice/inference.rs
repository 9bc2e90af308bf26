//! The settings that all procedures share.

use permstat_core::{Adjustment, Alternative, Error, Limits, Result, TwoSided, check};
use permstat_exact::{Counting, NullCache};
use permstat_resample::Resampling;
use permstat_resample::ledger::Ledger;

use crate::Method;

const DEFAULT_RESAMPLES: u64 = 9_999;
const DEFAULT_CONFIDENCE: f64 = 0.95;

/// Counts of resamples up to this are exact as an `f64`.
const MOST_RESAMPLES: u64 = 1 << 52;

/// How to draw the inference: the method, the alternative, and what else every procedure understands.
///
/// It is stored as its [`Settings`], without a watcher or a cache. A setting that is left out takes its default.
///
/// ```
/// use permstat_null::{Alternative, Inference, Method};
///
/// let inference = Inference::resample(99_999).seed(7).alternative(Alternative::Greater);
/// assert_eq!(inference.settings().method, Method::Resample);
/// ```
#[derive(Debug, Clone)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(from = "Settings", into = "Settings")
)]
pub struct Inference {
    settings: Settings,
    /// The number of tests that make up one result.
    tests: usize,
    cache: Option<NullCache>,
    /// Present while a [`Part`](crate::Part) is drawn, or parts are combined.
    ledger: Option<Ledger>,
}

/// What an [`Inference`] holds, for the author of a procedure. `None` leaves the choice to the procedure.
#[derive(Debug, Clone)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default, deny_unknown_fields))]
pub struct Settings {
    /// See [`Inference::method`].
    pub method: Method,
    /// See [`Inference::alternative`].
    pub alternative: Option<Alternative>,
    /// See [`Inference::two_sided`].
    pub two_sided: Option<TwoSided>,
    /// See [`Inference::resamples`].
    pub resamples: Option<u64>,
    /// See [`Inference::seed`].
    pub seed: u64,
    /// See [`Inference::confidence`].
    pub confidence: Option<f64>,
    /// See [`Inference::intervals`].
    pub intervals: bool,
    /// See [`Inference::adjust`].
    pub adjust: Option<Adjustment>,
    /// See [`Inference::fraction`].
    pub fraction: bool,
    /// See [`Inference::keep_null_sample`].
    pub keep_null_sample: bool,
    /// See [`Inference::limits`].
    pub limits: Limits,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            method: Method::Auto,
            alternative: None,
            two_sided: None,
            resamples: None,
            seed: Resampling::DEFAULT_SEED,
            confidence: None,
            intervals: true,
            adjust: None,
            fraction: false,
            keep_null_sample: false,
            limits: Limits::default(),
        }
    }
}

impl Default for Inference {
    /// [`Method::Auto`], with each procedure's usual alternative.
    fn default() -> Self {
        Settings::default().into()
    }
}

impl From<Settings> for Inference {
    fn from(settings: Settings) -> Self {
        Self { settings, tests: 1, cache: None, ledger: None }
    }
}

impl From<Inference> for Settings {
    fn from(inference: Inference) -> Self {
        inference.settings
    }
}

impl Inference {
    /// The exact p-value, or an error if it is beyond the limits.
    pub fn exact() -> Self {
        Self::default().method(Method::Exact)
    }

    /// A p-value from this many random arrangements.
    pub fn resample(resamples: u64) -> Self {
        Self::default().method(Method::Resample).resamples(resamples)
    }

    /// A p-value from a curve with the exact permutation moments.
    pub fn moments() -> Self {
        Self::default().method(Method::Moments)
    }

    /// The large-sample p-value.
    pub fn asymptotic() -> Self {
        Self::default().method(Method::Asymptotic)
    }

    /// Sets the method. Any but [`Method::Auto`] is used or refused, never swapped for another.
    #[must_use]
    pub fn method(mut self, method: Method) -> Self {
        self.settings.method = method;
        self
    }

    /// Sets the alternative. The default is two-sided, unless the test has one natural direction.
    #[must_use]
    pub fn alternative(mut self, alternative: Alternative) -> Self {
        self.settings.alternative = Some(alternative);
        self
    }

    /// Sets the two-sided rule. The default is [`TwoSided::Distance`], unless the procedure says otherwise.
    #[must_use]
    pub fn two_sided(mut self, rule: TwoSided) -> Self {
        self.settings.two_sided = Some(rule);
        self
    }

    /// Sets the number of resamples. The default is 9,999; [`Method::Auto`] takes more or fewer by their cost.
    #[must_use]
    pub fn resamples(mut self, resamples: u64) -> Self {
        self.settings.resamples = Some(resamples);
        self
    }

    /// Sets the seed, 1 by default. A seed gives the same result on any number of threads.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.settings.seed = seed;
        self
    }

    /// Takes the seed from a generator of your own. The result reports it, so the run can be repeated.
    #[cfg(feature = "rand")]
    #[must_use]
    pub fn seed_from<R: rand::Rng + ?Sized>(self, rng: &mut R) -> Self {
        // JSON readers that have only doubles keep 53 bits.
        self.seed(rng.next_u64() >> 11)
    }

    /// Sets the level of intervals, 0.95 by default.
    #[must_use]
    pub fn confidence(mut self, level: f64) -> Self {
        self.settings.confidence = Some(level);
        self
    }

    /// With `false`, skips all confidence intervals, which can cost more than the test. The estimates stay.
    #[must_use]
    pub fn intervals(mut self, wanted: bool) -> Self {
        self.settings.intervals = wanted;
        self
    }

    /// Keeps exact null distributions in `cache`, where later tests with the same sizes and ties find them. That
    /// never changes a result.
    ///
    /// ```
    /// use permstat_null::{Inference, NullCache};
    ///
    /// // For very many small tests.
    /// let inference = Inference::default().cache(&NullCache::new()).intervals(false);
    /// ```
    #[must_use]
    pub fn cache(mut self, cache: &NullCache) -> Self {
        self.cache = Some(cache.clone());
        self
    }

    /// Adjusts the p-values of a result's rows for their number.
    #[must_use]
    pub fn adjust(mut self, adjustment: Adjustment) -> Self {
        self.settings.adjust = Some(adjustment);
        self
    }

    /// Asks for an exact p-value as a fraction also where the number of arrangements exceeds 128 bits.
    #[must_use]
    pub fn fraction(mut self, wanted: bool) -> Self {
        self.settings.fraction = wanted;
        self
    }

    /// Also draws a sample of the null distribution, for a [`Figure`](crate::Figure).
    #[must_use]
    pub fn keep_null_sample(mut self, wanted: bool) -> Self {
        self.settings.keep_null_sample = wanted;
        self
    }

    /// Sets the limits on work and memory, and the watcher of progress.
    #[must_use]
    pub fn limits(mut self, limits: Limits) -> Self {
        self.settings.limits = limits;
        self
    }

    /// What has been set.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// The level of intervals.
    ///
    /// # Errors
    /// It is not between 0 and 1.
    pub fn confidence_level(&self) -> Result<f64> {
        let level = self.settings.confidence.unwrap_or(DEFAULT_CONFIDENCE);
        check::level("confidence", level).map(|()| level)
    }

    /// The level of intervals, unless they are to be skipped.
    ///
    /// # Errors
    /// It is not between 0 and 1.
    pub fn interval_level(&self) -> Result<Option<f64>> {
        self.confidence_level().map(|level| self.settings.intervals.then_some(level))
    }

    /// The same, for an interval that is given only if the caller has set a level.
    #[doc(hidden)]
    pub fn requested_level(&self) -> Result<Option<f64>> {
        Ok(self.interval_level()?.and(self.settings.confidence))
    }

    /// The same with a new [cache](Self::cache), unless it has one.
    #[must_use]
    #[doc(hidden)]
    pub fn with_some_cache(self) -> Self {
        if self.cache.is_some() { self } else { self.cache(&NullCache::new()) }
    }

    /// The settings for an exact engine.
    pub fn counting(&self) -> Counting {
        self.counting_within(self.settings.limits.clone()).fraction(self.settings.fraction)
    }

    /// The same within other `limits`, for a number that needs no fraction.
    #[doc(hidden)]
    pub fn counting_within(&self, limits: Limits) -> Counting {
        self.cache.iter().fold(Counting::new(limits), Counting::cache)
    }

    /// The limits for exact work that has a fallback: the caller's if the exact method was asked for, and otherwise
    /// what [`Method::Auto`] spends, about a second.
    #[doc(hidden)]
    pub fn affordable_limits(&self) -> Limits {
        let limits = &self.settings.limits;
        if self.settings.method == Method::Exact { limits.clone() } else { limits.capped(crate::choice::auto::QUICK) }
    }

    /// For one of so many `tests` that make up a result, among which [`Method::Auto`] divides its time.
    #[must_use]
    #[doc(hidden)]
    pub fn one_of(mut self, tests: usize) -> Self {
        self.tests = self.tests.saturating_mul(tests.max(1));
        self
    }

    /// The share of the time for one test that this one has. Several together may take twice as long as one.
    pub(crate) fn share_of_time(&self) -> f64 {
        (2.0 / self.tests as f64).min(1.0)
    }

    /// The settings for a sampler.
    ///
    /// # Errors
    /// The number of resamples is 0, or absurdly large.
    pub fn resampling(&self) -> Result<Resampling> {
        match self.settings.resamples.unwrap_or(DEFAULT_RESAMPLES) {
            count @ 1..=MOST_RESAMPLES => {
                // Another number than that of the parts is for another purpose, and is drawn whole.
                let ledger = self.ledger.as_ref().filter(|ledger| ledger.total() == count);
                let resampling = ledger.map_or_else(|| Resampling::new(count), Resampling::of_ledger);
                Ok(resampling.seed(self.settings.seed).limits(self.settings.limits.clone()))
            }
            count => Err(Error::setting("resamples", format!("must be from 1 to {MOST_RESAMPLES}, not {count}"))),
        }
    }

    pub(crate) fn with_ledger(self, ledger: Option<Ledger>) -> Self {
        Self { ledger, ..self }
    }

    /// Whether the resamples are drawn in parts.
    #[doc(hidden)]
    pub fn is_in_parts(&self) -> bool {
        self.ledger.is_some()
    }

    /// Whether only one part is being drawn. Its result is dropped, so what needs no resamples can be left out, and what
    /// could fail for too few of them must be.
    #[doc(hidden)]
    pub fn is_one_part(&self) -> bool {
        self.ledger.as_ref().is_some_and(Ledger::is_for_part)
    }

    /// Refuses to draw in parts, for a procedure whose resamples do not add up or whose tests run in no fixed order.
    #[doc(hidden)]
    pub fn check_whole(&self) -> Result<()> {
        if self.is_in_parts() { Err(Ledger::refusal()) } else { Ok(()) }
    }

    /// The method of a procedure that needs no [`Test`](crate::Test): one of those `offered`, the first by default.
    ///
    /// # Errors
    /// Another was asked for, or the watcher cancels.
    pub fn method_among(&self, offered: &[Method]) -> Result<Method> {
        self.settings.limits.poll("starting")?;
        let asked = self.settings.method;
        offered
            .iter()
            .copied()
            .find(|&method| asked == method || asked == Method::Auto)
            .ok_or_else(|| asked.not_offered())
    }
}
