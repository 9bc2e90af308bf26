//! From a statistic of many arrangements at a time to a p-value.

use std::sync::{Mutex, PoisonError};

use permstat::exact::{Enumeration, Share};
use permstat::null::{Custom, Figure, NullSample, Shuffler, Sides, Stream, Tally, Test, Verdict};
use permstat::{Error, Inference, Method, Outcome, PValue, Result, Tail, TwoSided, parallel};

use super::Design;
use super::design::Layout;

/// The steps that one call of a function in Python counts as, besides those for each place. This sets the default
/// population of splitting, and so its result for a seed.
const CALL_WORK: f64 = 1e4;
const PLACE_WORK: f64 = 10.0;

/// A batch has about so many indexes by default, so that the statistic's arrays stay in the cache.
const BATCH_INDEXES: usize = 1 << 16;

/// The statistic of up to so many arrangements is kept, which takes 134 MB.
const MOST_KEPT: u64 = 1 << 24;

/// A picture shows so many random ones of them.
const DRAWN: usize = 9_999;

/// Two values are tied within this share of the observed one, which is some thousands of roundings.
const ROUNDING: f64 = 1e-12;

/// Gives a value, which is not NaN, for each row of [`places`](Design::places) indexes.
pub type Statistic<'a> = dyn Fn(Vec<usize>) -> Result<Vec<f64>> + Sync + 'a;

/// The permutation test of a [`Statistic`], with the doubled two-sided rule. The statistic is only ever called on the
/// caller's thread.
///
/// `auto` is exact if there are no more arrangements than resamples, and resamples otherwise.
///
/// ```
/// use permstat::Inference;
/// use permstat_python::own::{Design, OwnTest};
///
/// let values = [4.0, 5.0, 6.0, 1.0, 2.0, 3.0];
/// let first_sum = |row: &[usize]| row[..3].iter().map(|&index| values[index]).sum();
/// let statistic = |indexes: Vec<usize>| Ok(indexes.chunks(6).map(first_sum).collect());
/// let design = Design::new("independent", &[3, 3], None)?;
/// let findings = OwnTest::new(&design, &statistic, "the sum").test(&Inference::default())?;
/// assert_eq!(findings.outcome.p_value()?.value(), 0.1);
/// # Ok::<(), permstat::Error>(())
/// ```
pub struct OwnTest<'a> {
    design: &'a Design,
    statistic: &'a Statistic<'a>,
    name: &'a str,
    batch: usize,
    scale: f64,
    /// The first error of the statistic, where it was called by code that cannot pass one on.
    failure: Mutex<Option<Error>>,
}

/// What an [`OwnTest`] found.
#[derive(Debug)]
pub struct Findings {
    /// The result.
    pub outcome: Outcome<()>,
    /// The statistic of each arrangement or resample, unless they were too many or the method is splitting.
    pub null_distribution: Option<Vec<f64>>,
}

/// The values that have been seen, against the observed one.
struct Counter {
    /// The values from the first to the second are tied with it.
    tied: (f64, f64),
    at_least: u64,
    at_most: u64,
    kept: Option<Vec<f64>>,
}

impl<'a> OwnTest<'a> {
    /// For a `statistic` that the report calls by this `name`.
    pub fn new(design: &'a Design, statistic: &'a Statistic<'a>, name: &'a str) -> Self {
        Self {
            design,
            statistic,
            name,
            batch: BATCH_INDEXES.div_ceil(design.places()),
            scale: 1.0,
            failure: Mutex::default(),
        }
    }

    /// Gives the statistic at most so many `arrangements` at a time. No result depends on it.
    #[must_use]
    pub fn at_most(self, arrangements: usize) -> Self {
        Self { batch: self.batch.min(arrangements).max(1), ..self }
    }

    /// Says how large the data are, and so how large the rounding errors of a statistic that cancels to 0.
    #[must_use]
    pub fn scale(self, largest: f64) -> Self {
        Self { scale: largest.max(1.0), ..self }
    }

    /// Runs the test.
    ///
    /// # Errors
    /// The method is not offered or is beyond the limits, the statistic fails, or the work is cancelled.
    pub fn test(&self, inference: &Inference) -> Result<Findings> {
        let method = inference.method_among(&[Method::Auto, Method::Exact, Method::Resample, Method::Splitting])?;
        let distinct = &self.design.distinct;
        let shape = Custom::new(distinct.set.clone(), |arrangement| self.of_one(arrangement)).work(self.work());
        let observed = shape.observed();
        self.check()?;
        let tie_width = self.tie_width(&shape, observed, inference);
        self.check()?;
        let tie_width = tie_width?;
        let shape = shape.tolerance(tie_width);
        let found = parallel::alone(|| match method {
            Method::Splitting => {
                let test = Test::new(&shape, Sides::Both).rule(TwoSided::Doubled);
                Ok((test.run(&inference.clone().keep_null_sample(true))?, None))
            }
            _ => self.counted(observed, tie_width, inference),
        });
        self.check()?;
        let (verdict, null_distribution) = found?;

        let tail = Sides::Both.tail(inference, TwoSided::Doubled)?;
        let title = format!("{} of {}", self.design.title, self.name);
        let mut outcome = Outcome::new(title, self.design.places(), ()).with_statistic("statistic", observed);
        if let Some(values) = &null_distribution {
            let mut stream = Stream::new(inference.settings().seed, 0);
            let drawn = match verdict.method() {
                Method::Exact => (0..DRAWN).map(|_| values[stream.below(values.len())]).collect(),
                _ => values.iter().take(DRAWN).copied().collect(),
            };
            outcome = outcome
                .with_figure(Figure::Null { sample: NullSample::new(observed, drawn).standardized(false), tail });
        }
        Ok(Findings { outcome: outcome.with_verdict(verdict), null_distribution })
    }

