//! One set of arrangements, all or sampled, for work that needs more than a single tail.

use std::fmt::Debug;
use std::ops::Range;

use permstat_core::{Cost, Limits, ReferenceSet, Result, parallel};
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
    /// A task fails, or the work is cancelled.
    pub fn pieces<T: Send>(
        &self,
        batch: u64,
        task: impl Fn(Piece) -> Result<T> + Sync + Send,
        mut absorb: impl FnMut(T),
    ) -> Result<()> {
        let task: &(dyn Fn(Piece) -> Result<T> + Sync + Send) = &task;
        let on_range = |numbers| task(Piece { arrangements: self, numbers: Some(numbers) });
        match &self.source {
            Source::Enumerated(enumeration) => enumeration.pieces(batch, on_range, absorb),
            Source::Numbered(_) => {
                let meter = self.limits.track(VISITING, self.count() as f64 * self.work);
                parallel::pieces(0..self.count(), (self.work, batch), &meter, on_range, absorb)
            }
            Source::Shuffled(_, resampling) | Source::Drawn(_, resampling) => {
                absorb(task(Piece { arrangements: self, numbers: None })?);
                resampling.pieces(self.work, batch, on_range, absorb)
            }
        }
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
        let count = |piece: Piece| {
            let mut add = counter();
            let mut hits = vec![0; width];
            piece.for_each(|arrangement| add(arrangement, &mut hits));
            Ok(hits)
        };
        let mut totals = vec![0; width];
        self.pieces(1, count, |hits| totals.iter_mut().zip(hits).for_each(|(total, more)| *total += more))?;
        Ok(totals)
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
        let cells = self.count() as f64 * width as f64;
        self.limits.admit("keeping the statistics of every arrangement", Cost::new(0.0, 8.0 * cells))?;
        let rows = |piece: Piece| {
            let mut fill = statistics();
            let mut rows = Vec::new();
            piece.for_each(|arrangement| {
                let start = rows.len();
                rows.resize(start + width, 0.0);
                fill(arrangement, &mut rows[start..]);
            });
            Ok(rows)
        };
        let mut all = Vec::with_capacity(cells as usize);
        self.pieces(1, rows, |rows| all.extend(rows))?;
        Ok(all)
    }
}

impl Piece<'_> {
    /// Calls `visit` on each arrangement of the piece, in order.
    pub fn for_each(self, mut visit: impl FnMut(&[usize])) {
        let observed = self.arrangements.observed;
        let Some(numbers) = self.numbers else { return visit(observed) };
        match &self.arrangements.source {
            Source::Enumerated(enumeration) => enumeration.visit(numbers, visit),
            Source::Shuffled(set, resampling) => {
                let mut shuffler = Shuffler::new(set);
                numbers.for_each(|number| visit(shuffler.draw(&mut resampling.stream(number))));
            }
            Source::Numbered(scheme) | Source::Drawn(scheme, _) => {
                let mut arrangement = observed.to_vec();
                for number in numbers {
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
