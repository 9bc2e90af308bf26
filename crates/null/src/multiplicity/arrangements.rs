//! One set of arrangements, all or sampled, for work that needs more than a single tail.

use std::fmt::Debug;
use std::ops::Range;

use permstat_core::{Cost, Limits, Meter, ReferenceSet, Result, parallel};
use permstat_exact::{Enumeration, Share};
use permstat_resample::{Resampling, Shuffler, Stream, Tally};

use crate::choice::auto;
use crate::{Inference, Method, PValue};

const VISITING: &str = "visiting every arrangement";

/// The M arrangements over which p-values are counted: all of a [`ReferenceSet`], or B random ones and the observed
/// one. Either way the observed arrangement is among them, so a p-value is a plain share of M.
///
/// Use it where several statistics or thresholds must see the same arrangements; for one tail of one statistic,
/// [`Custom`](crate::Custom) is simpler.
///
/// ```
/// use permstat_null::{Arrangements, Inference, ReferenceSet};
///
/// // How often does each of three items stay in place, and how often do all?
/// let orders = ReferenceSet::permutations(3);
/// let arrangements = Arrangements::new(&orders, 5.0, &Inference::default())?;
/// let p_values = arrangements.p_values(2, || {
///     |order: &[usize], hits: &mut [u64]| {
///         hits[0] += u64::from(order[0] == 0);
///         hits[1] += u64::from(order == [0, 1, 2]);
///     }
/// })?;
/// assert_eq!((p_values[0].value(), p_values[1].value()), (1.0 / 3.0, 1.0 / 6.0));
/// # Ok::<(), permstat_null::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Arrangements<'a> {
    observed: &'a [usize],
    source: Source<'a>,
    work: f64,
    limits: Limits,
    /// Whether `auto` chose to resample, so that a p-value from few hits is marked as a bound.
    marks_bounds: bool,
}

