//! The sum of squares between groups, compared exactly.

use std::cmp::Ordering;

use permstat_core::combinatorics::lcm;
use permstat_core::{Region, Result};
use permstat_exact::group_sums::JointSums;
use permstat_exact::{BigUint, Counting, Share};

/// Σ S²/n is within this share of its true value, for each of its terms.
const ROUNDING: f64 = 1e-15;

/// Σ S_j²/n_j over the groups, against its observed value.
#[derive(Debug, Clone)]
pub(super) struct Between {
    sizes: Vec<usize>,
    reciprocals: Vec<f64>,
    observed: Vec<i64>,
    /// Outside these bounds floating point decides.
    doubtful: (f64, f64),
    /// Whether all within the bounds are ties, as the scores are rounded.
    is_rounded: bool,
    /// The least common multiple of the sizes over each size, and the observed value on that scale, if all fit.
    whole: Option<(Vec<u128>, u128)>,
}

impl Between {
    pub(super) fn new(sizes: &[usize], observed: Vec<i64>, is_rounded: bool) -> Self {
        let reciprocals: Vec<f64> = sizes.iter().map(|&size| 1.0 / size as f64).collect();
        // The root of the statistic is a norm, which a step of error in each of n scores moves by at most √n.
        let slack = if is_rounded { 2.0 * (sizes.iter().sum::<usize>() as f64).sqrt() } else { 0.0 };
        let root = weighted_squares(&observed, &reciprocals).sqrt();
        let slack = slack + root * ROUNDING * (sizes.len() + 4) as f64;
        let whole = lcm(sizes.iter().map(|&size| size as u128)).and_then(|multiple| {
            let weights: Vec<u128> = sizes.iter().map(|&size| multiple / size as u128).collect();
            whole_squares(&observed, &weights).map(|value| (weights, value))
        });
        let doubtful = ((root - slack).max(0.0).powi(2), (root + slack).powi(2));
        Self { sizes: sizes.to_vec(), reciprocals, observed, doubtful, is_rounded, whole }
    }

    /// The sum of squares between the groups, about the mean of all.
    pub(super) fn centered(&self, sums: &[i64]) -> f64 {
        let n = self.sizes.iter().sum::<usize>() as i128;
        let total = i128::from(sums.iter().sum::<i64>());
        let square = |(&sum, &size): (&i64, &usize)| {
            ((i128::from(sum) * n - total * size as i128) as f64 / n as f64).powi(2) / size as f64
        };
        sums.iter().zip(&self.sizes).map(square).sum()
    }

    /// Σ S_j²/n_j, in floating point.
    #[inline]
    pub(super) fn uncentered(&self, sums: &[i64]) -> f64 {
        weighted_squares(sums, &self.reciprocals)
    }

    /// How the statistic of `sums` compares with the observed one.
    #[inline]
    pub(super) fn compare(&self, sums: &[i64]) -> Ordering {
        let value = self.uncentered(sums);
        let is_above = value > self.doubtful.1;
        let is_below = value < self.doubtful.0;
        if is_above | is_below | self.is_rounded { is_above.cmp(&is_below) } else { self.compare_exactly(sums) }
    }

    /// The share of the arrangements of `sums` whose statistic is not on the `near` side of the observed one.
    pub(super) fn share(&self, sums: &JointSums, near: Ordering, counting: &Counting) -> Result<Share> {
        if let Some((weights, observed)) = self.whole.as_ref().filter(|_| !self.is_rounded)
            && let Ok(observed) = i128::try_from(*observed)
        {
            let region = if near.is_lt() { Region::at_least(observed) } else { Region::at_most(observed) };
            if let Some(share) = sums.kept_share_of_squares(weights, region, counting)? {
                return Ok(share);
            }
        }
        sums.share(|sums| self.compare(sums) != near, counting)
    }

    #[cold]
    fn compare_exactly(&self, sums: &[i64]) -> Ordering {
        if let Some((weights, observed)) = &self.whole {
            return whole_squares(sums, weights).map_or(Ordering::Greater, |value| value.cmp(observed));
        }
        // Both are put over the product of the sizes.
        let numerator = |sums: &[i64]| {
            let mut numerator = BigUint::default();
            let mut denominator = BigUint::from(1u8);
            for (sum, &size) in sums.iter().zip(&self.sizes) {
                numerator = numerator * size + &denominator * u128::from(sum.unsigned_abs()).pow(2);
                denominator *= size;
            }
            numerator
        };
        numerator(sums).cmp(&numerator(&self.observed))
    }
}

#[inline]
fn weighted_squares(sums: &[i64], weights: &[f64]) -> f64 {
    sums.iter().zip(weights).map(|(&sum, weight)| (sum as f64).powi(2) * weight).sum()
}

fn whole_squares(sums: &[i64], weights: &[u128]) -> Option<u128> {
    sums.iter().zip(weights).try_fold(0u128, |total, (sum, &weight)| {
        total.checked_add(u128::from(sum.unsigned_abs()).pow(2).checked_mul(weight)?)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_of_squares_beyond_128_bits_are_compared_exactly() {
        let sizes = [101, 103, 107, 109, 113, 127];
        let between = Between::new(&sizes, vec![1 << 59, 5, 0, 0, 0, 0], false);
        assert!(between.compare(&[1 << 59, 0, 5, 0, 0, 0]).is_lt());
        assert!(between.compare(&[-1 << 59, -5, 0, 0, 0, 0]).is_eq());
    }
}
