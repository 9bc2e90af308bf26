//! Segal's Algorithm 1: sample the first partitions, and extrapolate the trend of their counts.

use permstat_core::{Cost, Error, Probability, Result};
use permstat_moments::find_root;
use permstat_resample::{Resampling, Stream};

use super::partitions::Partitions;
use super::splits::Splits;

/// The steps of one swap.
const SWAP_WORK: f64 = 10.0;

/// No count falls by more than e to this power from one partition to the next: there are fewer resamples than that.
const STEEPEST: f64 = 50.0;

/// What sampling the partitions found.
#[derive(Debug, Clone, Copy)]
pub(super) struct Extrapolation {
    /// The last partition that was sampled.
    pub(super) stop: usize,
    /// There is none if no split with one swap was extreme.
    pub(super) trend: Option<Trend>,
}

impl Extrapolation {
    /// Samples each partition up to the first without an extreme split, which is `expected` to be the one given.
    pub(super) fn new(
        splits: &Splits,
        partitions: Partitions,
        expected: usize,
        resampling: &Resampling,
    ) -> Result<Self> {
        let resamples = resampling.count() as f64;
        let is_extreme = splits.judge();
        let work = |swaps: f64| SWAP_WORK * swaps * resamples;
        let estimate = Cost::new(work((expected as f64).powi(2) / 2.0), 0.0);
        let meter = resampling.limits_used().admit("sampling the partitions", estimate)?;
        let mut counts = vec![resamples];
        let mut stop = 0;
        while stop < partitions.mode() && counts.len() > stop {
            stop += 1;
            meter.advance(work(stop as f64))?;
            let tally = resampling.branch(stop as u64).tally(SWAP_WORK * (stop + 3) as f64, || {
                let [mut x, mut y] = splits.samples.clone().map(Urn::new);
                let is_extreme = &is_extreme;
                move |stream: &mut Stream| {
                    let swaps = x.draw(stop, stream).iter().zip(y.draw(stop, stream));
                    is_extreme(swaps.fold(splits.observed, |sums, (&leaves, &comes)| sums.exchanging(leaves, comes)))
                }
            })?;
            counts.extend((tally.hits() > 0).then_some(tally.hits() as f64));
        }
        Ok(Self { stop, trend: (counts.len() > 1).then(|| Trend::fit(&counts)).transpose()? })
    }
}

/// Draws m values without replacement in O(m), the same for a stream whatever was drawn before.
struct Urn {
    values: Vec<i64>,
    /// Where each of the first values came from in the last draw.
    origins: Vec<usize>,
}

impl Urn {
    fn new(values: Vec<i64>) -> Self {
        Self { values, origins: Vec::new() }
    }

    fn draw(&mut self, count: usize, stream: &mut Stream) -> &[i64] {
        for (place, origin) in self.origins.drain(..).enumerate().rev() {
            self.values.swap(place, origin);
        }
        for place in 0..count {
            let origin = place + stream.below(self.values.len() - place);
            self.values.swap(place, origin);
            self.origins.push(origin);
        }
        &self.values[..count]
    }
}

/// The Poisson regression of the counts of extreme splits on the number of swaps.
#[derive(Debug, Clone, Copy)]
pub(super) struct Trend {
    /// The logarithm of the fitted share of extreme splits at no swaps.
    intercept: f64,
    slope: f64,
    pub(super) deviance: f64,
}

impl Trend {
    /// Fits two or more positive `counts`, of which the first is the number of resamples.
    pub(super) fn fit(counts: &[f64]) -> Result<Self> {
        let swaps = || (0..counts.len()).map(|m| m as f64);
        let total: f64 = counts.iter().sum();
        let mean_swaps = swaps().zip(counts).map(|(m, count)| m * count).sum::<f64>() / total;
        // The fitted counts have the same total and the same mean of m. They are taken relative to the largest.
        let ln_largest = |slope: f64| slope.max(0.0) * (counts.len() - 1) as f64;
        let relative = |slope: f64, m: f64| (slope * m - ln_largest(slope)).exp();
        let score = |slope: f64| swaps().map(|m| (m - mean_swaps) * relative(slope, m)).sum();
        let slope = find_root(score, -STEEPEST, STEEPEST).ok_or_else(|| Error::data("the counts have no trend"))?;
        let ln_first = (total / swaps().map(|m| relative(slope, m)).sum::<f64>()).ln() - ln_largest(slope);
        let half_deviance: f64 =
            swaps().zip(counts).map(|(m, count)| count * (count.ln() - ln_first - slope * m)).sum();
        Ok(Self { intercept: ln_first - counts[0].ln(), slope, deviance: 2.0 * half_deviance.max(0.0) })
    }

    /// The fitted share of extreme splits in partition `m`.
    pub(super) fn share(&self, m: usize) -> Probability {
        Probability::from_ln(self.intercept + self.slope * m as f64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_trend_of_geometric_counts_is_exact() {
        let trend = Trend::fit(&[1000.0, 100.0, 10.0, 1.0]).unwrap();
        assert!((trend.share(7).log10() + 7.0).abs() < 1e-10 && trend.deviance < 1e-9);
        assert!(Trend::fit(&[1000.0; 500]).unwrap().share(499).value() > 1.0 - 1e-9);
    }
}