#[derive(Debug, Clone)]
enum Source<'a> {
    Enumerated(Enumeration<'a>),
    Shuffled(&'a ReferenceSet, Resampling),
    Numbered(&'a dyn Scheme),
    Drawn(&'a dyn Scheme, Resampling),
}

/// Equally likely arrangements that are not those of a [`ReferenceSet`], such as restricted swaps or bootstrap samples.
pub trait Scheme: Debug + Sync {
    /// The arrangement that was observed. All others are as long.
    fn observed(&self) -> &[usize];

    /// Fills `arrangement` with a random one, which must depend on `stream` alone.
    fn draw(&self, stream: &mut Stream, arrangement: &mut [usize]);

    /// The number of arrangements; infinite, the default, if they can only be drawn.
    fn size(&self) -> f64 {
        f64::INFINITY
    }

    /// Fills `arrangement` with the one of this `number`, which is below [`size`](Self::size).
    fn nth(&self, _number: u64, _arrangement: &mut [usize]) {}
}

/// A run of consecutive [`Arrangements`], for one thread.
#[derive(Debug)]
pub struct Piece<'a> {
    arrangements: &'a Arrangements<'a>,
    /// `None` is the observed arrangement, which comes before the drawn ones.
    numbers: Option<Range<u64>>,
    meter: &'a Meter,
}

impl<'a> Arrangements<'a> {
    /// The arrangements that `inference` asks for, where the caller spends about `work` steps on each in all.
    ///
    /// # Errors
    /// The method is not auto, exact or resample, or it is exact and beyond the limits.
    pub fn new(set: &'a ReferenceSet, work: f64, inference: &Inference) -> Result<Self> {
        let drawn = |resampling: &Resampling| Self::drawn(set, work, resampling);
        Self::choose(
            (work + Shuffler::work(set)) * Shuffler::pace(set.n()),
            inference,
            &|limits| Self::all(set, work, limits),
            &drawn,
        )
    }

    /// As [`new`](Self::new), for a scheme of the caller's own. The `work` includes making an arrangement.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn from_scheme(scheme: &'a dyn Scheme, work: f64, inference: &Inference) -> Result<Self> {
        let from = |source, limits: &Limits| Self {
            observed: scheme.observed(),
            source,
            work,
            limits: limits.clone(),
            marks_bounds: false,
        };
        let all = |limits: &Limits| {
            let cost = Cost::new(scheme.size() * work.max(1.0), 0.0);
            limits
                .capped(Cost::new(1e15, f64::INFINITY))
                .admit(VISITING, cost)
                .map(|_| from(Source::Numbered(scheme), limits))
        };
        Self::choose(work, inference, &all, &|resampling| {
            from(Source::Drawn(scheme, resampling.clone()), resampling.limits_used())
        })
    }

    fn choose(
        work: f64,
        inference: &Inference,
        all: &dyn Fn(&Limits) -> Result<Self>,
        drawn: &dyn Fn(&Resampling) -> Self,
    ) -> Result<Self> {
        let settings = inference.settings();
        settings.limits.poll("testing")?;
        match settings.method {
            Method::Exact => all(&settings.limits).map_err(|error| error.suggesting("resample")),
            Method::Resample => Ok(drawn(&inference.resampling()?)),
            Method::Auto => all(&settings.limits.capped(auto::QUICK)).or_else(|_| {
                let resamples =
                    settings.resamples.unwrap_or(auto::affordable_resamples(work / inference.share_of_time()));
                Ok(Self { marks_bounds: true, ..drawn(&inference.clone().resamples(resamples).resampling()?) })
            }),
            other => Err(other.not_offered()),
        }
    }

    /// Every arrangement of `set`.
    ///
    /// # Errors
    /// They are beyond the `limits`.
    pub fn all(set: &'a ReferenceSet, work: f64, limits: &Limits) -> Result<Self> {
        let source = Source::Enumerated(Enumeration::new(set, work, limits)?);
        Ok(Self { observed: set.observed(), source, work, limits: limits.clone(), marks_bounds: false })
    }

    /// The observed arrangement, and then random ones.
    pub fn drawn(set: &'a ReferenceSet, work: f64, resampling: &Resampling) -> Self {
        let work = work + Shuffler::work(set);
        let limits = resampling.limits_used().clone();
        Self {
            observed: set.observed(),
            source: Source::Shuffled(set, resampling.clone()),
            work,
            limits,
            marks_bounds: false,
        }
    }

    /// The arrangement that was observed.
    pub fn observed(&self) -> &'a [usize] {
        self.observed
    }

    /// Their number, M.
    pub fn count(&self) -> u64 {
        match &self.source {
            Source::Enumerated(enumeration) => enumeration.size(),
            Source::Numbered(scheme) => scheme.size() as u64,
            Source::Shuffled(_, resampling) | Source::Drawn(_, resampling) => resampling.count().saturating_add(1),
        }
    }

    /// The resamples, unless these are all the arrangements.
    pub fn resampling(&self) -> Option<&Resampling> {
        match &self.source {
            Source::Shuffled(_, resampling) | Source::Drawn(_, resampling) => Some(resampling),
            Source::Enumerated(_) | Source::Numbered(_) => None,
        }
    }

    /// [`Method::Exact`] or [`Method::Resample`].
    pub fn method(&self) -> Method {
        if self.resampling().is_some() { Method::Resample } else { Method::Exact }
    }

    pub(crate) fn limits(&self) -> &Limits {
        &self.limits
    }

    /// The p-value for `hits` of the M arrangements, the observed one included.
    pub fn p_value(&self, hits: u64) -> PValue {
        match self.resampling() {
            None => PValue::exact(Share::new(&hits.max(1), &self.count())),
            Some(drawn) => {
                self.marked(PValue::sampled(Tally::new(hits.saturating_sub(1), drawn.count()), drawn.seed_used()))
            }
        }
    }

    /// A `sampled` p-value, as an upper bound if `auto` drew too few resamples to resolve it.
    pub(crate) fn marked(&self, sampled: PValue) -> PValue {
        if self.marks_bounds && auto::Hits::if_few(&sampled, 1.0).is_some_and(auto::Hits::are_far) {
            sampled.into_upper_bound()
        } else {
            sampled
        }
    }

    /// Runs `task` in parallel on pieces, mostly multiples of `batch` long, and hands its results to `absorb` in order.
    ///
    /// # Errors
    /// A task fails, the work is cancelled, or the run is drawn in [parts](crate::Part), which only
    /// [`counts`](Self::counts) and [`collect`](Self::collect) can serve.
    pub fn pieces<T: Send>(
        &self,
        batch: u64,
        task: impl Fn(Piece) -> Result<T> + Sync + Send,
        mut absorb: impl FnMut(T),
    ) -> Result<()> {
        if let Some(resampling) = self.resampling() {
            resampling.check_whole()?;
            absorb(self.on_observed(&task)?);
        }
        self.on_numbered(batch, &task, &mut absorb)
    }

    /// Runs `task` on the observed arrangement alone.
    fn on_observed<T>(&self, task: &dyn Fn(Piece) -> T) -> T {
        task(Piece { arrangements: self, numbers: None, meter: &self.limits.track(VISITING, 0.0) })
    }

    /// As [`pieces`](Self::pieces), without the observed arrangement that comes before drawn ones.
    fn on_numbered<T: Send>(
        &self,
        batch: u64,
        task: &(dyn Fn(Piece) -> Result<T> + Sync + Send),
        absorb: &mut dyn FnMut(T),
    ) -> Result<()> {
        let work = if let Source::Enumerated(enumeration) = &self.source { enumeration.work() } else { self.work };
        let (numbers, meter) = match self.resampling() {
            Some(resampling) => (resampling.numbers(), resampling.meter(work)),
            None => (0..self.count(), self.limits.track(VISITING, self.count() as f64 * work)),
        };
        let on_range = |numbers| task(Piece { arrangements: self, numbers: Some(numbers), meter: &meter });
        parallel::pieces(numbers, (work, batch), &meter, on_range, absorb)
    }

    /// The sum of the `width` counts that `count` gives for each piece.
    pub(crate) fn add_up(
        &self,
        width: usize,
        batch: u64,
        count: &(dyn Fn(Piece) -> Vec<u64> + Sync + Send),
    ) -> Result<Vec<u64>> {
        let add = |totals: &mut [u64], counts: Vec<u64>| {
            totals.iter_mut().zip(counts).for_each(|(total, more)| *total = total.saturating_add(more));
        };
        let of_numbered = || {
            let mut totals = vec![0; width];
            self.on_numbered(batch, &|piece| Ok(count(piece)), &mut |counts| add(&mut totals, counts))?;
            Ok(totals)
        };
        let Some(resampling) = self.resampling() else { return of_numbered() };
        let mut totals = self.on_observed(count);
        add(&mut totals, resampling.add_up(width, |_| of_numbered())?);
        Ok(totals)
    }

    /// The rows of `width` values that `rows` gives for each piece, end to end.
    pub(crate) fn line_up(
        &self,
        width: usize,
        batch: u64,
        rows: &(dyn Fn(Piece) -> Vec<f64> + Sync + Send),
    ) -> Result<Vec<f64>> {
        let cells = self.count() as f64 * width as f64;
        self.limits.admit("keeping the statistics of every arrangement", Cost::new(0.0, 8.0 * cells))?;
        let of_numbered = || {
            let mut all = Vec::with_capacity(cells as usize);
            self.on_numbered(batch, &|piece| Ok(rows(piece)), &mut |rows| all.extend(rows))?;
            Ok(all)
        };
        let Some(resampling) = self.resampling() else { return of_numbered() };
        let observed = self.on_observed(rows);
        resampling.identify(|| Ok(observed.clone()))?;
        let mut all = resampling.line_up(width, |_| of_numbered())?;
        all.splice(..0, observed);
        Ok(all)
    }

    /// Whether these are resamples that are drawn in parts.
    pub(crate) fn is_in_parts(&self) -> bool {
        self.resampling().is_some_and(Resampling::is_in_parts)
    }

    /// Marks the next loops by `observed` statistics, so that parts of other data are refused.
    ///
    /// # Errors
    /// Those that are being combined were such.
    #[doc(hidden)]
    pub fn identify(&self, observed: impl FnOnce() -> Vec<f64>) -> Result<()> {
        self.resampling().map_or(Ok(()), |resampling| resampling.identify(|| Ok(observed())))
    }

    /// Adds up `width` counters over the arrangements.
    ///
    /// `counter` sets up scratch space and returns the function that adds one arrangement's hits to the counters.
    ///
    /// # Errors
    /// The work is cancelled.
    pub fn counts<F: FnMut(&[usize], &mut [u64])>(
        &self,
        width: usize,
        counter: impl Fn() -> F + Sync + Send,
    ) -> Result<Vec<u64>> {
        self.add_up(width, 1, &|piece| {
            let mut add = counter();
            let mut hits = vec![0; width];
            piece.for_each(|arrangement| add(arrangement, &mut hits));
            hits
        })
    }

    /// The [`counts`](Self::counts) as p-values.
    ///
    /// # Errors
    /// The work is cancelled.
    pub fn p_values<F: FnMut(&[usize], &mut [u64])>(
        &self,
        width: usize,
        counter: impl Fn() -> F + Sync + Send,
    ) -> Result<Vec<PValue>> {
        Ok(self.counts(width, counter)?.into_iter().map(|hits| self.p_value(hits)).collect())
    }

    /// `width` statistics of every arrangement, as M consecutive rows.
    ///
    /// `statistics` sets up scratch space and returns the function that fills one arrangement's row.
    ///
    /// # Errors
    /// They exceed the memory limit, or the work is cancelled.
    pub fn collect<F: FnMut(&[usize], &mut [f64])>(
        &self,
        width: usize,
        statistics: impl Fn() -> F + Sync + Send,
    ) -> Result<Vec<f64>> {
        self.line_up(width, 1, &|piece| {
            let mut fill = statistics();
            let mut rows = Vec::new();
            piece.for_each(|arrangement| {
                let start = rows.len();
                rows.resize(start + width, 0.0);
                fill(arrangement, &mut rows[start..]);
            });
            rows
        })
    }
}

impl Piece<'_> {
    /// Calls `visit` on each arrangement of the piece, in order. It stops early if the work is cancelled, and the
    /// task's result is then dropped.
    pub fn for_each(self, mut visit: impl FnMut(&[usize])) {
        let observed = self.arrangements.observed;
        let Some(numbers) = self.numbers else { return visit(observed) };
        let mut pulse = self.meter.pulse();
        let mut goes_on = || pulse.goes_on();
        match &self.arrangements.source {
            Source::Enumerated(enumeration) => enumeration.visit_while(numbers, goes_on, visit),
            Source::Shuffled(set, resampling) => {
                let mut shuffler = Shuffler::new(set);
                for number in numbers.take_while(|_| goes_on()) {
                    visit(shuffler.draw(&mut resampling.stream(number)));
                }
            }
            Source::Numbered(scheme) | Source::Drawn(scheme, _) => {
                let mut arrangement = observed.to_vec();
                for number in numbers.take_while(|_| goes_on()) {
                    match self.arrangements.resampling() {
                        Some(resampling) => scheme.draw(&mut resampling.stream(number), &mut arrangement),
                        None => scheme.nth(number, &mut arrangement),
                    }
                    visit(&arrangement);
                }
            }
        }
    }
}