    /// A statistic that is 0 but for rounding has errors that go by the size of its other values. Those may also be vast,
    /// as of a product, and would then tie all small ones; so the size of the data bounds them.
    fn tie_width(&self, shape: &Custom, observed: f64, inference: &Inference) -> Result<f64> {
        let near_zero = shape.tie_width(observed, &inference.settings().limits)?.min(ROUNDING * self.scale);
        Ok(if observed.is_finite() { near_zero.max(ROUNDING * observed.abs()) } else { 0.0 })
    }

    fn work(&self) -> f64 {
        CALL_WORK + PLACE_WORK * self.design.places() as f64
    }

    /// The statistic of one of the distinct arrangements, or NaN once it has failed.
    fn of_one(&self, arrangement: &[usize]) -> f64 {
        let mut failure = self.failure.lock().unwrap_or_else(PoisonError::into_inner);
        if failure.is_some() {
            return f64::NAN;
        }
        let mut indexes = Vec::new();
        self.design.distinct.push(arrangement, &mut indexes);
        let values = (self.statistic)(indexes).map_err(|error| *failure = Some(error));
        values.ok().and_then(|values| values.first().copied()).unwrap_or(f64::NAN)
    }

    fn check(&self) -> Result<()> {
        self.failure.lock().unwrap_or_else(PoisonError::into_inner).clone().map_or(Ok(()), Err)
    }

    /// The verdict from all arrangements or from resamples, and their values. Both tails are counted in one pass.
    fn counted(&self, observed: f64, tie_width: f64, inference: &Inference) -> Result<(Verdict, Option<Vec<f64>>)> {
        let Design { drawn, distinct, .. } = self.design;
        let settings = inference.settings();
        let resampling = inference.resampling()?;
        let is_exact = match settings.method {
            Method::Auto => distinct.set.size() <= resampling.count() as f64,
            method => method == Method::Exact,
        };
        let counter = |count: u64| Counter {
            tied: (observed - tie_width, observed + tie_width),
            at_least: 0,
            at_most: 0,
            kept: (count <= MOST_KEPT).then(Vec::new),
        };
        let (method, counter, p_value): (_, _, Box<dyn Fn(u64) -> PValue>) = if is_exact {
            // Within as many arrangements as the caller has asked to resample, no limit applies.
            let limits = settings.limits.clone();
            let limits = if settings.method == Method::Auto { limits.max_work(f64::INFINITY) } else { limits };
            // A batch shares the cost of its call, so an arrangement counts as a tenth of one.
            let all = Enumeration::new(&distinct.set, self.work() / 10.0, &limits)
                .map_err(|error| error.suggesting("resample"))?;
            let count = all.size();
            let counter =
                self.count(counter(count), count, distinct, inference, |numbers, visit| all.visit(numbers, visit))?;
            (Method::Exact, counter, Box::new(move |hits| PValue::exact(Share::new(&hits.max(1), &count))))
        } else {
            let count = resampling.count();
            let mut shuffler = Shuffler::new(&drawn.set);
            let counter = self.count(counter(count), count, drawn, inference, |numbers, visit| {
                numbers.for_each(|number| visit(shuffler.draw(&mut resampling.stream(number))));
            })?;
            (Method::Resample, counter, Box::new(move |hits| PValue::sampled(Tally::new(hits, count), settings.seed)))
        };
        let of_tail = |tail| Ok(p_value(if tail == Tail::Upper { counter.at_least } else { counter.at_most }));
        let test = Test::by_formula(Sides::Both).rule(TwoSided::Doubled).offer(method, of_tail);
        let verdict = test.run(&inference.clone().method(method))?;
        drop(test);
        Ok((verdict, counter.kept))
    }

    /// Adds `count` arrangements of a `layout` to the `counter`. `visit_all` visits those with some numbers.
    fn count(
        &self,
        mut counter: Counter,
        count: u64,
        layout: &Layout,
        inference: &Inference,
        mut visit_all: impl FnMut(std::ops::Range<u64>, &mut dyn FnMut(&[usize])),
    ) -> Result<Counter> {
        let meter = inference.settings().limits.track("permuting", count as f64);
        for first in (0..count).step_by(self.batch) {
            let numbers = first..count.min(first.saturating_add(self.batch as u64));
            meter.advance((numbers.end - first) as f64)?;
            let mut indexes = Vec::with_capacity(self.batch * self.design.places());
            visit_all(numbers, &mut |arrangement| layout.push(arrangement, &mut indexes));
            counter.add(&(self.statistic)(indexes)?);
        }
        Ok(counter)
    }
}

impl Counter {
    fn add(&mut self, values: &[f64]) {
        let (low, high) = self.tied;
        self.at_least += values.iter().filter(|&&value| value >= low).count() as u64;
        self.at_most += values.iter().filter(|&&value| value <= high).count() as u64;
        if let Some(kept) = &mut self.kept {
            kept.extend_from_slice(values);
        }
    }
}

impl std::fmt::Debug for OwnTest<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("OwnTest").field("name", &self.name).finish_non_exhaustive()
    }
}
