//! When two computed values are tied.

/// The share of their size by which two values may differ and still be tied.
///
/// Ties are decided in integers wherever the data allow it. Elsewhere two arrangements with the same statistic reach
/// it by different roundings, and `>=` alone would leave some of them out of the tail. Each operation errs by up to
/// 1.1 × 10⁻¹⁶ of its result, so the longer the computation, the wider the tolerance that it needs.
///
/// The sizes are margins, not proven bounds. They decide which resamples count, so a seeded result can change if one
/// of them does, or if a comparison takes another of them or another method.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Tolerance(f64);

impl Tolerance {
    /// About a hundred roundings: for a handful of operations, such as one difference or one product of sums.
    pub const FEW_STEPS: Self = Self(1e-14);

    /// About a thousand roundings: for scores and terms that are ranked or added up afterwards, where a wider
    /// tolerance would merge values that do differ.
    pub const SCORE: Self = Self(1e-13);

    /// About ten thousand roundings: for one sum or closed formula, such as a distance or a probability, whose terms
    /// came in another order.
    pub const FORMULA: Self = Self(1e-12);

    /// For a sum over all pairs of observations, or over a long sample, whose roundings pile up with its terms.
    pub const LONG_SUM: Self = Self(1e-11);

    /// For a test statistic that may lose digits by cancellation, as a studentized one does, or whose arithmetic is
    /// unknown because it is the caller's. It leaves ten digits of sixteen.
    pub const STATISTIC: Self = Self(1e-10);

    /// For a value at the end of several stages, such as a fit or a determinant, and for one that is held against a
    /// few values that lie far apart, such as whole numbers, where a wide margin costs nothing.
    pub const COARSE: Self = Self(1e-9);

    /// The share itself, which is the width of a tie among values of size 1, such as correlations.
    #[inline]
    pub const fn share(self) -> f64 {
        self.0
    }

    /// The width of a tie among values of the given `size`.
    #[inline]
    pub fn of(self, size: f64) -> f64 {
        self.0 * size
    }

    /// The width of a tie around a `value` that has no unit, such as a z: the share of its size, or of 1 if that is
    /// more, since a value near 0 keeps the errors of the terms that cancelled. An infinity ties only with itself.
    #[inline]
    pub fn around(self, value: f64) -> f64 {
        if value.is_finite() { self.0 * value.abs().max(1.0) } else { 0.0 }
    }

    /// The least value that ties with `value`, which is not negative.
    #[inline]
    pub fn below(self, value: f64) -> f64 {
        value * (1.0 - self.0)
    }

    /// The greatest value that ties with `value`, which is not negative.
    #[inline]
    pub fn above(self, value: f64) -> f64 {
        value * (1.0 + self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_routes_to_one_value_tie() {
        let sum = 0.1 + 0.2;
        assert!(sum > 0.3);
        assert!(Tolerance::FEW_STEPS.below(sum) <= 0.3);
        assert!(Tolerance::FEW_STEPS.above(0.3) >= sum);
        assert!(sum - 0.3 <= Tolerance::FEW_STEPS.of(0.3));
    }

    #[test]
    fn the_width_around_a_value_has_a_floor_and_stays_finite() {
        let widths = [0.0, -4.0, f64::INFINITY].map(|value| Tolerance::STATISTIC.around(value));
        assert_eq!(widths, [1e-10, 4e-10, 0.0]);
    }
}
