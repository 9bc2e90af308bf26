//! The shape of any statistic: a caller's closure.

use std::fmt;

use permstat_core::{Cost, Error, Limits, ReferenceSet, Result, Tail, Tolerance, TwoSided, describe};
use permstat_exact::{Counting, Share};
use permstat_resample::splitting::Climb;
use permstat_resample::{Resampling, Shuffler, Stream, Tally};

use crate::choice::auto;
use crate::{Arrangements, Ascent, NullSample, PValue, Piece, Shape};

/// The number of arrangements from which the statistic's size is judged.
const PILOT: u64 = 15;

/// A sampled mean is taken to be off by at most so many standard errors.
const MEAN_ERRORS: f64 = 3.0;

/// The statistic of up to so many resamples is held, rather than computed again for each pass over them.
const MOST_HELD: u64 = 1 << 24;

/// Arrangements, with the statistic of each if that is held.
type Values<'a> = (&'a Arrangements<'a>, Option<&'a [f64]>);

type Statistic<'a> = Box<dyn FnMut(&[usize]) -> f64 + 'a>;

/// Any statistic of an arrangement, given as a closure. See the [crate's example](crate).
///
/// The exact method visits every distinct arrangement of the [`ReferenceSet`]. Two values are tied when they differ
/// by less than 10⁻¹⁰ of the statistic's size. An arrangement whose statistic is NaN counts as extreme, which can
/// only raise the p-value.
pub struct Custom<'a> {
    set: ReferenceSet,
    statistic: Box<dyn Fn() -> Statistic<'a> + Sync + Send + 'a>,
    work: f64,
    pace: f64,
    center: Option<f64>,
    tolerance: Option<f64>,
}

impl<'a> Custom<'a> {
    /// The shape of `statistic` over `set`.
    pub fn new(set: ReferenceSet, statistic: impl Fn(&[usize]) -> f64 + Clone + Sync + Send + 'a) -> Self {
        Self::with_scratch(set, move || statistic.clone())
    }

