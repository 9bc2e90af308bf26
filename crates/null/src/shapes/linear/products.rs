//! The shape of a sum of products of two sets of scores.

use std::sync::OnceLock;

use permstat_core::{Grouping, Limits, Probability, Result, Scaled, Tail, check};
use permstat_exact::linear::{LinearSum, Summand};
use permstat_exact::ordered_pairs::GaussianProduct;
use permstat_exact::{Counting, Share};
use permstat_moments::{Departure, Moments, PowerSums};
use permstat_resample::linear::LinearSampler;
use permstat_resample::{Resampling, Tally};

use super::CountedLinear;
use super::heights::Layout;
use super::lattice::{Position, classes};
use crate::{Ascent, NullSample, PValue, Shape};

/// T = Σ xᵢ y_π(i), where π runs over all orders, or over those within strata.
///
/// The sum, its moments and its deviation are those of the [`Scaled::integers`]. The methods are exact, resample,
/// moments (a beta law with four moments), splitting and saddlepoint. The exact method has all tails,
/// including the likelihood rule.
///
/// ```
/// use permstat_null::{Grouping, Inference, Linear, Scaled, Sides, Test};
///
/// let scores = Scaled::new(&[0.7, 0.5, 0.2, 0.1, 0.2])?;
/// let shape = Linear::two_sample(&scores, &Grouping::from_sizes(&[2, 3]))?;
/// assert_eq!(scores.unscale(shape.observed()), 1.2);
/// let verdict = Test::new(&shape, Sides::Upper).run(&Inference::exact())?;
/// assert_eq!(verdict.p_value()?.to_string(), "0.1000 (exact, 1/10)");
/// # Ok::<(), permstat_null::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Linear {
    /// Each is grouped by stratum.
    x: Vec<i64>,
    y: Vec<i64>,
    /// The observation at each place, once there are strata.
    order: Option<Vec<usize>>,
    /// Where each stratum starts, and last the number of observations. None is empty.
    starts: Vec<usize>,
    is_rounded: [bool; 2],
    position: Position,
    sampler: OnceLock<LinearSampler>,
    counted: OnceLock<CountedLinear>,
}

impl Linear {
    /// The sum of the products of `x` and `y`.
    ///
    /// # Errors
    /// They differ in length, or are empty.
    pub fn new(x: &Scaled, y: &Scaled) -> Result<Self> {
        let is_rounded = [!x.is_exact(), !y.is_exact()];
        let x = x.integers().to_vec();
        let y = y.integers().to_vec();
        check::same_length(("x", x.len()), ("y", y.len()))?;
        check::at_least(1, "observations", x.len())?;
        let starts = vec![0, x.len()];
        Ok(Self::arranged(x, y, starts, is_rounded))
    }

    /// The sum of the `scores` of the first of the `groups`.
    ///
    /// # Errors
    /// The groups label another number of observations, or there are none.
    pub fn two_sample(scores: &Scaled, groups: &Grouping) -> Result<Self> {
        groups.check(scores.integers().len(), 0)?;
        check::at_least(1, "observations", groups.n())?;
        let is_first = groups.codes().iter().map(|&code| i64::from(code == 0)).collect();
        Ok(Self::arranged(is_first, scores.integers().to_vec(), vec![0, groups.n()], [false, !scores.is_exact()]))
    }

    /// Permutes only within `blocks`, in place of any earlier ones.
    ///
    /// # Errors
    /// They label another number of observations.
    pub fn within(self, blocks: &Grouping) -> Result<Self> {
        let n = self.x.len();
        blocks.check(n, 0)?;
        let observation = |place: usize| self.order.as_ref().map_or(place, |order| order[place]);
        let mut places: Vec<usize> = (0..n).collect();
        places.sort_by_key(|&place| blocks.codes()[observation(place)]);
        let mut starts = vec![0];
        for &size in blocks.sizes().iter().filter(|&&size| size > 0) {
            starts.push(starts[starts.len() - 1] + size);
        }
        let gather = |values: &[i64]| places.iter().map(|&place| values[place]).collect();
        let order = Some(places.iter().map(|&place| observation(place)).collect());
        Ok(Self { order, ..Self::arranged(gather(&self.x), gather(&self.y), starts, self.is_rounded) })
    }

    /// The observed sum.
    pub fn observed(&self) -> i128 {
        self.position.observed
    }

    /// The observed sum less its permutation mean, without cancellation.
    pub fn deviation(&self) -> f64 {
        self.position.deviation(self.observed())
    }

    /// The first four permutation moments of the sum.
    pub fn null_moments(&self) -> Moments {
        // Taking an integer off first keeps the digits in which large scores differ.
        let sums = |values: &[i64]| PowerSums::of_counted(values.iter().map(|value| ((value - values[0]) as f64, 1.0)));
        let strata = self.strata().map(|(x, y)| Moments::linear(&sums(x), &sums(y)));
        strata.sum::<Moments>().centered().affine(1.0, -self.position.deviation(0))
    }

    /// The observed sum in standard deviations from its mean; NaN if it cannot vary.
    pub fn z(&self) -> f64 {
        self.null_moments().centered().z(self.deviation())
    }

    fn arranged(x: Vec<i64>, y: Vec<i64>, starts: Vec<usize>, is_rounded: [bool; 2]) -> Self {
        let strata = || strata(&x, &y, &starts);
        // A score is off by less than a step, and only its partner's distance from the mean carries that error.
        let slack = |(x, y)| {
            let carried = [y, x].into_iter().zip(is_rounded).filter(|&(_, is_rounded)| is_rounded);
            carried.map(|(partners, _)| 2 * absolute_deviations(partners)).sum::<i128>()
        };
        let means = strata().map(|(x, y)| (total(x) * total(y), x.len() as u64));
        let position = Position::new(products(&x, y.iter()), strata().map(slack).sum(), means);
        Self { x, y, order: None, starts, is_rounded, position, sampler: OnceLock::new(), counted: OnceLock::new() }
    }

