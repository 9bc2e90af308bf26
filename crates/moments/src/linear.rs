//! The moments of linear statistics and of sign flips.

use permstat_core::Tolerance;

use crate::Moments;
use crate::moments::over_falling;

/// A sample's size and mean, and the sums of the second to fourth powers of its deviations from the mean.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct PowerSums {
    /// The number of values.
    pub n: f64,
    /// Their mean.
    pub mean: f64,
    /// The sum of the squared deviations.
    pub second: f64,
    /// The sum of their cubes.
    pub third: f64,
    /// The sum of their fourth powers.
    pub fourth: f64,
}

impl PowerSums {
    /// Of `values`.
    pub fn of(values: &[f64]) -> Self {
        Self::of_counted(values.iter().map(|&value| (value, 1.0)))
    }

    /// Of values that each come with the number of times that they occur.
    pub fn of_counted(values: impl Iterator<Item = (f64, f64)> + Clone) -> Self {
        // Summing from one of the values keeps the mean of equal values exact.
        let origin = values.clone().find(|&(_, count)| count > 0.0).map_or(0.0, |(value, _)| value);
        let (n, total) =
            values.clone().fold((0.0, 0.0), |(n, total), (value, count)| (n + count, total + count * (value - origin)));
        let center = if n > 0.0 { origin + total / n } else { 0.0 };
        let sums = values.fold([0.0; 4], |sums, (value, count)| {
            let first = count * (value - center);
            let square = (value - center) * (value - center);
            [sums[0] + first, sums[1] + count * square, sums[2] + first * square, sums[3] + count * square * square]
        });
        Self::about(center, n, sums)
    }

    /// From the sums of the first four powers of n values less `center`, which should be near their mean.
    pub fn about(center: f64, n: f64, [first, second, third, fourth]: [f64; 4]) -> Self {
        let shift = if n > 0.0 { first / n } else { 0.0 };
        let central = second - first * shift;
        // What is left of the squares may be no more than their rounding.
        if central <= Tolerance::SCORE.of(second) {
            return Self { n, mean: center + shift, second: 0.0, third: 0.0, fourth: 0.0 };
        }
        Self {
            n,
            mean: center + shift,
            second: central,
            third: third - shift * (3.0 * second - 2.0 * first * shift),
            fourth: fourth - shift * (4.0 * third - shift * (6.0 * second - 3.0 * first * shift)),
        }
    }

    /// The sums with one of the values taken out. They lose digits if that value held nearly all the variance.
    #[must_use]
    pub fn without(&self, value: f64) -> Self {
        let deviation = value - self.mean;
        let second = self.second - deviation.powi(2);
        let sums = Self::about(
            self.mean,
            self.n - 1.0,
            [-deviation, second, self.third - deviation.powi(3), self.fourth - deviation.powi(4)],
        );
        if sums.second <= Tolerance::SCORE.of(self.second) {
            Self { second: 0.0, third: 0.0, fourth: 0.0, ..sums }
        } else {
            sums
        }
    }
}

impl Moments {
    /// The four moments of Σ xᵢ y_π(i) over all orders π of equally many values. For strata, add them up.
    pub fn linear(x: &PowerSums, y: &PowerSums) -> Self {
        let n = x.n;
        // The fourth power is split by how many distinct indices it has. With centred values, each such sum over the
        // indices is a combination of the two power sums.
        let (x_pairs, y_pairs) = (x.second * x.second - x.fourth, y.second * y.second - y.fourth);
        let triples = (x_pairs - x.fourth) * (y_pairs - y.fourth);
        let fourth = over_falling(x.fourth * y.fourth, n, 1)
            + over_falling(4.0 * x.fourth * y.fourth + 3.0 * x_pairs * y_pairs, n, 2)
            + over_falling(6.0 * triples, n, 3)
            + over_falling(9.0 * triples, n, 4);
        let variance = over_falling(n * x.second * y.second, n, 2);
        let third = over_falling(n * n * x.third * y.third, n, 3);
        Self::new(n * x.mean * y.mean, variance, third).with_fourth(fourth)
    }

    /// The four moments of Σ ± aᵢ over all patterns of signs.
    pub fn sign_flips(magnitudes: impl IntoIterator<Item = f64>) -> Self {
        magnitudes.into_iter().map(|size| Self::new(0.0, size * size, 0.0).with_fourth(size.powi(4))).sum()
    }
}
