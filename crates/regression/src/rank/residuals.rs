//! The residuals of a rank fit, and the scales that its inference needs.

use permstat_core::{Tolerance, describe};
use permstat_ranks::Ranking;

use super::{Dispersion, Scores};
use crate::Result;
use crate::matrix::{Matrix, Vector};

/// The upper 2.5% point of the normal law, whatever the confidence level.
const Z: f64 = 1.959_964;

/// Residuals of `y` that are this close are tied. A vertex always has some.
pub(crate) fn tie_tolerance(y: &[f64]) -> f64 {
    Tolerance::COARSE.of(y.iter().copied().fold(f64::MIN, f64::max) - y.iter().copied().fold(f64::MAX, f64::min))
}

/// Residuals in which those that are tied are equal, and those at 0 are 0.
#[derive(Debug, Clone)]
pub(crate) struct Residuals {
    pub(crate) values: Vec<f64>,
    pub(crate) ranking: Ranking,
    sorted: Vec<f64>,
}

impl Residuals {
    pub(crate) fn new(mut values: Vec<f64>, tolerance: f64) -> Result<Self> {
        let ranking = Ranking::with_tolerance(&values, tolerance)?;
        for tied in ranking.tie_blocks() {
            let shared =
                Some(values[tied[tied.len() / 2] as usize]).filter(|value| value.abs() > tolerance).unwrap_or(0.0);
            tied.iter().for_each(|&row| values[row as usize] = shared);
        }
        Ok(Self { sorted: describe::sorted(&values), values, ranking })
    }

    pub(crate) fn signs(&self) -> Vec<f64> {
        self.values.iter().map(|&value| f64::from(value > 0.0) - f64::from(value < 0.0)).collect()
    }

    /// τₛ, the scale of the median, from the length of its confidence interval.
    pub(crate) fn median_scale(&self, slopes: usize) -> f64 {
        let n = self.sorted.len() as f64;
        let skipped = (n / 2.0 - Z * n.sqrt() / 2.0 - 0.5).floor().max(0.0) as usize;
        (n / (n - slopes as f64 - 2.0)).sqrt()
            * n.sqrt()
            * (self.sorted[self.sorted.len() - 1 - skipped] - self.sorted[skipped])
            / (2.0 * Z)
    }

    /// τ, the scale of the slopes (Koul, Sievers & McKean 1987), in O(n) memory. It is 0 where it is undefined.
    pub(crate) fn slope_scale(&self, dispersion: &Dispersion, slopes: usize) -> f64 {
        if dispersion.scores == Scores::Sign {
            return self.median_scale(slopes);
        }
        let sorted = &self.sorted;
        let n = self.sorted.len() as f64;
        let slopes = slopes as f64;
        let mut before = vec![0.0];
        (1..=sorted.len())
            .for_each(|place| before.push(before[place - 1] + dispersion.scores.slope(place as f64 / (n + 1.0))));
        // The weighted share of the pairs that are at most `width` apart.
        let share_within = |width: f64| {
            let mut first = 0;
            let with_earlier = |last: usize| {
                first += sorted[first..last].iter().take_while(|&&earlier| sorted[last] - earlier > width).count();
                before[last] - before[first] + (last - first) as f64 * (before[last + 1] - before[last])
            };
            (0..sorted.len()).map(with_earlier).sum::<f64>() / ((n - 1.0) * before[sorted.len()])
        };
        // Doubles that are not negative are in the order of their bits.
        let mut low = 0;
        let mut high = (sorted[sorted.len() - 1] - sorted[0]).to_bits();
        while low < high {
            let middle = low + (high - low) / 2;
            if share_within(f64::from_bits(middle)) >= 0.8 - Tolerance::FORMULA.share() {
                high = middle
            } else {
                low = middle + 1
            }
        }
        let width = f64::from_bits(high) / n.sqrt();
        let range = dispersion.at_places[sorted.len() - 1] - dispersion.at_places[0];
        let median = describe::median(sorted);
        let spread = describe::mad(sorted);
        let central = if spread > 0.0 {
            sorted.iter().filter(|value| (*value - median).abs() < 2.0 * spread).count() as f64 / n
        } else {
            1.0
        };
        let scale = 2.0 * width / (range * share_within(Tolerance::FORMULA.above(width)))
            * (n / (n - slopes)).sqrt()
            * (1.0 + slopes / n * (1.0 - central) / central);
        if scale.is_finite() { scale } else { 0.0 }
    }
}

/// A rank fit on an orthonormal basis of centred columns, with the median residual as its level.
#[derive(Debug, Clone)]
pub(crate) struct RankFit {
    /// The level, and then the coordinates.
    pub(crate) coordinates: Vector,
    pub(crate) residuals: Residuals,
    pub(crate) dispersion: f64,
    pub(crate) tau: f64,
    pub(crate) tau_s: f64,
}

impl RankFit {
    pub(crate) fn new(dispersion: &Dispersion, basis: &Matrix, y: &[f64]) -> Result<Self> {
        Self::at(dispersion.central_minimum(basis, y)?, dispersion, basis, y)
    }

    /// For `slopes` that were found in another way.
    pub(crate) fn at(slopes: Vector, dispersion: &Dispersion, basis: &Matrix, y: &[f64]) -> Result<Self> {
        let unlevelled = Vector::from_column_slice(y) - basis * &slopes;
        let level = describe::median(unlevelled.as_slice());
        let residuals = Residuals::new(unlevelled.add_scalar(-level).data.into(), tie_tolerance(y))?;
        let tau = residuals.slope_scale(dispersion, basis.ncols());
        let tau_s = residuals.median_scale(basis.ncols());
        Ok(Self {
            coordinates: slopes.insert_row(0, level),
            dispersion: dispersion.of(&residuals.values),
            residuals,
            tau,
            tau_s,
        })
    }

    /// The covariance of the coordinates, given that of the slopes; none where τ is 0.
    pub(crate) fn covariance(&self, of_slopes: Matrix) -> Option<Matrix> {
        let mut covariance = of_slopes.insert_row(0, 0.0).insert_column(0, 0.0);
        covariance[(0, 0)] = self.tau_s * self.tau_s / self.residuals.values.len() as f64;
        (self.tau > 0.0).then_some(covariance)
    }

    /// How much higher the least dispersion is on only the `basis` of a smaller model.
    pub(crate) fn drop_from(&self, dispersion: &Dispersion, basis: &Matrix, y: &[f64]) -> Result<f64> {
        let reduced = Vector::from_column_slice(y) - basis * dispersion.minimize(basis, y)?;
        Ok((dispersion.of(reduced.as_slice()) - self.dispersion).max(0.0))
    }

    /// The F of a `drop` on `df` degrees of freedom; NaN where τ is 0.
    pub(crate) fn f(&self, drop: f64, df: usize) -> f64 {
        if self.tau > 0.0 { drop / df as f64 / (self.tau / 2.0) } else { f64::NAN }
    }
}