    /// For a statistic that needs working space. `statistic` sets that up, once for many arrangements, and returns
    /// the function, whose value must depend on the arrangement alone.
    pub fn with_scratch<F: FnMut(&[usize]) -> f64 + 'a>(
        set: ReferenceSet,
        statistic: impl Fn() -> F + Sync + Send + 'a,
    ) -> Self {
        let work = 20.0 + 5.0 * set.n() as f64;
        Self { set, statistic: Box::new(move || Box::new(statistic())), work, pace: 1.0, center: None, tolerance: None }
    }

    /// Says that one evaluation takes about this many `steps` of a nanosecond. The default suits one pass over the data.
    #[must_use]
    pub fn work(mut self, steps: f64) -> Self {
        self.work = steps;
        self
    }

    /// Sets the [pace](Shape::pace), of splitting too.
    #[must_use]
    #[doc(hidden)]
    pub fn at_pace(mut self, nanoseconds: f64) -> Self {
        self.pace = nanoseconds;
        self
    }

    /// Sets the point from which a two-sided distance is measured. Without it, a first pass finds the mean over the
    /// arrangements in use, so that a [`Part`](crate::Part) must hold each resample's value. Splitting takes the mean of up
    /// to 99,999 resamples, and widens the opposite tail by what that could be off, which can only raise the p-value.
    #[must_use]
    pub fn center(mut self, center: f64) -> Self {
        self.center = Some(center);
        self
    }

    /// Sets the absolute difference up to which two values are tied; 0 suits an integer statistic.
    #[must_use]
    pub fn tolerance(mut self, tolerance: f64) -> Self {
        self.tolerance = Some(tolerance);
        self
    }

    /// The statistic of the observed arrangement.
    pub fn observed(&self) -> f64 {
        (self.statistic)()(self.set.observed())
    }

    /// The difference up to which a value is tied with the `observed` one. That alone would not do as the statistic's
    /// size: it can be a rounding error away from 0.
    ///
    /// # Errors
    /// The work is cancelled.
    #[doc(hidden)]
    pub fn tie_width(&self, observed: f64, limits: &Limits) -> Result<f64> {
        if let Some(tolerance) = self.tolerance {
            return Ok(tolerance);
        }
        let mut statistic = (self.statistic)();
        let mut shuffler = Shuffler::new(&self.set);
        let mut sizes = Vec::new();
        for number in 0..PILOT {
            limits.poll("testing")?;
            sizes.push(statistic(shuffler.draw(&mut Stream::new(0, number))).abs());
        }
        sizes.retain(|size| size.is_finite());
        // A quantile, because a studentized statistic has a few huge values.
        let typical = describe::sorted(&sizes).get(sizes.len() * 3 / 4).copied().unwrap_or(0.0);
        Ok(Tolerance::STATISTIC.of(if observed.is_finite() { typical.max(observed.abs()) } else { typical }))
    }

    /// The statistic of each of the `arrangements`, if they are resamples that can be held. Those of a run in parts must
    /// be, since no part knows the mean of all.
    fn held(&self, arrangements: &Arrangements) -> Result<Option<Vec<f64>>> {
        let count = arrangements.count();
        let fits = count <= MOST_HELD && arrangements.limits().allows(Cost::new(0.0, 8.0 * count as f64));
        if !(arrangements.resampling().is_some() && (fits || arrangements.is_in_parts())) {
            return Ok(None);
        }
        let filler = || {
            let mut statistic = (self.statistic)();
            move |arrangement: &[usize], row: &mut [f64]| row[0] = statistic(arrangement)
        };
        arrangements.collect(1, filler).map(Some)
    }

    /// Folds the statistic of every arrangement into `start` by `step`, and what the pieces give by `merge`.
    fn pass<T: Copy + Send + Sync>(
        &self,
        (arrangements, held): Values,
        start: T,
        step: impl Fn(T, f64) -> T + Sync + Send,
        merge: impl Fn(T, T) -> T,
    ) -> Result<T> {
        if let Some(values) = held {
            return Ok(values.iter().copied().fold(start, step));
        }
        let of_piece = |piece: Piece| {
            let mut statistic = (self.statistic)();
            let mut folded = start;
            piece.for_each(|arrangement| folded = step(folded, statistic(arrangement)));
            Ok(folded)
        };
        let mut folded = start;
        arrangements.pieces(1, of_piece, |more| folded = merge(folded, more))?;
        Ok(folded)
    }

    fn mean(&self, values: Values) -> Result<f64> {
        let add = |a: (f64, f64), b: (f64, f64)| (a.0 + b.0, a.1 + b.1);
        let step = |so_far, value: f64| if value.is_finite() { add(so_far, (value, 1.0)) } else { so_far };
        let (sum, count) = self.pass(values, (0.0, 0.0), step, add)?;
        Ok(if count > 0.0 { sum / count } else { 0.0 })
    }

    fn values(&self, resampling: &Resampling) -> Result<Vec<f64>> {
        resampling.collect(self.work_per_resample(), || {
            let mut statistic = (self.statistic)();
            let mut shuffler = Shuffler::new(&self.set);
            move |stream: &mut Stream| statistic(shuffler.draw(stream))
        })
    }

    /// The mean of as many resamples as are affordable, and its standard error.
    fn sampled_mean(&self, seed: u64, limits: &Limits) -> Result<(f64, f64)> {
        let resamples = auto::pilot_resamples(self.work_per_resample());
        limits.admit("splitting", Cost::new(resamples as f64 * self.work_per_resample(), 0.0))?;
        let mut values = self.values(&Resampling::new(resamples).seed(seed).limits(limits.clone()))?;
        values.retain(|value| value.is_finite());
        let count = values.len() as f64;
        Ok(if count > 0.0 {
            (describe::mean(&values), describe::sum_of_squares(&values).sqrt() / count)
        } else {
            (0.0, 0.0)
        })
    }

    /// The observed value, and the point from which the `tail` is measured, which may be the `mean`.
    fn position(&self, tail: Tail, mean: impl FnOnce() -> Result<f64>) -> Result<(f64, f64)> {
        let observed = self.observed();
        if observed.is_nan() {
            return Err(Error::data("the statistic of the observed data is not a number"));
        }
        let center = match tail {
            Tail::Upper | Tail::Lower => 0.0,
            Tail::Both(TwoSided::Distance) => self.center.map_or_else(mean, Ok)?,
            Tail::Both(rule) => {
                return Err(Error::setting("two-sided", format!("{} is not offered for this test", rule.name())));
            }
        };
        Ok((observed, center))
    }

    /// The centre that mirrors `observed` in the drawn value nearest to its image about the sampled `mean`, if the two
    /// are within the mean's error. Otherwise a discrete statistic would lose its mirror tie half of the time.
    fn mirroring(&self, observed: f64, mean: f64, values: Values) -> Result<f64> {
        let image = 2.0 * mean - observed;
        let nearer = |a: f64, b: f64| if (b - image).abs() < (a - image).abs() { b } else { a };
        let merge = |a: (f64, f64), b: (f64, f64)| (nearer(a.0, b.0), a.1 + b.1);
        let step = |so_far, value: f64| {
            let value = if value.is_finite() { value } else { mean };
            merge(so_far, (value, (value - mean).powi(2)))
        };
        let (nearest, squares) = self.pass(values, (f64::INFINITY, 0.0), step, merge)?;
        let doubt = 2.0 * MEAN_ERRORS * squares.sqrt() / values.0.count() as f64;
        Ok(if (nearest - image).abs() <= doubt { nearest.midpoint(observed) } else { mean })
    }

    /// The extreme arrangements, the observed one included.
    fn hits(&self, tail: Tail, arrangements: &Arrangements) -> Result<u64> {
        let mut held = None;
        let (observed, mut center) = self.position(tail, || {
            held = self.held(arrangements)?;
            self.mean((arrangements, held.as_deref()))
        })?;
        if matches!(tail, Tail::Both(_)) && self.center.is_none() && arrangements.resampling().is_some() {
            center = self.mirroring(observed, center, (arrangements, held.as_deref()))?;
        }
        let extremity = move |value: f64| match tail {
            Tail::Upper => value,
            Tail::Lower => -value,
            Tail::Both(_) => (value - center).abs(),
        };
        let threshold = extremity(observed) - self.tie_width(observed, arrangements.limits())?;
        let hit = move |value: f64| u64::from(extremity(value) >= threshold || extremity(value).is_nan());
        let counter = || {
            let mut statistic = (self.statistic)();
            move |arrangement: &[usize], hits: &mut [u64]| hits[0] += hit(statistic(arrangement))
        };
        let hits = match held {
            Some(values) => values.into_iter().map(hit).sum(),
            None => arrangements.counts(1, counter)?[0],
        };
        Ok(hits.max(1))
    }
}

