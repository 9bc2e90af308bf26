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
    /// arrangements in use, so that the tallies of separate ranges no longer add up. Splitting takes the mean of up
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

    /// The observed value alone would not do as the size: it can be a rounding error away from 0.
    fn tie_width(&self, observed: f64) -> f64 {
        self.tolerance.unwrap_or_else(|| {
            let mut statistic = (self.statistic)();
            let mut shuffler = Shuffler::new(&self.set);
            let pilot = (0..PILOT).map(|number| statistic(shuffler.draw(&mut Stream::new(0, number))).abs());
            let sizes: Vec<f64> = pilot.filter(|size| size.is_finite()).collect();
            // A quantile, because a studentized statistic has a few huge values.
            let typical = describe::sorted(&sizes).get(sizes.len() * 3 / 4).copied().unwrap_or(0.0);
            Tolerance::STATISTIC.of(if observed.is_finite() { typical.max(observed.abs()) } else { typical })
        })
    }

    fn mean(&self, arrangements: &Arrangements) -> Result<f64> {
        let add_up = |piece: Piece| {
            let mut statistic = (self.statistic)();
            let mut sum = 0.0;
            let mut count = 0.0;
            piece.for_each(|arrangement| {
                let value = statistic(arrangement);
                if value.is_finite() {
                    (sum, count) = (sum + value, count + 1.0);
                }
            });
            Ok((sum, count))
        };
        let (mut sum, mut count) = (0.0, 0.0);
        arrangements.pieces(1, add_up, |piece| (sum, count) = (sum + piece.0, count + piece.1))?;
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
    fn mirroring(&self, observed: f64, mean: f64, arrangements: &Arrangements) -> Result<f64> {
        let image = 2.0 * mean - observed;
        let nearer = |a: f64, b: f64| if (b - image).abs() < (a - image).abs() { b } else { a };
        let survey = |piece: Piece| {
            let mut statistic = (self.statistic)();
            let mut nearest = f64::INFINITY;
            let mut squares = 0.0;
            piece.for_each(|arrangement| {
                let value = Some(statistic(arrangement)).filter(|value| value.is_finite()).unwrap_or(mean);
                (nearest, squares) = (nearer(nearest, value), squares + (value - mean).powi(2));
            });
            Ok((nearest, squares))
        };
        let mut nearest = f64::INFINITY;
        let mut squares = 0.0;
        arrangements.pieces(1, survey, |piece| (nearest, squares) = (nearer(nearest, piece.0), squares + piece.1))?;
        let doubt = 2.0 * MEAN_ERRORS * f64::sqrt(squares) / arrangements.count() as f64;
        Ok(if (nearest - image).abs() <= doubt { nearest.midpoint(observed) } else { mean })
    }

    /// The extreme arrangements, the observed one included.
    fn hits(&self, tail: Tail, arrangements: &Arrangements) -> Result<u64> {
        let (observed, mut center) = self.position(tail, || self.mean(arrangements))?;
        if matches!(tail, Tail::Both(_)) && self.center.is_none() && arrangements.resampling().is_some() {
            center = self.mirroring(observed, center, arrangements)?;
        }
        let extremity = move |value: f64| match tail {
            Tail::Upper => value,
            Tail::Lower => -value,
            Tail::Both(_) => (value - center).abs(),
        };
        let threshold = extremity(observed) - self.tie_width(observed);
        let counter = || {
            let mut statistic = (self.statistic)();
            move |arrangement: &[usize], hits: &mut [u64]| {
                let value = extremity(statistic(arrangement));
                hits[0] += u64::from(value >= threshold || value.is_nan());
            }
        };
        Ok(arrangements.counts(1, counter)?[0].max(1))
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
        let threshold = own * (observed - center) - self.tie_width(observed);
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
