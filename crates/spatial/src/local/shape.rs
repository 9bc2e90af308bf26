//! The conditional null distribution at one location.

use permstat_core::{Center, Cost, Probability, Region, Scaled, Tail, Tolerance, TwoSided};
use permstat_exact::{Counting, Share, SubsetTable};
use permstat_moments::{Curve, Moments, PowerSums};
use permstat_null::{Linear, Shape};
use permstat_resample::{FewOfMany, Resampling, Tally};

use super::others::Others;
use crate::{Error, Limits, Result, Transform};

/// The weighted sum of L over one location's neighbours, when the other n − 1 values are permuted.
pub(super) struct Neighborhood<'a> {
    others: &'a Others<'a>,
    location: usize,
    pub(super) weights: &'a [f64],
    table: Option<&'a SubsetTable>,
    pub(super) values: PowerSums,
    pub(super) sum: f64,
    pub(super) moments: Moments,
    /// Sums this close differ only by rounding.
    pub(super) tolerance: f64,
}

impl<'a> Neighborhood<'a> {
    pub(super) fn new(
        others: &'a Others<'a>,
        location: usize,
        weights: &'a [f64],
        table: Option<&'a SubsetTable>,
    ) -> Self {
        let neighbors = others.map.request.weights.neighbors(location);
        let sum =
            neighbors.iter().zip(weights).map(|(&other, weight)| weight * others.value(location, other as usize)).sum();
        let values = others.sums(location);
        let padded = weights.iter().map(|&weight| (weight, 1.0)).chain([(0.0, values.n - weights.len() as f64)]);
        let moments = Moments::linear(&PowerSums::of_counted(padded), &values);
        let tolerance =
            Tolerance::LONG_SUM.of(moments.variance().sqrt()) + Tolerance::FEW_STEPS.of(moments.mean().abs());
        Self { others, location, weights, table, values, sum, moments, tolerance }
    }

    fn has_equal_weights(&self) -> bool {
        self.weights.iter().all(|&weight| weight == self.weights[0])
    }

    fn sampler(&self) -> FewOfMany {
        FewOfMany::new(self.others.map.z.len() as u32, self.location as u32, self.weights.len())
    }

    /// From the table that all locations share, if it serves this one.
    fn looked_up(&self, tail: Tail) -> Option<Share> {
        let map = self.others.map;
        let table = self.table.filter(|_| self.has_equal_weights())?;
        let integers = map.scaled.integers();
        let size = self.weights.len();
        let observed = map
            .request
            .weights
            .neighbors(self.location)
            .iter()
            .map(|&other| i128::from(integers[other as usize]))
            .sum();
        let rest = map.total - i128::from(integers[self.location]);
        let region = Region::new(tail, observed, Center::ratio(size as i128 * rest, integers.len() as u64 - 1)).ok()?;
        table.share(integers[self.location], size, region)
    }

    /// The same statistic as a linear one of all n − 1 values, the neighbours first.
    fn in_full(&self) -> Result<Linear> {
        let map = self.others.map;
        let request = self.others.map.request;
        let integers = map.scaled.integers();
        let neighbors = request.weights.neighbors(self.location);
        let rest = (0..integers.len() as u32)
            .filter(|other| *other as usize != self.location && neighbors.binary_search(other).is_err());
        let steps =
            neighbors.iter().copied().chain(rest).map(|other| integers[other as usize] - integers[self.location]);
        let power = 1 + u32::from(self.others.is_squared());
        let values = match steps
            .clone()
            .map(|step| step.checked_pow(power))
            .collect::<Option<Vec<i64>>>()
            .filter(|_| map.scaled.is_exact())
        {
            Some(values) => Scaled::from_integers(values),
            None => Scaled::rounded(&steps.map(|step| (step as f64).powi(power as i32)).collect::<Vec<f64>>())?,
        };
        // Dividing a row by its sum changes no p-value, and would only spoil its decimals.
        let transform = if request.transform == Transform::Binary || self.has_equal_weights() {
            Transform::Binary
        } else {
            Transform::None
        };
        let mut weights: Vec<f64> = request.weights.transformed_row(self.location, transform, 0.0).collect();
        weights.resize(integers.len() - 1, 0.0);
        Linear::new(&Scaled::new(&weights)?, &values)
    }
}

impl Shape for Neighborhood<'_> {
    fn exact(&self, tail: Tail, counting: &Counting) -> Result<Share> {
        self.looked_up(tail).map_or_else(
            || {
                counting.limits().admit("counting for one location", Cost::new(200.0 * self.values.n, 0.0))?;
                self.in_full()?.exact(tail, counting)
            },
            Ok,
        )
    }

    fn resample(&self, tail: Tail, resampling: &Resampling) -> Result<Tally> {
        let mirror = 2.0 * self.moments.mean() - self.sum;
        let (low, high) = match tail {
            Tail::Upper => (f64::NEG_INFINITY, self.sum),
            Tail::Lower => (self.sum, f64::INFINITY),
            Tail::Both(TwoSided::Distance) => (self.sum.min(mirror), self.sum.max(mirror)),
            Tail::Both(rule) => {
                return Err(Error::setting("two-sided", format!("{} needs the exact method", rule.name())));
            }
        };
        // Equal weights are taken out of the sum, and so out of the inner loop.
        let unit = if self.has_equal_weights() { self.weights[0] } else { 1.0 };
        let low = (low + self.tolerance) / unit;
        let high = (high - self.tolerance) / unit;
        let mut hits = 0;
        let count = |sums: &[f64]| hits += sums.iter().map(|&sum| u64::from((sum <= low) | (sum >= high))).sum::<u64>();
        let z = &self.others.map.z[..];
        let stream = &mut resampling.stream(self.location as u64);
        let draws = resampling.count();
        if self.has_equal_weights() && !self.others.is_squared() {
            self.sampler().sums(stream, draws, |_, other| z[other], count);
        } else {
            self.sampler().sums(
                stream,
                draws,
                |place, other| self.weights[place] / unit * self.others.value(self.location, other),
                count,
            );
        }
        Ok(Tally::new(hits, draws))
    }

    /// With the other locations in mind: `auto` resamples only the few that the fitted curve does not reach.
    fn work_per_resample(&self) -> f64 {
        self.sampler().work() * self.values.n.sqrt()
    }

    fn moments(&self, tail: Tail, _limits: &Limits) -> Result<Option<Probability>> {
        Ok(Some(Curve::pearson_iii(&self.moments).tail_within_support(self.sum, tail)))
    }
}
