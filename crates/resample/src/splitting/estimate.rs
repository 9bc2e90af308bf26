//! The result of splitting.

use std::f64::consts::LN_10;

use permstat_core::Probability;

/// The probability of a tail, as [`Splitting`](super::Splitting) estimates it. Its logarithm is close to unbiased.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Estimate {
    pub(super) ln: f64,
    /// That of `ln`.
    pub(super) variance: f64,
    pub(super) is_upper_bound: bool,
}

impl Estimate {
    /// The estimate.
    pub fn probability(&self) -> Probability {
        Probability::from_ln(self.ln.min(0.0))
    }

    /// The standard error of its logarithm to base 10.
    pub fn log10_standard_error(&self) -> f64 {
        self.variance.sqrt() / LN_10
    }

    /// Whether the climb ended below the tail, at the work limit or at a level that it could not pass. The estimate
    /// is then that of the last level, and the tail may be far smaller.
    pub fn is_upper_bound(&self) -> bool {
        self.is_upper_bound
    }

    /// From the logarithm of an unbiased estimate, which is too low by half its `variance` on average.
    pub(super) fn centered(ln: f64, variance: f64, is_upper_bound: bool) -> Self {
        Self { ln: ln + variance / 2.0, variance, is_upper_bound }
    }

    /// The sum of two independent estimates.
    pub(super) fn plus(self, other: Self) -> Self {
        let (large, small) = if self.ln >= other.ln { (self, other) } else { (other, self) };
        let ratio = libm::exp(small.ln - large.ln);
        Self {
            ln: large.ln + libm::log1p(ratio),
            variance: (large.variance + ratio * ratio * small.variance) / ((1.0 + ratio) * (1.0 + ratio)),
            is_upper_bound: self.is_upper_bound || other.is_upper_bound,
        }
    }
}