    fn strata(&self) -> impl Iterator<Item = (&[i64], &[i64])> {
        strata(&self.x, &self.y, &self.starts)
    }

    /// Two groups on equally spaced, untied scores: a Mann-Whitney count, whose law has a product formula.
    fn as_mann_whitney(&self, strata: &[[Vec<(i64, u64)>; 2]]) -> Option<(GaussianProduct, u128)> {
        let ([[x, y]], 0) = (strata, self.position.slack) else { return None };
        let (groups, ranks) = if x.len() == 2 { (x, y) } else { (y, x) };
        let (&[(low, n), (high, m)], [first, second, ..]) = (&groups[..], &ranks[..]) else {
            return None;
        };
        let step = second.0 - first.0;
        if ranks.len() < self.x.len() || ranks.windows(2).any(|pair| pair[1].0 - pair[0].0 != step) {
            return None;
        }
        let score = |place: usize| i128::from(if (place as u64) < m { high } else { low });
        let least: i128 = ranks.iter().enumerate().map(|(place, rank)| score(place) * i128::from(rank.0)).sum();
        let count = (self.observed() - least) / (i128::from(high - low) * i128::from(step));
        Some((GaussianProduct::binomial(m, n), count as u128))
    }

    fn counted(&self) -> &CountedLinear {
        let strata = || self.strata().map(|(x, y)| [classes(x), classes(y)]);
        self.counted.get_or_init(|| CountedLinear::at(strata(), self.position))
    }

    fn sampler(&self) -> &LinearSampler {
        self.sampler.get_or_init(|| LinearSampler::new(self.strata()))
    }
}

fn strata<'a>(x: &'a [i64], y: &'a [i64], starts: &'a [usize]) -> impl Iterator<Item = (&'a [i64], &'a [i64])> {
    starts.windows(2).map(|ends| (&x[ends[0]..ends[1]], &y[ends[0]..ends[1]]))
}

fn total(values: &[i64]) -> i128 {
    values.iter().sum::<i64>().into()
}

fn products<'a>(x: &[i64], y: impl Iterator<Item = &'a i64>) -> i128 {
    x.iter().zip(y).map(|(&x, &y)| i128::from(x) * i128::from(y)).sum()
}

/// Σ |value − mean|, rounded up.
fn absolute_deviations(values: &[i64]) -> i128 {
    let n = values.len() as i128;
    let total = total(values);
    (values.iter().map(|&value| (n * i128::from(value) - total).abs()).sum::<i128>() + n - 1) / n
}

impl Shape for Linear {
    fn exact(&self, tail: Tail, counting: &Counting) -> Result<Share> {
        let strata: Vec<_> = self.strata().map(|(x, y)| [classes(x), classes(y)]).collect();
        counting.remembered(("linear", &strata, self.observed(), self.position.slack, tail), || {
            if let Some((law, count)) = self.as_mann_whitney(&strata) {
                return law.p_value(count, tail, counting);
            }
            let summands = strata.iter().map(|[x, y]| Summand::products(x, y));
            let sum = LinearSum::new(summands.collect::<Result<Vec<_>>>()?)?;
            self.position.exact(&sum, tail, counting)
        })
    }

    fn resample(&self, tail: Tail, resampling: &Resampling) -> Result<Tally> {
        let region = self.position.region(tail)?;
        let sampler = self.sampler();
        resampling.tally(sampler.work(), || {
            let mut draw = sampler.drawing();
            move |stream| region.contains(draw(stream))
        })
    }

    fn work_per_resample(&self) -> f64 {
        self.sampler().work()
    }

    fn exact_pace(&self) -> f64 {
        // Unless a variable has two values the count goes by states, each with a short polynomial to allocate.
        let has_more_than_two = |values: &[i64]| {
            let other = values.iter().find(|&&value| value != values[0]);
            other.is_some_and(|other| values.iter().any(|value| value != other && *value != values[0]))
        };
        if self.starts.len() == 2 && has_more_than_two(&self.x) && has_more_than_two(&self.y) { 2.0 } else { 1.0 }
    }

    fn moments(&self, tail: Tail, _limits: &Limits) -> Result<Option<Probability>> {
        self.position.fitted(self.null_moments(), tail).map(Some)
    }

    fn saddlepoint(&self, tail: Tail, limits: &Limits) -> Result<Option<Probability>> {
        self.counted().saddlepoint(tail, limits).map(Some)
    }

    fn has_sharp_saddlepoint(&self) -> bool {
        self.counted().is_plain()
    }

    fn departure(&self) -> Option<Departure> {
        Some(self.counted().departure())
    }

    fn splitting(&self, tail: Tail, seed: u64, population: Option<u64>, limits: &Limits) -> Result<Option<PValue>> {
        self.climb(tail, &Ascent::new(seed, population, limits))
    }

    fn climb(&self, tail: Tail, ascent: &Ascent) -> Result<Option<PValue>> {
        let region = self.position.region(tail)?;
        let layout = Layout::new(self.strata())?;
        ascent.region(&layout.climb(), (region, self.observed()), |edge| layout.height(edge)).map(Some)
    }

    fn sample(&self, resampling: &Resampling) -> Result<Option<NullSample>> {
        let sampler = self.sampler();
        let values = resampling.collect(sampler.work(), || {
            let mut draw = sampler.drawing();
            move |stream| self.position.deviation(draw(stream))
        })?;
        Ok(Some(NullSample::new(self.deviation(), values)))
    }
}
