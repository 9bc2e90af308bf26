//! The splits of the pooled values, and which of them are as extreme as the observed one.

use permstat_core::{
    Center, Cost, Error, Groups, Limits, Probability, ReferenceSet, Region, Result, Scaled, Tolerance,
};
use permstat_exact::linear::{LinearSum, Summand};
use permstat_exact::{BigUint, Counting, Share};
use permstat_moments::LinearSaddlepoint;
use permstat_null::Custom;

use super::FastPermVariant;

/// The sum of some integers, and that of their squares.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Sums {
    first: i128,
    second: i128,
}

impl Sums {
    fn of(values: impl IntoIterator<Item = i64>) -> Self {
        values.into_iter().fold(Self::default(), |sums, value| sums.exchanging(0, value))
    }

    /// The sums after one value has left and another has come.
    pub(super) fn exchanging(self, leaves: i64, comes: i64) -> Self {
        let leaves = i128::from(leaves);
        let comes = i128::from(comes);
        Self { first: self.first - leaves + comes, second: self.second - leaves * leaves + comes * comes }
    }

    /// The variance of n values, without cancellation.
    fn variance(self, n: i128) -> f64 {
        let square = self.first * self.first;
        ((self.second - square / n) as f64 - (square % n) as f64 / n as f64) / (n - 1) as f64
    }
}

/// Two samples as integers. A split is known by the [`Sums`] of its first group.
#[derive(Debug)]
pub(super) struct Splits {
    pub(super) samples: [Vec<i64>; 2],
    pub(super) observed: Sums,
    variant: FastPermVariant,
    scaled: Scaled,
    total: Sums,
    /// The extreme values of the first group's sum. The studentized statistic of unequal groups has none.
    region: Option<Region>,
}

impl Splits {
    /// The splits of two `groups` of at least two values. For a ratio no value may be negative, nor all be 0.
    pub(super) fn new(groups: &Groups, variant: FastPermVariant) -> Result<Self> {
        let scale = if variant == FastPermVariant::Ratio { Scaled::new } else { Scaled::shifted };
        let scaled = scale(groups.values())?;
        let split = groups.grouping().split(scaled.integers().iter().copied());
        let samples: [Vec<i64>; 2] = split.try_into().map_err(|_| Error::data("there must be two groups"))?;
        let observed = Sums::of(samples[0].iter().copied());
        let total = Sums::of(scaled.integers().iter().copied());
        let splits = Self { samples, observed, variant, scaled, total, region: None };
        Ok(Self { region: splits.extreme_sums(), ..splits })
    }

    /// The first mean less the second, in the units of the data.
    pub(super) fn difference(&self) -> f64 {
        let [nx, ny] = self.sizes();
        let steps = self.excess(self.observed);
        let pairs = (nx * ny) as f64;
        let difference = self.scaled.unscale(steps) / pairs;
        if difference.is_finite() { difference } else { steps as f64 / pairs * self.scaled.unit() }
    }

    /// The statistic of a split. A difference is in steps of the integers.
    pub(super) fn statistic(&self, x: Sums) -> f64 {
        let [nx, ny] = self.sizes();
        let y = Sums { first: self.total.first - x.first, second: self.total.second - x.second };
        let gap = self.excess(x).abs() as f64 / (nx * ny) as f64;
        match self.variant {
            FastPermVariant::Difference => gap,
            FastPermVariant::Ratio => 1.0 + gap / (x.first as f64 / nx as f64).min(y.first as f64 / ny as f64),
            FastPermVariant::Studentized => gap / (x.variance(nx) / nx as f64 + y.variance(ny) / ny as f64).sqrt(),
        }
    }

    /// The function that tells whether a split is at least as extreme as the observed one.
    pub(super) fn judge(&self) -> impl Fn(Sums) -> bool + Sync {
        let least = Tolerance::STATISTIC.below(self.statistic(self.observed));
        move |x| self.region.map_or_else(|| self.statistic(x) >= least, |region| region.contains(x.first))
    }

