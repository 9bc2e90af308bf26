//! The splits, partitioned by how many values they swap, and the normal approximation within each partition.

use permstat_core::combinatorics::ln_binomial;
use permstat_core::{Error, Probability, Result, check};
use permstat_moments::{Law, Normal};

use super::FastPermVariant;

/// An extrapolation from fewer partitions than this is not to be relied on.
pub(super) const RELIABLE_STOP: usize = 4;

/// The search for a group size ends here.
const LARGEST_GROUP: usize = 1_000_000;

/// Partition m holds the splits that swap m values of each group.
#[derive(Debug, Clone, Copy)]
pub(super) struct Partitions {
    sizes: [usize; 2],
    /// The largest partitions: two neighbours, or one twice.
    modes: [usize; 2],
}

impl Partitions {
    /// For two groups of at least two values.
    pub(super) fn new([nx, ny]: [usize; 2]) -> Self {
        let product = (nx as u128 + 1) * (ny as u128 + 1);
        let divisor = (nx + ny + 2) as u128;
        let upper = (product / divisor) as usize;
        Self { sizes: [nx, ny], modes: [upper - usize::from(product.is_multiple_of(divisor)), upper] }
    }

    /// The first of the largest partitions.
    pub(super) fn mode(&self) -> usize {
        self.modes[0]
    }

    /// The p-value from the `share` of extreme splits in each partition up to the mode, mirrored to those beyond.
    pub(super) fn p_value(&self, share: impl Fn(usize) -> Probability) -> Probability {
        let [nx, ny] = self.sizes.map(|size| size as u64);
        let ln_all = ln_binomial(nx + ny, nx);
        let mirror = self.modes[0] + self.modes[1];
        let term = |m: u64| {
            let weight = Probability::from_ln(ln_binomial(nx, m) + ln_binomial(ny, m) - ln_all);
            let is_observed = m == 0 || (m == nx && m == ny);
            let nearest = (m as usize).min(mirror.saturating_sub(m as usize)).max(1);
            if is_observed { weight } else { weight * share(nearest) }
        };
        (0..=nx.min(ny)).map(term).sum()
    }
}

/// A sample's size, mean and variance.
#[derive(Debug, Clone, Copy)]
pub(super) struct Summary {
    pub(super) n: usize,
    pub(super) mean: f64,
    pub(super) variance: f64,
}

/// Two samples by their summaries, the one with the larger mean first, and how their means are compared.
#[derive(Debug, Clone, Copy)]
pub(super) struct Summaries {
    pub(super) samples: [Summary; 2],
    pub(super) is_ratio: bool,
}

impl Summaries {
    /// The studentized statistic is taken as the difference.
    pub(super) fn new([x, y]: [Summary; 2], variant: FastPermVariant) -> Self {
        Self { samples: if x.mean >= y.mean { [x, y] } else { [y, x] }, is_ratio: variant == FastPermVariant::Ratio }
    }

    pub(super) fn partitions(&self) -> Partitions {
        Partitions::new(self.samples.map(|sample| sample.n))
    }

    pub(super) fn statistic(&self) -> f64 {
        let [high, low] = self.samples;
        if self.is_ratio { high.mean / low.mean } else { high.mean - low.mean }
    }

    /// The p-value with a normal law in each partition.
    pub(super) fn asymptotic(&self) -> Result<Probability> {
        let [high, low] = self.samples;
        let partitions = self.partitions();
        if [1, partitions.modes[1]].into_iter().any(|m| swapped_variance(high, low, m as f64) <= 0.0) {
            return Err(Error::data("the asymptotic method needs values that vary within the groups"));
        }
        Ok(partitions.p_value(|m| Normal.upper_tail(self.z(high, low, m)) + Normal.upper_tail(self.z(low, high, m))))
    }

    /// The first partition in which less than one of so many `resamples` is expected to be extreme, or else the mode.
    pub(super) fn expected_stop(&self, resamples: u64) -> usize {
        let mode = self.partitions().mode();
        self.first_beyond(rare_z(resamples), mode).unwrap_or(mode)
    }

    fn first_beyond(&self, z: f64, last: usize) -> Option<usize> {
        (1..=last).find(|&m| self.z(self.samples[0], self.samples[1], m) > z)
    }

    /// How many standard deviations the statistic is above the mean that x against y has in partition `m`.
    fn z(&self, x: Summary, y: Summary, m: usize) -> f64 {
        let nx = x.n as f64;
        let ny = y.n as f64;
        let m = m as f64;
        let gain = m * (y.mean - x.mean);
        let (center, slope) = if self.is_ratio {
            let x_sum = nx * x.mean + gain;
            let y_sum = ny * y.mean - gain;
            (ny / nx * x_sum / y_sum, ny / nx * (x_sum + y_sum) / (y_sum * y_sum))
        } else {
            let slope = 1.0 / nx + 1.0 / ny;
            (x.mean - y.mean + slope * gain, slope)
        };
        (self.statistic() - center) / (slope * swapped_variance(x, y, m).sqrt())
    }
}

/// The variance of what the first group's sum gains by `m` swaps.
fn swapped_variance(x: Summary, y: Summary, m: f64) -> f64 {
    [x, y].iter().map(|sample| m * (1.0 - m / sample.n as f64) * sample.variance).sum()
}

fn rare_z(resamples: u64) -> f64 {
    Normal.upper_quantile(1.0 / resamples as f64)
}

/// The least equal group size at which the resample method of [`FastPerm`](super::FastPerm) is expected to sample
/// four partitions, for populations with these `means` and `variances` and so many `resamples` in each partition.
///
/// ```
/// use permstat_groups::{FastPermVariant, fast_perm_group_size};
///
/// assert_eq!(fast_perm_group_size([2.4, 0.0], [1.0, 1.0], FastPermVariant::Difference, 1000)?, 32);
/// # Ok::<(), permstat_groups::Error>(())
/// ```
///
/// # Errors
/// The variant is studentized, a variance or a mean of a ratio is not positive, there are no resamples, or the means
/// are too far apart for any size up to a million.
pub fn fast_perm_group_size(
    means: [f64; 2],
    variances: [f64; 2],
    variant: FastPermVariant,
    resamples: u64,
) -> Result<usize> {
    if variant == FastPermVariant::Studentized {
        return Err(Error::setting("variant", "the rule is for a difference or a ratio"));
    }
    let check_mean = if variant == FastPermVariant::Ratio { check::positive } else { check::number };
    means.into_iter().try_for_each(|mean| check_mean("means", mean))?;
    variances.into_iter().try_for_each(|variance| check::positive("variances", variance))?;
    check::positive("resamples", resamples as f64)?;
    let z = rare_z(resamples);
    let suffices = |&n: &usize| {
        let summaries =
            Summaries::new([0, 1].map(|at| Summary { n, mean: means[at], variance: variances[at] }), variant);
        summaries.first_beyond(z, RELIABLE_STOP - 1).is_none()
    };
    // The mode of equal groups is half their size.
    (2 * RELIABLE_STOP..=LARGEST_GROUP)
        .find(suffices)
        .ok_or_else(|| Error::data("the means are too far apart for any group size up to a million"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_partitions_hold_every_split() {
        for sizes in [[2, 2], [2, 100], [7, 7], [8, 8], [30, 11]] {
            assert!(Partitions::new(sizes).p_value(|_| Probability::ONE).value() > 1.0 - 1e-12);
        }
        assert_eq!([7, 8].map(|n| Partitions::new([n, n]).mode()), [3, 4]);
        assert!((Partitions::new([3, 3]).p_value(|_| Probability::ZERO).value() - 0.1).abs() < 1e-15);
    }
}