impl Shape for Custom<'_> {
    fn exact(&self, tail: Tail, counting: &Counting) -> Result<Share> {
        let passes = if matches!(tail, Tail::Both(_)) && self.center.is_none() { 2.0 } else { 1.0 };
        let arrangements = Arrangements::all(&self.set, passes * self.work, counting.limits())?;
        Ok(Share::new(&self.hits(tail, &arrangements)?, &arrangements.count()))
    }

    fn resample(&self, tail: Tail, resampling: &Resampling) -> Result<Tally> {
        let hits = self.hits(tail, &Arrangements::drawn(&self.set, self.work, resampling))?;
        Ok(Tally::new(hits - 1, resampling.count()))
    }

    fn work_per_resample(&self) -> f64 {
        self.work + Shuffler::work(&self.set)
    }

    fn pace(&self) -> f64 {
        self.pace.max(Shuffler::pace(self.set.n()))
    }

    fn splitting(&self, tail: Tail, seed: u64, population: Option<u64>, limits: &Limits) -> Result<Option<PValue>> {
        self.climb(tail, &Ascent::new(seed, population, limits))
    }

    fn climb(&self, tail: Tail, ascent: &Ascent) -> Result<Option<PValue>> {
        let mut doubt = 0.0;
        let (observed, center) = self.position(tail, || {
            let (mean, standard_error) = self.sampled_mean(ascent.seed, &ascent.allowance())?;
            // Or else a discrete statistic could lose the mirror image of its observed value.
            doubt = 2.0 * MEAN_ERRORS * standard_error;
            Ok(mean)
        })?;
        let is_two_sided = matches!(tail, Tail::Both(_));
        let own = if tail == Tail::Lower || (is_two_sided && observed < center) { -1.0 } else { 1.0 };
        let threshold = own * (observed - center) - self.tie_width(observed, &ascent.allowance())?;
        if is_two_sided && 2.0 * threshold <= doubt {
            return Ok(Some(ascent.certain()));
        }
        let height = |sign: f64| {
            let mut statistic = (self.statistic)();
            let threshold = threshold - if sign == own { 0.0 } else { doubt };
            move |arrangement: &[usize]| match sign * (statistic(arrangement) - center) {
                // A NaN is extreme, but must not count in both tails.
                value if value.is_nan() => sign * own * f64::INFINITY,
                value if value >= threshold => f64::INFINITY,
                value => value,
            }
        };
        ascent
            .tails(&Climb::new(&self.set, self.work).pace(self.pace), (own, is_two_sided.then_some(-own)), height)
            .map(Some)
    }

    fn sample(&self, resampling: &Resampling) -> Result<Option<NullSample>> {
        Ok(Some(NullSample::new(self.observed(), self.values(resampling)?)))
    }
}

impl fmt::Debug for Custom<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Custom").field("set", &self.set).field("work", &self.work).finish_non_exhaustive()
    }
}