    /// The statistic as a function of the labels of `groups`.
    pub(super) fn shape(&self, groups: &Groups) -> Custom<'_> {
        let statistic = |labels: &[usize]| {
            let members = self.scaled.integers().iter().zip(labels).filter(|&(_, &label)| label == 0);
            self.statistic(Sums::of(members.map(|(&value, _)| value)))
        };
        Custom::new(ReferenceSet::labels(groups.grouping().codes()), statistic).work(60.0 + 3.0 * groups.n() as f64)
    }

    /// The share of extreme splits by counting subset sums, if the statistic is a function of those.
    pub(super) fn counted(&self, counting: &Counting) -> Option<Result<Share>> {
        let count = |region| {
            let sum = LinearSum::new([Summand::products(&self.labels(), &self.classes())?])?;
            sum.share(region, counting)
        };
        self.region.map(count)
    }

    /// The saddlepoint tails beyond the observed sum and beyond its mirror image.
    pub(super) fn saddlepoint(&self, limits: &Limits) -> Result<Probability> {
        let [nx, ny] = self.sizes().map(|size| size as f64);
        let excess = self.excess(self.observed) as f64;
        if excess == 0.0 {
            return Ok(Probability::ONE);
        }
        let sum = self.observed.first;
        let total = self.total.first;
        let deviation = excess / (nx + ny);
        let mirror = match self.variant {
            FastPermVariant::Ratio => {
                -deviation * total as f64 / (sum as f64 * ny / nx + (total - sum) as f64 * nx / ny)
            }
            _ => -deviation,
        };
        let from_least = |classes: &[(i64, u64)]| -> Vec<(f64, f64)> {
            classes.iter().map(|&(value, count)| ((value - classes[0].0) as f64, count as f64)).collect()
        };
        let law = LinearSaddlepoint::from_classes(&from_least(&self.labels()), &from_least(&self.classes()))?;
        limits.admit("the saddlepoint", Cost::new(2.0 * law.work(), 0.0))?;
        Ok(law.upper_tail(deviation.max(mirror), 0.0)? + law.lower_tail(deviation.min(mirror), 0.0)?)
    }

    fn sizes(&self) -> [i128; 2] {
        [0, 1].map(|group| self.samples[group].len() as i128)
    }

    /// The first mean less the second, times both sizes.
    fn excess(&self, x: Sums) -> i128 {
        let [nx, ny] = self.sizes();
        (nx + ny) * x.first - nx * self.total.first
    }

    /// The indicator of the first group: its values with their counts.
    fn labels(&self) -> [(i64, u64); 2] {
        [(0, self.samples[1].len() as u64), (1, self.samples[0].len() as u64)]
    }

    /// The distinct values, ascending, with their counts.
    fn classes(&self) -> Vec<(i64, u64)> {
        let mut values = self.scaled.integers().to_vec();
        values.sort_unstable();
        values.chunk_by(i64::eq).map(|run| (run[0], run.len() as u64)).collect()
    }

    fn extreme_sums(&self) -> Option<Region> {
        let [nx, ny] = self.sizes();
        let sum = self.observed.first;
        let total = self.total.first;
        let slack = i128::from(self.scaled.slack());
        let region = match self.variant {
            // With equal sizes Welch's t is the pooled one, which rises with the difference.
            FastPermVariant::Studentized if nx != ny => return None,
            FastPermVariant::Studentized | FastPermVariant::Difference => {
                Region::beyond(sum, Center::ratio(nx * total, (nx + ny) as u64))
            }
            FastPermVariant::Ratio if self.excess(self.observed) >= 0 => {
                Region::outside(inverting_sum((sum - slack).max(0), total, [nx, ny]), sum)
            }
            FastPermVariant::Ratio => {
                Region::outside(sum, total - inverting_sum((total - sum - slack).max(0), total, [ny, nx]))
            }
        };
        Some(region.widened(slack))
    }
}

/// The sum of the first group at which the ratio of the means is the reciprocal of that at `sum`, rounded down.
fn inverting_sum(sum: i128, total: i128, [nx, ny]: [i128; 2]) -> i128 {
    let big = |value: i128| BigUint::from(value.unsigned_abs());
    let own = big(sum) * big(ny * ny);
    let other = big(total - sum) * big(nx * nx);
    i128::try_from(big(total) * &other / (own + &other)).unwrap_or(total)
}
